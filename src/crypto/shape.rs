//! The sizes of a key, and their limits.

use dashu_int::{IBig, UBig};

use crate::arith::finite::primes::check_prime;
use crate::arith::int::log2;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::{Result, ensure};
use crate::number::polynomial::Polynomial;
use crate::runtime::limits;

/// The largest file of a secret key, in bytes.
const MAX_KEY_BYTES: f64 = (256 << 20) as f64;
/// By default, a random signature passes with a chance of at most 2 to the minus this.
const DEFAULT_BITS: f64 = 128.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) p: UBig,
    pub(crate) e: usize,
    pub(crate) f: usize,
    /// k.
    pub(crate) depth: usize,
    /// N.
    pub(crate) precision: usize,
    /// p^N.
    pub(crate) modulus: UBig,
}

impl Shape {
    /// For a new key in a field with this e and f.
    pub(super) fn chosen(p: &UBig, e: usize, f: usize, depth: Option<usize>) -> Result<Self> {
        ensure!(e >= 2, Invalid => Ramify, "a key needs a ramified field");
        let enough = (DEFAULT_BITS / (f as f64 * log2(p))).ceil() as usize;
        let depth = depth.unwrap_or(enough.min(e / 2));
        Self::new(p, (e, f), depth, depth.saturating_add(1))
    }

    /// From the sizes that a file states.
    pub(crate) fn stated(
        p: &UBig,
        (degree, rank): (usize, usize),
        depth: usize,
        precision: usize,
    ) -> Result<Self> {
        check_prime(p)?;
        ensure!(
            rank > 0 && rank.is_multiple_of(depth) && degree.is_multiple_of(rank / depth),
            Invalid,
            "the sizes disagree: no f gives rank {rank} = f·{depth} and divides the degree {degree}"
        );
        Self::new(p, (degree / (rank / depth), rank / depth), depth, precision)
    }

    fn new(p: &UBig, (e, f): (usize, usize), depth: usize, precision: usize) -> Result<Self> {
        ensure!(
            (1..e).contains(&depth),
            Invalid,
            "the depth must be at least 1 and less than e = {e}, but it is {depth}"
        );
        ensure!(
            precision > depth,
            Invalid,
            "the precision {precision} must exceed the depth {depth}"
        );
        limits::check_precision(precision)?;
        let (n, m) = (limits::check_degree(e as u128 * f as u128)?, f * depth);
        let bits = precision as f64 * log2(p);
        limits::check_polynomial(n, bits, "this key")?;
        let written = |count: usize, bits: f64| count as f64 * (4.0 + bits * 2f64.log10());
        let bytes = written((m + 2) * n, bits) + written(m * m, log2(p));
        ensure!(
            bytes <= MAX_KEY_BYTES,
            Limit,
            "a key of degree {n}, rank {m} and precision {precision} takes about {:.0} MB, over \
             the limit of {} MB; lower the depth or the degree",
            (bytes / f64::from(1 << 20)).ceil(),
            MAX_KEY_BYTES / f64::from(1 << 20)
        );
        limits::check_memory(4.0 * limits::storage(m * (n + m), bits), "this key")?;
        Ok(Self { p: p.clone(), e, f, depth, precision, modulus: p.pow(precision) })
    }

    /// n.
    pub(crate) fn degree(&self) -> usize {
        self.e * self.f
    }

    /// m.
    pub(crate) fn rank(&self) -> usize {
        self.f * self.depth
    }

    /// Refuses anything but n coefficients in [0, p^N).
    pub(super) fn check_element(&self, a: &[IBig]) -> Result<()> {
        check_entries(a, self.degree(), (&self.modulus, "p^precision"))
    }

    /// Whether v(a) ≥ j/e in the field of F, which is to say that a^e ≡ 0 mod (p^j, F).
    pub(super) fn reaches(&self, f: &Polynomial, a: &[IBig], j: usize) -> bool {
        with_ring!(self.p.pow(j), |base| {
            let ring = Quotient::new(&base, base.reduce_all(f.numerators()));
            ring.pow_word(&ring.reduce(base.reduce_all(a)), self.e as u64).is_empty()
        })
    }
}

/// Refuses anything but `count` integers in [0, bound).
pub(super) fn check_entries(a: &[IBig], count: usize, (bound, name): (&UBig, &str)) -> Result<()> {
    ensure!(
        a.len() == count,
        Invalid,
        "the sizes disagree: it has {} entries, but the key calls for {count}",
        a.len()
    );
    let outside = a.iter().position(|x| x.as_ubig().is_none_or(|x| x >= bound));
    ensure!(outside.is_none(), Invalid, "entry {} is not below {name}", outside.unwrap_or(0) + 1);
    Ok(())
}
