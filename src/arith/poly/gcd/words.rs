//! Euclid's steps modulo a word: in place, in the narrowest integers that hold the modulus, and
//! with each transform shared by all the products that need it.

use super::halving::{Pair, Transition};
use crate::arith::ntt::convolution::Convolver;
use crate::arith::poly;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};

/// An integer that holds twice the modulus.
trait Lane: Copy + Default + PartialEq + Into<u64> {
    fn narrow(x: u64) -> Self;
    /// c with floor(c·2^bits/p), which spares each product by c its division (Shoup).
    fn factor(c: u64, p: u64) -> [Self; 2];
    /// a ← a + c·b, in a loop that the compiler turns into vector instructions.
    fn add_multiple(a: &mut [Self], b: &[Self], factor: [Self; 2], p: Self);
}

macro_rules! lanes {
    ($($lane:ty: $double:ty),*) => {$(
        impl Lane for $lane {
            fn narrow(x: u64) -> Self {
                x as Self
            }

            fn factor(c: u64, p: u64) -> [Self; 2] {
                [c as Self, (((c as $double) << Self::BITS) / p as $double) as Self]
            }

            fn add_multiple(a: &mut [Self], b: &[Self], [c, ratio]: [Self; 2], p: Self) {
                let fold = |x: Self| x.min(x.wrapping_sub(p));
                for (a, &b) in a.iter_mut().zip(b) {
                    let quotient = ((<$double>::from(b) * <$double>::from(ratio)) >> Self::BITS) as Self;
                    *a = fold(*a + fold(b.wrapping_mul(c).wrapping_sub(quotient.wrapping_mul(p))));
                }
            }
        }
    )*};
}
lanes!(u16: u32, u64: u128);

fn fits_short_lanes(field: &WordMod) -> bool {
    field.bits() < 16
}

/// The length below which halving does not pay. Measured on AVX2 at length 10^5.
pub(super) fn short(field: &WordMod) -> usize {
    if fits_short_lanes(field) { 1024 } else { 6 * field.crossover() }
}

/// One division, a term of the quotient at a time. Returns the degree and the leading coefficient
/// of the quotient, unless it is zero.
fn divide<T: Lane>(
    field: &WordMod,
    pair: &mut Pair<T>,
    followers: &mut [Pair<T>],
) -> Option<(usize, u64)> {
    let p = field.value();
    let top = |a: &[T]| a[a.len() - 1].into();
    let inverse = field.inverse(&top(&pair[1])).expect("the leading coefficient is a unit");
    let mut leading = None;
    while let Some(shift) = pair[0].len().checked_sub(pair[1].len()) {
        let term = field.mul(&top(&pair[0]), &inverse);
        leading.get_or_insert((shift, term));
        let factor = T::factor(p - term, p);
        for [u, v] in followers.iter_mut().chain([&mut *pair]) {
            u.resize(u.len().max(shift + v.len()), T::default());
            T::add_multiple(&mut u[shift..], v, factor, T::narrow(p));
            u.truncate(poly::significant(u).len());
        }
    }
    followers.iter_mut().chain([pair]).for_each(|pair| pair.swap(0, 1));
    leading
}

/// One division whose quotient is short.
pub(super) fn step(
    field: &WordMod,
    pair: &mut Pair<u64>,
    followers: &mut [Pair<u64>],
) -> Option<(usize, u64)> {
    divide(field, pair, followers)
}

/// Divides until the second of the pair has at most `stop` coefficients.
pub(super) fn run_down(
    field: &WordMod,
    pair: &mut Pair<u64>,
    stop: usize,
    followers: &mut [Pair<u64>],
    quotients: &mut Vec<(usize, u64)>,
) {
    if !fits_short_lanes(field) || pair[1].len() < stop + 16 {
        while pair[1].len() > stop {
            quotients.extend(divide(field, pair, followers));
        }
        return;
    }
    let narrow = |pair: &Pair<u64>| -> Pair<u16> {
        pair.each_ref().map(|a| a.iter().map(|&c| u16::narrow(c)).collect())
    };
    let (mut own, mut others) = (narrow(pair), followers.iter().map(narrow).collect::<Vec<_>>());
    while own[1].len() > stop {
        quotients.extend(divide(field, &mut own, &mut others));
    }
    for (to, from) in followers.iter_mut().chain([pair]).zip(others.into_iter().chain([own])) {
        *to = from.map(|a| a.into_iter().map(u64::from).collect());
    }
}

/// Multiplies each pair by the matrix, with four transforms for the matrix and four for a pair.
pub(super) fn apply(field: &WordMod, matrix: &Transition<u64>, pairs: Vec<&mut Pair<u64>>) {
    let left = matrix.iter().flatten().map(Vec::len).fold(1, usize::max);
    let right = pairs.iter().flat_map(|pair| pair.iter()).map(Vec::len).fold(1, usize::max);
    let length = left + right - 1;
    let convolver = Convolver::new(&field.packing(), length, &(0..length), 2 * left.min(right));
    let spectra =
        |pair: &Pair<u64>| pair.each_ref().map(|a| (!a.is_empty()).then(|| convolver.spectrum(a)));
    let matrix = matrix.each_ref().map(spectra);
    for pair in pairs {
        let values = spectra(pair);
        *pair = [0, 1].map(|row| {
            let term = |k: usize| matrix[k][row].as_ref().zip(values[k].as_ref());
            let terms: Vec<_> = (0..2).filter_map(term).collect();
            if terms.is_empty() {
                return Vec::new();
            }
            poly::trimmed(field.unpack(&convolver.sum_of_products(&terms, 0..length)))
        });
    }
}
