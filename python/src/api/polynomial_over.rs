//! Polynomials whose coefficients are elements.

use orthopadic::internal::Spelling;
use orthopadic::{Element, Field, Result};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList};

use crate::calls::{Object, run};
use crate::classes::{PyElement, PyField, PyPolynomialOver, WIDTH};
use crate::convert::elements::{element, extends, make, shown_form};
use crate::convert::over_field::polynomial_over;
use crate::convert::sequences::{all_equal, item};

impl PyPolynomialOver {
    /// With at most about `width` characters of each coefficient.
    fn written(&self, width: Option<usize>) -> Result<String> {
        let g = &self.polynomial;
        let unknown = self.variable();
        let mut terms = Vec::new();
        for (k, c) in g.coefficients().iter().enumerate().rev() {
            let spelling = Spelling::of(c, shown_form(c))?;
            let text = width.map_or_else(|| spelling.to_string(), |width| spelling.brief(width));
            let power = if k == 1 { unknown.to_string() } else { format!("{unknown}^{k}") };
            terms.push(match (text.as_str(), k) {
                ("0", _) => continue,
                (_, 0) if terms.is_empty() => text,
                (sum, 0) if sum.contains(' ') => format!("({sum})"),
                (_, 0) => text,
                ("1", _) => power,
                ("-1", _) => format!("-{power}"),
                (sum, _) if sum.contains(' ') => format!("({sum})*{power}"),
                _ => format!("{text}*{power}"),
            });
            if width.is_some() && k > 0 && terms.iter().map(String::len).sum::<usize>() > 2 * WIDTH
            {
                terms.push("…".into());
                break;
            }
        }
        let join = |sum: String, term: String| match term.strip_prefix('-') {
            Some(size) => format!("{sum} - {size}"),
            None => format!("{sum} + {term}"),
        };
        Ok(terms.into_iter().reduce(join).unwrap_or_else(|| "0".into()))
    }
}

#[pymethods]
impl PyPolynomialOver {
    #[new]
    pub fn new(field: &Bound<'_, PyField>, polynomial: &Object<'_>) -> PyResult<Self> {
        let polynomial = polynomial_over(field, polynomial)?;
        Ok(Self { polynomial, field: field.clone().unbind(), invariants: None })
    }

    /// The field of its coefficients.
    #[getter]
    fn field(&self) -> &Py<PyField> {
        &self.field
    }

    /// The name in which it is written: its unknown, unless the field has that name too.
    #[getter]
    fn variable(&self) -> String {
        let field = self.polynomial.field();
        let is_free = |name: &String| {
            !["x", "t", "theta", "pi"].contains(&&**name)
                && !field.names().contains(&&**name)
                && field.variable() != Some(name)
        };
        let usual = [self.polynomial.unknown(), "y", "z"].map(String::from);
        let mut names = usual.into_iter().chain((1..).map(|k| format!("y{k}")));
        names.find(is_free).expect("a field has finitely many names")
    }

    /// The degree, which is -1 for zero.
    #[getter]
    fn degree(&self) -> isize {
        self.__len__() as isize - 1
    }

    /// For a factor that `Field.factor` gave, the ramification index over the field of the
    /// extension that it defines. Otherwise None.
    #[getter]
    fn e(&self) -> Option<usize> {
        self.invariants.map(|(e, _)| e)
    }

    /// The residue degree, likewise.
    #[getter]
    fn f(&self) -> Option<usize> {
        self.invariants.map(|(_, f)| f)
    }

    /// The coefficients, constant term first.
    pub fn coefficients(&self, py: Python<'_>) -> Vec<PyElement> {
        let each = |c: &Element| PyElement::new(self.field.bind(py), c.clone());
        self.polynomial.coefficients().iter().map(each).collect()
    }

    /// The value at an element of its field, or of one that extends it.
    #[pyo3(signature = (value, /))]
    fn __call__(&self, value: &Object<'_>) -> PyResult<PyElement> {
        let py = value.py();
        let own = value.cast::<PyElement>().map(|a| a.get().field.bind(py).clone());
        let is_above =
            |other: &Bound<'_, PyField>| extends(&other.get().field, self.polynomial.field());
        let home = own.ok().filter(is_above).unwrap_or_else(|| self.field.bind(py).clone());
        let at = element(&home, value, None)?;
        make(&home, |field: &Field| {
            let step = |sum: Element, c| sum.mul(&at)?.add(&field.embed(c)?);
            let zero = field.element(orthopadic::Polynomial::default())?;
            self.polynomial.coefficients().iter().rev().try_fold(zero, step)
        })
    }

    fn __len__(&self) -> usize {
        self.polynomial.coefficients().len()
    }

    fn __getitem__<'py>(&self, index: &Object<'py>) -> PyResult<Object<'py>> {
        let (field, all) = (self.field.bind(index.py()), self.polynomial.coefficients());
        item(index, all.len(), |k| {
            PyElement::new(field, all[k].clone()).into_bound_py_any(index.py())
        })
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyList::new(py, self.coefficients(py))?.try_iter()
    }

    /// As its coefficients compare, with those of another or with a list.
    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        if !(other.is_instance_of::<Self>() || other.is_instance_of::<PyList>()) {
            return Ok(py.NotImplemented().into_bound(py));
        }
        let other = polynomial_over(self.field.bind(py), other)?;
        let (a, b) = (self.polynomial.coefficients(), other.coefficients());
        let equal = || all_equal(a.iter().zip(b).map(|(a, b)| a.equals(b)).collect());
        (a.len() == b.len() && run(py, equal)?).into_bound_py_any(py)
    }

    fn __str__(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.written(None))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.written(Some(WIDTH / 2)))
    }
}
