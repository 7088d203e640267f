//! K(y) with an exact polynomial: that of y + k·x over Q.

use dashu_int::ops::BitTest;

use super::algebra::Algebra;
use super::{Images, Located};
use crate::error::Result;
use crate::field::element::Kind;
use crate::field::exact::{Exact, coefficient_bits, growth};
use crate::field::{Element, Field, Form, PolynomialOver, Working};
use crate::number::exact;
use crate::number::polynomial::Polynomial;

/// The image of x has n coefficients of about n times the bits of one of F's. They may have this
/// many bits in all, which a degree of 300 reaches.
const MAX_BITS: f64 = (1 << 27) as f64;

/// For an irreducible g. It is `None` unless K and g are exact in x, and the result is of moderate size.
pub(super) fn adjoin(base: &Field, g: &[Element]) -> Result<Option<(Field, Located)>> {
    let (at, mut given) = (Working::usual(base), Vec::new());
    let Some(f) = base.exact_monic() else { return Ok(None) };
    for c in g {
        let Kind::Exact(c) = c.kind() else { return Ok(None) };
        match base.exactly_in(c, Form::X, at.budget(Form::Tower))?.as_deref() {
            Some(Exact::X(c)) => given.push(c.clone()),
            _ => return Ok(None),
        }
    }
    while given.last().is_some_and(Polynomial::is_zero) {
        given.pop();
    }
    let (x, d) = (base.generator()?, given.len() - 1);
    if base.degree() == 1 && d > 1 {
        let g = Polynomial::from_rationals(given.iter().map(|c| c.coefficient(0)))?;
        let field = Field::new(base.prime(), &g.into())?;
        let (images, root) = (Images::X(field.exact(x.polynomial().clone())), field.generator()?);
        return Ok(Some((field, Located { images, root })));
    }
    // The roots of g have at most about these bits, and so have those of F.
    let of_x = growth(coefficient_bits(f)) + f.denominator().bit_len() as f64;
    let size = |c: &Polynomial| c.bits() as f64 + c.len().saturating_sub(1) as f64 * of_x;
    let bits = growth(given.iter().map(size)).max(size(&given[d])).max(of_x) + 1.0;
    if d > 1 && ((base.degree() * d) as f64).powi(3) * bits > MAX_BITS {
        return Ok(None);
    }
    let inverse = base.exact(given[d].clone()).inverse()?;
    let monic = given.into_iter().map(|c| at.mul(&base.exact(c), &inverse));
    let monic = monic.collect::<Result<Vec<_>>>()?;
    if d == 1 {
        let field = base.unnamed();
        let root = monic[0].neg()?.moved_to(&field);
        return Ok(Some((field, Located { images: Images::Same, root })));
    }
    let algebra = Algebra::new(&at, &monic)?;
    // Each pair of conjugates of y + k·x coincides for one k at most.
    for k in (0..).map(|k: i64| if k % 2 == 0 { -k / 2 } else { (k + 1) / 2 }) {
        if let Some(found) = generated(&at, &algebra, d, k)? {
            return Ok(Some(found));
        }
    }
    unreachable!("the search has no end")
}

/// The field of y + k·x, if that generates it.
fn generated(
    at: &Working<'_>,
    algebra: &Algebra<'_>,
    d: usize,
    k: i64,
) -> Result<Option<(Field, Located)>> {
    let (base, x) = (at.field, at.field.generator()?);
    let z = [at.mul(&x, &at.integer(k))?, at.integer(1)];
    let (mut power, mut sums, mut of_x) = (vec![at.integer(1)], Vec::new(), Vec::new());
    let down = |a: &Element| a.trace().map(|trace| base.exact(Polynomial::constant(trace.value)));
    for _ in 0..=base.degree() * d {
        let trace = algebra.trace(&power)?;
        sums.push(down(&trace)?);
        of_x.push(down(&at.mul(&trace, &x)?)?);
        power = algebra.mul(&power, &z)?;
    }
    let over_rationals = |list: &[Element]| {
        Polynomial::from_rationals(list.iter().map(|c| c.polynomial().coefficient(0)))
    };
    let minimal = at.with_power_sums(&sums)?;
    let f = over_rationals(&minimal)?;
    if exact::squarefree(&f)?.iter().any(|(part, times)| *times > 1 && part.len() > 1) {
        return Ok(None);
    }
    let field = Field::new(base.prime(), &f.clone().into())?;
    let numerator = field.exact(over_rationals(&at.numerator(&minimal, &of_x)?)?);
    let image = numerator.div(&field.exact(f.derivative()))?;
    let root = field.generator()?.sub(&image.mul(&field.exact(Polynomial::from_integers([k])))?)?;
    Ok(Some((field, Located { images: Images::X(image), root })))
}

impl Located {
    /// Refuses an exact image that is no root of its polynomial.
    pub(super) fn check_exact(&self, g: &PolynomialOver) -> Result<()> {
        let (field, base) = (self.root.field(), g.field());
        let at = Working::usual(field);
        if let Images::X(image) = &self.images {
            at.check_vanishes(&at.constants(base.polynomial()), image)?;
        }
        if self.root.is_exact() {
            at.check_vanishes(&self.images.of_all(&at, g.coefficients())?, &self.root)?;
        }
        Ok(())
    }
}
