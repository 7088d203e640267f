//! The way to ask for a number of digits.

use dashu_ratio::RBig;

use super::working::Working;
use crate::error::Result;
use crate::field::{Element, Embedding, Field, Form};
use crate::runtime::limits;

/// A field with the digits that its results should have; see [`Field::at`].
///
/// Each method gives an element of that field, right to those digits as far as its arguments allow.
/// Beside its own errors, each fails if the digits are zero or over the limit.
#[derive(Clone, Copy, Debug)]
pub struct AtPrecision<'a> {
    pub(crate) field: &'a Field,
    pub(crate) digits: Option<usize>,
}

/// # Precision
impl Field {
    /// Computes to this many digits. The work is done to the digits that this needs, not exactly and
    /// then cut. With `None`, a result is exact if it can be, and otherwise has the default digits.
    ///
    /// ```
    /// let field = orthopadic::Field::rationals(&7u8.into())?;
    /// let two = field.parse("2")?;
    /// assert_eq!(field.at(3).sqrt(&two)?.to_string(), "108 + O(7^3)");
    /// assert_eq!(field.at(50).log(&two)?.error_valuation().to_string(), "50");
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn at(&self, digits: impl Into<Option<usize>>) -> AtPrecision<'_> {
        AtPrecision { field: self, digits: digits.into() }
    }
}

impl AtPrecision<'_> {
    /// As [`Field::evaluate_all`], for digits that a user gave.
    pub(crate) fn all(
        self,
        form: Option<Form>,
        compute: impl FnMut(&Working<'_>) -> Result<Vec<Element>>,
    ) -> Result<Vec<Element>> {
        self.digits.map_or(Ok(()), limits::check_precision)?;
        self.field.evaluate_all(self.digits, form, compute)
    }

    pub(crate) fn one(
        self,
        form: Option<Form>,
        mut compute: impl FnMut(&Working<'_>) -> Result<Element>,
    ) -> Result<Element> {
        Ok(self.all(form, |at| Ok(vec![compute(at)?]))?.swap_remove(0))
    }

    /// As [`Element::sqrt`].
    pub fn sqrt(self, a: &Element) -> Result<Element> {
        self.nth_root(a, 2)
    }

    /// As [`Element::nth_root`].
    pub fn nth_root(self, a: &Element, n: u64) -> Result<Element> {
        self.one(None, |at| at.nth_root(a, n))
    }

    /// As [`Element::pow_fraction`].
    pub fn pow_fraction(self, a: &Element, exponent: &RBig) -> Result<Element> {
        self.one(None, |at| at.pow_fraction(a, exponent))
    }

    /// As [`Element::log`].
    pub fn log(self, a: &Element) -> Result<Element> {
        self.one(None, |at| at.log(a))
    }

    /// As [`Element::exp`].
    pub fn exp(self, a: &Element) -> Result<Element> {
        self.one(None, |at| at.exp(a))
    }

    /// As [`Field::embed`].
    pub fn embed(self, a: &Element) -> Result<Element> {
        self.one(self.digits.and(Some(Form::X)), |at| at.embed(a))
    }

    /// As [`Embedding::apply`], for a map into this field.
    pub fn apply(self, map: &Embedding, a: &Element) -> Result<Element> {
        self.one(None, |at| map.image(at, a))
    }
}

/// Declares each released method that took its digits as an argument.
macro_rules! replaced {
    ($($type:ident::$name:ident(&$own:ident $(, $argument:ident: $kind:ty)*) = $field:expr, $new:ident($($given:expr),*);)*) => {$(
        impl $type {
            #[doc = concat!("As [`AtPrecision::", stringify!($new), "`].")]
            #[deprecated(note = "use `Field::at`")]
            pub fn $name(&$own, $($argument: $kind,)* digits: usize) -> Result<Element> {
                $field.at(digits).$new($($given),*)
            }
        }
    )*};
}

replaced! {
    Element::sqrt_to(&self) = self.field(), sqrt(self);
    Element::nth_root_to(&self, n: u64) = self.field(), nth_root(self, n);
    Element::log_to(&self) = self.field(), log(self);
    Element::exp_to(&self) = self.field(), exp(self);
    Field::embed_to(&self, element: &Element) = self, embed(element);
    Field::parse_to(&self, text: &str) = self, parse(text);
    Embedding::apply_to(&self, a: &Element) = self.target(), apply(self, a);
}
