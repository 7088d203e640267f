//! One entry. In Q_p it is a plain number, since an element takes ten times as long to make.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::arith::int;
use crate::arith::linear::powers::Powers;
use crate::error::Result;
use crate::field::{Element, Field};
use crate::number::padic::Padic;
use crate::number::polynomial::{Polynomial, rational_valuation};

/// The value of an exact zero, and the error of an exact entry. A few may be added.
pub(super) const INFINITE: i64 = i64::MAX / 8;

/// Whether a sum of values has an infinite term.
pub(super) fn is_infinite(value: i64) -> bool {
    value > INFINITE / 2
}

#[derive(Clone)]
pub(super) enum Entry {
    /// In a field of degree 1. It has no digit past its precision.
    Number(Padic),
    Element(Element),
}

impl Entry {
    pub(super) fn of(a: Element) -> Result<Self> {
        Ok(match (a.field().degree(), a.as_rational()) {
            (1, Some(number)) => Self::Number(number.into()),
            (1, None) => Self::Number(a.trace()?),
            _ => Self::Element(a),
        })
    }

    pub(super) fn rational(field: &Field, c: RBig) -> Self {
        match field.degree() {
            1 => Self::Number(c.into()),
            _ => Self::Element(field.exact(Polynomial::constant(c))),
        }
    }

    pub(super) fn element(&self, field: &Field) -> Result<Element> {
        match self {
            Self::Element(a) => Ok(a.clone()),
            Self::Number(Padic { value, precision }) => {
                let error = field.valuation(precision.map(|digits| digits * field.e()));
                field.element_within(Polynomial::constant(value.clone()), error)
            }
        }
    }

    /// The number, if it is exact and is written as one.
    pub(super) fn as_rational(&self) -> Option<RBig> {
        match self {
            Self::Number(x) => x.precision.is_none().then(|| x.value.clone()),
            Self::Element(a) => a.as_rational(),
        }
    }

    /// The least value that it can have.
    pub(super) fn floor(&self, p: &UBig) -> Result<i64> {
        let floor = match self {
            Self::Number(x) => rational_valuation(&x.value, p).or(x.precision),
            Self::Element(a) => a.floor()?,
        };
        Ok(floor.unwrap_or(INFINITE))
    }

    /// The least value of its unknown part.
    pub(super) fn error(&self) -> i64 {
        let error = match self {
            Self::Number(x) => x.precision,
            Self::Element(a) => a.error_valuation().ceiling_in(a.field().ramification_index()),
        };
        error.unwrap_or(INFINITE)
    }

    /// Adds an unknown part of this value.
    pub(super) fn blur(&mut self, error: i64, p: &UBig, powers: &mut Powers<'_>) -> Result<()> {
        match self {
            _ if is_infinite(error) => {}
            Self::Number(x) => cut(x, x.precision.map_or(error, |own| own.min(error)), p, powers),
            Self::Element(a) => *a = a.within(a.field().valuation(Some(error)))?,
        }
        Ok(())
    }

    pub(super) fn lift(&self) -> Result<Self> {
        Ok(match self {
            Self::Number(x) => Self::Number(x.value.clone().into()),
            Self::Element(a) => Self::Element(a.lift()?),
        })
    }
}

fn cut(x: &mut Padic, digits: i64, p: &UBig, powers: &mut Powers<'_>) {
    x.precision = Some(digits);
    if !x.value.is_int() || digits < 0 {
        x.value = Polynomial::constant(x.value.clone()).truncated(p, digits).coefficient(0);
    } else if x.value.numerator().as_ubig().is_none_or(|x| x >= powers.get(digits)) {
        x.value = IBig::from(int::residue(x.value.numerator(), powers.get(digits))).into();
    }
}
