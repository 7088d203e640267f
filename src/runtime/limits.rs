//! The stated limits, checked before memory is allocated. `docs/limits.md` lists them.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::memory;
use crate::error::{Result, ensure};

/// The largest degree of a field or polynomial.
pub(crate) const MAX_DEGREE: usize = 1 << 25;
/// The most p-adic digits that can be asked for.
pub(crate) const MAX_PRECISION: usize = 1_000_000;
/// The largest single integer, in bits.
pub(crate) const MAX_INTEGER_BITS: usize = 1 << 25;
/// The largest prime p, in bits.
pub(crate) const MAX_PRIME_BITS: usize = 4096;
/// The largest result found by Chinese remaindering, in bits. The transform primes give 5.8 million.
pub(crate) const MAX_REMAINDER_BITS: usize = 5_000_000;
/// The largest squarefree polynomial factored over a finite field, by its degree over F_p.
pub(crate) const MAX_FACTORING_DEGREE: usize = 1 << 15;

const MAX_MEMORY: f64 = (16u64 << 30) as f64;
/// Requests below this many bytes are granted without asking the system.
const SMALL_MEMORY: f64 = (64 << 20) as f64;

/// Asking the system takes about 0.1 ms, so a loop that repeats a request is answered from memory
/// for this long.
const GRANT_TIME: Duration = Duration::from_millis(5);

thread_local! {
    /// The latest request for which the system was asked, and when.
    static GRANTED: Cell<Option<(f64, Instant)>> = const { Cell::new(None) };
    /// The largest and the latest request for memory since this thread last started others.
    static REQUESTS: Cell<(f64, f64)> = const { Cell::new((0.0, 0.0)) };
}

pub(crate) fn check_degree(degree: u128) -> Result<usize> {
    ensure!(
        degree <= MAX_DEGREE as u128,
        Limit,
        "degree {degree} is over the limit of {MAX_DEGREE}"
    );
    Ok(degree as usize)
}

pub(crate) fn check_precision(digits: usize) -> Result<()> {
    ensure!(digits > 0, Invalid, "the precision must be at least 1 digit");
    ensure!(
        digits <= MAX_PRECISION,
        Limit,
        "precision {digits} is over the limit of {MAX_PRECISION} digits"
    );
    Ok(())
}

/// The same for digits that may include guard digits, which are not the user's.
pub(crate) fn check_working_digits(digits: usize) -> Result<()> {
    check_precision(if digits <= 4 * MAX_PRECISION { digits.min(MAX_PRECISION) } else { digits })
}

/// Refuses `what` if it would hold an integer of about this many bits.
pub(crate) fn check_integer(bits: f64, what: &str) -> Result<()> {
    ensure!(
        bits <= MAX_INTEGER_BITS as f64,
        Limit,
        "{what} needs an integer of about {bits:.1e} bits, over the limit of {MAX_INTEGER_BITS}"
    );
    Ok(())
}

/// Refuses `what` if it would need more than the memory there is.
pub(crate) fn check_memory(bytes: f64, what: &str) -> Result<()> {
    let is_granted = |(size, time): (f64, Instant)| bytes <= size && time.elapsed() < GRANT_TIME;
    if bytes > SMALL_MEMORY && !GRANTED.get().is_some_and(is_granted) {
        let limit = memory_limit();
        let gigabytes = |bytes: f64| bytes / f64::from(1 << 30);
        ensure!(
            bytes <= limit,
            Limit,
            "{what} needs about {:.1} GB of memory, over the limit of {:.1} GB",
            gigabytes(bytes),
            gigabytes(limit)
        );
        GRANTED.set(Some((bytes, Instant::now())));
    }
    REQUESTS.set((REQUESTS.get().0.max(bytes), bytes));
    Ok(())
}

fn memory_limit() -> f64 {
    memory::available().map_or(MAX_MEMORY, |cap| cap.min(MAX_MEMORY))
}

/// How many of `count` threads have room for the step that was just checked.
///
/// A step checks its result, and then the workspace of one job. So the largest request is counted
/// once, and the latest for each thread.
pub(super) fn threads_with_room(count: usize) -> usize {
    let (largest, latest) = REQUESTS.take();
    if largest + count as f64 * latest <= SMALL_MEMORY {
        return count;
    }
    jobs_within(memory_limit(), (largest, latest)).min(count)
}

fn jobs_within(limit: f64, (largest, latest): (f64, f64)) -> usize {
    let shared = if largest > latest { largest } else { 0.0 };
    (((limit - shared) / latest) as usize).max(1)
}

/// Bytes that hold `count` integers of this many bits.
pub(crate) fn storage(count: usize, bits: f64) -> f64 {
    count as f64 * if bits <= 128.0 { 24.0 } else { 64.0 + bits / 7.0 }
}

/// Peak bytes of arithmetic on polynomials of this length, with coefficients of this many bits.
///
/// A word of a long coefficient takes two slots in each of up to four transforms. At 64 bytes or
/// more a slot, the memory limit also keeps every transform within its largest size.
pub(crate) fn workspace(length: usize, bits: f64) -> f64 {
    if bits > 63.0 {
        return length as f64 * 800.0 * (bits / 64.0).ceil();
    }
    // A transform's buffers and tables take the next power of two, however much of it is used.
    100.0 * (2.0 * length as f64).log2().ceil().exp2() + 40.0 * length as f64
}

/// Refuses `what` if arithmetic on polynomials of this shape is over a limit.
pub(crate) fn check_polynomial(length: usize, bits: f64, what: &str) -> Result<()> {
    check_integer(bits, what)?;
    check_memory(workspace(length, bits), what)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_thread_counts_its_own_workspace() {
        assert_eq!(jobs_within(1000.0, (600.0, 100.0)), 4);
        assert_eq!(jobs_within(1000.0, (400.0, 400.0)), 2);
        assert_eq!(jobs_within(1000.0, (990.0, 100.0)), 1);
        check_memory(SMALL_MEMORY, "a job").unwrap();
        assert!(threads_with_room(1000) <= (MAX_MEMORY / SMALL_MEMORY) as usize);
        assert_eq!(threads_with_room(1000), 1000);
    }
}
