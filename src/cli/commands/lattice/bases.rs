//! `gram-schmidt`, `common-basis` and `coordinates`: bases of a lattice's span over Q_p.

use std::path::PathBuf;

use clap::Args;
use orthopadic::internal::{Formula, Record, Value};
use orthopadic::{CommonVector, Lattice, Natural, Result, Space};

use super::record;
use crate::flags::vectors::{Report, Setting, VectorFlags, show_vectors};
use crate::io::failure::{Outcome, invalid};
use crate::io::page::counted;
use crate::io::progress;

#[derive(Args)]
pub struct TwoNorms {
    #[command(flatten)]
    pub vectors: VectorFlags,
    /// The weights of the other norm [default: all 0]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    other_weights: Option<String>,
    /// n rows that are orthogonal for the other norm [default: the unit vectors]
    #[arg(long, value_name = "FILE")]
    other_norm_basis: Option<PathBuf>,
}

impl TwoNorms {
    fn other(&self, p: &Natural, n: Option<usize>) -> Result<Space> {
        let weights = ("--other-weights", self.other_weights.as_deref());
        let basis = ("--other-norm-basis", self.other_norm_basis.as_deref());
        let other = self.vectors.norm(p, n, weights, basis)?;
        progress::stage("orthogonalising", None);
        match (other, n) {
            (Some(other), _) => Ok(other),
            (None, Some(n)) => Space::new(p, n),
            (None, None) => Err(invalid(
                "nothing gives the dimension; give vectors, --other-weights or --other-norm-basis",
            )),
        }
    }

    pub fn of_space(&self, out: Report) -> Outcome {
        if let Some(field) = self.vectors.field()? {
            let other = self.other(field.prime(), Some(field.degree()))?;
            return write(out, &field, &field.common_basis(&other)?);
        }
        let (p, own) = (self.vectors.prime()?, self.vectors.own_norm(None)?);
        let other = self.other(&p, own.as_ref().map(Space::dimension))?;
        let own = own.map_or_else(|| Space::new(&p, other.dimension()), Ok)?;
        write(out, &own, &own.common_basis(&other)?)
    }

    pub fn of_span<A: Setting>(&self, out: Report, lattice: &Lattice<A>) -> Outcome {
        let (p, n) = lattice.ambient().shape();
        write(out, lattice.ambient(), &lattice.common_basis(&self.other(p, Some(n))?)?)
    }
}

fn write<A: Setting>(out: Report, space: &A, basis: &[CommonVector<A::Vector>]) -> Outcome {
    if !out.is_text() {
        let style = out.style();
        let row = move |b: &CommonVector<A::Vector>| {
            let own = Record::default().with("valuation", b.valuation);
            Ok(own.with("other_valuation", b.other_valuation).then(A::record(&b.element, style)?))
        };
        let document = space.document("orthopadic/common-basis/1")?.with("rank", basis.len());
        let vectors = basis.iter().map(|b| &b.element);
        return out.document(document.with_basis(
            space,
            basis.iter().map(row),
            vectors,
            style.form,
        ));
    }
    out.page(|page| {
        let (count, name) = (counted(basis.len(), "vector"), space.name());
        page.prose(format_args!(
            "{count} of {name}, orthogonal for its own v and for the other, w:"
        ))?;
        page.rows(basis.len(), basis, |page, _, b| {
            let label = format!("  v = {:<7}  w = {:<7}  ", b.valuation, b.other_valuation);
            A::show(page, &label, &b.element)
        })
    })
}

pub fn gram_schmidt<A: Setting>(out: Report, space: &A, vectors: &[A::Vector]) -> Outcome {
    progress::stage("orthogonalising", None);
    let (basis, style) = (space.in_order(vectors)?, out.style());
    if !out.is_text() {
        let document = space.document("orthopadic/gram-schmidt/1")?.with("rank", basis.len());
        let rows = basis.iter().map(move |vector| record::<A>(vector, style));
        let vectors = basis.iter().map(|b| &b.element);
        return out.document(document.with_basis(space, rows, vectors, style.form));
    }
    out.page(|page| {
        page.line("An orthogonal basis of the span over Q_p, in the given order:")?;
        show_vectors::<A>(page, basis.iter().map(|b| (b.valuation, &b.element)))?;
        page.line("Its coefficients on the given vectors:")?;
        page.rows(basis.len(), &basis, |page, _, b| page.list("  c = ", &b.coefficients))
    })
}

pub fn coordinates<A: Setting>(out: Report, lattice: &Lattice<A>, target: &A::Vector) -> Outcome {
    let (space, found) = (lattice.ambient(), lattice.coordinates(target)?);
    let p = space.shape().0;
    if !out.is_text() {
        let document = space.document("orthopadic/coordinates/1")?;
        return out.document(document.with("coordinates", Value::Padics(found, p.clone())));
    }
    out.page(|page| {
        page.line("The target is Σ c_i b_i over the given vectors, for")?;
        page.list("  c = ", found.iter().map(|x| Formula::number(x, p)))
    })
}
