//! Tables and traces of the textbook grammars. The values come from the constructions, not from this program.

use grammar_core::{Cancel, Target, TraceEnd};

use crate::read;

const EXPRESSIONS: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n";
const EXPRESSIONS_LL1: &str = "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n";
const PAIRS: &str = "S → C C\nC → c C | d\n";

fn rows(grammar: &str, kind: Target) -> Vec<String> {
    let document = read(grammar);
    let table = document.table(kind, &Cancel::default()).unwrap();
    let columns = table.columns();
    let row = |row| {
        table
            .cells(row)
            .iter()
            .map(|cell| format!("{}:{}", columns[cell.column], cell.actions.join("/")))
            .collect::<Vec<_>>()
            .join("  ")
    };
    (0..table.row_count()).map(row).collect()
}

fn trace(grammar: &str, kind: Target, input: &str) -> (Vec<String>, TraceEnd) {
    let trace = read(grammar).trace(kind, input, &Cancel::default()).unwrap();
    let steps = trace.steps.into_iter().map(|step| {
        [step.stack, step.input, step.action].into_iter().chain(step.conflict).collect::<Vec<_>>().join(" | ")
    });
    (steps.collect(), trace.end)
}

#[test]
fn slr_table_of_expressions() {
    let expected = [
        "(:s4  id:s5  E:1  T:2  F:3",
        "+:s6  $:acc",
        "+:r2  *:s7  ):r2  $:r2",
        "+:r4  *:r4  ):r4  $:r4",
        "(:s4  id:s5  E:8  T:2  F:3",
        "+:r6  *:r6  ):r6  $:r6",
        "(:s4  id:s5  T:9  F:3",
        "(:s4  id:s5  F:10",
        "+:s6  ):s11",
        "+:r1  *:s7  ):r1  $:r1",
        "+:r3  *:r3  ):r3  $:r3",
        "+:r5  *:r5  ):r5  $:r5",
    ];
    assert_eq!(rows(EXPRESSIONS, Target::Slr1), expected);
    assert_eq!(rows(EXPRESSIONS, Target::Lalr1), expected);
    assert_eq!(rows(EXPRESSIONS, Target::Lr0)[2], "+:r2  *:s7/r2  (:r2  ):r2  id:r2  $:r2");
    assert_eq!(read(EXPRESSIONS).table(Target::Lr0, &Cancel::default()).unwrap().conflicts(), [2, 9]);
}

#[test]
fn canonical_and_lalr_tables_of_pairs() {
    let canonical = [
        "c:s3  d:s4  S:1  C:2",
        "$:acc",
        "c:s6  d:s7  C:5",
        "c:s3  d:s4  C:8",
        "c:r3  d:r3",
        "$:r1",
        "c:s6  d:s7  C:9",
        "$:r3",
        "c:r2  d:r2",
        "$:r2",
    ];
    assert_eq!(rows(PAIRS, Target::Lr1), canonical);
    let merged = [
        "c:s3  d:s4  S:1  C:2",
        "$:acc",
        "c:s3  d:s4  C:5",
        "c:s3  d:s4  C:6",
        "c:r3  d:r3  $:r3",
        "$:r1",
        "c:r2  d:r2  $:r2",
    ];
    assert_eq!(rows(PAIRS, Target::Lalr1), merged);
    let state = read(PAIRS).table(Target::Lr1, &Cancel::default()).unwrap().state(3).unwrap();
    assert_eq!(
        [state.kernel, state.closure],
        [vec!["C → c • C  { c, d }"], vec!["C → • c C  { c, d }", "C → • d  { c, d }"]]
    );
}

#[test]
fn ll1_table_of_expressions() {
    let expected = [
        "(:E → T E'  id:E → T E'",
        "+:E' → + T E'  ):E' → ε  $:E' → ε",
        "(:T → F T'  id:T → F T'",
        "+:T' → ε  *:T' → * F T'  ):T' → ε  $:T' → ε",
        "(:F → ( E )  id:F → id",
    ];
    assert_eq!(rows(EXPRESSIONS_LL1, Target::Ll1), expected);
}

#[test]
fn lr_trace_marks_the_handle() {
    let expected = [
        " | id * id $ | shift 5",
        "⟨id⟩ | * id $ | reduce F → id",
        "⟨F⟩ | * id $ | reduce T → F",
        "T | * id $ | shift 7",
        "T * | id $ | shift 5",
        "T * ⟨id⟩ | $ | reduce F → id",
        "⟨T * F⟩ | $ | reduce T → T * F",
        "⟨T⟩ | $ | reduce E → T",
        "E | $ | accept",
    ];
    for kind in [Target::Slr1, Target::Lalr1] {
        assert_eq!(trace(EXPRESSIONS, kind, "id*id"), (expected.map(str::to_owned).to_vec(), TraceEnd::Accepted));
    }
}

#[test]
fn ll_trace_stops_where_no_entry_fits() {
    let expected = [
        "E $ | id + $ | E → T E'",
        "T E' $ | id + $ | T → F T'",
        "F T' E' $ | id + $ | F → id",
        "id T' E' $ | id + $ | match id",
        "T' E' $ | + $ | T' → ε",
        "E' $ | + $ | E' → + T E'",
        "+ T E' $ | + $ | match +",
        "T E' $ | $ | error: expected `(` or `id`",
    ];
    assert_eq!(trace(EXPRESSIONS_LL1, Target::Ll1, "id +"), (expected.map(str::to_owned).to_vec(), TraceEnd::Rejected));
}

#[test]
fn a_trace_says_how_a_conflict_was_settled() {
    let at_conflict = |grammar| trace(grammar, Target::Lalr1, "n + n + n").0[5].clone();
    assert_eq!(
        at_conflict("E → E + E | n\n"),
        "E + E | + n $ | shift 3 | conflict with `reduce E → E + E`; shifting wins, as in yacc"
    );
    assert_eq!(
        at_conflict("%left +\nE → E + E | n\n"),
        "⟨E + E⟩ | + n $ | reduce E → E + E | conflict with `shift 3`; declared precedence settles it"
    );
    assert_eq!(
        trace(EXPRESSIONS, Target::Ll1, "id").0[1],
        "E + T $ | id $ | error: E is left-recursive, and would be expanded for ever"
    );
    assert_eq!(trace("S → A S | b\nA → ε\n", Target::Lr0, "").1, TraceEnd::CutShort);
}
