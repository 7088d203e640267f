//! Elements of a field.

use orthopadic::text::output::Formula;
use orthopadic::{Element, Integer, Polynomial, Result};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::arguments::from_numbers;
use crate::calls::{list, run};
use crate::field::PyField;
use crate::numbers::{
    Count, Number, Object, Value, Whole, from_integer, from_natural, from_padic, from_rational,
};
use crate::pickles::{Reduced, reduced};
use crate::polynomial::{PyPolynomial, WIDTH};

/// An element of a `Field`, made by calling the field.
///
/// It is a polynomial in the generator x, perhaps plus an unknown part O(p^v) of valuation at least
/// v. Exact elements give exact answers. A question that the unknown part leaves open, `==`
/// included, raises `PrecisionError`.
#[pyclass(name = "Element", module = "orthopadic", frozen)]
pub struct PyElement {
    pub element: Element,
    field: Py<PyField>,
}

type Operation<T> = fn(&Element, &Element) -> Result<T>;

impl PyElement {
    pub fn new(field: &Bound<'_, PyField>, element: Element) -> Self {
        Self { element, field: field.clone().unbind() }
    }

    /// From the state that `__reduce__` gives.
    pub fn restore(state: &Object<'_>) -> PyResult<Self> {
        type State<'py> = (Bound<'py, PyField>, (Vec<Whole>, Whole), Option<((i64, u64), i64)>);
        let (field, (numerators, Whole(denominator)), error): State<'_> = state.extract()?;
        PyField::make(&field, |field| {
            let constant = |c: Integer| field.element(Polynomial::from_integers([c]));
            let numerator = Polynomial::from_integers(numerators.into_iter().map(|c| c.0));
            let center = field.element(numerator)?.div(&constant(denominator)?)?;
            let Some(((above, below), digits)) = error else { return Ok(center) };
            let within = center.add(&field.parse(&format!("O(p^({above}/{below}))"))?)?;
            if within.precision() == Some(digits) {
                return Ok(within);
            }
            // More is known of the coefficients than the valuation of the error implies.
            let scale = constant(field.prime().clone().into())?.pow(&(Integer::ONE - digits))?;
            center.mul(&scale)?.with_precision(1)?.div(&scale)
        })
    }

    fn derive(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Element) -> Result<Element> + Send,
    ) -> PyResult<Self> {
        PyField::make(self.field.bind(py), |_| work(&self.element))
    }

    /// `None` if the other operand is neither an element nor a number.
    fn with<T: Send>(&self, other: &Object<'_>, operation: Operation<T>) -> PyResult<Option<T>> {
        let (py, own) = (other.py(), &self.element);
        if let Ok(other) = other.cast::<Self>() {
            let other = &other.get().element;
            return run(py, || operation(own, other)).map(Some);
        }
        let Some(number) = Number::of(other)? else { return Ok(None) };
        let constant = from_numbers(py, vec![number])?;
        run(py, || operation(own, &own.field().element(constant)?)).map(Some)
    }

    fn operate<'py>(
        &self,
        other: &Object<'py>,
        operation: Operation<Element>,
    ) -> PyResult<Object<'py>> {
        let py = other.py();
        match self.with(other, operation)? {
            Some(result) => Self::new(self.field.bind(py), result).into_bound_py_any(py),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    /// `body`, and any error term with its exponent in these brackets.
    fn with_error(&self, body: String, brackets: impl FnOnce(bool) -> [&'static str; 2]) -> String {
        let error = self.element.error_valuation();
        let Some((_, below)) = error.fraction() else { return body };
        let [open, close] = brackets(below == 1);
        let term = format!("O({}^{open}{error}{close})", self.element.field().prime());
        if self.element.polynomial().is_zero() { term } else { format!("{body} + {term}") }
    }
}

#[pymethods]
impl PyElement {
    /// The field that it lies in.
    #[getter]
    fn field(&self) -> &Py<PyField> {
        &self.field
    }

    /// The element as a polynomial in x, without its unknown part.
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.element.polynomial().clone().into()
    }

    /// The k for which each coefficient is known modulo p^k, or None if it is exact.
    #[getter]
    fn precision(&self) -> Option<i64> {
        self.element.precision()
    }

    /// The least valuation that the unknown part can have, or `math.inf` if it is exact.
    #[getter]
    fn error_valuation(&self) -> Value {
        Value(self.element.error_valuation())
    }

    /// The same element, with each coefficient known modulo p^precision at best.
    fn with_precision(&self, py: Python<'_>, precision: Count) -> PyResult<Self> {
        self.derive(py, |a| a.with_precision(precision.0))
    }

    /// An exact element that agrees with this one as far as it is known.
    fn lift(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, |a| a.field().element(a.polynomial().clone()))
    }

    /// The valuation, with v(p) = 1: a `Fraction`, or `math.inf` for zero.
    fn valuation(&self, py: Python<'_>) -> PyResult<Value> {
        run(py, || self.element.valuation()).map(Value)
    }

    /// The class in the residue field, as an exact element that depends on the class alone.
    fn residue(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::residue)
    }

    /// The root of unity of order prime to p with the same residue, or zero.
    #[pyo3(signature = (precision = Count(20)), text_signature = "($self, precision=20)")]
    fn teichmuller(&self, py: Python<'_>, precision: Count) -> PyResult<Self> {
        self.derive(py, |a| a.teichmuller(precision.0))
    }

    /// One over the element.
    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::inverse)
    }

    /// The coordinates on the field's `orthogonal_basis`.
    fn coordinates<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let p = Some(self.element.field().prime());
        list(py, run(py, || self.element.coordinates())?, |c| from_padic(py, c, p))
    }

    /// The norm to Q_p.
    fn norm<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_padic(py, run(py, || self.element.norm())?, Some(self.element.field().prime()))
    }

    /// The trace to Q_p.
    fn trace<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_padic(py, run(py, || self.element.trace())?, Some(self.element.field().prime()))
    }

    /// The characteristic polynomial over Q_p.
    fn charpoly(&self, py: Python<'_>) -> PyResult<PyPolynomial> {
        run(py, || self.element.charpoly()).map(Into::into)
    }

    fn __add__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::add)
    }

    fn __radd__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::add)
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::sub)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other| other.sub(own))
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::mul)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::mul)
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Element::div)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other| other.div(own))
    }

    fn __pow__(&self, exponent: &Object<'_>, modulus: Option<&Object<'_>>) -> PyResult<Self> {
        if modulus.is_some() {
            return Err(PyTypeError::new_err("pow() takes no modulus; use with_precision"));
        }
        let Whole(power) = exponent.extract()?;
        self.derive(exponent.py(), |a| a.pow(&power))
    }

    fn __neg__(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, Element::neg)
    }

    fn __pos__(own: Py<Self>) -> Py<Self> {
        own
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        match self.with(other, Element::equals)? {
            Some(equal) => equal.into_bound_py_any(py),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    fn __bool__(&self, py: Python<'_>) -> PyResult<bool> {
        let zero = || self.element.field().element(Polynomial::default());
        run(py, || Ok(!self.element.equals(&zero()?)?))
    }

    /// A constant hashes as the number that it equals.
    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        if !self.element.is_exact() {
            return Err(PyTypeError::new_err("an inexact element is not hashable; use its lift()"));
        }
        let polynomial = self.element.polynomial();
        match polynomial.degree() {
            None | Some(0) => from_rational(py, &polynomial.coefficient(0))?.hash(),
            _ => PyTuple::new(py, list(py, polynomial.numerators(), |c| from_integer(py, c))?)?
                .hash(),
        }
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.element.to_string()))
    }

    fn __repr__(&self) -> String {
        let body = Formula::from(self.element.polynomial()).brief(WIDTH);
        self.with_error(body, |whole| if whole { ["", ""] } else { ["(", ")"] })
    }

    fn _repr_latex_(&self) -> String {
        let body = Formula::from(self.element.polynomial()).latex(WIDTH);
        format!("${}$", self.with_error(body, |_| ["{", "}"]))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        let polynomial = self.element.polynomial();
        let numerators = list(py, polynomial.numerators(), |c| from_integer(py, c))?;
        let center = (numerators, from_natural(py, polynomial.denominator())?);
        let error = self.element.error_valuation().fraction().zip(self.precision());
        reduced(py, "element/1", (&self.field, center, error))
    }
}
