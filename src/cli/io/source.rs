//! Reading arguments: text, `@FILE`, or `-` for stdin.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use orthopadic::text::input::{self, Reading};
use orthopadic::{Natural, Result};

use super::failure::{file_error, invalid};
use super::progress;

/// A file, or stdin for `-`.
pub fn open(path: &Path) -> Result<Box<dyn BufRead + Send>> {
    static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);
    if path.as_os_str() != "-" {
        let file = File::open(path).map_err(|error| file_error("read", path, &error))?;
        return Ok(Box::new(BufReader::with_capacity(1 << 16, file)));
    }
    if STDIN_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(invalid("two arguments are `-`, but only one can come from stdin"));
    }
    if io::stdin().is_terminal() {
        progress::hide();
    }
    Ok(Box::new(BufReader::with_capacity(1 << 16, io::stdin())))
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if path.as_os_str() == "-" { "stdin".into() } else { path.display().to_string() }
}

/// Parses the text of a file. An error names the file.
pub fn file<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    input::read_all(open(path)?).and_then(|text| parse(&text)).map_err(|error| error.at(name(path)))
}

/// Parses a POLY argument. An error names its file, or else `place`.
pub fn argument<T>(place: &str, text: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
    match text.strip_prefix('@').or((text == "-").then_some(text)) {
        Some(path) => file(Path::new(path), parse),
        None if names_file(text) => Err(invalid(format!(
            "{text} is a file; write @{text} to read it, or --vectors {text} for a list of vectors"
        ))
        .at(place)),
        None => parse(text.trim_start()).map_err(|error| error.at(place)),
    }
}

/// Whether the text is a name that would be misread as a variable. Short ones, such as `pi`, and
/// anything with an operator are expressions, whatever files there are.
fn names_file(text: &str) -> bool {
    let is_name = text.chars().all(|c| c.is_alphanumeric() || "._/".contains(c))
        && (text.contains('.') || text.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3);
    is_name && Path::new(text).is_file()
}

/// Reads a POLY argument, and passes on any warning about how it was understood.
pub fn polynomial(place: &str, text: &str, p: &Natural) -> Result<Reading> {
    let parse = |text: &str| input::polynomial_at(text, p);
    argument(place, text, parse).inspect(|reading| warn(place, &reading.warning))
}

/// Passes on the warnings about what was read from a place.
pub fn warn(place: &str, warnings: impl IntoIterator<Item: Display>) {
    warnings
        .into_iter()
        .for_each(|warning| progress::note(&format!("warning: {place}: {warning}")));
}

/// Reads the value of `-p`.
pub fn prime(text: &str) -> Result<Natural> {
    input::natural(text).map_err(|error| error.at("-p"))
}
