//! A lattice's matrix, coordinates on it, and the images of a lattice.

use dashu_ratio::RBig;

use super::Lattice;
use super::ambient::Ambient;
use super::point::Point;
use crate::error::{Result, ensure, error};
use crate::field::{Element, Field};
use crate::matrix::Matrix;
use crate::number::padic::Padic;
use crate::number::polynomial::{Polynomial, rational_valuation};
use crate::runtime::{limits, parallel};

impl<A: Ambient> Lattice<A> {
    /// The matrix over Q_p whose rows are the generators. In a field a row has the coefficients in x.
    ///
    /// # Errors
    /// If it is over a limit.
    pub fn matrix(&self) -> Result<Matrix> {
        let chart = self.ambient().chart_for(&[])?;
        self.as_matrix(self.generators(), |a| {
            let Point { center, uncertainty } = chart.point(a)?;
            let digits = |k| uncertainty.as_ref().and_then(|unknown| unknown.digits.at(k));
            let entry = |k| Padic { value: center.coefficient(k), precision: digits(k) };
            Ok((0..chart.dimension()).map(entry).collect())
        })
    }

    /// The lattice of the products v·A, for an n × n matrix over Q_p and each v of this lattice, taken
    /// as a row of [`Lattice::matrix`].
    ///
    /// # Errors
    /// If the matrix has another shape or field.
    pub fn image(&self, map: &Matrix) -> Result<Self> {
        let (p, n, (rows, columns)) = (self.0.chart.prime(), self.0.chart.dimension(), map.shape());
        ensure!(
            (rows, columns) == (n, n),
            Invalid,
            "a map of this {} is an {n} × {n} matrix, but this one is {rows} × {columns}",
            A::NOUN
        );
        let numbers = map.numbers().filter(|_| map.field().prime() == p);
        let numbers = numbers.ok_or_else(|| error!(Invalid, "the matrix must be over Q_{p}"))?;
        let own = self.matrix()?;
        let images = own.mul(&Matrix::from_numbers(own.field(), numbers)?)?;
        let vector = |row: Vec<Padic>| {
            let (values, digits): (Vec<_>, _) =
                row.into_iter().map(|x| (x.value, x.precision)).unzip();
            self.ambient().with_entries(Polynomial::from_rationals(values)?, digits)
        };
        let rows = images.numbers().expect("the field is Q_p");
        Self::spanned(self.ambient(), rows.into_iter().map(vector).collect::<Result<_>>()?)
    }

    /// The lattice whose generators are c times these.
    ///
    /// # Errors
    /// If they are over a limit.
    pub fn scaled(&self, c: &RBig) -> Result<Self> {
        let (chart, shift) = (&self.0.chart, rational_valuation(c, self.0.chart.prime()));
        let scaled = |Point { center, uncertainty }| {
            let moved = uncertainty.zip(shift).map(|(own, k)| own.added_to(None, k, chart.unit()));
            Ok(Point { center: center.try_scale(c)?, uncertainty: moved })
        };
        self.of_points(self.points()?.into_iter().map(scaled).collect::<Result<_>>()?)
    }

    /// The c_i in Q_p for which the vector is Σ c_i·g_i, where the generators g_i are independent.
    /// It lies in the lattice if they are all integral. It costs an inverse of that size.
    ///
    /// An inexact vector need only lie in the span as far as it is known. The digits given are then
    /// those of every vector of the span that it may be.
    ///
    /// # Errors
    /// If the generators are dependent or may be, or the vector is outside their span.
    ///
    /// ```
    /// let space = orthopadic::Space::new(&3u8.into(), 3)?;
    /// let rows = |text| space.vectors(orthopadic::text::input::matrix(text, space.prime())?);
    /// let lattice = space.lattice(rows("[1, 1, 0; 0, 3, 3]")?)?;
    /// let found = lattice.coordinates(&rows("[2, 14, 12]")?[0].with_precision(5)?)?;
    /// assert_eq!((found[1].value.clone(), found[1].precision), (4.into(), Some(4)));
    /// # Ok::<(), orthopadic::Error>(())
    /// ```
    pub fn coordinates(&self, vector: &A::Vector) -> Result<Vec<Padic>> {
        let (count, rank) = (self.generators().len(), self.rank()?);
        ensure!(
            rank == count,
            Invalid,
            "coordinates need a basis, but the {count} generators have rank {rank}"
        );
        let rows = |vectors| self.as_matrix(vectors, |a| self.ambient().numbers_of(a));
        let found = rows(self.generators())?.coordinates(&rows(std::slice::from_ref(vector))?)?;
        let found =
            found.ok_or_else(|| error!(Invalid, "the vector is outside the lattice's span"))?;
        Ok(found.numbers().expect("the field is Q_p").remove(0))
    }

    fn as_matrix(
        &self,
        vectors: &[A::Vector],
        row: impl Fn(&A::Vector) -> Result<Vec<Padic>> + Sync,
    ) -> Result<Matrix> {
        let n = self.0.chart.dimension();
        limits::check_memory(
            8.0 * limits::storage(vectors.len() * n, 0.0),
            "the lattice's matrix",
        )?;
        let rows = parallel::map(vectors, 50 * n, row).into_iter().collect::<Result<_>>()?;
        Matrix::from_numbers(&Field::rationals(self.0.chart.prime())?, rows)
    }
}

impl Lattice {
    /// The lattice whose generators are a times these.
    ///
    /// # Errors
    /// If a lies in another field, or a product is over a limit.
    pub fn times(&self, a: &Element) -> Result<Self> {
        let products = parallel::map(self.generators(), 200 * self.field().degree(), |b| b.mul(a));
        Self::new(self.field(), products.into_iter().collect::<Result<_>>()?)
    }
}
