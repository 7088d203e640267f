//! `extend`: a field with a root of a polynomial adjoined.

use clap::Args;
use orthopadic::internal::{Document, Formula, base_and_root, naming_warning};
use orthopadic::{Field, Form};

use crate::flags::over_field::{PolynomialFlags, polynomial_help};
use crate::io::failure::{Answer, Outcome};
use crate::io::output::{Format, Options};
use crate::io::page::{Page, number};
use crate::io::{progress, source};

#[derive(Args)]
#[command(after_help = polynomial_help!("  orthopadic extend -p 2 'w^2 + w + 1' -o K1.json
  orthopadic extend --field K1.json 'a^2 - 2*w' -o K2.json
  orthopadic eval --field K2.json 'w*a + 1'
  orthopadic extend -p 2 'r^4 + 2*r + 2' --split"))]
pub struct Extend {
    #[command(flatten)]
    polynomial: PolynomialFlags,
    /// Adjoin a root of the K-th factor, in the order of the command factor
    #[arg(long, value_name = "K", conflicts_with = "split")]
    choose: Option<usize>,
    /// Adjoin all the roots
    #[arg(long)]
    split: bool,
}

impl Extend {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let (out, g) = (options.open()?, self.polynomial.polynomial()?);
        progress::stage("extending the field", None);
        let field = match self.choose {
            Some(number) => g.field().extend_by_factor(&g, number),
            None if self.split => g.field().splitting_field(&g),
            None => g.field().extend(&g),
        }?;
        source::warn("the polynomial", naming_warning(&field));
        if out.is_text() {
            out.page(|page| describe(page, g.field(), &field))?;
        } else {
            let is_json = out.format == Format::Json;
            out.document(Document::of_field(&field, is_json)?)?;
        }
        Ok(Answer::Done)
    }
}

fn describe(page: &mut Page<'_>, base: &Field, field: &Field) -> Outcome {
    let (p, n) = (number(field.prime()), field.degree());
    let (e, f, d) = (field.ramification_index(), field.residue_degree(), n / base.degree());
    page.prose(format_args!(
        "An extension of degree {d}. Over Q_{p} it has degree {n}, with e = {e} and f = {f}."
    ))?;
    let relation = if field.precision().is_some() { '≡' } else { '=' };
    page.formula(format_args!("  F(x) {relation} "), &Formula::from(field.polynomial()))?;
    if let Some(digits) = field.precision() {
        page.line(format_args!("         modulo {p}^{digits}"))?;
    }
    let [x, root] = base_and_root(field)?;
    // A large tower is not converted just to be abridged.
    page.form = field.construction().map(|_| Form::Tower);
    page.line("")?;
    page.element("The root: ", &root)?;
    if base.degree() > 1 {
        page.element("The x of the field below, base_x: ", &x)?;
    }
    let names: String = field.names().iter().map(|name| format!(", {name}")).collect();
    page.paragraph(format_args!(
        "-o FILE.json saves it for --field, with the names x, t, pi{names}."
    ))
}
