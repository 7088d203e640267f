//! The residue field and its elements, as values of their own.

use std::fmt;
use std::hash::{Hash, Hasher};

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};

use crate::arith::finite::extension::{Extension, Residue};
use crate::arith::int::log2;
use crate::arith::ring::Ring;
use crate::error::{Error, Result, ensure};
use crate::field::{Element, Field};
use crate::number::bivariate::Bivariate;
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::limits;

/// The finite field F_p\[t\]/(H) of residues of a [`Field`], in which t is the residue of θ.
///
/// ```
/// let field = orthopadic::Field::new(&2u8.into(), &"x^2 + x + 1".parse()?)?;
/// let a = field.parse("x + 6")?.reduction()?;
/// assert_eq!(a.mul(&a)?.to_string(), "t + 1");
/// assert_eq!(field.residue_field()?.order()?, 4u8.into());
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ResidueField(Field);

/// An element of a [`ResidueField`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ResidueClass {
    field: ResidueField,
    residue: Residue,
}

/// # The residue field
impl Field {
    /// The field of residues, which has p^f elements.
    ///
    /// # Errors
    /// If finding H is over a limit.
    pub fn residue_field(&self) -> Result<ResidueField> {
        self.residues().map(|_| ResidueField(self.unnamed()))
    }
}

impl Element {
    /// The class of an integer in the [residue field](Field::residue_field).
    ///
    /// # Errors
    /// If the element is not integral, or is known to no digit.
    pub fn reduction(&self) -> Result<ResidueClass> {
        self.check_residue()?;
        Ok(self.field().residue_field()?.class(self.leading_residue()?))
    }
}

impl ResidueField {
    fn ring(&self) -> &Extension {
        self.0.residues().expect("it was found when this was made")
    }

    fn class(&self, residue: Residue) -> ResidueClass {
        ResidueClass { field: self.clone(), residue }
    }

    /// p.
    pub fn characteristic(&self) -> &UBig {
        self.0.prime()
    }

    /// f, the degree over F_p.
    pub fn degree(&self) -> usize {
        self.0.residue_degree()
    }

    /// p^f.
    ///
    /// # Errors
    /// If that integer is over the limit.
    pub fn order(&self) -> Result<UBig> {
        let bits = self.degree() as f64 * log2(self.characteristic());
        limits::check_integer(bits, "the order of the residue field")?;
        Ok(self.characteristic().pow(self.degree()))
    }

    /// H modulo p, with coefficients in [0, p).
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn modulus(&self) -> Result<Polynomial> {
        Ok(self.0.unramified(1)?.truncated(self.characteristic(), 1))
    }

    /// The value at t of a polynomial of any degree.
    ///
    /// # Errors
    /// If p divides a denominator.
    pub fn element(&self, polynomial: &Polynomial) -> Result<ResidueClass> {
        let is_integral =
            polynomial.content_valuation(self.characteristic()).is_none_or(|v| v >= 0);
        ensure!(is_integral, Invalid, "a denominator is divisible by p, so there is no residue");
        self.0.tower_element(&Bivariate::new(vec![polynomial.clone()]), 1.into())?.reduction()
    }

    /// t, the residue of θ.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn generator(&self) -> Result<ResidueClass> {
        self.element(&Polynomial::variable())
    }
}

/// Two are equal when they are the residue fields of one field with one θ.
impl PartialEq for ResidueField {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && self.0.has_tower_like(&other.0)
    }
}

impl Eq for ResidueField {}

/// Each operation on two fails if they lie in different fields.
impl ResidueClass {
    /// The field that it lies in.
    pub fn field(&self) -> &ResidueField {
        &self.field
    }

    /// The polynomial in t of degree below f, with coefficients in [0, p).
    pub fn polynomial(&self) -> Polynomial {
        Polynomial::from_integers(self.field.ring().digits(&self.residue))
    }

    /// The value of [`ResidueClass::polynomial`] at θ, which is exact.
    pub fn lift(&self) -> Result<Element> {
        self.field.0.tower_element(&Bivariate::new(vec![self.polynomial()]), Valuation::INFINITY)
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.residue.is_zero()
    }

    fn with(
        &self,
        other: &Self,
        by: fn(&Extension, &Residue, &Residue) -> Residue,
    ) -> Result<Self> {
        ensure!(self.field == other.field, Invalid, "the residues lie in two different fields");
        Ok(self.field.class(by(self.field.ring(), &self.residue, &other.residue)))
    }

    /// a + b.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.with(other, Extension::add)
    }

    /// a − b.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.with(other, Extension::sub)
    }

    /// a·b.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.with(other, Extension::mul)
    }

    /// a/b. It also fails if b is zero.
    pub fn div(&self, other: &Self) -> Result<Self> {
        self.mul(&other.inverse()?)
    }

    /// −a.
    #[must_use]
    pub fn neg(&self) -> Self {
        self.field.class(self.field.ring().neg(&self.residue))
    }

    /// 1/a, which fails for zero.
    pub fn inverse(&self) -> Result<Self> {
        let inverse = (!self.is_zero()).then(|| self.field.ring().inverse(&self.residue)).flatten();
        inverse.map(|inverse| self.field.class(inverse)).ok_or_else(Error::division_by_zero)
    }

    /// a^k, for any integer k. It fails for a negative power of zero.
    pub fn pow(&self, exponent: &IBig) -> Result<Self> {
        let base = if exponent.sign() == Sign::Negative { self.inverse()? } else { self.clone() };
        Ok(self.field.class(self.field.ring().pow(&base.residue, &exponent.unsigned_abs())))
    }
}

impl Hash for ResidueClass {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.polynomial().hash(state);
    }
}

/// The polynomial in t.
impl fmt::Display for ResidueClass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.polynomial().to_string().replace('x', "t"))
    }
}
