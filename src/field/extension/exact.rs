//! K(y) with an exact polynomial: that of y + k·x over Q.

use dashu_int::ops::BitTest;

use crate::error::Result;
use crate::field::element::Kind;
use crate::field::element::exact::{Exact, coefficient_bits, growth};
use crate::field::poly::arithmetic::over_rationals;
use crate::field::poly::symmetric::Modulo;
use crate::field::{Element, Embedding, Field, Form, Working};
use crate::number::exact;
use crate::number::polynomial::Polynomial;

/// The image of x has n coefficients of about n times the bits of one of F's. They may have this
/// many bits in all, which a degree of 300 reaches.
const MAX_BITS: f64 = (1 << 27) as f64;

/// The inclusion and the root, for an irreducible g. It is `None` unless K and g are exact in x, and the result is of moderate size.
pub(super) fn adjoin(base: &Field, g: &[Element]) -> Result<Option<(Embedding, Element)>> {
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
        let inclusion = Embedding::of_generator(base, field.exact(x.in_x()?.clone()));
        return Ok(Some((inclusion, field.generator()?)));
    }
    // The roots of g have at most about these bits, and so have those of F.
    let of_x = growth(coefficient_bits(f)) + f.denominator().bit_len() as f64;
    let size = |c: &Polynomial| c.bits() as f64 + c.len().saturating_sub(1) as f64 * of_x;
    let bits = growth(given.iter().map(size)).max(size(&given[d])).max(of_x) + 1.0;
    if d > 1 && ((base.degree() * d) as f64).powi(3) * bits > MAX_BITS {
        return Ok(None);
    }
    let (monic, _) = at.monic(&Vec::from_iter(given.into_iter().map(|c| base.exact(c))))?;
    if d == 1 {
        return Ok(Some((Embedding::identity(base, base), monic[0].neg()?)));
    }
    let algebra = Modulo::new(&at, &monic)?;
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
    algebra: &Modulo<'_>,
    d: usize,
    k: i64,
) -> Result<Option<(Embedding, Element)>> {
    let (base, x) = (at.field, at.field.generator()?);
    let z = [at.mul(&x, &base.integer(k))?, base.integer(1)];
    let [traces, _] = algebra.traces_of_powers(&z, base.degree() * d + 1)?;
    let down = |all: &[Element]| -> Result<Vec<_>> {
        all.iter().map(|a| Ok(base.exact(Polynomial::constant(a.trace()?.value)))).collect()
    };
    let (minimal, of_x) =
        (at.with_power_sums(&down(&traces)?)?, down(&at.multiple_of(&traces, &x)?)?);
    let over_rationals = |list: &[Element]| over_rationals(list).map(Option::unwrap_or_default);
    let f = over_rationals(&minimal)?;
    if exact::squarefree(&f)?.iter().any(|(part, times)| *times > 1 && part.len() > 1) {
        return Ok(None);
    }
    let field = Field::new(base.prime(), &f.clone().into())?;
    let numerator = field.exact(over_rationals(&at.numerator(&minimal, &of_x)?)?);
    let image = numerator.div(&field.exact(f.derivative()))?;
    let root = field.generator()?.sub(&image.mul(&field.integer(k))?)?;
    Ok(Some((Embedding::of_generator(base, image), root)))
}
