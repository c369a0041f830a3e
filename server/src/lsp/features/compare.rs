//! The command `bnf-lsp.diff`: a buffer against its saved file, or against the last commit.

use std::path::Path;
use std::process::{Command, Stdio};

use grammar_core::{Cancel, Document};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::failed;
use crate::files::{Encoding, Source};
use crate::lsp::revision::Revision;
use crate::render::diff::{self, Version};

/// `against` is `saved` or `HEAD`.
pub fn run(revision: &Revision, against: &str, cancel: &Cancel) -> Result<Value> {
    let path = revision.surroundings.path.as_deref().filter(|path| path.is_file());
    let path = path
        .ok_or_else(|| failed("this grammar has not been saved to a file, so there is nothing to compare it with"))?;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (old_text, old_name) = match against {
        "saved" => (Source::read(path).map_err(failed)?.text, format!("{name}, as it is saved")),
        "HEAD" => (committed(path, &name).map_err(failed)?, format!("{name}, as it is in HEAD")),
        _ => return Err(Error::invalid_params(format!("`against` is `saved` or `HEAD`, not `{against}`"))),
    };
    let old = Document::with_files(&old_text, &revision.options, None, &revision.surroundings.files());
    let (new, new_name) = (revision.document(), format!("{name}, as it is in the editor"));
    let comparison = old.compare(new, cancel).map_err(|cancelled| failed(grammar_core::Error::from(cancelled)))?;
    let versions = [Version { name: &old_name, text: old.text() }, Version { name: &new_name, text: new.text() }];
    let mut answer = diff::json(&comparison, &versions);
    answer["headline"] = json!(diff::headline(&comparison));
    answer["text"] = json!(diff::text(&comparison, &versions));
    Ok(answer)
}

/// `git cat-file` runs no hook, filter or pager, and with this variable it fetches nothing.
fn committed(path: &Path, name: &str) -> std::result::Result<String, String> {
    let mut git = Command::new("git");
    git.args(["cat-file", "blob", &format!("HEAD:./{name}")]).env("GIT_NO_LAZY_FETCH", "1").stdin(Stdio::null());
    let output =
        git.current_dir(path.parent().unwrap_or(path)).output().map_err(|error| format!("cannot run git: {error}"))?;
    if !output.status.success() {
        let reason = String::from_utf8_lossy(&output.stderr);
        let reason = reason.lines().next().unwrap_or_default().trim_start_matches("fatal: ");
        return Err(format!("cannot read {name} from HEAD: {reason}"));
    }
    Encoding::decode(output.stdout).map(|(text, _)| text).ok_or_else(|| format!("{name} is a binary file in HEAD"))
}
