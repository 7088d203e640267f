//! Many integers modulo m in one buffer, a fixed number of words each.
//!
//! A slice of such residues is also a polynomial, constant term first.

use std::ops::Range;

use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};

use super::big::BigMod;
use super::word::WordMod;
use super::{Modular, Ring};
use crate::arith::int::limbs::{self, LimbDivisor};
use crate::arith::int::{self, word::Word};
use crate::arith::ntt::convolution::{Convolver, Digits, Packing, Spectrum};
use crate::arith::ntt::long;
use crate::runtime::interrupt::checkpoint;

/// From this many words, a product or remainder is faster as big integers, which are subquadratic.
const LONG_WORDS: usize = 64;
/// The length from which the transforms multiply residues of several words faster.
const WIDE_CROSSOVER: usize = 12;
/// The transforms take as long for each place of a product as this many pairs of terms do.
const PAIRS_TO_A_PLACE: usize = 4;
/// The longest operand whose transform is kept. That saves a third of a product, and takes about
/// ten times the operand's memory. The tests lower it, to reach both cases.
const MOST_TRANSFORMED_BITS: usize = if cfg!(test) { 1 << 13 } else { 1 << 24 };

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

/// A fixed operand, transformed once for the same coefficients of many products.
pub(crate) struct FlatMultiplier(Convolver, Operand, Range<usize>);

enum Operand {
    Transformed(Spectrum),
    /// Over [`MOST_TRANSFORMED_BITS`].
    Plain(Vec<u64>),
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

    /// a += b, where b is no longer.
    pub(crate) fn add(&self, a: &mut [u64], b: &[u64]) {
        match self {
            Self::Word(word) => a.iter_mut().zip(b).for_each(|(a, b)| *a = word.add(a, b)),
            Self::Wide(wide) => pairs(wide, a, b).for_each(|(a, b)| wide.add(a, b)),
        }
    }

    /// a −= b, where b is no longer.
    pub(crate) fn sub(&self, a: &mut [u64], b: &[u64]) {
        match self {
            Self::Word(word) => a.iter_mut().zip(b).for_each(|(a, b)| *a = word.sub(a, b)),
            Self::Wide(wide) => pairs(wide, a, b).for_each(|(a, b)| wide.sub(a, b)),
        }
    }

    /// a += b·c, where b is no longer and c is one residue.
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

    /// a += Σ c_i·b_i, where no b_i is longer. Each place is reduced once.
    pub(crate) fn add_combination(&self, a: &mut [u64], b: &[Vec<u64>], c: &[u64]) {
        let factors = c.chunks_exact(self.width()).map(limbs::significant);
        let terms: Vec<_> = b.iter().zip(factors).filter(|(_, c)| !c.is_empty()).collect();
        let a = &mut a[..terms.iter().map(|(b, _)| b.len()).max().unwrap_or(0)];
        match self {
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

    /// The length from which the transforms beat the schoolbook product.
    pub(crate) fn crossover(&self) -> usize {
        match self {
            Self::Word(word) => word.crossover(),
            Self::Wide(_) => WIDE_CROSSOVER,
        }
    }

    /// The product of two polynomials, with as many places as its degree could need.
    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let width = self.width();
        let (left, right) = (a.len() / width, b.len() / width);
        if left == 0 || right == 0 {
            return Vec::new();
        }
        let length = left + right - 1;
        if left.min(right) < self.crossover() {
            return self.schoolbook(a, b, length);
        }
        if let Some(product) = self.by_terms(a, b, length) {
            return product;
        }
        let convolver = Convolver::new(&self.packing(), length, &(0..length), left.min(right));
        self.unpack(&match self {
            Self::Word(_) => convolver.product(a, b, 0..length),
            Self::Wide(_) if std::ptr::eq(a, b) => {
                let parts = self.parts(a);
                convolver.product(&parts, &parts, 0..length)
            }
            Self::Wide(_) => convolver.product(&self.parts(a), &self.parts(b), 0..length),
        })
    }

    /// The product term by term, if the operands are sparse enough for that to be faster.
    fn by_terms(&self, a: &[u64], b: &[u64], length: usize) -> Option<Vec<u64>> {
        let width = self.width();
        let terms = |x| {
            let all = <[u64]>::chunks_exact(x, width).enumerate();
            all.filter(|(_, c)| !limbs::is_zero(c))
        };
        let budget = PAIRS_TO_A_PLACE * length;
        let [few, others] = [a, b].map(|x| terms(x).take(budget.isqrt() + 1).count());
        let (sparse, other) = if few <= others { (a, b) } else { (b, a) };
        let few = few.min(others);
        if few * few > budget || terms(other).nth(budget / few.max(1)).is_some() {
            return None;
        }
        let (sparse, mut product) = (Vec::from_iter(terms(sparse)), vec![0; length * width]);
        if other.len() / width * few <= budget {
            for (place, c) in sparse {
                self.add_scaled(&mut product[place * width..], other, c);
            }
            return Some(product);
        }
        for (i, x) in terms(other) {
            sparse.iter().for_each(|(j, y)| self.add_scaled(&mut product[(i + j) * width..], x, y));
        }
        Some(product)
    }

    fn schoolbook(&self, a: &[u64], b: &[u64], length: usize) -> Vec<u64> {
        let wide = match self {
            Self::Word(word) => return super::schoolbook::product(word, a, b, 0..length),
            Self::Wide(wide) => wide,
        };
        let (width, mut sum) = (wide.width(), wide.accumulator());
        let mut product = vec![0; length * width];
        for (k, to) in product.chunks_exact_mut(width).enumerate() {
            if width >= LONG_WORDS || k % 1024 == 1023 {
                checkpoint();
            }
            let first = (k + 1).saturating_sub(b.len() / width);
            let falling = b[..(k - first + 1) * width].chunks_exact(width).rev();
            for (x, y) in a[first * width..].chunks_exact(width).zip(falling) {
                sum.add::<false>(limbs::significant(x), limbs::significant(y));
            }
            sum.finish(to);
        }
        product
    }

    /// For the coefficients `wanted` of products of b with polynomials of at most this length.
    pub(crate) fn prepare(&self, b: &[u64], length: usize, wanted: Range<usize>) -> FlatMultiplier {
        let own = b.len() / self.width();
        let convolver = Convolver::new(&self.packing(), length + own - 1, &wanted, length.min(own));
        let operand = match self {
            _ if own * self.packing().bits() > MOST_TRANSFORMED_BITS => Operand::Plain(b.to_vec()),
            Self::Word(_) => Operand::Transformed(convolver.spectrum(b)),
            Self::Wide(_) => Operand::Transformed(convolver.spectrum(&self.parts(b))),
        };
        FlatMultiplier(convolver, operand, wanted)
    }

    pub(crate) fn mul_prepared(&self, a: &[u64], b: &FlatMultiplier) -> Vec<u64> {
        let (convolver, wanted) = (&b.0, b.2.clone());
        self.unpack(&match (self, &b.1) {
            (Self::Word(_), Operand::Transformed(b)) => convolver.product_with(a, b, wanted),
            (Self::Word(_), Operand::Plain(b)) => convolver.product(a, b, wanted),
            (_, Operand::Transformed(b)) => convolver.product_with(&self.parts(a), b, wanted),
            (_, Operand::Plain(b)) => convolver.product(&self.parts(a), &self.parts(b), wanted),
        })
    }

    fn parts<'a>(&self, a: &'a [u64]) -> Vec<&'a [u64]> {
        a.chunks_exact(self.width()).collect()
    }

    fn packing(&self) -> Packing {
        match self {
            Self::Word(word) => word.packing(),
            Self::Wide(wide) => Packing::new(wide.bits, wide.bits),
        }
    }

    fn unpack(&self, digits: &Digits) -> Vec<u64> {
        match self {
            Self::Word(word) => word.unpack(digits),
            Self::Wide(wide) => digits.to_flat(wide.width(), |words, to| {
                words.push(0);
                wide.reduce(words, to);
            }),
        }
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
