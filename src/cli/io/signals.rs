//! Removing unfinished files when the process is told to stop.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove on a signal. A signal waits while this is held, so a file can be created
/// and listed in one step, or copied to its end.
pub fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static WATCH: Once = Once::new();
    WATCH.call_once(watch);
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn watch() {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
    };

    // `nohup` and shells start a job with some signals ignored, and they have to stay so. Where
    // the system does not say which, a hangup is left alone.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let ignored = ignored.unwrap_or(1 << (SIGHUP - 1));
    let wanted =
        [SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ].into_iter();
    let wanted = wanted.filter(move |signal| ignored >> (signal - 1) & 1 == 0);

    // The thread installs the handlers, so that they never exist without it.
    let (ready, installed) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
        drop(ready);
        // Past the limit on a file's size, the write itself fails and is reported.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let files = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
            files.iter().for_each(|path| drop(std::fs::remove_file(path)));
            crate::io::progress::hide();
            // Dying of the signal itself is what makes a shell leave its loop.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    });
    let _ = installed.recv();
}

/// Elsewhere an interrupted run may leave its temporary file, though never in the target's place.
#[cfg(not(unix))]
fn watch() {}
