//! `fix`: rewrites of a whole file.

use std::path::PathBuf;

use grammar_core::Fix;

use super::{Flags, Outcome, Status, output, progress};
use crate::files;

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    fixes: Fixes,
    /// Print the changes, and not the new text
    #[arg(long)]
    diff: bool,
    /// Replace the file
    #[arg(long)]
    write: bool,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
#[command(next_help_heading = "Fixes, in the order that they are applied")]
struct Fixes {
    /// Remove unproductive and unreachable rules
    #[arg(long)]
    useless: bool,
    /// Write the alternatives of each name under one head
    #[arg(long)]
    merge_heads: bool,
    /// Write EBNF operators as plain rules
    #[arg(long)]
    expand_operators: bool,
    /// Turn ambiguous operator rules into one rule per precedence level
    #[arg(long)]
    precedence: bool,
    /// Split statements with a dangling else into matched and unmatched ones
    #[arg(long)]
    dangling_else: bool,
    /// Remove empty productions
    #[arg(long)]
    empty_productions: bool,
    /// Remove cycles
    #[arg(long)]
    cycles: bool,
    /// Remove left recursion
    #[arg(long)]
    left_recursion: bool,
    /// Factor out common prefixes
    #[arg(long)]
    left_factor: bool,
    /// Do what can be done to make the grammar LL(1), and say what remains
    #[arg(long)]
    ll1: bool,
    /// Repair ambiguities and conflicts for as long as a repair is found, and list those that remain
    #[arg(long)]
    conflicts: bool,
    /// Remove alternatives that are one rule alone
    #[arg(long)]
    unit_rules: bool,
    /// Bring the grammar into Chomsky normal form
    #[arg(long)]
    chomsky: bool,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    if arguments.write && files::is_standard_input(&arguments.file) {
        return Err("`--write` needs a file, not standard input".to_owned().into());
    }
    let (source, document) = flags.read_one(&arguments.file)?;
    let asked = &arguments.fixes;
    let fixes = [
        (asked.useless, Fix::Useless),
        (asked.merge_heads, Fix::MergeHeads),
        (asked.expand_operators, Fix::ExpandOperators),
        (asked.precedence, Fix::Precedence),
        (asked.dangling_else, Fix::DanglingElse),
        (asked.empty_productions, Fix::EmptyProductions),
        (asked.cycles, Fix::Cycles),
        (asked.left_recursion, Fix::LeftRecursion),
        (asked.left_factor, Fix::LeftFactor),
        (asked.ll1, Fix::Ll1),
        (asked.conflicts, Fix::Conflicts),
        (asked.unit_rules, Fix::UnitRules),
        (asked.chomsky, Fix::Chomsky),
    ];
    let fixes = Vec::from_iter(fixes.into_iter().filter(|&(asked, _)| asked).map(|(_, fix)| fix));
    let fixed = progress::during(&format!("fixing {}", source.name()), || document.fix(&fixes));
    if arguments.write {
        source.replace(&fixed.text)?;
    }
    if arguments.diff {
        let diff = similar::TextDiff::configure()
            .timeout(std::time::Duration::from_secs(2))
            .diff_lines(&source.text, &fixed.text);
        output::text(&diff.unified_diff().header(&source.name(), &source.name()).to_string())?;
    } else if !arguments.write {
        output::version_of(&source, &fixed.text)?;
    }
    if document.unsupported().is_some() && !document.is_document_without_grammar() {
        return Ok(Status::Faulty);
    }
    if fixed.text == source.text && fixed.declined.is_empty() {
        output::remark("note", "found nothing to fix, so the grammar is unchanged");
    }
    fixed.remarks.iter().for_each(|remark| output::remark("note", remark));
    fixed.declined.iter().for_each(|why| output::remark("error", why));
    Ok(if fixed.declined.is_empty() { Status::Done } else { Status::Faulty })
}
