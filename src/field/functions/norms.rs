//! Norms, traces and characteristic polynomials over Q_p.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::arith::int::{ceiling_div, log2};
use crate::arith::poly::compose::{SimpleTraces, TraceForm, check_baby_steps};
use crate::arith::poly::quotient::Quotient;
use crate::arith::poly::symmetric::{Factorials, lost_digits, modular_charpoly};
use crate::arith::poly::{Poly, series};
use crate::arith::ring::{Modular, Ring, with_ring};
use crate::error::Result;
use crate::field::element::Kind;
use crate::field::element::approximation::Approximation;
use crate::field::model::Task;
use crate::field::{Element, Field, Form, Uncertainty};
use crate::local::{FlatRing, Local};
use crate::number::exact;
use crate::number::padic::{Padic, PadicPolynomial};
use crate::number::polynomial::Polynomial;

/// An element whose symmetric functions are wanted.
enum Subject {
    /// A polynomial in y, and the g that it is exact for.
    Exact(Polynomial, Polynomial),
    /// An exact center, and what bounds the error of each function.
    Approximate(Element, Bounds),
}

struct Bounds {
    e: i64,
    /// The least value of the element, and how far its unknown part lies above that.
    own: Option<(i64, i64)>,
    /// The same for the error terms of F. Each holds.
    of_field: Vec<(i64, i64)>,
    /// The digits that the different gives the trace and the norm.
    gained: [Option<i64>; 2],
    degree: usize,
}

impl Bounds {
    /// The digits to which the k-th symmetric function of the conjugates is known.
    ///
    /// It is a sum of k × k minors of the multiplication by a, and an error replaces at least one
    /// of the k rows. The error terms of F give a relative error: the margin on an orthogonal
    /// basis, and the digits of F on the powers of y.
    fn digits(&self, k: usize) -> i64 {
        let digits = |&(size, gap): &(i64, i64)| ceiling_div(k as i64 * size + gap, self.e);
        let gained = [1, self.degree]
            .into_iter()
            .zip(self.gained)
            .filter_map(|(at, gain)| gain.filter(|_| at == k));
        let own = self.own.as_ref().map(|own| gained.fold(digits(own), i64::max));
        self.of_field.iter().map(digits).max().into_iter().chain(own).fold(i64::MAX, i64::min)
    }
}

impl Element {
    /// The norm to Q_p. It takes O(log f) products where H is cyclotomic and G has no t, and
    /// otherwise about 2√n.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn norm(&self) -> Result<Padic> {
        if let Some(mirrored) = self.mirrored()? {
            return mirrored.norm();
        }
        let (field, n) = (self.field(), self.field().degree());
        let (center, digits) = match self.subject_in(field.form_for(Task::Norm, &[self]))? {
            Subject::Exact(a, g) => return Ok(exact::norm(&a, &g)?.into()),
            Subject::Approximate(center, bounds) => (center, bounds.digits(n)),
        };
        field.check_digits(1, digits, "the norm")?;
        let Some(value) = center.floor()?.filter(|value| value * (n as i64) < digits * field.e())
        else {
            return Ok(field.number(RBig::ZERO, 0, digits));
        };
        let relative = digits - value * field.residue_degree() as i64;
        let (scaled, shift, degree) = match center.held_form() {
            Form::Tower => field.norm_by_doubling(
                &center.relative_to(Form::Tower, relative * field.e())?,
                relative,
            )?,
            Form::X => {
                let (charpoly, level) = center.scaled_charpoly([(n, digits)])?;
                (charpoly.coefficient(0), n as i64 * level, n)
            }
        };
        Ok(field.number(if degree % 2 == 0 { scaled } else { -scaled }, shift, digits))
    }

    /// The trace to Q_p, in quasi-linear time.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn trace(&self) -> Result<Padic> {
        let field = self.field();
        let (center, digits) = match self.subject_in(field.form_for(Task::Trace, &[self]))? {
            Subject::Exact(a, g) => return Ok(exact::trace(&a, &g)?.into()),
            Subject::Approximate(center, bounds) => (center, bounds.digits(1)),
        };
        let a =
            center.approximation(center.held_form(), Uncertainty::of_value(digits * field.e()))?;
        let (all, entries) =
            (a.ring.digits() + 2 * a.ring.guard(), a.ring.scalars().lift_all(&a.residues));
        let trace = with_ring!(a.ring.scalars().modulus(), |ring| {
            let sums = |m: &Polynomial| {
                series::power_sums(&ring, &m.image_over(&ring, field.prime(), 0), m.len() - 1)
            };
            let dot = |a: &[_], b: &[_]| ring.sum_of_products(a.iter().zip(b));
            let entries = ring.reduce_all(&entries);
            ring.lift(&match field.rational_eisenstein().filter(|_| a.ring.is_tower()) {
                None => dot(&entries, &sums(&*field.monic(all)?)),
                Some(g) => {
                    let of_theta = sums(&field.unramified(all)?);
                    let rows: Vec<_> =
                        entries.chunks(of_theta.len()).map(|row| dot(row, &of_theta)).collect();
                    dot(&rows, &sums(g))
                }
            })
        });
        Ok(field.number(trace.into(), a.shift - a.ring.guard() as i64, digits))
    }

    /// The characteristic polynomial over Q_p, with the precision of each coefficient. It takes
    /// about 2√n products.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn charpoly(&self) -> Result<PadicPolynomial> {
        if let Some(mirrored) = self.mirrored()? {
            return mirrored.charpoly();
        }
        let (field, n) = (self.field(), self.field().degree());
        let (center, bounds) = match self.subject_in(Form::X)? {
            Subject::Exact(a, g) => return Ok(exact::charpoly(&a, &g)?.into()),
            Subject::Approximate(center, bounds) => (center, bounds),
        };
        let known: Vec<_> = (1..=n).map(|k| (k, bounds.digits(k))).collect();
        let (scaled, level) = center.scaled_charpoly(known.iter().copied())?;
        let coefficient = |&(k, digits): &(usize, i64)| {
            field.number(scaled.coefficient(n - k), k as i64 * level, digits).value
        };
        let center = known.iter().rev().map(coefficient).chain([RBig::ONE]);
        let precisions = known.iter().rev().map(|&(_, digits)| Some(digits)).collect();
        Ok(PadicPolynomial::new(Polynomial::from_rationals(center)?, field.prime(), precisions))
    }

    fn subject_in(&self, form: Form) -> Result<Subject> {
        let (field, e, mut held) = (self.field(), self.field().e(), self.in_form(form)?);
        if let Kind::Exact(exact) = held.kind() {
            let is_constant = exact.constant().is_some();
            if is_constant || (form == Form::X && field.exact_monic().is_some()) {
                let a = field.in_y(held.in_x()?).into_owned();
                return Ok(Subject::Exact(a, field.monic(1)?.into_owned()));
            }
            if field.doubt().is_none() {
                held = held.plus_error(field.default_goal(Form::Tower, held.floor()?))?;
            }
        }
        let center = held.in_letters(form).lift()?;
        let own =
            held.error().zip(held.floor()?).map(|(error, floor)| (floor, error.value - floor));
        let mut of_field = Vec::new();
        if let Some(doubt) = field.doubt().filter(|_| center.as_rational().is_none()) {
            let content = field.in_y(center.in_x()?).content_valuation(field.prime());
            of_field.extend(content.map(|content| (content * e, doubt.digits * e)));
            of_field.extend(center.floor()?.zip(field.margin(doubt.value)?));
        }
        let gained = own.map(|own| field.gained(own)).transpose()?.unwrap_or_default();
        Ok(Subject::Approximate(
            center,
            Bounds { e, own, of_field, gained, degree: field.degree() },
        ))
    }

    /// The valuation c of an exact element rounded down, and the characteristic polynomial of the
    /// element over p^c, to as many digits as give the k-th symmetric function its `digits`.
    fn scaled_charpoly(
        &self,
        wanted: impl IntoIterator<Item = (usize, i64)>,
    ) -> Result<(Polynomial, i64)> {
        let (field, p, n) = (self.field(), self.field().prime(), self.field().degree());
        let Some(level) = self.floor()?.map(|value| value.div_euclid(field.e())) else {
            return Ok((Polynomial::monomial(RBig::ONE, n), 0));
        };
        let (what, mut working) = ("the characteristic polynomial", 1);
        for (k, digits) in wanted {
            working = working.max(digits - k as i64 * level);
            field.check_digits(1, digits, what)?;
        }
        let working = working + lost_digits(p, n) as i64;
        check_baby_steps(n, (working + 2 * field.depth()?) as f64 * log2(p), what)?;
        let a =
            self.approximation(Form::X, Uncertainty::of_value((working + level) * field.e()))?;
        let (algebra, guard) = (&a.ring, a.ring.guard());
        let g = field.monic(algebra.digits() + 2 * guard)?;
        let scaled = with_ring!(algebra.scalars().modulus(), |ring| {
            let traces = SimpleTraces::new(&Quotient::new(&ring, g.image_over(&ring, p, 0)));
            let form = ScaledTraces { algebra, traces };
            let scale = ring.reduce(p.pow(2 * guard).as_ibig());
            let sums = form.traces_of_powers(&algebra.one(), &a.within(algebra, level), n + 1);
            let sums = sums.iter().map(|sum| ring.quotient(sum, &scale)).collect();
            Polynomial::lifted(&ring, &Factorials::new(&ring, p, n).polynomial(sums))
        });
        Ok((scaled, level))
    }
}

impl Field {
    /// The digits of the trace and the norm of an element with this least value and relative error.
    ///
    /// With d the value of the different, the trace takes a value r to floor((r + d)/e) digits.
    /// And log N(1 + ε) is the trace of log(1 + ε), whose value is the least p^m·r − m·e. That
    /// gives the norm where log tells 1-units apart, which modulo 2 it does only from 1 + 4·Z_2 on.
    fn gained(&self, (floor, relative): (i64, i64)) -> Result<[Option<i64>; 2]> {
        let (e, different) = (self.e(), self.different()?);
        let logarithm = self.logarithm_value(relative);
        let norm = floor * self.residue_degree() as i64 + (logarithm + different).div_euclid(e);
        let trace = (floor + relative + different).div_euclid(e);
        let least = if *self.prime() == 2u8.into() { e } else { 0 };
        Ok([Some(trace), (relative > least).then_some(norm)])
    }

    /// The constant term of the characteristic polynomial over Q_p of the norm to Q_p(π), as a
    /// number and a power of p, and the degree of that polynomial.
    fn norm_by_doubling(&self, a: &Approximation, relative: i64) -> Result<(RBig, i64, usize)> {
        let (p, e, f) = (self.prime(), self.ramification_index(), self.residue_degree());
        // The product of the first k conjugates, as the leading bits of f make k.
        let mut product = a.clone();
        for bit in (0..f.ilog2()).rev() {
            product = self.product(&product, &self.conjugate(&product, f >> (bit + 1))?)?;
            if f >> bit & 1 == 1 {
                product = self.product(a, &self.conjugate(&product, 1)?)?;
            }
        }
        let excess = product.floor() - product.shift * e as i64;
        let working = (relative + excess) as usize + lost_digits(p, e);
        check_baby_steps(e, working as f64 * log2(p), "the norm")?;
        let constant = |row: &[u64]| product.ring.scalars().lift_all(row).into_iter().next();
        let rows = product.ring.rows(&product.residues);
        let in_pi: Vec<IBig> = rows.map(|row| constant(row).unwrap_or_default()).collect();
        let g = self.rational_eisenstein().expect("only such a field comes this way");
        let constant = with_ring!(p.pow(working), |ring| {
            let ramified = Quotient::new(&ring, ring.reduce_all(g.numerators()));
            ring.lift(&modular_charpoly(&ramified, p, &ramified.reduce(ring.reduce_all(&in_pi)))[0])
        });
        Ok((constant.into(), product.shift * e as i64, e))
    }

    /// p^shift·x + O(p^digits).
    pub(in crate::field) fn number(&self, x: RBig, shift: i64, digits: i64) -> Padic {
        let p = self.prime();
        let value = Polynomial::constant(x).truncated(p, digits - shift).rescaled(p, shift, 0);
        Padic { value: value.coefficient(0), precision: Some(digits) }
    }
}

/// The trace form of O on the powers of y, times p^(2·guard).
struct ScaledTraces<'a, R: Modular> {
    algebra: &'a FlatRing,
    traces: SimpleTraces<R>,
}

impl<R: Modular> TraceForm<R> for ScaledTraces<'_, R> {
    type Algebra = FlatRing;

    fn algebra(&self) -> &FlatRing {
        self.algebra
    }

    fn scalars(&self) -> &R {
        self.traces.scalars()
    }

    fn coordinates(&self, a: &Vec<u64>) -> Poly<R> {
        self.scalars().reduce_all(&self.algebra.scalars().lift_all(a))
    }

    fn dual(&self, a: &Vec<u64>) -> Poly<R> {
        self.traces.dual(&self.coordinates(a))
    }
}
