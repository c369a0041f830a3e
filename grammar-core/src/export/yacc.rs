//! A yacc file for the plain grammar, so that Bison counts the conflicts that we do.

use super::names::Namer;
use super::precedence_lines;
use crate::document::Document;
use crate::grammar::{Symbol, Terminal, TerminalKind};

pub(super) fn write(document: &Document) -> Result<String, String> {
    let (grammar, plain) = (&document.grammar, document.analysis.plain());
    let cfg = &*plain.cfg;
    if let Some(&start) = cfg.starts.iter().find(|&&start| !document.analysis.usefulness().productive[start]) {
        return Err(format!(
            "the start symbol `{}` derives no sentence, and yacc refuses such a grammar",
            document.spell(start)
        ));
    }
    let mut namer = Namer::identifiers(&["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"]);
    let nonterminals = namer.nonterminals(document, cfg, |n| plain.source(n).0, |n| !cfg.productions_of(n).is_empty());
    let mut text = String::new();
    let mut terminals = Vec::new();
    for (id, info) in grammar.names.terminals.iter().enumerate() {
        terminals.push(match &info.kind {
            TerminalKind::End => String::new(),
            TerminalKind::Token(name)
                if name == "error" && grammar.syntax.notation.dialect.means.built_in_tokens.contains(&"error") =>
            {
                name.to_string()
            }
            _ if cfg.conventions().end_token == Some(Terminal::new(id)) => "YYEOF".to_owned(),
            TerminalKind::Literal { text, ignore_case: false }
                if matches!(text.as_bytes(), [b' '..=b'~' | b'\n' | b'\t']) =>
            {
                format!("'{}'", text.escape_default())
            }
            kind => {
                let own = grammar.terminal_id(Terminal::new(id));
                let wish = if matches!(kind, TerminalKind::Token(_)) {
                    own.clone()
                } else {
                    format!("T_{}", own.to_uppercase())
                };
                let name = namer.name(&wish);
                let remark = crate::grammar::one_line(&own).replace("*/", "* /").replace('\0', "");
                text +=
                    &if name == own { format!("%token {name}\n") } else { format!("%token {name} /* {remark} */\n") };
                name
            }
        });
    }
    if cfg.conventions().needs_explicit_precedence {
        text += "%no-default-prec\n";
    }
    let precedences = precedence_lines(cfg, &terminals);
    if !precedences.is_empty() {
        text += &format!("{precedences}%define lr.keep-unreachable-state true\n");
    }
    text += &format!(
        "%start {}\n\n%%\n",
        cfg.starts.iter().map(|&start| nonterminals[start].as_str()).collect::<Vec<_>>().join(" ")
    );
    for nonterminal in cfg.nonterminals().filter(|&nonterminal| !nonterminals[nonterminal].is_empty()) {
        let alternatives = cfg.productions_of(nonterminal).iter().map(|&production| {
            let name = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(inner) => nonterminals[inner].as_str(),
                Symbol::Terminal(terminal) => terminals[terminal].as_str(),
            };
            let mut words: Vec<&str> = cfg.rhs(production).iter().map(name).collect();
            words.extend(words.is_empty().then_some("%empty"));
            words.extend(cfg[production].precedence.into_iter().flat_map(|terminal| ["%prec", &terminals[terminal]]));
            words.join(" ")
        });
        text += &format!(
            "\n{}\n    : {}\n    ;\n",
            nonterminals[nonterminal],
            alternatives.collect::<Vec<_>>().join("\n    | ")
        );
    }
    Ok(text)
}
