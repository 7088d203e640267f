//! What the fuzz targets share.

use std::cell::Cell;
use std::time::{Duration, Instant};

use orthopadic::Polynomial;

thread_local! {
    static START: Cell<Instant> = Cell::new(Instant::now());
}

/// Gives up on work that is within the limits but slow. A timeout is then a loop that Ctrl-C could
/// not stop.
pub fn bounded(work: impl FnOnce()) {
    START.set(Instant::now());
    orthopadic::runtime::interruptible(|| START.get().elapsed() > Duration::from_millis(100), work);
}

/// Whether writing it in decimal is quick.
pub fn is_small(f: &Polynomial) -> bool {
    let words: usize = f.numerators().iter().map(|c| 1 + c.as_sign_words().1.len()).sum();
    words * f.denominator().as_words().len() < 2000
}
