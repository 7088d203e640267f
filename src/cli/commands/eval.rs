//! `eval`: an element of a field, and what is asked about it.

use clap::Args;
use orthopadic::text::output::{Document, Formula, Value};
use orthopadic::{Element, Padic, PadicPolynomial, Result, Valuation};

use crate::flags::field::{FieldFlags, element, field_help};
use crate::io::failure::{Answer, Outcome};
use crate::io::output::Options;
use crate::io::page::{Page, length};
use crate::io::progress;

#[derive(Args)]
#[command(after_help = field_help!("  orthopadic eval -p 3 --poly 'x^4 - 3*x^2 + 18' '1/(x^2 + 3)' --norm
  orthopadic eval --field field.json '(t + pi + O(3^20))^(10^30)' --coordinates"))]
pub struct Eval {
    #[command(flatten)]
    field: FieldFlags,
    /// The element
    #[arg(value_name = "EXPR")]
    expression: String,
    /// Keep only N digits of the element's coefficients
    #[arg(long, value_name = "N")]
    precision: Option<usize>,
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
        let facts = self.facts()?;
        if out.is_text() {
            out.page(|page| facts.describe(page))?;
        } else {
            out.document(facts.document()?)?;
        }
        Ok(Answer::Done)
    }

    fn facts(&self) -> Result<Facts> {
        let field = self.field.field()?;
        progress::stage("evaluating", None);
        let a = element(&field, "the expression", &self.expression, self.precision)?;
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
    fn document(&self) -> Result<Document<'_>> {
        let field = self.element.field();
        let number = |x: &Padic| Value::Padic(x.clone(), field.prime().clone());
        let numbers = |list: &Vec<Padic>| Value::Padics(list.clone(), field.prime().clone());
        Ok(Document::within("orthopadic/element/1", field)?
            .with("element", &self.element)
            .with("valuation", self.valuation)
            .with_some("coordinates", self.coordinates.as_ref().map(numbers))
            .with_some("norm", self.norm.as_ref().map(number))
            .with_some("trace", self.trace.as_ref().map(number))
            .with_some("charpoly", self.charpoly.as_ref().map(Formula::from))
            .with_some("residue", self.residue.as_ref())
            .with_some("teichmuller", self.teichmuller.as_ref()))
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
