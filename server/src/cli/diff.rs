//! `diff`: whether two grammars have the same language.

use std::path::{Path, PathBuf};

use grammar_core::{Cancel, Document, Sameness};

use super::{Failure, Flags, Format, Outcome, Status, output, progress};
use crate::files::{Source, is_standard_input};
use crate::render::diff::{Version, json, text};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar as it was; `-` is standard input
    old: PathBuf,
    /// The grammar as it is
    new: PathBuf,
    /// Who reads the result
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Read both as versions of this file, with its extension, settings and imports; for `git difftool`
    #[arg(long, value_name = "FILE")]
    path: Option<PathBuf>,
    /// Give status 1 unless the languages are proved equal
    #[arg(long)]
    deny_unknown: bool,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    if is_standard_input(&arguments.old) && is_standard_input(&arguments.new) {
        return Err("only one of the two grammars can be standard input".to_owned().into());
    }
    let read = |path: &Path| -> Result<(String, Document), Failure> {
        let source = Source::read(path)?;
        let source = Source { path: arguments.path.clone().unwrap_or(source.path), ..source };
        Ok((source.name(), flags.interpret_one(&source)?))
    };
    let ((old_name, old), (new_name, new)) = (read(&arguments.old)?, read(&arguments.new)?);
    let comparison = progress::during(&format!("comparing {new_name}"), || old.compare(&new, &Cancel::default()))?;
    let versions = [Version { name: &old_name, text: old.text() }, Version { name: &new_name, text: new.text() }];
    match arguments.format {
        Format::Human => output::text(&text(&comparison, &versions))?,
        Format::Json => output::json(&json(&comparison, &versions))?,
    }
    let passes =
        comparison.verdict == Sameness::Equal || comparison.verdict == Sameness::Unknown && !arguments.deny_unknown;
    Ok(if passes { Status::Done } else { Status::Faulty })
}
