//! `fmt`: the formatter.

use std::path::PathBuf;

use grammar_core::{Edit, Span};

use super::{Flags, Outcome, Status, output};
use crate::files;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files and folders, formatted in place; `-` formats standard input to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing; name the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// In folders, also take Markdown, xml2rfc and RFC text that has a grammar inside
    #[arg(long)]
    documents: bool,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let (status, _) = flags.for_each(&arguments.paths, arguments.documents, |source, document| {
        if let Some(why) = document.unsupported() {
            output::remark("note", &format!("{} is left alone: {why}", source.name()));
        }
        let formatted = Edit::apply(&document.format(Span::new(0, source.text.len())), &source.text);
        if arguments.check && formatted != source.text {
            output::text(&format!("would format {}\n", source.name()))?;
            return Ok(Status::Faulty);
        }
        match (arguments.check, files::is_standard_input(&source.path)) {
            (true, _) => {}
            (false, true) => output::version_of(source, &formatted)?,
            (false, false) => source.replace(&formatted)?,
        }
        Ok(Status::Done)
    });
    Ok(status)
}
