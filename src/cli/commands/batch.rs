//! `analyze --batch`: a result for each row of a table, in order and as soon as it is known.

use std::io::{self, BufReader, Read, Write};
use std::path::Path;

use orthopadic::runtime::{set_threads, threads};
use orthopadic::text::input::{Row, Rows};
use orthopadic::text::output::{Document, Record, printable};
use orthopadic::{Analysis, Error, Natural};

use super::analyze::{Report, Request};
use crate::io::failure::{Answer, Failure, Outcome, invalid};
use crate::io::ordered::Ordered;
use crate::io::output::{Format, Output};
use crate::io::page::{Page, number};
use crate::io::{progress, source};

/// Of the output of one row.
const MOST_MEGABYTES: usize = 256;
const HEADER: &str = "row                      p  degree    disc    index  (e, f) of each factor";

/// What to do with each row.
struct Job {
    p: Option<Natural>,
    request: Request,
    format: Format,
    whole: bool,
}

/// A row's output, and its line and error if it is bad.
struct Done {
    bytes: Vec<u8>,
    error: Option<(usize, Error)>,
}

/// A row's output, which is held whole so that a late error can take its place.
#[derive(Default)]
struct Held(Vec<u8>);

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_MEGABYTES << 20 {
            let cause = format!("the result is over the limit of {MOST_MEGABYTES} MB for a row");
            return Err(io::Error::other(
                Error::Limit(cause).with_hint("analyze it without --batch"),
            ));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Moves the progress bar by the bytes that are read.
struct Metered<R>(R);

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| progress::advance(count as u64))
    }
}

pub fn run(path: &Path, p: Option<Natural>, request: Request, out: Output) -> Outcome<Answer> {
    let size = path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    progress::stage("analyzing", size);
    progress::hold();
    let reader = BufReader::with_capacity(1 << 12, Metered(source::open(path)?));
    let rows = Rows::new(reader).map_err(|error| error.at(source::name(path)))?;
    let job = Job { p, request, format: out.format, whole: out.whole };

    let (mut count, mut bad, mut first) = (0, 0, None);
    out.bytes(|out| {
        match job.format.language() {
            Some(language) => language.start_rows(out, "orthopadic/batch/1")?,
            None if job.format == Format::Text && !job.is_detailed() => writeln!(out, "{HEADER}")?,
            None => {}
        }
        job.stream(rows, out, |error| {
            (count, bad) = (count + 1, bad + usize::from(error.is_some()));
            first = first.take().or(error);
        })
    })?;
    let Some((line, error)) = first else { return Ok(Answer::Done) };
    let name = source::name(path);
    Err(invalid(format!("{name}: {bad} of {count} rows failed; the first is line {line}: {error}"))
        .into())
}

impl Job {
    /// Writes the result of each row, and passes its error to `note`.
    fn stream(
        self,
        rows: impl Iterator<Item = Row> + Send + 'static,
        out: &mut dyn Write,
        mut note: impl FnMut(Option<(usize, Error)>),
    ) -> Outcome {
        let workers = threads();
        if workers == 1 {
            for done in rows.map(|row| self.answer(&row)) {
                note(done.error);
                out.write_all(&done.bytes)?;
                out.flush()?;
            }
            return Ok(());
        }
        // The rows share the threads, so each has one. A basis is large, so few of those may wait.
        set_threads(1);
        let ahead = workers.min(1024) * if self.request.basis { 2 } else { 256 };
        let results =
            Ordered::start(rows, (workers.min(1024), ahead), move |row| self.answer(&row))?;
        while let Some(done) = results.next(|| out.flush())? {
            note(done.error);
            out.write_all(&done.bytes)?;
        }
        Ok(())
    }

    /// Whether text needs more than a line for a row.
    fn is_detailed(&self) -> bool {
        self.request.basis || self.request.precision.is_some()
    }

    fn answer(&self, row: &Row) -> Done {
        let mut bytes = Held::default();
        let report = row.parse(self.p.as_ref()).and_then(|(p, f)| self.request.answer(&p, &f));
        let written =
            report.map_err(Failure::from).and_then(|r| self.write(&mut bytes, row, Ok(&r)));
        let error = written.err().map(|failure| {
            let error = failure.into_error();
            bytes = Held::default();
            // Only a label beyond the limit could fail here, and the error is counted all the same.
            let _ = self.write(&mut bytes, row, Err(&error));
            (row.line, error)
        });
        Done { bytes: bytes.0, error }
    }

    fn write(&self, out: &mut Held, row: &Row, result: Result<&Report, &Error>) -> Outcome {
        if self.format == Format::Text {
            let name = row.label.as_deref().map_or_else(|| format!("line {}", row.line), printable);
            let mut page = Page::new(out, self.whole);
            match result {
                Err(error) => {
                    let message = crate::io::failure::message(error);
                    let cause = printable(message.lines().next().unwrap_or_default());
                    page.line(format_args!("{name:<18} error: {cause}"))?;
                }
                Ok(report) if self.is_detailed() => {
                    page.line(format_args!("== {name}"))?;
                    report.describe(&mut page)?;
                    page.line("")?;
                }
                // The hint about abridging would break the table, and its "…" says enough.
                Ok(report) => return table_row(&mut page, &name, report),
            }
            return page.finish();
        }
        let document = match result {
            Ok(report) => report.document()?,
            Err(error) => Document::new(
                "orthopadic/error/1",
                Record::default().with("error", error.to_string()),
            ),
        };
        let place =
            Record::default().with_some("label", row.label.as_deref()).with("line", row.line);
        let document = document.after(place);
        match self.format.language() {
            Some(language) => language.write_row(out, document.into_record())?,
            None => document.write_json_line(out)?,
        }
        Ok(())
    }
}

fn table_row(page: &mut Page<'_>, name: &str, report: &Report) -> Outcome {
    let cells = |p, degree: usize, discriminant: u64, index: Option<u64>| {
        let index = index.map_or("-".into(), |index| index.to_string());
        format!("{name:<18} {:>7} {degree:>7} {discriminant:>7} {index:>8}", number(p))
    };
    match report {
        Report::Om(findings) => {
            let a = &findings.analysis;
            let cells = cells(a.prime(), a.degree(), a.discriminant_valuation(), a.index());
            page.list(cells + "  ", shapes(a))
        }
        Report::Round2(p, f, found) => page.line(cells(
            p,
            f.degree().unwrap_or(0),
            found.discriminant_valuation,
            Some(found.index),
        )),
    }
}

fn shapes(analysis: &Analysis) -> impl Iterator<Item = String> {
    analysis.factors().iter().map(|factor| {
        let shape = format!("({}, {})", factor.ramification_index(), factor.residue_degree());
        match factor.multiplicity() {
            1 => shape,
            times => format!("{shape}^{times}"),
        }
    })
}
