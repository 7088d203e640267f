//! Many integers modulo m in one buffer, a fixed number of words each.
//!
//! A slice of such residues is also a polynomial, constant term first.

mod products;

use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};

use super::big::BigMod;
use super::word::WordMod;
use super::{Modular, Ring};
use crate::arith::int::limbs::{self, LimbDivisor};
use crate::arith::int::{self, word::Word};
use crate::arith::ntt::long;
pub(crate) use products::FlatMultiplier;

/// From this many words, a product or remainder is faster as big integers, which are subquadratic.
const LONG_WORDS: usize = 64;

#[derive(Clone)]
pub(crate) enum Flat {
    Word(WordMod),
    Wide(Wide),
}

/// A modulus above 2^63.
#[derive(Clone)]
pub(crate) struct Wide {
    /// m modulo 2^(64·width).
    words: Vec<u64>,
    bits: usize,
    /// `None` for a power of two.
    divisor: Option<LimbDivisor>,
    big: BigMod,
}

/// A signed sum of products of residues, which is reduced once.
pub(crate) struct Accumulator<'a> {
    ring: &'a Wide,
    /// In two's complement. Modulo a power of two, only the words that are kept.
    sum: Vec<u64>,
}

impl Wide {
    fn width(&self) -> usize {
        self.words.len()
    }

    fn mask(&self, a: &mut [u64]) {
        a[a.len() - 1] &= u64::MAX >> (64 * a.len() - self.bits);
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        let carry = limbs::add(a, b);
        if self.divisor.is_none() {
            self.mask(a);
        } else if carry || !limbs::is_less(a, &self.words) {
            limbs::sub(a, &self.words);
        }
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        if limbs::sub(a, b) {
            limbs::add(a, &self.words);
        }
    }

    fn negate(&self, a: &mut [u64]) {
        if !limbs::is_zero(a) {
            limbs::negate(a);
            limbs::add(a, &self.words);
        }
    }

    /// `x` is overwritten. It is no shorter than `to`, and unless m is a power of two it is longer
    /// and its top word is zero.
    fn reduce(&self, x: &mut [u64], to: &mut [u64]) {
        match &self.divisor {
            Some(_) if to.len() >= LONG_WORDS && limbs::significant(x).len() > to.len() + 4 => {
                return store(to, self.big.reduce_natural(UBig::from_words(x)).as_words());
            }
            Some(divisor) => divisor.divide(x),
            None => self.mask(&mut x[..to.len()]),
        }
        to.copy_from_slice(&x[..to.len()]);
    }

    pub(crate) fn accumulator(&self) -> Accumulator<'_> {
        let words = if self.divisor.is_none() { self.width() } else { 2 * self.width() + 2 };
        Accumulator { ring: self, sum: vec![0; words] }
    }
}

impl Accumulator<'_> {
    /// Adds a·b, or subtracts it if `NEGATIVE`. b may have fewer words than a residue.
    #[inline]
    pub(crate) fn add<const NEGATIVE: bool>(&mut self, a: &[u64], b: &[u64]) {
        if b.len() < LONG_WORDS {
            return limbs::accumulate::<NEGATIVE>(&mut self.sum, a, b);
        }
        let product = long::mul(&UBig::from_words(a), &UBig::from_words(b));
        limbs::accumulate::<NEGATIVE>(&mut self.sum, product.as_words(), &[1]);
    }

    /// Writes the residue of the sum, and starts again from zero.
    pub(crate) fn finish(&mut self, to: &mut [u64]) {
        let negative = self.ring.divisor.is_some() && self.sum[self.sum.len() - 1] != 0;
        if negative {
            limbs::negate(&mut self.sum);
        }
        self.ring.reduce(&mut self.sum, to);
        if negative {
            self.ring.negate(to);
        }
        self.sum.fill(0);
    }
}

fn store(to: &mut [u64], words: &[u64]) {
    to[..words.len()].copy_from_slice(words);
    to[words.len()..].fill(0);
}

impl Flat {
    pub(crate) fn new(m: &UBig) -> Self {
        if let Some(word) = WordMod::fitting(m) {
            return Self::Word(word);
        }
        let bits = (m - UBig::ONE).bit_len();
        let words = m.as_words()[..bits.div_ceil(64)].to_vec();
        let divisor = (!m.is_power_of_two()).then(|| LimbDivisor::new(&words));
        Self::Wide(Wide { words, bits, divisor, big: BigMod::new(m.clone()) })
    }

    /// The words of one residue.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Word(_) => 1,
            Self::Wide(wide) => wide.width(),
        }
    }

    pub(crate) fn modulus(&self) -> UBig {
        match self {
            Self::Word(word) => word.modulus(),
            Self::Wide(wide) => wide.big.modulus(),
        }
    }

    pub(crate) fn reduce_all(&self, values: &[IBig]) -> Vec<u64> {
        let wide = match self {
            Self::Word(word) => return word.reduce_all(values),
            Self::Wide(wide) => wide,
        };
        let mut flat = vec![0; values.len() * wide.width()];
        for (to, x) in flat.chunks_exact_mut(wide.width()).zip(values) {
            store(to, wide.big.reduce(x).as_words());
        }
        flat
    }

    pub(crate) fn lift_all(&self, a: &[u64]) -> Vec<IBig> {
        a.chunks_exact(self.width()).map(|words| UBig::from_words(words).into()).collect()
    }

    /// The representatives in [0, m) of residues of another modulus, reduced in this one.
    pub(crate) fn convert(&self, from: &Self, a: &[u64]) -> Vec<u64> {
        let parts = a.chunks_exact(from.width());
        let wide = match self {
            Self::Word(word) => return parts.map(|x| remainder(word, x)).collect(),
            Self::Wide(wide) => wide,
        };
        let mut flat = vec![0; parts.len() * wide.width()];
        let mut words = vec![0; from.width().max(wide.width()) + 1];
        for (to, x) in flat.chunks_exact_mut(wide.width()).zip(parts) {
            store(&mut words, x);
            wide.reduce(&mut words, to);
        }
        flat
    }

    /// a without the residues at its end that are zero.
    #[inline]
    pub(crate) fn significant<'a>(&self, a: &'a [u64]) -> &'a [u64] {
        &a[..limbs::significant(a).len().next_multiple_of(self.width())]
    }

    #[inline]
    pub(crate) fn trimmed(&self, mut a: Vec<u64>) -> Vec<u64> {
        a.truncate(self.significant(&a).len());
        a
    }

    /// The residues in the opposite order.
    pub(crate) fn reversed(&self, a: &[u64]) -> Vec<u64> {
        let mut reversed: Vec<u64> = a.iter().rev().copied().collect();
        if let Self::Wide(wide) = self {
            reversed.chunks_exact_mut(wide.width()).for_each(<[u64]>::reverse);
        }
        reversed
    }

    /// a += b, where b is at most as long as a.
    pub(crate) fn add(&self, a: &mut [u64], b: &[u64]) {
        match self {
            Self::Word(word) => a.iter_mut().zip(b).for_each(|(a, b)| *a = word.add(a, b)),
            Self::Wide(wide) => pairs(wide, a, b).for_each(|(a, b)| wide.add(a, b)),
        }
    }

    /// a −= b, where b is at most as long as a.
    pub(crate) fn sub(&self, a: &mut [u64], b: &[u64]) {
        match self {
            Self::Word(word) => a.iter_mut().zip(b).for_each(|(a, b)| *a = word.sub(a, b)),
            Self::Wide(wide) => pairs(wide, a, b).for_each(|(a, b)| wide.sub(a, b)),
        }
    }

    /// a += b·c, where b is at most as long as a and c is one residue.
    pub(crate) fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &[u64]) {
        match self {
            Self::Word(word) => {
                let sum = |a: u64, b: u64| u128::from(b) * u128::from(c[0]) + u128::from(a);
                a.iter_mut().zip(b).for_each(|(a, &b)| *a = word.reduce_short(sum(*a, b)));
            }
            Self::Wide(wide) => {
                let (mut sum, c) = (wide.accumulator(), limbs::significant(c));
                for (a, b) in pairs(wide, a, b).filter(|(_, b)| !limbs::is_zero(b)) {
                    sum.add::<false>(a, &[1]);
                    sum.add::<false>(b, c);
                    sum.finish(a);
                }
            }
        }
    }

    /// a += Σ c_i·b_i, where no b_i is longer than a. Each place is reduced once.
    pub(crate) fn add_combination(&self, a: &mut [u64], b: &[Vec<u64>], c: &[u64]) {
        let factors = c.chunks_exact(self.width()).map(limbs::significant);
        let terms: Vec<_> = b.iter().zip(factors).filter(|(_, c)| !c.is_empty()).collect();
        let a = &mut a[..terms.iter().map(|(b, _)| b.len()).max().unwrap_or(0)];
        match self {
            // No sum overflows two words.
            Self::Word(word) if terms.len() < 1 << (127 - 2 * word.bits()).min(30) => {
                let mut sums: Vec<u128> = a.iter().map(|&a| a.into()).collect();
                for (b, c) in terms.iter().map(|(b, c)| (b, u128::from(c[0]))) {
                    sums.iter_mut().zip(*b).for_each(|(sum, &b)| *sum += u128::from(b) * c);
                }
                a.iter_mut().zip(sums).for_each(|(a, sum)| *a = word.reduce_wide(sum));
            }
            Self::Word(word) => a.iter_mut().enumerate().for_each(|(i, a)| {
                let pairs = terms.iter().filter_map(|(b, c)| Some((b.get(i)?, &c[0])));
                *a = word.add(a, &word.sum_of_products(pairs));
            }),
            Self::Wide(wide) => {
                let (mut sum, width) = (wide.accumulator(), wide.width());
                for (a, start) in a.chunks_exact_mut(width).zip((0..).step_by(width)) {
                    sum.add::<false>(a, &[1]);
                    for (b, c) in terms.iter().filter(|(b, _)| start < b.len()) {
                        sum.add::<false>(&b[start..start + width], c);
                    }
                    sum.finish(a);
                }
            }
        }
    }

    /// a·c, where c is one residue.
    pub(crate) fn scaled(&self, a: &[u64], c: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len()];
        self.add_scaled(&mut product, a, c);
        product
    }

    /// Divides each representative by d, rounding down.
    pub(crate) fn divide(&self, a: &mut [u64], d: &UBig) {
        let (width, words) = (self.width(), d.as_words());
        match words {
            _ if words.len() > width => a.fill(0),
            &[d] if width == 1 => a.iter_mut().for_each(|x| *x /= d),
            _ if words.len() >= LONG_WORDS => {
                for x in a.chunks_exact_mut(width) {
                    store(x, (UBig::from_words(x) / d).as_words());
                }
            }
            _ => {
                let (divisor, mut scratch) = (LimbDivisor::new(words), vec![0; width + 1]);
                for x in a.chunks_exact_mut(width) {
                    store(&mut scratch, x);
                    divisor.divide(&mut scratch);
                    store(x, &scratch[words.len()..]);
                }
            }
        }
    }

    /// The least valuation at p of a representative, and the first place that has it.
    pub(crate) fn least_valuation(&self, a: &[u64], p: &UBig) -> Option<(usize, usize)> {
        let (mut least, small) = (None::<(usize, usize)>, WordMod::fitting(p));
        for (place, x) in a.chunks_exact(self.width()).enumerate() {
            let found = match (limbs::significant(x), p.as_words(), &small) {
                ([], ..) => continue,
                (&[x], &[p], _) => int::word_valuation(x, p),
                (x, [2], _) if x[0] != 0 => x[0].trailing_zeros() as usize,
                (x, _, Some(small)) if remainder(small, x) != 0 => 0,
                (x, ..) => int::natural_valuation(&UBig::from_words(x), p),
            };
            if found == 0 {
                return Some((0, place));
            }
            least = Some(least.map_or((found, place), |least| least.min((found, place))));
        }
        least
    }
}

fn remainder(m: &Word, x: &[u64]) -> u64 {
    x.iter().rev().fold(0, |high, &low| m.append(high, low))
}

fn pairs<'a>(
    ring: &Wide,
    a: &'a mut [u64],
    b: &'a [u64],
) -> impl Iterator<Item = (&'a mut [u64], &'a [u64])> {
    a.chunks_exact_mut(ring.width()).zip(b.chunks_exact(ring.width()))
}
