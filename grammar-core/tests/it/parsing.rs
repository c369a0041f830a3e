//! The Earley parser and the sentence generators.

use grammar_core::{Cancel, Document, Order, Parse, Sampling};

use crate::model::{Model, Sentence};
use crate::{read, seeds};

fn parse(document: &Document, input: &str) -> Parse {
    document.parse(input, &Cancel::default()).unwrap()
}

fn trees(grammar: &str, input: &str) -> usize {
    if let Parse::Accepted(trees) = parse(&read(grammar), input) { trees.len() } else { 0 }
}

#[test]
fn parse_finds_no_tree_one_or_two_just_where_there_are() {
    for mut random in seeds(200) {
        let model = Model::random(&mut random);
        let (document, counts) = (read(&model.to_bnf()), model.tree_counts(5));
        let lowered = Model::of(&document);
        let noise: Vec<Sentence> =
            (0..6).map(|_| (0..random.usize(..=5)).map(|_| random.char('a'..='c').to_string()).collect()).collect();
        for words in counts.keys().step_by(counts.len() / 8 + 1).chain(&noise) {
            let trees =
                if let Parse::Accepted(trees) = parse(&document, &words.join(" ")) { trees } else { Vec::new() };
            assert_eq!(
                trees.len(),
                usize::from(counts.get(words).copied().unwrap_or(0)),
                "{words:?} in\n{}",
                document.text()
            );
            assert!(trees.len() < 2 || trees[0].json() != trees[1].json());
            for tree in trees {
                let mut leaves = Vec::new();
                assert_eq!(
                    (lowered.walk(&serde_json::from_str(tree.json()).unwrap(), &mut leaves), &leaves),
                    ("S".to_owned(), words)
                );
            }
        }
    }
}

#[test]
fn generated_sentences_are_in_the_language_and_the_shortest_come_first() {
    for mut random in seeds(150) {
        let model = Model::random(&mut random);
        let (document, language) = (read(&model.to_bnf()), model.sentences(5));
        let generate = |sampling, count| {
            document.generate(sampling, count, 5).map(|made| {
                Vec::from_iter(
                    made.sentences.iter().map(|line| line.split_whitespace().map(str::to_owned).collect::<Sentence>()),
                )
            })
        };
        assert_eq!(generate(Sampling::Shortest, 1).is_err(), language.is_empty());
        for sampling in
            [Sampling::Shortest, Sampling::Random(7), Sampling::Covering].into_iter().filter(|_| !language.is_empty())
        {
            assert!(
                generate(sampling, 8).unwrap().iter().all(|sentence| language.contains(sentence)),
                "{}",
                document.text()
            );
        }
        let mut lengths: Vec<usize> = language.iter().map(Vec::len).collect();
        lengths.sort_unstable();
        lengths.truncate(8);
        assert_eq!(
            generate(Sampling::Shortest, 8).unwrap_or_default().iter().map(Vec::len).collect::<Vec<_>>(),
            lengths,
            "{}",
            document.text()
        );
    }
}

#[test]
fn a_covering_set_uses_every_alternative() {
    let made = read("s ::= \"a\" (\"b\" | \"c\")? | \"(\" s \")\"\n").generate(Sampling::Covering, 99, 9).unwrap();
    assert_eq!(
        (made.sentences, made.shortfall),
        (vec!["a b".to_owned(), "a c".to_owned(), "a".to_owned(), "( a )".to_owned()], None)
    );
}

#[test]
fn right_recursion_takes_linear_steps() {
    // Quadratic work would be 1,250 million steps, far past the budget.
    assert_eq!(trees("L → x L | x\n", &"x ".repeat(50_000)), 1);
    assert_eq!(trees("L → x M\nM → L | ε\n", &"x ".repeat(50_000)), 1);
}

#[test]
fn input_is_text() {
    assert_eq!(trees("s ::= [a-z]+ \"=\" /[0-9]+/ NAME\n", "ab = 12NAME"), 1);
    assert_eq!(trees("s ::= \"if\" name | name\nname ::= /[a-z]+/\n", "iffy"), 1);
    assert_eq!(trees("s ::= '\"' [^\"]* '\"' \"!\"\n", "\"a b\" !"), 1);
    assert_eq!(trees("s ::= \"a\" \" \" \"b\"\n", "a  b"), 0, "the grammar spells its white space out");
    assert_eq!(trees("s ::= \"a\" \"\\n\" \"b\"\n", " a \n b"), 1);
    assert_eq!(trees("s ::= space \"a\" space\nspace ::= /\\s*/\n", "a "), 1);
    assert_eq!(trees("s = \"get\" 1*DIGIT\n", "GET42"), 1);
    assert_eq!(trees("grammar G;\ns : ID ID ;\nID : [a-z] DIGIT* ;\nfragment DIGIT : [0-9] ;\n", "x12 ID"), 1);
}

#[test]
fn a_rejection_says_where_and_what() {
    let Parse::Rejected(rejection) = parse(&read("E → n + E | n\n"), "n n") else { panic!("accepted") };
    assert_eq!((rejection.offset, &rejection.message[..]), (2, "expected `+`, or the end of the input, found `n`"));
}

#[test]
fn trees_and_derivations_are_in_the_authors_rules() {
    let Parse::Accepted(trees) = parse(&read("s ::= t (\",\" t)* e\nt ::= u\nu ::= \"x\"\ne ::= \"\"\n"), "x, x")
    else {
        panic!("rejected")
    };
    assert_eq!(trees[0].compact().drawing(), "s\n├─ u\n│  └─ \"x\"\n├─ \",\"\n├─ u\n│  └─ \"x\"\n└─ e → ε\n");
    let steps =
        |order| trees[0].derivation(order).replace('"', "").lines().skip(1).take(3).collect::<Vec<_>>().join(" ");
    assert_eq!(steps(Order::Leftmost), "⇒ t , t e ⇒ u , t e ⇒ x , t e");
    assert_eq!(steps(Order::Rightmost), "⇒ t , t e ⇒ t , t ⇒ t , u");
}

#[test]
fn the_verdict_alone_is_that_of_the_tree_also_where_the_chart_is_collected() {
    let mut accepted = 0;
    for (mut random, level) in seeds(60).zip(["tokens", "characters"].into_iter().cycle()) {
        let model = Model::random(&mut random);
        let sentences = Vec::from_iter(model.sentences(5).iter().map(|words| words.concat()));
        if sentences.is_empty() {
            continue;
        }
        // Waiters from the brackets and from the right recursion have to outlive every collection.
        let header = format!(r#"start=Z level={level}{}<Z> ::= <S> "x" <Z> | "y" <Z> "z" | "w""#, "\n");
        let document = read(&model.to_bnf().replace("start=S", &header));
        let body = String::from_iter((0..1500).map(|_| format!("{}x", random.choice(&sentences).unwrap())));
        for (input, is_sentence) in [(format!("yy{body}wzz"), true), (format!("yy{body}wz"), false)] {
            assert_eq!(document.accepts(input.as_bytes(), &Cancel::default()), Ok(is_sentence), "{}", document.text());
        }
        accepted += 1;
    }
    assert!(accepted > 20);
}

#[test]
fn a_rejection_over_characters_lists_all_that_would_fit() {
    let Parse::Rejected(rejection) = parse(&read("s = \"(\" *( \"+\" / s ) [ \"!\" ] \")\"\n"), "(+?") else {
        panic!()
    };
    assert_eq!((rejection.offset, rejection.expected.concat()), (2, r#""(""+""!"")""#.to_owned()));
}

#[test]
fn verdicts_over_characters_hold_with_unit_rules_empty_rules_and_cycles() {
    for mut random in seeds(200) {
        let model = Model::random(&mut random);
        let document = read(&model.to_bnf().replace("start=S", "start=S level=characters"));
        let counts = model.tree_counts(5);
        let noise: Vec<Sentence> =
            (0..8).map(|_| (0..random.usize(..=5)).map(|_| random.char('a'..='c').to_string()).collect()).collect();
        for words in counts.keys().step_by(counts.len() / 8 + 1).chain(&noise) {
            let (input, count) = (words.concat(), usize::from(counts.get(words).copied().unwrap_or(0)));
            let trees = if let Parse::Accepted(trees) = parse(&document, &input) { trees.len() } else { 0 };
            let verdict = document.accepts(input.as_bytes(), &Cancel::default());
            assert_eq!((trees, verdict), (count, Ok(count > 0)), "{input:?} in\n{}", document.text());
        }
    }
}
