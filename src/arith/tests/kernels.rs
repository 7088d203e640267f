//! The transforms and the loops around them, on every kernel, and the carry-less products.
//!
//! `tests/kernels.rs` builds this file for Arm, with no more of the crate than `arith` itself needs.

use dashu_int::{IBig, UBig};

use super::draws::{monic, pick, residues, source};
use crate::arith::finite::binary::{self, kernel::Carryless};
use crate::arith::finite::factor::FiniteField;
use crate::arith::finite::polynomials::{pack, unpack};
use crate::arith::int::random::{Random, Source};
use crate::arith::int::word::Word;
use crate::arith::ntt::buffer::Buffer;
use crate::arith::ntt::convolution::{Convolver, Packing};
use crate::arith::ntt::kernel::{GRAIN, Kernel, LaneRing, View};
use crate::arith::ntt::transform::{NttPrime, Plan, Shape};
use crate::arith::poly::quotient::div_rem;
use crate::arith::poly::{self, gcd};
use crate::arith::ring::integers::Integers;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring, schoolbook};

fn value_at(ring: &WordMod, a: &[u64], x: u64) -> u64 {
    a.iter().rev().fold(0, |sum, c| ring.add(&ring.mul(&sum, &x), c))
}

/// Integers in [0, 2p): random ones, or those that make the largest doubles or words.
fn lazy_residues(random: &mut Random, p: u64, length: usize) -> Vec<u64> {
    let kind = pick(random, 4);
    let one = |_| match kind {
        0 => 2 * p - 1,
        1 => [0, 2 * p - 1, p / 2, p / 2 + 1][pick(random, 4)],
        _ => random.word() % (2 * p),
    };
    (0..length).map(one).collect()
}

#[test]
fn every_kernel_multiplies_at_every_truncation() {
    let random = &mut source();
    let sizes = (1..=40).chain([64, 65, 97, 129, 191, 255, 256, 512, 545]).map(|k| GRAIN * k);
    for (kernel, points) in sizes.flat_map(|n| Kernel::available().into_iter().map(move |k| (k, n)))
    {
        let prime = NttPrime::nth([0, 1, 7, 900][pick(random, 4)]);
        let (plan, shape) = (Plan::new(kernel, prime, points), Shape::exactly(points));
        let (lanes, ring, p) = (&plan.ring, &WordMod::new(prime.p), prime.p);
        for short in [1 + pick(random, 60), 1 + pick(random, points / 2), points / 2] {
            let operands = [short, points + 1 - short].map(|n| lazy_residues(random, p, n));
            let [mut a, b] = operands.each_ref().map(|operand| {
                let filled = operand.len().next_multiple_of(GRAIN);
                let mut data = Buffer::new(shape.span());
                lanes.enter_from(&mut data, &poly::padded(operand.clone(), filled));
                plan.forward(&mut data, filled, shape, &|_, _| ());
                data
            });
            plan.inverse(&mut a, shape, &|at, values| lanes.multiply(values, &b[at..]));
            let (mut product, scale) = (vec![0; points], p - (p >> shape.scale_bits()));
            lanes.leave(&mut product, Some((&a, lanes.factor(lanes.factor(scale)))), &[]);
            let [a, b] = operands.map(|a| a.iter().map(|x| x % p).collect::<Vec<_>>());
            let x = ring.random(random);
            let expected = ring.mul(&value_at(ring, &a, x), &value_at(ring, &b, x));
            assert!(product.iter().all(|&c| c < p));
            assert_eq!(value_at(ring, &product, x), expected, "{kernel:?}, {short} of {points}");
        }
    }
}

#[test]
fn every_kernel_works_modulo_any_odd_number() {
    let random = &mut source();
    for kernel in Kernel::available() {
        for m in [3, 5u64.pow(9), 3u64.pow(31), (1 << 50) - 1].repeat(8) {
            let (ring, lanes) = (&WordMod::new(m), LaneRing::new(kernel, Word::new(m)).unwrap());
            let [a, b] = [(); 2].map(|()| residues(ring, random, 64));
            let mut found = a.clone();
            lanes.multiply_residues(&mut found, &b, lanes.factor(lanes.radix));
            assert!((0..64).all(|k| found[k] == ring.mul(&a[k], &b[k])), "{kernel:?}, {m}");

            let rows = [(); 8].map(|()| residues(&WordMod::new(1 << 50), random, 64));
            let weights = [(); 8].map(|()| [m / 2, ring.random(random)][pick(random, 2)]);
            let terms: Vec<_> = (0..8).map(|i| (&rows[i][..], lanes.factor(weights[i]))).collect();
            lanes.leave(&mut found, None, &terms);
            let sum = |k: usize| ring.sum_of_products(rows.iter().map(|row| &row[k]).zip(&weights));
            assert_eq!(found, (0..64).map(sum).collect::<Vec<_>>(), "{kernel:?}, {m}");
        }
    }
}

#[test]
fn every_kernel_multiplies_narrow_and_triangular_matrices() {
    let random = &mut source();
    for kernel in Kernel::available() {
        for (rows, inner, columns) in [(1, 300, 70), (7, 129, 33), (5, 260, 270)].repeat(4) {
            let a = residues(&WordMod::new(1 << 52), random, rows * inner);
            let mut b = residues(&WordMod::new(1 << 51), random, inner * columns);
            b.chunks_mut(columns).enumerate().for_each(|(k, row)| row[columns.min(k)..].fill(0));
            let mut sums = vec![1; rows * columns];
            kernel.mul_narrow(View::new(&a, rows, inner), View::new(&b, inner, columns), &mut sums);
            for (k, sum) in sums.into_iter().enumerate() {
                let pairs =
                    a[k / columns * inner..].iter().zip(b[k % columns..].iter().step_by(columns));
                assert_eq!(sum - 1, pairs.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum());
            }
        }
    }
}

#[test]
fn long_sums_of_products_are_reduced_in_time() {
    let (random, ring) = (&mut source(), &WordMod::new(1 << 40));
    let convolver = Convolver::new(&ring.packing(), 159, &(0..159), 80 * 100);
    let [a, b] = [(); 2].map(|()| residues(ring, random, 80));
    let spectra = [&a, &b].map(|a| convolver.spectrum(a));
    let sum = convolver.sum_of_products(&[(&spectra[0], &spectra[1]); 100], 0..159);
    assert_eq!(
        ring.unpack(&sum),
        poly::scale(ring, &schoolbook::product(ring, &a, &b, 0..159), &100)
    );
}

#[test]
fn flat_coefficients_match_integers() {
    let random = &mut source();
    for (bits, length) in [(1, 9), (64, 40), (65, 300), (128, 33), (190, 40), (192, 20), (700, 230)]
    {
        let (width, top) = (usize::div_ceil(bits, 64), (UBig::ONE << bits) - UBig::ONE);
        let a: Vec<_> = (0..length)
            .map(|k| if k % 2 == 0 { random.below(&top) } else { top.clone() })
            .collect();
        let padded: Vec<_> = a.iter().map(|x| poly::padded(x.as_words().to_vec(), width)).collect();
        let (words, wanted): (Vec<&[u64]>, _) =
            (padded.iter().map(|x| &x[..]).collect(), 3..2 * length - 1);
        let convolver = Convolver::new(&Packing::new(bits, bits), 2 * length - 1, &wanted, length);
        let flat =
            convolver.product(&words, &words, wanted.clone()).to_flat(2 * width + 1, |x, to| {
                to.copy_from_slice(&x[..to.len()]);
            });
        let a: Vec<IBig> = a.into_iter().map(IBig::from).collect();
        let found: Vec<IBig> =
            flat.chunks(2 * width + 1).map(|x| UBig::from_words(x).into()).collect();
        assert_eq!(found, schoolbook::product(&Integers, &a, &a, wanted), "{bits} bits");
    }
}

#[test]
fn a_product_too_long_for_the_kept_buffers_is_right() {
    let (random, ring) = (&mut source(), &WordMod::new(1_000_003));
    let [a, b] = [280_000, 250_000].map(|length| residues(ring, random, length));
    let product = value_at(ring, &poly::mul(ring, &a, &b), 12_345);
    assert_eq!(product, ring.mul(&value_at(ring, &a, 12_345), &value_at(ring, &b, 12_345)));
}

#[test]
fn the_shared_primes_are_as_large_as_packing_assumes() {
    assert!(((1 << 50) - NttPrime::nth(7).p) * ((1 << 14) + 2) <= 1 << 50);
}

#[test]
fn every_kernel_multiplies_matrices() {
    let random = &mut source();
    let digits = WordMod::new(1 << 52);
    for kernel in Kernel::available() {
        for (rows, inner, columns) in
            [(1, 1, 1), (1, 300, 70), (7, 129, 33), (4, 256, 64), (5, 1100, 3)].repeat(4)
        {
            let a = Matrix { rows, columns: inner, data: residues(&digits, random, rows * inner) };
            let b =
                Matrix { rows: inner, columns, data: residues(&digits, random, inner * columns) };
            let mut sums = vec![0; rows * columns];
            kernel.mul_wide(a.view(), b.view(), &mut sums);
            let naive = |k: usize| {
                (0..inner)
                    .map(|j| u128::from(a.row(k / columns)[j]) * u128::from(b.row(j)[k % columns]))
                    .sum()
            };
            assert_eq!(sums, (0..rows * columns).map(naive).collect::<Vec<u128>>(), "{kernel:?}");
        }
    }
}

#[test]
fn packed_arithmetic_matches_that_of_words() {
    let (field, random) = (&WordMod::new(2), &mut source());
    let edges = [0, 1, 63, 64, 127, 128, 192, 1791, 1792, 3700, 9000, 20_000];
    for (i, j) in edges.into_iter().flat_map(|i| edges.map(|j| (i, j))) {
        let (a, b) = (monic(field, random, i), monic(field, random, j));
        let (x, y) = (pack(field, &a), pack(field, &b));
        for kernel in [Carryless::current(), Carryless::PORTABLE] {
            assert_eq!(unpack(field, &binary::mul_with(kernel, &x, &y)), poly::mul(field, &a, &b));
            assert_eq!(binary::even_part(&binary::mul_with(kernel, &x, &x)), x);
        }
        let mut rest = x.clone();
        let quotient = binary::divide(&mut rest, &y);
        assert_eq!((unpack(field, &quotient), unpack(field, &rest)), div_rem(field, &a, &b));
        let common = pack(field, &monic(field, random, (i + j) % 300));
        let found = binary::gcd::gcd(&binary::mul(&x, &common), &binary::mul(&y, &common));
        assert_eq!(found, binary::mul(&pack(field, &gcd::gcd(field, &a, &b)), &common));
    }
}
