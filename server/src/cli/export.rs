//! `export`: the grammar in another notation, or as a parser.

use std::path::PathBuf;

use grammar_core::Export;

use super::{Flags, Outcome, Status, one_of, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// What to write; `python` is a recursive-descent parser for an LL(1) grammar
    #[arg(long, value_parser = one_of(Export::ALL, Export::name))]
    to: Export,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let (_, document) = flags.read_one(&arguments.file)?;
    output::text(&document.export(arguments.to)?)?;
    Ok(Status::Done)
}
