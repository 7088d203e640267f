//! Matrices over Q_p and its finite extensions.
//!
//! Exact entries give exact answers. Otherwise an answer has the digits that hold for all that the
//! entries may be: the rows and columns are scaled until all entries are known equally well, and the
//! elimination always pivots on an entry of least valuation, which loses none of those digits.

mod arithmetic;
mod determinant;
pub(crate) mod documents;
mod elimination;
mod entry;
mod exact;
mod images;
mod integers;
mod precision;
mod random;
mod rank;
mod smith;
mod solve;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use dashu_ratio::RBig;

pub use smith::SmithForm;

use self::entry::{Entry, is_infinite};
use crate::arith::linear::powers::Powers;
use crate::error::{Result, ensure, error};
use crate::field::{Element, Field, Form};
use crate::number::padic::Padic;
use crate::number::valuation::Valuation;
use crate::runtime::cached::Cached;
use crate::runtime::interrupt::checkpoint;
use crate::runtime::{limits, parallel};

/// A matrix of any shape over a [`Field`]. Each entry is exact or has its own precision. Cloning is
/// cheap.
///
/// The operators `+`, `-` and `*` panic where the methods of the same names return an error. `*` also
/// takes an [`Element`] on either side.
///
/// ```
/// use orthopadic::Field;
/// use orthopadic::matrix::Matrix;
/// use orthopadic::text::input;
///
/// let field = Field::rationals(&3u8.into())?;
/// let a = Matrix::from_numbers(&field, input::matrix("[1, 2; 4, 17]", field.prime())?)?;
/// assert_eq!(a.inverse()?.to_string(), "[17/9, -2/9; -4/9, 1/9]");
/// assert_eq!(a.with_precision(5)?.determinant()?.to_string(), "9 + O(3^5)");
/// # Ok::<(), orthopadic::Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix(Arc<Parts>);

struct Parts {
    field: Field,
    width: usize,
    entries: Vec<Vec<Entry>>,
    bounds: Cached<precision::Bounds>,
    search: Cached<rank::Search>,
}

impl Matrix {
    /// The matrix with these rows. With none, it is 0 × 0.
    ///
    /// # Errors
    /// If the rows differ in length, or an entry lies in another field.
    pub fn new(field: &Field, rows: Vec<Vec<Element>>) -> Result<Self> {
        Self::of_rows(field, rows, |a| field.check_owns(&a).and_then(|()| Entry::of(a)))
    }

    /// The same for rows of numbers of Q_p, which over Q_p itself makes no [`Element`].
    ///
    /// # Errors
    /// If the rows differ in length, or a precision is over the limit.
    pub fn from_numbers(field: &Field, rows: Vec<Vec<Padic>>) -> Result<Self> {
        let mut powers = Powers::of(field.prime());
        Self::of_rows(field, rows, |x| {
            let (digits, mut entry) = (x.precision, Entry::Number(x));
            if let Some(digits) = digits {
                field.check_precision(digits.unsigned_abs().max(1) as usize)?;
                entry.blur(digits, field.prime(), &mut powers)?;
            }
            if field.degree() == 1 { Ok(entry) } else { entry.element(field).map(Entry::Element) }
        })
    }

    /// The matrix of this shape whose entries are exactly zero.
    ///
    /// # Errors
    /// If it is over the memory limit.
    pub fn zero(field: &Field, height: usize, width: usize) -> Result<Self> {
        Self::check_size(field, height, width)?;
        Ok(Self::of(field, width, vec![vec![Entry::rational(field, RBig::ZERO); width]; height]))
    }

    /// The n × n identity matrix.
    ///
    /// # Errors
    /// If it is over the memory limit.
    pub fn identity(field: &Field, n: usize) -> Result<Self> {
        let mut rows = Self::zero(field, n, n)?.into_entries();
        (0..n).for_each(|k| rows[k][k] = Entry::rational(field, RBig::ONE));
        Ok(Self::of(field, n, rows))
    }

    /// The field of the entries.
    pub fn field(&self) -> &Field {
        &self.0.field
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.height(), self.width())
    }

    /// The entry in row i and column j, counted from 0.
    ///
    /// # Errors
    /// If there is none.
    pub fn entry(&self, i: usize, j: usize) -> Result<Element> {
        let ((m, n), entry) = (self.shape(), self.entries().get(i).and_then(|row| row.get(j)));
        entry
            .ok_or_else(|| error!(Invalid, "a {m} × {n} matrix has no entry ({i}, {j})"))?
            .element(self.field())
    }

    /// All the entries, by rows.
    ///
    /// # Errors
    /// If they are over a limit.
    pub fn rows(&self) -> Result<Vec<Vec<Element>>> {
        let row = |row: &Vec<Entry>| row.iter().map(|x| x.element(self.field())).collect();
        parallel::map(self.entries(), self.cost_of_row(), row).into_iter().collect()
    }

    /// The same as numbers, if the field is Q_p.
    pub fn numbers(&self) -> Option<Vec<Vec<Padic>>> {
        (self.field().degree() == 1)
            .then(|| (0..self.height()).map(|i| self.row_of_numbers(i)).collect())
    }

    /// Whether no entry has an unknown part.
    pub fn is_exact(&self) -> bool {
        self.entries().iter().flatten().all(|entry| is_infinite(entry.error()))
    }

    /// The least valuation that the unknown part of an entry can have; infinite for an exact matrix.
    pub fn error_valuation(&self) -> Valuation {
        let least = precision::least(self.entries().iter().flatten().map(Entry::error));
        self.field().valuation(precision::most([least]))
    }

    /// The same matrix with each entry known to the valuation `digits` at best.
    ///
    /// # Errors
    /// If `digits` is zero or over the limit.
    pub fn with_precision(self, digits: usize) -> Result<Self> {
        self.field().check_precision(digits)?;
        let error = digits as i64 * self.field().e();
        integers::digits_for(self.field(), error, self.len() / 2)?;
        self.blurred(|_, _| error)
    }

    /// The exact matrix of each entry's [lift](Element::lift).
    ///
    /// # Errors
    /// If that is over a limit.
    pub fn lift(&self) -> Result<Self> {
        if self.is_exact() { Ok(self.clone()) } else { self.map(Entry::lift) }
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let column = |j: usize| self.entries().iter().map(|row| row[j].clone()).collect();
        Self::of(self.field(), self.height(), (0..self.width()).map(column).collect())
    }

    /// Whether every entry is zero as far as it is known.
    ///
    /// # Errors
    /// If the valuation of an entry is over a limit.
    pub fn is_zero(&self) -> Result<bool> {
        let precision::Bounds { floors, errors } = self.bounds()?;
        Ok(floors.data.iter().zip(&errors.data).all(|(floor, error)| floor >= error))
    }

    /// Whether the two have one shape, and agree as far as they are known.
    ///
    /// # Errors
    /// If they lie over different fields.
    pub fn is_equal_to(&self, other: &Self) -> Result<bool> {
        Ok(self.shape() == other.shape() && self.sub(other)?.is_zero()?)
    }

    /// Whether the two are the same matrix.
    ///
    /// # Errors
    /// As [`Matrix::is_equal_to`], and [`Error::Precision`](crate::Error::Precision) if they agree
    /// as far as they are known, but one is not exact.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        let gap = (self.shape() == other.shape()).then(|| self.sub(other)).transpose()?;
        let Some(gap) = gap else { return Ok(false) };
        let agree = gap.is_zero()?;
        ensure!(
            !agree || gap.is_exact(),
            Precision,
            "the matrices agree as far as they are known, so whether they are equal is not \
             determined; is_equal_to and is_zero compare as far as the digits are known"
        );
        Ok(agree)
    }
}

impl Matrix {
    fn of(field: &Field, width: usize, entries: Vec<Vec<Entry>>) -> Self {
        let (field, bounds, search) = (field.clone(), Cached::new(), Cached::new());
        Self(Arc::new(Parts { field, width, entries, bounds, search }))
    }

    fn of_rows<T>(
        field: &Field,
        rows: Vec<Vec<T>>,
        mut entry: impl FnMut(T) -> Result<Entry>,
    ) -> Result<Self> {
        let width = rows.first().map_or(0, Vec::len);
        Self::check_size(field, rows.len(), width)?;
        let row = |(row, i): (Vec<T>, usize)| {
            checkpoint();
            let length = row.len();
            ensure!(
                length == width,
                Invalid,
                "row {i} has length {length}, but the first row has length {width}"
            );
            row.into_iter().map(&mut entry).collect()
        };
        Ok(Self::of(field, width, rows.into_iter().zip(1..).map(row).collect::<Result<_>>()?))
    }

    fn check_size(field: &Field, height: usize, width: usize) -> Result<()> {
        let one = if field.degree() == 1 { 100.0 } else { 400.0 };
        limits::check_memory(one * height.max(1) as f64 * width.max(1) as f64, "this matrix")
    }

    fn entries(&self) -> &[Vec<Entry>] {
        &self.0.entries
    }

    fn into_entries(self) -> Vec<Vec<Entry>> {
        Arc::try_unwrap(self.0).map_or_else(|shared| shared.entries.clone(), |own| own.entries)
    }

    fn row_of_numbers(&self, i: usize) -> Vec<Padic> {
        let number = |entry: &Entry| match entry {
            Entry::Number(x) => x.clone(),
            Entry::Element(_) => unreachable!("the degree is 1"),
        };
        self.entries()[i].iter().map(number).collect()
    }

    fn height(&self) -> usize {
        self.0.entries.len()
    }

    fn width(&self) -> usize {
        self.0.width
    }

    fn len(&self) -> usize {
        self.height() * self.width()
    }

    /// About the nanoseconds in which the entries of a row are converted.
    fn cost_of_row(&self) -> usize {
        30 * self.width() * self.field().degree()
    }

    /// The letters of results: θ and π, if a constructed field was given an entry in them.
    fn letters(&self) -> Form {
        let in_tower =
            |entry: &Entry| matches!(entry, Entry::Element(a) if a.form() == Form::Tower);
        let is_tower =
            self.field().construction().is_some() && self.entries().iter().flatten().any(in_tower);
        if is_tower { Form::Tower } else { Form::X }
    }

    /// The side of a matrix that must be square to have `what`.
    fn side(&self, what: &str) -> Result<usize> {
        let (m, n) = self.shape();
        ensure!(m == n, Invalid, "only a square matrix has {what}, and this one is {m} × {n}");
        Ok(n)
    }

    fn check_beside(&self, other: &Self, fits: bool, rule: &str) -> Result<()> {
        ensure!(
            self.field() == other.field(),
            Invalid,
            "the matrices lie over two different fields"
        );
        let ((m, n), (r, s)) = (self.shape(), other.shape());
        ensure!(fits, Invalid, "the matrices are {m} × {n} and {r} × {s}, but they must {rule}");
        Ok(())
    }

    fn map(&self, change: impl Fn(&Entry) -> Result<Entry> + Sync) -> Result<Self> {
        let row = |row: &Vec<Entry>| row.iter().map(&change).collect();
        let rows = parallel::map(self.entries(), self.cost_of_row(), row);
        Ok(Self::of(self.field(), self.width(), rows.into_iter().collect::<Result<_>>()?))
    }

    /// With an unknown part of this value added to each entry.
    fn blurred(self, error: impl Fn(usize, usize) -> i64) -> Result<Self> {
        let (field, width, mut rows) = (self.field().clone(), self.width(), self.into_entries());
        let mut powers = Powers::of(field.prime());
        for (i, row) in rows.iter_mut().enumerate() {
            checkpoint();
            for (j, entry) in row.iter_mut().enumerate() {
                entry.blur(error(i, j), field.prime(), &mut powers)?;
            }
        }
        Ok(Self::of(&field, width, rows))
    }

    pub(crate) fn rows_at(&self, numbers: &[usize]) -> Self {
        let rows = numbers.iter().map(|&i| self.entries()[i].clone());
        Self::of(self.field(), self.width(), rows.collect())
    }

    fn columns_at(&self, numbers: &[usize]) -> Self {
        let row = |row: &Vec<Entry>| numbers.iter().map(|&j| row[j].clone()).collect();
        Self::of(self.field(), numbers.len(), self.entries().iter().map(row).collect())
    }

    /// With the columns of another matrix after its own.
    fn beside(&self, other: &Self) -> Self {
        let rows = self.entries().iter().zip(other.entries()).map(|(a, b)| [&a[..], b].concat());
        Self::of(self.field(), self.width() + other.width(), rows.collect())
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Matrix({self})")
    }
}
