//! Greatest common divisors, inverses and resultants over a field, by the half-gcd algorithm.

pub(crate) mod halving;
mod words;

use std::any::Any;

use self::halving::{Pair, Steps, Transition};
use super::Poly;
use super::quotient::div_rem;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::arith::ring::word::WordMod;

/// Quotients with fewer terms than this are taken off a term at a time.
const SHORT_QUOTIENT: usize = 8;

/// A run of Euclid's algorithm, which notes the degree and leading coefficient of each quotient.
struct Euclid<'a, R: Ring> {
    field: &'a R,
    quotients: Vec<(usize, R::El)>,
}

impl<R: Ring> Steps for Euclid<'_, R> {
    type Entry = R::El;

    fn one(&self) -> Poly<R> {
        vec![self.field.one()]
    }

    fn length(&self, a: &[R::El]) -> usize {
        a.len()
    }

    fn short(&self) -> usize {
        6 * self.field.crossover()
    }

    fn split_off(&self, a: &mut Poly<R>, count: usize) -> Poly<R> {
        let top = a.split_off(count.min(a.len()));
        a.truncate(poly::significant(a).len());
        top
    }

    fn add_shifted(&self, a: &mut Poly<R>, b: &[R::El], shift: usize) {
        a.resize(a.len().max(shift + b.len()), R::El::default());
        poly::add_assign(self.field, &mut a[shift..], b);
        a.truncate(poly::significant(a).len());
    }

    fn apply(&self, matrix: &Transition<R::El>, pairs: Vec<&mut Pair<R::El>>) {
        for pair in pairs {
            let term = |row: usize, k: usize| poly::mul(self.field, &matrix[k][row], &pair[k]);
            *pair = [0, 1].map(|row| poly::add(self.field, &term(row, 0), &term(row, 1)));
        }
    }

    fn step(&mut self, pair: &mut Pair<R::El>, followers: &mut [Pair<R::El>]) {
        let (quotient, rest) = div_rem(self.field, &pair[0], &pair[1]);
        *pair = [std::mem::take(&mut pair[1]), rest];
        for [u, v] in followers {
            *u = poly::sub(self.field, u, &poly::mul(self.field, &quotient, v));
            std::mem::swap(u, v);
        }
        self.quotients.extend(quotient.last().map(|top| (quotient.len() - 1, top.clone())));
    }
}

/// The same run, with the faster steps that words allow.
struct InWords<'a, 'b>(&'a mut Euclid<'b, WordMod>);

impl Steps for InWords<'_, '_> {
    type Entry = u64;

    fn one(&self) -> Vec<u64> {
        vec![1]
    }

    fn length(&self, a: &[u64]) -> usize {
        a.len()
    }

    fn short(&self) -> usize {
        words::short(self.0.field)
    }

    fn split_off(&self, a: &mut Vec<u64>, count: usize) -> Vec<u64> {
        self.0.split_off(a, count)
    }

    fn add_shifted(&self, a: &mut Vec<u64>, b: &[u64], shift: usize) {
        self.0.add_shifted(a, b, shift);
    }

    fn apply(&self, matrix: &Transition<u64>, pairs: Vec<&mut Pair<u64>>) {
        match matrix.iter().flatten().all(|entry| entry.len() < SHORT_QUOTIENT) {
            true => self.0.apply(matrix, pairs),
            false => words::apply(self.0.field, matrix, pairs),
        }
    }

    fn step(&mut self, pair: &mut Pair<u64>, followers: &mut [Pair<u64>]) {
        match pair[0].len() < pair[1].len() + SHORT_QUOTIENT {
            true => self.0.quotients.extend(words::step(self.0.field, pair, followers)),
            false => self.0.step(pair, followers),
        }
    }

    fn run_down(&mut self, pair: &mut Pair<u64>, stop: usize, followers: &mut [Pair<u64>]) {
        words::run_down(self.0.field, pair, stop, followers, &mut self.0.quotients);
    }
}

/// Gives a value its type under another name.
fn renamed<A: Any, B: Any>(value: A) -> B {
    let mut value = Some(value);
    let found = (&mut value as &mut dyn Any).downcast_mut::<Option<B>>();
    found.and_then(Option::take).expect("both names are of one type")
}

impl<'a, R: Ring> Euclid<'a, R> {
    fn new(field: &'a R) -> Self {
        Self { field, quotients: Vec::new() }
    }

    /// Runs to the end, and returns the last non-zero remainder.
    fn run(&mut self, pair: Pair<R::El>, followers: &mut Vec<Pair<R::El>>) -> Poly<R> {
        // Callers are generic over the ring, so the field of words is recognised here.
        let Some(field) = (self.field as &dyn Any).downcast_ref::<WordMod>() else {
            return halving::run(self, pair, followers);
        };
        let mut euclid = Euclid::new(field);
        let mut own: Vec<Pair<u64>> = renamed(std::mem::take(followers));
        let last = halving::run(&mut InWords(&mut euclid), renamed(pair), &mut own);
        (self.quotients, *followers) = (renamed(euclid.quotients), renamed(own));
        renamed(last)
    }

    fn inverse(&mut self, a: &[R::El], m: &[R::El]) -> Option<Poly<R>> {
        let mut cofactors = vec![[vec![], vec![self.field.one()]]];
        let common = self.run([m.to_vec(), poly::significant(a).to_vec()], &mut cofactors);
        let [constant] = &common[..] else { return None };
        Some(poly::scale(self.field, &cofactors[0][0], &self.field.inverse(constant)?))
    }

    /// The resultant of a coprime pair whose first member was monic of this degree.
    fn resultant(&self, degree: usize) -> R::El {
        let field = self.field;
        // The leading coefficients are kept as their inverses, so that one inversion serves all.
        let (mut result, mut leading, mut previous) = (field.one(), field.one(), degree);
        for (i, (drop, top)) in self.quotients.iter().enumerate() {
            let current = previous - drop;
            let next = self.quotients.get(i + 1).map_or(0, |(drop, _)| current - drop);
            leading = field.mul(&leading, top);
            result = field.mul(&result, &field.pow_word(&leading, (previous - next) as u64));
            if previous & current & 1 == 1 {
                result = field.neg(&result);
            }
            previous = current;
        }
        field.inverse(&result).expect("no leading coefficient is zero")
    }
}

/// The monic gcd.
pub(crate) fn gcd<R: Ring>(field: &R, a: &[R::El], b: &[R::El]) -> Poly<R> {
    let pair = [a, b].map(|x| poly::significant(x).to_vec());
    poly::monic(field, Euclid::new(field).run(pair, &mut Vec::new()))
}

/// The product of the values of a at the roots of the monic m, where deg a < deg m.
pub(crate) fn resultant<R: Ring>(field: &R, a: &[R::El], m: &[R::El]) -> R::El {
    let mut euclid = Euclid::new(field);
    let common = euclid.run([m.to_vec(), poly::significant(a).to_vec()], &mut Vec::new());
    if common.len() == 1 { euclid.resultant(m.len() - 1) } else { R::El::default() }
}

/// 1/a modulo the monic m together with [`resultant`], if they are coprime.
pub(crate) fn inverse_and_resultant<R: Ring>(
    field: &R,
    a: &[R::El],
    m: &[R::El],
) -> Option<(Poly<R>, R::El)> {
    let mut euclid = Euclid::new(field);
    Some((euclid.inverse(a, m)?, euclid.resultant(m.len() - 1)))
}

/// 1/a modulo the monic m, if they are coprime.
pub(crate) fn inverse<R: Ring>(field: &R, a: &[R::El], m: &[R::El]) -> Option<Poly<R>> {
    Euclid::new(field).inverse(a, m)
}

/// The monic polynomial of least degree that gives a linear recurrence for the terms, of which there
/// is an even number, at least twice that degree.
pub(crate) fn minimal_polynomial<R: Ring>(field: &R, terms: &[R::El]) -> Poly<R> {
    let mut power = vec![R::El::default(); terms.len()];
    power.push(field.one());
    let mut pair = [power, poly::trimmed(poly::reversed(terms))];
    let [_, [_, cofactor]] = halving::halve(&mut Euclid::new(field), &mut pair);
    poly::monic(field, cofactor)
}
