//! The definition of a field, which is its pickle and the key by which a process knows it again.
//!
//! That of a constructed field is its choices, without F. That of any other, and of one
//! with a base, a name for θ or chosen digits, is its JSON.

use orthopadic::Field;
use orthopadic::tower::{Construction, Eisenstein, Generator, Tower, Unramified};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::numbers::{packed, packed_rows, unpacked, unpacked_rows};
use crate::calls::{Object, helper, run};
use crate::classes::PyField;
use crate::convert::numbers::{Prime, from_natural};

pub fn definition<'py>(own: &Bound<'py, PyField>) -> PyResult<Object<'py>> {
    let (py, PyField { field, definition }) = (own.py(), own.get());
    if definition.get(py).is_none() {
        let is_plain = field.base_field().is_none()
            && field.theta_name().is_none()
            && field.default_precision().is_none();
        let found = match field.construction().filter(|_| is_plain) {
            Some(tower) => of_tower(py, tower, field)?,
            None => run(py, || field.to_json())?.into_bound_py_any(py)?,
        };
        helper(py, "note_field", (&found, own))?;
        definition.get_or_init(py, || found.unbind());
    }
    definition.get(py).into_bound_py_any(py)
}

fn of_tower<'py>(py: Python<'py>, tower: &Tower, field: &Field) -> PyResult<Object<'py>> {
    let theta = match tower.root_order() {
        Some(order) => order.into_bound_py_any(py)?,
        None => packed(py, &run(py, || tower.unramified(1))?)?,
    };
    let (p, g) = (from_natural(py, tower.prime())?, packed_rows(py, tower.eisenstein())?);
    let generator = tower.generator().map(|z| packed_rows(py, z)).transpose()?;
    (p, theta, g, generator, field.precision(), tower.seed(), field.variable())
        .into_bound_py_any(py)
}

pub fn build<'py>(definition: &Object<'py>) -> PyResult<PyField> {
    let py = definition.py();
    if let Ok(text) = definition.extract::<&str>() {
        return run(py, || Field::from_json(text)).map(PyField::from);
    }
    type Parts<T> = (Prime, T, T, Option<T>, Option<usize>, Option<u64>, Option<String>);
    let (p, theta, g, generator, digits, seed, variable): Parts<Object<'py>> =
        definition.extract()?;
    let theta = match theta.extract() {
        Ok(order) => Unramified::RootOfUnity(order),
        Err(_) => Unramified::Polynomial(unpacked(&theta)?),
    };
    let generator = generator.as_ref().map(unpacked_rows).transpose()?;
    let construction = Construction::new(p.0)
        .unramified(theta)
        .eisenstein(Eisenstein::Polynomial(unpacked_rows(&g)?))
        .generator(generator.map_or(Generator::Sum, Generator::Element));
    let field =
        run(py, || Field::from_tower(orthopadic::internal::rebuild(&construction, seed)?, digits))?;
    Ok(variable.iter().fold(field, |field, name| field.with_variable(name)).into())
}
