//! Polynomials over a field, from whatever stands for one.

use orthopadic::PolynomialOver;
use orthopadic::text::input;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::elements::element;
use crate::calls::{Object, helper, run, warn};
use crate::classes::{PyField, PyPolynomial, PyPolynomialOver};

/// The polynomial over this field that an object stands for.
pub fn polynomial_over(own: &Bound<'_, PyField>, value: &Object<'_>) -> PyResult<PolynomialOver> {
    let (py, field) = (value.py(), &own.get().field);
    if let Ok(text) = value.cast::<PyString>() {
        let text = text.to_str()?;
        let (polynomial, warnings) = run(py, || input::polynomial_over(field, text))?;
        return warn(py, warnings).map(|()| polynomial);
    }
    let (unknown, coefficients): (Option<String>, Object<'_>) =
        match value.cast::<PyPolynomialOver>() {
            Ok(given) if given.get().field.is(own) => return Ok(given.get().polynomial.clone()),
            Ok(given) => (Some(given.get().polynomial.unknown().into()), value.clone()),
            Err(_) if value.is_instance_of::<PyPolynomial>() => (None, value.clone()),
            Err(_) => match helper(py, "polynomial_over", (value,))? {
                text if text.is_instance_of::<PyString>() => return polynomial_over(own, &text),
                found => found.extract()?,
            },
        };
    let polynomial = match coefficients.is_instance_of::<PyString>() {
        true => polynomial_over(own, &coefficients)?,
        false => of_elements(own, &coefficients)?,
    };
    Ok(unknown.iter().fold(polynomial, |polynomial, name| polynomial.with_unknown(name)))
}

fn of_elements(own: &Bound<'_, PyField>, coefficients: &Object<'_>) -> PyResult<PolynomialOver> {
    let (py, field) = (own.py(), &own.get().field);
    let each = |c: PyResult<_>| py.check_signals().and_then(|()| element(own, &c?, None));
    let coefficients: Vec<_> = coefficients.try_iter()?.map(each).collect::<PyResult<_>>()?;
    run(py, || PolynomialOver::new(field, &coefficients))
}
