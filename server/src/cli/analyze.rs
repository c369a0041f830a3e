//! `analyze`: sets, classes and conflicts.

use std::fmt::Write;
use std::path::PathBuf;

use grammar_core::{Ambiguity, Cancel, Classes, Conflict, Document, Language, RuleFacts, Target, Tree};
use serde_json::json;

use super::{Flags, Format, Outcome, Status, output, progress};
use crate::convert::{classes_json, counts_json, lexed_json, whole_message};
use crate::render::{self, aligned, side_by_side};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grammar; `-` is standard input
    file: PathBuf,
    /// Who reads the result
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Also explain each LALR(1) conflict
    #[arg(long)]
    explain: bool,
    /// Show why each member of this rule's First and Follow sets is there, and why it can be empty
    #[arg(long, value_name = "RULE")]
    why: Option<String>,
}

struct Analysis {
    rules: Vec<RuleFacts>,
    classes: Option<Classes>,
    /// Only where tokens were inferred or set.
    behind_lexer: Option<Classes>,
    language: Option<Language>,
    ambiguity: Option<Ambiguity>,
    conflicts: Conflicts,
}

enum Conflicts {
    NotAskedFor,
    /// The automaton is past its limit.
    Unknown,
    Explained(Vec<Conflict>),
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let (source, document) = flags.read_one(&arguments.file)?;
    let cancel = Cancel::default();
    let why = arguments.why.as_ref().map(|rule| document.why_all(rule, &cancel)).transpose();
    let why = why.map_err(|error| error.to_string())?;
    let why_text = why.as_ref().map(|why| render::why::text(why, document.text()));
    // A person who asks about one rule should not have to find the answer below all the others.
    if let Some(text) = why_text.as_ref().filter(|_| arguments.format == Format::Human && !arguments.explain) {
        return output::text(text).map(|()| Status::Done);
    }
    let analysis = progress::during(&format!("analysing {}", source.name()), || {
        let conflicts = match arguments.explain {
            true => document.conflicts(&cancel)?.map_or(Conflicts::Unknown, Conflicts::Explained),
            false => Conflicts::NotAskedFor,
        };
        Ok::<_, grammar_core::Error>(Analysis {
            rules: document.rule_facts()?,
            classes: document.classes(&cancel)?,
            behind_lexer: if document.has_inferred_tokens() { document.classes_behind_lexer(&cancel)? } else { None },
            language: document.language(&cancel)?,
            ambiguity: document.ambiguity(&cancel)?,
            conflicts,
        })
    })?;
    match arguments.format {
        Format::Human => {
            let parts: Vec<String> = [text(&document, &analysis)].into_iter().chain(why_text).collect();
            output::text(&parts.join("\n"))?;
        }
        Format::Json => {
            let json = with_field(json(&document, &analysis), "why", why.as_ref().map(render::why::json));
            output::bytes((json + "\n").as_bytes())?;
        }
    }
    Ok(Status::Done)
}

fn json(document: &Document, analysis: &Analysis) -> String {
    let nonterminals = analysis.rules.iter().map(|rule| {
        json!({
            "name": rule.name, "nullable": rule.nullable, "productive": rule.productive, "reachable": rule.reachable,
            "left_recursive": rule.left_recursive, "first": rule.first, "follow": rule.follow, "role": rule.role,
        })
    });
    let productions =
        document.productions().into_iter().map(|production| json!({"lhs": production.lhs, "rhs": production.rhs}));
    let language = analysis.language;
    let summary = json!({
        "notation": document.notation().name(),
        "reading": document.reading(),
        "level": document.level().name(),
        "target": document.target().name(),
        "start": document.starts().first(),
        "starts": document.starts(),
        "nonterminals": nonterminals.collect::<Vec<_>>(),
        "productions": productions.collect::<Vec<_>>(),
        "classes": analysis.classes.as_ref().map(classes_json),
        "lalr1": analysis.classes.as_ref().and_then(counts_json),
        "behind_lexer": analysis.behind_lexer.as_ref().map(lexed_json),
        "language": language.map_or("empty", |language| if language.finite { "finite" } else { "infinite" }),
        "regular": language.map(|language| language.regular),
        "chomsky": document.is_chomsky(),
        "ambiguity": analysis.ambiguity.map(Ambiguity::name),
        "ll_k": language.and_then(|language| language.ll_k),
        "lr_k": language.and_then(|language| language.lr_k),
    });
    let conflicts = match &analysis.conflicts {
        Conflicts::NotAskedFor => None,
        Conflicts::Unknown => Some("null".to_owned()),
        Conflicts::Explained(all) => Some(format!("[{}]", Vec::from_iter(all.iter().map(conflict_json)).join(","))),
    };
    with_field(summary.to_string(), "conflicts", conflicts)
}

fn conflict_json(conflict: &Conflict) -> String {
    let value = json!({
        "kind": conflict.kind,
        "items": conflict.items.map(|item| json!({"production": item.production, "dot": item.dot})),
        "lookaheads": conflict.lookaheads,
        "verdict": conflict.verdict,
        "k": conflict.tokens,
        "message": whole_message(&conflict.finding),
    });
    let trees: Vec<&str> = conflict.finding.trees.iter().map(Tree::json).collect();
    with_field(value.to_string(), "trees", (!trees.is_empty()).then(|| format!("[{}]", trees.join(","))))
}

/// An object with one more field, whose value is JSON text already: trees may be too deep for `serde_json`.
fn with_field(object: String, key: &str, value: Option<String>) -> String {
    match value {
        Some(value) => format!(r#"{},"{key}":{value}}}"#, &object[..object.len() - 1]),
        None => object,
    }
}

fn text(document: &Document, analysis: &Analysis) -> String {
    let (rules, starts) = (document.rules(), document.starts());
    let is_start = |rule: &&grammar_core::Rule| starts.contains(&rule.name);
    let mut text = document.reading().join("\n") + "\n";
    let _ = writeln!(
        text,
        "Start: {}\n",
        rules.iter().filter(is_start).map(|rule| &rule.spelling[..]).collect::<Vec<_>>().join(", ")
    );
    for (rule, facts) in rules.iter().zip(&analysis.rules) {
        let marks = [
            (facts.role != "phrase", facts.role),
            (facts.nullable, "nullable"),
            (facts.left_recursive, "left-recursive"),
            (!facts.productive, "unproductive"),
            (!facts.reachable && facts.role == "phrase", "unreachable"),
        ];
        let marks = marks.into_iter().filter(|&(holds, _)| holds).map(|(_, mark)| mark).collect::<Vec<_>>().join(", ");
        let marks = if marks.is_empty() { marks } else { format!("  ({marks})") };
        let _ =
            writeln!(text, "{}{marks}\n  First   {}\n  Follow  {}", rule.spelling, facts.first_text, facts.follow_text);
    }
    let Some((classes, language)) = analysis.classes.zip(analysis.language) else {
        return text + "\nThe language is empty.\n";
    };
    let verdict = |holds: Option<bool>| {
        holds.map_or("unknown: past a limit", |holds| if holds { "yes" } else { "no" }).to_owned()
    };
    let least = |name: &str, k: Option<usize>| {
        k.filter(|&k| k > 1).map(|k| format!("but it is {name}({k})")).unwrap_or_default()
    };
    let counts = classes.counts.map(|counts| {
        format!(
            "{} states; {} shift/reduce and {} reduce/reduce conflicts after precedence",
            counts.states, counts.shift_reduce, counts.reduce_reduce
        )
    });
    let rows = [
        ("LL(1)", classes.ll1, least("LL", language.ll_k)),
        ("LR(0)", classes.lr0, String::new()),
        ("SLR(1)", classes.slr1, String::new()),
        ("LALR(1)", classes.lalr1, counts.unwrap_or_default()),
        ("LR(1)", classes.lr1, least("LR", language.lr_k)),
    ];
    let _ = writeln!(
        text,
        "\n{}",
        aligned(&rows.map(|(name, holds, remark)| vec![name.to_owned(), verdict(holds), remark]))
    );
    if let Some(lexed) = analysis.behind_lexer {
        let _ = writeln!(
            text,
            "Those see token rules as written. Behind the lexer, which is what `check` judges: LL(1) {}, LALR(1) {}.",
            verdict(lexed.ll1),
            verdict(lexed.lalr1)
        );
    }
    let _ = writeln!(
        text,
        "The language is {}, and the grammar is {}.",
        if language.finite { "finite" } else { "infinite" },
        if language.regular { "regular" } else { "not regular in form" }
    );
    let _ = writeln!(text, "It is {}in Chomsky normal form.", if document.is_chomsky() { "" } else { "not " });
    // Under ordered choice, the first alternative wins wherever there would be two trees.
    if let Some(ambiguity) = analysis.ambiguity.filter(|_| document.target() != Target::Peg) {
        let _ = writeln!(text, "{}", ambiguity.sentence());
    }
    let Conflicts::Explained(conflicts) = &analysis.conflicts else { return text };
    for conflict in conflicts {
        let mut lines = whole_message(&conflict.finding);
        if !conflict.finding.trees.is_empty() {
            lines += &format!("\n{}", side_by_side(&conflict.finding.trees));
        }
        let _ = writeln!(text, "\n{}: {}", conflict.verdict, lines.replace('\n', "\n  "));
    }
    text
}
