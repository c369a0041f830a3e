//! Grammars over characters and tokens, against counting the trees of every short string.

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_core::{Block, Cancel, Document, Export, Fix, Level, Parse, Rejection, Sampling};

use crate::{cursor, findings, read, read_as, seeds};

/// A right side. Rules are numbered, and the first is the start.
enum Part {
    Literal {
        text: String,
        ignores_case: bool,
    },
    Range(char, char),
    Rule(usize),
    Row(Vec<Part>),
    Choice(Vec<Part>),
    Option(Box<Part>),
    /// Its body is never empty.
    Loop(Box<Part>),
    Except(Box<[Part; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Abnf,
    W3c,
}

fn terminal(random: &mut Rng, notation: Notation) -> Part {
    match random.u8(..8) {
        0 => Part::Range('a', 'b'),
        1 => Part::Range('b', 'c'),
        _ => Part::Literal {
            text: (0..random.usize(1..=3)).map(|_| random.choice(['a', 'a', 'b', 'c', 'A']).unwrap()).collect(),
            ignores_case: notation == Notation::Abnf && random.bool(),
        },
    }
}

/// A rule is used only after a terminal, so that counting ends.
fn part(random: &mut Rng, notation: Notation, rules: usize, depth: usize) -> Part {
    let inner = |random: &mut Rng, rules| part(random, notation, rules, depth - 1);
    match if depth == 0 { 0 } else { random.u8(..10) } {
        0 | 1 => terminal(random, notation),
        2 | 3 => Part::Row(vec![inner(random, rules), inner(random, rules)]),
        4 | 5 => Part::Choice(vec![inner(random, rules), inner(random, rules)]),
        6 => Part::Option(Box::new(inner(random, rules))),
        7 if notation == Notation::W3c => Part::Except(Box::new([inner(random, 0), inner(random, 0)])),
        7 | 8 if rules > 0 => Part::Row(vec![terminal(random, notation), Part::Rule(random.usize(..rules))]),
        _ => Part::Loop(Box::new(Part::Row(vec![terminal(random, notation), inner(random, rules)]))),
    }
}

impl Part {
    fn text(&self, notation: Notation) -> String {
        let join =
            |parts: &[Part], by| format!("({})", Vec::from_iter(parts.iter().map(|it| it.text(notation))).join(by));
        match (self, notation) {
            (Part::Literal { text, ignores_case: false }, Notation::Abnf) if text.len() == 2 => {
                format!("%x{:X}.{:X}", text.as_bytes()[0], text.as_bytes()[1])
            }
            (Part::Literal { text, ignores_case: false }, Notation::Abnf) => format!("%s\"{text}\""),
            (Part::Literal { text, .. }, _) => format!("\"{text}\""),
            (Part::Range(lower, upper), Notation::Abnf) => format!("%x{:X}-{:X}", *lower as u8, *upper as u8),
            (Part::Range(lower, upper), Notation::W3c) => format!("[{lower}-{upper}]"),
            (Part::Rule(rule), _) => format!("rule{rule}"),
            (Part::Row(parts), _) => join(parts, " "),
            (Part::Choice(parts), _) => join(parts, if notation == Notation::Abnf { " / " } else { " | " }),
            (Part::Option(body), Notation::Abnf) => format!("[{}]", body.text(notation)),
            (Part::Option(body), Notation::W3c) => format!("({}?)", body.text(notation)),
            (Part::Loop(body), Notation::Abnf) => format!("(*{})", body.text(notation)),
            (Part::Loop(body), Notation::W3c) => format!("({}*)", body.text(notation)),
            // Without the brackets, `"A" - "a"` is a range.
            (Part::Except(pair), _) => format!("(({}) - ({}))", pair[0].text(notation), pair[1].text(notation)),
        }
    }

    /// How many trees `input` has, up to two.
    fn trees(&self, rules: &[Part], input: &str) -> usize {
        let cuts = |from: usize, front: &Part, back: &Part| {
            let both = |at| match front.trees(rules, &input[..at]) {
                0 => 0,
                count => count * back.trees(rules, &input[at..]),
            };
            (from..=input.len()).map(both).sum::<usize>()
        };
        let count = match self {
            Part::Literal { text, ignores_case } => {
                usize::from(input == text || *ignores_case && input.eq_ignore_ascii_case(text))
            }
            Part::Range(lower, upper) => usize::from(input.parse().is_ok_and(|c| (*lower..=*upper).contains(&c))),
            Part::Rule(rule) => rules[*rule].trees(rules, input),
            Part::Row(parts) => cuts(0, &parts[0], &parts[1]),
            Part::Choice(parts) => parts.iter().map(|part| part.trees(rules, input)).sum(),
            Part::Option(body) => body.trees(rules, input) + usize::from(input.is_empty()),
            Part::Loop(body) => cuts(1, body, self) + usize::from(input.is_empty()),
            Part::Except(pair) => usize::from(pair[0].trees(rules, input) > 0 && pair[1].trees(rules, input) == 0),
        };
        count.min(2)
    }
}

fn strings(alphabet: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for at in 0.. {
        let Some(start) = all.get(at).filter(|start| start.len() < longest).cloned() else { break };
        all.extend(alphabet.chars().map(|c| format!("{start}{c}")));
    }
    all
}

fn parse(document: &Document, input: &str) -> Parse {
    document.parse(input, &Cancel::default()).unwrap()
}

fn trees(document: &Document, input: &str) -> usize {
    if let Parse::Accepted(trees) = parse(document, input) { trees.len() } else { 0 }
}

fn rejection(document: &Document, input: &[u8]) -> Rejection {
    let Parse::Rejected(rejection) = document.parse_bytes(input, &Cancel::default()).unwrap() else {
        panic!("accepted")
    };
    rejection
}

#[test]
fn verdicts_over_characters_are_those_of_counting_trees() {
    let (mut proved, mut deterministic) = (0, 0);
    for (mut random, notation) in seeds(120).zip([Notation::Abnf, Notation::W3c].into_iter().cycle()) {
        let rules = Vec::from_iter((0..2).map(|_| part(&mut random, notation, 2, 3)));
        let (header, definer) = match notation {
            Notation::Abnf => ("; bnf-lsp: notation=abnf start=rule0\n", "="),
            Notation::W3c => ("/* bnf-lsp: notation=w3c level=characters start=rule0 */\n", "::="),
        };
        let lines = rules.iter().enumerate().map(|(at, rule)| format!("rule{at} {definer} {}\n", rule.text(notation)));
        let text = header.to_owned() + &lines.collect::<String>();
        let (document, count) = (read(&text), |input: &str| rules[0].trees(&rules, input));
        let (sentences, others): (Vec<String>, Vec<String>) =
            strings("abcA", 4).into_iter().partition(|it| count(it) > 0);
        for input in sentences.iter().step_by(sentences.len() / 12 + 1).chain(others.iter().step_by(29)) {
            assert_eq!(trees(&document, input), count(input), "{input:?} in\n{text}");
            assert_eq!(
                document.accepts(input.as_bytes(), &Cancel::default()),
                Ok(count(input) > 0),
                "{input:?} in\n{text}"
            );
        }
        let exported = read(&document.export(if random.bool() { Export::Ebnf } else { Export::Bnf }).unwrap());
        // Those notations cannot say that a literal ignores case.
        for input in sentences.iter().take(4).chain(others.iter().step_by(50)).filter(|_| notation == Notation::W3c) {
            assert_eq!(trees(&exported, input) > 0, count(input) > 0, "{input:?} in\n{text}{}", exported.text());
        }
        let Some(classes) = document.classes(&Cancel::default()).unwrap() else {
            assert!(sentences.is_empty(), "{text}");
            continue;
        };
        if classes.ll1 == Some(true) || classes.lr1 == Some(true) {
            assert_eq!(sentences.iter().find(|input| count(input) > 1), None, "{text}");
            deterministic += 1;
        }
        for conflict in document.conflicts(&Cancel::default()).unwrap().unwrap() {
            let witness = conflict.finding.sentence.as_deref().map(|sentence| sentence.trim_matches(['"', 'ε']));
            if let Some(witness) = witness.filter(|witness| witness.len() < 12) {
                assert_eq!(count(witness), 2, "{witness:?} in\n{text}");
                proved += 1;
            }
        }
        for made in document.generate(Sampling::Random(1), 5, 8).unwrap_or_default().sentences {
            assert!(count(&made) > 0, "{made:?} in\n{text}");
        }
    }
    assert!(proved > 20 && deterministic > 20, "{proved} and {deterministic}");
}

#[test]
fn a_token_takes_the_longest_text_that_its_rule_derives() {
    for mut random in seeds(60) {
        let mut any = || part(&mut random, Notation::W3c, 0, 2);
        let (front, middle, back) = (any(), any(), any());
        let [f, m, b] = [&front, &middle, &back].map(|part| part.text(Notation::W3c));
        let text = format!(
            "/* bnf-lsp: notation=w3c tokens=word */\nwords ::= word+\nword ::= \"a\" {f} word | word {b} \"b\" | \"c\" {m}\n"
        );
        let letter = |text: &str| Part::Literal { text: text.to_owned(), ignores_case: false };
        let fronts = Part::Loop(Box::new(Part::Row(vec![letter("a"), front])));
        let backs = Part::Loop(Box::new(Part::Row(vec![back, letter("b")])));
        let word = Part::Row(vec![fronts, Part::Row(vec![Part::Row(vec![letter("c"), middle]), backs])]);
        let document = read(&text);
        for input in strings("abc", 5).iter().filter(|input| input.contains('c')).step_by(17) {
            let (mut rest, mut expected) = (&input[..], Vec::new());
            while let Some(end) = (1..=rest.len()).rfind(|&end| word.trees(&[], &rest[..end]) > 0) {
                expected.push(rest[..end].to_owned());
                rest = &rest[end..];
            }
            let found = match parse(&document, input) {
                Parse::Accepted(trees) => {
                    Some(Vec::from_iter(trees[0].nodes().iter().filter_map(|it| it.text.clone())))
                }
                Parse::Rejected(_) => None,
            };
            assert_eq!(found, rest.is_empty().then_some(expected), "{input:?} in\n{text}");
        }
    }
}

#[test]
fn a_literal_is_split_only_where_it_can_overlap() {
    let document = read_as("abnf", "s = %s\"ab\" / %s\"a\" %s\"c\" / %s\"bd\" / %s\"eg\"\n");
    let right_sides = document.productions().into_iter().map(|production| production.rhs.concat());
    assert_eq!(Vec::from_iter(right_sides), [r#""a""b""#, r#""a""c""#, r#""b""d""#, r#""eg""#]);
}

#[test]
fn a_split_literal_is_one_leaf() {
    let Parse::Accepted(trees) = parse(&read_as("abnf", "s = \"get\" \"get\" 2\"x\" ALPHA\n"), "getGETxxa") else {
        panic!()
    };
    let drawing = "s\n├─ \"get\"\n├─ \"get\" = \"GET\"\n├─ \"x\"\n├─ \"x\"\n└─ ALPHA = \"a\"\n";
    assert_eq!(trees[0].drawing(), drawing);
}

#[test]
fn an_input_is_data() {
    let (text, octets) = (read_as("abnf", "s = *%x00-10FFFF\n"), read_as("abnf", "s = \"a\" 2%x80-FF\n"));
    let refused = rejection(&text, b"ab\xE9c");
    assert_eq!((refused.offset, refused.message.contains("not UTF-8")), (2, true));
    assert!(matches!(octets.parse_bytes(b"a\xFF\xFE", &Cancel::default()), Ok(Parse::Accepted(_))));
    assert_eq!(trees(&octets, "aé"), 1);
    assert_eq!(rejection(&octets, "a€".as_bytes()).offset, 3);
    assert!(
        matches!(parse(&octets, "a€"), Parse::Rejected(Rejection { offset: 1, .. })),
        "a str is cut between characters"
    );
    assert_eq!(octets.generate(Sampling::Shortest, 1, 9).unwrap().sentences, ["a\\x80\\x80"]);
}

#[test]
fn a_rejection_names_what_the_lexer_or_prose_did() {
    let language = read("bind ::= \"let\" name \"<\" \"=\" name | \"<=\"\nname ::= [a-z]+\n");
    let prose = read_as("abnf", "mail = 1*ALPHA \"@\" host\nhost = <see RFC 3986>\n");
    let sketch = read("say ::= \"say\" text\ntext ::= '\"' <any character>* '\"'\n");
    for (document, input, reason) in [
        (&language, "letab", "`letab` is one `name`, since the longest match wins"),
        (&language, "let let", "`let` is a keyword, so it is no `name`"),
        (&language, "let a <= b", "`<=` is one token, since the longest match wins"),
        (&prose, "a@b", "`host` is described by `<see RFC 3986>`, which no text can be checked against"),
        (&sketch, "say \"hi\"", "`text` needs `<any character>`, which no rule spells out"),
    ] {
        assert_eq!(rejection(document, input.as_bytes()).message.split_once("; ").unwrap().1, reason);
    }
}

#[test]
fn generated_tokens_are_read_back() {
    let keywords =
        read("line ::= \"aa\" name number | \"ab\"\nname ::= [a-b] [a-b]+\nnumber ::= [0-9]+ (\".\" [0-9]+)?\n");
    let generated = read_as("g4", "grammar G;\ns : A ID EOF ;\nA : 'a' ;\nID : [a-z]+ ;\nWS : ' '+ -> skip ;\n");
    let unspaced = read_as("g4", "grammar G;\nrow : '<' TEXT ',' '>' EOF ;\nTEXT : ~[<,>]+ ;\n");
    for document in [keywords, generated, unspaced] {
        for sampling in [Sampling::Shortest, Sampling::Covering].into_iter().chain((0..10).map(Sampling::Random)) {
            for sentence in document.generate(sampling, 5, 9).unwrap().sentences {
                assert_eq!(trees(&document, &sentence), 1, "{sentence}");
            }
        }
    }
}

#[test]
fn words_are_told_from_phrases() {
    let basics = "letter ::= [a-z]\ndigit ::= [0-9]\nname ::= letter+\ndigits ::= digit+\n";
    let is_token = |rule: &str| {
        let head = rule.split(' ').next().unwrap();
        let document = read(&format!("top ::= \"go\" {head} name digits\n{rule}\n{basics}"));
        assert_eq!(document.level(), Level::Tokens, "{rule}");
        document.rule_facts().unwrap().iter().any(|facts| facts.name == head && facts.role == "token")
    };
    for rule in [
        "it ::= letter (letter | digit | \"_\")*",
        "it ::= digit | it digit",
        "it ::= letter rest\nrest ::= letter rest | digit rest | \"\"",
        "it ::= digits \".\" digits ((\"e\" | \"E\") \"-\"? digits)?",
        "it ::= \"0x\" digits",
        "it ::= '\"' (letter | \" \" | \",\")* '\"'",
        "it ::= \"{\" [^}]* \"}\"",
        "date ::= digits \"-\" digits",
    ] {
        assert!(is_token(rule), "{rule}");
    }
    for rule in [
        "it ::= name (\",\" name)*",
        "it ::= name (\".\" name)*",
        "it ::= name+",
        "it ::= digits \"-\" digits",
        "it ::= \"-\" digits",
        "it ::= digits \"x\" digits",
        "it ::= name | digits",
        "it ::= var var*\nvar ::= [a-z]",
        "it ::= digit (\"+\" digit)*",
        "it ::= letter | \"(\" it \")\"",
        "name_list ::= name name",
    ] {
        assert!(!is_token(rule), "{rule}");
    }
}

#[test]
fn a_hover_says_that_a_rule_is_a_token_and_why() {
    let texts = |fixture: &str| {
        let (text, at) = cursor(fixture);
        let blocks = read(&text).hover(at.start()).unwrap().blocks;
        String::from_iter(blocks.into_iter().filter_map(|block| match block {
            Block::Text(text) | Block::Drawing(text) => Some(text),
            _ => None,
        }))
    };
    assert!(texts("s ::= \"go\" $0name\nname ::= [a-z]+\n").starts_with("A token, because it spells one word"));
    assert!(
        texts("line $0::= \"go\" \" \" name\nname ::= [a-z]+\n")
            .contains("characters, because `line` spells out white")
    );
    assert!(!texts("$0value ::= \"n\" \"=\" | name\nname ::= [a-z]+\n").contains('✗'), "the lexer tells them apart");
}

#[test]
fn classes_see_tokens_as_written_and_findings_do_not() {
    let (document, cancel) = (read("tags ::= \"tags\" name*\nname ::= [a-z]+\n"), Cancel::default());
    assert_eq!(document.classes(&cancel).unwrap().unwrap().lalr1, Some(false));
    assert_eq!(document.classes_behind_lexer(&cancel).unwrap().unwrap().lalr1, Some(true));
    assert_eq!(BTreeSet::from_iter(findings(&document).iter().map(|finding| finding.code)), BTreeSet::new());
}

#[test]
fn rewrites_keep_what_the_lexer_needs() {
    let text = "line ::= \"go\" number\nnumber ::= [0-9]+\ncomment ::= \"#\" [^\\n]*\nlost ::= \"x\"\n";
    let fixed = read(text).fix(&[Fix::Useless, Fix::ExpandOperators]).text;
    assert!(!fixed.contains("lost") && !fixed.contains("bnf-lsp:"), "{fixed}");
    assert_eq!(["go 12 # twelve", "go 1 2"].map(|input| trees(&read(&fixed), input)), [1, 0], "{fixed}");
}

#[test]
fn a_regex_that_looks_around_matches_as_its_definition_says() {
    type Holds = fn(&str, &str) -> bool;
    let assertions: [(&str, Holds); 4] = [
        ("(?=b|ca)", |_, after| after.starts_with('b') || after.starts_with("ca")),
        ("(?!a*c)", |_, after| !after.trim_start_matches('a').starts_with('c')),
        ("(?<=b)", |before, _| before.ends_with('b')),
        ("(?<!ab)", |before, _| !before.ends_with("ab")),
    ];
    for ((assertion, holds), lazy) in assertions.into_iter().flat_map(|it| [(it, ""), (it, "?")]) {
        let grammar = format!("# bnf-lsp: level=characters\ns ::= /[ab]{{1,3}}{lazy}{assertion}/ /[abc]*/\n");
        let document = read(&grammar);
        for input in strings("abc", 4) {
            let fits = |&end: &usize| !input[..end].contains('c') && holds(&input[..end], &input[end..]);
            let mut ends = (1..=input.len().min(3)).filter(fits);
            let expected = if lazy.is_empty() { ends.next_back() } else { ends.next() };
            let found = match parse(&document, &input) {
                Parse::Accepted(trees) => trees[0].nodes().iter().find_map(|node| Some(node.text.as_ref()?.len())),
                Parse::Rejected(_) => None,
            };
            assert_eq!(found, expected, "{input:?} in {grammar}");
        }
    }
}
