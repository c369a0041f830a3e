//! The lines by which each tool is known.

use super::lines::Lines;

/// How much a line says. A tool is named by one that is its own, together with any other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    /// The tool has it, but a grammar that is written by hand might too.
    Usual,
    /// No notation that is read has it.
    Own,
    /// A closed block, with contents that only this tool has.
    Whole,
}

/// What the lines above have shown.
#[derive(Default)]
pub(super) struct Place {
    is_below_first_line: bool,
    /// How many `%%` were passed. After the second there is only code.
    section: usize,
    /// The last rule was defined by `<-` or `←`.
    has_arrow: bool,
    /// The last declaration was `%token` on a line of its own.
    lists_tokens: bool,
}

impl Place {
    pub fn pass(&mut self, line: &[&str]) {
        self.is_below_first_line = true;
        if line[0].starts_with('%') {
            self.lists_tokens = line == ["%token"];
        }
        match line {
            ["%%", ..] => self.section += 1,
            [_, "<-" | "←", ..] | [_, _, "<-" | "←", ..] => self.has_arrow = true,
            _ => {}
        }
    }
}

/// Rules with parameters that Menhir brings along.
const MENHIR_LIBRARY: [&str; 8] = [
    "option",
    "list",
    "nonempty_list",
    "separated_list",
    "separated_nonempty_list",
    "preceded",
    "terminated",
    "delimited",
];

type Found = Option<(&'static str, Mark)>;

pub(super) fn of(line: &[&str], place: &Place) -> Found {
    match place.section {
        _ if line[0].starts_with('%') && place.section < 2 => declaration(line),
        0 if place.lists_tokens => matches!(line, [_, code] if is_code(code)).then_some(("Happy", Mark::Own)),
        0 if place.is_below_first_line => header(line).or_else(|| rule(line, place)),
        0 => first_line(line).or_else(|| header(line)).or_else(|| rule(line, place)),
        1 => rule_after_declarations(line),
        _ => None,
    }
}

/// Relatives of yacc, and others that declare with `%`.
fn declaration(line: &[&str]) -> Found {
    Some(match line {
        [lexer, ..] if lexer.starts_with("%lex") && lexer.ends_with("/lex") => ("Jison", Mark::Whole),
        ["%ebnf"] | ["%options", _, ..] => ("Jison", Mark::Own),
        ["%tokentype" | "%monad" | "%error" | "%lexer" | "%attributetype", code, ..] if is_code(code) => {
            ("Happy", Mark::Own)
        }
        ["%name" | "%partial", _, ..] => ("Happy", Mark::Usual),
        ["%grmtools", code] if has_line(code, |line| line.starts_with(&["yacckind", ":"])) => ("grmtools", Mark::Whole),
        ["%grmtools" | "%avoid_insert" | "%epp" | "%actiontype" | "%expect-unused" | "%implicit_tokens", _, ..] => {
            ("grmtools", Mark::Own)
        }
        ["%inline" | "%public" | "%on_error_reduce" | "%parameter", _, ..] | ["%start", "<", _, _, _, ..] => {
            ("Menhir", Mark::Own)
        }
        [code] if code.starts_with("%{") && is_ocaml(code) => ("Menhir", Mark::Own),
        ["%type" | "%token", "<", module, ".", ..] if is_capitalised(module) => ("Menhir", Mark::Usual),
        ["%prefix" | "%value" | "%auxil", text] if is_literal(text) => ("PackCC", Mark::Own),
        ["%source" | "%header" | "%common", code] if is_code(code) => ("PackCC", Mark::Usual),
        ["%whitespace" | "%word", "<-" | "←", _, ..] => ("cpp-peglib", Mark::Own),
        _ => return None,
    })
}

/// Rules below `%%` that yacc would refuse.
fn rule_after_declarations(line: &[&str]) -> Found {
    Some(match line {
        [name, "::", code, ..] if is_name(name) && is_code(code) => ("Happy", Mark::Own),
        [name, "->", rest @ ..] if is_name(name) && rest.contains(&":") => ("grmtools", Mark::Own),
        ["let", name, ":", "=", ..] | ["let", name, "=", "=", ..] if is_name(name) => ("Menhir", Mark::Own),
        ["|", label, "=", name, ..] | [_, ":", label, "=", name, ..] if is_name(label) && is_name(name) => {
            ("Menhir", Mark::Own)
        }
        _ if line.windows(2).any(|run| MENHIR_LIBRARY.contains(&run[0]) && run[1] == "(") => ("Menhir", Mark::Own),
        // An action after an arrow, which no notation for readers has together with `$1` or `yytext`.
        _ if let Some(arrow) = line.iter().position(|&token| token == "->") => {
            let is_action = line[arrow..].iter().any(|&token| matches!(token, "$" | "yytext" | "yy"));
            return is_action.then_some(("Jison", Mark::Own));
        }
        _ => return None,
    })
}

/// Whether a prologue starts as OCaml does, with `open Ast`.
fn is_ocaml(prologue: &str) -> bool {
    let mut words = prologue["%{".len()..].split_whitespace();
    words.next() == Some("open") && words.next().is_some_and(is_capitalised)
}

/// Lines that say something only where nothing stands above them.
fn first_line(line: &[&str]) -> Found {
    let is_path = |rest: &[&str]| rest.iter().all(|token| is_name(token) || [".", "::", "<"].contains(token));
    Some(match line {
        ["#", "JSGF", ..] => ("JSGF", Mark::Own),
        ["#", "ABNF", ..] => ("SRGS", Mark::Own),
        ["#", "BNF", "+", ..] => ("BNF+", Mark::Own),
        ["class", name, rest @ ..] if is_capitalised(name) && is_path(rest) => ("racc", Mark::Own),
        ["Package", path @ .., ";"] if is_path(path) => ("SableCC", Mark::Own),
        ["package", name] if is_name(name) => ("peg for Go", Mark::Usual),
        [code] if is_code(code) && has_line(code, |line| matches!(line, ["package", _])) => ("pigeon", Mark::Whole),
        [code] if is_code(code) && has_line(code, |line| matches!(line, ["module", .., "where"])) => {
            ("Happy", Mark::Whole)
        }
        [name, code] | [name, "<", ":", _, code] if is_capitalised(name) && is_code(code) && code.contains('\n') => {
            return has_line(code, |line| matches!(line, [_, "=", _, ..])).then_some(("Ohm", Mark::Whole));
        }
        _ => return None,
    })
}

/// Declarations that start with a word or a sign of their own.
fn header(line: &[&str]) -> Found {
    Some(match line {
        ["prechigh" | "preclow"] => ("racc", Mark::Own),
        ["rule"] | ["rule", _, ":", ..] => ("racc", Mark::Usual),
        ["grammar", ";"] | ["grammar", "<" | "(", .., ";"] => ("LALRPOP", Mark::Own),
        ["pub", name, ":" | "=" | "<", ..] if is_name(name) => ("LALRPOP", Mark::Own),
        ["@", "builtin" | "include", file] if is_literal(file) => ("nearley", Mark::Own),
        ["@", "lexer" | "preprocessor", name] if is_name(name) => ("nearley", Mark::Own),
        ["@", "@", _, "::", _, ..] => ("TatSu", Mark::Own),
        ["public", "<", .., ";"] | ["import", "<", .., ">", ";"] => ("JSGF", Mark::Usual),
        ["grammar", name, .., ";"] if is_name(name) => ("JSGF", Mark::Usual),
        ["root", "$", _, ";"] | ["public" | "private", "$", _, "=", ..] => ("SRGS", Mark::Own),
        ["$", _, "=", ..] => ("SRGS", Mark::Usual),
        ["!", "grammar" | "start" | "slot", _, .., ";"] => ("BNF+", Mark::Usual),
        ["PARSER_BEGIN" | "PARSER_END", "(", _, ")"] => ("JavaCC", Mark::Own),
        ["non", "terminal", _, .., ";"] | ["parser" | "action", "code", _, ";"] => ("CUP", Mark::Own),
        ["terminal" | "nonterminal", name, .., ";"] | ["start", "with", name, ";"] if is_name(name) => {
            ("CUP", Mark::Usual)
        }
        ["Ignored", "Tokens"] => ("SableCC", Mark::Own),
        ["Productions"] => ("SableCC", Mark::Usual),
        ["COMPILER", name] if is_name(name) => ("Coco/R", Mark::Own),
        ["PRODUCTIONS"] => ("Coco/R", Mark::Usual),
        ["Rootsymbol", _, "."] => ("yecc", Mark::Own),
        ["Nonterminals", ..] => ("yecc", Mark::Usual),
        [":", "default" | "start", "::=", ..] | [":", "discard" | "lexeme", "~", ..] => ("Marpa", Mark::Own),
        ["lexeme", "default", "=", ..] => ("Marpa", Mark::Own),
        ["type", _, "Peg", code] if is_code(code) => ("peg for Go", Mark::Own),
        ["module", ".", "exports", "=", "grammar", "(", code, ..] | ["export", "default", "grammar", "(", code, ..] => {
            return has_line(code, |line| line.starts_with(&["rules", ":"])).then_some(("tree-sitter", Mark::Whole));
        }
        _ => return None,
    })
}

/// Rules, and the lines that go on with them.
fn rule(line: &[&str], place: &Place) -> Found {
    let has_label = || line.windows(3).any(|run| is_name(run[0]) && run[1] == ":" && !is_code(run[2]));
    let returns = |code: &str| has_line(code, |line| line.len() > 1 && line.contains(&"return"));
    let is_sequence = |line: &[&str]| line.len() > 2 && line[1..line.len() - 1].contains(&"~");
    let peg = if place.has_arrow || matches!(line, [_, "<-" | "←", ..]) { "pigeon" } else { "Peggy" };
    Some(match line {
        [.., code] if code.starts_with("{%") && code.ends_with("%}") => ("nearley", Mark::Own),
        [_, "->", rest @ ..] if rest.windows(2).any(|run| matches!(run, [":", "*" | "+" | "?"])) => {
            ("nearley", Mark::Usual)
        }
        [_, "=", "_" | "@" | "$" | "!", code] if is_code(code) => ("pest", Mark::Own),
        [_, "=", code] if is_code(code) => ("pest", if has_line(code, is_sequence) { Mark::Own } else { Mark::Usual }),
        [_, ":", _, .., "=", code] | [_, ":", _, .., "=", code, ";"] if is_code(code) => ("LALRPOP", Mark::Usual),
        [key, "=", "<", .., ">"] if key.eq_ignore_ascii_case("\"Start Symbol\"") => ("GOLD", Mark::Own),
        [key, "=", _, ..] if key.starts_with('"') || is_code(key) => ("GOLD", Mark::Usual),
        [name, title, "=", _, ..] if is_name(name) && title.starts_with('"') && !line.contains(&"|") => {
            ("Peggy", Mark::Usual)
        }
        [_, "=" | "<-" | "←", .., code] | ["/", .., code] if is_code(code) && has_label() && returns(code) => {
            (peg, Mark::Own)
        }
        [_, "<-" | "←", .., code] if is_code(code) && returns(code) => ("pigeon", Mark::Usual),
        [_, "<-" | "←", "<", .., ">"] => ("cpp-peglib", Mark::Usual),
        [name, "~", _, ..] if is_name(name) => ("Marpa", Mark::Usual),
        [.., name, "$"] | [.., name, "$", ";"] if is_name(name) => ("TatSu", Mark::Usual),
        _ if line.windows(3).any(|run| matches!(run, [name, "+", ":"] if is_name(name) || *name == "@"))
            && line[0] != "<"
            && !line.contains(&"::=") =>
        {
            ("TatSu", Mark::Own)
        }
        [_, "=", rest @ ..] if rest.windows(3).any(|run| matches!(run, ["@", ":", _] | ["@", "+", ":"])) => {
            ("TatSu", Mark::Own)
        }
        _ => return None,
    })
}

/// Whether a line inside a block of braces passes a test.
fn has_line(code: &str, test: impl Fn(&[&str]) -> bool) -> bool {
    let mut lines = Lines::of(code.strip_prefix('{').and_then(|code| code.strip_suffix('}')).unwrap_or_default());
    std::iter::from_fn(|| lines.next_line().map(&test)).any(|passes| passes)
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

fn is_capitalised(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_uppercase())
}

fn is_literal(token: &str) -> bool {
    token.len() > 1 && token.starts_with(['"', '\''])
}

fn is_code(token: &str) -> bool {
    token.starts_with('{') && token.ends_with('}')
}
