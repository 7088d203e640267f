//! Zassenhaus's Round 2, as in textbooks: the paper's baseline, and an oracle for the OM algorithm.
//!
//! An order is maximal at p exactly when it is the ring of multipliers of its p-radical (Pohst and
//! Zassenhaus). So start from Z\[x\] and pass to that ring until nothing changes.

use dashu_int::ops::{DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::arith::finite::primes;
use crate::arith::linear::echelon::Echelon;
use crate::arith::poly::quotient::Quotient;
use crate::arith::ring::matrix::Matrix;
use crate::arith::ring::{Modular, with_ring};
use crate::arith::{int, poly};
use crate::error::{Result, ensure, error};
use crate::number::exact;
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::runtime::{interrupt::checkpoint, limits};

/// A round takes about n⁴ operations, which is minutes at this degree.
const MAX_DEGREE: usize = 512;

/// What [`round2`] finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Round2 {
    /// The valuation of the index of Z\[x\]/(f) in the maximal order.
    pub index: u64,
    /// The valuation of the discriminant of the maximal order.
    pub discriminant_valuation: u64,
}

/// The index and discriminant at p of a monic squarefree integer polynomial, by Round 2.
///
/// It takes up to index + 1 rounds of O(n⁴) operations. [`analyze`](crate::analyze) gives the same
/// far faster, by another method.
///
/// # Errors
/// If p is not a prime, f is not such a polynomial, or its degree is over 512.
///
/// ```
/// let found = orthopadic::round2(&3u8.into(), &"x^4 - 3*x^2 + 18".parse()?)?;
/// assert_eq!((found.index, found.discriminant_valuation), (2, 2));
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn round2(p: &UBig, f: &Polynomial) -> Result<Round2> {
    primes::check_prime(p)?;
    let n = f.degree().unwrap_or(0);
    ensure!(n > 0, Invalid, "the polynomial is constant; it needs degree 1 or more");
    ensure!(f.is_monic() && f.is_integral(), Invalid, "Round 2 needs a monic integer polynomial");
    ensure!(n <= MAX_DEGREE, Limit, "degree {n} is over Round 2's limit of {MAX_DEGREE}");
    let discriminant = rational_valuation(&exact::norm(&f.derivative(), f)?, p)
        .ok_or_else(|| error!(Invalid, "Round 2 needs a polynomial without repeated factors"))?
        as u64;
    let (mut order, mut index) = (Order::of_powers(n), 0);
    // The square of the index divides the discriminant.
    while discriminant >= 2 * index + 2 {
        let bits = (2 * order.depth + 2) as f64 * int::log2(p);
        limits::check_memory(limits::storage(16 * n * n, 2.0 * bits), "Round 2")?;
        let multipliers = with_ring!(p.pow(2 * order.depth + 2), |ring| {
            Residues::new(&ring, p, f, &order).multipliers()
        });
        if multipliers.pivots.is_empty() {
            break;
        }
        index += multipliers.pivots.len() as u64;
        order = order.enlarged(p, &multipliers);
    }
    Ok(Round2 { index, discriminant_valuation: discriminant - 2 * index })
}

/// The order with basis ω_i = `numerators[i]`/p^depth, of degree n − 1 − i, in Hermite form.
struct Order {
    numerators: Vec<Vec<IBig>>,
    depth: usize,
}

/// An ideal between pO and O, as the reduced echelon form of its image in O/pO.
struct Ideal {
    rows: Matrix<IBig>,
    pivots: Vec<usize>,
}

impl Ideal {
    /// The combinations of the rows of `vectors` that make those of `images` vanish modulo p.
    fn kernel(p: &UBig, images: &Matrix<IBig>, vectors: &Matrix<IBig>) -> Self {
        with_ring!(p.clone(), |field| {
            let both = images.iter_rows().zip(vectors.iter_rows());
            let both = both.map(|(image, vector)| field.reduce_all(&[image, vector].concat()));
            let both = Matrix::from_rows(images.columns + vectors.columns, both);
            let vanishing = Echelon::new(&field, p, both, images.columns).1.rows;
            let kernel = vanishing.iter_rows().map(|row| &row[images.columns..]);
            let kernel = Matrix::from_rows(vectors.columns, kernel);
            let echelon = Echelon::new(&field, p, kernel, vectors.columns).0;
            Self { rows: echelon.rows.map(|x| field.lift(x).into()), pivots: echelon.pivots }
        })
    }

    /// A triangular basis: the row with pivot i where there is one, and p·ω_i elsewhere.
    fn basis(&self, p: &UBig) -> Matrix<IBig> {
        let mut basis = diagonal(self.rows.columns, p);
        for (row, &pivot) in self.rows.iter_rows().zip(&self.pivots) {
            basis.row_mut(pivot).clone_from_slice(row);
        }
        basis
    }
}

fn diagonal(n: usize, entry: &UBig) -> Matrix<IBig> {
    let mut matrix = Matrix::zeros(n, n);
    (0..n).for_each(|i| matrix.row_mut(i)[i] = entry.clone().into());
    matrix
}

fn add_multiple(target: &mut [IBig], factor: &IBig, row: &[IBig]) {
    if !factor.is_zero() {
        target.iter_mut().zip(row).for_each(|(to, x)| *to += factor * x);
    }
}

fn monomial(coefficient: IBig, degree: usize) -> Vec<IBig> {
    let mut coefficients = vec![IBig::ZERO; degree];
    coefficients.push(coefficient);
    coefficients
}

/// Divides a by triangular rows of falling degree, leaves the remainder, and gives the quotients.
fn reduce(a: &mut [IBig], rows: &[Vec<IBig>]) -> Vec<IBig> {
    checkpoint();
    let step = |row: &Vec<IBig>| {
        let top = row.len() - 1;
        let quotient = a.get(top).map_or(IBig::ZERO, |x| x.div_euclid(&row[top]));
        add_multiple(a, &-&quotient, row);
        quotient
    };
    rows.iter().map(step).collect()
}

impl Order {
    fn of_powers(n: usize) -> Self {
        Self { numerators: (0..n).rev().map(|k| monomial(IBig::ONE, k)).collect(), depth: 0 }
    }

    /// The order U/p, for the ideal U.
    fn enlarged(&self, p: &UBig, ideal: &Ideal) -> Self {
        let n = self.numerators.len();
        let mut numerators: Vec<_> = (0..n).map(|i| vec![IBig::ZERO; n - i]).collect();
        let basis = ideal.basis(p);
        for i in (0..n).rev() {
            let factors = basis.row(i);
            let (upper, lower) = numerators.split_at_mut(i + 1);
            (i..n).for_each(|j| add_multiple(&mut upper[i], &factors[j], &self.numerators[j]));
            reduce(&mut upper[i], lower);
        }
        if numerators.iter().flatten().any(|x| !(x.unsigned_abs() % p).is_zero()) {
            return Self { numerators, depth: self.depth + 1 };
        }
        numerators.iter_mut().flatten().for_each(|x| *x /= p);
        Self { numerators, depth: self.depth }
    }
}

/// O/p²O, whose elements are rows of coordinates. Numerators are kept modulo p^(2·depth + 2).
struct Residues<'a, R: Modular> {
    p: &'a UBig,
    quotient: Quotient<R>,
    numerators: Matrix<R::El>,
    /// Row k holds the coordinates of x^k.
    powers: Matrix<R::El>,
    /// p^(2·depth), the denominator of a product.
    denominator: R::El,
}

impl<'a, R: Modular> Residues<'a, R> {
    fn new(ring: &R, p: &'a UBig, f: &Polynomial, order: &Order) -> Self {
        let (n, scale) = (order.numerators.len(), IBig::from(p.pow(order.depth)));
        let powers = (0..n).map(|k| reduce(&mut monomial(scale.clone(), k), &order.numerators));
        Self {
            p,
            quotient: Quotient::new(ring, ring.reduce_all(f.numerators())),
            numerators: Matrix::from_rows(n, order.numerators.iter().map(|r| ring.reduce_all(r))),
            powers: Matrix::from_rows(n, powers.map(|row| ring.reduce_all(&row))),
            denominator: ring.reduce(&(&scale * &scale)),
        }
    }

    fn image(&self, matrix: &Matrix<IBig>) -> Matrix<R::El> {
        matrix.map(|x| self.quotient.base().reduce(x))
    }

    fn lift(&self, matrix: &Matrix<R::El>) -> Matrix<IBig> {
        matrix.map(|x| self.quotient.base().lift(x).into())
    }

    /// Each row of a times the same row of b, or times the only row of b.
    fn mul(&self, a: &Matrix<R::El>, b: &Matrix<R::El>) -> Matrix<R::El> {
        let ring = self.quotient.base();
        let [a, b] = [a, b].map(|x| ring.mul_matrices(x.view(), self.numerators.view()));
        let products = (0..a.rows).map(|i| {
            checkpoint();
            self.quotient.reduce(poly::mul(ring, a.row(i), b.row(i % b.rows)))
        });
        let products = Matrix::from_rows(a.columns, products);
        let scaled = ring.mul_matrices(products.view(), self.powers.view());
        scaled.map(|x| ring.quotient(x, &self.denominator))
    }

    /// The nilpotent elements of O/pO: the kernel of the trace form if p > n, or else of x ↦ x^q.
    fn radical(&self) -> Ideal {
        let identity = diagonal(self.powers.rows, &UBig::ONE);
        let images = match usize::try_from(self.p) {
            Ok(p) if p <= identity.rows => self.high_powers(&self.image(&identity), p),
            _ => self.trace_form(),
        };
        Ideal::kernel(self.p, &self.lift(&images), &identity)
    }

    /// The q-th power of each row, where q is the least power of p that is at least n.
    fn high_powers(&self, rows: &Matrix<R::El>, p: usize) -> Matrix<R::El> {
        let q = p.pow((rows.columns - 1).ilog(p) + 1);
        (0..q.ilog2()).rev().fold(rows.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if q >> bit & 1 == 1 { self.mul(&square, rows) } else { square }
        })
    }

    /// Tr(ω_i·ω_j), from the traces of the powers of x, which Newton's identities give.
    fn trace_form(&self) -> Matrix<R::El> {
        let (ring, f, n) = (self.quotient.base(), self.quotient.modulus(), self.powers.rows);
        let mut traces = vec![ring.reduce_word(n as u64)];
        for k in 1..2 * n - 1 {
            let sum = ring.sum_of_products(f[..n].iter().rev().zip(traces[1..].iter().rev()));
            let last = n.checked_sub(k).map(|i| ring.mul(&f[i], &ring.reduce_word(k as u64)));
            traces.push(ring.neg(&ring.add(&sum, &last.unwrap_or_default())));
        }
        let hankel = Matrix::from_rows(n, traces.windows(n));
        let left = ring.mul_matrices(self.numerators.view(), hankel.view());
        let entry = |a: &[R::El], b: &[R::El]| {
            ring.quotient(&ring.sum_of_products(a.iter().zip(b)), &self.denominator)
        };
        let row = |a| self.numerators.iter_rows().map(|b| entry(a, b)).collect::<Vec<_>>();
        Matrix::from_rows(n, left.iter_rows().map(row))
    }

    /// The u with uI ⊂ pI, for the radical I. They lie in I, and u/p are the multipliers of I.
    fn multipliers(&self) -> Ideal {
        let (ring, radical) = (self.quotient.base(), self.radical());
        let (generators, p) = (self.image(&radical.rows), ring.reduce(self.p.as_ibig()));
        let mut found = Ideal { rows: radical.rows.clone(), pivots: radical.pivots.clone() };
        // I is generated by these rows and p, and u·p is in pI already.
        for generator in generators.iter_rows() {
            if found.pivots.is_empty() {
                break;
            }
            let generator = Matrix::from_rows(generator.len(), [generator]);
            let mut products = self.mul(&self.image(&found.rows), &generator);
            // The coordinates on the basis of I: those at the pivots, and what is left, over p.
            let leading = Matrix::select_columns(products.view(), &radical.pivots);
            let spanned = ring.mul_matrices(leading.view(), generators.view());
            poly::sub_assign(ring, &mut products.data, &spanned.data);
            let mut coordinates = products.map(|x| ring.quotient(x, &p));
            for (i, row) in leading.iter_rows().enumerate() {
                for (&pivot, x) in radical.pivots.iter().zip(row) {
                    coordinates.row_mut(i)[pivot] = x.clone();
                }
            }
            found = Ideal::kernel(self.p, &self.lift(&coordinates), &found.rows);
        }
        found
    }
}

#[cfg(test)]
mod tests;
