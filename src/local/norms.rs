//! Traces, characteristic polynomials and norms from one tower down to another.

use dashu_int::{IBig, UBig};

use super::{FlatRing, Local, RingMap};
use crate::arith::int::{inverse_modulo, natural_valuation};
use crate::arith::poly::compose::{SimpleTraces, TraceForm};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::symmetric::lost_digits;
use crate::arith::poly::{self, Poly};
use crate::arith::ring::Ring;
use crate::runtime::interrupt::checkpoint;

impl FlatRing {
    /// G′(π), times H′(θ) if that is wanted. The trace is the top coordinate of a product by it.
    fn different(&self, with_theta: bool) -> Vec<u64> {
        let of_pi = self.of_rows(poly::derivative(self, &self.eisenstein()));
        if !with_theta {
            return of_pi;
        }
        let slope = poly::derivative(self, &self.unramified());
        let slope = poly::quotient::flatten(&slope, self.scalars().width());
        self.mul(&of_pi, &self.scalars().trimmed(slope))
    }

    /// The series Π(1 − r·T), to as many terms as there are power sums of the integers r. It is
    /// right to all but [`lost_digits`] (Lairez and Vaccon).
    fn with_power_sums(&self, sums: &[Vec<u64>]) -> Poly<Self> {
        let mut terms = vec![Vec::new(); sums.len()];
        self.solve_identities(sums, &mut terms, 0);
        terms
    }

    /// Newton's identities, by halves. Each term comes in with what those before `first` add to it.
    fn solve_identities(&self, sums: &[Vec<u64>], terms: &mut [Vec<u64>], first: usize) {
        let (p, length, half) = (self.prime(), terms.len(), terms.len() / 2);
        checkpoint();
        if length > 1 {
            let (low, high) = terms.split_at_mut(half);
            self.solve_identities(sums, low, first);
            poly::add_assign(
                self,
                high,
                &poly::mul_range(self, low, &sums[1..], half - 1..length - 1),
            );
            return self.solve_identities(sums, high, first + half);
        }
        if first == 0 {
            terms[0] = self.one();
            return;
        }
        let lost = natural_valuation(&first.into(), p);
        let inverse = inverse_modulo(&(UBig::from(first) / p.pow(lost)), &self.scalars().modulus());
        let inverse = -IBig::from(inverse.expect("it is prime to p"));
        terms[0] = self.shifted(&self.scaled(&terms[0], &inverse), -(lost as i64));
    }

    /// The norm of a unit down to Z_p\[θ\], right to all but the [`lost_digits`] of its digits. It
    /// takes about 2√digits products, whatever e is.
    ///
    /// If a = a_0·Π(1 − βπ), the norm is a_0^e·Π rev(G)(β). And rev(G) is 1 modulo p, so only as many
    /// symmetric functions of the rev(G)(β) − 1 count as there are digits.
    fn norm_by_reciprocity(&self, a: &[u64]) -> Vec<u64> {
        let (ground, rows) = (self.ground(), Vec::from_iter(self.rows(a).map(<[u64]>::to_vec)));
        let power = ground.pow_word(&rows[0], self.ramification() as u64);
        if rows.len() == 1 {
            return power;
        }
        let inverse = ground.inverse(&rows[0]).expect("it is a unit");
        let roots = Quotient::new(&ground, poly::scale(&ground, &poly::reversed(&rows), &inverse));
        let small = roots.sub(&roots.one(), &roots.reduce(poly::reversed(&self.eisenstein())));
        let count = self.digits().min(rows.len());
        let sums = SimpleTraces::new(&roots).traces_of_powers(&roots.one(), &small, count);
        let terms = ground.with_power_sums(&sums);
        ground.mul(&power, &terms.iter().fold(Vec::new(), |sum, term| ground.add(&sum, term)))
    }
}

impl RingMap {
    /// The degree of the target over the source.
    fn degree(&self) -> usize {
        self.target.degree() / self.source.degree()
    }

    /// The most digits that the functions here lose, for a source with a different of this valuation.
    pub(crate) fn lost_digits(p: &UBig, degree: usize, different: usize) -> usize {
        different + lost_digits(p, degree)
    }

    /// The traces of start·a^k, for k below `count`. They lose the valuation of the source's different.
    pub(crate) fn traces(&self, start: &Vec<u64>, a: &[u64], count: usize) -> Vec<Vec<u64>> {
        let (source, target) = (&self.source, &self.target);
        let [below, above] = [source, target].map(|ring| ring.different(!self.keeps_ground()));
        let multiples = self.projections(&target.mul(start, &above), a, count);
        if below == source.one() {
            return multiples;
        }
        let value = source.value(&below).expect("the digits exceed the different");
        let [unit] = source.cancelled([below], value);
        let inverse = source.inverse(&unit).expect("its value was taken out");
        let trace = |multiple| source.mul(&source.cancelled([multiple], value)[0], &inverse);
        multiples.into_iter().map(trace).collect()
    }

    /// The characteristic polynomial over the source, constant term first.
    pub(crate) fn charpoly(&self, a: &[u64]) -> Poly<FlatRing> {
        let sums = self.traces(&self.target.one(), a, self.degree() + 1);
        poly::reversed(&self.source.with_power_sums(&sums))
    }

    /// The norm of a unit or of π.
    pub(crate) fn norm(&self, a: &Vec<u64>) -> Vec<u64> {
        let (target, d) = (&self.target, self.degree());
        let is_to_ground = self.keeps_ground() && self.source.ramification() == 1;
        let constant = match target.value(a) {
            Some(0) if is_to_ground && d > target.digits() => return target.norm_by_reciprocity(a),
            Some(1) if is_to_ground => target.eisenstein().swap_remove(0),
            _ => self.charpoly(a).swap_remove(0),
        };
        if d % 2 == 0 { constant } else { self.source.neg(&constant) }
    }
}
