//! Running the command in an empty folder.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_orthopadic");

pub struct Shell(TempDir);

impl Shell {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The arguments are the words of `line`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn ends(&self, line: &str, status: i32) -> Output {
        let done = self.command(line).output().unwrap();
        let message = String::from_utf8_lossy(&done.stderr);
        assert_eq!(done.status.code(), Some(status), "`{line:.200}`: {message}");
        done
    }

    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.ends(line, 0).stdout).unwrap()
    }

    pub fn json(&self, line: &str) -> Value {
        self.json_ending(line, 0)
    }

    pub fn json_ending(&self, line: &str, status: i32) -> Value {
        serde_json::from_slice(&self.ends(&format!("{line} --format json"), status).stdout).unwrap()
    }

    /// The command fails with this status, names the cause, and prints no result.
    pub fn fails(&self, line: &str, status: i32, cause: &str) {
        let done = self.ends(line, status);
        let message = String::from_utf8(done.stderr).unwrap();
        assert!(message.contains(cause), "`{line:.200}` should mention `{cause}`: {message}");
        assert!(message.len() < 1000 && done.stdout.is_empty(), "`{line:.200}` says too much");
    }

    pub fn refuses(&self, line: &str, cause: &str) {
        self.fails(line, 2, cause);
    }
}

/// One key of each row of a table.
pub fn column(table: &Value, key: &str) -> Value {
    table.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}
