//! The real binary, as scripts and editors meet it.

mod actions;
mod ci;
mod client;
mod clients;
mod commands;
mod diff;
mod docs;
mod documents;
mod faults;
mod features;
mod files;
mod limits;
mod outputs;
mod panel;
mod python;
mod server;
mod tools;
mod typing;
mod walk_through;
#[cfg(target_os = "linux")]
mod writing;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const BINARY: &str = env!("CARGO_BIN_EXE_bnf-lsp");

/// A folder of its own for one test.
struct Project(tempfile::TempDir);

struct Run {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Project {
    fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    /// With one file, `g.bnf`.
    fn with(grammar: &str) -> Project {
        let project = Project::new();
        project.write("g.bnf", grammar);
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// Runs the words of `line`, then `more` as they are.
    fn run_with(&self, line: &str, more: &[&str], input: &[u8]) -> Run {
        run(Command::new(BINARY).args(line.split(' ')).args(more).current_dir(self.0.path()), input)
    }

    fn run(&self, line: &str) -> Run {
        self.run_with(line, &[], b"")
    }
}

fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that needs no input may be gone already.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap(),
        out: text(&output.stdout),
        err: text(&output.stderr),
        bytes: output.stdout,
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }

    /// The codes of `check --format json`, for its first file.
    fn codes(&self) -> Vec<String> {
        codes(&self.json()["files"][0]["diagnostics"])
    }
}

fn codes(diagnostics: &Value) -> Vec<String> {
    diagnostics
        .as_array()
        .unwrap()
        .iter()
        .map(|diagnostic| diagnostic["code"].as_str().unwrap_or_default().to_owned())
        .collect()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Whether a program is installed. Only outside CI may a test go without it.
fn has_tool(name: &str) -> bool {
    let found = Command::new(name).arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "{name} is missing");
    if !found {
        let _ = writeln!(std::io::stderr(), "SKIPPED: {name} is not installed");
    }
    found
}
