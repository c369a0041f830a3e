//! Files on disk: finding them, reading them in any encoding, their `bnf-lsp.toml`, and writing them safely.

pub mod config;
mod encoding;
pub mod imports;
mod walk;
mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use encoding::Encoding;
use grammar_core::MAX_FILE_BYTES;
pub use walk::{expanded, grammars};
pub use write::write;

pub const EXTENSIONS: [&str; 9] = ["bnf", "ebnf", "abnf", "y", "yy", "ypp", "g4", "lark", "gbnf"];
/// Files that may have a grammar inside, though most have none.
pub const DOCUMENT_EXTENSIONS: [&str; 4] = ["md", "markdown", "xml", "txt"];

/// A text, and how to write it back.
pub struct Source {
    pub path: PathBuf,
    pub text: String,
    pub encoding: Encoding,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// `cannot read x: No such file or directory`
fn failure(verb: &str, path: &Path, error: &io::Error) -> String {
    let reason = error.to_string();
    format!("cannot {verb} {}: {}", path.display(), reason.split(" (os error").next().unwrap_or_default())
}

fn too_large(path: &Path) -> String {
    format!("{} is larger than the limit of {} MiB", path.display(), MAX_FILE_BYTES >> 20)
}

fn read_bytes(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let (mut bytes, taken) = (Vec::new(), most as u64 + 1);
    let read = match is_standard_input(path) {
        true => io::stdin().take(taken).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(taken).read_to_end(&mut bytes)),
    };
    read.map_err(|error| failure("read", path, &error))?;
    if bytes.len() > most { Err(too_large(path)) } else { Ok(bytes) }
}

/// An input to parse. It is data, so nothing is decoded. `-` is standard input.
pub fn read_input(path: &Path) -> Result<Vec<u8>, String> {
    read_bytes(path, MAX_FILE_BYTES)
}

impl Source {
    /// `-` is standard input. The error is a message for users.
    pub fn read(path: &Path) -> Result<Source, String> {
        // UTF-16 takes up to twice the bytes.
        let bytes = read_bytes(path, 2 * MAX_FILE_BYTES + 2)?;
        let (text, encoding) =
            Encoding::decode(bytes).ok_or_else(|| format!("{} is a binary file, not text", path.display()))?;
        if text.len() > MAX_FILE_BYTES {
            Err(too_large(path))
        } else {
            Ok(Source { path: path.to_owned(), text, encoding })
        }
    }

    pub fn name(&self) -> String {
        if is_standard_input(&self.path) { "<stdin>".to_owned() } else { self.path.display().to_string() }
    }

    /// `text` in this file's encoding.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        self.encoding.encode(text).map_err(|why| format!("cannot write {}: {why}", self.name()))
    }

    /// Replaces the file, unless that would change nothing.
    pub fn replace(&self, text: &str) -> Result<(), String> {
        if text == self.text { Ok(()) } else { write(&self.path, &self.encode(text)?) }
    }
}
