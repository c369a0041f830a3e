//! Standard output and standard error. A closed pipe is no failure.

use std::io::{ErrorKind, IsTerminal, Write};

use super::Failure;
use crate::files::Source;
use crate::render::printable;

pub fn bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    quietly(out.write_all(bytes).and_then(|()| out.flush()))
}

pub fn text(text: &str) -> Result<(), Failure> {
    if std::io::stdout().is_terminal() {
        bytes(printable(&text.replace('\r', "")).as_bytes())
    } else {
        bytes(text.as_bytes())
    }
}

/// Text with colours, which are dropped where the output is no terminal or `NO_COLOR` is set.
pub fn styled(text: &str) -> Result<(), Failure> {
    quietly(anstream::stdout().write_all(text.as_bytes()))
}

/// A new version of a file: in its own encoding, unless a person is reading it.
pub fn version_of(source: &Source, new_text: &str) -> Result<(), Failure> {
    if std::io::stdout().is_terminal() { text(new_text) } else { bytes(&source.encode(new_text)?) }
}

pub fn json(value: &serde_json::Value) -> Result<(), Failure> {
    bytes(format!("{value}\n").as_bytes())
}

pub fn remark(level: &str, message: &str) {
    // There is nowhere left to say that standard error is closed.
    let _ = writeln!(std::io::stderr(), "{level}: {}", printable(message));
}

fn quietly(result: std::io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}").into()),
        _ => Ok(()),
    }
}
