//! The `Lexer` of a generated parser: a [`Lexicon`] as Python data.

use regex_syntax::hir::{Class, Hir};

use super::python_regex::{exactly, string, translate};
use crate::grammar::{Automaton, Symbol, Terminal, class_of};
use crate::input::{Contest, Lexicon, Matcher};
use crate::level::Level;

/// `labels` has the Python expression that names each terminal.
pub(super) fn write(lexicon: &Lexicon, labels: &[String]) -> String {
    let label = |lexeme: Symbol| lexeme.terminal().map_or("", |terminal| &labels[terminal.index()]);
    let those = |is_meant: &dyn Fn(Symbol) -> bool| {
        lexicon.lexemes.iter().copied().filter(|&lexeme| is_meant(lexeme)).map(label).collect::<Vec<_>>().join(", ")
    };
    let all = lexicon.lexemes.iter().copied().chain([Symbol::Terminal(Terminal::END)]);
    let tokens: String =
        all.map(|lexeme| format!("        {}: [{}],\n", label(lexeme), patterns(lexicon, lexeme).join(", "))).collect();
    let blanks: Vec<(char, char)> = lexicon.blanks.iter().map(|&c| (c, c)).collect();
    let skipped = lexicon.skipped.iter().flat_map(|(matcher, _)| matcher_patterns(matcher));
    let skipped: Vec<String> = (!blanks.is_empty()).then(|| class(&blanks)).into_iter().chain(skipped).collect();
    let mut reserved: Vec<String> =
        lexicon.reserved.iter().map(|(word, ignore_case)| literal(word, *ignore_case)).collect();
    reserved.sort_unstable();
    let is_rival = |lexeme| lexicon.contest == Contest::All || lexicon.always_competes(lexeme);
    let truth = |holds: bool| if holds { "True" } else { "False" };
    let fields = [
        ("tokens", format!("{{\n{tokens}    }}")),
        ("skipped", format!("[{}]", skipped.join(", "))),
        ("reserved", if reserved.is_empty() { "None".to_owned() } else { string(&reserved.join("|")) }),
        ("literals", format!("set([{}])", those(&|it| !reserved.is_empty() && lexicon.matcher(it).is_none()))),
        ("rivals", format!("[{}]", those(&is_rival))),
        (
            "word_rivals",
            format!(
                "[{}]",
                those(&|it| matches!(lexicon.contest, Contest::Expected | Contest::Literals) && !is_rival(it))
            ),
        ),
        ("rivals_win_ties", truth(lexicon.contest == Contest::All).to_owned()),
        ("loose", format!("set([{}])", those(&|it| lexicon.contest != Contest::All && lexicon.loose.contains(&it)))),
        ("octets", truth(lexicon.is_over_octets).to_owned()),
    ];
    format!("LEXER = Lexer(\n{})\n", fields.map(|(name, value)| format!("    {name}={value},\n")).concat())
}

fn patterns(lexicon: &Lexicon, lexeme: Symbol) -> Vec<String> {
    let end = if lexicon.grammar.lexical.level() == Level::Tokens { r"(?:\r?\n)?\Z" } else { r"\Z" };
    match (lexicon.fixed_text(lexeme), lexicon.matcher(lexeme)) {
        (Some((text, ignore_case)), _) => vec![string(&literal(text, ignore_case))],
        (_, Some(matcher)) => matcher_patterns(matcher),
        _ => {
            let name = lexicon.name(lexeme).map(|name| string(&exactly(name)));
            name.into_iter().chain(lexicon.is_end(lexeme).then(|| string(end))).collect()
        }
    }
}

fn literal(text: &str, ignore_case: bool) -> String {
    if ignore_case { format!("(?ai:{})", exactly(text)) } else { exactly(text) }
}

fn matcher_patterns(matcher: &Matcher) -> Vec<String> {
    match matcher {
        Matcher::Set(ranges) => vec![class(ranges)],
        Matcher::Regex { pattern, .. } => {
            vec![string(&translate(pattern))]
        }
        // Python's `re` takes the first alternative that fits, and not the longest.
        Matcher::Automata { automata, .. } => automata.iter().map(states).collect(),
    }
}

fn states(automaton: &Automaton) -> String {
    let states = automaton.states.iter().map(|state| {
        let edges: Vec<String> =
            state.edges.iter().map(|(ranges, next)| format!("({}, {next})", class(ranges))).collect();
        format!("            ({}, [{}]),\n", if state.accepts { "True" } else { "False" }, edges.join(", "))
    });
    format!("[\n{}        ]", states.collect::<String>())
}

fn class(ranges: &[(char, char)]) -> String {
    string(&translate(&Hir::class(Class::Unicode(class_of(ranges)))))
}
