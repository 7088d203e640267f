//! The test of irreducibility, which is quick to reject and does not factor.

use dashu_int::UBig;

use super::frobenius::{Algebra, Frobenius};
use super::polynomials::Polynomials;
use super::primes::prime_factors;
use crate::arith::ring::Ring;

/// The look for small factors may cost this share of the full test. One polynomial in 1.8·d has no
/// factor of degree up to d, so a search would be fastest at 1, and a single test at 0.
const SIEVE_SHARE: f64 = 0.5;

/// Whether the monic a, of positive degree n, is irreducible.
///
/// It looks for factors of small degree (Ben-Or), and then checks that Frobenius has order exactly
/// n modulo each factor (Rabin). That takes about log2 n compositions.
pub(super) fn is_irreducible<P: Polynomials>(all: &P, a: &P::Poly) -> bool {
    let n = all.degree(a);
    if n == 1 || all.is_plainly_reducible(a) {
        return n == 1;
    }
    let ring = all.modulo(a);
    let (x, step) = (ring.generator(), Frobenius::first(&ring, 8));
    let is_coprime = |test: &P::Poly| all.degree(&all.gcd(a, test)) == 0;
    let depth = SIEVE_SHARE * step.power_cost(n) / (step.cost() + 1.0);
    let depth = (depth as usize).clamp(1, n / 2);
    // While q^d is below n the test of degree d is short, and gets a gcd of its own.
    let short = (1..).take_while(|&d| ring.scalars().pow(d) < UBig::from(n)).count();
    let (mut power, mut product, mut end) = (step.image().clone(), ring.one(), 1);
    for d in 1..=depth {
        if d > 1 {
            power = step.apply(&power);
        }
        product = ring.mul(&product, &ring.sub(&power, &x));
        if d == end || d == depth {
            if !is_coprime(&product) {
                return false;
            }
            (product, end) = (ring.one(), if d < short { d + 1 } else { 3 * d });
        }
    }
    if depth == n / 2 {
        return true;
    }
    let primes: Vec<usize> = prime_factors(n as u64).into_iter().map(|r| r as usize).collect();
    let radical: usize = primes.iter().product();
    let leap = Frobenius::new(&ring, n / radical, Some(step.power_image(n / radical)), 2);
    let leap = if radical == n { &step } else { &leap };
    leap.power_image(radical) == x
        && primes
            .iter()
            .filter(|&&r| n / r > depth)
            .all(|r| is_coprime(&ring.sub(&leap.power_image(radical / r), &x)))
}
