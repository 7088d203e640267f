//! The `console` examples of the README and the manual, run in order in an empty folder a page.
//!
//! A line `...` stands for any lines, and `[..]` for any text within one. A command shown without
//! output may print anything. One that fails must show its error, or be followed by `echo $?`.
//! With `UPDATE_MANUAL=1`, output that differs is rewritten in place.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// Commands that install or test the project, which are not run from within its tests.
const SKIPPED: [&str; 7] = ["cargo ", "git ", "pip ", "python", "cd ", "scripts/", ".ci/"];

struct Example {
    command: String,
    /// The lines of the page that hold its output.
    output: std::ops::Range<usize>,
}

fn examples(lines: &[&str]) -> Vec<Example> {
    let (mut found, mut inside) = (Vec::<Example>::new(), false);
    for (k, line) in lines.iter().enumerate() {
        if line.starts_with("```") {
            inside = *line == "```console";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| inside) {
            found.push(Example { command: command.into(), output: k + 1..k + 1 });
        } else if let Some(last) = found.last_mut().filter(|_| inside) {
            if last.command.ends_with('\\') {
                last.command += &format!("\n{line}");
                last.output.start = k + 1;
            }
            last.output.end = k + 1;
        }
    }
    found
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).any(|k| line.get(k..).is_some_and(|tail| line_matches(rest, tail)))
    })
}

fn matches(pattern: &[&str], lines: &[&str]) -> bool {
    match (pattern, lines) {
        (["...", rest @ ..], _) => (0..=lines.len()).any(|k| matches(rest, &lines[k..])),
        ([first, rest @ ..], [line, tail @ ..]) => line_matches(first, line) && matches(rest, tail),
        _ => pattern.is_empty() && lines.is_empty(),
    }
}

/// The exit status, and stdout and stderr together. `earlier` is the value of `$?`.
fn run(command: &str, earlier: i32, folder: &Path) -> (i32, String) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_orthopadic")).parent().unwrap().display();
    let done = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; (exit {earlier}); {command}")])
        .env("PATH", format!("{binaries}:{}", std::env::var("PATH").unwrap()))
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    (done.status.code().unwrap(), String::from_utf8_lossy(&done.stdout).into())
}

/// The number of commands run, and a complaint about each that did not do as the page says.
fn check(page: &Path) -> (usize, Vec<String>) {
    let (text, folder) = (fs::read_to_string(page).unwrap(), tempfile::tempdir().unwrap());
    let lines: Vec<_> = text.lines().collect();
    let all = examples(&lines);
    let (mut status, mut count, mut complaints, mut updates) = (0, 0, Vec::new(), Vec::new());
    for (k, example) in all.iter().enumerate() {
        let command = example.command.replace("cargo run --release -- ", "orthopadic ");
        if SKIPPED.iter().any(|start| command.starts_with(start)) {
            continue;
        }
        let output;
        (status, output) = run(&command, status, folder.path());
        count += 1;
        let (shown, found) = (&lines[example.output.clone()], Vec::from_iter(output.lines()));
        let is_explained = shown.iter().any(|line| line.starts_with("error:"))
            || all.get(k + 1).is_some_and(|next| next.command == "echo $?");
        if (status != 0 && !is_explained) || !(shown.is_empty() || matches(shown, &found)) {
            let place = format!("{}:{}", page.display(), example.output.start);
            complaints.push(format!("{place}: `{command}` exits with {status} after:\n{output}"));
            updates.push((example.output.clone(), output));
        }
    }
    if std::env::var_os("UPDATE_MANUAL").is_some() && !updates.is_empty() {
        let mut lines = lines.clone();
        for (place, output) in updates.iter().rev() {
            lines.splice(place.clone(), output.lines());
        }
        fs::write(page, lines.join("\n") + "\n").unwrap();
    }
    (count, complaints)
}

#[test]
fn the_examples_print_what_the_pages_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.chain([root.join("README.md")]);
    let pages = pages.filter(|page| page.is_file() && page.extension().is_some_and(|e| e == "md"));
    let (counts, complaints): (Vec<_>, Vec<_>) = pages.map(|page| check(&page)).unzip();
    assert!(complaints.iter().all(Vec::is_empty), "{}", complaints.concat().join("\n"));
    assert!(counts.iter().sum::<usize>() >= 20, "the examples were not found");
}

#[test]
fn wildcards_do_not_match_everything() {
    assert!(matches(&["a", "...", "d [..] f"], &["a", "b", "c", "d é f"]));
    assert!(!matches(&["a", "...", "d [..] f"], &["a", "d e g"]));
    assert!(!matches(&["a"], &["a", "b"]));
}
