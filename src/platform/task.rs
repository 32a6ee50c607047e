//! Work off the interface's thread. A browser has no threads, so there it takes turns with the interface. It begins
//! when its first message is asked for: the frame that starts it can still say so, and work that is dropped by then
//! costs nothing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

#[cfg(not(target_arch = "wasm32"))]
static RUNNING: AtomicUsize = AtomicUsize::new(0);

type Work = Box<dyn FnOnce() + Send>;

/// How many threads fast runs may use here.
pub fn available_threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Gives cancelled tasks a moment to end the programs that they have started.
#[cfg(not(target_arch = "wasm32"))]
pub fn wait_for_cancelled() {
    for _ in (0..50).take_while(|_| RUNNING.load(Ordering::Relaxed) > 0) {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}

/// Lets a page answer its user during long work. A task calls it every few milliseconds, and holds no lock then.
#[inline]
pub fn give_way() {
    #[cfg(target_arch = "wasm32")]
    super::turns::give_way();
}

#[cfg(target_arch = "wasm32")]
fn begin(work: Work) {
    super::turns::start(work);
}

#[cfg(not(target_arch = "wasm32"))]
fn begin(work: Work) {
    RUNNING.fetch_add(1, Ordering::Relaxed);
    std::thread::spawn(move || {
        work();
        RUNNING.fetch_sub(1, Ordering::Relaxed);
    });
}

/// Drops a long list whose items own memory. In a page that takes long enough to be a task.
pub fn drop_in_turns<T: Send + 'static>(items: Vec<T>) {
    if cfg!(target_arch = "wasm32") && !items.is_empty() {
        begin(Box::new(move || {
            for item in items {
                drop(item);
                give_way();
            }
        }));
    }
}

/// Tells work that it is no longer wanted. All clones share one answer.
#[derive(Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Work that sends messages as it goes. Dropping this cancels it.
pub struct Task<M> {
    deferred: Option<Work>,
    messages: Receiver<M>,
    cancellation: Cancellation,
}

/// The worker's end of a [`Task`].
pub struct Outbox<M> {
    messages: Sender<M>,
    pub cancellation: Cancellation,
}

impl<M> Outbox<M> {
    pub fn send(&self, message: M) {
        // If nobody listens any more, the task has been cancelled, and will notice.
        let _ = self.messages.send(message);
        give_way();
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancellation.is_cancelled()
    }
}

impl<M: Send + 'static> Task<M> {
    pub fn start(work: impl FnOnce(&Outbox<M>) + Send + 'static) -> Self {
        let mut task = Self::when_asked(work);
        if !cfg!(target_arch = "wasm32") {
            task.do_deferred_work();
        }
        task
    }

    /// Work that begins only when its first message is asked for.
    pub fn when_asked(work: impl FnOnce(&Outbox<M>) + Send + 'static) -> Self {
        let (sender, messages) = channel();
        let cancellation = Cancellation::default();
        let outbox = Outbox { messages: sender, cancellation: cancellation.clone() };
        Self { deferred: Some(Box::new(move || work(&outbox))), messages, cancellation }
    }

    fn do_deferred_work(&mut self) {
        if let Some(work) = self.deferred.take() {
            begin(work);
        }
    }

    /// The next message, if one is waiting.
    pub fn poll(&mut self) -> Option<M> {
        self.do_deferred_work();
        self.messages.try_recv().ok()
    }

    /// The next message, if one comes in time.
    pub fn wait_at_most(&mut self, patience: std::time::Duration) -> Option<M> {
        self.do_deferred_work();
        let waits = !patience.is_zero() && !cfg!(target_arch = "wasm32");
        if waits { self.messages.recv_timeout(patience).ok() } else { self.poll() }
    }

    /// The next message, or `None` once the work has ended.
    pub fn wait(&mut self) -> Option<M> {
        // A page cannot wait for a task, so there the work is done in place.
        if let Some(work) = self.deferred.take_if(|_| cfg!(target_arch = "wasm32")) {
            work();
        }
        self.do_deferred_work();
        self.messages.recv().ok()
    }
}

impl<M> Task<M> {
    pub fn cancel(&self) {
        self.cancellation.cancel();
    }
}

impl<M> Drop for Task<M> {
    fn drop(&mut self) {
        self.cancel();
    }
}
