//! Exact results from their images modulo many transform primes.

use std::ops::Range;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::matrix::Matrix;
use super::planes::{assemble, digit};
use super::word::WordMod;
use super::{Modular, Ring};
use crate::arith::int::balanced;
use crate::arith::ntt::kernel::{Kernel, View, WIDE_BITS};
use crate::arith::ntt::long;
use crate::arith::ntt::transform::{NttPrime, PRIME_BITS};
use crate::error::{Result, ensure};
use crate::runtime::interrupt::checkpoint;
use crate::runtime::limits::{self, MAX_REMAINDER_BITS};
use crate::runtime::parallel;

/// Up to this many primes are combined by one matrix product; more, by a tree of such groups.
const GROUP: usize = 256;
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
    let (mut jobs, mut primes, mut planned) = (Vec::new(), vec![0; runs.len()], 0.0);
    // The two spare bits are those of `from_images`.
    while let Some(last) = runs.iter().rposition(|run| planned < run.1 + 2.0) {
        primes.iter_mut().zip(runs).for_each(|(k, run)| *k += usize::from(planned < run.1 + 2.0));
        let prime = NttPrime::nth(jobs.len());
        jobs.push((prime, runs[last].0));
        planned += (prime.p as f64).log2();
    }
    let images = parallel::map(&jobs, 20 * longest + jobs.len(), |&(prime, count)| {
        checkpoint();
        (prime.p, image(&WordMod::transform_field(prime, longest), count))
    });
    let mut integers = Vec::with_capacity(runs.last().map_or(0, |run| run.0));
    for (i, (run, &count)) in runs.iter().zip(&primes).enumerate() {
        if primes.get(i + 1) != Some(&count) {
            integers.extend(combine_places(integers.len()..run.0, &images[..count]));
        }
    }
    integers
}

/// The integers of least absolute value with these residues. Missing residues are zero.
pub(crate) fn combine(count: usize, images: &[(u64, Vec<u64>)]) -> Vec<IBig> {
    combine_places(0..count, images)
}

fn combine_places(places: Range<usize>, images: &[(u64, Vec<u64>)]) -> Vec<IBig> {
    let mut tree = Tree::new(images);
    tree.set_weights(&UBig::ONE);
    let batches =
        parallel::map(places.clone().step_by(BATCH), BATCH * 20 * images.len(), |start| {
            let sums = tree.sums(start, BATCH.min(places.end - start));
            sums.into_iter()
                .map(|sum| balanced(sum % &tree.product, &tree.product))
                .collect::<Vec<_>>()
        });
    batches.into_iter().flatten().collect()
}

/// Computes Σ y_i·M/p_i, where M is the product of the primes and y_i = r_i/(M/p_i) mod p_i.
struct Tree<'a> {
    product: UBig,
    node: Node<'a>,
}

enum Node<'a> {
    /// Column i of `cofactors` holds the digits of the group's product over p_i.
    Group {
        images: &'a [(u64, Vec<u64>)],
        cofactors: Matrix<u64>,
        weights: Vec<(WordMod, u64)>,
    },
    Split(Box<[Tree<'a>; 2]>),
}

impl<'a> Tree<'a> {
    fn new(images: &'a [(u64, Vec<u64>)]) -> Self {
        if images.len() > GROUP {
            let (left, right) = images.split_at(images.len() / 2);
            let halves = [Self::new(left), Self::new(right)];
            return Self {
                product: long::mul(&halves[0].product, &halves[1].product),
                node: Node::Split(Box::new(halves)),
            };
        }
        let product = images.iter().fold(UBig::ONE, |product, (p, _)| product * *p);
        let mut cofactors = Matrix::zeros(product.bit_len().div_ceil(WIDE_BITS), images.len());
        let mut weights = Vec::new();
        for (i, (p, _)) in images.iter().enumerate() {
            let (cofactor, field) = (&product / *p, WordMod::new(*p));
            (0..cofactors.rows)
                .for_each(|k| cofactors.row_mut(k)[i] = digit(cofactor.as_words(), k));
            let residue = field.reduce(cofactor.as_ibig());
            weights.push((field, residue));
        }
        Self { product, node: Node::Group { images, cofactors, weights } }
    }

    /// `outside` is the product of all other primes, modulo this subtree's product.
    fn set_weights(&mut self, outside: &UBig) {
        checkpoint();
        match &mut self.node {
            Node::Group { weights, .. } => {
                for (field, weight) in weights {
                    let cofactor = field.mul(weight, &field.reduce(outside.as_ibig()));
                    *weight = field.inverse(&cofactor).expect("the primes are distinct");
                }
            }
            Node::Split(halves) => {
                for side in 0..2 {
                    let outside = outside * &halves[1 - side].product % &halves[side].product;
                    halves[side].set_weights(&outside);
                }
            }
        }
    }

    fn sums(&self, start: usize, count: usize) -> Vec<UBig> {
        checkpoint();
        match &self.node {
            Node::Group { images, cofactors, weights } => {
                let mut scaled = vec![0; images.len() * count];
                for ((row, (_, image)), (field, weight)) in
                    scaled.chunks_mut(count).zip(*images).zip(weights)
                {
                    row.iter_mut().zip(image.iter().skip(start)).for_each(|(y, r)| *y = *r);
                    field.mul_each(row, &[*weight; BATCH]);
                }
                let (mut sums, mut words) = (vec![0u128; cofactors.rows * count], Vec::new());
                Kernel::current().mul_narrow(
                    cofactors.view(),
                    View::new(&scaled, images.len(), count),
                    &mut sums,
                );
                (0..count)
                    .map(|j| assemble(sums[j..].iter().step_by(count).copied(), &mut words))
                    .collect()
            }
            Node::Split(halves) => {
                let [left, right] = &**halves;
                let pairs = left.sums(start, count).into_iter().zip(right.sums(start, count));
                pairs
                    .map(|(a, b)| long::mul(&a, &right.product) + long::mul(&b, &left.product))
                    .collect()
            }
        }
    }
}
