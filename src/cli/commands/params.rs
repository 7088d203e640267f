//! `params`: valid (p, q, e) near a degree.

use clap::Args;
use orthopadic::internal::{Document, Record, Value};
use orthopadic::tower::{Parameters, parameters};

use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::{Page, number};
use crate::io::source;

#[derive(Args)]
#[command(after_help = "Example:\n  orthopadic params --degree 1000 -p 2")]
pub struct Params {
    /// The degree wanted
    #[arg(long, value_name = "N")]
    degree: usize,
    /// The prime [default: the least that suits each q]
    #[arg(short, long = "prime", value_name = "P")]
    p: Option<String>,
    /// How many to list
    #[arg(long, value_name = "N", default_value_t = 12)]
    count: usize,
}

impl Params {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let (out, p) = (options.open()?, self.p.as_deref().map(source::prime).transpose()?);
        let found = parameters(self.degree, p.as_ref(), self.count)?;
        if out.is_text() {
            out.page(|page| describe(page, &found))?;
        } else {
            let table = Value::table(found.iter().map(|row| Ok(record(row))));
            let document = Document::new("orthopadic/parameters/1", Record::default());
            out.document(document.with("parameters", table))?;
        }
        Ok(Answer::Done)
    }
}

fn record(row: &Parameters) -> Record<'_> {
    Record::default()
        .with("p", &row.p)
        .with("q", row.q)
        .with("e", row.e)
        .with("f", row.q - 1)
        .with("degree", row.degree)
        .with("sophie_germain", row.sophie_germain)
}

fn describe(page: &mut Page<'_>, found: &[Parameters]) -> Outcome {
    let width = found.iter().map(|row| number(&row.p).chars().count()).fold(4, usize::max);
    page.line(format_args!("  degree {:>width$}        q        e", "p"))?;
    for row in found {
        let (p, mark) = (number(&row.p), if row.sophie_germain { "  *" } else { "" });
        page.line(format_args!("{:>8} {p:>width$} {:>8} {:>8}{mark}", row.degree, row.q, row.e))?;
    }
    page.heading("Each p is a primitive root mod q, and f = q - 1.")?;
    page.line("Build one with construct -p P -q Q -e E.")?;
    page.line("* (q - 1)/2 is a Sophie Germain prime, as in Zhang and Deng's paper.")?;
    page.line("  Any row will do.")
}
