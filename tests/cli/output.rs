//! What every command does with its output.

use std::io::Read;
use std::process::Stdio;

use crate::shell::Shell;

/// Some megabytes of output.
const LONG: &str = "construct -p 2 -q 29 -e 20 --basis --format json";

#[test]
fn the_flag_wins_over_the_extension() {
    let shell = Shell::new();
    shell.text("construct -p 2 -q 3 -o field.JSON");
    shell.text("construct -p 2 -q 3 -o field.json.gp --format json");
    assert!(
        shell.read("field.JSON").starts_with('{') && shell.read("field.json.gp").starts_with('{')
    );
    shell.refuses("construct -p 2 -q 3 -o missing/field.json", "missing/field.json");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let shell = Shell::new();
    shell.write("table", "x^9 + 2\n".repeat(20_000));
    for line in
        [LONG, "analyze -p 2 --batch table --threads 2", "analyze -p 2 --batch table --threads 1"]
    {
        let mut child =
            shell.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let done = child.wait_with_output().unwrap();
        assert_eq!((done.status.code(), &done.stderr[..]), (Some(0), &[][..]), "{line}");
    }
}

#[test]
fn completions_know_the_flags() {
    for name in ["bash", "zsh", "fish"] {
        assert!(Shell::new().text(&format!("completions {name}")).contains("eisenstein"));
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::io::Write;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;
    use crate::shell::BINARY;

    #[test]
    fn a_write_that_fails_leaves_the_earlier_file() {
        let shell = Shell::new();
        shell.write("kept", "earlier work");
        let script = format!("ulimit -f 64; exec \"$0\" {LONG} -o kept");
        let done = Command::new("sh")
            .args(["-c", &script, BINARY])
            .current_dir(shell.path(""))
            .output()
            .unwrap();
        assert_eq!(done.status.code(), Some(2));
        assert!(String::from_utf8(done.stderr).unwrap().contains("cannot write kept"));
        assert_eq!((shell.read("kept"), shell.files().len()), ("earlier work".into(), 1));
    }

    #[test]
    fn a_signal_leaves_the_earlier_file() {
        let shell = Shell::new();
        shell.write("kept", "earlier work");
        let mut command = shell.command("analyze -p 2 --batch - -o kept");
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        writeln!(input, "x^2 + 2").unwrap();
        while shell.files().len() < 2 {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        // A test in the background ignores SIGINT, and so does its child; both signals share a path.
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(15));
        assert_eq!((shell.read("kept"), shell.files().len()), ("earlier work".into(), 1));
    }

    #[test]
    fn a_link_and_its_files_permissions_survive() {
        let shell = Shell::new();
        shell.write("real", "earlier work");
        fs::set_permissions(shell.path("real"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real", shell.path("link")).unwrap();
        shell.text("construct -p 2 -q 3 -o link");
        assert!(shell.path("link").is_symlink() && shell.read("real").starts_with("K = "));
        assert_eq!(fs::metadata(shell.path("real")).unwrap().permissions().mode() & 0o777, 0o640);
    }
}
