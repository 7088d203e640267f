//! From a field down to a smaller one: preimages, traces, norms and characteristic polynomials.
//!
//! The work is done on the center of an element, in the two towers, and its error is bounded apart.

use super::{Embedding, Exactly, different};
use crate::arith::int::{ceiling_div, log2};
use crate::error::{Error, Result, ensure, error};
use crate::field::element::Kind;
use crate::field::element::approximation::Approximation;
use crate::field::element::exact::{Budget, Exact};
use crate::field::poly::squarefree;
use crate::field::poly::symmetric::Modulo;
use crate::field::{AtPrecision, Element, Form, PolynomialOver, Uncertainty, Working};
use crate::local::{Local, RingMap};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::{Polynomial, prime_power};
use crate::runtime::limits;

/// Traces are exact while n³ times the bits of the image of x is at most this, or, down to Q_p(θ),
/// up to this degree.
const EXACT_TRACES: (f64, usize) = ((1u64 << 32) as f64, 256);

/// An element as p^level times an integer of the target's tower, and the map there.
struct Lowered {
    map: RingMap,
    center: Vec<u64>,
    level: i64,
    /// The least value of the element, and that of its unknown part.
    floor: i64,
    error: i64,
    /// The value in the source up to which a function of the integer is right.
    known: i64,
}

/// # Going down
///
/// Each result is an element of the source. It has the digits that the element determines. An exact
/// element gets an exact result where the map is exact and of moderate size, and otherwise the
/// source's default digits; [`Field::at`](crate::Field::at) asks for others.
///
/// Each fails if the element is not one of the target, or the work is over a limit.
///
/// ```
/// let base = orthopadic::Field::new(&3u8.into(), &"x^2 - 3".parse()?)?;
/// let field = base.extend(&base.parse_polynomial("y^2 - x")?)?;
/// let inclusion = field.inclusion(&base)?;
/// assert_eq!(inclusion.norm(&field.parse("1 + y")?)?.to_string(), "-x + 1");
/// assert_eq!(inclusion.preimage(&field.parse("y^2")?)?.to_string(), "x");
/// # Ok::<(), orthopadic::Error>(())
/// ```
impl Embedding {
    /// The element that has this image. It also fails if the digits show that there is none. An
    /// element that agrees with an image as far as it is known is taken for one.
    pub fn preimage(&self, a: &Element) -> Result<Element> {
        self.source.at(None).preimage(self, a)
    }

    /// The trace, in about 2√e products, where e is that of the source.
    pub fn trace(&self, a: &Element) -> Result<Element> {
        self.source.at(None).trace(self, a)
    }

    /// The norm. Down to Q_p(θ) it takes about 2√digits products at any degree, and otherwise it
    /// costs a characteristic polynomial.
    pub fn norm(&self, a: &Element) -> Result<Element> {
        self.source.at(None).norm(self, a)
    }

    /// The characteristic polynomial. With d for its degree and e for that of the source, it takes
    /// about 2√(d·e·min(d, e)) products.
    pub fn charpoly(&self, a: &Element) -> Result<PolynomialOver> {
        self.source.at(None).charpoly(self, a)
    }

    /// The monic minimal polynomial. Unless the characteristic polynomial is exact, it also fails if
    /// the digits do not show that the element generates the target over the source.
    pub fn minpoly(&self, a: &Element) -> Result<PolynomialOver> {
        self.source.at(None).minpoly(self, a)
    }
}

/// A symmetric function of the conjugates of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symmetric {
    /// Their sum.
    Trace,
    /// Their product.
    Norm,
    /// The polynomial with all of them for its roots.
    Charpoly,
    /// That with the distinct ones.
    Minpoly,
}

/// For a map from this field.
impl AtPrecision<'_> {
    /// The results in this field of a computation on an element of the target, which is itself worked
    /// out with the working digits.
    fn lowered(
        self,
        map: &Embedding,
        element: impl Fn(&Working<'_>) -> Result<Element>,
        compute: impl Fn(&Working<'_>, &Element) -> Result<Vec<Element>>,
    ) -> Result<Vec<Element>> {
        ensure!(*self.field == map.source, Invalid, "the map does not start in this field");
        let all = map
            .source
            .at(self.digits)
            .all(None, |at| compute(at, &at.in_field(&map.target, &element)?))?;
        all.iter().map(|a| self.field.embed(a)).collect()
    }

    /// One element, or the coefficients of a polynomial.
    pub(crate) fn symmetric(
        self,
        map: &Embedding,
        function: Symmetric,
        element: impl Fn(&Working<'_>) -> Result<Element>,
    ) -> Result<Vec<Element>> {
        let mut found = self.lowered(map, element, |at, a| match function {
            Symmetric::Trace => Ok(vec![map.trace_at(at, a)?]),
            Symmetric::Norm => Ok(vec![map.norm_at(at, a)?]),
            Symmetric::Charpoly => map.charpoly_at(at, a),
            Symmetric::Minpoly => map.minpoly_at(at, a),
        })?;
        found.extend(
            matches!(function, Symmetric::Charpoly | Symmetric::Minpoly)
                .then(|| self.field.integer(1)),
        );
        Ok(found)
    }

    /// As [`Embedding::preimage`].
    pub fn preimage(self, map: &Embedding, a: &Element) -> Result<Element> {
        Ok(self.lowered(map, given(a), |at, a| Ok(vec![map.preimage_at(at, a)?]))?.swap_remove(0))
    }

    /// As [`Embedding::trace`].
    pub fn trace(self, map: &Embedding, a: &Element) -> Result<Element> {
        Ok(self.symmetric(map, Symmetric::Trace, given(a))?.swap_remove(0))
    }

    /// As [`Embedding::norm`].
    pub fn norm(self, map: &Embedding, a: &Element) -> Result<Element> {
        Ok(self.symmetric(map, Symmetric::Norm, given(a))?.swap_remove(0))
    }

    /// As [`Embedding::charpoly`].
    pub fn charpoly(self, map: &Embedding, a: &Element) -> Result<PolynomialOver> {
        PolynomialOver::new(self.field, &self.symmetric(map, Symmetric::Charpoly, given(a))?)
    }

    /// As [`Embedding::minpoly`].
    pub fn minpoly(self, map: &Embedding, a: &Element) -> Result<PolynomialOver> {
        PolynomialOver::new(self.field, &self.symmetric(map, Symmetric::Minpoly, given(a))?)
    }
}

/// An element that a user gave, in the target or in a field below that.
fn given(a: &Element) -> impl Fn(&Working<'_>) -> Result<Element> {
    move |at| {
        at.note_input(a.is_exact());
        at.embed(a)
    }
}

impl Embedding {
    /// `wanted` takes the least value of the element and of its unknown part, over p^level, to the
    /// value in the source up to which functions of it are wanted. An exact one gets the working digits.
    fn lower(
        &self,
        at: &Working<'_>,
        a: &Element,
        spare: i64,
        wanted: impl Fn(i64, i64) -> i64,
    ) -> Result<Lowered> {
        let (source, e) = (&self.source, self.target.e());
        let floor = a.floor()?.unwrap_or(0);
        let (level, p) = (floor.div_euclid(e), source.prime());
        let own = a.error().map(|error| wanted(floor - level * e, error.value - level * e));
        let value = own.unwrap_or_else(|| at.relative()).max(1) + spare;
        let lost = RingMap::lost_digits(
            p,
            self.degree(),
            ceiling_div(different(source)?, source.e()) as usize,
        );
        let digits = (ceiling_div(value, source.e()) as usize + lost).max(2);
        self.check_powers(self.degree().min(digits).max(source.ramification_index()), digits)?;
        let map = self.in_rings(digits as i64 * e)?.with_digits(digits);
        let a = a.approximation(Form::Tower, Uncertainty::of_value((level + digits as i64) * e))?;
        let center =
            a.known_value().map_or(Vec::new(), |_| a.within(&map.target, level).into_owned());
        let known = self.doubt()?.map_or(value, |doubt| value.min(doubt.div_euclid(self.ratio())));
        Ok(Lowered {
            map,
            center,
            level,
            floor: floor.min(a.error.value),
            error: a.error.value,
            known,
        })
    }

    /// Refuses to project this many powers in the target, if those that are kept would not fit.
    fn check_powers(&self, count: usize, digits: usize) -> Result<()> {
        let (n, bits) = (self.target.degree(), digits as f64 * log2(self.target.prime()));
        let kept = n as f64 * (bits / 8.0 + 8.0) + 64.0 * self.target.e() as f64;
        let bytes = kept * (count as f64).sqrt() + 2.0 * limits::workspace(2 * n, bits);
        limits::check_memory(bytes, "going down to the smaller field")
    }

    /// p^shift·residues in the source, with an unknown part of this value at most.
    fn element(
        &self,
        own: &Lowered,
        residues: &Vec<u64>,
        shift: i64,
        error: i64,
    ) -> Result<Element> {
        let (source, from) = (&self.source, &own.map.source);
        let (ring, error) =
            (source.tower_ring(from.digits())?, error.min(own.known + shift * source.e()));
        let residues = ring.convert(from, residues);
        Ok(source
            .wrap(Form::X, Approximation::new(ring, shift, residues, Uncertainty::of_value(error))))
    }

    /// The value up to which the k-th symmetric function of the conjugates is known, for an element
    /// and an unknown part with these least values.
    ///
    /// An error replaces at least one of k conjugates. The trace also gains the different, and the
    /// norm of 1 + ε is 1 plus the trace of ε, up to products of two conjugates of ε.
    fn bound(&self, k: usize, floor: i64, error: i64, different: i64) -> i64 {
        let (ratio, relative) = (self.ratio(), error - floor);
        let of_trace = |error: i64| (error + different).div_euclid(ratio);
        let own = match k {
            1 => of_trace(error),
            _ if k == self.degree() && relative > 0 => {
                floor * self.residue_degree() as i64
                    + of_trace(relative).min(ceiling_div(2 * relative, ratio))
            }
            _ => i64::MIN,
        };
        own.max(ceiling_div(k as i64 * floor + relative, ratio))
    }

    pub(super) fn preimage_at(&self, at: &Working<'_>, a: &Element) -> Result<Element> {
        let found = match self.exact_trace(at, a)? {
            Some(trace) => at.div(&trace, &self.source.integer(self.degree() as i64))?,
            None => {
                let own = self
                    .lower(at, a, self.source.e(), |_, error| ceiling_div(error, self.ratio()))?;
                let error = ceiling_div(own.error, self.ratio())
                    .min(own.known + (own.level - 1) * self.source.e());
                self.element(&own, &own.map.preimage(&own.center), own.level, error)?
            }
        };
        let rest = at.in_field(&self.target, |above| above.sub(&self.image(above, &found)?, a))?;
        ensure!(
            rest.is_exact_zero()? || rest.relative_precision() == Some(0),
            Invalid,
            "the element does not lie in the smaller field"
        );
        Ok(found)
    }

    fn trace_at(&self, at: &Working<'_>, a: &Element) -> Result<Element> {
        if let Some(trace) = self.exact_trace(at, a)? {
            return Ok(trace);
        }
        let different = self.different()?;
        let own = self.lower(at, a, 0, |floor, error| self.bound(1, floor, error, different))?;
        let trace = own.map.traces(&own.center, &[], 1).swap_remove(0);
        self.element(&own, &trace, own.level, self.bound(1, own.floor, own.error, different))
    }

    /// N(a) is p^(d·level)·N(u)/N(π)^k, for the unit u = a·π^k/p^level.
    fn norm_at(&self, at: &Working<'_>, a: &Element) -> Result<Element> {
        let (source, d, f) = (&self.source, self.degree(), self.residue_degree() as i64);
        if let Some(c) = a.as_rational() {
            return at.pow(&source.exact(Polynomial::constant(c)), &d.into());
        }
        if let Some(mut lower) = self.exact_charpoly(at, a)? {
            return if d % 2 == 0 { Ok(lower.swap_remove(0)) } else { lower[0].neg() };
        }
        let (value, different) = (a.floor()?.unwrap_or(0), self.different()?);
        if a.relative_precision() == Some(0) {
            return source.integer(0).plus_error(Uncertainty::of_value(value * f));
        }
        let (rest, gap) = (value.rem_euclid(self.target.e()), (-value).rem_euclid(self.target.e()));
        let spare = if gap > 0 { f + source.e() } else { 0 };
        let own = self.lower(at, a, spare, |floor, error| {
            self.bound(d, floor, error, different) - floor * f
        })?;
        ensure!(own.floor < own.error, Precision => MoreDigits, "the digits of F do not determine this norm");
        let relative = self.bound(d, value, own.error, different) - value * f;
        let (map, level) = (&own.map, own.level + i64::from(gap > 0));
        let [unit] = map.target.cancelled([own.center.clone()], rest as usize);
        let known = own.known - if gap > 0 { source.e() } else { 0 };
        let mut norm = self.element(&own, &map.norm(&unit), 0, relative.min(known))?;
        if gap > 0 {
            let of_pi =
                self.element(&own, &map.norm(&map.target.uniformizer_power(1)), 0, i64::MAX)?;
            norm = at.div(&norm, &at.pow(&of_pi, &gap.into())?)?;
        }
        source.check_digits(1, level * d as i64, "the norm")?;
        at.mul(
            &norm,
            &source.exact(Polynomial::constant(prime_power(source.prime(), level * d as i64))),
        )
    }

    /// Without the leading 1.
    fn charpoly_at(&self, at: &Working<'_>, a: &Element) -> Result<Vec<Element>> {
        if let Some(lower) = self.exact_charpoly(at, a)? {
            return Ok(lower);
        }
        let (d, different) = (self.degree(), self.different()?);
        let most = |floor, error| {
            [1, d].map(|k| self.bound(k, floor, error, different)).into_iter().fold(0, i64::max)
        };
        let own = self.lower(at, a, 0, most)?;
        self.check_powers(d, own.map.target.digits())?;
        let coefficient = |(c, k): (&Vec<u64>, usize)| {
            self.element(
                &own,
                c,
                k as i64 * own.level,
                self.bound(k, own.floor, own.error, different),
            )
        };
        own.map.charpoly(&own.center).iter().zip((1..=d).rev()).map(coefficient).collect()
    }

    fn minpoly_at(&self, at: &Working<'_>, a: &Element) -> Result<Vec<Element>> {
        if let Some(c) = a.as_rational() {
            return Ok(vec![self.source.exact(Polynomial::constant(-c))]);
        }
        let mut g = self.charpoly_at(at, a)?;
        g.push(self.source.integer(1));
        let exact = g.iter().all(Element::is_exact).then(|| squarefree::parts(&g)).transpose()?;
        if let Some((part, _)) =
            exact.flatten().into_iter().flatten().find(|(part, _)| part.len() > 1)
        {
            g = at.monic(&part)?.0;
        } else if g.len() > 2 {
            let is_irreducible = match self.source.factors_towards(&g, 1) {
                Err(Error::Precision(_)) => false,
                found => matches!(&found?[..], [h] if h.multiplicity() == 1),
            };
            is_irreducible.then_some(()).ok_or_else(|| {
                error!(
                    Precision,
                    "the digits of the element do not show that it generates the field, so the \
                     degree of its minimal polynomial is not determined"
                )
            })?;
        }
        g.pop();
        Ok(g)
    }

    fn exact_charpoly(&self, at: &Working<'_>, a: &Element) -> Result<Option<Vec<Element>>> {
        if self.degree() > EXACT_TRACES.1 || (at.has_goal() && self.degree() > 1) {
            return Ok(None);
        }
        let (mut sums, mut power) = (vec![self.source.integer(self.degree() as i64)], a.clone());
        while sums.len() <= self.degree() {
            let Some(trace) = self.exact_trace(at, &power)? else { return Ok(None) };
            sums.push(trace);
            if sums.len() <= self.degree() {
                power = power.mul(a)?;
            }
        }
        let mut g = at.with_power_sums(&sums)?;
        g.pop();
        Ok(g.iter().all(Element::is_exact).then_some(g))
    }

    /// The trace, where the element and the map are exact and short.
    fn exact_trace(&self, at: &Working<'_>, a: &Element) -> Result<Option<Element>> {
        let (source, target, above) = (&self.source, &self.target, Working::usual(&self.target));
        let times = |a: Element| at.mul(&a, &source.integer(self.degree() as i64)).map(Some);
        if let Some(Exactly::Identity) = self.exactly() {
            return Ok(Some(at.adopt(a)?.into_owned()));
        }
        let Kind::Exact(exact) = a.kind() else { return Ok(None) };
        if let Some(c) = exact.constant() {
            return times(source.exact(Polynomial::constant(c)));
        }
        if let (Some(Exactly::X(x)), Some(_)) =
            (self.exactly(), source.exact_monic().and(target.exact_monic()))
        {
            let size = (target.degree() as f64).powi(3) * x.size().1;
            let mut multiple = a.in_form(Form::X)?;
            if size > EXACT_TRACES.0 || !multiple.is_exact() {
                return Ok(None);
            }
            let mut traces = Vec::new();
            for _ in 0..source.degree() {
                traces.push(source.exact(Polynomial::constant(multiple.trace()?.value)));
                multiple = above.mul(&multiple, x)?;
            }
            let (below, f) = (Working::usual(source), source.polynomial().monic());
            let numerator = below
                .value_at(&below.numerator(&below.constants(&f), &traces)?, &source.generator()?)?;
            return below.div(&numerator, &source.element(f.derivative())?).map(Some);
        }
        if source.e() > 1 || self.residue_degree() > 1 || !self.place()?.theta.keeps_rows() {
            return Ok(None);
        }
        let is_small = target.degree() <= EXACT_TRACES.1;
        let budget = if is_small { above.budget(Form::Tower) } else { Budget(0.0) };
        let rows = target.exactly_in(exact, Form::Tower, budget)?;
        let Some(Exact::Tower(rows)) = rows.as_deref() else { return Ok(None) };
        let lowered = |rows: &Bivariate| -> Result<Vec<Element>> {
            let row = |row: &Polynomial| {
                at.bivariate(Bivariate::new(vec![row.clone()]), None)?.in_form(Form::X)
            };
            rows.coefficients().iter().map(row).collect()
        };
        let trace = match target.exact_eisenstein().filter(|_| is_small) {
            _ if rows.coefficients().len() == 1 => times(lowered(rows)?.swap_remove(0))?,
            Some(g) => Some(Modulo::new(at, &lowered(g)?)?.trace(&lowered(rows)?)?),
            None => None,
        };
        Ok(trace.filter(Element::is_exact))
    }
}
