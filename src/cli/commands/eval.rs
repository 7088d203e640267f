//! `eval`: an element of a field, and what is asked about it.

use clap::Args;
use orthopadic::internal::{Document, ELEMENT_FORMAT, Formula, Record, Value};
use orthopadic::text::input;
use orthopadic::{Element, Form, Padic, PadicPolynomial, Result, Valuation};

use crate::flags::field::{FieldFlags, FormFlag, field_help};
use crate::io::failure::{Answer, Outcome, invalid};
use crate::io::output::Options;
use crate::io::page::{Page, length};
use crate::io::{progress, source};

#[derive(Args)]
#[command(after_help = field_help!("  orthopadic eval -p 3 --poly 'x^4 - 3*x^2 + 18' '1/(x^2 + 3)' --norm
  orthopadic eval --field field.json '(t + pi)^(10^30)' --precision 20 --form tower"))]
pub struct Eval {
    #[command(flatten)]
    field: FieldFlags,
    /// The element
    #[arg(value_name = "EXPR")]
    expression: String,
    /// Work to N digits [default: exact where that is possible, and otherwise the field's digits, or 20]
    #[arg(long, value_name = "N")]
    precision: Option<usize>,
    #[command(flatten)]
    form: FormFlag,
    /// Also give its coordinates on the orthogonal basis that --basis writes
    #[arg(long)]
    coordinates: bool,
    /// Also give its norm to Q_p
    #[arg(long)]
    norm: bool,
    /// Also give its trace to Q_p
    #[arg(long)]
    trace: bool,
    /// Also give its characteristic polynomial over Q_p
    #[arg(long)]
    charpoly: bool,
    /// Also give the standard representative of its residue class
    #[arg(long)]
    residue: bool,
    /// Also give the root of unity, or zero, in its residue class, to N digits
    #[arg(long, value_name = "N")]
    teichmuller: Option<usize>,
}

struct Facts {
    element: Element,
    valuation: Valuation,
    coordinates: Option<Vec<Padic>>,
    norm: Option<Padic>,
    trace: Option<Padic>,
    charpoly: Option<PadicPolynomial>,
    residue: Option<Element>,
    teichmuller: Option<Element>,
}

impl Eval {
    pub fn run(self, options: &Options) -> Outcome<Answer> {
        let out = options.open()?;
        let form = if out.is_text() { self.form.given() } else { Some(self.form.or_x()) };
        let facts = self.facts(form)?;
        match form.filter(|_| !out.is_text()) {
            Some(form) => out.document(facts.document(form)?)?,
            None => out.page(|page| {
                page.form = form;
                facts.describe(page)
            })?,
        }
        Ok(Answer::Done)
    }

    fn facts(&self, form: Option<Form>) -> Result<Facts> {
        let field = self.field.field()?;
        self.precision
            .map_or(Ok(()), |digits| field.check_precision(digits))
            .map_err(|error| error.at("--precision"))?;
        progress::stage("evaluating", None);
        let parse = |text: &str| {
            // In Q_p, x would be 0.
            if self.field.is_prime_field()
                && let Some(name) = input::letters(text).next()
            {
                return Err(invalid(format!(
                    "Q_p has no `{name}`; give a field with --poly or --field"
                )));
            }
            input::element_to(&field, text, self.precision, form)
        };
        let (a, warnings) = source::argument("the expression", &self.expression, parse)?;
        source::warn("the expression", warnings);
        Ok(Facts {
            valuation: a.valuation()?,
            coordinates: self.coordinates.then(|| a.coordinates()).transpose()?,
            norm: self.norm.then(|| a.norm()).transpose()?,
            trace: self.trace.then(|| a.trace()).transpose()?,
            charpoly: self.charpoly.then(|| a.charpoly()).transpose()?,
            residue: self.residue.then(|| a.residue()).transpose()?,
            teichmuller: self.teichmuller.map(|digits| a.teichmuller(digits)).transpose()?,
            element: a,
        })
    }
}

impl Facts {
    fn document(&self, form: Form) -> Result<Document<'_>> {
        let field = self.element.field();
        let number = |x: &Padic| Value::Padic(x.clone(), field.prime().clone());
        let numbers = |list: &Vec<Padic>| Value::Padics(list.clone(), field.prime().clone());
        let written =
            |a: &Option<Element>| a.as_ref().map(|a| Value::of_element(a, form)).transpose();
        Ok(Document::within(ELEMENT_FORMAT, field)?
            .then(Record::of_element(&self.element, form)?)
            .with("valuation", self.valuation)
            .with_some("coordinates", self.coordinates.as_ref().map(numbers))
            .with_some("norm", self.norm.as_ref().map(number))
            .with_some("trace", self.trace.as_ref().map(number))
            .with_some("charpoly", self.charpoly.as_ref().map(Formula::from))
            .with_some("residue", written(&self.residue)?)
            .with_some("teichmuller", written(&self.teichmuller)?))
    }

    fn describe(&self, page: &mut Page<'_>) -> Outcome {
        let (p, v) = (self.element.field().prime(), self.valuation);
        page.element("a = ", &self.element)?;
        page.line(format_args!("v(a) = {v}, so |a| = {}.", length(p, v)))?;
        if let Some(list) = &self.coordinates {
            page.list("coordinates: ", list.iter().map(|x| Formula::number(x, p)))?;
        }
        for (label, x) in [("norm: ", &self.norm), ("trace: ", &self.trace)] {
            x.iter().try_for_each(|x| page.formula(label, &Formula::number(x, p)))?;
        }
        if let Some(charpoly) = &self.charpoly {
            page.formula("characteristic polynomial: ", &charpoly.into())?;
        }
        for (label, a) in [("residue: ", &self.residue), ("Teichmüller lift: ", &self.teichmuller)]
        {
            a.iter().try_for_each(|a| page.element(label, a))?;
        }
        Ok(())
    }
}
