//! The tower of a field: θ, π, H and G, and elements written in them.

use orthopadic::internal::{DEFAULT_DIGITS, eisenstein_of};
use orthopadic::tower::Tower;
use orthopadic::{Bivariate, Padic, Polynomial, Rational, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::calls::{Object, helper, run};
use crate::classes::{PyElement, PyField, PyPolynomial};
use crate::convert::elements::{make, padics};
use crate::convert::numbers::{Count, from_padics};
use crate::convert::polynomials::over_t;

impl PyField {
    fn h(&self, py: Python<'_>, digits: usize) -> PyResult<PyPolynomial> {
        let h = run(py, || self.field.unramified(digits))?;
        let is_cut = self.field.construction().is_some_and(|tower| !tower.is_exact());
        Ok(PyPolynomial::monic(h, self.field.prime(), is_cut.then_some(digits)).in_t())
    }

    fn g<'py>(&self, py: Python<'py>, digits: usize) -> PyResult<Object<'py>> {
        let field = &self.field;
        let (g, digits) = run(py, || eisenstein_of(field, digits))?;
        // Where the field was not constructed, the shape depends on f alone.
        let f = if field.construction().is_some() { 1 } else { field.residue_degree() };
        over_t(py, &g, Some((field.prime(), digits, f)))
    }
}

#[pymethods]
impl PyField {
    /// θ, a root of `unramified`, which generates the unramified subfield.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K.theta**2
    /// -1
    #[getter]
    fn theta(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, |field| field.theta())
    }

    /// π, a root of `eisenstein`. Unless the field was constructed, it is `uniformizer`.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K.pi**3
    /// 3*pi
    #[getter]
    fn pi(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        make(own, |field| field.pi())
    }

    /// H, the minimal polynomial of θ.
    ///
    /// >>> op.Field("x^4 - 3*x^2 + 18", p=3).unramified
    /// t^2 + 2*t + 2
    #[getter]
    fn unramified(&self, py: Python<'_>) -> PyResult<PyPolynomial> {
        self.h(py, self.field.construction().and(self.field.precision()).unwrap_or(DEFAULT_DIGITS))
    }

    /// G, the minimal polynomial of π over Q_p(θ): exact where that is seen, and otherwise to the
    /// default digits. If it may involve t, it is the list of its coefficients, each a polynomial in t.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K.eisenstein
    /// x^2 - 3
    #[getter]
    fn eisenstein<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.g(py, run(py, || self.field.tower_digits(Count::or_default(None, &self.field)))?)
    }

    /// The pair of `unramified` and `eisenstein`, each exact or right to `precision` digits.
    ///
    /// >>> K = op.Field("x^4 - 3*x^2 + 18", p=3)
    /// >>> K.tower(precision=2)
    /// (t^2 + 2*t + 2, [(6 + O(3^2))*t + O(3^2), O(3^2)*t + O(3^2), 1])
    #[pyo3(signature = (precision = None))]
    fn tower<'py>(
        &self,
        py: Python<'py>,
        precision: Option<Count>,
    ) -> PyResult<(PyPolynomial, Object<'py>)> {
        let digits = Count::or_default(precision, &self.field);
        Ok((self.h(py, digits)?, self.g(py, digits)?))
    }

    /// The seed from which `construct` drew the field, or None if it was not drawn.
    ///
    /// >>> op.construct(p=2, q=5, e=3, seed=7).seed
    /// 7
    #[getter]
    fn seed(&self) -> Option<u64> {
        self.field.construction().and_then(Tower::seed)
    }

    /// The element whose coefficient of θ^i π^j is `rows[j][i]`. It undoes `Element.tower`.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K.from_tower([[1, 2], [0, 5]])
    /// 5*t*pi + 2*t + 1
    fn from_tower(own: &Bound<'_, Self>, rows: &Object<'_>) -> PyResult<PyElement> {
        if rows.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("expected rows of numbers; call the field on text"));
        }
        let (py, p) = (rows.py(), own.get().field.prime());
        let row = |row: PyResult<Object<'_>>| padics(&row?, p);
        let rows = helper(py, "rows", (rows, false))?.try_iter()?.map(row);
        let rows: Vec<_> = rows.collect::<PyResult<_>>()?;
        make(own, |field| {
            let e = Rational::from(field.ramification_index());
            let least = |row: &Vec<Padic>| row.iter().filter_map(|c| c.precision).min();
            let bound = |(row, j)| Some(Rational::from(least(row)?) + Rational::from(j) / &e);
            let error = rows.iter().zip(0u64..).filter_map(bound).min();
            let center =
                |row: Vec<Padic>| Polynomial::from_rationals(row.into_iter().map(|c| c.value));
            let center = Bivariate::new(rows.into_iter().map(center).collect::<Result<_>>()?);
            let error = error.map(|bound| field.valuation_from(&bound)).transpose()?;
            field.tower_element(&center, error.unwrap_or(orthopadic::Valuation::INFINITY))
        })
    }
}

#[pymethods]
impl PyElement {
    /// The coefficients in θ and π: e lists, one for each power of π, of f numbers, one for each
    /// power of θ. In a constructed field, an element that came in θ and π needs no conversion.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K("x^2").tower()
    /// [[2, 0], [0, 2]]
    fn tower<'py>(&self, py: Python<'py>) -> PyResult<Vec<Vec<Object<'py>>>> {
        let field = self.element.field();
        let (rows, error) = run(py, || self.element.rows())?;
        let (e, zero) = (field.ramification_index() as i64, Polynomial::default());
        let value = error.fraction().map(|(above, below)| above * (e / below as i64));
        let row = |j: i64| {
            let row = rows.coefficients().get(j as usize).unwrap_or(&zero);
            let precision = value.map(|value| (value - j + e - 1).div_euclid(e));
            let entry = |i| {
                let mut entry = Padic::from(row.coefficient(i));
                entry.precision = precision;
                entry
            };
            from_padics(py, (0..field.residue_degree()).map(entry), field.prime())
        };
        (0..e).map(row).collect()
    }
}
