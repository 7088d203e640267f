//! `check`: whether vectors are orthogonal, with a witness if they are not.

use clap::Args;
use orthopadic::Orthogonality;
use orthopadic::internal::Value;

use crate::flags::vectors::{Given, Report, Setting, VectorFlags, show_vectors, space_help};
use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::Page;
use crate::io::progress;

#[derive(Args)]
#[command(after_help = space_help!("  orthopadic check -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2 x^3
  orthopadic check --field field.json --vectors vectors.txt
  orthopadic check -p 3 --weights 0,1/2 '[1, 1]' '[1, 2]'

The exit status is 0 if the vectors are orthogonal, and 1 if they are not."))]
pub struct Check {
    #[command(flatten)]
    vectors: VectorFlags,
}

impl Check {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = self.vectors.open(options)?;
        match self.vectors.read()? {
            Given::InField(field, vectors) => check(out, &field, &vectors),
            Given::InSpace(space, vectors) => check(out, &space, &vectors),
        }
    }
}

fn check<A: Setting>(out: Report, space: &A, vectors: &[A::Vector]) -> Outcome<Answer> {
    progress::stage("checking", None);
    let found = space.check(vectors)?;
    if out.is_text() {
        out.page(|page| describe::<A>(page, vectors, &found))?;
    } else {
        let document = (space.document("orthopadic/orthogonality/1")?)
            .with("orthogonal", found.witness.is_none())
            .with("valuations", Value::list(found.valuations.iter().copied()))
            .with_some("witness", found.witness.as_deref().map(Value::Numbers));
        out.document(document)?;
    }
    Ok(if found.witness.is_none() { Answer::Done } else { Answer::No })
}

fn describe<A: Setting>(
    page: &mut Page<'_>,
    vectors: &[A::Vector],
    found: &Orthogonality,
) -> Outcome {
    page.line(match found.witness {
        None => "Orthogonal: v(Σ c_i b_i) = min v(c_i b_i) for all c_i in Q_p.",
        Some(_) => "Not orthogonal.",
    })?;
    show_vectors::<A>(page, found.valuations.iter().copied().zip(vectors))?;
    if let Some(witness) = &found.witness {
        page.prose(
            "Σ c_i b_i is shorter than its longest term, since the leading parts cancel, for",
        )?;
        page.list("  c = ", witness)?;
    }
    Ok(())
}
