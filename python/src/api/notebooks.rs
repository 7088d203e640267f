//! What a notebook shows. Nothing here is slow in a large field, or fails for want of digits.

use orthopadic::internal::Formula;
use pyo3::prelude::*;

use crate::calls::{Object, helper, run};
use crate::classes::{PyElement, PyField, PyLattice, PyPadic, PyPolynomial, WIDTH};
use crate::convert::elements::spelling;

/// Up to this degree, a constructed field is analysed, to draw its Newton polygons too.
const MAX_DRAWN_DEGREE: usize = 256;

#[pymethods]
impl PyPadic {
    fn _repr_latex_(&self) -> String {
        format!("${}$", Formula::number(&self.number, &self.p).latex(WIDTH))
    }
}

#[pymethods]
impl PyPolynomial {
    fn _repr_latex_(&self) -> String {
        format!("${}$", self.formula().latex(WIDTH))
    }
}

#[pymethods]
impl PyElement {
    fn _repr_latex_(&self, py: Python<'_>) -> PyResult<String> {
        let own = &self.element;
        run(py, || Ok(format!("${}$", spelling(own, self.in_names)?.latex(WIDTH))))
    }
}

#[pymethods]
impl PyField {
    fn _repr_latex_(&self) -> String {
        let field = &self.field;
        let (p, e, f) = (field.prime(), field.ramification_index(), field.residue_degree());
        let polynomial = Formula::from(field.defining_polynomial()).latex(WIDTH / 2);
        format!(r"$\mathbb{{Q}}_{{{p}}}[x]/({polynomial}),\quad e = {e},\ f = {f}$")
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let field = &self.field;
        if field.construction().is_some() && field.degree() > MAX_DRAWN_DEGREE {
            let is_ramified = field.ramification_index() > 1;
            return run(py, || Ok(is_ramified.then(|| field.ramification_svg().ok()).flatten()));
        }
        let alone = || field.analysis().ok().map(|analysis| analysis.to_svg());
        run(py, || Ok(field.to_svg().ok().or_else(alone)))
    }

    /// Notebooks prefer LaTeX to SVG, and HTML to both, so this is what shows the picture.
    fn _repr_html_<'py>(own: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let (py, field) = (own.py(), &own.get().field);
        let lines = |tower: &orthopadic::tower::Tower| {
            let brief = |formula: Formula<'_>| formula.brief(WIDTH / 2);
            let generator = tower.generator().map(|z| brief(Formula::from(z).in_tower()));
            PyResult::Ok(vec![
                ("theta is a root of", own.getattr("unramified")?.repr()?.to_string()),
                ("pi is a root of", brief(tower.eisenstein().into())),
                ("x is", generator.unwrap_or_else(|| "theta + pi".into())),
            ])
        };
        let lines = field.construction().map(lines).transpose()?.unwrap_or_default();
        helper(py, "field_html", (own, lines, own.get()._repr_svg_(py)?))
    }
}

#[pymethods]
impl PyLattice {
    fn _repr_html_<'py>(own: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        helper(own.py(), "lattice_html", (own,))
    }
}
