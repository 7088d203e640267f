//! Standard error: messages, and a progress bar on a terminal once the work has lasted.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use orthopadic::text::output::printable;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(700);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
static HELD: AtomicBool = AtomicBool::new(false);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Arranges for a bar. It costs nothing unless stderr is a terminal.
pub fn start() {
    if io::stderr().is_terminal() {
        *bar() = Some(ProgressBar::hidden());
        stage("working", None);
        // Without the thread there is no bar, which does no harm.
        let _ = thread::Builder::new().spawn(|| {
            thread::sleep(DELAY);
            bar().iter().for_each(|bar| bar.set_draw_target(ProgressDrawTarget::stderr()));
            while bar().as_ref().map(ProgressBar::tick).is_some() {
                thread::sleep(Duration::from_millis(100));
            }
        });
    }
}

/// Names the work that starts now, with its number of steps where that is known.
pub fn stage(name: &'static str, steps: Option<u64>) {
    if let Some(bar) = &*bar() {
        let template = match steps {
            Some(_) => "{msg} {wide_bar} {percent}%, {eta} left",
            None => "{spinner} {msg}, {elapsed}",
        };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        bar.set_length(steps.unwrap_or(u64::MAX));
        bar.set_message(name);
        bar.set_position(0);
        bar.reset_eta();
    }
}

/// Keeps the current stage to the end, whatever its steps [`track`].
pub fn hold() {
    HELD.store(true, Ordering::Relaxed);
}

/// Counts steps of the current stage as done.
pub fn advance(steps: u64) {
    bar().iter().for_each(|bar| bar.inc(steps));
}

/// The items, each of which is a step of a new stage that starts with the first of them.
pub fn track<I: Iterator>(
    name: &'static str,
    steps: usize,
    items: I,
) -> impl Iterator<Item = I::Item> {
    let shown = !HELD.load(Ordering::Relaxed);
    items.enumerate().map(move |(position, item)| {
        if shown && position == 0 {
            stage(name, Some(steps as u64));
        }
        advance(shown.into());
        item
    })
}

/// Takes the bar away for good, since something else needs the terminal.
pub fn hide() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
    }
}

/// Writes a message on stderr. It may quote a file, so control characters are escaped.
pub fn note(message: &str) {
    let text: String = message.lines().map(|line| printable(line) + "\n").collect();
    // There is nowhere left to report that stderr is closed.
    let write = || drop(io::stderr().write_all(text.as_bytes()));
    match &*bar() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}
