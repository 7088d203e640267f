//! The construction of a field with its orthogonal basis, and the search for its parameters.

use orthopadic::Field;
use orthopadic::tower::{self, Construction, Eisenstein, Generator, Unramified};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::{bivariate, defining, exact, in_t_and_pi};
use crate::calls::run;
use crate::field::PyField;
use crate::numbers::{Count, Object, Prime, from_natural};
use crate::polynomial::PyPolynomial;

/// The keywords that choose θ and π.
pub struct Choices<'py> {
    pub q: Option<Count>,
    pub root_order: Option<Count>,
    pub f: Option<Count>,
    pub unramified: Option<Object<'py>>,
    pub e: Option<Count>,
    pub eisenstein: Option<Object<'py>>,
}

fn only_one<T>(choices: impl IntoIterator<Item = Option<T>>, names: &str) -> PyResult<Option<T>> {
    let mut given = choices.into_iter().flatten();
    match (given.next(), given.next()) {
        (first, None) => Ok(first),
        _ => Err(PyValueError::new_err(format!("give at most one of {names}"))),
    }
}

impl Choices<'_> {
    pub fn construction(self, p: Prime, seed: Option<Count>) -> PyResult<Construction> {
        let h = self.unramified.map(|h| exact(&defining(&h)?)).transpose()?;
        let g = self.eisenstein.map(|g| bivariate(&g)).transpose()?;
        let thetas = [
            self.q.map(|q| Unramified::Cyclotomic(q.0 as u64)),
            self.root_order.map(|order| Unramified::RootOfUnity(order.0 as u64)),
            self.f.map(|f| Unramified::Degree(f.0)),
            h.map(Unramified::Polynomial),
        ];
        let pis = [self.e.map(|e| Eisenstein::Random(e.0)), g.map(Eisenstein::Polynomial)];
        let theta = only_one(thetas, "q, root_order, f and unramified")?;
        let construction = Construction::new(p.0)
            .unramified(theta.unwrap_or(Unramified::Trivial))
            .eisenstein(only_one(pis, "e and eisenstein")?.unwrap_or(Eisenstein::Random(1)));
        Ok(match seed {
            Some(seed) => construction.seed(seed.0 as u64),
            None => construction,
        })
    }
}

/// Builds the field Q_p(θ, π), whose orthogonal basis is the θ^i π^j.
///
/// θ is given by one of `q` (its order, a prime modulo which p is a primitive root), `root_order`
/// (any order prime to p), `f` (its degree) and `unramified` (its polynomial). π is given by `e`
/// (the degree of a random Eisenstein polynomial) or `eisenstein`, whose coefficients may involve t.
/// The generator x is t + pi, unless `generator` is another expression in them or "random".
///
/// With `precision`, the polynomial of x is found only to that many digits, which is far cheaper at
/// a large degree. A `seed` gives the same field on every machine and in every release.
#[pyfunction]
#[pyo3(signature = (
    p, *, q = None, root_order = None, f = None, unramified = None, e = None, eisenstein = None,
    generator = None, precision = None, seed = None,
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
) -> PyResult<PyField> {
    let generator = match generator {
        None => Generator::Sum,
        Some(word) if word.extract::<&str>().is_ok_and(|word| word == "random") => {
            Generator::Random
        }
        Some(expression) => Generator::Element(in_t_and_pi(&expression)?),
    };
    let choices = Choices { q, root_order, f, unramified, e, eisenstein };
    let construction = choices.construction(p, seed)?.generator(generator);
    let digits = precision.map(|n| n.0);
    let build = || construction.check_size(digits).and_then(|()| construction.build());
    run(py, || Field::from_tower(build()?, digits)).map(PyField::from)
}

/// The `count` valid (p, q, e) whose degrees (q - 1)e are nearest to `degree`, nearest first.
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
#[pyfunction]
pub fn cosets(py: Python<'_>, p: Prime, n: Count) -> PyResult<Vec<(Vec<u64>, PyPolynomial)>> {
    let found = run(py, || tower::cosets(&p.0, n.0 as u64))?;
    Ok(found.into_iter().map(|coset| (coset.elements, coset.factor.into())).collect())
}
