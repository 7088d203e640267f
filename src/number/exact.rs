//! Exact algorithms on rational polynomials: division, squarefree parts, and norms, inverses and
//! characteristic polynomials modulo a monic polynomial. Each size bound is Hadamard's or Landau's.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::polynomial::Polynomial;
use crate::arith::int::{self, log2_norm};
use crate::arith::ntt::transform::{NttPrime, PRIME_BITS};
use crate::arith::poly;
use crate::arith::poly::compose::check_baby_steps;
use crate::arith::poly::gcd;
use crate::arith::poly::quotient::{Quotient, div_rem};
use crate::arith::poly::symmetric::modular_charpoly;
use crate::arith::ring::crt;
use crate::arith::ring::integers::Integers;
use crate::arith::ring::word::WordMod;
use crate::arith::ring::{Modular, Ring};
use crate::error::Result;
use crate::runtime::{limits, parallel};

/// 1/a mod x^length, for a with constant term 1.
pub(crate) fn series_inverse(a: &Polynomial, length: usize) -> Result<Polynomial> {
    if length <= 1 {
        return Ok(Polynomial::one());
    }
    let known = series_inverse(a, length.div_ceil(2))?;
    let error = a.mul_low(&known, length)?.sub(&Polynomial::one());
    Ok(known.sub(&known.mul_low(&error, length)?))
}

/// Quotient and remainder by the monic m.
pub(crate) fn divide(a: &Polynomial, m: &Polynomial) -> Result<(Polynomial, Polynomial)> {
    let Some(length) = (a.len() + 1).checked_sub(m.len()).filter(|&length| length > 0) else {
        return Ok((Polynomial::default(), a.clone()));
    };
    let reciprocal = series_inverse(&m.reversed(m.len(), length), length)?;
    let quotient =
        a.reversed(a.len(), length).mul_low(&reciprocal, length)?.reversed(length, length);
    let rest = a.sub(&quotient.mul(m)?);
    Ok((quotient, rest))
}

/// The monic gcd g of a and b, which are not zero, then a/g and b/g.
pub(crate) fn gcd_with_cofactors(a: &Polynomial, b: &Polynomial) -> Result<[Polynomial; 3]> {
    let tops = [a, b].map(|x| &x.numerators()[x.len() - 1]);
    let scale = IBig::from(int::gcd(&tops[0].unsigned_abs(), &tops[1].unsigned_abs()));
    let longest = a.len().max(b.len());
    let (mut images, mut least, mut used) = (Vec::new(), longest + 1, 0);
    // A prime can only make the gcd too large, and a candidate that divides both is no larger.
    loop {
        let count = 2 * used + 1;
        crt::check_size(
            a.len() + b.len(),
            (count * PRIME_BITS) as f64,
            "the squarefree decomposition",
        )?;
        let found = parallel::map(used..count, 1000 * longest, |position| {
            let field = WordMod::transform_field(NttPrime::nth(position), 4 * longest);
            let [a, b] = [a, b].map(|x| field.reduce_all(x.numerators()));
            (a.last() != Some(&0) && b.last() != Some(&0)).then(|| {
                let common = gcd::gcd(&field, &a, &b);
                let parts = [
                    poly::scale(&field, &common, &field.reduce(&scale)),
                    div_rem(&field, &a, &common).0,
                    div_rem(&field, &b, &common).0,
                ];
                (common.len(), (field.value(), parts.concat()))
            })
        });
        used = count;
        for (length, image) in found.into_iter().flatten() {
            if length < least {
                (images, least) = (Vec::new(), length);
            }
            images.extend((length == least).then_some(image));
        }
        if least == 1 {
            return Ok([Polynomial::one(), a.clone(), b.clone()]);
        }
        if let Some((_, first)) = images.first() {
            let mut common = crt::combine(first.len(), &images);
            let right = Polynomial::over(common.split_off(a.len() + 1), b.denominator().clone());
            let left = Polynomial::over(common.split_off(least), a.denominator().clone());
            let common = Polynomial::integral(common).monic();
            if common.len() == least && common.mul(&left)? == *a && common.mul(&right)? == *b {
                return Ok([common, left, right]);
            }
        }
    }
}

/// Coprime monic squarefree polynomials whose powers multiply to a constant times a (Yun).
pub(crate) fn squarefree(a: &Polynomial) -> Result<Vec<(Polynomial, usize)>> {
    limits::check_polynomial(a.len(), 50.0, "the squarefree decomposition")?;
    let [common, mut radical, mut slope] = gcd_with_cofactors(a, &a.derivative())?;
    if common.len() == 1 {
        return Ok(vec![(a.monic(), 1)]);
    }
    let mut parts = Vec::new();
    for multiplicity in 1.. {
        slope = slope.sub(&radical.derivative());
        if slope.is_zero() {
            parts.push((radical.monic(), multiplicity));
            break;
        }
        let part;
        [part, radical, slope] = gcd_with_cofactors(&radical, &slope)?;
        parts.extend((part.len() > 1).then_some((part, multiplicity)));
    }
    Ok(parts)
}

/// With A the numerator of a and D the denominator of the monic m, computes `count` integers
/// D^(deg a)·c from the images of the c, each of which is a minor of the Sylvester matrix or a
/// coefficient of Res(m, X − A). Returns them and D^(deg a).
fn sylvester_integers(
    (a, m): (&Polynomial, &Polynomial),
    count: usize,
    what: &str,
    image: impl Fn(&WordMod, &[u64], Vec<u64>) -> Option<Vec<u64>> + Sync,
) -> Result<(Vec<IBig>, UBig)> {
    let (n, degree) = (m.len() - 1, a.len().saturating_sub(1));
    let own = log2_norm(&[a.numerators(), &[IBig::ONE]].concat());
    let bits = degree as f64 * log2_norm(m.numerators()) + n as f64 * own;
    crt::check_size(count, bits, what)?;
    limits::check_polynomial(n, 50.0, what)?;
    let integers = crt::from_images(count, bits, 4 * m.len(), |field| {
        let scale = field.pow_word(&field.reduce(m.denominator().as_ibig()), degree as u64);
        let values =
            image(field, &poly::trimmed(field.reduce_all(a.numerators())), m.image(field)?)?;
        Some(poly::scale(field, &values, &scale))
    });
    Ok((integers, m.denominator().pow(degree)))
}

/// The product of the values of a at the roots of the monic m, where deg a < deg m.
pub(crate) fn norm(a: &Polynomial, m: &Polynomial) -> Result<RBig> {
    let what = "the exact norm";
    limits::check_integer((m.len() - 1) as f64 * int::log2(a.denominator()), what)?;
    let (mut resultant, scale) = sylvester_integers((a, m), 1, what, |field, a, m| {
        Some(vec![gcd::resultant(field, a, &m)])
    })?;
    Ok(RBig::from_parts(resultant.remove(0), scale * a.denominator().pow(m.len() - 1)))
}

/// 1/a modulo the monic irreducible m, where a is not zero and deg a < deg m.
pub(crate) fn inverse(a: &Polynomial, m: &Polynomial) -> Result<Polynomial> {
    if a.len() == 1 {
        return Ok(Polynomial::constant(RBig::ONE / a.coefficient(0)));
    }
    let (mut cofactor, _) =
        sylvester_integers((a, m), m.len(), "the exact inverse", |field, a, m| {
            let (inverse, resultant) = gcd::inverse_and_resultant(field, a, &m)?;
            let mut image = poly::padded(poly::scale(field, &inverse, &resultant), m.len() - 1);
            image.push(resultant);
            Some(image)
        })?;
    let (sign, resultant) = cofactor.pop().unwrap_or_default().into_parts();
    let factor = IBig::from_parts(sign, a.denominator().clone());
    Ok(Polynomial::over(cofactor.into_iter().map(|c| c * &factor).collect(), resultant))
}

/// The characteristic polynomial of a modulo the monic m, where deg a < deg m.
pub(crate) fn charpoly(a: &Polynomial, m: &Polynomial) -> Result<Polynomial> {
    let (what, n) = ("the exact characteristic polynomial", m.len() - 1);
    check_baby_steps(n, 50.0, what)?;
    crt::check_size(n + 1, n as f64 * int::log2(a.denominator()), what)?;
    let (mut coefficients, _) = sylvester_integers((a, m), m.len(), what, |field, a, m| {
        Some(modular_charpoly(&Quotient::new(field, m), &field.modulus(), &a.to_vec()))
    })?;
    let mut power = UBig::ONE;
    for coefficient in &mut coefficients {
        *coefficient *= &power;
        power *= a.denominator();
    }
    Ok(Polynomial::integral(coefficients).monic())
}

/// The sum of the values of a at the roots of the monic m.
pub(crate) fn trace(a: &Polynomial, m: &Polynomial) -> Result<RBig> {
    let (n, length) = (m.len() - 1, a.len());
    let reciprocal = series_inverse(&m.reversed(n + 1, length.max(1)), length)?;
    let sums = m.derivative().reversed(n, length).mul_low(&reciprocal, length)?;
    let total = Integers.sum_of_products(a.numerators().iter().zip(sums.numerators()));
    Ok(RBig::from_parts(total, a.denominator() * sums.denominator()))
}
