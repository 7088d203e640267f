//! Greatest common divisors, inverses and resultants over a field, by the half-gcd algorithm.

use super::Poly;
use super::quotient::div_rem;
use crate::arith::poly;
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

type Pair<R> = [Poly<R>; 2];
/// The columns of a 2 × 2 matrix.
type Transition<R> = [Pair<R>; 2];

/// A run of Euclid's algorithm, which notes the degree and leading coefficient of each quotient.
struct Euclid<'a, R: Ring> {
    field: &'a R,
    quotients: Vec<(usize, R::El)>,
}

impl<'a, R: Ring> Euclid<'a, R> {
    fn new(field: &'a R) -> Self {
        Self { field, quotients: Vec::new() }
    }

    fn is_short(&self, a: &[R::El]) -> bool {
        a.len() < 6 * self.field.crossover()
    }

    /// One division, applied also to each of `followers`.
    fn step(&mut self, pair: &mut Pair<R>, followers: &mut [Pair<R>]) {
        let (quotient, rest) = div_rem(self.field, &pair[0], &pair[1]);
        *pair = [std::mem::take(&mut pair[1]), rest];
        for [u, v] in followers {
            *u = poly::sub(self.field, u, &poly::mul(self.field, &quotient, v));
            std::mem::swap(u, v);
        }
        self.quotients.extend(quotient.last().map(|top| (quotient.len() - 1, top.clone())));
    }

    fn apply(&self, matrix: &Transition<R>, pair: &mut Pair<R>) {
        let term = |row: usize, k: usize| poly::mul(self.field, &matrix[k][row], &pair[k]);
        *pair = [0, 1].map(|row| poly::add(self.field, &term(row, 0), &term(row, 1)));
    }

    /// The steps that halve the degree of the pair with its lowest `skip` coefficients dropped.
    /// Those steps are also the first ones of the whole pair.
    fn half(&mut self, whole: &Pair<R>, skip: usize) -> Transition<R> {
        checkpoint();
        let mut pair = [0, 1].map(|i| whole[i].get(skip..).unwrap_or_default().to_vec());
        let middle = pair[0].len() / 2;
        if self.is_short(&pair[0]) || pair[1].len() <= middle {
            let mut matrix = [[vec![self.field.one()], vec![]], [vec![], vec![self.field.one()]]];
            while pair[1].len() > middle {
                self.step(&mut pair, &mut matrix);
            }
            return matrix;
        }
        let mut matrix = self.half(&pair, middle);
        self.apply(&matrix, &mut pair);
        if pair[1].len() > middle {
            self.step(&mut pair, &mut matrix);
            let second = self.half(&pair, 2 * middle + 1 - pair[0].len());
            matrix.iter_mut().for_each(|column| self.apply(&second, column));
        }
        matrix
    }

    /// Runs to the end, and returns the last non-zero remainder.
    fn run(&mut self, mut pair: Pair<R>, followers: &mut [Pair<R>]) -> Poly<R> {
        while !pair[1].is_empty() {
            self.step(&mut pair, followers);
            if !self.is_short(&pair[1]) {
                let matrix = self.half(&pair, 0);
                self.apply(&matrix, &mut pair);
                followers.iter_mut().for_each(|follower| self.apply(&matrix, follower));
            }
        }
        std::mem::take(&mut pair[0])
    }

    /// The resultant of a coprime pair whose first member was monic of this degree.
    fn resultant(&self, degree: usize) -> R::El {
        let field = self.field;
        let (mut result, mut leading, mut previous) = (field.one(), field.one(), degree);
        for (i, (drop, top)) in self.quotients.iter().enumerate() {
            let current = previous - drop;
            let next = self.quotients.get(i + 1).map_or(0, |(drop, _)| current - drop);
            leading = field
                .mul(&leading, &field.inverse(top).expect("a leading coefficient is not zero"));
            result = field.mul(&result, &field.pow_word(&leading, (previous - next) as u64));
            if previous & current & 1 == 1 {
                result = field.neg(&result);
            }
            previous = current;
        }
        result
    }
}

/// The monic gcd.
pub(crate) fn gcd<R: Ring>(field: &R, a: &[R::El], b: &[R::El]) -> Poly<R> {
    let pair = [a, b].map(|x| poly::significant(x).to_vec());
    poly::monic(field, Euclid::new(field).run(pair, &mut []))
}

/// The product of the values of a at the roots of the monic m, where deg a < deg m.
pub(crate) fn resultant<R: Ring>(field: &R, a: &[R::El], m: &[R::El]) -> R::El {
    let mut euclid = Euclid::new(field);
    let common = euclid.run([m.to_vec(), poly::significant(a).to_vec()], &mut []);
    if common.len() == 1 { euclid.resultant(m.len() - 1) } else { R::El::default() }
}

/// 1/a modulo the monic m together with [`resultant`], if they are coprime.
pub(crate) fn inverse_and_resultant<R: Ring>(
    field: &R,
    a: &[R::El],
    m: &[R::El],
) -> Option<(Poly<R>, R::El)> {
    let mut euclid = Euclid::new(field);
    let mut cofactors = [[vec![], vec![field.one()]]];
    let common = euclid.run([m.to_vec(), poly::significant(a).to_vec()], &mut cofactors);
    let [constant] = &common[..] else { return None };
    Some((
        poly::scale(field, &cofactors[0][0], &field.inverse(constant)?),
        euclid.resultant(m.len() - 1),
    ))
}
