//! The roots and factors of a polynomial over a field, and the extensions that it defines.

use orthopadic::internal::{has_names, is_free, naming_warning, written_like};
use orthopadic::{Field, PolynomialOver, Result};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{Object, run, warn};
use crate::classes::{PyElement, PyField, PyPolynomialOver};
use crate::convert::numbers::Count;
use crate::convert::over_field::polynomial_over;

/// A polynomial over the field, with `name` for its unknown if there is one.
fn named(
    own: &Bound<'_, PyField>,
    value: &Object<'_>,
    name: Option<&str>,
) -> PyResult<PolynomialOver> {
    let polynomial = polynomial_over(own, value)?;
    let Some(name) = name else { return Ok(polynomial) };
    let field = &own.get().field;
    let read = run(own.py(), || Ok(field.parse_polynomial(name)))?;
    match read.is_ok_and(|read| read.unknown() == name) && is_free(field, name) {
        true => Ok(polynomial.with_unknown(name)),
        false => Err(PyValueError::new_err(format!("{name:?} is taken, or is not a name"))),
    }
}

/// The field that `work` makes, with a warning if its root is not simply given a new name.
fn extension(py: Python<'_>, work: impl FnOnce() -> Result<Field> + Send) -> PyResult<PyField> {
    let (warning, field) = run(py, || work().map(|field| (naming_warning(&field), field)))?;
    warn(py, Vec::from_iter(warning)).map(|()| field.into())
}

#[pymethods]
impl PyField {
    /// A polynomial over this field, from anything that `roots` takes.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.polynomial_over("y - x") * K.polynomial_over("y + x")
    /// y^2 - 3
    fn polynomial_over(
        own: &Bound<'_, Self>,
        polynomial: &Object<'_>,
    ) -> PyResult<PyPolynomialOver> {
        PyPolynomialOver::new(own, polynomial)
    }

    /// The roots in this field of a polynomial over it, each with its multiplicity. Each is exact,
    /// or right to valuation `precision`. By default that is 20, or all that the input determines.
    ///
    /// The polynomial is text such as "y^2 - pi*y + x", whose unknown is the one name that the field
    /// does not have; a list of elements, constant term first; or a polynomial of another system.
    ///
    /// >>> K = op.Field.rationals(7)
    /// >>> K.roots("y^2 - 2", precision=3)
    /// [(235 + O(7^3), 1), (108 + O(7^3), 1)]
    #[pyo3(signature = (polynomial, precision = None))]
    fn roots(
        own: &Bound<'_, Self>,
        polynomial: &Object<'_>,
        precision: Option<Count>,
    ) -> PyResult<Vec<(PyElement, usize)>> {
        let g = polynomial_over(own, polynomial)?;
        let roots = run(own.py(), || g.field().at(precision.map(|k| k.0)).roots(&g))?;
        let wrap = |root| PyElement::new(own, root).named(has_names(&g));
        Ok(roots.into_iter().map(|(root, times)| (wrap(root), times)).collect())
    }

    /// The monic irreducible factors over this field, each with its multiplicity, in an order that
    /// does not depend on `precision`. The arguments are those of `roots`.
    ///
    /// >>> K = op.Field("x^2 - 3", p=3)
    /// >>> K.factor("y^4 - 9", precision=3)
    /// [(y + (x + O(3^3)), 1), (y + (-x + O(3^3)), 1), (y^2 + O(3^3)*y + (3 + O(3^3)), 1)]
    #[pyo3(signature = (polynomial, precision = None))]
    fn factor(
        own: &Bound<'_, Self>,
        polynomial: &Object<'_>,
        precision: Option<Count>,
    ) -> PyResult<Vec<(PyPolynomialOver, usize)>> {
        let (py, g) = (own.py(), polynomial_over(own, polynomial)?);
        let each = |factor: orthopadic::FactorOver| {
            let polynomial = run(py, || PolynomialOver::new(g.field(), factor.coefficients()))?;
            let (polynomial, field) = (written_like(polynomial, &g), own.clone().unbind());
            let invariants = Some((factor.ramification_index(), factor.residue_degree()));
            Ok((PyPolynomialOver { polynomial, field, invariants }, factor.multiplicity()))
        };
        run(py, || g.field().at(precision.map(|k| k.0)).factors(&g))?
            .into_iter()
            .map(each)
            .collect()
    }

    /// The field with a root of an irreducible polynomial adjoined, or of the factor numbered
    /// `choose`, counted from 1 in the order of `factor`.
    ///
    /// The result is an ordinary field, whose x, t and pi are its own. The unknown, or `name`, stands
    /// for the root in its text and in that of its extensions. Calling it takes this field's elements.
    ///
    /// >>> L = op.Field.rationals(2).extend("a^2 - 2").extend("b^2 - a")
    /// >>> L.e, L("b^3 + 1")
    /// (4, a*b + 1)
    #[pyo3(signature = (polynomial, choose = None, *, name = None))]
    fn extend(
        own: &Bound<'_, Self>,
        polynomial: &Object<'_>,
        choose: Option<Count>,
        name: Option<&str>,
    ) -> PyResult<Self> {
        let (field, g) = (&own.get().field, named(own, polynomial, name)?);
        let work = || choose.map_or_else(|| field.extend(&g), |k| field.extend_by_factor(&g, k.0));
        extension(own.py(), work)
    }

    /// The field with all the roots of any polynomial adjoined. The unknown, or `name`, is one of them.
    ///
    /// >>> K = op.Field.rationals(2)
    /// >>> K.splitting_field("y^3 - 2").degree
    /// 6
    #[pyo3(signature = (polynomial, *, name = None))]
    fn splitting_field(
        own: &Bound<'_, Self>,
        polynomial: &Object<'_>,
        name: Option<&str>,
    ) -> PyResult<Self> {
        let (field, g) = (&own.get().field, named(own, polynomial, name)?);
        extension(own.py(), || field.splitting_field(&g))
    }

    /// The field that this one was made from by `extend` or `splitting_field`, or None.
    ///
    /// >>> L = op.Field.rationals(2).extend("w^2 + w + 1").extend("a^2 - 2")
    /// >>> L.degree, L.base.degree
    /// (4, 2)
    #[getter]
    fn base(&self) -> Option<Self> {
        self.field.base_field().cloned().map(Self::from)
    }

    /// The root that was adjoined to `base`, or None.
    ///
    /// >>> L = op.Field.rationals(2).extend("w^2 + w + 1").extend("a^2 - 2")
    /// >>> L.root**2
    /// 2
    #[getter]
    fn root(own: &Bound<'_, Self>) -> PyResult<Option<PyElement>> {
        let field = &own.get().field;
        Ok(run(own.py(), || field.adjoined_root())?
            .map(|root| PyElement::new(own, root).named(true)))
    }

    /// The names that its text may use beside x, t and pi, from the last adjoined root down.
    ///
    /// >>> L = op.Field.rationals(2).extend("w^2 + w + 1").extend("a^2 - 2")
    /// >>> L.names
    /// ['a', 'w']
    #[getter]
    fn names(&self) -> Vec<&str> {
        self.field.names()
    }
}
