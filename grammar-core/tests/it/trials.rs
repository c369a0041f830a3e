//! Trying inputs: precedence, other start symbols, the moments of a parse, and keeping an example.

use grammar_core::{Cancel, Document, Edit, Parse, Ruling, Target, TraceEnd, Tree, TreeNode};

use crate::{findings, read, read_as, seeds};

/// The leaves, with brackets around each rule that has several children.
fn bracketed(nodes: &[TreeNode]) -> String {
    let starts: Vec<usize> = (1..nodes.len()).filter(|&at| nodes[at].depth == nodes[0].depth + 1).collect();
    let ends = starts.iter().copied().skip(1).chain([nodes.len()]);
    let parts: Vec<String> = starts.iter().zip(ends).map(|(&start, end)| bracketed(&nodes[start..end])).collect();
    match parts.len() {
        0 => nodes[0].label.trim_matches('\'').to_owned(),
        1 => parts.concat(),
        _ => format!("({})", parts.concat()),
    }
}

fn judge(document: &Document, rule: Option<&str>, input: &str) -> (Vec<Tree>, Option<Ruling>) {
    let (parse, ruling) = document.trial(rule).unwrap().parse(input, &Cancel::default()).unwrap();
    (if let Parse::Accepted(trees) = parse { trees } else { Vec::new() }, ruling)
}

/// The textbook's meaning of precedence: split at the loosest operator. `None` where two of those are `%nonassoc`.
fn grouped(operators: &[(char, usize)], sides: &[&str]) -> Option<String> {
    let Some(loosest) = operators.iter().map(|&(_, level)| level).min() else { return Some("n".to_owned()) };
    let places: Vec<usize> = (0..operators.len()).filter(|&at| operators[at].1 == loosest).collect();
    let at = match sides[loosest] {
        "left" => places[places.len() - 1],
        "nonassoc" if places.len() > 1 => return None,
        _ => places[0],
    };
    Some(format!("({}{}{})", grouped(&operators[..at], sides)?, operators[at].0, grouped(&operators[at + 1..], sides)?))
}

#[test]
fn the_first_tree_is_the_one_that_precedence_means() {
    for mut random in seeds(200) {
        let sides = [(); 3].map(|()| random.choice(["left", "right", "nonassoc"]).unwrap());
        let all = [('+', 0), ('-', random.usize(..3)), ('*', 1), ('^', 2)];
        let declare = |level: usize| {
            let tokens: String = all.iter().filter(|it| it.1 == level).map(|(sign, _)| format!(" '{sign}'")).collect();
            format!("%{}{tokens}\n", sides[level])
        };
        let body: String = all.iter().map(|(sign, _)| format!("e '{sign}' e | ")).collect();
        let text = format!("{}%%\ne : {body}'n' ;\n", String::from_iter((0..3).map(declare)));
        let operators: Vec<_> = (0..random.usize(2..6)).map(|_| random.choice(all).unwrap()).collect();
        let input = format!("n{}", String::from_iter(operators.iter().map(|(sign, _)| format!(" {sign} n"))));
        let (trees, ruling) = judge(&read_as("y", &text), None, &input);
        match (grouped(&operators, &sides), ruling) {
            (Some(expected), Some(Ruling::Chooses(_))) => {
                assert_eq!(bracketed(trees[0].nodes()), expected, "{text}");
                assert_ne!(bracketed(trees[1].nodes()), expected, "{text}");
            }
            (None, Some(Ruling::Refuses(why))) => assert!(why.contains("%nonassoc"), "{why}"),
            other => panic!("{other:?} for {input} in\n{text}"),
        }
    }
}

#[test]
fn a_ruling_names_its_reasons_and_claims_no_more() {
    let text = "%left '+'\n%left '*'\n%%\ns : e | 'i' s | 'i' s 'x' s ;\ne : e '+' e | e '*' e | 'n' ;\n";
    let ruling = |input| judge(&read_as("y", text), None, input).1;
    let chosen = "Declared precedence chooses the first tree: `'*'` binds tighter than `'+'`.";
    assert_eq!(ruling("n + n * n"), Some(Ruling::Chooses(chosen.to_owned())));
    assert!(matches!(ruling("i i n + n + n x n"), Some(Ruling::LeavesOpen(_))));
    assert_eq!((ruling("n + n"), ruling("n +")), (None, None));
    let long = ruling(&format!("{}n", "i ".repeat(6_000))).unwrap();
    assert_eq!(long.text(), "Declared precedence was not applied: the input is too long.");
}

#[test]
fn two_trees_are_cut_to_where_they_part() {
    let (trees, _) = judge(&read("S → a L b\nL → E ; E\nE → E + E | n\n"), None, "a n + n + n ; n b");
    let mut parts = trees[0].where_they_part(&trees[1]).map(|part| bracketed(part.nodes()));
    parts.sort();
    assert_eq!(parts, ["((n+n)+n)", "(n+(n+n))"]);
}

const SUMS: &str = "E → T R\nR → + T R | ε\nT → ( E ) | id\nU → ! T\n";

#[test]
fn any_rule_can_start_even_an_unreachable_one() {
    let document = read(SUMS);
    assert_eq!(bracketed(judge(&document, Some("U"), "! id").0[0].nodes()), "(!id)");
    assert!(judge(&document, Some("T"), "id + id").0.is_empty());
    for kind in [Target::Ll1, Target::Slr1, Target::Lalr1, Target::Lr1] {
        let (trial, cancel) = (document.trial(Some("U")).unwrap(), Cancel::default());
        assert_eq!(trial.table(kind, &cancel).unwrap().trace("! id", &cancel).unwrap().end, TraceEnd::Accepted);
    }
    assert_eq!(document.trial(Some("V")).err().unwrap().to_string(), "`V` heads no rule");
}

#[test]
fn every_moment_holds_the_input_read_and_the_last_is_the_whole_tree() {
    let (document, cancel) = (read(SUMS), Cancel::default());
    let trial = document.trial(None).unwrap();
    for input in document.generate(grammar_core::Sampling::Random(1), 20, 15).unwrap().sentences {
        for kind in [Target::Ll1, Target::Slr1, Target::Lalr1, Target::Lr1] {
            let table = trial.table(kind, &cancel).unwrap();
            let trace = table.trace(&input, &cancel).unwrap();
            for (index, step) in trace.steps.iter().enumerate() {
                let moment = trace.moment(index);
                let built = &moment.forest[..if kind == Target::Ll1 { moment.frontier } else { moment.forest.len() }];
                let leaves = built.iter().filter(|node| !node.is_expanded).map(|node| &*node.label);
                assert_eq!(Vec::from_iter(leaves), trace.tokens[..moment.read]);
                let Some(row) = step.row else { continue };
                let cell = table.cells(row).into_iter().find(|cell| Some(cell.column) == step.column).unwrap();
                let (entry, action) = (&cell.actions[0], step.action.replace("shift ", "s"));
                assert!(
                    action.starts_with(entry) || entry.starts_with('r') && action.starts_with("reduce"),
                    "{step:?}"
                );
                assert_eq!(moment.states.last().copied().unwrap_or(row), row);
            }
            assert_eq!(trace.moment(usize::MAX).forest, judge(&document, None, &input).0[0].nodes(), "{input}");
        }
    }
}

#[test]
fn the_stepper_takes_an_inferred_token_whole() {
    let text = "<sum> ::= <number> <rest>\n<rest> ::= \"+\" <sum> | \"\"\n<number> ::= <digit> | <digit> <number>\n\
                <digit> ::= \"0\" | \"1\" | \"2\"\n# bnf-lsp: level=tokens tokens=number\n";
    let (trial, cancel) = (read(text).trial(None).unwrap(), Cancel::default());
    let trace = trial.table(Target::Ll1, &cancel).unwrap().trace("12 + 0", &cancel).unwrap();
    assert_eq!((trace.tokens.join(" "), trace.end), ("<number> \"+\" <number> $".to_owned(), TraceEnd::Accepted));
}

#[test]
fn a_kept_example_stands_above_its_rule_or_is_declined() {
    let keep = |text: &str, rule, input, accept| {
        let edits = read(text).example_edits(rule, input, accept).map_err(|why| why.to_string())?;
        Ok::<_, String>(Edit::apply(&edits, text))
    };
    let kept = keep("S → T T\nT → a\n", Some("T"), " a\n", true).unwrap();
    assert_eq!(kept, "S → T T\n# accept: a\nT → a\n");
    assert_eq!(findings(&read(&kept)), []);
    assert_eq!(keep(&kept, Some("T"), "a", false).unwrap(), kept.replace("accept", "reject"));
    assert!(keep(&kept, Some("T"), "a", true).unwrap_err().contains("already"));
    assert!(keep(&kept, None, "a\na", true).unwrap_err().contains("one line"));
    assert!(keep("%%\ns : '*' '/' ;\n", None, "*/", true).unwrap_err().contains("cannot hold it"));
}
