//! `check`: whether vectors are orthogonal, with a witness if they are not.

use clap::Args;
use orthopadic::text::output::{Document, Value};
use orthopadic::{Element, Orthogonality, check_orthogonality};

use crate::flags::field::field_help;
use crate::flags::vectors::VectorFlags;
use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::Page;
use crate::io::progress;

#[derive(Args)]
#[command(after_help = field_help!("  orthopadic check -p 3 --poly 'x^4 - 4*x^2 + 16' 1 x x^2 x^3
  orthopadic check --field field.json --vectors vectors.txt

The exit status is 0 if the vectors are orthogonal, and 1 if they are not."))]
pub struct Check {
    #[command(flatten)]
    vectors: VectorFlags,
}

impl Check {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = options.open()?;
        let (field, vectors) = self.vectors.read()?;
        progress::stage("checking", None);
        let found = check_orthogonality(&field, &vectors)?;
        if out.is_text() {
            out.page(|page| describe(page, &vectors, &found))?;
        } else {
            let document = Document::within("orthopadic/orthogonality/1", &field)?
                .with("orthogonal", found.witness.is_none())
                .with("valuations", Value::list(found.valuations.iter().copied()))
                .with_some("witness", found.witness.as_deref().map(Value::Numbers));
            out.document(document)?;
        }
        Ok(if found.witness.is_none() { Answer::Done } else { Answer::No })
    }
}

fn describe(page: &mut Page<'_>, vectors: &[Element], found: &Orthogonality) -> Outcome {
    page.line(match found.witness {
        None => "Orthogonal: v(Σ c_i b_i) = min v(c_i b_i) for all c_i in Q_p.",
        Some(_) => "Not orthogonal.",
    })?;
    let rows = found.valuations.iter().zip(vectors);
    page.vectors(vectors.len(), rows.map(|(v, b)| Ok((*v, b.clone()))))?;
    if let Some(witness) = &found.witness {
        page.line(
            "Σ c_i b_i is shorter than its longest term, since the leading parts cancel, for",
        )?;
        page.list("  c = ", witness)?;
    }
    Ok(())
}
