//! Numbers known to finitely many digits.

use orthopadic::internal::Formula;
use orthopadic::{Element, Field, Natural, Padic, Rational, Result};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::calls::{Object, run, run_unless_brief};
use crate::classes::{PyElement, PyPadic};
use crate::convert::elements::constant;
use crate::convert::numbers::{
    Count, Number, Prime, Value, Whole, from_natural, from_padic, from_rational, introduce_to_sage,
    same_number, whole, wrong_type,
};

/// Up to this many digits of a prime of one word, arithmetic takes well under a millisecond.
const SMALL_DIGITS: u64 = 200;

type Operation<T> = fn(&Padic, &Padic, &Natural) -> Result<T>;

impl PyPadic {
    /// `None` if the other operand is no number. An element does the operation in its own field.
    fn with<T: Send>(&self, other: &Object<'_>, operation: Operation<T>) -> PyResult<Option<T>> {
        let found = if other.is_instance_of::<PyElement>() { None } else { Number::of(other)? };
        let Some(number) = found.map(|number| number.at(&self.p)).transpose()? else {
            return Ok(None);
        };
        let is_small = |x: &Padic| match x.precision {
            Some(k) => k.unsigned_abs() <= SMALL_DIGITS && x.value.is_int(),
            None => x.value.is_int() && i64::try_from(x.value.numerator()).is_ok(),
        };
        let is_brief =
            u64::try_from(&self.p).is_ok() && is_small(&self.number) && is_small(&number);
        run_unless_brief(other.py(), is_brief, || operation(&self.number, &number, &self.p))
            .map(Some)
    }

    fn operate<'py>(&self, other: &Object<'py>, with: Operation<Padic>) -> PyResult<Object<'py>> {
        let py = other.py();
        match self.with(other, with)? {
            Some(result) => from_padic(py, result, Some(&self.p)),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    fn ask<T: Send>(&self, py: Python<'_>, ask: fn(&Padic, &Natural) -> Result<T>) -> PyResult<T> {
        run(py, || ask(&self.number, &self.p))
    }

    fn element(&self) -> Result<Element> {
        constant(&Field::rationals(&self.p)?, self.number.clone())
    }

    /// Applies a function of the field Q_p.
    fn apply<'py>(
        &self,
        py: Python<'py>,
        function: impl FnOnce(&Element) -> Result<Element> + Send,
    ) -> PyResult<Object<'py>> {
        from_padic(py, run(py, || function(&self.element()?)?.trace())?, Some(&self.p))
    }
}

#[pymethods]
impl PyPadic {
    #[new]
    pub fn new(value: &Object<'_>, p: Prime, precision: Whole) -> PyResult<Self> {
        let given = Number::of(value)?.ok_or_else(|| wrong_type("a number", value))?.at(&p.0)?;
        introduce_to_sage(value.py())?;
        let digits = i64::try_from(&precision.0).unwrap_or(i64::MAX);
        let digits = given.precision.map_or(digits, |own| own.min(digits));
        Ok(Self { number: run(value.py(), || Padic::within(given.value, &p.0, digits))?, p: p.0 })
    }

    /// The prime.
    ///
    /// >>> op.Padic(7, 3, 5).p
    /// 3
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, &self.p)
    }

    /// The number is known modulo p to this power.
    ///
    /// >>> (9 * op.Padic(7, 3, 5)).precision
    /// 7
    #[getter]
    fn precision(&self) -> Option<i64> {
        self.number.precision
    }

    /// The known digits, as an `int` or a `Fraction`.
    ///
    /// >>> op.Padic(-1, 3, 4).lift()
    /// 80
    pub fn lift<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_rational(py, &self.number.value)
    }

    /// The lift of least absolute value.
    ///
    /// >>> op.Padic(50, 3, 4).lift_centered()
    /// -31
    fn lift_centered<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_rational(py, &self.ask(py, Padic::lift_centered)?)
    }

    /// The one short fraction that has the known digits. If there is none, it raises
    /// `PrecisionError`.
    ///
    /// >>> (op.Padic(-2, 3, 20) / 7).rational_reconstruction()
    /// Fraction(-2, 7)
    fn rational_reconstruction<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_rational(py, &self.ask(py, Padic::rational_reconstruction)?)
    }

    /// The valuation. If all the known digits are 0, it raises `PrecisionError`.
    ///
    /// >>> op.Padic(18, 3, 5).valuation()
    /// Fraction(2, 1)
    fn valuation(&self, py: Python<'_>) -> PyResult<Value> {
        self.ask(py, Padic::valuation).map(Value)
    }

    /// Whether all the known digits are 0.
    ///
    /// >>> op.Padic(81, 3, 4).is_zero()
    /// True
    fn is_zero(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, Padic::is_zero)
    }

    /// Whether it agrees with a number or an element as far as both are known.
    ///
    /// >>> op.Padic(1, 3, 4).is_equal_to(82)
    /// True
    fn is_equal_to(own: &Bound<'_, Self>, other: &Object<'_>) -> PyResult<bool> {
        if other.is_instance_of::<PyElement>() {
            return other.call_method1("is_equal_to", (own,))?.extract();
        }
        own.get().with(other, Padic::is_equal_to)?.ok_or_else(|| wrong_type("a number", other))
    }

    /// Whether it has a square root in Q_p.
    ///
    /// >>> op.Padic(7, 3, 5).is_square()
    /// True
    fn is_square(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.element()?.is_square())
    }

    /// The square root that `Element.sqrt` takes in Q_p.
    ///
    /// >>> op.Padic(7, 3, 5).sqrt()
    /// 175 + O(3^5)
    fn sqrt<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.nth_root(py, Count(2))
    }

    /// The n-th root that `Element.nth_root` takes in Q_p.
    ///
    /// >>> op.Padic(8, 5, 4).nth_root(3)
    /// 2 + O(5^4)
    fn nth_root<'py>(&self, py: Python<'py>, n: Count) -> PyResult<Object<'py>> {
        self.apply(py, |a| a.nth_root(n.word()))
    }

    /// The logarithm, with log p = 0.
    ///
    /// >>> op.Padic(4, 3, 5).log()
    /// 48 + O(3^5)
    fn log<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.apply(py, Element::log)
    }

    /// The exponential, for a valuation above 1/(p - 1).
    ///
    /// >>> op.Padic(48, 3, 5).exp()
    /// 4 + O(3^5)
    fn exp<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.apply(py, Element::exp)
    }

    /// The text of its digits, by rising powers of p, as GP and Sage print a number.
    ///
    /// >>> op.Padic(Fraction(5, 3), 3, 4).series()
    /// '2*3^-1 + 1 + O(3^4)'
    fn series(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.element()?.series())
    }

    fn __add__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::add)
    }

    fn __radd__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::add)
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::sub)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other, p| other.sub(own, p))
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::mul)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::mul)
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, Padic::div)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other, p| other.div(own, p))
    }

    fn __pow__<'py>(
        &self,
        exponent: &Object<'py>,
        modulus: Option<&Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let (py, power) = (exponent.py(), Number::exponent(exponent, modulus)?);
        if !power.is_int() {
            return self.apply(py, |a| a.pow_fraction(&power));
        }
        from_padic(py, run(py, || self.number.pow(power.numerator(), &self.p))?, Some(&self.p))
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.__rsub__(&0.into_bound_py_any(py)?)
    }

    fn __pos__(own: Py<Self>) -> Py<Self> {
        own
    }

    fn __abs__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let (v, _) = self.ask(py, Padic::valuation)?.fraction().unwrap_or_default();
        from_rational(py, &run(py, || Ok(Rational::from(self.p.clone()).pow(-v as isize)))?)
    }

    fn __bool__(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, |own, p| Ok(!own.equals(&Rational::ZERO.into(), p)?))
    }

    fn __int__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        whole(py, &self.number)
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        match Number::of(other).ok().flatten().filter(|_| !other.is_instance_of::<PyElement>()) {
            Some(number) => match number.at(&self.p) {
                Ok(number) => run(py, || same_number(&self.number, &number, &self.p))?,
                Err(_) => false,
            }
            .into_bound_py_any(py),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.lift_centered(py)?, self.number.precision).into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        Formula::number(&self.number, &self.p).to_string()
    }
}
