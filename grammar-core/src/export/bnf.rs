//! Plain BNF, and what the EBNF export shares with it.

use super::names::Namer;
use super::precedence_lines;
use crate::document::Document;
use crate::grammar::{Cfg, Nonterminal, ProductionId, Symbol, Terminal, TerminalInfo, TerminalKind, class_text};
use crate::level::Level;
use crate::syntax::{looks_like_class, width};

pub(super) fn write(document: &Document) -> String {
    let plain = document.analysis.plain();
    let cfg = &*plain.cfg;
    let file = File::new(
        document,
        cfg,
        |nonterminal| plain.source(nonterminal).0,
        |nonterminal| !cfg.productions_of(nonterminal).is_empty(),
    );
    let rules =
        cfg.nonterminals().filter(|&nonterminal| !file.nonterminals[nonterminal].is_empty()).map(|nonterminal| {
            file.rule(
                nonterminal,
                cfg.productions_of(nonterminal)
                    .iter()
                    .map(|&production| file.alternative(production, |symbol| file.name(symbol)))
                    .collect(),
            )
        });
    file.header("bnf") + &rules.collect::<String>()
}

pub(super) struct File<'a> {
    document: &'a Document,
    cfg: &'a Cfg,
    /// Empty for those that get no rule.
    pub nonterminals: Vec<String>,
    terminals: Vec<String>,
}

impl<'a> File<'a> {
    pub fn new(
        document: &'a Document,
        cfg: &'a Cfg,
        source: impl Fn(Nonterminal) -> Nonterminal,
        needs_name: impl Fn(Nonterminal) -> bool,
    ) -> Self {
        let mut namer = Namer::new(&[], |c| c.is_alphanumeric() || "_-' ".contains(c));
        let nonterminals = namer.nonterminals(document, cfg, source, needs_name);
        let terminals = document.grammar.names.terminals.iter().enumerate().map(|(id, info)| match &info.kind {
            TerminalKind::End => String::new(),
            TerminalKind::Literal { text, .. } => literal(text),
            TerminalKind::Piece(ranges) => class(ranges),
            TerminalKind::Regex(pattern) if !pattern.contains(['\n', '\r', '"']) => format!("\"regexp:{pattern}\""),
            TerminalKind::Regex(pattern) => {
                format!("\"regexp:{}\"", with_coded_quotes(pattern).replace('\n', "\\n").replace('\r', "\\r"))
            }
            _ => format!("<{}>", namer.name(&document.grammar.terminal_id(Terminal::new(id)))),
        });
        File { document, cfg, terminals: terminals.collect(), nonterminals }
    }

    pub fn header(&self, notation: &str) -> String {
        let starts: Vec<String> =
            self.document.grammar.start.symbols.iter().map(|&start| self.name(Symbol::Nonterminal(start))).collect();
        let tokens: Vec<&str> =
            self.terminals.iter().map(String::as_str).filter(|name| name.starts_with('<')).collect();
        let tokens: String = tokens.chunks(6).map(|line| format!("%token {}\n", line.join(" "))).collect();
        let ignores_case = |info: &TerminalInfo| matches!(info.kind, TerminalKind::Literal { ignore_case: true, .. });
        let terminals = self.cfg.own_productions().flat_map(|p| self.cfg.rhs(p)).filter_map(|symbol| symbol.terminal());
        let loses_case = terminals.map(|terminal| &self.document.grammar.names.terminals[terminal]).any(ignores_case);
        let warning = if loses_case {
            "# In the original, literals match in either case. This notation cannot say so.\n"
        } else {
            ""
        };
        let level = if self.document.level() == Level::Characters { " level=characters" } else { "" };
        format!(
            "# bnf-lsp: notation={notation}{level} start={}\n{warning}{tokens}{}\n",
            starts.join(","),
            precedence_lines(self.cfg, &self.terminals)
        )
    }

    pub fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(nonterminal) => format!("<{}>", self.nonterminals[nonterminal]),
            Symbol::Terminal(terminal) => self.terminals[terminal].clone(),
        }
    }

    pub fn alternative(&self, production: ProductionId, spell: impl FnMut(Symbol) -> String) -> String {
        let mut words: Vec<String> = self.cfg.rhs(production).iter().copied().map(spell).collect();
        words.extend(words.is_empty().then(|| "\"\"".to_owned()));
        words.extend(self.cfg[production].precedence.map(|terminal| format!("%prec {}", self.terminals[terminal])));
        words.join(" ")
    }

    pub fn rule(&self, nonterminal: Nonterminal, alternatives: Vec<String>) -> String {
        let head = self.name(Symbol::Nonterminal(nonterminal));
        let fits = width(&head) + alternatives.iter().map(|alternative| width(alternative) + 3).sum::<usize>() < 98;
        let bar = if fits { " | ".to_owned() } else { format!("\n{}| ", " ".repeat(width(&head) + 3)) };
        format!("{head} ::= {}\n", alternatives.join(&bar))
    }
}

fn literal(text: &str) -> String {
    let escaped = text.chars().enumerate().map(|(at, c)| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        '\r' => "\\r".to_owned(),
        '\t' => "\\t".to_owned(),
        _ if c.is_control() || c == '\u{a0}' || at == 0 && text.starts_with("regexp:") => {
            format!("\\u{{{:x}}}", c as u32)
        }
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

pub(super) fn class(ranges: &[(char, char)]) -> String {
    let text = class_text(ranges);
    if looks_like_class(&text[1..text.len() - 1]) && text.len() < 300 {
        return text;
    }
    let codes: Vec<String> =
        ranges.iter().map(|&(lower, upper)| format!("#x{:02X}-#x{:02X}", lower as u32, upper as u32)).collect();
    format!("[{}]", codes.concat())
}

/// A regex that can stand between double quotes. In `[^\\"]`, the backslash before the quote is not the quote's own.
fn with_coded_quotes(pattern: &str) -> String {
    let parts = pattern.split("\\\\").map(|part| part.replace("\\\"", "\"").replace('"', "\\x22"));
    parts.collect::<Vec<_>>().join("\\\\")
}
