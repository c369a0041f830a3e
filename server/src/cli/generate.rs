//! `generate`: sentences of a grammar.

use std::path::PathBuf;

use grammar_core::Sampling;

use super::{Flags, Outcome, Status, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// At most this many sentences [default: 10, or with --cover as many as it takes]
    #[arg(long)]
    count: Option<usize>,
    /// At most this many tokens in each
    #[arg(long, default_value_t = 50)]
    max_length: usize,
    /// Random sentences from this seed, and not the shortest
    #[arg(long)]
    seed: Option<u64>,
    /// Short sentences that together use every alternative
    #[arg(long, conflicts_with = "seed")]
    cover: bool,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let (_, document) = flags.read_one(&arguments.file)?;
    let (sampling, usual_count) = match arguments.seed {
        _ if arguments.cover => (Sampling::Covering, usize::MAX),
        Some(seed) => (Sampling::Random(seed), 10),
        None => (Sampling::Shortest, 10),
    };
    let made = document.generate(sampling, arguments.count.unwrap_or(usual_count), arguments.max_length)?;
    // A line break inside a sentence would make it look like two.
    output::text(
        &made
            .sentences
            .iter()
            .map(|sentence| sentence.replace('\n', "\\n").replace('\r', "\\r") + "\n")
            .collect::<String>(),
    )?;
    made.shortfall.iter().for_each(|shortfall| output::remark("note", shortfall));
    Ok(Status::Done)
}
