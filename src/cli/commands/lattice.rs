//! `lattice`: orthogonalisation, the longest vector and the closest vector.

use clap::Subcommand;
use orthopadic::text::output::{Document, Record, Value};
use orthopadic::{Element, Field, Lattice, LatticeVector, Rational, Result};

use crate::flags::field::field_help;
use crate::flags::vectors::VectorFlags;
use crate::io::failure::{Answer, Outcome};
use crate::io::output::{Options, Output};
use crate::io::page::{Page, counted, length};
use crate::io::progress;

#[derive(Subcommand)]
pub enum LatticeCommand {
    /// Find an orthogonal basis of the Z_p-span of some vectors
    #[command(after_help = field_help!("  orthopadic lattice orthogonalize -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2 x^3
  orthopadic lattice orthogonalize --field field.json --vectors vectors.txt --precision 20"))]
    #[command(alias = "orthogonalise")]
    Orthogonalize(VectorFlags),
    /// Find a lattice vector of the second largest length, the largest being trivial
    #[command(after_help = field_help!("  orthopadic lattice lvp -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2"))]
    Lvp(VectorFlags),
    /// Find a lattice vector closest to a target
    #[command(after_help = field_help!("  orthopadic lattice cvp -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x --target x^2"))]
    Cvp {
        #[command(flatten)]
        vectors: VectorFlags,
        /// The target
        #[arg(long, value_name = "POLY", allow_hyphen_values = true)]
        target: String,
    },
}

impl LatticeCommand {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = options.open()?;
        let (Self::Orthogonalize(flags) | Self::Lvp(flags) | Self::Cvp { vectors: flags, .. }) =
            &self;
        let (field, vectors) = flags.read()?;
        match &self {
            Self::Orthogonalize(_) => orthogonalize(out, &span(&field, vectors)?),
            Self::Lvp(_) => longest(out, &span(&field, vectors)?),
            Self::Cvp { target, .. } => {
                let target = flags.element(&field, "--target", target)?;
                closest(out, &span(&field, vectors)?, &target)
            }
        }?;
        Ok(Answer::Done)
    }
}

fn span(field: &Field, vectors: Vec<Element>) -> Result<Lattice> {
    progress::stage("orthogonalising", None);
    Lattice::new(field, vectors)
}

fn combination<'a>(element: &Element, coefficients: &'a [Rational]) -> Record<'a> {
    Record::default().with("element", element).with("coefficients", Value::Numbers(coefficients))
}

fn record(vector: &LatticeVector) -> Record<'_> {
    let valuation = Record::default().with("valuation", vector.valuation);
    valuation.then(combination(&vector.element, &vector.coefficients))
}

fn describe_combination(
    page: &mut Page<'_>,
    element: &Element,
    coefficients: &[Rational],
) -> Outcome {
    page.element("  w = ", element)?;
    page.line("It is Σ c_i b_i over the given vectors, for")?;
    page.list("  c = ", coefficients)
}

fn orthogonalize(out: Output, lattice: &Lattice) -> Outcome {
    let (field, rank, basis) = (lattice.field(), lattice.rank()?, lattice.orthogonal_basis()?);
    let escape = lattice.escape_valuation()?;
    if !out.is_text() {
        let rows = progress::track("writing the basis", rank, basis.iter());
        let document = Document::within("orthopadic/lattice/1", field)?
            .with("rank", rank)
            .with_some("escape_valuation", escape)
            .with("basis", Value::table(rows.map(|vector| Ok(record(vector)))));
        return out.document(document);
    }
    out.page(|page| {
        let (given, n) = (counted(lattice.generators().len(), "vector"), field.degree());
        page.line(format_args!("The span of {given} has rank {rank}, in a field of degree {n}."))?;
        if rank > 0 {
            page.heading(
                "An orthogonal basis, longest first; its valuations are invariants of the lattice:",
            )?;
            page.vectors(rank, basis.iter().map(|b| Ok((b.valuation, b.element.clone()))))?;
            page.line("Its coefficients on the given vectors:")?;
            page.rows(rank, &basis, |page, _, b| page.list("  c = ", &b.coefficients))?;
        }
        escape.into_iter().try_for_each(|v| {
            let distance = length(field.prime(), v);
            page.heading(format_args!(
                "The nearest point outside the lattice is at distance {distance} (v = {v})."
            ))
        })
    })
}

fn longest(out: Output, lattice: &Lattice) -> Outcome {
    let (field, w) = (lattice.field(), lattice.longest_vector()?);
    if !out.is_text() {
        return out.document(Document::within("orthopadic/lvp/1", field)?.then(record(&w)));
    }
    out.page(|page| {
        let (v, size) = (w.valuation, length(field.prime(), w.valuation));
        page.line(format_args!(
            "The second largest length in the lattice is {size} (v = {v}), that of"
        ))?;
        describe_combination(page, &w.element, &w.coefficients)
    })
}

fn closest(out: Output, lattice: &Lattice, target: &Element) -> Outcome {
    let (field, w) = (lattice.field(), lattice.closest_vector(target)?);
    if !out.is_text() {
        let document =
            Document::within("orthopadic/cvp/1", field)?.with("distance_valuation", w.distance);
        return out.document(document.then(combination(&w.element, &w.coefficients)));
    }
    out.page(|page| {
        let (v, size) = (w.distance, length(field.prime(), w.distance));
        page.line(match v.is_infinite() {
            true => "The target is in the lattice:".into(),
            false => format!(
                "The target is at distance {size} (v = {v}) from the lattice. A closest vector is"
            ),
        })?;
        describe_combination(page, &w.element, &w.coefficients)
    })
}
