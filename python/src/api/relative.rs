//! One field over another: inclusions, and the functions of an element that lead down.

use orthopadic::{AtPrecision, Element, Embedding, Padic, PadicPolynomial, PolynomialOver, Result};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::below::inclusion;
use crate::calls::{Object, run};
use crate::classes::{PyElement, PyEmbedding, PyField, PyPolynomial, PyPolynomialOver};
use crate::convert::numbers::{Count, from_padic};

type Down<T> = fn(AtPrecision<'_>, &Embedding, &Element) -> Result<T>;

impl PyElement {
    /// A function down to `base`, with the field of its result; or `None` if there is no base.
    fn down<T: Send>(
        &self,
        base: Option<&Object<'_>>,
        precision: Option<Count>,
        function: Down<T>,
    ) -> PyResult<Option<(T, Py<PyField>)>> {
        let Some(base) = base else {
            let hint = "precision needs a base; for Q_p, give Field.rationals(p)";
            return precision.map_or(Ok(None), |_| Err(PyValueError::new_err(hint)));
        };
        let PyEmbedding { map, source, .. } = inclusion(self.field.bind(base.py()), base)?;
        let at = source.get().field.at(precision.map(|k| k.0));
        Ok(Some((run(base.py(), || function(at, &map, &self.element))?, source)))
    }

    fn number<'py>(
        &self,
        py: Python<'py>,
        relative: Option<(Element, Py<PyField>)>,
        absolute: fn(&Element) -> Result<Padic>,
    ) -> PyResult<Object<'py>> {
        match relative {
            Some((element, field)) => {
                Self { element, field, in_names: self.in_names }.into_bound_py_any(py)
            }
            None => from_padic(
                py,
                run(py, || absolute(&self.element))?,
                Some(self.element.field().prime()),
            ),
        }
    }

    fn equation<'py>(
        &self,
        py: Python<'py>,
        relative: Option<(PolynomialOver, Py<PyField>)>,
        absolute: fn(&Element) -> Result<PadicPolynomial>,
    ) -> PyResult<Object<'py>> {
        match relative {
            Some((polynomial, field)) => {
                PyPolynomialOver { polynomial, field, invariants: None }.into_bound_py_any(py)
            }
            None => PyPolynomial::from(run(py, || absolute(&self.element))?).into_bound_py_any(py),
        }
    }
}

#[pymethods]
impl PyElement {
    /// The norm: a number of Q_p, or an element of `base`.
    ///
    /// `base` is a field below this one, or a map into this one. The result is exact if it can be,
    /// and otherwise has the default digits or `precision`, as far as the element allows.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.extend("y^2 - x")("1 + y").norm(K)
    /// -x + 1
    #[pyo3(signature = (base = None, precision = None))]
    fn norm<'py>(
        &self,
        py: Python<'py>,
        base: Option<&Object<'py>>,
        precision: Option<Count>,
    ) -> PyResult<Object<'py>> {
        self.number(py, self.down(base, precision, |at, map, a| at.norm(map, a))?, Element::norm)
    }

    /// The trace. The arguments are those of `norm`.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("5 + x").trace()
    /// 10
    #[pyo3(signature = (base = None, precision = None))]
    fn trace<'py>(
        &self,
        py: Python<'py>,
        base: Option<&Object<'py>>,
        precision: Option<Count>,
    ) -> PyResult<Object<'py>> {
        self.number(py, self.down(base, precision, |at, map, a| at.trace(map, a))?, Element::trace)
    }

    /// The characteristic polynomial over Q_p or over `base`. The arguments are those of `norm`.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("1 + x").charpoly()
    /// x^2 - 2*x - 2
    #[pyo3(signature = (base = None, precision = None))]
    fn charpoly<'py>(
        &self,
        py: Python<'py>,
        base: Option<&Object<'py>>,
        precision: Option<Count>,
    ) -> PyResult<Object<'py>> {
        self.equation(
            py,
            self.down(base, precision, |at, map, a| at.charpoly(map, a))?,
            Element::charpoly,
        )
    }

    /// The monic minimal polynomial over Q_p or over `base`. The arguments are those of `norm`.
    ///
    /// An inexact element has one only if its digits show that it generates the field.
    ///
    /// >>> op.Field("x^4 - 2", p=2)("x^2").minpoly()
    /// x^2 - 2
    #[pyo3(signature = (base = None, precision = None))]
    fn minpoly<'py>(
        &self,
        py: Python<'py>,
        base: Option<&Object<'py>>,
        precision: Option<Count>,
    ) -> PyResult<Object<'py>> {
        self.equation(
            py,
            self.down(base, precision, |at, map, a| at.minpoly(map, a))?,
            Element::minpoly,
        )
    }
}

#[pymethods]
impl PyField {
    /// The map from a field below this one: one that it was extended from, in any number of steps,
    /// its `unramified_subfield()`, or Q_p.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.extend("y^3 - x").inclusion(K).degree
    /// 3
    fn inclusion(own: &Bound<'_, Self>, base: &Object<'_>) -> PyResult<PyEmbedding> {
        inclusion(own, base)
    }

    /// Q_p(θ), as a field whose x is θ. It can stand wherever a field below this one is wanted.
    ///
    /// >>> op.construct(p=2, q=5, e=3, seed=1).unramified_subfield()
    /// Q_2[x]/(x^4 + x^3 + x^2 + x + 1), with e = 1 and f = 4
    fn unramified_subfield(&self, py: Python<'_>) -> PyResult<Self> {
        run(py, || Ok(self.field.unramified_part()?.source().clone().into()))
    }
}
