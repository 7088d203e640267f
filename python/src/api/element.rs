//! What can be asked of an element, and how it is written.

use orthopadic::internal::Written;
use orthopadic::{Element, Field, Form, Rational, Result, Valuation};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{Object, run, run_unless_brief};
use crate::classes::{PyElement, PyField, PyPolynomial, WIDTH};
use crate::convert::elements::{is_small, spelling};
use crate::convert::keywords;
use crate::convert::numbers::{Count, Value, from_padics, from_rational};
use crate::convert::polynomials::rational;

impl PyElement {
    /// Asks something of the element in x, unless the conversion is over a limit.
    fn in_x<T: Send>(&self, py: Python<'_>, ask: fn(&Element) -> Result<T>) -> PyResult<T> {
        run(py, || ask(&self.element.in_form(Form::X)?))
    }

    fn known_valuation(&self, py: Python<'_>) -> PyResult<Valuation> {
        run_unless_brief(py, is_small(&self.element), || self.element.valuation())
    }
}

#[pymethods]
impl PyElement {
    /// The field that it lies in.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x").field == K
    /// True
    #[getter]
    fn field(&self) -> &Py<PyField> {
        &self.field
    }

    /// The letters in which it came: "x", or "tower" if θ or π went into it.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K("x").form, K("t + pi").form
    /// ('x', 'tower')
    #[getter]
    fn form(&self) -> &'static str {
        keywords::form_name(self.element.form())
    }

    /// The element as a polynomial in x, without its unknown part.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("1 + x + O(9)").polynomial
    /// x + 1
    #[getter]
    fn polynomial(&self, py: Python<'_>) -> PyResult<PyPolynomial> {
        self.in_x(py, |a| Ok(a.in_x()?.clone().into()))
    }

    /// The k for which each coefficient in x is known modulo p^k, or None if they are exact.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x + O(3^5)").precision
    /// 5
    #[getter]
    fn precision(&self, py: Python<'_>) -> PyResult<Option<i64>> {
        self.in_x(py, Element::precision_in_x)
    }

    /// The least valuation that the unknown part can have, or `math.inf` if it is exact.
    ///
    /// An element that is exact in θ and π may still have a `precision` when it is written in x.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("1 + O(x^5)").error_valuation
    /// Fraction(5, 2)
    #[getter]
    fn error_valuation(&self) -> Value {
        Value(self.element.error_valuation())
    }

    /// The n coefficients in x, constant term first, each with its precision.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("1 + 2*x + O(9)").list()
    /// [1 + O(3^2), 2 + O(3^2)]
    fn list<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        from_padics(py, self.in_x(py, |a| Field::row_in(a, Form::X))?, self.element.field().prime())
    }

    /// The same element, converted to the form "x" or "tower", in which it then computes and shows.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K("x^2").in_form("tower")
    /// 2*t*pi + 2
    fn in_form(&self, py: Python<'_>, form: &str) -> PyResult<Self> {
        let form = keywords::form(form)?;
        Ok(self.derive(py, |a| a.in_form(form))?.named(false))
    }

    /// The same element, with each coefficient in x known modulo p^precision at best.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x/2").with_precision(3)
    /// 14*x + O(3^3)
    fn with_precision(&self, py: Python<'_>, precision: Count) -> PyResult<Self> {
        self.derive(py, |a| a.with_precision(precision.0))
    }

    /// The same element plus O(p^valuation), where the valuation may be a fraction.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x/2").within("5/2")
    /// 5*x + O(3^(5/2))
    fn within(&self, valuation: &Object<'_>) -> PyResult<Self> {
        let is_infinite =
            valuation.cast::<pyo3::types::PyFloat>().is_ok_and(|v| v.value() == f64::INFINITY);
        let bound = (!is_infinite).then(|| rational(valuation)).transpose()?;
        self.derive(valuation.py(), |a| match bound {
            Some(bound) => a.within(a.field().valuation_from(&bound)?),
            None => Ok(a.clone()),
        })
    }

    /// An exact element that agrees with this one as far as it is known.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x/2 + O(9)").lift()
    /// 5*x
    fn lift(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::lift)
    }

    /// As `lift`, with each coefficient of least absolute value.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("50*x + 7 + O(3^4)").lift_centered()
    /// -31*x + 7
    fn lift_centered(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::lift_centered)
    }

    /// As `lift`, with each coefficient the one short fraction that has its known digits. If one has
    /// none, it raises `PrecisionError`.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("x/2 - 5/7 + O(3^9)").rational_reconstruction()
    /// 1/2*x - 5/7
    fn rational_reconstruction(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::rational_reconstruction)
    }

    /// The text of its `expansion`, by rising powers of π, as GP and Sage print an element.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("5*x + O(9)").series()
    /// '2*pi + pi^3 + O(pi^4)'
    fn series(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.element.series())
    }

    /// The valuation, with v(p) = 1: a `Fraction`, or `math.inf` for zero.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("3*x").valuation()
    /// Fraction(3, 2)
    fn valuation(&self, py: Python<'_>) -> PyResult<Value> {
        self.known_valuation(py).map(Value)
    }

    /// The absolute value p^(-v): exact where v is an integer, and otherwise a `float`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K(9).abs()
    /// Fraction(1, 9)
    fn abs<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let (p, v) = (self.element.field().prime(), self.known_valuation(py)?);
        match v.fraction() {
            None => 0.into_bound_py_any(py),
            Some((whole, 1)) => {
                let power = run(py, || Ok(Rational::from(p.pow(whole.unsigned_abs() as usize))))?;
                from_rational(py, &if whole > 0 { Rational::ONE / power } else { power })
            }
            Some((above, below)) => match p.to_f64().value().powf(-above as f64 / below as f64) {
                size if size.is_normal() => size.into_bound_py_any(py),
                _ => Err(PyValueError::new_err(format!(
                    "p^-({v}) is beyond the range of a float; use valuation()"
                ))),
            },
        }
    }

    fn __abs__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.abs(py)
    }

    /// The class in the residue field, as an exact element that depends on the class alone.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("5 + x").residue()
    /// 2
    fn residue(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::residue)
    }

    /// The root of unity of order prime to p with the same residue, or zero.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("5 + x").teichmuller(precision=9)
    /// -1 + O(3^9)
    #[pyo3(signature = (precision = None))]
    fn teichmuller(&self, py: Python<'_>, precision: Option<Count>) -> PyResult<Self> {
        self.derive(py, |a| a.teichmuller(Count::or_default(precision, a.field())))
    }

    /// The image under the automorphism that lifts the p-th power on θ and fixes π.
    ///
    /// Outside Q_p(θ) it needs e = 1, f = 1, or a constructed field with no t in `eisenstein`.
    ///
    /// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
    /// >>> K("t + pi").frobenius()
    /// pi - t + O(3^20)
    fn frobenius(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::frobenius)
    }

    /// The coordinates on the field's `orthogonal_basis`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("1 + x/3").coordinates()
    /// [1, Fraction(1, 3)]
    fn coordinates<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        from_padics(py, run(py, || self.element.coordinates())?, self.element.field().prime())
    }

    /// All of it as an expression in the form "x" or "tower". Calling the field reads it back.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K("x^3").to_text("tower")
    /// '3*pi'
    #[pyo3(signature = (form = "x"))]
    fn to_text(&self, py: Python<'_>, form: &str) -> PyResult<String> {
        let form = keywords::form(form)?;
        run(py, || self.element.to_text(form))
    }

    /// The JSON that the command `eval` writes. Calling the field reads it back.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K(K("1 + x").to_json())
    /// x + 1
    #[pyo3(signature = (form = "x"))]
    fn to_json(&self, py: Python<'_>, form: &str) -> PyResult<String> {
        let form = keywords::form(form)?;
        run(py, || self.element.to_json(form))
    }

    /// A program in "gp", "sage" or "magma" that defines the field, and `element` or `tower`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> "element = Polrev([1, 1], 'x);" in K("1 + x").export("gp")
    /// True
    #[pyo3(signature = (language, form = "x"))]
    fn export(&self, py: Python<'_>, language: &str, form: &str) -> PyResult<String> {
        let (language, form) = (keywords::language(language)?, keywords::form(form)?);
        run(py, || self.element.export(language, form))
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        self.to_text(py, "x")
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(spelling(&self.element, self.in_names)?.brief(WIDTH)))
    }
}
