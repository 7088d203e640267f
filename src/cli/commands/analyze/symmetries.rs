//! What `analyze --ramification` and `--automorphisms` add to a report.

use clap::Args;
use orthopadic::internal::{Record, Value};
use orthopadic::{Break, Field, Result};

use super::section::{Flags, Section, Subject};
use crate::io::failure::Outcome;
use crate::io::page::{Page, counted};

#[derive(Args, Clone, Copy)]
pub struct SymmetryFlags {
    /// Also give the lower and upper ramification breaks; --plot then draws their polygon too
    #[arg(long)]
    pub ramification: bool,
    /// Also count the automorphisms, and tell whether the field is Galois
    #[arg(long)]
    pub automorphisms: bool,
}

/// Each is there if it was asked for, and there is a field.
struct Symmetries {
    field: Field,
    breaks: Option<Vec<Break>>,
    /// Their number, and whether that is the degree.
    automorphisms: Option<(usize, bool)>,
}

impl Flags for SymmetryFlags {
    fn given(&self) -> Vec<(&'static str, bool)> {
        let flags =
            [(self.ramification, "--ramification"), (self.automorphisms, "--automorphisms")];
        flags.into_iter().filter_map(|(is_given, flag)| is_given.then_some((flag, true))).collect()
    }

    fn columns(&self, _: bool) -> Vec<&'static str> {
        let counts = self.automorphisms.then_some(["automorphisms", "galois"]);
        counts.into_iter().flatten().chain(self.ramification.then_some("breaks")).collect()
    }

    fn answer(&self, subject: &Subject<'_>) -> Result<Option<Box<dyn Section>>> {
        let Some(field) = subject.field else { return Ok(None) };
        let count = self.automorphisms.then(|| field.automorphism_count()).transpose()?;
        Ok(Some(Box::new(Symmetries {
            field: field.clone(),
            breaks: self.ramification.then(|| field.ramification_breaks()).transpose()?,
            automorphisms: count.map(|count| (count, count == field.degree())),
        })))
    }
}

impl Section for Symmetries {
    fn plot(&self) -> Option<Result<String>> {
        self.breaks.is_some().then(|| self.field.to_svg())
    }

    fn record(&self) -> Result<Record<'_>> {
        let row = |own: &Break| {
            Ok(Record::default()
                .with("lower", Value::Number(own.lower.clone()))
                .with("upper", Value::Number(own.upper.clone()))
                .with("count", own.count))
        };
        Ok(Record::default()
            .with_some("automorphisms", self.automorphisms.map(|(count, _)| count))
            .with_some("galois", self.automorphisms.map(|(_, is_galois)| is_galois))
            .with_some("breaks", self.breaks.as_ref().map(|all| Value::table(all.iter().map(row)))))
    }

    fn describe(&self, page: &mut Page<'_>) -> Outcome {
        if let Some((count, is_galois)) = self.automorphisms {
            let (count, not) =
                (counted(count, "automorphism"), if is_galois { "" } else { " not" });
            page.heading(format_args!("It has {count}, so it is{not} Galois."))?;
        }
        let Some(breaks) = &self.breaks else { return Ok(()) };
        if breaks.is_empty() {
            return page.heading("It is unramified, so it has no ramification break.");
        }
        page.heading("The ramification breaks, each with the number of embeddings that have it:")?;
        page.line(format_args!("{:>10} {:>10} {:>8}", "lower", "upper", "count"))?;
        breaks.iter().try_for_each(|Break { lower, upper, count, .. }| {
            page.line(format_args!(
                "{:>10} {:>10} {count:>8}",
                lower.to_string(),
                upper.to_string()
            ))
        })
    }

    fn in_brief(&self) -> Option<String> {
        let automorphisms = self.automorphisms.map(|(count, is_galois)| match is_galois {
            true => "Galois".into(),
            false => counted(count, "automorphism"),
        });
        let breaks = self.breaks.as_ref().map(|breaks| {
            let each =
                |show: fn(&Break) -> String| breaks.iter().map(show).collect::<Vec<_>>().join(", ");
            let (lower, upper) =
                (each(|own| own.lower.to_string()), each(|own| own.upper.to_string()));
            format!(
                "lower [{lower}], upper [{upper}], counts [{}]",
                each(|own| own.count.to_string())
            )
        });
        automorphisms.into_iter().chain(breaks).reduce(|first, second| first + "; " + &second)
    }
}
