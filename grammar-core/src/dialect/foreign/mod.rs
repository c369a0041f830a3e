//! Notations of other tools, which are named and then left alone, since any reading of them would be wrong.
//!
//! A tool is known by its extension, or else by the shapes of the lines that open the file. Comments are dropped first,
//! and literals and code are only told by their kind. It takes two lines or a whole block to name a tool, so a line
//! that is half typed never does.

mod lines;
mod marks;

use lines::Lines;
use marks::{Mark, Place};

const EXTENSIONS: [(&str, &[&str]); 23] = [
    ("Menhir or ocamlyacc", &["mly", "vy"]),
    ("FsYacc", &["fsy"]),
    ("LALRPOP", &["lalrpop"]),
    ("nearley", &["ne"]),
    ("pest", &["pest"]),
    ("Happy", &["ly"]),
    ("racc", &["racc", "ry"]),
    ("Jison", &["jison"]),
    ("yecc", &["yrl"]),
    ("Parse::Yapp", &["yp", "eyp"]),
    ("Peggy", &["pegjs", "peggy"]),
    ("leg", &["leg"]),
    ("Treetop", &["treetop", "citrus"]),
    ("TatSu", &["tatsu"]),
    ("JavaCC", &["jj", "jjt"]),
    ("CUP", &["cup"]),
    ("SableCC", &["sablecc"]),
    ("Coco/R", &["atg"]),
    ("Ohm", &["ohm"]),
    ("JSGF", &["jsgf"]),
    ("SRGS", &["grxml"]),
    ("Xtext", &["xtext"]),
    ("Langium", &["langium"]),
];

/// The name of the tool that a file is written for, if its notation is one that is not read.
pub(crate) fn foreign_tool(text: &str, extension: &str) -> Option<&'static str> {
    let by_extension = EXTENSIONS.iter().find(|(_, extensions)| extensions.contains(&extension));
    by_extension.map(|&(tool, _)| tool).or_else(|| by_marks(text))
}

fn by_marks(text: &str) -> Option<&'static str> {
    let mut lines = Lines::of(text);
    let mut place = Place::default();
    let mut seen: Vec<(&str, Mark)> = Vec::new();
    while let Some(line) = lines.next_line() {
        if let Some((tool, mark)) = marks::of(line, &place) {
            let confirms = |&(other, earlier): &(&str, Mark)| other == tool && earlier.max(mark) == Mark::Own;
            if mark == Mark::Whole || seen.iter().any(confirms) {
                return Some(tool);
            }
            seen.extend((!seen.contains(&(tool, mark))).then_some((tool, mark)));
        }
        place.pass(line);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::foreign_tool;

    const SAMPLES: [(&str, &str); 25] = [
        ("Menhir", "%token N\n%start <int> top\n%%\ntop: v = N { v }\n"),
        ("LALRPOP", "grammar;\nRow: () = {\n    \"x\" => (),\n};\n"),
        ("nearley", "@builtin \"number.ne\"\nrow -> int {% id %}\n"),
        ("pest", "row = { cell ~ cell }\ncell = { ASCII_DIGIT }\n"),
        ("Happy", "%name tally\n%tokentype { Tok }\n%%\nSum : num { $1 }\n"),
        ("racc", "class Tally::Parser\nrule\n  sum: NUM\nend\n"),
        ("Jison", "%lex\n%%\n[{] return 'OPEN'\n/lex\n%%\ntop : OPEN ;\n"),
        ("grmtools", "%%\nSum -> u64: Term { $1 } ;\nTerm -> u64\n  : 'N' { 1 } ;\n"),
        ("JSGF", "#JSGF V1.0;\ngrammar lights;\npublic <order> = on | off;\n"),
        ("SRGS", "#ABNF 1.0;\n$order = on | off;\n"),
        ("BNF+", "#BNF+EM V2.1;\n!grammar lights;\n<order>: on | off;\n"),
        ("Peggy", "sum = a:num \"+\" b:num { return a + b; }\nnum \"a number\" = [0-9]+\n"),
        ("pigeon", "{\npackage tally\n}\nSum <- [0-9]+\n"),
        ("peg for Go", "package tally\ntype Tally Peg {}\nSum <- [0-9]+\n"),
        ("PackCC", "%prefix \"tally\"\n%value \"int\"\nsum <- [0-9]+\n"),
        ("cpp-peglib", "num <- < [0-9]+ >\n%whitespace <- [ ]*\n"),
        ("TatSu", "@@grammar::Tally\nstart = sum $ ;\n"),
        ("tree-sitter", "module.exports = grammar({\n  rules: { top: $ => 'x' }\n});\n"),
        ("JavaCC", "PARSER_BEGIN(Tally)\nclass Tally {}\nPARSER_END(Tally)\n"),
        ("CUP", "terminal NUM;\nnon terminal sum;\nsum ::= NUM;\n"),
        ("SableCC", "Package tally;\nTokens\n  n = 'n';\nProductions\n  sum = n;\n"),
        ("GOLD", "\"Name\" = 'Tally'\n\"Start Symbol\" = <Sum>\n<Sum> ::= n\n"),
        ("Coco/R", "COMPILER Tally\nPRODUCTIONS\n  Tally = \"n\" .\nEND Tally.\n"),
        ("Ohm", "Tally {\n  Sum = digit+\n}\n"),
        ("Marpa", ":start ::= sum\nsum ::= num\nnum ~ [0-9]+\n"),
    ];
    const READ: [&str; 3] = ["%token N\n%%\nsum : N { f(); } ;\n", "sum = num , '+' ;\n", "<sum> ::= n | <sum> + n\n"];

    #[test]
    fn each_tool_is_named_by_its_lines_or_its_extension() {
        for (tool, sample) in SAMPLES {
            assert_eq!(foreign_tool(sample, "bnf"), Some(tool));
            assert_eq!(foreign_tool(&sample.replace('\n', "\r\n"), "y"), Some(tool));
        }
        assert_eq!(foreign_tool("", "pest"), Some("pest"));
    }

    #[test]
    fn a_comment_or_a_literal_names_no_tool() {
        for (_, sample) in SAMPLES {
            let each_line = |before: &str, after: &str| -> String {
                sample.lines().map(|line| format!("{before}{line}{after}\n")).collect()
            };
            let quoted = each_line("a = '", "'").replace("'N'", "N");
            for hidden in [format!("/*\n{sample}*/\n"), format!("(*\n{sample}*)\n"), each_line("# ", ""), quoted] {
                assert_eq!(foreign_tool(&format!("{hidden}{}", READ[1]), "ebnf"), None, "{hidden}");
            }
        }
    }

    #[test]
    fn one_line_names_no_tool() {
        for (line, grammar) in SAMPLES.iter().flat_map(|(_, it)| it.lines()).flat_map(|it| READ.map(|read| (it, read)))
        {
            for typed in (1..=line.len()).map(|end| &line[..end]) {
                assert_eq!(foreign_tool(&format!("{typed}\n{grammar}"), "bnf"), None, "{typed}");
                assert_eq!(foreign_tool(&format!("{grammar}{typed}\n"), "bnf"), None, "{typed}");
            }
        }
    }
}
