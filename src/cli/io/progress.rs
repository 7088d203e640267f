//! Standard error: messages, and a progress bar on a terminal once the work has lasted.

use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{FormattedDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use orthopadic::Result;
use orthopadic::internal::{Meter, printable};

use super::source;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(700);
/// A loop of the library that ends sooner shows no fraction, which would only flicker.
const LOOP_DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static BAR: Mutex<Option<Bar>> = Mutex::new(None);
static HELD: AtomicBool = AtomicBool::new(false);

struct Bar {
    drawn: ProgressBar,
    name: &'static str,
    /// The steps of the stage, if the command knows them.
    steps: Option<Count>,
    /// The serial number and the steps of the loop that the library is in.
    inner: Option<(usize, Count)>,
}

#[derive(Clone, Copy)]
struct Count {
    done: u64,
    total: u64,
    /// When counting started, and what was done by then.
    since: (Instant, u64),
}

impl Count {
    fn new(done: u64, total: u64) -> Self {
        Self { done, total, since: (Instant::now(), done) }
    }

    /// The time that the rest takes at the pace so far.
    fn left(&self, elapsed: Duration) -> Option<Duration> {
        let (counted, rest) =
            (self.done.checked_sub(self.since.1)?, self.total.checked_sub(self.done)?);
        Duration::try_from_secs_f64(elapsed.as_secs_f64() * rest as f64 / counted as f64).ok()
    }
}

impl Bar {
    fn draw(&mut self, meter: &Meter) {
        self.inner = meter.read().map(|(serial, done, total)| match self.inner {
            Some((same, count)) if same == serial => (serial, Count { done: done as u64, ..count }),
            _ => (serial, Count::new(done as u64, total as u64)),
        });
        let inner = self.inner.map(|(_, count)| count).filter(|c| c.since.0.elapsed() > LOOP_DELAY);
        let (name, count) = (self.name, self.steps.or(inner));
        let template = match count.map(|count| count.left(count.since.0.elapsed())) {
            None => format!("{{spinner}} {name}, {{elapsed}}"),
            Some(None) => format!("{name} {{wide_bar}} {{percent}}%"),
            Some(Some(left)) => {
                format!("{name} {{wide_bar}} {{percent}}%, {} left", FormattedDuration(left))
            }
        };
        self.drawn.set_style(ProgressStyle::with_template(&template).expect("it is valid"));
        self.drawn.update(|state| {
            state.set_len(count.map_or(1, |count| count.total));
            state.set_pos(count.map_or(0, |count| count.done));
        });
    }
}

fn bar() -> MutexGuard<'static, Option<Bar>> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Arranges for a bar. It costs nothing unless stderr is a terminal.
pub fn start() {
    if io::stderr().is_terminal() {
        let meter: &Meter = Box::leak(Box::default());
        meter.follow();
        *bar() =
            Some(Bar { drawn: ProgressBar::hidden(), name: "working", steps: None, inner: None });
        // Without the thread there is no bar, which does no harm.
        let _ = thread::Builder::new().spawn(|| {
            thread::sleep(DELAY);
            bar().iter().for_each(|bar| bar.drawn.set_draw_target(ProgressDrawTarget::stderr()));
            while bar().as_mut().map(|bar| bar.draw(meter)).is_some() {
                thread::sleep(TICK);
            }
        });
    }
}

/// Names the work that starts now, with its number of steps where that is known. Where it is not,
/// the bar follows each long loop of the library.
pub fn stage(name: &'static str, steps: Option<u64>) {
    if let Some(bar) = &mut *bar() {
        (bar.name, bar.steps) = (name, steps.map(|total| Count::new(0, total)));
    }
}

/// Opens a file, and starts a stage whose steps are its bytes.
pub fn reading(name: &'static str, path: &Path) -> Result<impl BufRead + Send + use<>> {
    struct Metered<R>(R);

    impl<R: Read> Read for Metered<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|&count| advance(count as u64))
        }
    }

    stage(name, path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len()));
    Ok(BufReader::with_capacity(1 << 12, Metered(source::open(path)?)))
}

/// Keeps the current stage to the end, whatever its steps [`track`].
pub fn hold() {
    HELD.store(true, Ordering::Relaxed);
}

/// Counts steps of the current stage as done.
pub fn advance(steps: u64) {
    bar().iter_mut().flat_map(|bar| &mut bar.steps).for_each(|count| count.done += steps);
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
        bar.drawn.finish_and_clear();
    }
}

/// Writes a message on stderr. It may quote a file, so control characters are escaped.
pub fn note(message: &str) {
    let text: String = message.lines().map(|line| printable(line) + "\n").collect();
    // There is nowhere left to report that stderr is closed.
    let write = || drop(io::stderr().write_all(text.as_bytes()));
    match &*bar() {
        Some(bar) => bar.drawn.suspend(write),
        None => write(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_goes_by_the_steps_that_were_seen() {
        let (start, seconds) = (Count::new(10, 100), Duration::from_secs);
        assert_eq!(Count { done: 40, ..start }.left(seconds(3)), Some(seconds(6)));
        assert_eq!(start.left(seconds(3)), None);
    }
}
