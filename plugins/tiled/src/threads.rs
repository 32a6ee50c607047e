//! Threads that are started once, and wait between frames.

/// There are none in a browser, or if the system starts none. The calling thread then takes all the tiles.
pub struct Helpers {
    #[cfg(not(target_arch = "wasm32"))]
    pool: Option<rayon_core::ThreadPool>,
}

#[cfg(not(target_arch = "wasm32"))]
impl Helpers {
    pub fn new(count: usize) -> Self {
        let start = || rayon_core::ThreadPoolBuilder::new().num_threads(count).build().ok();
        Self { pool: if count > 0 { start() } else { None } }
    }

    /// Runs `own` on this thread, and meanwhile `help` on each of the workers with its index. Waits for them all.
    pub fn work_beside<W: Send, T>(
        &self,
        workers: &mut [W],
        help: impl Fn(&mut W, usize) + Sync,
        own: impl FnOnce() -> T,
    ) -> T {
        let Some(pool) = &self.pool else { return own() };
        let help = &help;
        pool.in_place_scope(|scope| {
            for (index, worker) in workers.iter_mut().enumerate() {
                scope.spawn(move |_| help(worker, index));
            }
            own()
        })
    }
}

#[cfg(target_arch = "wasm32")]
impl Helpers {
    pub fn new(_: usize) -> Self {
        Self {}
    }

    #[expect(clippy::unused_self, reason = "it is called as the desktop's is")]
    pub fn work_beside<W, T>(&self, _: &mut [W], _: impl Fn(&mut W, usize), own: impl FnOnce() -> T) -> T {
        own()
    }
}
