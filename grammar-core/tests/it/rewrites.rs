//! Every rewrite, on random grammars in several notations: print, rewrite, read back, and compare the sentences.

use fastrand::Rng;
use grammar_core::{Cancel, Code, Document, Edit, Fix, Span, Stage, Target};

use crate::model::Model;
use crate::oracle::Grammar;
use crate::{findings, read, read_as, seeds};

/// How to print a grammar. In each pattern, `@` stands for the content.
pub struct Dialect {
    pub extension: &'static str,
    header: &'static str,
    name: &'static str,
    terminal: &'static str,
    empty: &'static str,
    /// The defining symbol, the space between symbols, the bar, and the end of a rule.
    marks: [&'static str; 4],
    comment: &'static str,
    /// An option, a loop and a group, if it has operators.
    operators: &'static [&'static str],
}

const fn dialect(
    extension: &'static str,
    name: &'static str,
    terminal: &'static str,
    empty: &'static str,
    marks: [&'static str; 4],
    comment: &'static str,
) -> Dialect {
    Dialect { extension, header: "", name, terminal, empty, marks, comment, operators: &[] }
}

pub const DIALECTS: [Dialect; 9] = [
    dialect("bnf", "<@>", "\"@\"", "\"\"", [" ::= ", " ", " | ", ""], "# @"),
    dialect("bnf", "@", "@", "ε", [" → ", " ", "\n  | ", ""], "// @"),
    Dialect { header: "%%\n", ..dialect("y", "@", "'@'", "%empty", ["\n  : ", " ", "\n  | ", "\n  ;"], "/* @ */") },
    Dialect {
        operators: &["(@)?", "(@)*", "(@)"],
        ..dialect("ebnf", "@", "'@'", "''", [" ::= ", " ", " | ", ""], "/* @ */")
    },
    Dialect {
        operators: &["[ @ ]", "{ @ }", "( @ )"],
        ..dialect("bnf", "<@>", "\"@\"", "\"\"", [" ::= ", " ", " |\n    ", ""], "; @")
    },
    Dialect {
        header: "(* bnf-lsp: notation=iso *)\n",
        operators: &["[ @ ]", "{ @ }", "( @ )"],
        ..dialect("ebnf", "@", "\"@\"", "", [" = ", ", ", " | ", " ;"], "(* @ *)")
    },
    Dialect {
        operators: &["[ @ ]", "*( @ )", "( @ )"],
        ..dialect("abnf", "@", "%s\"@\"", "\"\"", [" = ", " ", " / ", ""], "; @")
    },
    Dialect {
        header: "grammar G;\n",
        operators: &["(@)?", "(@)*", "(@)"],
        ..dialect("bnf", "r@", "'@'", "", [" : ", " ", " | ", " ;"], "// @")
    },
    dialect("bnf", "<@>", "'@'", "''", [" ::= ", " ", "\n", ""], "-- @"),
];

impl Dialect {
    /// In Lark a capital would make a rule a token.
    fn spell(&self, rule: &str) -> String {
        self.name.replace('@', &if self.extension == "lark" { rule.to_lowercase() } else { rule.to_owned() })
    }

    /// Each rule has a numbered comment above it or beside it.
    pub fn print(&self, model: &Model, random: &mut Rng) -> String {
        let [definer, space, bar, end] = self.marks;
        let name =
            |symbol: &str| if model.is_rule(symbol) { self.spell(symbol) } else { self.terminal.replace('@', symbol) };
        let start = name("S").replace(['<', '>'], "");
        let mut text = format!("{}\n{}", self.comment.replace('@', &format!("bnf-lsp: start={start}")), self.header);
        for (number, rule) in model.rules().iter().enumerate() {
            let alternatives = model.alternatives(rule).map(|rhs| {
                let mut words: Vec<String> = rhs.iter().map(|symbol| name(symbol)).collect();
                if !words.is_empty() && !self.operators.is_empty() && random.u8(..3) == 0 {
                    let at = random.usize(..words.len());
                    let inside: Vec<String> = words.drain(at..words.len().min(at + 2)).collect();
                    words.insert(
                        at,
                        random.choice(self.operators).unwrap().replace(
                            '@',
                            &inside.join(if random.bool() {
                                space
                            } else if bar.contains('/') {
                                " / "
                            } else {
                                " | "
                            }),
                        ),
                    );
                }
                if words.is_empty() { self.empty.to_owned() } else { words.join(space) }
            });
            let head = name(rule) + definer;
            let body =
                alternatives.collect::<Vec<_>>().join(&if bar == "\n" { format!("\n{head}") } else { bar.to_owned() });
            let comment = self.comment.replace('@', &format!("remark number {number} here"));
            text += &if random.bool() {
                format!("{comment}\n{head}{body}{end}\n")
            } else {
                format!("{head}{body}{end}  {comment}\n")
            };
        }
        if random.u8(..4) == 0 { text.replace('\n', "\r\n") } else { text }
    }
}

/// Those of tools with rules of their own about what a rewrite may write.
const TOOLS: [Dialect; 3] = [
    Dialect {
        header: "# bnf-lsp: notation=peg\n",
        operators: &["(@)?", "(@)*", "(@)"],
        ..dialect("peg", "@", "'@'", "''", [" <- ", " ", " / ", ""], "# @")
    },
    Dialect {
        operators: &["(@)?", "(@)*", "(@)"],
        ..dialect("gbnf", "r@", "\"@\"", "\"\"", [" ::= ", " ", " | ", ""], "# @")
    },
    Dialect {
        operators: &["[@]", "(@)*", "(@)"],
        ..dialect("lark", "r@", "\"@\"", "", [": ", " ", " | ", ""], "// @")
    },
];

fn any_dialect(random: &mut Rng) -> &'static Dialect {
    random.choice(Vec::from_iter(DIALECTS.iter().chain(&TOOLS))).unwrap()
}

/// Panics unless `new` is `old` in other words, as a reader other than ours has it.
pub fn assert_kept(old: &Document, dialect: &Dialect, new: &str, what: &str) -> Document {
    let (document, context) = (read_as(dialect.extension, new), format!("{what} turned\n{}\ninto\n{new}", old.text()));
    assert_eq!(document.syntax_errors(), 0, "{context}");
    let start = dialect.spell("S").replace(['<', '>'], "");
    let [before, after] =
        [old.text(), new].map(|text| Grammar::read(text, dialect.comment, &start, dialect.extension == "abnf"));
    if dialect.extension != "peg" {
        assert_eq!(after.sentences(5), before.sentences(5), "{context}");
    } else if let Some(sentences) = before.ordered_sentences(4) {
        assert_eq!(after.ordered_sentences(4), Some(sentences), "{context}");
    }
    assert!(
        old.text().match_indices("remark number").all(|(at, _)| new.contains(&old.text()[at..at + 20])),
        "a comment is lost: {context}"
    );
    assert_eq!(
        new.matches('\r').count(),
        if old.text().contains('\r') { new.matches('\n').count() } else { 0 },
        "{context}"
    );
    document
}

fn has_code(document: &Document, code: Code) -> bool {
    document.findings(Stage::Rules, &Cancel::default()).unwrap().iter().any(|finding| finding.code == code)
}

#[test]
fn each_fix_keeps_the_language_and_reaches_its_goal() {
    for mut random in seeds(120) {
        let (model, dialect) = (Model::random(&mut random), any_dialect(&mut random));
        let Some(reduced) = model.reduced() else { continue };
        for &fix in Fix::ALL {
            let old = read_as(
                dialect.extension,
                &dialect.print(if fix == Fix::Useless { &model } else { &reduced }, &mut random),
            );
            let fixed = old.fix(&[fix]);
            let new = assert_kept(&old, dialect, &fixed.text, fix.name());
            let context = format!("{fix} turned\n{}\ninto\n{}{:?}", old.text(), fixed.text, fixed.declined);
            let is_for_order = |why: &String| old.target() == Target::Peg && why.contains("order of");
            let is_open_ended = matches!(fix, Fix::Ll1 | Fix::Conflicts);
            // A normal form needs every rule to be certain, and one with no body may be a slip.
            let lacks_certainty = fix == Fix::Chomsky && old.is_in_doubt();
            assert!(fixed.declined.iter().all(is_for_order) || is_open_ended || lacks_certainty, "{context}");
            if !fixed.declined.is_empty() {
                continue;
            }
            let (facts, plain) = (new.rule_facts().unwrap(), Model::of(&new));
            let is_reached = match fix {
                Fix::Useless => facts.iter().all(|rule| rule.productive && rule.reachable),
                Fix::LeftRecursion => facts.iter().all(|rule| !rule.left_recursive),
                Fix::Cycles => findings(&new).iter().all(|it| !it.message.contains("can derive just itself")),
                Fix::MergeHeads => new.rules().iter().all(|rule| rule.definitions.len() == 1),
                Fix::ExpandOperators => plain.rules().len() == facts.len(),
                Fix::EmptyProductions => facts.iter().all(|rule| !rule.nullable || rule.name == plain.start),
                Fix::UnitRules if dialect.operators.is_empty() => {
                    plain.productions.iter().all(|(_, rhs)| rhs.len() != 1 || !plain.is_rule(&rhs[0]))
                }
                Fix::Chomsky => {
                    let is_normal = |(lhs, rhs): &(String, Vec<String>)| match &rhs[..] {
                        [] => *lhs == plain.start && plain.productions.iter().all(|(_, rhs)| !rhs.contains(lhs)),
                        [only] => !plain.is_rule(only),
                        all => all.len() == 2 && all.iter().all(|symbol| plain.is_rule(symbol)),
                    };
                    new.is_chomsky() && plain.productions.iter().all(is_normal)
                }
                Fix::LeftFactor if dialect.operators.is_empty() => plain.rules().iter().all(|rule| {
                    let firsts: Vec<_> = plain.alternatives(rule).map(|rhs| rhs.first()).collect();
                    firsts.iter().collect::<std::collections::BTreeSet<_>>().len() == firsts.len()
                }),
                _ => true,
            };
            assert!(is_reached, "{context}");
        }
    }
}

#[test]
fn each_action_at_each_place_keeps_the_language() {
    let mut seen = std::collections::BTreeSet::new();
    for mut random in seeds(120) {
        let (model, dialect) = (Model::random(&mut random), any_dialect(&mut random));
        let old = read_as(dialect.extension, &dialect.print(&model, &mut random));
        let (tokens, shown) = (old.highlights(), old.findings(Stage::Tables, &Cancel::default()).unwrap());
        for _ in 0..6 {
            let first = random.usize(..tokens.len());
            let (start, end) =
                (tokens[first].span.start(), tokens[(first + random.usize(..3)).min(tokens.len() - 1)].span.end());
            let selection = Span::new(start, if random.bool() { start } else { end });
            let here: Vec<_> = shown
                .iter()
                .filter(|finding| finding.span.touches(start))
                .map(|finding| (finding.code, finding.span))
                .collect();
            for action in old
                .actions(selection, &here, false)
                .into_iter()
                .filter(|action| action.restructures && !action.id.starts_with("slip"))
            {
                let edits = action.edits.unwrap();
                assert!(
                    edits.is_sorted_by(|a, b| a.span.end() <= b.span.start()),
                    "{} overlaps in\n{}",
                    action.title,
                    old.text()
                );
                assert_kept(&old, dialect, &Edit::apply(&edits, old.text()), &action.title);
                seen.insert(action.id);
            }
        }
    }
    for id in [
        "cycle",
        "empty",
        "expand",
        "extract",
        "inline",
        "left-factor",
        "left-recursion",
        "ll1",
        "merge-heads",
        "useless",
    ] {
        assert!(seen.contains(id), "`{id}` was never offered");
    }
}

#[test]
fn precedence_levels_and_matched_statements_remove_their_ambiguity() {
    let operators = ["S + S", "S * S", "S ^ S", "- S", "S !", "S ? S : S", "( S )"];
    let statements = ["w S", "( S )", "f c S", "y"];
    for mut random in seeds(40) {
        let (parts, fixed_part, fix) = if random.bool() {
            (&operators[..], "S = S", Fix::Precedence)
        } else {
            (&statements[..], "i S ¦ i S e S", Fix::DanglingElse)
        };
        let chosen: String = parts.iter().filter(|_| random.bool()).map(|part| format!("{part} ¦ ")).collect();
        let model = Model::from_words(&format!("S: {chosen}{fixed_part} ¦ x"));
        let dialect = &DIALECTS[[0, 2, 8][random.usize(..3)]];
        let old = read_as(dialect.extension, &dialect.print(&model, &mut random));
        let new = read_as(dialect.extension, &old.fix(&[fix]).text);
        let counts = Model::of(&new).tree_counts(6);
        assert!(counts.keys().eq(&model.sentences(6)) && counts.values().all(|&trees| trees == 1), "{}", new.text());
    }
}

#[test]
fn a_ring_of_rules_does_not_explode() {
    let rules: String = (0..24).map(|n| format!("<a{n}> ::= <a{0}> \"a\" | <a{0}> \"b\"\n", n + 1)).collect();
    let fixed = read(&(rules + "<a24> ::= <a0> \"c\" | \"d\"\n")).fix(&[Fix::LeftRecursion]);
    let new = read(&fixed.text);
    assert!(new.productions().len() < 60 && !has_code(&new, Code::LeftRecursion), "{}", fixed.text);
}

#[test]
fn what_cannot_be_done_is_declined_with_the_reason() {
    let reason = |text: &str, fix| {
        let fixed = read(text).fix(&[fix]);
        assert_eq!(fixed.text, text);
        fixed.declined.join("\n")
    };
    assert_eq!(
        reason("A → A x\n", Fix::LeftRecursion),
        "cannot remove left recursion: `A` has no alternative that ends the recursion"
    );
    assert_eq!(
        reason("<a> ::= <a> \"x\" | \"y\"\n<a> ::= \"z\n", Fix::LeftRecursion),
        "cannot remove left recursion: `<a>` has a syntax error"
    );
    assert_eq!(
        reason("%%\nl : l 'x' { add(@1); } | 'x' ;\n", Fix::LeftRecursion),
        "cannot remove left recursion: `l 'x'` in line 2 has an action, a label or a predicate that would be misplaced"
    );
    assert_eq!(
        reason("a ::= 'x' 'y' | 'x' 'z' {pin=1}\n", Fix::LeftFactor),
        "cannot left-factor: `a` has labels or attributes that would no longer fit"
    );
    assert_eq!(
        reason("A → A x\n", Fix::Useless),
        "cannot remove useless rules: the start symbol `A` derives no sentence, so nothing would be left"
    );
}

#[test]
fn removing_a_rule_does_not_join_stray_text_to_the_rule_above() {
    let text = "%token A\n%%\ns : A |\nlost : A ;\n~";
    let fixed = read_as("y", text).fix(&[Fix::Useless]);
    assert_eq!((&fixed.text[..], fixed.declined.len()), (text, 1));
}

#[test]
fn removing_a_rule_does_not_turn_a_broken_head_into_prose() {
    let text = "# bnf-lsp: start=c\nc = \"y\" | \"y\" c\n\nc: \"e\n\nu: v\nv: w\nw: x\nx: y\ny: z\nz: \"b\"\n";
    assert_eq!(read(text).syntax_errors(), 1);
    let fixed = read(text).fix(&[Fix::Useless]);
    assert_eq!((&fixed.text[..], fixed.declined.len()), (text, 1));
}

#[test]
fn a_rule_that_cannot_be_written_does_not_hold_up_the_others() {
    // On one line, the backslashes would escape their quotes.
    let stubborn = "b ::= 'x' '..\\' a\n    | 'x' '\\'   a\n    | 'x' '\\\\'  a\n";
    let fixed = read(&format!("s ::= ( a b '(' )*\na ::= 'x' 'y' | 'x' 'z'\n{stubborn}")).fix(&[Fix::LeftFactor]);
    assert_eq!(fixed.text, format!("s ::= ( a b '(' )*\na ::= 'x' ( 'y' | 'z' )\n{stubborn}"));
    assert_eq!(
        fixed.declined,
        [
            "cannot left-factor: the result for `b` cannot be written in this file's notation without changing its meaning"
        ]
    );
}
