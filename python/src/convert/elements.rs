//! Elements of a field, from whatever stands for one.

use orthopadic::internal::Spelling;
use orthopadic::text::input;
use orthopadic::{Element, Field, Form, Natural, Padic, PadicPolynomial, Polynomial, Result};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString};

use super::numbers::{Count, Number};
use super::polynomials::{Given, is_list, written_in};
use crate::calls::{Object, helper, run, warn};
use crate::classes::{PyElement, PyField};

/// An element of this field, which `work` makes without the GIL.
pub fn make(
    own: &Bound<'_, PyField>,
    work: impl FnOnce(&Field) -> Result<Element> + Send,
) -> PyResult<PyElement> {
    let field = &own.get().field;
    run(own.py(), || work(field)).map(|element| PyElement::new(own, element))
}

pub fn constant(field: &Field, number: Padic) -> Result<Element> {
    let center = Polynomial::from_rationals([number.value])?;
    match number.precision {
        None => field.element(center),
        digits => field.element(PadicPolynomial::new(center, field.prime(), vec![digits])),
    }
}

/// The element that an object stands for. With `digits`, each coefficient has those at best, and
/// text is worked out to them.
pub fn element(
    own: &Bound<'_, PyField>,
    value: &Object<'_>,
    digits: Option<Count>,
) -> PyResult<Element> {
    let (py, field, digits) = (value.py(), &own.get().field, digits.map(|digits| digits.0));
    let cut = |a: Element| digits.map_or(Ok(a.clone()), |digits| a.with_precision(digits));
    if let Ok(given) = value.cast::<PyElement>() {
        let PyElement { element: given, field: home, .. } = given.get();
        return match digits {
            None if home.is(own) => Ok(given.clone()),
            None => run(py, || field.embed(given)),
            Some(digits) => run(py, || cut(field.at(digits).embed(given)?)),
        };
    }
    let is_plain =
        value.is_instance_of::<PyString>() || value.is_instance_of::<PyInt>() || is_list(value);
    if !is_plain && let Ok(found) = helper(py, "residue", (own, value))?.cast::<PyElement>() {
        let found = &found.get().element;
        return run(py, || cut(found.clone()));
    }
    let given = Given::of(value)?;
    let (element, warnings) = run(py, || match given {
        Given::Text(text) => input::element_to(field, &text, digits, Some(Form::X)),
        Given::Coefficients(polynomial, name) => {
            let (element, warning) = evaluated(field, polynomial, name.as_deref())?;
            Ok((cut(element)?, Vec::from_iter(warning)))
        }
    })?;
    warn(py, warnings).map(|()| element)
}

/// The value of a list, or of a polynomial in a name, with a warning if it may have been misread.
fn evaluated(
    field: &Field,
    polynomial: PadicPolynomial,
    name: Option<&str>,
) -> Result<(Element, Option<String>)> {
    let (length, n) = (polynomial.coefficients().len(), field.degree());
    let warning = match name {
        None if length > n => Some(format!(
            "a list has {length} coefficients, but the field has degree {n}; it was read as a \
             polynomial in x and reduced"
        )),
        Some(name) if length > 1 && name != "x" && field.variable() != Some(name) => {
            if input::element_with_warnings(field, name).is_ok_and(|found| found.1.is_empty()) {
                return Ok((field.parse(&written_in(&polynomial, name))?, None));
            }
            Some(format!("the field has no name `{name}`, so it was read as x"))
        }
        _ => None,
    };
    Ok((field.element(polynomial)?, warning))
}

/// The numbers of Q_p in a list.
pub fn padics(list: &Object<'_>, p: &Natural) -> PyResult<Vec<Padic>> {
    let padic = |entry: PyResult<Object<'_>>| super::polynomials::number(&entry?, Some(p));
    helper(list.py(), "entries", (list,))?
        .try_iter()?
        .map(|entry| padic(entry).and_then(|x: Number| x.at(p)))
        .collect()
}

/// Up to this many words, a product or an inverse takes well under a millisecond.
const SMALL_WORDS: usize = 256;
/// Above this degree, `repr` does not wait for a conversion.
const MAX_CONVERTED_DEGREE: usize = 128;

/// Whether a few products of such elements are brief.
#[inline]
pub fn is_small(a: &Element) -> bool {
    orthopadic::internal::words(a) <= SMALL_WORDS
}

/// The form in which to show an element, or `None` for the letters in which it came.
pub fn shown_form(a: &Element) -> Option<Form> {
    (a.field().degree() > MAX_CONVERTED_DEGREE).then(|| orthopadic::internal::held_form(a))
}

/// An element as `repr` and a notebook show it.
pub fn spelling(a: &Element, in_names: bool) -> Result<Spelling> {
    match shown_form(a) {
        None if in_names => Spelling::in_names(a),
        form => Spelling::of(a, form),
    }
}

impl PyElement {
    /// Another element of its field, which `work` makes without the GIL.
    pub fn derive(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Element) -> Result<Element> + Send,
    ) -> PyResult<Self> {
        Ok(make(self.field.bind(py), |_| work(&self.element))?.named(self.in_names))
    }
}
