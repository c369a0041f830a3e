//! ```text
//! <term> ::= <nmber>
//!            ^^^^^^^ `<nmber>` is not defined; did you mean `<number>`?
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Finding, Severity, Sink};
use crate::display::list;
use crate::document::{Code, Document};
use crate::grammar::{Odds, Symbol, Terminal, TerminalKind, Undefined, nearest};
use crate::syntax::{Features, Span, Syntax, TokenKind, indentation, line_breaks};
use crate::wording::counted;

/// So many names without a rule, and like no rule's, are left out on purpose, or the file is a part of a grammar.
const FEWEST_OF_A_HABIT: usize = 5;

/// So many names that differ from their rules only in punctuation are written so on purpose.
const FEWEST_OF_A_SPELLING: usize = 3;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let (grammar, syntax) = (&document.grammar, document.syntax());
    let mut uses: FxHashMap<Symbol, Vec<Span>> =
        grammar.undefined.iter().map(|name| (Symbol::Terminal(name.terminal), Vec::new())).collect();
    if !uses.is_empty() {
        for (symbol, item, _) in grammar.occurrences(|symbol| uses.contains_key(&symbol)) {
            uses.entry(symbol).or_default().push(item.span);
        }
    }
    // Such a line already has its syntax error.
    let broken = syntax.entries.iter().filter(|entry| entry.error.is_some() && entry.rule().is_none());
    let broken_heads: FxHashSet<&str> =
        broken.filter_map(|entry| syntax.slice(entry.span).split_whitespace().next()).collect();
    usual_tokens(document, sink);
    let (habit, mut is_habit_said) = (left_out_by_habit(document), false);
    let (respelt, mut is_spelling_said) = (respelt_by_habit(document), false);
    for undefined in grammar.undefined.iter().filter(|undefined| undefined.odds != Odds::UsualToken) {
        let first = grammar.names.terminals[undefined.terminal].span;
        let (name, uses) = (grammar.spell_terminal(undefined.terminal), &uses[&Symbol::Terminal(undefined.terminal)]);
        if broken_heads.contains(name.as_str()) {
            continue;
        }
        sink.report(Code::UndefinedSymbol, first, |finding| {
            let joined = match &grammar.names.terminals[undefined.terminal].kind {
                TerminalKind::Token(name) => grammar.names.run_together(name),
                _ => None,
            };
            let headless = uses.iter().find(|&&span| stands_like_a_head(syntax, span));
            let consequence = if undefined.odds == Odds::Certain { "" } else { ", so it is read as a terminal" };
            finding.message = format!("`{name}` is not defined{consequence}");
            match (&undefined.suggestion, headless) {
                _ if let Some(rules) = joined => {
                    let names =
                        Vec::from_iter(rules.iter().map(|&rule| grammar.spell(grammar.names.rules[rule].symbol)));
                    finding.message += &format!("; did you mean `{}`?", names.join(" "));
                }
                (None, Some(&span)) => {
                    let line = line_breaks(&syntax.text[..span.start()]) + 1;
                    finding.message += &format!("; is `{}` missing in line {line}?", syntax.notation.definer);
                    finding.note("Without it, that line goes on with the rule above.");
                }
                _ if syntax.follows_prec(first) => finding.note(format!(
                    "Give it a level with `%precedence {name}`, below the operators that bind more loosely."
                )),
                (Some(meant), _) => {
                    finding.message += &format!("; did you mean `{}`?", grammar.spell_suggestion(meant));
                    let rule = grammar.names.rule_index(meant).filter(|_| !is_used(document, meant));
                    for rule in rule.into_iter().map(|rule| &grammar.names.rules[rule]) {
                        finding.relate(rule.head, || format!("nothing else uses `{}`", grammar.spell(rule.symbol)));
                    }
                }
                _ if syntax.notation.has(Features::PREFIX_COUNTS) => finding.note(format!(
                    "Write a rule for it. If another document has one, import that with `; bnf-lsp: import=FILE`, or \
                     say so in prose: `{name} = <{name}, see …>`."
                )),
                _ => finding.note(match syntax.notation.dialect.writes.token_keyword {
                    Some(keyword) => format!("Write a rule for it, or declare it as a token with `{keyword} {name}`."),
                    None => "Write a rule for it.".to_owned(),
                }),
            }
            if undefined.odds != Odds::Certain {
                finding.severity = Severity::Warning;
            }
            if respelt.binary_search(&undefined.terminal).is_ok() {
                match std::mem::replace(&mut is_spelling_said, true) {
                    true => finding.severity = Severity::Hint,
                    false => finding.note(format!(
                        "{} differ from their rules only in punctuation too. Each has a hint.",
                        counted(respelt.len() - 1, "more name")
                    )),
                }
            }
            let is_plain = !finding.message.ends_with('?');
            if is_plain && habit.binary_search(&undefined.terminal).is_ok() {
                match std::mem::replace(&mut is_habit_said, true) {
                    true => finding.severity = Severity::Hint,
                    false => return say_for_all(document, &habit, finding),
                }
            }
            for &span in uses.iter().filter(|&&span| span != first) {
                finding.relate(span, || "also used here".to_owned());
            }
        });
    }
    for (name, directive) in grammar.start.unknown.iter().filter(|_| !grammar.names.rules.is_empty()) {
        let comment = document
            .assignments
            .iter()
            .find(|it| it.key(document.text()) == "start" && document.text()[it.span.range()].contains(name));
        sink.report(
            Code::UndefinedSymbol,
            directive.or(comment.map(|it| it.span)).unwrap_or(document.top()),
            |finding| {
                let angled = document.reading.notation.has(Features::ANGLED_NAMES);
                finding.message = format!("the start symbol `{}` is not defined", grammar.spell_name(name, angled));
                if let Some(meant) = nearest(name, grammar.names.rules.iter().map(|rule| rule.name.as_str())) {
                    finding.message += &format!("; did you mean `{}`?", grammar.spell_suggestion(meant));
                }
            },
        );
    }
}

/// The names that one finding stands for, in order. No tool would take such a file, so there each is an error.
fn left_out_by_habit(document: &Document) -> Vec<Terminal> {
    let all = &document.grammar.undefined;
    let leaves_tokens = all.iter().any(|name| name.odds == Odds::UsualToken);
    let is_left_out = |name: &&Undefined| {
        name.suggestion.is_none() && (name.odds == Odds::Likely || name.odds == Odds::Certain && leaves_tokens)
    };
    let names = Vec::from_iter(all.iter().filter(is_left_out).map(|name| name.terminal));
    if names.len() < FEWEST_OF_A_HABIT || document.syntax().notation.is_fixed() { Vec::new() } else { names }
}

/// The names such as `$term`, or `add_op` for `add-op`, in order, if they are a habit.
fn respelt_by_habit(document: &Document) -> Vec<Terminal> {
    let grammar = &document.grammar;
    let letters = |name: &str| String::from_iter(name.chars().filter(|&c| c.is_alphanumeric() || c == '\''));
    let is_respelt = |name: &&Undefined| {
        name.suggestion.as_ref().is_some_and(|meant| letters(meant) == letters(&grammar.spell_terminal(name.terminal)))
    };
    let names = Vec::from_iter(grammar.undefined.iter().filter(is_respelt).map(|name| name.terminal));
    if names.len() < FEWEST_OF_A_SPELLING || document.syntax().notation.is_fixed() { Vec::new() } else { names }
}

fn say_for_all(document: &Document, terminals: &[Terminal], finding: &mut Finding) {
    let grammar = &document.grammar;
    let names = || terminals.iter().map(|&terminal| grammar.spell_terminal(terminal));
    finding.message = format!("{} are not defined: {}", counted(terminals.len(), "name"), list(names(), "and"));
    finding.notes = vec!["Write a rule for each, or declare those that a lexer gives with `%token`.".to_owned()];
    let all = Vec::from_iter(names().take(crate::limits::FINDINGS).map(|name| format!("`{name}`")));
    if !all.iter().all(|name| finding.message.contains(name)) {
        finding.note(format!("Each has a hint: {}.", all.join(", ")));
    }
}

/// Names such as `<identifier>` are left to the lexer on purpose, so one remark does for all, and the rest are hints.
fn usual_tokens(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    let tokens = grammar.undefined.iter().filter(|undefined| undefined.odds == Odds::UsualToken);
    let mut is_said = false;
    for token in tokens.clone() {
        is_said |= sink.report(Code::UndefinedSymbol, grammar.names.terminals[token.terminal].span, |finding| {
            let named: Vec<&Undefined> = if is_said { vec![token] } else { tokens.clone().collect() };
            let names = list(named.iter().map(|token| grammar.spell_terminal(token.terminal)), "and");
            finding.message = match named.len() {
                1 => format!("{names} has no rule, so it is taken as a token"),
                _ => format!("{names} have no rule, so they are taken as tokens"),
            };
            finding.severity = if is_said { Severity::Hint } else { Severity::Information };
            finding.note("Write a rule for one that is not, or declare those that are with `%token`.");
        });
    }
}

fn is_used(document: &Document, name: &str) -> bool {
    let (grammar, rule) = (&document.grammar, document.grammar.names.rule_index(name));
    let uses = grammar.occurrences(|symbol| rule.is_some_and(|rule| grammar.names.rules[rule].symbol == symbol));
    rule == Some(0) || uses.iter().any(|&(_, _, is_head)| !is_head)
}

/// It starts a line in the column of its rule's head, after a symbol that could end that rule.
fn stands_like_a_head(syntax: &Syntax, span: Span) -> bool {
    let Some(entry) = syntax.entry_at(span.start()).map(|entry| &syntax.entries[entry]) else { return false };
    let before = &entry.tokens[..entry.tokens.partition_point(|token| token.span.start() < span.start())];
    let previous = before.iter().rfind(|token| token.kind != TokenKind::Comment);
    let margin = indentation(&syntax.text, span.start());
    margin.is_some()
        && margin == indentation(&syntax.text, entry.span.start())
        && previous.is_some_and(|token| token.kind.ends_item())
}
