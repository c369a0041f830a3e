//! Comparing the languages of two grammars.

use std::collections::BTreeSet;

use fastrand::Rng;
use grammar_core::{Cancel, Comparison, Document, Fix, Parse, Sameness};

use crate::model::{Model, Sentence, bare};
use crate::{read, read_as, seeds};

/// Each text may start with its extension, as in `abnf: s = "a"`.
fn compare(old: &str, new: &str) -> Comparison {
    let read = |text: &str| match text.split_once(": ").filter(|(it, _)| ["abnf", "g4", "y", "ebnf", "md"].contains(it))
    {
        Some((extension, text)) => read_as(extension, &format!("{text}\n")),
        None => read(&format!("{text}\n")),
    };
    read(old).compare(&read(new), &Cancel::default()).unwrap()
}

/// The verdict, then `-` before the old grammar's own sentence and `+` before the new one's, each with what it needs.
fn summary(comparison: &Comparison) -> String {
    let sides =
        [('-', &comparison.only_old), ('+', &comparison.only_new)].into_iter().filter_map(|(sign, difference)| {
            difference.as_ref().map(|it| format!(" {sign}[{}] {}", it.text, it.needs.as_deref().unwrap_or("by order")))
        });
    format!("{}{}", comparison.verdict, sides.collect::<String>())
}

/// Runs all cases before it fails.
fn check(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(old, new, expected)| {
        let (comparison, reversed) = (compare(old, new), compare(new, old));
        let (verdict, note) = expected.split_once(" // ").unwrap_or((expected, ""));
        let holds = summary(&comparison) == verdict && comparison.notes.join(" ").contains(note);
        (!holds || reversed.verdict != comparison.verdict).then(|| {
            format!("{old}\n  against\n{new}\n  is {} {:?}\n  not {expected}\n", summary(&comparison), comparison.notes)
        })
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const LEFT: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | n";

#[test]
fn rewrites_by_hand_are_proved_equal() {
    let equal = [
        (LEFT, "X → Y | X + Y\nY → Z | Y * Z\nZ → n | ( X )"),
        (LEFT, "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | n"),
        (LEFT, "E → T + E | T\nT → F * T | F\nF → ( E ) | n"),
        (LEFT, "E → E + E | E * E | ( E ) | n"),
        (LEFT, "E → E + T | T\nT → T * F | F\nF → ( E + T ) | ( T ) | n"),
        (LEFT, "ebnf: expr ::= term ('+' term)*\nterm ::= factor ('*' factor)*\nfactor ::= '(' expr ')' | 'n'"),
        ("S → i c S | i c S e S | x", "S → i c S R | x\nR → e S | ε"),
        ("S → a S a | b S b | a | b | ε", "S → a A | b B | ε\nA → S a | ε\nB → S b | ε"),
        ("S → A a | b\nA → A c | S d | ε", "S → A a | b\nA → b d B | B\nB → c B | a d B | ε"),
        ("S → a S b | a b", "S → a X b\nX → a X b | ε"),
        ("S → a S b | ε", "Z → A T | A B | ε\nS → A T | A B\nT → S B\nA → a\nB → b"),
        ("S → ( S ) S | ε", "S → S S | ( S ) | ε"),
        ("S → a S | b S | ε", "S → A S | ε\nA → a A | B\nB → B b | ε"),
        ("S → a T\nT → b S | ε", "S → S b a | a"),
        ("S → a S", "S → S b\nT → c"),
    ];
    check(&equal.map(|(old, new)| (old, new, "equal")));
}

#[test]
fn a_difference_comes_with_a_shortest_sentence_and_its_cause() {
    check(&[
        (LEFT, "E → T E'\nE' → + T | ε\nT → T * F | F\nF → ( E ) | n", "different -[n + n + n] E → E + T"),
        (LEFT, "E → E + T | T\nT → T * F | F\nF → ( E ) | n | - F", "different +[- n] F → - F"),
        ("S → a S b | ε", "S → a S b | a b", "different -[] S → ε"),
        ("S → a | b", "S → a | c", "different -[b] S → b +[c] S → c"),
        ("S → a S", "S → a", "different +[a] S → a"),
        ("S → a\nT → b", "T → b\nS → a", "different -[a] S → a +[b] T → b // starts from `S`"),
    ]);
    let lost = compare(LEFT, "E → E + T | T\nT → T * F | F\nF → n");
    assert_eq!((lost.new_within_old, lost.old_within_new), (true, false));
    let difference = lost.only_old.unwrap();
    assert_eq!((difference.terminals.join(" "), difference.is_shortest), (r#""(" "n" ")""#.to_owned(), true));
    assert_eq!(&LEFT[difference.span.unwrap().start()..difference.span.unwrap().end()], "( E )");
}

#[test]
fn what_is_neither_proved_nor_refuted_is_unknown() {
    let comparison = compare("S → a S b S | b S a S | ε", "S → a B | b A | ε\nA → a S | b A A\nB → b S | a B B");
    assert_eq!(comparison.verdict, Sameness::Unknown);
    assert!(comparison.agree_up_to >= Some(10) && comparison.sentences_tried > 100, "{comparison:?}");
    // Showing that each `else` finds a matched statement takes counting.
    let matched = compare("S → i S | i S e S | x", "S → M | U\nM → i M e M | x\nU → i S | i M e U");
    assert_eq!((matched.verdict, matched.new_within_old), (Sameness::Unknown, true));
    check(&[("<s> ::= 'a' <s> | 'b'", "<s> ::= 'a' <s> | 'b\n<t> ::= (", "unknown // has a syntax error")]);
}

#[test]
fn a_difference_too_long_to_enumerate_is_found_by_aiming() {
    let nest = |last: &str| {
        let levels = (0..30).map(|n| format!("<r{n}> ::= 'k{n}' <r{}> ';' | <any>\n", n + 1));
        format!("{}<r30> ::= {last}\n<any> ::= 'p' | 'q' | '(' <any> <any> ')'", levels.collect::<String>())
    };
    let difference = compare(&nest("'end' | 'stop'"), &nest("'end'")).only_old.unwrap();
    assert_eq!((difference.terminals.len(), difference.needs.unwrap()), (61, "<r30> → 'stop'".to_owned()));
    assert!(!difference.is_shortest);
}

#[test]
fn characters_are_compared_however_they_are_grouped() {
    check(&[
        (r#"abnf: s = %s"ab" / 2%x63"#, "abnf: s = %x61 %x62 / %x63.63", "equal"),
        ("abnf: s = 1*%x30-39", "abnf: s = (%x30-34 / %x35-39) *DIGIT", "equal"),
        (r#"abnf: s = "a""#, r#"abnf: s = %s"a""#, r#"different -[A] s → "a""#),
        ("abnf: s = 1*3DIGIT", "abnf: s = 1*4DIGIT", "different +[0000] s → 1*4DIGIT"),
        ("abnf: s = %x61 s %x62 / %x63", "S → a S b | c", "equal // read over characters"),
        ("abnf: s = %x61 s %x62 / %x63", "y: %%\ns : 'a' s 'b' | 'c' ;", "unknown // has a lexer"),
        ("abnf: s = %x61 <a letter>", "abnf: s = %x61 <any letter>", "unknown // prose"),
    ]);
}

#[test]
fn tokens_are_compared_by_what_they_match() {
    let antlr = |rules: &str| format!("g4: grammar G;\n{rules}\nWS : [ \\t\\r\\n]+ -> skip ;");
    let list = antlr("s : 'let' ID (',' ID)* EOF ;\nID : [a-z]+ ;");
    check(&[
        (&list, &antlr("s : LET l EOF ;\nl : N | l ',' N ;\nLET : 'let' ;\nN : [a-z] [a-z]* ;"), "equal"),
        (&list, &antlr("s : 'let' ID (',' ID)* EOF ;\nID : [a-z] [a-z0-9]* ;"), "different +[let a0] ID"),
        (&list, "ebnf: s ::= 'let' name (',' name)*\nname ::= [a-z]+", "equal"),
        (&list, "y: %token ID\n%%\ns : \"let\" ID | s ',' ID ;", "equal // the name alone"),
        (&list, &format!("{list}\nC : '#' ~[\\n]* -> skip ;"), "unknown // skips `#`"),
        // The same rules, but the earlier token now wins.
        (
            &antlr("s : A ;\nA : [a-c] ;\nB : [c-d] ;"),
            &antlr("s : A ;\nB : [c-d] ;\nA : [a-c] ;"),
            "different -[c] s → A",
        ),
    ]);
}

#[test]
fn the_order_of_alternatives_counts_where_choice_is_ordered() {
    check(&[
        ("S <- 'ab' / 'a'", "S <- 'a' / 'ab'", "different -[ab] by order"),
        ("S <- 'a'* 'a' / 'b'", "S <- 'a'+ / 'b'", "different +[a] by order"),
        ("S <- 'a' / 'ab'", "S <- 'a'", "unknown // ordered choice"),
        ("S <- 'ab' / 'a'", "T <- 'ab' / 'a'", "equal"),
        ("S <- 'a' S 'b' / 'c'", "S <- 'c' / 'a' T\nT <- S 'b'", "equal"),
        ("S <- !'a' [a-c]", "S <- [b-c]", "unknown // predicates"),
        ("S <- !'a' [a-c]", "S <- !'b' [a-c]", "unknown // predicates"),
        ("S <- !'a' [a-c]", "S  <-  !'a' [a-c]  # no a", "equal"),
    ]);
}

#[test]
fn what_the_verdict_is_not_about_is_said() {
    check(&[
        ("S → a S | b\nT → b", "S → a S | b\nT → c", "equal // does not use `T`"),
        ("y: %left '+'\n%%\ne : e '+' e | 'n' ;", "y: %nonassoc '+'\n%%\ne : e '+' e | 'n' ;", "equal // precedence"),
    ]);
}

/// One use of a rule is written out, which keeps the language.
fn inlined(model: &Model, random: &mut Rng) -> Model {
    let places =
        model.productions.iter().enumerate().flat_map(|(at, (_, rhs))| (0..rhs.len()).map(move |dot| (at, dot)));
    let uses: Vec<_> = places.filter(|&(at, dot)| model.is_rule(&model.productions[at].1[dot])).collect();
    let Some((at, dot)) = random.choice(uses) else { return model.clone() };
    let (mut new, (lhs, rhs)) = (model.clone(), &model.productions[at]);
    let written =
        model.alternatives(&rhs[dot]).map(|body| (lhs.clone(), [&rhs[..dot], body, &rhs[dot + 1..]].concat()));
    new.productions.splice(at..=at, written.collect::<Vec<_>>());
    new
}

/// One alternative gets a symbol more or less, which may or may not keep it.
fn mutated(model: &Model, random: &mut Rng) -> Model {
    let mut new = model.clone();
    let symbols = [model.rules(), vec!["a".to_owned(), "b".to_owned()]].concat();
    let (lhs, mut rhs) = new.productions[random.usize(..model.productions.len())].clone();
    match random.usize(..=rhs.len()) {
        at if at < rhs.len() && random.bool() => drop(rhs.remove(at)),
        at => rhs.insert(at, random.choice(symbols).unwrap()),
    }
    new.productions.push((lhs, rhs));
    let gone = random.usize(..new.productions.len());
    if random.bool() && new.alternatives(&new.productions[gone].0).count() > 1 {
        new.productions.remove(gone);
    }
    new
}

const LONGEST: usize = 5;

/// Panics unless all that a comparison says fits the sentences of each side, up to `LONGEST`.
fn verify(comparison: &Comparison, sentences: [&BTreeSet<Sentence>; 2], must_find: bool, texts: &str) {
    let said = [(&comparison.only_old, comparison.old_within_new), (&comparison.only_new, comparison.new_within_old)];
    for (side, (difference, is_within)) in said.into_iter().enumerate() {
        let own: BTreeSet<&Sentence> = sentences[side].difference(sentences[1 - side]).collect();
        let least = own.iter().map(|sentence| sentence.len()).min();
        assert!(!is_within || own.is_empty(), "a false proof for\n{texts}");
        let found = difference.as_ref().map(|it| it.terminals.iter().map(|symbol| bare(symbol)).collect::<Sentence>());
        let found = found.filter(|found| found.len() <= LONGEST);
        assert!(found.as_ref().is_none_or(|found| own.contains(found)), "{found:?} is no witness for\n{texts}");
        assert!(!must_find || found.map(|found| found.len()) == least, "{comparison:?} for\n{texts}");
    }
    assert_eq!(comparison.verdict == Sameness::Equal, comparison.old_within_new && comparison.new_within_old);
}

#[test]
fn verdicts_agree_with_enumeration() {
    let mut verdicts = Vec::new();
    for mut random in seeds(120) {
        let old = Model::random(&mut random);
        let new = mutated(&inlined(&old, &mut random), &mut random);
        let comparison = compare(&old.to_bnf(), &new.to_bnf());
        let texts = format!("{}against\n{}", old.to_bnf(), new.to_bnf());
        verify(&comparison, [&old.sentences(LONGEST), &new.sentences(LONGEST)], true, &texts);
        verdicts.push(comparison.verdict);
    }
    let count = |verdict| verdicts.iter().filter(|&&it| it == verdict).count();
    assert!(count(Sameness::Equal) > 20 && count(Sameness::Different) > 20, "the grammars are too easy");
}

#[test]
fn rewrites_are_never_different_and_nearly_always_proved() {
    let fixes = [Fix::LeftRecursion, Fix::LeftFactor, Fix::Useless, Fix::UnitRules, Fix::Chomsky];
    let (mut all, mut proved) = (0, 0);
    for mut random in seeds(60) {
        let Some(model) = Model::random(&mut random).reduced() else { continue };
        let old = model.to_bnf();
        for new in [inlined(&model, &mut random).to_bnf(), read(&old).fix(&[random.choice(fixes).unwrap()]).text] {
            let verdict = compare(&old, &new).verdict;
            assert_ne!(verdict, Sameness::Different, "{old}against\n{new}");
            (all, proved) = (all + 1, proved + usize::from(verdict == Sameness::Equal));
        }
    }
    assert!(proved * 10 >= all * 9, "{proved} of {all}");
}

/// Where a symbol ends under ordered choice, by the definition. The grammar has no left recursion.
fn ordered_end(model: &Model, symbol: &str, input: &[String], at: usize) -> Option<usize> {
    if !model.is_rule(symbol) {
        return (input.get(at)? == symbol).then_some(at + 1);
    }
    model.alternatives(symbol).find_map(|rhs| rhs.iter().try_fold(at, |at, part| ordered_end(model, part, input, at)))
}

#[test]
fn ordered_verdicts_agree_with_a_recursive_descent() {
    let mut different = 0;
    for mut random in seeds(150) {
        let old = Model::random(&mut random);
        let mut new = if random.bool() { old.clone() } else { inlined(&old, &mut random) };
        random.shuffle(&mut new.productions);
        if old.reduced().as_ref() != Some(&old) || old.rules().iter().any(|rule| old.is_left_recursive(rule)) {
            continue;
        }
        let [before, after] = [&old, &new].map(|model| format!("# bnf-lsp: target=peg\n{}", model.to_bnf()));
        let sentences = [&old, &new].map(|model| {
            let mut all = model.sentences(LONGEST);
            all.retain(|sentence| ordered_end(model, "S", sentence, 0) == Some(sentence.len()));
            all
        });
        let comparison = compare(&before, &after);
        verify(&comparison, sentences.each_ref(), true, &format!("{before}against\n{after}"));
        different += usize::from(comparison.verdict == Sameness::Different);
    }
    assert!(different > 0, "the grammars are too easy");
}

#[test]
fn the_text_of_a_witness_is_an_input_for_parse() {
    let [old, new] =
        ["[a-z]+", "[a-z] [a-z]?"].map(|name| read_as("ebnf", &format!("s ::= '(' s ')' | name\nname ::= {name}\n")));
    let text = old.compare(&new, &Cancel::default()).unwrap().only_old.unwrap().text;
    let accepts = |document: &Document| matches!(document.parse(&text, &Cancel::default()), Ok(Parse::Accepted(_)));
    assert_eq!((&text[..], accepts(&old), accepts(&new)), ("aaa", true, false));
}

#[test]
fn a_parser_that_takes_one_token_for_another_is_not_proved_equal() {
    let rules = "s ::= ID.\ns ::= KW X.\n";
    let [old, new] = [&format!("%fallback ID KW.\n{rules}"), rules].map(|text| read_as("lemon", text));
    assert_eq!(old.compare(&new, &Cancel::default()).unwrap().verdict, Sameness::Unknown);
}

#[test]
fn a_witness_over_octets_is_written_as_its_bytes() {
    check(&[("abnf: s = %x61 %x80-FF", "abnf: s = %x61", r"different -[a\x80] s → %x61 %x80-FF +[a] s → %x61")]);
}
