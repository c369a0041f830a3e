//! `parse`: whether a text is a sentence, and how.

use std::path::PathBuf;

use grammar_core::{Cancel, Parse, Target, TraceEnd};

use super::{Flags, Format, Outcome, Status, one_of, output, table};
use crate::files::{is_standard_input, read_input};
use crate::render::parse::{self, View};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("text").required(true).args(["input", "input_file"]))]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// The text to parse
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// A file with the input, in UTF-8 unless the grammar is over octets; `-` is standard input
    #[arg(long, value_name = "FILE")]
    input_file: Option<PathBuf>,
    /// How to show a tree
    #[arg(long, value_enum, default_value_t)]
    show: View,
    /// Show the steps of a table-driven parser
    #[arg(long, value_name = "KIND", value_parser = one_of(&table::KINDS, Target::name))]
    trace: Option<Target>,
    /// Who reads the result
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Print nothing, and answer by the exit status alone. No tree is built, so the input can be far longer
    #[arg(long, short, conflicts_with_all = ["show", "trace"])]
    quiet: bool,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    if is_standard_input(&arguments.file) && arguments.input_file.as_deref().is_some_and(is_standard_input) {
        return Err("the grammar and the input cannot both be standard input".to_owned().into());
    }
    let (_, document) = flags.read_one(&arguments.file)?;
    let from_file = arguments.input_file.as_deref().map(read_input).transpose()?;
    let input = from_file.as_deref().or(arguments.input.as_deref().map(str::as_bytes)).unwrap_or_default();
    let cancel = Cancel::default();
    if arguments.quiet {
        return Ok(if document.accepts(input, &cancel)? { Status::Done } else { Status::Faulty });
    }
    let mut parsed = document.parse_bytes(input, &cancel)?;
    let trace = match (arguments.trace, str::from_utf8(input)) {
        (None, _) => None,
        (Some(kind), Ok(text)) => Some(document.trace(kind, text, &cancel)?),
        (Some(_), Err(_)) => return Err("`--trace` needs an input in UTF-8".to_owned().into()),
    };
    let is_accepted = matches!(parsed, Parse::Accepted(_));
    match (arguments.format, &trace) {
        (Format::Json, _) => output::bytes((parse::json(&parsed, input, trace.as_ref()) + "\n").as_bytes())?,
        (Format::Human, None) => {
            let ruling = str::from_utf8(input).map(|text| document.apply_precedence(text, &mut parsed, &cancel));
            output::text(&parse::text(&parsed, ruling.unwrap_or(Ok(None))?.as_ref(), input, arguments.show))?;
        }
        (Format::Human, Some(trace)) => {
            output::text(&parse::trace(trace))?;
            if is_accepted && trace.end == TraceEnd::Rejected {
                output::text(
                    "\nThe input is a sentence of the grammar; this parser loses it by the way that a conflict is settled.\n",
                )?;
            }
        }
    }
    Ok(if is_accepted { Status::Done } else { Status::Faulty })
}
