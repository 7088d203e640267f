//! Between the two forms of an element, and from exact to approximate.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use dashu_int::IBig;

use super::approximation::Approximation;
use super::element::{Kind, Written};
use super::exact::{Budget, Exact, cleared};
use super::towers::Layout;
use super::{Element, Field, Form, Uncertainty, Working};
use crate::arith::int::{self, ceiling_div};
use crate::arith::poly::quotient::flatten;
use crate::construct::Tower;
use crate::error::Result;
use crate::local::{FlatRing, Local};
use crate::number::bivariate::Bivariate;
use crate::number::exact;
use crate::number::polynomial::Polynomial;
use crate::runtime::cached::Cached;

/// θ and π are exact in x while n²·(bits of F), which is about their size, is at most this.
const EXACT_ROOT_BITS: f64 = (1 << 24) as f64;

#[derive(Default)]
pub(super) struct Caches {
    has_exact_roots: Cached<bool>,
    /// 1/F′(x).
    exact_divisor: Cached<Polynomial>,
    /// One over the numerator of 1, to the most digits so far.
    divisor: Mutex<Option<(usize, Approximation)>>,
}

impl Element {
    /// The same element, held and written in these letters.
    ///
    /// An exact element stays exact where its entries in that form are rational and of moderate
    /// size; θ and π are exact in x up to a degree of about 250. Otherwise it gets the field's
    /// default digits, counted from its valuation if that is positive.
    ///
    /// In a constructed field, a term a(θ)·b(π) is written in x for a few products, and any element
    /// is a sum of min(e, f) such terms. The way back costs about as much. In any other field both
    /// ways take O(n²) operations, after O(n³) for the first conversion to the tower.
    ///
    /// # Errors
    /// If the conversion is over a limit.
    pub fn in_form(&self, form: Form) -> Result<Self> {
        let field = self.field();
        let error = match self.kind() {
            Kind::Approximate(a) if a.form() == form => return Ok(self.asked_in(form)),
            Kind::Approximate(a) => a.error,
            Kind::Exact(a) => {
                let budget = Working::usual(field).budget(Form::Tower);
                let exact = field.exactly_in(a, form, budget)?;
                match exact.filter(|a| !matches!(&**a, Exact::X(a) if a.len() > field.degree())) {
                    Some(Cow::Borrowed(_)) => return Ok(self.asked_in(form)),
                    Some(Cow::Owned(a)) => return Ok(field.wrap(form, a)),
                    None if self.is_exact_zero()? => {
                        return field.exact(Polynomial::default()).in_form(form);
                    }
                    None => field.default_goal(form, self.floor()?),
                }
            }
        };
        Ok(field.wrap(form, self.approximation(form, error)?))
    }

    /// The same element plus an unknown part.
    pub(crate) fn blurred(&self, error: Uncertainty) -> Result<Self> {
        let (field, error) = (self.field(), self.field().settled(error));
        let form = if error.digits.is_some() { Form::X } else { self.approximate_form() };
        Ok(field.wrap(self.form(), self.approximation(form, error)?))
    }

    /// The form in which arithmetic on it is done if that is not exact.
    pub(super) fn approximate_form(&self) -> Form {
        match self.kind() {
            Kind::Exact(a) => self.field().preferred(a.form()),
            Kind::Approximate(a) => a.form(),
        }
    }

    /// The value of the unknown part over the element's, or `None` for an exact element.
    pub(super) fn relative_precision(&self) -> Option<i64> {
        match self.kind() {
            Kind::Exact(_) => None,
            Kind::Approximate(a) => Some(a.error.value - a.floor()),
        }
    }

    /// An element that is not an exact zero, with at most this relative precision.
    pub(super) fn relative_to(&self, form: Form, relative: i64) -> Result<Approximation> {
        self.approximation(form, Uncertainty::of_value(self.floor()?.unwrap_or(0) + relative))
    }

    /// The element in a form, plus an unknown part whose bounds are settled.
    pub(super) fn approximation(&self, form: Form, error: Uncertainty) -> Result<Approximation> {
        let field = self.field();
        let mut error = self.error().map_or(Ok(error), |own| field.combined(own, error))?;
        if form == Form::Tower {
            error.digits = None;
        }
        let center = match self.kind() {
            Kind::Approximate(a) if a.form() == form => return Ok(a.with_error(error)),
            Kind::Approximate(a) => Cow::Owned(field.center(a)),
            Kind::Exact(a) => Cow::Borrowed(a),
        };
        let reach = field.reach(error)?;
        let found = match (&*center, form) {
            (Exact::Tower(rows), _) => field.approximate_rows(rows, form, reach)?,
            (Exact::X(a), Form::X) => field.approximate_in_y(&field.in_y(a), reach)?,
            (Exact::X(a), Form::Tower) => field.approximate_in_tower(a, reach)?,
        };
        // Only the error terms of F make a conversion fall short.
        if found.error.value < reach * field.e() {
            error = field.combined(error, found.error)?;
        }
        Ok(found.into_error(error))
    }

    pub(super) fn write(&self, form: Form) -> Result<Written> {
        let (field, held) = (self.field(), self.in_form(form)?);
        let (entries, error) = match held.kind() {
            Kind::Exact(Exact::X(a)) => (a.clone(), None),
            Kind::Exact(Exact::Tower(rows)) => (field.entries_of(rows), None),
            Kind::Approximate(a) => match field.center(a) {
                Exact::X(center) => {
                    let (center, error) = field.represent(&center, a.error)?;
                    (center, Some(error))
                }
                Exact::Tower(rows) => {
                    let kept = |j: i64| ceiling_div(a.error.value - j, field.e());
                    field.check_digits(
                        field.degree(),
                        kept(0) - a.shift.min(0),
                        "this precision",
                    )?;
                    let cut = |(row, j): (&Polynomial, i64)| row.truncated(field.prime(), kept(j));
                    let rows =
                        Bivariate::new(rows.coefficients().iter().zip(0..).map(cut).collect());
                    (field.entries_of(&rows), Some(a.error))
                }
            },
        };
        Ok(Written { entries, error })
    }
}

impl Field {
    /// The form in which to approximate an exact element of this form. The tower of a field that
    /// was not constructed is dear to find, so it is not used unless it is asked for.
    pub(super) fn preferred(&self, form: Form) -> Form {
        if self.tower().is_some() { form } else { Form::X }
    }

    /// Whether this is a constructed field in which θ and π are exact polynomials in x.
    pub(super) fn has_exact_roots(&self) -> bool {
        *self.parts.conversion.has_exact_roots.get_or_init(|| {
            let f = self.tower().and(self.exact_monic());
            f.is_some_and(|f| (self.degree() as f64).powi(2) * f.bits() as f64 <= EXACT_ROOT_BITS)
        })
    }

    /// The coefficient of θ^i·π^j at the place j·f + i.
    pub(super) fn entries_of(&self, rows: &Bivariate) -> Polynomial {
        let (rows, below) = cleared(rows);
        Polynomial::over(flatten(&rows, self.residue_degree()), below)
    }

    /// The inverse of [`Field::entries_of`].
    pub(super) fn rows_of(&self, entries: &Polynomial) -> Bivariate {
        let row = |row: &[IBig]| Polynomial::over(row.to_vec(), entries.denominator().clone());
        Bivariate::new(entries.numerators().chunks(self.residue_degree()).map(row).collect())
    }

    /// The center of an approximation, with its meaningless digits.
    pub(super) fn center(&self, a: &Approximation) -> Exact {
        let (p, scalars) = (self.prime(), a.ring.scalars());
        let lifted = |residues: &[u64]| Polynomial::integral(scalars.lift_all(residues));
        if !a.ring.is_tower() {
            return Exact::X(self.in_x(lifted(&a.residues), a.shift - a.ring.guard() as i64));
        }
        let row =
            |row| if a.shift == 0 { lifted(row) } else { lifted(row).rescaled(p, a.shift, 0) };
        Exact::Tower(Bivariate::new(a.ring.rows(&a.residues).map(row).collect()))
    }

    /// An exact element in a form, if its entries there are rational and within the budget.
    pub(super) fn exactly_in<'a>(
        &self,
        a: &'a Exact,
        form: Form,
        budget: Budget,
    ) -> Result<Option<Cow<'a, Exact>>> {
        let converted = match (a, a.constant()) {
            _ if a.form() == form => return Ok(Some(Cow::Borrowed(a))),
            (Exact::X(a), Some(_)) => Some(Exact::Tower(a.clone().into())),
            (Exact::Tower(_), Some(c)) => Some(Exact::X(Polynomial::constant(c))),
            (Exact::X(a), None) => self.polynomial_exactly_in_tower(a, budget)?.map(Exact::Tower),
            (Exact::Tower(rows), None) => self.rows_exactly_in_x(rows, budget)?.map(Exact::X),
        };
        Ok(converted.map(Cow::Owned))
    }

    fn polynomial_exactly_in_tower(
        &self,
        a: &Polynomial,
        budget: Budget,
    ) -> Result<Option<Bivariate>> {
        if self.layout()? != Layout::Other {
            return Ok((a.len() <= self.degree()).then(|| self.rows_of(a)));
        }
        let Some(tower) = self.tower() else { return Ok(None) };
        if !tower.is_exact() {
            // Below degree f, a polynomial in θ + π needs no relation of θ.
            let is_short = a.len() <= self.residue_degree() && tower.generator().is_none();
            if !is_short || tower.eisenstein().involves_t() {
                return Ok(None);
            }
        }
        let (length, bits) = tower.coordinate_size(a);
        let found = budget.allows(length, bits).then(|| tower.coordinates(a, None)).transpose()?;
        let row = |row: Vec<IBig>| Polynomial::over(row, a.denominator().clone());
        Ok(found.map(|rows| Bivariate::new(rows.into_iter().map(row).collect())))
    }

    /// For rows of any degrees, unless the field was constructed.
    pub(super) fn rows_exactly_in_x(
        &self,
        a: &Bivariate,
        budget: Budget,
    ) -> Result<Option<Polynomial>> {
        let Some(tower) = self.tower() else { return self.substituted_exactly(a, budget) };
        if self.layout()? != Layout::Other {
            return Ok(Some(self.entries_of(a)));
        }
        let (n, f) = (self.degree(), self.polynomial());
        if !self.has_exact_roots() || !budget.allows(n, (n * f.bits()) as f64) {
            return Ok(None);
        }
        let divisor = self
            .parts
            .conversion
            .exact_divisor
            .get_or_try(|| exact::inverse(&f.derivative(), f))?;
        let (rows, below) = cleared(a);
        let numerator = Polynomial::over(tower.exact_numerator(&rows, f)?, below);
        self.reduced_in_y(numerator.mul(divisor)?)
    }

    /// A polynomial in y of any degree, modulo p^reach·O. The error terms of F are not counted.
    pub(super) fn approximate_in_y(&self, a: &Polynomial, reach: i64) -> Result<Approximation> {
        let (p, error) = (self.prime(), Uncertainty::of_value(reach * self.e()));
        let shift = a.content_valuation(p).unwrap_or(reach);
        let ring = self.ring(Form::X, (reach - shift).max(1) as usize)?;
        if shift >= reach {
            return Ok(Approximation::zero(ring, error));
        }
        self.check_digits(a.len(), (ring.digits() + 2 * ring.guard()) as i64, "reducing modulo F")?;
        let residues = ring.remainder(image(&ring, a, shift - ring.guard() as i64));
        Ok(Approximation::new(ring, shift, residues, error))
    }

    /// A polynomial in θ and π of any degrees, modulo p^reach·O or as far as F determines it.
    pub(super) fn approximate_rows(
        &self,
        a: &Bivariate,
        form: Form,
        reach: i64,
    ) -> Result<Approximation> {
        let (p, e, rows) = (self.prime(), self.e(), a.coefficients());
        let error = Uncertainty::of_value(reach * e);
        let shift = rows.iter().filter_map(|row| row.content_valuation(p)).min().unwrap_or(reach);
        let digits = (reach - shift).max(1) as usize;
        if shift >= reach {
            return Ok(Approximation::zero(self.ring(form, 1)?, error));
        }
        let is_reduced =
            rows.len() <= e as usize && rows.iter().all(|row| row.len() <= self.residue_degree());
        match (form, self.tower()) {
            (Form::X, _) if is_reduced && self.layout()? != Layout::Other => {
                self.approximate_in_y(&self.entries_of(a), reach)
            }
            (Form::X, Some(tower)) => self.by_numerators(tower, a, shift, digits),
            (Form::X, None) => self.substituted(a, shift, digits),
            (Form::Tower, _) => {
                let ring = self.ring(form, digits)?;
                let residues = ring.of_rows(rows.iter().map(|row| image(&ring, row, shift)));
                Ok(Approximation::new(ring, shift, residues, error))
            }
        }
    }

    /// a = N_a/N_1, where the numerators are polynomials in x that the tower gives cheaply.
    fn by_numerators(
        &self,
        tower: &Tower,
        a: &Bivariate,
        shift: i64,
        digits: usize,
    ) -> Result<Approximation> {
        let (p, e) = (self.prime(), self.e());
        tower.check_projections(a, digits)?;
        // N_1 is F′(x), or that over a generator of the different.
        let index =
            if self.parts.spans_integers { 0 } else { self.tables()?.frame().index() as i64 };
        let different = if tower.projects_by_traces() { self.different()? } else { 0 };
        let lost = different + 2 * index / self.residue_degree() as i64;
        let working = digits + ceiling_div(lost, e) as usize;
        let projected = |a: &Bivariate, shift: i64| {
            let row = |row: &Polynomial| row.rescaled(p, -shift, 0).truncated(p, working as i64);
            tower.projections(&Bivariate::new(a.coefficients().iter().map(row).collect()), working)
        };
        let kept = || self.parts.conversion.divisor.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|(digits, _)| *digits >= working);
        // The projections take the most memory, so they come before the tables of the ring.
        let of_one =
            known.is_none().then(|| projected(&Polynomial::one().into(), 0)).transpose()?;
        let (of_a, ring) = (projected(a, shift)?, self.ring(Form::X, working)?);
        let numerator = |projections: Vec<IBig>| {
            let error = Uncertainty::of_value(working as i64 * e);
            Approximation::new(ring.clone(), 0, ring.numerator(&projections), error)
        };
        let (of_a, of_one) = (numerator(of_a), of_one.map(numerator));
        let divisor = match known {
            Some((_, divisor)) => divisor,
            None => {
                let divisor = self.reciprocal(&of_one.expect("it was not known"), lost)?;
                *kept() = Some((working, divisor.clone()));
                divisor
            }
        };
        let mut found = self.product(&of_a, &divisor)?;
        found.shift += shift;
        Ok(found.into_error(Uncertainty::of_value((digits as i64 + shift) * e)))
    }

    /// A polynomial in x on the basis θ^i·π^j, modulo p^reach·O or as far as F determines it.
    fn approximate_in_tower(&self, a: &Polynomial, reach: i64) -> Result<Approximation> {
        let p = self.prime();
        if a.len() > self.degree() {
            let Exact::X(short) = self.center(&self.approximate_in_y(&self.in_y(a), reach)?) else {
                unreachable!("that ring is on the powers of y")
            };
            return self.approximate_in_tower(&short, reach);
        }
        if a.len() <= 1 || self.layout()? != Layout::Other {
            return self.approximate_rows(&self.rows_of(a), Form::Tower, reach);
        }
        let Some(tower) = self.tower() else {
            return self.by_change_of_basis(&self.in_y(a), reach);
        };
        let shift = a.content_valuation(p).unwrap_or(0).min(reach - 1);
        let primitive = a.rescaled(p, -shift, 0).truncated(p, reach - shift);
        let rows = tower.coordinates(&primitive, Some((reach - shift) as usize))?;
        let ring = self.ring(Form::Tower, (reach - shift) as usize)?;
        let residues = ring.of_rows(rows.iter().map(|row| ring.element(row)));
        Ok(Approximation::new(ring, shift, residues, Uncertainty::of_value(reach * self.e())))
    }
}

/// The coefficients of a/p^shift, which is p-integral, in the scalars of a ring.
pub(super) fn image(ring: &FlatRing, a: &Polynomial, shift: i64) -> Vec<u64> {
    let a =
        if shift == 0 { Cow::Borrowed(a) } else { Cow::Owned(a.rescaled(ring.prime(), -shift, 0)) };
    let residues = ring.element(a.numerators());
    if a.is_integral() {
        return residues;
    }
    let modulus = ring.scalars().modulus();
    let inverse = int::inverse_modulo(&(a.denominator() % &modulus), &modulus);
    ring.scaled(&residues, inverse.expect("the denominator is prime to p").as_ibig())
}
