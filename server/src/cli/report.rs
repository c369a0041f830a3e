//! `report`: one HTML page.

use std::path::PathBuf;

use grammar_core::Cancel;

use super::{Flags, Outcome, Status, output, progress};
use crate::files;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// Where to write the page; `-` is standard output
    #[arg(short, long, value_name = "OUT.html", default_value = "-")]
    output: PathBuf,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let (source, document) = flags.read_one(&arguments.file)?;
    if arguments
        .output
        .canonicalize()
        .is_ok_and(|output| source.path.canonicalize().is_ok_and(|grammar| grammar == output))
    {
        return Err(format!("the page would overwrite the grammar {}", source.name()).into());
    }
    let title = source
        .path
        .file_name()
        .filter(|_| !files::is_standard_input(&source.path))
        .map_or("grammar".into(), |name| name.to_string_lossy());
    let page = progress::during(&format!("analysing {}", source.name()), || {
        crate::report::page(&document, &title, &Cancel::default())
    })?;
    if files::is_standard_input(&arguments.output) {
        output::text(&page)?
    } else {
        files::write(&arguments.output, page.as_bytes())?
    }
    Ok(Status::Done)
}
