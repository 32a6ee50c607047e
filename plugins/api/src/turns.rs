//! A web page has one thread, so long work there must let the page answer now and then. Elsewhere this is nothing.

#[cfg(target_arch = "wasm32")]
thread_local! {
    static HOOK: std::cell::Cell<fn()> = const { std::cell::Cell::new(|| {}) };
    static CALLS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

/// For a loop that may run long with no tracer to report to. No lock may be held.
#[inline(always)]
pub fn give_way() {
    #[cfg(target_arch = "wasm32")]
    {
        // The hook looks at the clock, which costs more than a turn of most loops.
        CALLS.set(CALLS.get().wrapping_add(1));
        if CALLS.get().is_multiple_of(16) {
            HOOK.get()();
        }
    }
}

/// Says what [`give_way`] is to call.
#[cfg(target_arch = "wasm32")]
pub fn give_way_through(hook: fn()) {
    HOOK.set(hook);
}
