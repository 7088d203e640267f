//! Exact results from their images modulo many transform primes.

use std::ops::Range;
use std::slice::from_ref;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::matrix::Matrix;
use super::planes::{assemble, digit};
use super::word::WordMod;
use crate::arith::int::limbs::{self, LimbDivisor};
use crate::arith::int::word::Word;
use crate::arith::ntt::convolution::{Convolver, Packing, Spectrum};
use crate::arith::ntt::kernel::{self, Kernel, LANE_BITS, View, WIDE_BITS};
use crate::arith::ntt::long;
use crate::arith::ntt::transform::{NttPrime, PRIME_BITS};
use crate::error::{Result, ensure};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits::{self, MAX_REMAINDER_BITS};
use crate::runtime::parallel;

/// Up to this many primes are combined by one matrix product; more, by a tree of such groups.
const GROUP: usize = 300;
/// The most children of a node. Each takes a transform as long as the result.
const MOST_PARTS: usize = 8;
/// Integers in one thread's share.
const BATCH: usize = 64;

/// Refuses `what` if it is `count` integers of this many bits and they are over a limit.
pub(crate) fn check_size(count: usize, bits: f64, what: &str) -> Result<()> {
    limits::check_memory(2.3 * limits::storage(count, bits), what)?;
    ensure!(
        bits <= MAX_REMAINDER_BITS as f64,
        Limit,
        "{what} has coefficients of up to {bits:.1e} bits, over the limit of {MAX_REMAINDER_BITS}"
    );
    Ok(())
}

/// The `count` integers, of absolute value below 2^bits, that have the given images.
///
/// `image` may form products of polynomials up to the length `longest`, and returns `None` for a
/// prime that it cannot use. The size must have passed [`check_size`].
pub(crate) fn from_images(
    count: usize,
    bits: f64,
    longest: usize,
    image: impl Fn(&WordMod) -> Option<Vec<u64>> + Sync,
) -> Vec<IBig> {
    // One bit is for the sign, and one covers the rounding of the logarithms.
    let (mut images, mut missing, mut next) = (Vec::new(), bits + 2.0, 0);
    while missing > 0.0 {
        let (mut primes, mut planned) = (Vec::new(), 0.0);
        while planned < missing {
            primes.push(NttPrime::nth(next));
            (planned, next) = (planned + (primes[primes.len() - 1].p as f64).log2(), next + 1);
        }
        let found = parallel::map(primes, 20 * longest + bits as usize / PRIME_BITS, |prime| {
            checkpoint();
            Some((prime.p, image(&WordMod::transform_field(prime, longest))?))
        });
        for (p, image) in found.into_iter().flatten() {
            missing -= (p as f64).log2();
            images.push((p, image));
        }
    }
    combine(count, &images)
}

/// Integers that come in runs, each with its end and a bound in bits, from their images.
///
/// A run takes only the primes that its bound needs, so `image` is told how many of the first
/// integers are wanted. It forms products as in [`from_images`], and can use every prime.
pub(crate) fn from_leading_images(
    runs: &[(usize, f64)],
    longest: usize,
    image: impl Fn(&WordMod, usize) -> Vec<u64> + Sync,
) -> Vec<IBig> {
    let (mut primes, mut counts, mut planned) = (Vec::new(), vec![0; runs.len()], 0.0);
    // The two spare bits are those of `from_images`.
    while runs.iter().any(|run| planned < run.1 + 2.0) {
        counts.iter_mut().zip(runs).for_each(|(k, run)| *k += usize::from(planned < run.1 + 2.0));
        primes.push(NttPrime::nth(primes.len()));
        planned += (primes[primes.len() - 1].p as f64).log2();
    }
    // The places of the runs that have one number of primes, and that number.
    let mut spans: Vec<(Range<usize>, usize)> = Vec::new();
    for (&(end, _), count) in runs.iter().zip(counts) {
        match spans.last_mut() {
            Some(last) if last.1 == count => last.0.end = end,
            last => {
                let start = last.map_or(0, |last| last.0.end);
                spans.push((start..end, count));
            }
        }
    }
    kernel::keep_heap(
        16 * longest + spans.iter().map(|(at, count)| at.len() * count).sum::<usize>(),
    );
    // Each image is kept in pieces, so that the integers of a span can take the memory of the last.
    let mut pieces = parallel::map(primes.iter().enumerate(), 20 * longest, |(i, &prime)| {
        checkpoint();
        let used = || spans.iter().filter(|span| i < span.1).map(|span| span.0.clone());
        let count = used().next_back().map_or(0, |places| places.end);
        let image = image(&WordMod::transform_field(prime, longest), count);
        used().map(|places| image[places].to_vec()).collect::<Vec<_>>().into_iter()
    });
    let mut integers = Vec::with_capacity(runs.last().map_or(0, |run| run.0));
    for (places, count) in &spans {
        let own = pieces[..*count].iter_mut().map(|pieces| pieces.next().unwrap_or_default());
        let images: Vec<_> = primes.iter().map(|prime| prime.p).zip(own).collect();
        integers.extend(combine(places.len(), &images));
    }
    integers
}

/// The integers of least absolute value with these residues. Missing residues are zero.
pub(crate) fn combine(count: usize, images: &[(u64, Vec<u64>)]) -> Vec<IBig> {
    let product = product_of(images);
    let (tree, width) = (Tree::new(images, &product, &UBig::ONE), product.as_words().len());
    let (divisor, mut half) =
        (LimbDivisor::new(product.as_words()), (&product >> 1).as_words().to_vec());
    half.resize(width, 0);
    let batches = parallel::map((0..count).step_by(BATCH), BATCH * 20 * images.len(), |start| {
        let mut words = Vec::new();
        let balanced = |sum: UBig| {
            words.clear();
            words.extend_from_slice(sum.as_words());
            words.resize(words.len().max(width) + 1, 0);
            divisor.divide(&mut words);
            let (rest, _) = words.split_at_mut(width);
            let negative = limbs::is_less(&half, rest);
            if negative {
                limbs::sub(rest, product.as_words());
                limbs::negate(rest);
            }
            IBig::from_parts(negative.into(), UBig::from_words(limbs::significant(rest)))
        };
        tree.sums(start, BATCH.min(count - start)).into_iter().map(balanced).collect::<Vec<_>>()
    });
    let mut integers = Vec::with_capacity(count);
    batches.into_iter().for_each(|batch| integers.extend(batch));
    integers
}

fn product_of(images: &[(u64, Vec<u64>)]) -> UBig {
    if images.len() <= GROUP {
        return images.iter().fold(UBig::ONE, |product, (p, _)| product * *p);
    }
    let (left, right) = images.split_at(images.len() / 2);
    long::mul(&product_of(left), &product_of(right))
}

/// Computes Σ r_i·w_i·M/p_i, where M is the product of its primes, r_i is a residue, and w_i < p_i is
/// the inverse of the product of all the other primes, in the tree or outside it.
enum Tree<'a> {
    /// Column i of `basis` holds the digits of w_i·M/p_i.
    Group { images: &'a [(u64, Vec<u64>)], basis: Matrix<u64> },
    /// Each part with the transform of the product of the others.
    Split { parts: Vec<(Tree<'a>, Spectrum)>, convolver: Convolver },
}

impl<'a> Tree<'a> {
    /// `outside` is the product of all other primes, modulo the `product` of these.
    fn new(images: &'a [(u64, Vec<u64>)], product: &UBig, outside: &UBig) -> Self {
        checkpoint();
        if images.len() > GROUP {
            return Self::split(images, product, outside);
        }
        let mut basis = Matrix::zeros(product.bit_len().div_ceil(WIDE_BITS), images.len());
        for (i, (p, _)) in images.iter().enumerate() {
            let (cofactor, word) = (product / *p, Word::new(*p));
            let weight = word.inverse(word.mul(&cofactor % *p, outside % *p));
            let element = cofactor * weight.expect("the primes are distinct");
            (0..basis.rows).for_each(|k| basis.row_mut(k)[i] = digit(element.as_words(), k));
        }
        Self::Group { images, basis }
    }

    fn split(images: &'a [(u64, Vec<u64>)], product: &UBig, outside: &UBig) -> Self {
        // With g parts of k primes in all, the matrices cost about k²/g, and the transforms 30·g·k.
        let count = (images.len() / 30).isqrt().min(MOST_PARTS);
        let shares = images.chunks(images.len().div_ceil(count));
        let products: Vec<_> = shares.clone().map(product_of).collect();
        // The sum of a part is below its product times the sum of its primes.
        let bits = products.iter().map(BitTest::bit_len);
        let most = bits.clone().fold(0, usize::max) + LANE_BITS + images.len().bit_len();
        let packing = Packing::new(most, product.bit_len() + 1 - bits.fold(usize::MAX, usize::min));
        let convolver = Convolver::new(&packing, 1, &(0..1), count);
        let part = |(images, own): (_, &UBig)| {
            let cofactor = product / own;
            let outside = long::mul(&(outside % own), &(&cofactor % own)) % own;
            (Self::new(images, own, &outside), convolver.spectrum(from_ref(&cofactor)))
        };
        Self::Split { parts: shares.zip(&products).map(part).collect(), convolver }
    }

    fn sums(&self, start: usize, count: usize) -> Vec<UBig> {
        checkpoint();
        match self {
            Self::Group { images, basis } => {
                let mut residues = Vec::with_capacity(images.len() * count);
                for (i, (_, image)) in images.iter().enumerate() {
                    residues.extend(image.iter().skip(start).take(count));
                    residues.resize((i + 1) * count, 0);
                }
                let (mut sums, mut words) = (vec![0u128; basis.rows * count], Vec::new());
                let residues = View::new(&residues, images.len(), count);
                Kernel::current().mul_narrow(basis.view(), residues, &mut sums);
                let column = |j: usize| sums.chunks_exact(count).map(move |row| row[j]);
                (0..count).map(|j| assemble(column(j), &mut words)).collect()
            }
            Self::Split { parts, convolver } => {
                let sums: Vec<_> = parts.iter().map(|part| part.0.sums(start, count)).collect();
                let whole = |j: usize| {
                    let own =
                        Vec::from_iter(sums.iter().map(|sums| convolver.spectrum(&sums[j..=j])));
                    let pairs: Vec<_> = own.iter().zip(parts.iter().map(|part| &part.1)).collect();
                    let sum = convolver.sum_of_products(&pairs, 0..1);
                    sum.to_integers(|x| x.into_parts().1).swap_remove(0)
                };
                (0..count).map(whole).collect()
            }
        }
    }
}
