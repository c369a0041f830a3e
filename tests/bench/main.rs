//! The benchmark, beside Bison. `docs/performance.md` has the method and the figures.
//!
//!     cargo bench -p bnf-lsp -- [YACC_FILE...] [--ambiguous YACC_FILE...]
//!     cargo bench -p bnf-lsp -- --worst FILE...
//!     cargo bench -p bnf-lsp -- --parsing [TOML_ABNF]
//!     cargo bench -p bnf-lsp -- --memory

#[expect(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/client.rs"]
mod client;
mod grammars;
mod parsing;
mod server;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_bnf-lsp");
const RUNS: usize = 11;
/// Files that `--worst` lists.
const SLOWEST: usize = 5;

fn main() {
    // Cargo runs benchmarks in the package's folder; paths are meant from the repository's.
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
    let arguments: Vec<PathBuf> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").map(PathBuf::from).collect();
    let mut lists = arguments.split(|argument| argument == Path::new("--ambiguous"));
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: String| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    match arguments.first().and_then(|first| first.to_str()) {
        Some("--parsing") => {
            arguments[1..].iter().for_each(|grammar| parsing::toml(grammar, &write));
            return parsing::beside_peers(&write);
        }
        Some("--worst") => return worst(&arguments[1..]),
        Some("--memory") => return server::memory(),
        _ => {}
    }
    for file in [write("sql-like.y", grammars::sql_like(400))].iter().chain(lists.next().unwrap_or_default()) {
        whole_grammar(file);
    }

    let [small, large] = [500, 5000].map(|count| write(&format!("grow{count}.bnf"), grammars::statements(count)));
    let ratio = |measure: fn(&str, &[&OsStr]) -> f64| {
        measure(BINARY, &["check".as_ref(), large.as_ref()]) / measure(BINARY, &["check".as_ref(), small.as_ref()])
    };
    println!(
        "ten times the rules: {:.1} times the time, {:.1} times the memory",
        ratio(milliseconds),
        ratio(megabytes)
    );
    for text in [100, 1000].map(grammars::statements) {
        println!("edit of a comment in {} KB of BNF, p90: {:.1} ms", text.len() / 1000, server::edit_of_bnf(&text));
    }
    let input = write("input.json", grammars::json_text(100_000));
    for (name, grammar) in [
        ("loops", PathBuf::from("docs/examples/json.ebnf")),
        ("right recursion", write("json.bnf", grammars::RIGHT_RECURSIVE_JSON.to_owned())),
    ] {
        let arguments =
            ["parse".as_ref(), grammar.as_os_str(), "--format=json".as_ref(), "--input-file".as_ref(), input.as_ref()];
        println!("parse 100,000 tokens of JSON, with {name}: {:.0} ms", milliseconds(BINARY, &arguments));
    }
    server::requests_during_a_search();
    lists.for_each(ambiguities);
}

fn once(program: &str, arguments: &[&OsStr]) -> f64 {
    let began = Instant::now();
    let status = Command::new(program).args(arguments).stdout(Stdio::null()).stderr(Stdio::null()).status();
    // `check` gives 1 for a grammar with an error, after the same work.
    let most = i32::from(arguments.first().is_some_and(|&command| command == "check"));
    let code = status.as_ref().ok().and_then(|status| status.code());
    assert!(code.is_some_and(|code| code <= most), "{program} {arguments:?}: {status:?}");
    began.elapsed().as_secs_f64() * 1000.0
}

fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) * percent / 100]
}

fn milliseconds(program: &str, arguments: &[&OsStr]) -> f64 {
    percentile((0..RUNS).map(|_| once(program, arguments)).collect(), 50)
}

fn megabytes(program: &str, arguments: &[&OsStr]) -> f64 {
    let output = Command::new("time").args(["-f", "%M", program]).args(arguments).output().expect("GNU time is needed");
    String::from_utf8_lossy(&output.stderr).split_whitespace().next_back().unwrap().parse::<f64>().unwrap() / 1024.0
}

/// The wall time that Bison itself reports for its LR(0) and LALR(1) phases.
fn bison_phases(file: &Path) -> f64 {
    let report = Command::new("bison").args(["-fsyntax-only", "--trace=time"]).arg(file).output().unwrap().stderr;
    let report = String::from_utf8_lossy(&report);
    let phases =
        report.lines().filter(|line| ["LR(0)", "LALR(1)"].iter().any(|phase| line.trim_start().starts_with(phase)));
    phases
        .filter_map(|line| line.split_whitespace().filter_map(|word| word.parse::<f64>().ok()).next_back())
        .sum::<f64>()
        * 1000.0
}

fn whole_grammar(file: &Path) {
    let (theirs, ours) = (["-fsyntax-only".as_ref(), file.as_os_str()], ["check".as_ref(), file.as_os_str()]);
    let bison = milliseconds("bison", &theirs);
    let phases = percentile((0..RUNS).map(|_| bison_phases(file)).collect(), 50);
    println!("{}", file.file_name().unwrap().display());
    println!(
        "  bison -fsyntax-only: {bison:.0} ms, {:.1} MiB; its LR(0) and LALR(1) phases: {phases:.0} ms",
        megabytes("bison", &theirs)
    );
    let times = [("check", milliseconds(BINARY, &ours))]
        .into_iter()
        .chain(server::edits(&std::fs::read_to_string(file).unwrap()));
    times.for_each(|(what, time)| println!("  {what}: {time:.1} ms, {:.0} times faster", bison / time));
    for (what, time) in server::light_bulb(&std::fs::read_to_string(file).unwrap()) {
        println!("  {what}: {time:.1} ms");
    }
    println!("  check: {:.1} MiB", megabytes(BINARY, &ours));
}

fn worst<'a>(files: &'a [PathBuf]) {
    let slowest_first = |files: Vec<_>, measure: fn(&str, &[&OsStr]) -> f64| {
        let timed = |file: &'a PathBuf| (measure(BINARY, &["check".as_ref(), file.as_ref()]), file);
        let mut times = Vec::from_iter(files.into_iter().map(timed));
        times.sort_by(|one, other| other.0.total_cmp(&one.0));
        times
    };
    // Repeated runs are spent only on the files that one run shows to be slow.
    let suspects = slowest_first(files.iter().collect(), once).into_iter().take(2 * SLOWEST).map(|(_, file)| file);
    let times = slowest_first(suspects.collect(), milliseconds);
    println!("check on {} files, the slowest first", files.len());
    times.iter().take(SLOWEST).for_each(|(time, file)| println!("  {}: {time:.0} ms", file.display()));
    for file in files.iter().filter(|file| file.extension().is_some_and(|extension| extension == "y")) {
        let time = server::edit_to_done(&std::fs::read_to_string(file).unwrap());
        println!("{}: edit to `done`, p90: {time:.1} ms", file.display());
    }
}

fn ambiguities(files: &[PathBuf]) {
    let total = |program, flags: &[&str]| -> f64 {
        files
            .iter()
            .map(|file| once(program, &flags.iter().map(OsStr::new).chain([file.as_os_str()]).collect::<Vec<_>>()))
            .sum()
    };
    let (ours, bison) = (
        total(BINARY, &["analyze", "--explain", "--format=json"]),
        total("bison", &["-fsyntax-only", "-Wcounterexamples"]),
    );
    println!(
        "explaining {} files: {:.2} s; bison -Wcounterexamples: {:.0} s, {:.0} times as long",
        files.len(),
        ours / 1000.0,
        bison / 1000.0,
        bison / ours
    );
}
