//! What a matrix is asked.

use orthopadic::PolynomialOver;
use orthopadic::matrix::Matrix;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::{PyMatrix, read, solution};
use crate::calls::{Object, list, run};
use crate::classes::{PyElement, PyField, PyPolynomialOver};
use crate::convert::keywords;
use crate::convert::numbers::{Count, Value, from_padics};

#[pymethods]
impl PyMatrix {
    /// The field of the entries.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2]]).field.p
    /// 3
    #[getter(field)]
    fn own_field(&self) -> &Py<PyField> {
        &self.field
    }

    /// The numbers of rows and of columns.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2]]).shape
    /// (1, 2)
    #[getter]
    pub(super) fn shape(&self) -> (usize, usize) {
        self.matrix.shape()
    }

    /// The number of rows.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2]]).nrows()
    /// 1
    pub(super) fn nrows(&self) -> usize {
        self.shape().0
    }

    /// The number of columns.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2]]).ncols()
    /// 2
    pub(super) fn ncols(&self) -> usize {
        self.shape().1
    }

    /// The least valuation that the unknown part of an entry can have, or `math.inf` if all are exact.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]], 10).inverse().error_valuation
    /// Fraction(6, 1)
    #[getter]
    fn error_valuation(&self) -> Value {
        Value(self.matrix.error_valuation())
    }

    /// The rows as lists. Over Q_p an entry is an `int`, a `Fraction` or a `Padic`, and otherwise an
    /// element.
    ///
    /// >>> op.Field.rationals(3).matrix("[1, 1/2; 0, 3]").tolist()
    /// [[1, Fraction(1, 2)], [0, 3]]
    pub fn tolist<'py>(&self, py: Python<'py>) -> PyResult<Vec<Vec<Object<'py>>>> {
        match self.matrix.numbers() {
            Some(rows) => rows
                .into_iter()
                .map(|row| from_padics(py, row, self.matrix.field().prime()))
                .collect(),
            None => (0..self.nrows())
                .map(|i| list(py, 0..self.ncols(), |j| self.element(py, i, j)))
                .collect(),
        }
    }

    /// The same matrix, with each entry known to that valuation at best.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 29]]).with_precision(3)
    /// [1 + O(3^3), 2 + O(3^3)]
    fn with_precision(&self, py: Python<'_>, precision: Count) -> PyResult<Self> {
        self.derive(py, |own| own.clone().with_precision(precision.0))
    }

    /// The exact matrix that has the known digits.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 29]], precision=3).lift()
    /// [1, 2]
    fn lift(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Matrix::lift)
    }

    /// The transpose.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2]]).transpose()
    /// [1]
    /// [2]
    fn transpose(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, |own| Ok(own.transpose()))
    }

    /// Whether every entry is zero as far as it is known.
    ///
    /// >>> op.Field.rationals(3).matrix([[9, 27]], precision=2).is_zero()
    /// True
    fn is_zero(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.matrix.is_zero())
    }

    /// Whether the two have one shape and agree as far as they are known, as Sage's `==` asks.
    ///
    /// >>> A = op.Field.rationals(3).matrix([[1, 2], [4, 17]], precision=10)
    /// >>> (A * A.inverse()).is_equal_to([[1, 0], [0, 1]])
    /// True
    fn is_equal_to(&self, other: &Object<'_>) -> PyResult<bool> {
        let (py, other) = (other.py(), read(self.field.bind(other.py()), other, None)?);
        run(py, || self.matrix.is_equal_to(&other))
    }

    /// The rank. It raises `PrecisionError` if that is not the same for all that the entries may be.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [2, 4]]).rank()
    /// 1
    fn rank(&self, py: Python<'_>) -> PyResult<usize> {
        run(py, || self.matrix.rank())
    }

    /// The sum of the diagonal.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).trace()
    /// 18
    fn trace(&self, py: Python<'_>) -> PyResult<PyElement> {
        self.scalar(py, Matrix::trace)
    }

    /// The determinant, with every digit that the entries determine.
    ///
    /// >>> op.Field.rationals(3).matrix([[3, 6], [9, 45]], precision=5).det()
    /// 81 + O(3^6)
    fn det(&self, py: Python<'_>) -> PyResult<PyElement> {
        self.scalar(py, Matrix::determinant)
    }

    /// Another name of `det`.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).determinant()
    /// 9
    fn determinant(&self, py: Python<'_>) -> PyResult<PyElement> {
        self.det(py)
    }

    /// The inverse. A singular matrix raises `ValueError`, and one that may be singular raises
    /// `PrecisionError`.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).inverse()
    /// [17/9, -2/9]
    /// [-4/9,  1/9]
    pub(super) fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Matrix::inverse)
    }

    /// An X with A·X = B, for a matrix or a flat list B. It raises `ValueError` if there is none.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).solve_right([3, 21])
    /// [1, 1]
    #[pyo3(signature = (other, /))]
    fn solve_right<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.with_array(other, true, solution)
    }

    /// An X with X·A = B, as `solve_right` finds it.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).solve_left([5, 19])
    /// [1, 1]
    #[pyo3(signature = (other, /))]
    fn solve_left<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.with_array(other, false, |a, b| {
            Ok(solution(&a.transpose(), &b.transpose())?.transpose())
        })
    }

    /// A matrix whose rows are a basis, over the integers, of the integral v with A·v = 0.
    ///
    /// >>> op.Field.rationals(3).matrix([[3, 1, 2]]).right_kernel()
    /// [1, -3, 0]
    /// [0, -2, 1]
    fn right_kernel(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Matrix::kernel)
    }

    /// The same for the v with v·A = 0.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [2, 4]]).left_kernel()
    /// [-2, 1]
    fn left_kernel(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, |own| own.transpose().kernel())
    }

    /// The characteristic polynomial, over the field of the entries.
    ///
    /// >>> list(op.Field.rationals(3).matrix([[1, 2], [4, 17]]).charpoly())
    /// [9, -18, 1]
    fn charpoly(&self, py: Python<'_>) -> PyResult<PyPolynomialOver> {
        let own = &self.matrix;
        let polynomial = run(py, || PolynomialOver::new(own.field(), &own.charpoly()?))?;
        Ok(PyPolynomialOver { polynomial, field: self.field.clone_ref(py), invariants: None })
    }

    /// The valuations on the diagonal of the Smith form, rising. There are as many as the rank.
    ///
    /// >>> op.Field.rationals(3).matrix([[3, 6], [9, 45]]).elementary_divisors()
    /// [Fraction(1, 1), Fraction(3, 1)]
    fn elementary_divisors(&self, py: Python<'_>) -> PyResult<Vec<Value>> {
        Ok(run(py, || self.matrix.elementary_divisors())?.into_iter().map(Value).collect())
    }

    /// The matrices S, U and V with S = U·A·V, or without `transformation` S alone.
    ///
    /// U and V are exact and invertible over the integers. S has powers of a uniformizer on its
    /// diagonal, and is known as far as A is; for an exact A, just past the last power.
    ///
    /// >>> A = op.Field.rationals(3).matrix([[3, 6], [9, 45]], precision=6)
    /// >>> S, U, V = A.smith_form()
    /// >>> S.lift()
    /// [3,  0]
    /// [0, 27]
    /// >>> (U * A * V).is_equal_to(S)
    /// True
    #[pyo3(signature = (transformation = true))]
    fn smith_form<'py>(&self, py: Python<'py>, transformation: bool) -> PyResult<Object<'py>> {
        let found = run(py, || self.matrix.smith_form())?;
        let own = |matrix| Self { matrix, field: self.field.clone_ref(py) };
        match transformation {
            true => (own(found.diagonal), own(found.left), own(found.right)).into_bound_py_any(py),
            false => own(found.diagonal).into_bound_py_any(py),
        }
    }

    /// The matrix as JSON, which `Field.matrix` and the command `matrix` read. It states one
    /// precision, the least.
    ///
    /// >>> import json
    /// >>> json.loads(op.Field.rationals(3).matrix([[1, 2]]).to_json())["matrix"]
    /// [['1', '2']]
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.matrix.to_json())
    }

    /// A program in "gp", "sage" or "magma" that defines the field, and the matrix `M`.
    ///
    /// >>> "M = Mat(" in op.Field.rationals(3).matrix([[1, 2]]).export("gp")
    /// True
    fn export(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let language = keywords::language(language)?;
        run(py, || self.matrix.export(language))
    }

    /// An exact matrix over Q_p as python-flint's `fmpq_mat`.
    ///
    /// >>> op.Field.rationals(3).matrix([[1, 2], [4, 17]]).to_flint().det()  # doctest: +SKIP
    /// 9
    fn to_flint<'py>(own: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        super::convert(own.py(), "to_flint", (own,))
    }
}
