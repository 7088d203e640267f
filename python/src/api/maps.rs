//! Maps between fields, and the invariants that they rest on.

use orthopadic::internal::Spelling;
use orthopadic::{Embedding, Result};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyElement, PyEmbedding, PyField, WIDTH};
use crate::convert::elements::{element, make, shown_form};
use crate::convert::numbers::{Count, from_fraction};

fn wrapped(
    map: Embedding,
    source: &Bound<'_, PyField>,
    target: &Bound<'_, PyField>,
) -> PyEmbedding {
    PyEmbedding { map, source: source.clone().unbind(), target: target.clone().unbind() }
}

#[pymethods]
impl PyField {
    /// Every embedding of this field in the other over Q_p. There may be none.
    fn embeddings(own: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<Vec<PyEmbedding>> {
        let (source, target) = (&own.get().field, &other.get().field);
        let maps = run(own.py(), || source.embeddings(target))?;
        Ok(maps.into_iter().map(|map| wrapped(map, own, other)).collect())
    }

    /// Every automorphism over Q_p, with the identity first.
    fn automorphisms(own: &Bound<'_, Self>) -> PyResult<Vec<PyEmbedding>> {
        let field = &own.get().field;
        let maps = run(own.py(), || field.automorphisms())?;
        Ok(maps.into_iter().map(|map| wrapped(map, own, own)).collect())
    }

    /// The number of `automorphisms`, which is far cheaper than finding them.
    fn automorphism_count(&self, py: Python<'_>) -> PyResult<usize> {
        run(py, || self.field.automorphism_count())
    }

    /// One isomorphism from this field to the other, or None.
    fn isomorphism(
        own: &Bound<'_, Self>,
        other: &Bound<'_, Self>,
    ) -> PyResult<Option<PyEmbedding>> {
        let (source, target) = (&own.get().field, &other.get().field);
        Ok(run(own.py(), || source.isomorphism(target))?.map(|map| wrapped(map, own, other)))
    }

    /// Whether there is an `isomorphism` to the other field.
    fn is_isomorphic(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.field.is_isomorphic(&other.field))
    }

    /// Whether the field is Galois over Q_p.
    fn is_galois(&self, py: Python<'_>) -> PyResult<bool> {
        run(py, || self.field.is_galois())
    }

    /// The triples (lower, upper, count), by rising lower break: so many of the e - 1 embeddings
    /// σ ≠ 1 that fix θ have e*v(σπ/π - 1) = lower. The field need not be Galois.
    fn ramification_breaks<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<Vec<(Object<'py>, Object<'py>, usize)>> {
        let each = |b: orthopadic::Break| {
            Ok((from_fraction(py, &b.lower)?, from_fraction(py, &b.upper)?, b.count))
        };
        run(py, || self.field.ramification_breaks())?.into_iter().map(each).collect()
    }

    /// The vertices (k, e*v(a_k)) of the Newton polygon of G(π + πy)/π^e = Σ a_k y^k. Its slopes
    /// are minus the lower breaks.
    fn ramification_polygon(&self, py: Python<'_>) -> PyResult<Vec<(usize, i64)>> {
        run(py, || self.field.ramification_polygon().map(<[_]>::to_vec))
    }

    /// A picture of the Newton polygons and the ramification polygon, as the text of an SVG file.
    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.field.to_svg())
    }
}

impl PyEmbedding {
    /// The images of θ and π, to these digits as far as the fields allow.
    pub fn images(&self, py: Python<'_>, digits: usize) -> PyResult<[PyElement; 2]> {
        let (source, target) = (self.map.source(), self.target.bind(py));
        let theta = make(target, |_| self.map.apply_to(&source.theta()?, digits))?;
        Ok([theta, make(target, |_| self.map.apply_to(&source.pi()?, digits))?])
    }

    fn described(&self) -> Result<String> {
        let source = self.map.source();
        let roots = match source.tower() {
            Some(_) => vec![("t", source.theta()?), ("pi", source.pi()?)],
            None => vec![("x", source.generator()?)],
        };
        let each = |(name, root)| {
            let image = self.map.apply(&root)?;
            Ok(format!("{name} -> {}", Spelling::of(&image, shown_form(&image))?.brief(WIDTH / 2)))
        };
        Ok(roots.into_iter().map(each).collect::<Result<Vec<_>>>()?.join(", "))
    }
}

#[pymethods]
impl PyEmbedding {
    /// The field that it maps from.
    #[getter]
    fn source(&self) -> &Py<PyField> {
        &self.source
    }

    /// The field that it maps to.
    #[getter]
    fn target(&self) -> &Py<PyField> {
        &self.target
    }

    /// Whether it maps a field to itself and fixes every element.
    fn is_identity(&self) -> bool {
        self.map.is_identity()
    }

    #[pyo3(signature = (value, /, precision = None))]
    fn __call__(&self, value: &Object<'_>, precision: Option<Count>) -> PyResult<PyElement> {
        let (py, map) = (value.py(), &self.map);
        let a = element(self.source.bind(py), value, None)?;
        make(self.target.bind(py), |_| {
            precision.map_or_else(|| map.apply(&a), |k| map.apply_to(&a, k.0))
        })
    }

    fn __mul__(&self, py: Python<'_>, first: &Self) -> PyResult<Self> {
        let map = run(py, || self.map.compose(&first.map))?;
        Ok(wrapped(map, first.source.bind(py), self.target.bind(py)))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || Ok(self.map == other.map))
    }

    /// By the first digits of the images.
    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        let [theta, pi] = self.images(py, 2)?;
        let text = |a: PyElement| run(py, || a.element.to_text(orthopadic::Form::Tower));
        (text(theta)?, text(pi)?).into_pyobject(py)?.hash()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!("Embedding with {}", run(py, || self.described())?))
    }
}
