//! `cosets`: cyclotomic cosets, and the factors of x^n − 1 mod p.

use clap::Args;
use orthopadic::internal::{Document, Formula, Record, Value};
use orthopadic::tower::{Coset, cosets};

use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::{counted, number};
use crate::io::source;

#[derive(Args)]
#[command(after_help = "Example:\n  orthopadic cosets -p 2 -n 15")]
pub struct Cosets {
    /// The prime, such as 3 or 2^127-1
    #[arg(short, long = "prime", value_name = "P")]
    p: String,
    /// The modulus, prime to p
    #[arg(short, value_name = "N")]
    n: u64,
}

impl Cosets {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let (out, p, n) = (options.open()?, source::prime(&self.p)?, self.n);
        let found = cosets(&p, n)?;
        if out.is_text() {
            out.page(|page| {
                let (p, count) = (number(&p), counted(found.len(), "irreducible factor"));
                page.prose(format_args!(
                    "x^{n} - 1 has {count} mod {p}. With α a root of order {n},"
                ))?;
                page.line(format_args!(
                    "each has the roots α^i for i in one coset s, sp, sp^2, … mod {n}.\n"
                ))?;
                page.rows(found.len(), &found, |page, _, coset| {
                    page.formula("  ", &(&coset.factor).into())?;
                    page.list("      i = ", &coset.elements)
                })
            })?;
        } else {
            let table = Value::table(found.iter().map(|coset| Ok(record(coset))));
            let record = Record::default().with("p", &p).with("n", n).with("cosets", table);
            out.document(Document::new("orthopadic/cosets/1", record))?;
        }
        Ok(Answer::Done)
    }
}

fn record(coset: &Coset) -> Record<'_> {
    Record::default()
        .with("elements", Value::list(coset.elements.iter().copied()))
        .with("factor", Formula::from(&coset.factor))
}
