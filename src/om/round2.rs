//! Zassenhaus's Round 2, as in textbooks: the paper's baseline, and an oracle for the OM algorithm.
//!
//! An order is maximal at p exactly when it is the ring of multipliers of its p-radical (Pohst and
//! Zassenhaus). So start from Z\[x\] and pass to that ring until nothing changes.

use dashu_int::ops::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::arith::echelon::Echelon;
use crate::arith::matrix::Matrix;
use crate::arith::polynomial::{Polynomial, rational_valuation};
use crate::arith::quotient::Quotient;
use crate::arith::ring::{Modular, with_ring};
use crate::arith::{exact, integer, poly, primes};
use crate::error::{Result, ensure, error};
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
        let bits = (2 * order.depth + 2) as f64 * integer::log2(p);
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
        for (i, factors) in
            ideal.basis(p).iter_rows().enumerate().collect::<Vec<_>>().into_iter().rev()
        {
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

    /// The elements whose q-th power is in pO, where q is a power of p that is at least n.
    fn radical(&self) -> Ideal {
        let (n, mut q) = (self.powers.rows, self.p.clone());
        while q < n.into() {
            q *= self.p;
        }
        let identity = diagonal(n, &UBig::ONE);
        let basis = self.image(&identity);
        let images = (0..q.bit_len() - 1).rev().fold(basis.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if q.bit(bit) { self.mul(&square, &basis) } else { square }
        });
        Ideal::kernel(self.p, &self.lift(&images), &identity)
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
mod tests {
    use super::*;

    fn found(p: &str, f: &str) -> Result<(u64, u64)> {
        let found = round2(&crate::text::input::natural(p)?, &f.replace('p', p).parse()?)?;
        Ok((found.index, found.discriminant_valuation))
    }

    #[test]
    fn known_fields_have_their_index_and_discriminant() {
        let third = "((x^2 + p)^2 + (p - 1)*p^3*x)^3 + p^11";
        for (p, f, expected) in [
            ("2", "x + 4", (0, 0)),
            ("2", "x^4 + 6*x^3 + 17*x^2 + 24*x + 13", (0, 4)),
            ("2", "x^3 - x^2 - 2*x - 8", (1, 0)),
            ("3", "x^6 + x^3 + 1", (0, 9)),
            ("3", "x^4 - 3*x^2 + 18", (2, 2)),
            ("3", "x^2 - 3^20", (10, 0)),
            ("3", "x^2 - 3^21", (10, 1)),
            ("3", "x^9 - 135", (12, 18)),
            ("5", third, (52, 11)),
            ("(2^89 - 1)", third, (52, 11)),
        ] {
            assert_eq!(found(p, f), Ok(expected), "{f} at {p}");
        }
    }

    #[test]
    fn the_index_of_a_split_polynomial_is_that_of_its_root_differences() {
        let mut random = crate::arith::random::Random::seeded(1, "round 2");
        for _ in 0..30 {
            let roots: Vec<u64> = (0..6).map(|k| 64 * k + random.word() % 64).collect();
            let pairs = (0..6).flat_map(|i| (0..i).map(move |j| (i, j)));
            let index = pairs.map(|(i, j)| u64::from((roots[i] - roots[j]).trailing_zeros())).sum();
            let f: String = roots.iter().map(|root| format!("(x - {root})")).collect();
            assert_eq!(found("2", &f), Ok((index, 0)), "{f}");
        }
    }

    #[test]
    fn other_input_is_refused() {
        for (p, f, cause) in [
            ("4", "x^2 + 1", "not a prime"),
            ("3", "7", "constant"),
            ("3", "2*x^2 + 1", "monic integer"),
            ("3", "x^2 + 1/2", "monic integer"),
            ("3", "(x + 1)^2", "repeated"),
            ("3", "x^513 + 3", "limit"),
        ] {
            assert!(found(p, f).unwrap_err().to_string().contains(cause), "{f}");
        }
    }
}
