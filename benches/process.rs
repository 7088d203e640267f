//! `process OUTPUT PROGRAM ARGUMENTS…` runs a program, and prints its time and peak memory as JSON.
//!
//! A child's peak memory starts from its parent's, so the parent has to be as small as this.

#[cfg(unix)]
fn main() -> std::io::Result<()> {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    let arguments: Vec<_> = std::env::args_os().skip(1).filter(|word| word != "--bench").collect();
    let [output, program, arguments @ ..] = &arguments[..] else { return Ok(()) };
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(std::fs::File::create(output)?);

    let start = std::time::Instant::now();
    let done = command.stderr(Stdio::piped()).output()?;
    let seconds = start.elapsed().as_secs_f64();
    let out_of_time = done.status.signal() == Some(libc::SIGXCPU);
    if !done.status.success() && !out_of_time {
        eprintln!("{command:?}: {}\n{}", done.status, String::from_utf8_lossy(&done.stderr));
        std::process::exit(1);
    }

    // SAFETY: `rusage` is plain integers, so zero is a value of it, and the call only writes to it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert_eq!(libc::getrusage(libc::RUSAGE_CHILDREN, &raw mut usage), 0);
        usage
    };
    let peak = usage.ru_maxrss * if cfg!(target_os = "macos") { 1 } else { 1024 };
    println!(r#"{{"seconds": {seconds}, "peak_bytes": {peak}, "out_of_time": {out_of_time}}}"#);
    Ok(())
}

#[cfg(not(unix))]
fn main() {}
