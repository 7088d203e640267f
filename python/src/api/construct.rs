//! The construction of a field with its orthogonal basis, and the search for its parameters.

use orthopadic::{Field, tower};
use pyo3::prelude::*;

use crate::calls::{Object, run};
use crate::classes::{PyField, PyPolynomial};
use crate::convert::keywords::Choices;
use crate::convert::numbers::{Count, Prime, from_natural};

/// Builds the field Q_p(θ, π), whose orthogonal basis is the θ^i π^j.
///
/// θ is given by one of `q` (its order, a prime modulo which p is a primitive root), `root_order`
/// (any order prime to p), `f` (its degree) and `unramified` (its polynomial, whose variable
/// also names θ). π is given by `e`
/// (the degree of a random Eisenstein polynomial) or `eisenstein`, whose coefficients may involve t.
/// The generator x is t + pi, unless `generator` is another expression in them or "random".
///
/// With `precision`, the polynomial of x is found only to that many digits, which is far cheaper at
/// a large degree. A `seed` gives the same field on every machine and in every release.
///
/// >>> K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
/// >>> K.polynomial
/// x^4 - 4*x^2 + 16
#[pyfunction]
#[pyo3(signature = (
    p, *, q = None, root_order = None, f = None, unramified = None, e = None, eisenstein = None,
    generator = None, precision = None, seed = None, default_precision = None,
))]
#[expect(clippy::too_many_arguments)]
pub fn construct<'py>(
    py: Python<'py>,
    p: Prime,
    q: Option<Count>,
    root_order: Option<Count>,
    f: Option<Count>,
    unramified: Option<Object<'py>>,
    e: Option<Count>,
    eisenstein: Option<Object<'py>>,
    generator: Option<Object<'py>>,
    precision: Option<Count>,
    seed: Option<Count>,
    default_precision: Option<Count>,
) -> PyResult<PyField> {
    let choices = Choices { q, root_order, f, unramified, e, eisenstein, generator };
    let (construction, name) = choices.named_construction(p, seed)?;
    let digits = precision.map(|n| n.0);
    let build = || construction.check_size(digits).and_then(|()| construction.build());
    let field = run(py, || Field::from_tower(build()?, digits))?;
    PyField::with_digits(
        name.iter().fold(field, |field, name| field.with_theta_name(name)),
        default_precision,
    )
}

/// The `count` valid (p, q, e) whose degrees (q - 1)e are nearest to `degree`, nearest first.
///
/// >>> op.parameters(100, p=2, count=2)
/// [(2, 3, 50), (2, 5, 25)]
#[pyfunction]
#[pyo3(signature = (degree, p = None, count = Count(10)), text_signature = "(degree, p=None, count=10)")]
pub fn parameters<'py>(
    py: Python<'py>,
    degree: Count,
    p: Option<Prime>,
    count: Count,
) -> PyResult<Vec<(Object<'py>, u64, usize)>> {
    let found = run(py, || tower::parameters(degree.0, p.as_ref().map(|p| &p.0), count.0))?;
    found.into_iter().map(|row| Ok((from_natural(py, &row.p)?, row.q, row.e))).collect()
}

/// The cyclotomic cosets of p modulo n, each with its factor of x^n - 1 modulo p.
///
/// >>> op.cosets(2, 7)
/// [([0], x + 1), ([1, 2, 4], x^3 + x^2 + 1), ([3, 6, 5], x^3 + x + 1)]
#[pyfunction]
pub fn cosets(py: Python<'_>, p: Prime, n: Count) -> PyResult<Vec<(Vec<u64>, PyPolynomial)>> {
    let found = run(py, || tower::cosets(&p.0, n.word()))?;
    Ok(found.into_iter().map(|coset| (coset.elements, coset.factor.into())).collect())
}
