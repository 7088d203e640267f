//! Roots, logarithms and exponentials of elements, and their minimal polynomials and digits.

use orthopadic::{Bivariate, Element, Valuation};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::calls::{Object, list, run};
use crate::classes::PyElement;
use crate::convert::numbers::{Count, from_rational};

#[pymethods]
impl PyElement {
    /// Whether the field has a square root of it.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K(3).is_square(), K(-3).is_square()
    /// (True, False)
    fn is_square(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.element.is_square())
    }

    /// One square root, as `nth_root` chooses it.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K(12).sqrt()
    /// -2*x
    #[pyo3(signature = (precision = None))]
    fn sqrt(&self, py: Python<'_>, precision: Option<Count>) -> PyResult<Self> {
        self.derive(py, |a| a.field().at(precision.map(|k| k.0)).sqrt(a))
    }

    /// One n-th root, the same at every precision and in every release. `Field.roots` gives all.
    ///
    /// It has the digits that the element determines, or `precision` if those are fewer. By default
    /// an exact element gets 20, or those of a field that was constructed with a precision.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("(1 + x)^5").nth_root(5)
    /// x + 1
    #[pyo3(signature = (n, precision = None))]
    fn nth_root(&self, py: Python<'_>, n: Count, precision: Option<Count>) -> PyResult<Self> {
        let n = n.word();
        self.derive(py, |a| a.field().at(precision.map(|k| k.0)).nth_root(a, n))
    }

    /// The logarithm, with log p = 0. `precision` is as in `nth_root`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("1 + x").log(precision=3)
    /// 2*x + 12 + O(3^3)
    #[pyo3(signature = (precision = None))]
    fn log(&self, py: Python<'_>, precision: Option<Count>) -> PyResult<Self> {
        self.derive(py, |a| a.field().at(precision.map(|k| k.0)).log(a))
    }

    /// The exponential, for a valuation above 1/(p - 1). `precision` is as in `nth_root`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K(3).exp(precision=4)
    /// 67 + O(3^4)
    #[pyo3(signature = (precision = None))]
    fn exp(&self, py: Python<'_>, precision: Option<Count>) -> PyResult<Self> {
        self.derive(py, |a| a.field().at(precision.map(|k| k.0)).exp(a))
    }

    /// The known digits d_k of the element π^(e*v) * Σ d_k π^k, where v is its valuation.
    ///
    /// Where f = 1 each is an `int` in [0, p). Otherwise it is an element: a polynomial in θ with
    /// such coefficients. An exact element gives 20e of them, and `within` asks for more.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("5*x + O(9)").expansion()
    /// [2, 0, 1]
    fn expansion<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let field = self.element.field();
        let digits = run(py, || self.element.expansion())?.digits;
        if field.residue_degree() == 1 {
            return list(py, digits, |digit| from_rational(py, &digit.coefficient(0)));
        }
        let in_theta =
            |digit| field.tower_element(&Bivariate::new(vec![digit]), Valuation::INFINITY);
        let digits: Vec<Element> = run(py, || digits.into_iter().map(in_theta).collect())?;
        list(py, digits, |digit| Self::new(self.field.bind(py), digit).into_bound_py_any(py))
    }
}
