//! The residue field, and its elements.

use std::hash::{DefaultHasher, Hash, Hasher};

use orthopadic::{Polynomial, ResidueClass, ResidueField, Result};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::calls::{Object, list, run};
use crate::classes::{PyElement, PyField, PyPolynomial};
use crate::convert::elements::{element, make};
use crate::convert::numbers::{Whole, from_natural, from_rational};
use crate::convert::polynomials::rational;

/// The finite field F_p[t]/(H) of residues of a `Field`, in which t is the residue of θ.
///
/// Calling it gives a `Residue`, from a list of coefficients in t, or from any integer of the field.
///
/// >>> k = op.Field("x^2 + x + 1", p=2).residue_field()
/// >>> k.order, k([0, 1]) ** 2
/// (4, t + 1)
#[pyclass(name = "ResidueField", module = "orthopadic", frozen)]
pub struct PyResidueField {
    residues: ResidueField,
    pub field: Py<PyField>,
}

/// An element of a `ResidueField`. It has the arithmetic of characteristic p, with others and with `int`.
///
/// >>> a = op.Field("x^2 + 1", p=3)("x + 4").reduction()
/// >>> a, a**4, 1 / a
/// (t + 1, 2, t + 2)
#[pyclass(name = "Residue", module = "orthopadic", frozen)]
pub struct PyResidue {
    class: ResidueClass,
    pub field: Py<PyField>,
}

#[pymethods]
impl PyField {
    /// The field of residues, which has p^f elements.
    ///
    /// >>> op.Field("x^2 + 1", p=3).residue_field()
    /// F_3[t]/(t^2 + 1)
    fn residue_field(own: &Bound<'_, Self>) -> PyResult<PyResidueField> {
        let field = &own.get().field;
        Ok(PyResidueField {
            residues: run(own.py(), || field.residue_field())?,
            field: own.clone().unbind(),
        })
    }
}

#[pymethods]
impl PyElement {
    /// The class of an integer in the field's `residue_field()`.
    ///
    /// >>> op.Field("x^2 - 3", p=3)("5 + x").reduction()
    /// 2
    fn reduction(&self, py: Python<'_>) -> PyResult<PyResidue> {
        Ok(PyResidue {
            class: run(py, || self.element.reduction())?,
            field: self.field.clone_ref(py),
        })
    }
}

#[pymethods]
impl PyResidueField {
    /// The characteristic.
    ///
    /// >>> op.Field("x^2 + 1", p=3).residue_field().p
    /// 3
    #[getter]
    fn p<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, self.residues.characteristic())
    }

    /// The degree over F_p.
    ///
    /// >>> op.Field("x^2 + 1", p=3).residue_field().degree
    /// 2
    #[getter]
    fn degree(&self) -> usize {
        self.residues.degree()
    }

    /// The number of its elements.
    ///
    /// >>> op.Field("x^2 + 1", p=3).residue_field().order
    /// 9
    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        from_natural(py, &run(py, || self.residues.order())?)
    }

    /// H modulo p, the minimal polynomial of t.
    ///
    /// >>> op.Field("x^2 + 4", p=3).residue_field().modulus
    /// t^2 + 1
    #[getter]
    fn modulus(&self, py: Python<'_>) -> PyResult<PyPolynomial> {
        Ok(PyPolynomial::from(run(py, || self.residues.modulus())?).in_t())
    }

    /// t, the residue of θ.
    ///
    /// >>> op.Field("x^2 + 1", p=3).residue_field().gen() ** 2
    /// 2
    #[pyo3(name = "gen")]
    fn generator(&self, py: Python<'_>) -> PyResult<PyResidue> {
        Ok(PyResidue {
            class: run(py, || self.residues.generator())?,
            field: self.field.clone_ref(py),
        })
    }

    #[pyo3(signature = (value, /))]
    fn __call__(&self, value: &Object<'_>) -> PyResult<PyResidue> {
        let (py, k) = (value.py(), &self.residues);
        let class = if let Ok(own) = value.cast::<PyResidue>() {
            let own = &own.get().class;
            run(py, || k.element(&Polynomial::default())?.add(own))?
        } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
            let all = value.try_iter()?.map(|c| rational(&c?)).collect::<PyResult<Vec<_>>>()?;
            run(py, || k.element(&Polynomial::from_rationals(all)?))?
        } else {
            let a = element(self.field.bind(py), value, None)?;
            run(py, || a.reduction())?
        };
        Ok(PyResidue { class, field: self.field.clone_ref(py) })
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.residues == other.residues
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        (self.p(py)?, self.degree()).into_pyobject(py)?.hash()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let p = self.residues.characteristic();
        Ok(match self.degree() {
            1 => format!("F_{p}"),
            _ => format!(
                "F_{p}[t]/({})",
                self.modulus(py)?.formula().brief(crate::classes::WIDTH / 2)
            ),
        })
    }
}

impl PyResidue {
    fn derive(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&ResidueClass) -> Result<ResidueClass> + Send,
    ) -> PyResult<Self> {
        Ok(Self { class: run(py, || work(&self.class))?, field: self.field.clone_ref(py) })
    }

    /// The other operand, if it is a residue or an `int`.
    fn operand(&self, other: &Object<'_>) -> PyResult<Option<ResidueClass>> {
        if let Ok(own) = other.cast::<Self>() {
            return Ok(Some(own.get().class.clone()));
        }
        let Ok(whole) = other.cast::<PyInt>() else { return Ok(None) };
        let Whole(whole) = whole.extract()?;
        run(other.py(), || self.class.field().element(&Polynomial::from_integers([whole])))
            .map(Some)
    }

    fn operate<'py>(
        &self,
        other: &Object<'py>,
        operation: fn(&ResidueClass, &ResidueClass) -> Result<ResidueClass>,
    ) -> PyResult<Object<'py>> {
        let py = other.py();
        match self.operand(other)? {
            Some(b) => self.derive(py, |a| operation(a, &b))?.into_bound_py_any(py),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }
}

#[pymethods]
impl PyResidue {
    /// The residue field that it lies in.
    ///
    /// >>> op.Field.rationals(5)(7).reduction().field
    /// F_5
    #[getter]
    fn field(&self, py: Python<'_>) -> PyResidueField {
        PyResidueField { residues: self.class.field().clone(), field: self.field.clone_ref(py) }
    }

    /// Its f coefficients in t, constant term first, each in [0, p).
    ///
    /// >>> op.Field("x^2 + 1", p=3)("x - 1").reduction().list()
    /// [2, 1]
    pub fn list<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let own = self.class.polynomial();
        list(py, 0..self.class.field().degree(), |k| from_rational(py, &own.coefficient(k)))
    }

    /// The exact element of the field that is the same polynomial in θ.
    ///
    /// >>> op.Field("x^2 + 1", p=3)("x - 1").reduction().lift()
    /// t + 2
    fn lift(&self, py: Python<'_>) -> PyResult<PyElement> {
        make(self.field.bind(py), |field| field.embed(&self.class.lift()?))
    }

    fn __add__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::add)
    }

    fn __radd__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::add)
    }

    fn __sub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::sub)
    }

    fn __rsub__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other| other.sub(own))
    }

    fn __mul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::mul)
    }

    fn __rmul__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::mul)
    }

    fn __truediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, ResidueClass::div)
    }

    fn __rtruediv__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        self.operate(other, |own, other| other.div(own))
    }

    fn __pow__(&self, exponent: &Object<'_>, modulus: Option<&Object<'_>>) -> PyResult<Self> {
        if modulus.is_some() {
            return Err(PyTypeError::new_err("pow() of a residue takes no modulus"));
        }
        let Whole(power) = exponent.extract()?;
        self.derive(exponent.py(), |a| a.pow(&power))
    }

    fn __neg__(&self, py: Python<'_>) -> PyResult<Self> {
        self.derive(py, |a| Ok(a.neg()))
    }

    fn __bool__(&self) -> bool {
        !self.class.is_zero()
    }

    fn __eq__<'py>(&self, other: &Object<'py>) -> PyResult<Object<'py>> {
        let py = other.py();
        match self.operand(other)? {
            Some(b) => (self.class == b).into_bound_py_any(py),
            None => Ok(py.NotImplemented().into_bound(py)),
        }
    }

    /// A constant hashes as its representative in [0, p).
    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        let own = self.class.polynomial();
        if own.degree().unwrap_or(0) == 0 {
            return from_rational(py, &own.coefficient(0))?.hash();
        }
        let mut state = DefaultHasher::new();
        self.class.hash(&mut state);
        Ok(state.finish() as isize)
    }

    fn __repr__(&self) -> String {
        self.class.to_string()
    }
}
