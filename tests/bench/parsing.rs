//! `parse` beside Lark's two parsers and the Python package `abnf`, on the same grammars and inputs.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{BINARY, grammars, megabytes, milliseconds};

/// Tokens of JSON. The slowest of the peers takes some seconds for so many.
const TOKENS: usize = 20_000;

const JSON_IN_LARK: &str = r#"
start: value
?value: "{" [pair ("," pair)*] "}" | "[" [value ("," value)*] "]" | STRING | NUMBER | "true"
pair: STRING ":" value
STRING: /"[^"]*"/
NUMBER: /[0-9]+/
%ignore /[ \n]+/
"#;

const JSON_IN_ABNF: &str = r#"value = "{" gap [pair *("," gap pair)] "}" gap / "[" gap [value *("," gap value)] "]" gap
value =/ string / 1*DIGIT gap / "true" gap
pair = string ":" gap value
string = DQUOTE *(%x20-21 / %x23-7E) DQUOTE gap
gap = *(SP / LF)
"#;

pub fn beside_peers(write: &dyn Fn(&str, String) -> PathBuf) {
    let text = grammars::json_text(TOKENS);
    println!("parse {} KB of JSON", text.len() / 1000);
    let input = write("peers.json", text);
    for (name, grammar, peers) in
        [("json.lark", JSON_IN_LARK, &["earley", "lalr"][..]), ("json.abnf", JSON_IN_ABNF, &["abnf"])]
    {
        let grammar = write(name, grammar.to_owned());
        println!(" by {name}");
        ours(&grammar, &input, "--format=json");
        ours(&grammar, &input, "--quiet");
        peers.iter().for_each(|peer| theirs(peer, &grammar, &input));
    }
}

/// `grammar` is TOML's ABNF.
pub fn toml(grammar: &Path, write: &dyn Fn(&str, String) -> PathBuf) {
    let entry = |n| {
        format!(
            "key{n} = \"a string of some length, number {n}\"\nlist{n} = [ 1, 2.5, true, {{ x = {n} }} ] # remark\n"
        )
    };
    for entries in [2_000, 20_000] {
        let text: String = (0..entries).map(entry).collect();
        println!("parse {} KB of TOML", text.len() / 1000);
        ours(grammar, &write("input.toml", text), "--quiet");
    }
}

fn ours(grammar: &Path, input: &Path, flag: &str) {
    let arguments = ["parse".as_ref(), grammar.as_os_str(), flag.as_ref(), "--input-file".as_ref(), input.as_os_str()];
    println!("  bnf-lsp {flag}: {:.0} ms, {:.0} MiB", milliseconds(BINARY, &arguments), megabytes(BINARY, &arguments));
}

/// One run, timed from inside, so that starting Python and reading the grammar do not count against it.
fn theirs(tool: &str, grammar: &Path, input: &Path) {
    let arguments = ["-f", "%M", "python3", "tests/bench/peers.py", tool].map(OsStr::new);
    let output = Command::new("time").args(arguments).args([grammar, input]).output().expect("GNU time is needed");
    let last_number = |bytes: &[u8]| String::from_utf8_lossy(bytes).split_whitespace().next_back()?.parse::<f64>().ok();
    match (last_number(&output.stdout), last_number(&output.stderr)) {
        (Some(time), Some(kilobytes)) => println!("  {tool}: {time:.0} ms, {:.0} MiB", kilobytes / 1024.0),
        _ => println!(
            "  {tool}: NOT MEASURED; see tests/bench/requirements.txt\n{}",
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}
