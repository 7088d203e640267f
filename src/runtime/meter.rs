//! How far a long loop has come, for a progress bar that another thread draws.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A loop of fewer steps says too little, and leaves the meter to the loops within it.
const FEWEST_STEPS: usize = 8;

thread_local! {
    /// The meter of this thread, unless a loop has it.
    static FREE: Cell<Option<&'static Meter>> = const { Cell::new(None) };
}

/// Counts the steps of the outermost loop of known length. It is not part of the stable interface.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Meter {
    loops: AtomicUsize,
    done: AtomicUsize,
    /// Zero between loops.
    total: AtomicUsize,
}

impl Meter {
    /// Follows the loops that this thread starts from now on.
    pub fn follow(&'static self) {
        FREE.set(Some(self));
    }

    /// The running loop's serial number, its steps that are done, and all its steps.
    pub fn read(&self) -> Option<(usize, usize, usize)> {
        let total = self.total.load(Relaxed);
        (total > 0).then(|| (self.loops.load(Relaxed), self.done.load(Relaxed).min(total), total))
    }
}

/// A loop of known length, until this is dropped. With no meter, a step costs one branch.
pub(crate) struct Steps(Option<&'static Meter>);

impl Steps {
    pub(crate) fn start(total: usize) -> Self {
        let meter = if total < FEWEST_STEPS { None } else { FREE.take() };
        Self(meter.inspect(|meter| {
            meter.loops.fetch_add(1, Relaxed);
            meter.done.store(0, Relaxed);
            meter.total.store(total, Relaxed);
        }))
    }

    /// Counts one step as done. Any thread may.
    pub(crate) fn advance(&self) {
        if let Some(meter) = self.0 {
            meter.done.fetch_add(1, Relaxed);
        }
    }
}

impl Drop for Steps {
    fn drop(&mut self) {
        if let Some(meter) = self.0 {
            meter.total.store(0, Relaxed);
            meter.follow();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::parallel::map;

    #[test]
    fn only_the_outermost_long_loop_counts() {
        let meter: &Meter = Box::leak(Box::default());
        meter.follow();
        let seen = map(0..2, 0, |_| map(0..10, 0, |_| map(0..20, 0, |_| meter.read())[19]));
        assert_eq!(seen[1], (0..10).map(|done| Some((2, done, 10))).collect::<Vec<_>>());
        assert_eq!(meter.read(), None);
        let totals = map(0..50, 1_000_000, |_| meter.read().unwrap().2);
        assert_eq!((totals, meter.done.load(Relaxed)), (vec![50; 50], 50));
    }
}
