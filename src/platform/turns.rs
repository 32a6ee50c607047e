//! A page has one thread, so its tasks take turns with the browser. `web/tasks.js` is the other end.
//!
//! A task runs on a stack of its own, and WebAssembly's promise integration (JSPI) suspends it in [`give_way`]. In a
//! browser without that, a task runs to its end at once.

#![allow(unsafe_code, reason = "there is no other way to call JavaScript, or to be called by it")]

use std::cell::Cell;

/// As large as the page's own, for the recursive algorithms.
const STACK_BYTES: usize = 8 << 20;

type Work = Box<dyn FnOnce()>;

thread_local! {
    /// The work that is being started.
    static NEXT: Cell<Option<Work>> = const { Cell::new(None) };
}

#[link(wasm_import_module = "env")]
unsafe extern "C" {
    /// Calls [`zstep_run_task`] on another stack, if it can.
    safe fn zstep_start_task();
    safe fn zstep_is_turn_over() -> bool;
    safe fn zstep_await_turn();
}

/// Gives the work its first turn, so that what is short is done when this returns.
pub fn start(work: Work) {
    zstep_api::internal::give_way_through(give_way);
    NEXT.set(Some(work));
    zstep_start_task();
    zstep_run_task();
}

pub fn give_way() {
    if zstep_is_turn_over() {
        zstep_await_turn();
    }
}

// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn zstep_run_task() {
    if let Some(work) = NEXT.take() {
        work();
    }
}

/// The top of a new stack, which the script keeps for later tasks.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn zstep_new_stack() -> usize {
    let mut stack = std::mem::ManuallyDrop::new(Vec::<u128>::with_capacity(STACK_BYTES / size_of::<u128>()));
    stack.as_mut_ptr() as usize + STACK_BYTES
}
