//! The steps of `docs/walk-through.md` are run in order, and must print what the page shows.

use crate::{Project, repository};

const FILE: &str = "calc.bnf";

/// Whether `actual` is `shown`, where each `…` stands for any text.
fn fits(shown: &str, actual: &str) -> bool {
    let mut pieces = shown.split('…').map(str::trim);
    let Some(mut rest) = pieces.next().and_then(|first| actual.trim().strip_prefix(first)) else { return false };
    let last = pieces.next_back();
    let all_found = pieces.all(|piece| rest.split_once(piece).map(|(_, after)| rest = after).is_some());
    all_found && last.map_or(rest.is_empty(), |last| rest.ends_with(last))
}

/// The first sample is the file. A later one takes the place of the rule with its name.
fn edit(project: &Project, sample: &str) {
    let Ok(text) = std::fs::read_to_string(project.path(FILE)) else { return project.write(FILE, sample) };
    let name = sample.split(' ').next().unwrap();
    let old = text.split_inclusive('\n').find(|line| line.starts_with(name)).unwrap();
    project.write(FILE, text.replace(old, sample));
}

fn run(project: &Project, command: &str, shown: &str) {
    let words = shlex::split(command).unwrap();
    match &Vec::from_iter(words.iter().map(String::as_str))[..] {
        ["cp", from, to] => project.write(to, project.read(from)),
        ["bnf-lsp", name, rest @ ..] => {
            let run = project.run_with(name, rest, b"");
            // `check` gives its summary on standard error.
            let actual = if *name == "check" { run.out + &run.err } else { run.out };
            assert!(run.status < 2 && fits(shown, &actual), "{command} printed\n{actual}\nand not\n{shown}");
        }
        _ => panic!("cannot run {command}"),
    }
}

#[test]
fn each_step_prints_what_the_page_shows() {
    assert!(fits("a\n…\nc…", "a\nb\nc d") && !fits("a\n…\nc", "a\nc\nd") && !fits("", "a"));
    let page = std::fs::read_to_string(repository().join("docs/walk-through.md")).unwrap().replace("\r\n", "\n");
    let (project, mut commands) = (Project::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.strip_prefix("bnf\n") {
            Some(sample) => edit(&project, sample),
            None => {
                for step in block.split("\n$ ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                    run(&project, command, shown);
                    commands += 1;
                }
            }
        }
    }
    assert!(commands > 10, "only {commands} commands were found");
}
