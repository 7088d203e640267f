//! The polynomials over a finite field as one ring, packed into bits if that field is F_2.

use dashu_int::ops::BitTest;

use super::binary::modulus::BinaryModulus;
use super::binary::{self, Bits};
use super::factor::FiniteField;
use super::frobenius::Algebra;
use super::modulus::Modulus;
use crate::arith::poly::quotient::div_rem;
use crate::arith::poly::{self, Poly, gcd};

/// What factoring needs of F_q\[x\]. Polynomials have no leading zeros.
pub(crate) trait Polynomials {
    type Poly: Clone + Default + PartialEq;
    type Modulo: Algebra<El = Self::Poly>;

    /// The degree of F_q over F_p.
    fn dimension(&self) -> usize;
    /// The degree, or 0 for zero.
    fn degree(&self, a: &Self::Poly) -> usize;
    fn sub(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    /// The quotient of a by b.
    fn divide(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    /// The monic gcd.
    fn gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;
    fn derivative(&self, a: &Self::Poly) -> Self::Poly;
    /// The root of a p-th power of positive degree, and p.
    fn deflate(&self, a: &Self::Poly) -> (Self::Poly, usize);
    /// The ring modulo a monic polynomial of positive degree.
    fn modulo(&self, m: &Self::Poly) -> Self::Modulo;
    /// True only if the monic a is reducible. It is cheap if a is sparse.
    fn is_plainly_reducible(&self, a: &Self::Poly) -> bool;
}

/// Lists of coefficients.
pub(crate) struct Listed<'a, K>(pub(crate) &'a K);

impl<K: FiniteField> Polynomials for Listed<'_, K> {
    type Poly = Poly<K>;
    type Modulo = Modulus<K>;

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn degree(&self, a: &Poly<K>) -> usize {
        a.len().saturating_sub(1)
    }

    fn sub(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        poly::sub(self.0, a, b)
    }

    fn mul(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        poly::mul(self.0, a, b)
    }

    fn divide(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        div_rem(self.0, a, b).0
    }

    fn gcd(&self, a: &Poly<K>, b: &Poly<K>) -> Poly<K> {
        gcd::gcd(self.0, a, b)
    }

    fn derivative(&self, a: &Poly<K>) -> Poly<K> {
        poly::derivative(self.0, a)
    }

    fn deflate(&self, a: &Poly<K>) -> (Poly<K>, usize) {
        let p = self.0.characteristic().as_words()[0] as usize;
        (a.iter().step_by(p).map(|c| self.0.characteristic_root(c)).collect(), p)
    }

    fn modulo(&self, m: &Poly<K>) -> Modulus<K> {
        Modulus::new(self.0, m.clone())
    }

    /// For odd q, the discriminant is a square just if the degree and the number of factors are
    /// both odd or both even (Stickelberger).
    fn is_plainly_reducible(&self, a: &Poly<K>) -> bool {
        let (field, n) = (self.0, a.len() - 1);
        let resultant = gcd::resultant(field, &self.derivative(a), a);
        let discriminant = if n % 4 < 2 { resultant } else { field.neg(&resultant) };
        let odd = field.characteristic().bit(0);
        field.is_zero(&discriminant) || odd && field.is_square(&discriminant) != (n % 2 == 1)
    }
}

/// Bits, over F_2.
pub(crate) struct Packed;

impl Polynomials for Packed {
    type Poly = Bits;
    type Modulo = BinaryModulus;

    fn dimension(&self) -> usize {
        1
    }

    fn degree(&self, a: &Bits) -> usize {
        binary::length(a).saturating_sub(1)
    }

    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        binary::add(a, b)
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        binary::mul(a, b)
    }

    fn divide(&self, a: &Bits, b: &Bits) -> Bits {
        binary::divide(&mut a.clone(), b)
    }

    fn gcd(&self, a: &Bits, b: &Bits) -> Bits {
        binary::gcd::gcd(a, b)
    }

    fn derivative(&self, a: &Bits) -> Bits {
        binary::derivative(a)
    }

    fn deflate(&self, a: &Bits) -> (Bits, usize) {
        (binary::even_part(a), 2)
    }

    fn modulo(&self, m: &Bits) -> BinaryModulus {
        BinaryModulus::new(m.clone())
    }

    /// It has the root 0 or 1.
    fn is_plainly_reducible(&self, a: &Bits) -> bool {
        let terms: u32 = a.iter().map(|word| word.count_ones()).sum();
        self.degree(a) > 1 && (a[0] & 1 == 0 || terms.is_multiple_of(2))
    }
}

pub(crate) fn is_binary<K: FiniteField>(field: &K) -> bool {
    field.dimension() == 1 && !field.characteristic().bit(0)
}

pub(crate) fn pack<K: FiniteField>(field: &K, a: &[K::El]) -> Bits {
    binary::pack(a, |c| !field.is_zero(c))
}

pub(crate) fn unpack<K: FiniteField>(field: &K, a: &[u64]) -> Poly<K> {
    let digits = [K::El::default(), field.one()];
    binary::unpack(a).map(|bit| digits[usize::from(bit)].clone()).collect()
}

/// The conversion of a list that is one already. It gives `with_polynomials` the type.
pub(crate) fn unchanged<K: FiniteField>(_: &K) -> fn(Poly<K>) -> Poly<K> {
    |a| a
}

/// Evaluates `$body` with `$ring` bound to the polynomials over `$field`, and `$read` and `$write`
/// to the conversions from and to a list of coefficients.
macro_rules! with_polynomials {
    ($field:expr, |$ring:pat_param, $read:pat_param, $write:pat_param| $body:expr) => {{
        use $crate::arith::finite::polynomials as all;
        let field = $field;
        if all::is_binary(field) {
            let $ring = &all::Packed;
            let $read = |a: &[_]| all::pack(field, a);
            let $write = |a: Vec<u64>| all::unpack(field, &a);
            $body
        } else {
            let $ring = &all::Listed(field);
            let $read = |a: &[_]| $crate::arith::poly::significant(a).to_vec();
            let $write = all::unchanged(field);
            $body
        }
    }};
}
pub(crate) use with_polynomials;
