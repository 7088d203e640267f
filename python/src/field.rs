//! Finite extensions of Q_p.

use orthopadic::text::output::{DEFAULT_DIGITS, Formula};
use orthopadic::text::{Language, input};
use orthopadic::tower::Tower;
use orthopadic::{Element, Field, Lattice, Padic, Result, check_orthogonality};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::analysis::{PyAnalysis, frame};
use crate::arguments::{Given, defining, numbers};
use crate::basis::{self, PyBasis};
use crate::calls::{list, run};
use crate::element::PyElement;
use crate::lattice::PyLattice;
use crate::numbers::{Count, Number, Object, Prime, Value, foreign, from_natural, from_rational};
use crate::pickles::{Reduced, reduced};
use crate::polynomial::{PyPolynomial, WIDTH, over_t};

/// The field Q_p[x]/(F), for a polynomial F that is irreducible over Q_p.
///
/// F is text, a list with the constant term first, or a polynomial of Sage, SymPy, python-flint or
/// cypari2. Calling the field makes an element from any of these, or from a number: `K("x^2 + 3")`.
/// A notebook shows the field with its Newton polygons.
#[pyclass(name = "Field", module = "orthopadic", frozen)]
pub struct PyField(
    pub Field,
    /// The seed, which the field's JSON does not bring back.
    pub Option<u64>,
);

impl From<Field> for PyField {
    fn from(field: Field) -> Self {
        let seed = field.tower().and_then(Tower::seed);
        Self(field, seed)
    }
}

/// The element of `field` that an object stands for.
pub fn element_of(field: &Field, value: &Object<'_>) -> PyResult<Element> {
    if let Ok(own) = value.cast::<PyElement>() {
        let element = &own.get().element;
        let other = || PyValueError::new_err("the element lies in a different field");
        return (element.field() == field).then(|| element.clone()).ok_or_else(other);
    }
    let given = match field.tower() {
        Some(_) => Given::with_names(value)?,
        None => Given::of(value)?,
    };
    run(value.py(), || match given {
        Given::Text(text) => field.parse(&text),
        Given::Coefficients(polynomial, _) => field.element(polynomial),
    })
}

/// The elements in an iterable, or in the text of a vectors file.
pub fn elements_of(
    field: &Field,
    values: &Object<'_>,
    precision: Option<Count>,
) -> PyResult<Vec<Element>> {
    let py = values.py();
    let elements = match values.cast::<PyString>() {
        Ok(text) => text.to_str().and_then(|text| run(py, || input::vectors(field, text)))?,
        Err(_) => {
            let element = |value: PyResult<_>| py.check_signals().and(element_of(field, &value?));
            foreign("vectors", values)?.try_iter()?.map(element).collect::<PyResult<_>>()?
        }
    };
    match precision {
        Some(digits) => run(py, || elements.iter().map(|a| a.with_precision(digits.0)).collect()),
        None => Ok(elements),
    }
}

impl PyField {
    /// An element of this field, which `work` makes without the GIL.
    pub fn make(
        own: &Bound<'_, Self>,
        work: impl FnOnce(&Field) -> Result<Element> + Send,
    ) -> PyResult<PyElement> {
        let field = &own.get().0;
        run(own.py(), || work(field)).map(|element| PyElement::new(own, element))
    }

    fn tower(&self) -> PyResult<&Tower> {
        let cause = "this field was given by a polynomial, and only a constructed one has θ and π";
        self.0.tower().ok_or_else(|| PyValueError::new_err(cause))
    }

    fn formula(&self) -> Formula<'_> {
        self.0.defining_polynomial().into()
    }
}

#[pymethods]
impl PyField {
    #[new]
    fn new(polynomial: &Object<'_>, p: Prime) -> PyResult<Self> {
        let f = defining(polynomial)?;
        run(polynomial.py(), || Field::new(&p.0, &f)).map(Self::from)
    }

    /// Reads what `to_json` and the commands `construct` and `analyze` write.
    #[staticmethod]
    pub fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        run(py, || Field::from_json(text)).map(Self::from)
    }

    /// The text of a file that the command reads with `--field`.
    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.to_json())
    }

    /// A program in "gp", "sage" or "magma" that defines the field.
    fn export(&self, py: Python<'_>, language: &str) -> PyResult<String> {
        let language = match language {
            "gp" => Language::Gp,
            "sage" => Language::Sage,
            "magma" => Language::Magma,
            _ => return Err(PyValueError::new_err(r#"the language is "gp", "sage" or "magma""#)),
        };
        run(py, || self.0.export(language))
    }

    /// The prime.
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.0.prime())
    }

    /// The degree over Q_p, which is e times f.
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The ramification index.
    #[getter]
    fn e(&self) -> usize {
        self.0.ramification_index()
    }

    /// The residue degree.
    #[getter]
    fn f(&self) -> usize {
        self.0.residue_degree()
    }

    /// F, the minimal polynomial of the generator.
    #[getter]
    fn polynomial(&self) -> PyPolynomial {
        self.0.defining_polynomial().clone().into()
    }

    /// The digits to which F is known, or None if it is exact.
    #[getter]
    fn precision(&self) -> Option<usize> {
        self.0.precision()
    }

    /// The valuation of the discriminant of the field.
    #[getter]
    fn discriminant_valuation(&self, py: Python<'_>) -> PyResult<u64> {
        run(py, || Ok(self.0.analysis()?.discriminant_valuation()))
    }

    /// x, the root of F.
    #[getter]
    fn generator(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::make(own, Field::generator)
    }

    /// An exact element of valuation 1/e.
    #[getter]
    fn uniformizer(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::make(own, Field::uniformizer)
    }

    /// θ, in a constructed field.
    #[getter]
    fn theta(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::make(own, Field::theta)
    }

    /// π, in a constructed field.
    #[getter]
    fn pi(own: &Bound<'_, Self>) -> PyResult<PyElement> {
        Self::make(own, Field::pi)
    }

    /// H, the minimal polynomial of θ, in a constructed field.
    #[getter]
    fn unramified(&self, py: Python<'_>) -> PyResult<PyPolynomial> {
        let (tower, digits) = (self.tower()?, self.0.precision().unwrap_or(DEFAULT_DIGITS));
        let h = run(py, || tower.unramified(digits))?;
        Ok(PyPolynomial::monic(h, tower.prime(), (!tower.is_exact()).then_some(digits)).in_t())
    }

    /// G, the minimal polynomial of π, in a constructed field. If it involves t, it is the list of
    /// its coefficients, each a polynomial in t.
    #[getter]
    fn eisenstein<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        over_t(py, self.tower()?.eisenstein())
    }

    /// The seed from which `construct` drew the field, or None if it was not drawn or came from JSON.
    #[getter]
    fn seed(&self) -> Option<u64> {
        self.1
    }

    /// What `analyze` finds for F.
    fn analysis(&self, py: Python<'_>) -> PyResult<PyAnalysis> {
        run(py, || self.0.analysis().cloned()).map(PyAnalysis)
    }

    /// An Okutsu frame: each polynomial, with its valuation at the generator.
    fn frame(&self, py: Python<'_>) -> PyResult<Vec<(PyPolynomial, Value)>> {
        run(py, || self.0.frame()).map(frame)
    }

    /// An orthogonal basis with valuations in [0, 1), which is also a basis of the integers.
    ///
    /// In a constructed field it has θ^i π^j at position j*f + i. At a large degree, use
    /// `iter_basis`.
    fn orthogonal_basis(own: &Bound<'_, Self>) -> PyResult<Vec<PyElement>> {
        basis::whole(own)
    }

    /// The elements of `orthogonal_basis`, each computed when it is asked for.
    fn iter_basis(own: &Bound<'_, Self>) -> PyResult<PyBasis> {
        PyBasis::new(own)
    }

    /// The element with these coordinates on `orthogonal_basis`.
    fn from_coordinates(own: &Bound<'_, Self>, coordinates: &Object<'_>) -> PyResult<PyElement> {
        let coordinate = |number| match number {
            Number::Exact(value) => Ok(Padic::from(value)),
            Number::Inexact(padic) if padic.p == *own.get().0.prime() => Ok(padic.number),
            Number::Inexact(_) => Err(PyValueError::new_err("a coordinate is at another prime")),
        };
        let coordinates: Vec<_> =
            numbers(coordinates)?.into_iter().map(coordinate).collect::<PyResult<_>>()?;
        Self::make(own, |field| field.from_coordinates(&coordinates))
    }

    /// The Z_p-span of some elements, which may be dependent, or of the text of a vectors file.
    ///
    /// With `precision`, they count as known modulo p to that power, which keeps the numbers
    /// short.
    #[pyo3(signature = (vectors, precision = None))]
    fn lattice(
        own: &Bound<'_, Self>,
        vectors: &Object<'_>,
        precision: Option<Count>,
    ) -> PyResult<PyLattice> {
        let field = &own.get().0;
        let generators = elements_of(field, vectors, precision)?;
        let lattice = run(own.py(), || Lattice::new(field, generators))?;
        Ok(PyLattice { lattice, field: own.clone().unbind() })
    }

    /// Whether every combination of the vectors is as long as its longest term.
    fn is_orthogonal(&self, vectors: &Object<'_>) -> PyResult<bool> {
        Ok(self.orthogonality_witness(vectors)?.is_none())
    }

    /// The coefficients of a combination that is shorter than its longest term, or None if the
    /// vectors are orthogonal.
    fn orthogonality_witness<'py>(
        &self,
        vectors: &Object<'py>,
    ) -> PyResult<Option<Vec<Object<'py>>>> {
        let (py, vectors) = (vectors.py(), elements_of(&self.0, vectors, None)?);
        let witness = run(py, || check_orthogonality(&self.0, &vectors))?.witness;
        witness.map(|witness| list(py, &witness, |c| from_rational(py, c))).transpose()
    }

    #[pyo3(signature = (value, /, precision = None))]
    fn __call__(
        own: &Bound<'_, Self>,
        value: &Object<'_>,
        precision: Option<Count>,
    ) -> PyResult<PyElement> {
        let element = element_of(&own.get().0, value)?;
        match precision {
            Some(digits) => Self::make(own, |_| element.with_precision(digits.0)),
            None => Ok(PyElement::new(own, element)),
        }
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        let invariants =
            [self.p(py)?, self.e().into_bound_py_any(py)?, self.f().into_bound_py_any(py)?];
        PyTuple::new(py, invariants)?.hash()
    }

    fn __repr__(&self) -> String {
        let (p, e, f) = (self.0.prime(), self.e(), self.f());
        format!("Q_{p}[x]/({}), with e = {e} and f = {f}", self.formula().brief(WIDTH / 2))
    }

    fn _repr_latex_(&self) -> String {
        let (p, e, f, polynomial) =
            (self.0.prime(), self.e(), self.f(), self.formula().latex(WIDTH / 2));
        format!(r"$\mathbb{{Q}}_{{{p}}}[x]/({polynomial}),\quad e = {e},\ f = {f}$")
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<String> {
        self.analysis(py)?.to_svg(py)
    }

    /// Notebooks prefer LaTeX to SVG, and HTML to both, so this is what shows the picture.
    fn _repr_html_(&self, py: Python<'_>) -> PyResult<String> {
        let encoded =
            py.import("base64")?.call_method1("b64encode", (self._repr_svg_(py)?.as_bytes(),))?;
        let (name, picture) = (self.__repr__(), encoded.call_method0("decode")?);
        Ok(format!(
            r#"<p>{name}</p><img alt="Newton polygons" src="data:image/svg+xml;base64,{picture}">"#
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        reduced(py, "field/1", (self.to_json(py)?, self.seed()))
    }
}
