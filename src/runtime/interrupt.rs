//! Stopping a long computation from outside.
//!
//! Inner loops call [`checkpoint`], which unwinds when a stop was asked for. No lock is held
//! across a checkpoint and caches are filled only with finished values, so every object stays
//! usable afterwards.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(50);

struct Interrupted;

/// The caller's question "should I stop?", and when it was last put.
#[derive(Clone, Copy)]
struct Poll {
    should_stop: fn() -> bool,
    last: Instant,
}

thread_local! {
    static POLL: Cell<Option<Poll>> = const { Cell::new(None) };
    static ABANDONED: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Runs `work`, and gives it up, returning `None`, once `should_stop` returns true.
///
/// `should_stop` is called on this thread about every 50 ms. This needs `panic = "unwind"`, which
/// is Rust's default.
///
/// ```
/// assert_eq!(orthopadic::runtime::interruptible(|| false, || 7), Some(7));
/// ```
pub fn interruptible<T>(should_stop: fn() -> bool, work: impl FnOnce() -> T) -> Option<T> {
    let outer = POLL.replace(Some(Poll { should_stop, last: Instant::now() }));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    POLL.set(outer);
    match outcome {
        Ok(value) => Some(value),
        Err(cause) if cause.is::<Interrupted>() => None,
        Err(cause) => resume_unwind(cause),
    }
}

/// Makes this worker thread stop at its next checkpoint once `flag` is set.
pub(super) fn abandon_when(flag: Arc<AtomicBool>) {
    ABANDONED.set(Some(flag));
}

/// Unwinds if the computation is no longer wanted.
pub(crate) fn checkpoint() {
    let stop = match POLL.get() {
        Some(poll) if poll.last.elapsed() >= POLL_INTERVAL => {
            POLL.set(Some(Poll { last: Instant::now(), ..poll }));
            (poll.should_stop)()
        }
        Some(_) => false,
        None => ABANDONED.with_borrow(|f| f.as_ref().is_some_and(|f| f.load(Ordering::Relaxed))),
    };
    if stop {
        resume_unwind(Box::new(Interrupted));
    }
}
