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

#[test]
fn text_fits_80_columns() {
    let shell = Shell::new();
    for line in [
        "construct -p 2 -q 59 -e 17 --generators",
        "construct -p 2^127-1 --root-order 13 -e 2 --generator random --precision 2 --basis",
        "params --degree 1000",
        "lattice orthogonalize -p 2^127-1 --weights 1/7,-300 [1,2;4,5]",
        "lattice cvp -p 3 --poly x^4-4*x^2+16 1 x --target x^2",
        "lattice lvp -p 2^127-1 --poly x^2+1 1 x",
        "check -p 3 --poly x^4-4*x^2+16 1 x x^2+1",
        "cosets -p 2^127-1 -n 255",
        "crypto keygen -p 5 -q 7 -e 6 --public pk --secret sk",
        "crypto break --public pk --secret stolen",
    ] {
        let text = shell.text(line);
        assert_eq!(text.lines().find(|line| line.chars().count() > 80), None, "{line}");
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::io::Write;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;
    use crate::shell::BINARY;

    /// The command under a `ulimit`.
    fn limited(shell: &Shell, limit: &str, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("ulimit {limit}; exec \"$0\" {line}"), BINARY]);
        command.current_dir(shell.path(""));
        command
    }

    #[test]
    fn a_write_that_fails_leaves_the_earlier_file() {
        let shell = Shell::new();
        shell.write("kept", "earlier work");
        let done = limited(&shell, "-f 64", &format!("{LONG} -o kept")).output().unwrap();
        assert_eq!(done.status.code(), Some(2));
        assert!(String::from_utf8(done.stderr).unwrap().contains("cannot write kept"));
        assert_eq!((shell.read("kept"), shell.files().len()), ("earlier work".into(), 1));
    }

    #[test]
    fn a_signal_leaves_the_earlier_file() {
        // Tests in the background ignore SIGINT and SIGQUIT, and a child has to leave them so.
        let ignored = |signal| {
            let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
            let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
            mask.is_none_or(|m| u64::from_str_radix(m.trim(), 16).unwrap() >> (signal - 1) & 1 == 1)
        };
        let others = [libc::SIGINT, libc::SIGQUIT].into_iter().filter(|&signal| !ignored(signal));
        for signal in [libc::SIGTERM, libc::SIGXCPU].into_iter().chain(others) {
            let shell = Shell::new();
            shell.write("kept", "earlier work");
            let mut command = limited(&shell, "-c 0", "analyze -p 2 --batch - -o kept");
            let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
            let mut input = child.stdin.take().unwrap();
            writeln!(input, "x^2 + 2").unwrap();
            while shell.files().len() < 2 {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            let kill = format!("kill -{signal} {}", child.id());
            Command::new("sh").args(["-c", &kill]).status().unwrap();
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            assert_eq!((shell.read("kept"), shell.files().len()), ("earlier work".into(), 1));
        }
    }

    #[test]
    fn hard_links_and_the_owner_survive() {
        let shell = Shell::new();
        shell.write("first", "earlier work");
        // Only root can give a file away. For others, the owner that must stay is their own.
        let _ = chown(shell.path("first"), Some(4321), Some(8765));
        let owner = || fs::metadata(shell.path("first")).map(|m| (m.uid(), m.gid())).unwrap();
        let before = owner();
        shell.text("cosets -p 2 -n 3 -o first");
        assert_eq!(owner(), before);
        fs::hard_link(shell.path("first"), shell.path("second")).unwrap();
        for line in ["cosets -p 2 -n 63", "cosets -p 2 -n 7"] {
            shell.text(&format!("{line} -o first"));
            assert_eq!(shell.read("second"), shell.text(&format!("{line} -o -")));
        }
        let earlier = shell.read("second");
        shell.refuses("cosets -p 2 -n 4 -o first", "4");
        assert_eq!((shell.read("second"), owner(), shell.files().len()), (earlier, before, 2));
    }

    #[test]
    fn a_read_only_file_is_kept() {
        let shell = Shell::new();
        shell.write("kept", "earlier work");
        fs::set_permissions(shell.path("kept"), fs::Permissions::from_mode(0o444)).unwrap();
        shell.refuses("cosets -p 2 -n 3 -o kept", "read-only");
        assert_eq!((shell.read("kept"), shell.files().len()), ("earlier work".into(), 1));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn many_threads_make_do_with_little_address_space() {
        let (shell, line) = (Shell::new(), "construct -p 2 -q 59 -e 40 --seed 1 --format json");
        let done = limited(&shell, "-v 400000", &format!("{line} --threads 32")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&done.stderr), "");
        assert!(done.stdout == shell.text(line).as_bytes());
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
