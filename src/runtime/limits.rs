//! The stated limits, checked before memory is allocated. `docs/limits.md` lists them.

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
    if bytes > SMALL_MEMORY {
        let limit = system_memory().into_iter().flatten().fold(MAX_MEMORY, f64::min);
        let gigabytes = |bytes: f64| bytes / f64::from(1 << 30);
        ensure!(
            bytes <= limit,
            Limit,
            "{what} needs about {:.1} GB of memory, over the limit of {:.1} GB",
            gigabytes(bytes),
            gigabytes(limit)
        );
    }
    Ok(())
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

/// The caps that Linux reports, in bytes. Other systems have the fixed limit alone.
fn system_memory() -> [Option<f64>; 4] {
    let read = |path: &str, label: &str| -> Option<f64> {
        let text = std::fs::read_to_string(path).ok()?;
        let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
        rest.split_whitespace().next()?.parse().ok()
    };
    let left = |cap: &str, used: &str| {
        Some(read("/proc/self/limits", cap)? - 1024.0 * read("/proc/self/status", used)?)
    };
    [
        left("Max address space", "VmSize:"),
        left("Max data size", "VmData:"),
        read("/sys/fs/cgroup/memory.max", ""),
        read("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes * 1024.0),
    ]
}
