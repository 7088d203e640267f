//! Where the generators of K lie in L, and so where each of its elements does.

use super::Located;
use crate::arith::int::ceiling_div;
use crate::error::{Error, Result, ensure};
use crate::field::element::Kind;
use crate::field::exact::Exact;
use crate::field::{DEFAULT_DIGITS, Element, Field, Form, PolynomialOver, Working};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;

/// How often the working digits are doubled for an image that falls short.
const DOUBLINGS: usize = 12;

#[derive(Clone)]
pub(crate) enum Images {
    /// L is K.
    Same,
    /// The exact image of x.
    X(Element),
    /// Those of θ and π. There is none for θ where it goes to L's own, or where f = 1.
    Tower { theta: Option<Element>, pi: Element },
}

impl Working<'_> {
    /// An element in θ and π, with the working digits unless it is exact in those.
    pub(super) fn rows(&self, a: &Element) -> Result<(Bivariate, Valuation)> {
        match a.kind() {
            Kind::Exact(exact) if exact.form() == Form::X && exact.constant().is_none() => {
                let in_tower =
                    self.field.exactly_in(exact, Form::Tower, self.budget(Form::Tower))?;
                match in_tower.as_deref() {
                    Some(Exact::Tower(rows)) => Ok((rows.clone(), Valuation::INFINITY)),
                    _ if a.is_exact_zero()? => Ok((Bivariate::default(), Valuation::INFINITY)),
                    _ => self.field.wrap(Form::Tower, self.approximate(a, Form::Tower)?).tower(),
                }
            }
            _ => a.tower(),
        }
    }

    /// The value of a polynomial over Q at the image of θ, plus an unknown part.
    pub(super) fn at_theta(
        &self,
        row: &Polynomial,
        theta: Option<&Element>,
        error: Valuation,
    ) -> Result<Element> {
        match theta {
            None => self.field.tower_element(&Bivariate::new(vec![row.clone()]), error),
            Some(theta) => self.horner(&self.constants(row), theta)?.within(error),
        }
    }

    /// Refuses an image at which its polynomial is known not to vanish.
    pub(super) fn check_vanishes(&self, g: &[Element], image: &Element) -> Result<()> {
        let may_vanish = self.horner(g, image)?.valuation().map_or(true, Valuation::is_infinite);
        ensure!(may_vanish, Invalid, "an image is not a root");
        Ok(())
    }

    pub(super) fn constants(&self, a: &Polynomial) -> Vec<Element> {
        a.coefficients().map(|c| self.field.exact(Polynomial::constant(c))).collect()
    }

    /// The G of another field, with θ at its image. It has these digits, or all that its F gives.
    pub(super) fn eisenstein_of(
        &self,
        base: &Field,
        theta: Option<&Element>,
        digits: usize,
    ) -> Result<Vec<Element>> {
        let digits = base.tower_digits(digits)?;
        let is_exact = base.tower().is_some() || base.e() == 1;
        let g = if is_exact { base.relations(2)?.1 } else { base.eisenstein(digits)? };
        // Where f = 1, θ is a number of Z_p, and has no image of its own.
        let is_number = base.residue_degree() == 1 && g.involves_t();
        let number = is_number.then(|| self.unramified_of(base, digits)?[0].neg()).transpose()?;
        let theta = number.as_ref().or(theta);
        let coefficient = |(row, j): (&Polynomial, i64)| match is_exact || j == base.e() {
            true => self.at_theta(row, theta, Valuation::INFINITY),
            false => self.at_theta(row, theta, Valuation::new(digits as i64, 1)),
        };
        g.coefficients().iter().zip(0..).map(coefficient).collect()
    }

    /// The H of another field.
    pub(super) fn unramified_of(&self, base: &Field, digits: usize) -> Result<Vec<Element>> {
        let h = self.constants(&base.unramified(digits)?);
        match base.tower().is_none_or(|tower| tower.is_exact()) {
            true => Ok(h),
            false => h.iter().map(|c| c.within(Valuation::new(digits as i64, 1))).collect(),
        }
    }
}

impl Images {
    /// The image of an element of K. Where these images are not exact, `finer` gives them to the
    /// digits that it needs.
    pub(super) fn apply(
        &self,
        at: &Working<'_>,
        a: &Element,
        finer: impl FnOnce(usize) -> Result<Self>,
    ) -> Result<Element> {
        if let Kind::Exact(exact) = a.kind()
            && let Some(c) = exact.constant()
        {
            return Ok(at.field.exact(Polynomial::constant(c)));
        }
        match self {
            Self::Same => Ok(a.moved_to(at.field)),
            Self::X(x) => {
                let a = at.in_field(a.field(), |below| match a.in_form(Form::X)? {
                    exact if exact.is_exact() || !a.is_exact() => Ok(exact),
                    _ => Ok(below.field.wrap(Form::X, below.approximate(a, Form::X)?)),
                })?;
                at.horner(&at.constants(a.lift()?.polynomial()), x)?.within(a.error_valuation())
            }
            Self::Tower { .. } => {
                let (rows, error) = at.in_field(a.field(), |below| below.rows(a))?;
                let (p, rows) = (at.field.prime(), rows.coefficients());
                let least = rows.iter().filter_map(|row| row.content_valuation(p)).min();
                let digits = match error.ceiling_in(1) {
                    Some(error) => (error - least.unwrap_or(error)).max(0) as usize,
                    None => (at.relative() / at.field.e()) as usize,
                };
                let Self::Tower { theta, pi } = finer(digits + 1)? else {
                    unreachable!("refining keeps the kind")
                };
                let exactly = Working::to(at.field, digits + 1);
                let row = |row| exactly.at_theta(row, theta.as_ref(), Valuation::INFINITY);
                let rows = rows.iter().map(row).collect::<Result<Vec<_>>>()?;
                Ok(exactly.horner(&rows, &pi)?.within(error)?.asked_in(Form::X))
            }
        }
    }

    /// The images of several elements, with no more digits than these images have.
    pub(super) fn of_all(&self, at: &Working<'_>, all: &[Element]) -> Result<Vec<Element>> {
        all.iter().map(|a| self.apply(at, a, |_| Ok(self.clone()))).collect()
    }

    /// These images in a field, followed by those of that field in the next. Neither is of x.
    /// `has_theta` says whether K has f > 1.
    pub(super) fn then(self, at: &Working<'_>, next: &Self, has_theta: bool) -> Result<Self> {
        let (Self::Tower { theta, pi }, Self::Tower { theta: moved, .. }) = (&self, next) else {
            return Ok(next.clone());
        };
        let image = |a: &Element| next.apply(at, a, |_| Ok(next.clone()));
        let theta = theta.as_ref().map(image).transpose()?.or(moved.clone().filter(|_| has_theta));
        Ok(Self::Tower { theta, pi: image(pi)? })
    }

    fn refined(&self, at: &Working<'_>, base: &Field, digits: usize) -> Result<Self> {
        let Self::Tower { theta, pi } = self else { return Ok(self.clone()) };
        let relative = digits as i64 * at.field.e();
        let refine =
            |near: &Element| at.root_near(&at.unramified_of(base, digits)?, near, relative);
        let theta = theta.as_ref().map(refine).transpose()?;
        let g = at.eisenstein_of(base, theta.as_ref(), digits)?;
        if pi.is_exact() {
            let is_root = at.horner(&g, pi)?.valuation().map(Valuation::is_infinite);
            ensure!(is_root.unwrap_or(theta.is_some()), Invalid, "an image is not a root");
        }
        Ok(Self::Tower { pi: at.root_near(&g, pi, relative)?, theta })
    }
}

impl Located {
    /// With these relative digits in each image, or as many as the input determines.
    pub(super) fn refined(
        &self,
        g: &PolynomialOver,
        multiplicity: usize,
        digits: usize,
    ) -> Result<Self> {
        let (field, e) = (self.root.field(), self.root.field().e());
        let own = self.root.relative_precision().map_or(0, |value| ceiling_div(value, e) as usize);
        let (mut spare, mut best, mut failure) =
            (DEFAULT_DIGITS / 2 + own.min(DEFAULT_DIGITS), None, None);
        for _ in 0..DOUBLINGS {
            let at = Working::to(field, digits + spare);
            let attempt = || {
                let images = self.images.refined(&at, g.field(), digits + spare)?;
                if self.root.is_exact() {
                    return Ok(Self { images, root: self.root.clone() });
                }
                // A root of multiplicity m is a simple one of the derivative of order m − 1.
                let mut lower = vec![images.of_all(&at, &g.at(digits + spare)?)?];
                while lower.len() < multiplicity {
                    lower.push(at.derivative(&lower[lower.len() - 1])?);
                }
                let g = lower.pop().unwrap_or_default();
                let root = at.root_near(&g, &self.root, digits as i64 * e)?;
                lower.iter().try_for_each(|g| at.check_vanishes(g, &root))?;
                Ok(Self { root, images })
            };
            match attempt() {
                Ok(found) => {
                    let reached = found.relative_precision();
                    let gained = best.as_ref().is_none_or(|(before, _)| reached > *before);
                    if reached >= digits as i64 * e || !gained {
                        return Ok(found);
                    }
                    best = Some((reached, found));
                }
                // Digits beyond twice those of the root do not help to single it out.
                Err(Error::Precision(cause)) if spare > 2 * own + DEFAULT_DIGITS => {
                    return Err(Error::Precision(cause));
                }
                Err(Error::Precision(cause)) => failure = Some(Error::Precision(cause)),
                Err(error) => return Err(error),
            }
            spare *= 2;
        }
        best.map(|(_, found)| found).ok_or_else(|| failure.expect("each attempt has an outcome"))
    }

    fn relative_precision(&self) -> i64 {
        let images = match &self.images {
            Images::Tower { theta, pi } => [theta.as_ref(), Some(pi)],
            Images::Same | Images::X(_) => [None; 2],
        };
        let all = images.into_iter().flatten().chain([&self.root]);
        all.filter_map(Element::relative_precision).min().unwrap_or(i64::MAX)
    }
}
