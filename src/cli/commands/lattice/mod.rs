//! `lattice`: bases, the longest and the closest vector, and operations on two lattices.

mod bases;

use std::path::PathBuf;

use clap::builder::Resettable;
use clap::{Args, Subcommand};
use orthopadic::internal::{LATTICE_FORMAT, Record, Style, Value};
use orthopadic::{Lattice, LatticeVector, Rational, Result, Valuation};

use self::bases::TwoNorms;
use crate::flags::vectors::{Given, Report, Setting, VectorFlags, show_vectors, space_help};
use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::{Page, counted, length};
use crate::io::progress;

#[derive(Subcommand)]
pub enum LatticeCommand {
    /// Find an orthogonal basis of the Z_p-span of some vectors
    #[command(after_help = space_help!("  orthopadic lattice orthogonalize -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2 x^3
  orthopadic lattice orthogonalize --field field.json --vectors vectors.txt --precision 20
  orthopadic lattice orthogonalize --field field.json '1 + t' 'pi*t^2' --form tower
  orthopadic lattice orthogonalize -p 3 --weights 0,1/2,-3 '[1, 2, 0; 4, 5, 27]'"))]
    #[command(alias = "orthogonalise")]
    Orthogonalize(VectorFlags),
    /// Orthogonalise vectors in their given order, with coefficients in Q_p
    #[command(after_help = space_help!("  orthopadic lattice gram-schmidt -p 3 '[3, 3; 1, 10]'"))]
    GramSchmidt(VectorFlags),
    /// Find a basis that is orthogonal for two norms, of the space or of the span of some vectors
    #[command(after_help = space_help!("  orthopadic lattice common-basis -p 3 --other-weights 0,2 --other-norm-basis '[1, 1; 1, 4]'
  orthopadic lattice common-basis -p 3 --poly 'x^4 - 3*x^2 + 18'

In a field, the other norm measures the coefficients in x. By default it is the maximum norm."))]
    #[command(mut_arg("given", |given| given.required_unless_present(Resettable::Reset)))]
    CommonBasis(TwoNorms),
    /// Find a lattice vector of the second largest length, the largest being trivial
    #[command(after_help = space_help!("  orthopadic lattice lvp -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2"))]
    Lvp(VectorFlags),
    /// Find a lattice vector closest to a target
    #[command(after_help = space_help!("  orthopadic lattice cvp -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x --target x^2
  orthopadic lattice cvp -p 3 '[1, 2, 0]' '[0, 3, 1]' --target '[1, 5, 10]'"))]
    Cvp {
        #[command(flatten)]
        vectors: VectorFlags,
        /// The target
        #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
        target: String,
    },
    /// Write a vector of the span, which may be inexact, on the given basis
    #[command(after_help = space_help!("  orthopadic lattice coordinates -p 3 '[1, 1, 0; 0, 3, 3]' --target '[2, 14 + O(3^5), 12 + O(3^5)]'"))]
    Coordinates {
        #[command(flatten)]
        vectors: VectorFlags,
        /// The vector
        #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
        target: String,
    },
    /// Multiply a lattice by a number, or by an element of its field
    #[command(after_help = space_help!("  orthopadic lattice scale -p 3 --poly 'x^2 - 3' 1 x --by x"))]
    Scale {
        #[command(flatten)]
        vectors: VectorFlags,
        /// The factor
        #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
        by: String,
    },
    /// Find the image of a lattice under a square matrix over Q_p
    #[command(after_help = space_help!("  orthopadic lattice image -p 3 '[1, 2]' --matrix '[0, 1; 3, 0]'"))]
    Image {
        #[command(flatten)]
        vectors: VectorFlags,
        /// The matrix A, which takes a row v to v·A, or with --columns a column to A·v
        #[arg(long, value_name = "FILE")]
        matrix: PathBuf,
    },
    /// Find the Hermite form: the one echelon basis whose pivots are powers of p
    #[command(after_help = space_help!("  orthopadic lattice hermite -p 3 '[1, -2, 9; 0, 6, -1/2]'"))]
    Hermite(VectorFlags),
    /// Find the dual of a lattice within its span, under the trace or the dot product
    #[command(after_help = space_help!("  orthopadic lattice dual -p 3 --poly 'x^2 - 3' 1 x
  orthopadic lattice dual -p 3 '[1, 2; 0, 9]'

In Q_p^n the valuations are those of the dual norm."))]
    Dual(VectorFlags),
    /// Find orthogonal vectors that complete a lattice's span to the whole space
    #[command(after_help = space_help!("  orthopadic lattice complement -p 3 '[3, 1, 2]'"))]
    Complement(VectorFlags),
    /// Find the least lattice that holds two
    #[command(after_help = space_help!("  orthopadic lattice sum -p 3 '[1, 2]' --other '[1, 5]'"))]
    Sum(Pair),
    /// Find the vectors that lie in both of two lattices
    #[command(after_help = space_help!("  orthopadic lattice intersect -p 3 '[1, 0; 0, 9]' --other '[1, 1]'"))]
    #[command(alias = "intersection")]
    Intersect(Pair),
    /// Tell whether either of two lattices holds the other, and find their elementary divisors
    #[command(after_help = space_help!("  orthopadic lattice compare -p 3 '[1, 0; 0, 1]' --other '[3, 6; 9, 45]'

Against the unit vectors, the divisors are the other matrix's Smith form. The exit status is 0
whatever the answer."))]
    Compare(Pair),
}

#[derive(Args)]
pub struct Pair {
    #[command(flatten)]
    vectors: VectorFlags,
    /// The vectors of the other lattice: a file, or a matrix in brackets
    #[arg(long, value_name = "FILE")]
    other: PathBuf,
}

/// Vectors, each beside its valuation.
type Basis<V> = Vec<(Valuation, V)>;

impl LatticeCommand {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = self.flags().open(options)?;
        if let Self::CommonBasis(norms) = &self
            && !self.flags().has_vectors()
        {
            return norms.of_space(out).map(|()| Answer::Done);
        }
        match self.flags().read()? {
            Given::InField(field, vectors) => self.answer(out, &field, vectors),
            Given::InSpace(space, vectors) => self.answer(out, &space, vectors),
        }?;
        Ok(Answer::Done)
    }

    fn flags(&self) -> &VectorFlags {
        match self {
            Self::Orthogonalize(flags) | Self::Lvp(flags) | Self::Cvp { vectors: flags, .. } => {
                flags
            }
            Self::Hermite(flags) | Self::Dual(flags) | Self::Complement(flags) => flags,
            Self::GramSchmidt(vectors)
            | Self::CommonBasis(TwoNorms { vectors, .. })
            | Self::Coordinates { vectors, .. }
            | Self::Scale { vectors, .. }
            | Self::Image { vectors, .. } => vectors,
            Self::Sum(pair) | Self::Intersect(pair) | Self::Compare(pair) => &pair.vectors,
        }
    }

    fn answer<A: Setting>(&self, out: Report, space: &A, vectors: Vec<A::Vector>) -> Outcome {
        let span = |vectors| {
            progress::stage("orthogonalising", None);
            space.span(vectors)
        };
        let other = |pair: &Pair| space.file(self.flags(), "--other", &pair.other);
        match self {
            Self::Orthogonalize(_) => orthogonalize(out, &span(vectors)?),
            Self::GramSchmidt(_) => bases::gram_schmidt(out, space, &vectors),
            Self::CommonBasis(norms) => norms.of_span(out, &span(vectors)?),
            Self::Coordinates { target, .. } => {
                let target = space.argument(self.flags(), "--target", target)?;
                bases::coordinates(out, &span(vectors)?, &target)
            }
            Self::Scale { by, .. } => {
                result(out, "The product", &A::scale(&span(vectors)?, "--by", by)?)
            }
            Self::Image { matrix, .. } => {
                let map = self.flags().map(space.shape().0, "--matrix", matrix)?;
                result(out, "The image", &span(vectors)?.image(&map)?)
            }
            Self::Lvp(_) => longest(out, &span(vectors)?),
            Self::Cvp { target, .. } => {
                let target = space.argument(self.flags(), "--target", target)?;
                closest(out, &span(vectors)?, &target)
            }
            Self::Hermite(_) => hermite(out, &span(vectors)?),
            Self::Dual(_) => result(out, "The dual", &span(vectors)?.dual()?),
            Self::Complement(_) => result(out, "A complement", &span(vectors)?.complement()?),
            // The two need no eliminations of their own.
            Self::Sum(pair) => result(out, "The sum", &span([vectors, other(pair)?].concat())?),
            Self::Intersect(pair) => {
                let other = span(other(pair)?)?;
                result(out, "The intersection", &span(vectors)?.intersection(&other)?)
            }
            Self::Compare(pair) => {
                let other = span(other(pair)?)?;
                compare(out, &span(vectors)?, &other)
            }
        }
    }
}

fn combination<'a, A: Setting>(
    w: &A::Vector,
    coefficients: &'a [Rational],
    style: Style,
) -> Result<Record<'a>> {
    Ok(A::record(w, style)?.with("coefficients", Value::Numbers(coefficients)))
}

fn record<A: Setting>(vector: &LatticeVector<A::Vector>, style: Style) -> Result<Record<'_>> {
    let valuation = Record::default().with("valuation", vector.valuation);
    Ok(valuation.then(combination::<A>(&vector.element, &vector.coefficients, style)?))
}

fn describe_combination<A: Setting>(
    page: &mut Page<'_>,
    w: &A::Vector,
    coefficients: &[Rational],
) -> Outcome {
    A::show(page, "  w = ", w)?;
    page.line("It is Σ c_i b_i over the given vectors, for")?;
    page.list("  c = ", coefficients)
}

fn describe_basis<A: Setting>(
    page: &mut Page<'_>,
    heading: &str,
    basis: &Basis<A::Vector>,
) -> Outcome {
    if basis.is_empty() {
        return Ok(());
    }
    page.paragraph(heading)?;
    show_vectors::<A>(page, basis.iter().map(|(valuation, vector)| (*valuation, vector)))
}

fn valued<A: Setting>(vectors: Vec<A::Vector>) -> Result<Basis<A::Vector>> {
    vectors.into_iter().map(|vector| Ok((A::valuation(&vector)?, vector))).collect()
}

fn orthogonalize<A: Setting>(out: Report, lattice: &Lattice<A>) -> Outcome {
    let (space, rank, basis) = (lattice.ambient(), lattice.rank()?, lattice.orthogonal_basis()?);
    let (escape, style) = (lattice.escape_valuation()?, out.style());
    if !out.is_text() {
        let rows = progress::track("writing the basis", rank, basis.iter());
        let rows = rows.map(move |vector| record::<A>(vector, style));
        let document = (space.document(LATTICE_FORMAT)?.with("rank", rank))
            .with_some("escape_valuation", escape)
            .with("determinant_valuation", lattice.determinant_valuation()?)
            .with_basis(space, rows, basis.iter().map(|b| &b.element), style.form);
        return out.document(document);
    }
    out.page(|page| {
        let given = counted(lattice.generators().len(), "vector");
        page.prose(format_args!("The span of {given} has rank {rank}, in {}.", space.name()))?;
        if rank > 0 {
            page.paragraph("An orthogonal basis, longest first; its valuations are invariants:")?;
            show_vectors::<A>(page, basis.iter().map(|b| (b.valuation, &b.element)))?;
            page.line("Its coefficients on the given vectors:")?;
            page.rows(rank, &basis, |page, _, b| page.list("  c = ", &b.coefficients))?;
        }
        escape.into_iter().try_for_each(|v| {
            let distance = length(space.shape().0, v);
            page.paragraph(format_args!(
                "The nearest point outside the lattice is at distance {distance} (v = {v})."
            ))
        })
    })
}

fn longest<A: Setting>(out: Report, lattice: &Lattice<A>) -> Outcome {
    let (space, w) = (lattice.ambient(), lattice.longest_vector()?);
    if !out.is_text() {
        let record = record::<A>(&w, out.style())?;
        return out.document(space.document("orthopadic/lvp/1")?.then(record));
    }
    out.page(|page| {
        let (v, size) = (w.valuation, length(space.shape().0, w.valuation));
        page.prose(format_args!(
            "The second largest length in the lattice is {size} (v = {v}), that of"
        ))?;
        describe_combination::<A>(page, &w.element, &w.coefficients)
    })
}

fn closest<A: Setting>(out: Report, lattice: &Lattice<A>, target: &A::Vector) -> Outcome {
    let (space, w) = (lattice.ambient(), lattice.closest_vector(target)?);
    if !out.is_text() {
        let record = combination::<A>(&w.element, &w.coefficients, out.style())?;
        let document = space.document("orthopadic/cvp/1")?.with("distance_valuation", w.distance);
        return out.document(document.then(record));
    }
    out.page(|page| {
        let (v, size) = (w.distance, length(space.shape().0, w.distance));
        page.prose(match v.is_infinite() {
            true => "The target is in the lattice:".into(),
            false => {
                format!("At distance {size} (v = {v}) from the target, a closest lattice vector is")
            }
        })?;
        describe_combination::<A>(page, &w.element, &w.coefficients)
    })
}

/// Writes a lattice that an operation made.
fn result<A: Setting>(out: Report, name: &str, lattice: &Lattice<A>) -> Outcome {
    let basis = lattice.orthogonal_basis()?.into_iter().map(|b| (b.valuation, b.element)).collect();
    let words = [name, "An orthogonal basis, longest first:"];
    write_basis(out, LATTICE_FORMAT, words, lattice.ambient(), &basis)
}

fn hermite<A: Setting>(out: Report, lattice: &Lattice<A>) -> Outcome {
    let basis = valued::<A>(lattice.hermite_form()?)?;
    let words = ["The lattice", "Its Hermite form, which need not be orthogonal:"];
    write_basis(out, "orthopadic/hermite/1", words, lattice.ambient(), &basis)
}

fn write_basis<A: Setting>(
    out: Report,
    format: &'static str,
    [name, heading]: [&str; 2],
    space: &A,
    basis: &Basis<A::Vector>,
) -> Outcome {
    if !out.is_text() {
        let (document, style) = (space.document(format)?.with("rank", basis.len()), out.style());
        return out.document(document.with_vectors(space, basis, style));
    }
    out.page(|page| {
        page.prose(format_args!("{name} has rank {}, in {}.", basis.len(), space.name()))?;
        describe_basis::<A>(page, heading, basis)
    })
}

fn compare<A: Setting>(out: Report, first: &Lattice<A>, other: &Lattice<A>) -> Outcome {
    let (space, found) = (first.ambient(), first.compare(other)?);
    let (divisors, vectors) = found.divisors.map(|pairs| pairs.into_iter().unzip()).unzip();
    let (divisors, basis): (Option<Vec<i64>>, _) =
        (divisors, vectors.map(valued::<A>).transpose()?);
    if !out.is_text() {
        let index = divisors.as_ref().map(|all| Value::Count(all.iter().sum::<i64>().into()));
        let counts =
            divisors.map(|all| Value::list(all.into_iter().map(|a| Value::Count(a.into()))));
        let mut document = (space.document("orthopadic/comparison/1")?)
            .with("contains", found.contains)
            .with("contained", found.contained)
            .with("equal", found.contains && found.contained)
            .with_some("divisors", counts)
            .with_some("index_valuation", index);
        if let Some(basis) = &basis {
            document = document.with_vectors(space, basis, out.style());
        }
        return out.document(document);
    }
    out.page(|page| {
        page.line(match (found.contains, found.contained) {
            (true, true) => "The two lattices are equal.",
            (true, false) => "The first lattice holds the other, and is larger.",
            (false, true) => "The other lattice holds the first, and is larger.",
            (false, false) => "Neither lattice holds the other.",
        })?;
        let Some((divisors, basis)) = divisors.zip(basis) else {
            return page
                .line("They span different subspaces, so they have no elementary divisors.");
        };
        if !divisors.is_empty() {
            page.list("The elementary divisors are p^a_i, for a = ", &divisors)?;
            let index = divisors.iter().sum::<i64>();
            page.line(format_args!("The index of the other in the first is p^{index}."))?;
        }
        describe_basis::<A>(
            page,
            "A basis b_i of the first, whose p^a_i b_i span the other:",
            &basis,
        )
    })
}
