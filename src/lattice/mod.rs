//! Lattices: Z_p-spans of elements of a field.
//!
//! On an orthogonal basis of the field, the valuation of a vector is the least weight of a
//! coordinate, so every problem here is Gaussian elimination modulo a power of p.

mod closest;
mod generators;
mod orthogonality;
mod reduction;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_ratio::RBig;

pub use closest::Closest;
pub use orthogonality::{Orthogonality, check_orthogonality};

use self::generators::Generators;
use self::reduction::{Reduction, Row};
use crate::arith::int::log2;
use crate::arith::linear::dixon::Span;
use crate::arith::ring::matrix::Matrix;
use crate::error::{Error, Result, ensure, error};
use crate::field::{Element, Field};
use crate::number::polynomial::Polynomial;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;

/// The Z_p-span of some elements of a field, orthogonalised once. Cloning is cheap.
///
/// With exact generators every answer is exact. Otherwise an answer holds whatever their unknown
/// parts are, and a question that those leave open is an [`Error::Precision`].
///
/// ```
/// use orthopadic::{Field, Lattice, Natural};
///
/// let field = Field::new(&Natural::from(3u8), &"x^4 - 4x^2 + 16".parse()?)?;
/// let element = |text: &str| field.element(text.parse::<orthopadic::Polynomial>()?);
/// let lattice = Lattice::new(&field, vec![element("1")?, element("x^2")?])?;
/// assert_eq!(lattice.longest_vector()?.valuation.to_string(), "1/2");
/// assert_eq!(lattice.closest_vector(&element("x^2 + 9x")?)?.distance.to_string(), "2");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Lattice(Arc<Parts>);

struct Parts {
    generators: Generators,
    reduction: Reduction,
    /// The rows whose leading parts are known, longest first.
    basis: Vec<Row>,
    /// The least value of what the lattice may hold beyond the span of those, or `None` for nothing.
    horizon: Option<i64>,
    /// The generators from which pivots came, for exact questions of dependence.
    span: Cached<Span>,
}

/// A vector of a lattice, and how the generators make it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LatticeVector {
    /// The vector.
    pub element: Element,
    /// Its valuation.
    pub valuation: Valuation,
    /// One p-integral number for each generator. `element` is exactly that combination.
    pub coefficients: Vec<RBig>,
}

impl Lattice {
    /// The lattice that these elements span. They may be dependent.
    ///
    /// The cost is that of one elimination on m rows of length n + m modulo a power of p, which
    /// fits a word unless the successive maxima are far apart.
    ///
    /// # Errors
    /// If there is no generator, one lies in another field, or the matrix is over the memory limit.
    pub fn new(field: &Field, generators: Vec<Element>) -> Result<Self> {
        let mut generators = Generators::new(field, generators)?;
        // One digit decides most lattices, but more let a closest vector be found in fewer rounds.
        let mut digits = ((40.0 / log2(field.prime())) as usize).max(1);
        loop {
            let (reduction, basis, leftovers) = Reduction::new(&generators, digits)?;
            let mut parts =
                Parts { generators, reduction, basis, horizon: None, span: Cached::new() };
            if parts.settle(&leftovers)? {
                return Ok(Self(Arc::new(parts)));
            }
            (generators, digits) = (parts.generators, 2 * digits);
        }
    }

    /// The field that it lies in.
    pub fn field(&self) -> &Field {
        &self.0.generators.field
    }

    /// The generators, as they were given.
    pub fn generators(&self) -> &[Element] {
        &self.0.generators.elements
    }

    /// The rank over Z_p.
    ///
    /// # Errors
    /// [`Error::Precision`] if the generators are dependent as far as they are known.
    pub fn rank(&self) -> Result<usize> {
        Ok(self.0.whole_basis()?.len())
    }

    /// The valuations v_1 ≤ … ≤ v_m of any orthogonal basis. The norms are p^(−v_i).
    ///
    /// # Errors
    /// As for [`Lattice::rank`].
    pub fn successive_maxima(&self) -> Result<Vec<Valuation>> {
        let valuation = |row: &Row| self.field().valuation(Some(row.value));
        Ok(self.0.whole_basis()?.iter().map(valuation).collect())
    }

    /// At full rank, the valuation v_n − 1 of the least distance from the lattice to a point
    /// outside it. At a lower rank there is no least distance.
    ///
    /// # Errors
    /// As for [`Lattice::rank`].
    pub fn escape_valuation(&self) -> Result<Option<Valuation>> {
        self.0.whole_basis()?;
        Ok(self.0.escape().map(|value| self.field().valuation(Some(value))))
    }

    /// An orthogonal basis, longest vector first.
    ///
    /// # Errors
    /// As for [`Lattice::rank`], and if the vectors are over the memory limit.
    pub fn orthogonal_basis(&self) -> Result<Vec<LatticeVector>> {
        self.vectors(self.0.whole_basis()?)
    }

    /// Solves the longest vector problem: a vector of the second largest norm, since any basis has
    /// one of the largest. Its valuation is the lesser of v_1 + 1 and the least v_i above v_1.
    ///
    /// # Errors
    /// If the lattice is zero, or its generators are known to too few digits.
    pub fn longest_vector(&self) -> Result<LatticeVector> {
        let Parts { basis, horizon, .. } = &*self.0;
        let Some(first) = basis.first() else {
            self.0.whole_basis()?;
            return Err(error!(Invalid, "the lattice is zero, so it has no longest vector"));
        };
        let multiple = first.value + self.field().unit();
        let second = match basis.iter().find(|row| row.value > first.value) {
            Some(row) if row.value <= multiple => row.clone(),
            _ => {
                let coefficients = first.coefficients.iter().map(|c| c * self.field().prime());
                Row { value: multiple, coefficients: coefficients.collect(), origin: first.origin }
            }
        };
        if let Some(horizon) = horizon.filter(|&horizon| horizon < second.value) {
            return Err(self.0.undetermined("the second largest norm", horizon));
        }
        Ok(self.vectors(&[second])?.remove(0))
    }

    /// Whether the two are the same lattice.
    ///
    /// # Errors
    /// If they lie in different fields, or their precision leaves the question open.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        ensure!(self.field() == other.field(), Invalid, "the lattices lie in two different fields");
        // A sublattice with the same successive maxima has index 1.
        if self.successive_maxima()? != other.successive_maxima()? {
            return Ok(false);
        }
        let mut answer = Ok(true);
        for generator in other.generators() {
            match self.contains(generator) {
                Ok(true) => {}
                Err(open @ Error::Precision(_)) => answer = Err(open),
                settled => return settled,
            }
        }
        answer
    }

    fn vectors(&self, rows: &[Row]) -> Result<Vec<LatticeVector>> {
        let generators = &self.0.generators;
        let matrix = Matrix::from_rows(generators.len(), rows.iter().map(|row| &row.coefficients));
        let vector = |(element, row): (Element, &Row)| LatticeVector {
            element,
            valuation: self.field().valuation(Some(row.value)),
            coefficients: row.coefficients.iter().cloned().map(RBig::from).collect(),
        };
        Ok(generators.combinations(&matrix)?.into_iter().zip(rows).map(vector).collect())
    }
}

impl Parts {
    /// Finds the horizon, and drops the rows that lie beyond their own precision. Returns whether
    /// the reduction had enough digits to account for each row that got no pivot.
    fn settle(&mut self, leftovers: &[Row]) -> Result<bool> {
        let (generators, reach) = (&self.generators, self.reduction.reach);
        let error = |coefficients: &[IBig]| generators.blur(coefficients).map(|blur| blur.value);
        let mut unknown = Vec::new();
        self.basis.retain(|row| {
            let hidden = error(&row.coefficients).filter(|&error| error <= row.value);
            unknown.extend(hidden);
            hidden.is_none()
        });
        let escape = self.escape();
        for row in leftovers {
            match error(&row.coefficients).filter(|&error| error <= reach) {
                Some(error) => unknown.push(error),
                // What is left of the row is shorter than any vector outside the lattice.
                None if escape.is_some() => {}
                None => {
                    let given = generators.elements[row.origin].polynomial();
                    let Some(mut relation) = self.express(given)? else { return Ok(false) };
                    relation[row.origin] = RBig::NEG_ONE;
                    unknown.extend(generators.rational_blur(&relation).map(|blur| blur.value));
                }
            }
        }
        self.horizon = unknown.into_iter().filter(|&error| escape.is_none_or(|e| error <= e)).min();
        Ok(true)
    }

    /// At full rank, the value above which every element is in the lattice.
    fn escape(&self) -> Option<i64> {
        let field = &self.generators.field;
        self.basis.get(field.degree() - 1).map(|shortest| shortest.value - field.unit())
    }

    /// The coefficients that make `target` from the generators' representatives, if any do.
    fn express(&self, target: &Polynomial) -> Result<Option<Vec<RBig>>> {
        let (generators, origins) = (&self.generators, &self.reduction.origins);
        let mut coefficients = vec![RBig::ZERO; generators.len()];
        if target.is_zero() || origins.is_empty() {
            return Ok(target.is_zero().then_some(coefficients));
        }
        let given = |i: &usize| generators.elements[*i].polynomial();
        let span = self.span.get_or_init(|| {
            let rows = origins.iter().map(|i| given(i).numerators());
            Span::new(Matrix::from_rows(generators.field.degree(), rows))
        });
        let Some(found) = span.express(target.numerators())? else { return Ok(None) };
        for (i, c) in origins.iter().zip(found) {
            let scale = given(i).denominator().clone().into();
            coefficients[*i] = c * RBig::from_parts(scale, target.denominator().clone());
        }
        Ok(Some(coefficients))
    }

    fn whole_basis(&self) -> Result<&[Row]> {
        match self.horizon {
            None => Ok(&self.basis),
            Some(horizon) => Err(self
                .undetermined("the lattice's rank or basis", horizon)
                .with_hint(format_args!("the rank is at least {}", self.basis.len()))),
        }
    }

    fn undetermined(&self, what: &str, value: i64) -> Error {
        let known = self.generators.field.valuation(Some(value));
        error!(
            Precision,
            "{what} is not determined, as the input is known only below valuation {known}; \
             give more digits, or exact vectors"
        )
    }
}

impl fmt::Debug for Lattice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "Lattice {{ field: {:?}, generators: {} }}",
            self.field(),
            self.generators().len()
        )
    }
}
