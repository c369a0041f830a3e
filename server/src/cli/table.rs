//! `table`: a parse table or an LR automaton.

use std::path::PathBuf;

use grammar_core::{Cancel, Target};

use super::{Flags, Outcome, Status, one_of, output};
use crate::render::table::{Format, render};

pub const KINDS: [Target; 5] = [Target::Ll1, Target::Lr0, Target::Slr1, Target::Lalr1, Target::Lr1];

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// The kind of parser
    #[arg(long, value_parser = one_of(&KINDS, Target::name))]
    kind: Target,
    /// How to write it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// At most this many rows or states
    #[arg(long, default_value_t = 2000)]
    max_rows: usize,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    if arguments.kind == Target::Ll1 && arguments.format == Format::Dot {
        return Err("an LL(1) table has no automaton to draw; choose an LR kind or another format".to_owned().into());
    }
    let (_, document) = flags.read_one(&arguments.file)?;
    let (text, remark) =
        render(&document.table(arguments.kind, &Cancel::default())?, arguments.format, arguments.max_rows);
    output::text(&text)?;
    remark.iter().for_each(|remark| output::remark("note", &format!("{remark}; `--max-rows` changes that")));
    Ok(Status::Done)
}
