//! Reading and writing files: encodings, folders, settings files, permissions.

use crate::Project;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_is_read_alike_and_kept() {
    let (before, after) = (
        "# Répétition d'éléments\r\n<l> ::= <l> \"é\" | \"à\"\r\n",
        "# Répétition d'éléments\r\n<l> ::= \"à\" <l'>\r\n<l'> ::= \"é\" <l'> | \"\"\r\n",
    );
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| text.chars().map(|c| c as u8).collect(),
    ];
    let project = Project::new();
    for encode in encodings {
        project.write("g.bnf", encode(before));
        assert_eq!(project.run("analyze g.bnf --format json").json()["nonterminals"][0]["first"][0], "\"à\"");
        assert_eq!(project.run("fix g.bnf --left-recursion").bytes, encode(after));
        project.run("fix g.bnf --left-recursion --write");
        assert_eq!(project.read("g.bnf"), encode(after));
    }
}

#[test]
fn a_legacy_encoding_gets_a_spelling_of_empty_that_it_has() {
    let project = Project::new();
    project.write("g.bnf", b"# \x93sums\x94\nE -> E + n | n\n");
    assert_eq!(project.run("fix g.bnf --left-recursion").bytes, b"# \x93sums\x94\nE -> n E'\nE' -> + n E' | epsilon\n");
}

#[test]
fn arrows_are_read_in_east_asian_pages_and_beside_a_stray_byte() {
    let project = Project::new();
    let arrows: [(&[u8], &[u8]); 4] =
        [(b"\xa1\xfa", b""), (b"\xa1\xe6", b""), (b"\x81\xa8", b""), ("→".as_bytes(), b"# caf\xe9\n")];
    for (arrow, comment) in arrows {
        project.write("g.bnf", [comment, b"S ", arrow, b" a T\nT ", arrow, b" b\n"].concat());
        assert_eq!(project.run("generate g.bnf").out, "a b\n", "{arrow:?}");
    }
}

#[test]
fn a_binary_file_gets_one_message() {
    let project = Project::new();
    project.write("g.bnf", (0..=255).cycle().take(4000).collect::<Vec<u8>>());
    let run = project.run("check g.bnf");
    assert_eq!((run.status, &run.out[..], &run.err[..]), (2, "", "error: g.bnf is a binary file, not text\n"));
}

#[test]
fn folders_are_walked_without_ignored_files() {
    let project = Project::new();
    for name in ["b.bnf", "deep/a.ebnf", "build/c.bnf", "notes.txt"] {
        project.write(name, "S → a\n");
    }
    project.write(".gitignore", "build/\n");
    let files = project.run("check . --format json").json()["files"].take();
    assert_eq!(
        files
            .as_array()
            .unwrap()
            .iter()
            .map(|file| file["path"].as_str().unwrap().replace('\\', "/"))
            .collect::<Vec<_>>(),
        ["./b.bnf", "./deep/a.ebnf"]
    );
}

#[test]
fn flags_beat_comments_which_beat_the_nearest_settings_file() {
    let project = Project::new();
    project.write("bnf-lsp.toml", "target = \"peg\"\n");
    project.write("sub/bnf-lsp.toml", "target = \"ll1\"\nallow = [\"unreachable\"]\n");
    project.write("sub/deep/plain.bnf", "S → a\nL → b\n");
    project.write("sub/deep/own.bnf", "# bnf-lsp: target=lr0\nS → a\n");
    let target = |rest: &str| project.run(&format!("analyze --format json sub/deep/{rest}")).json()["target"].take();
    assert_eq!([target("plain.bnf"), target("own.bnf"), target("own.bnf --target slr1")], ["ll1", "lr0", "slr1"]);
    assert!(project.run("check sub/deep/plain.bnf --format json").codes().is_empty());
    project.write("sub/bnf-lsp.toml", "target = \"ll1\"\n\nstart = [\n");
    let run = project.run("check sub/deep/plain.bnf");
    assert!(run.status == 2 && run.err.contains("bnf-lsp.toml:3: "), "{}", run.err);
}

#[test]
fn a_write_that_would_lose_bytes_leaves_the_file() {
    let (project, damaged) = (Project::new(), b"\xef\xbb\xbf# \xff\nE   ->   E + n | n\n");
    project.write("g.bnf", damaged);
    for line in ["fmt g.bnf", "fix g.bnf --left-recursion --write"] {
        let run = project.run(line);
        assert!(run.status == 2 && run.err.contains("not valid UTF-8"), "{}", run.err);
        assert_eq!(project.read("g.bnf"), damaged);
    }
}

#[cfg(unix)]
#[test]
fn a_write_keeps_permissions_and_links() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::with("S   →   a\n");
    symlink("g.bnf", project.path("link.bnf")).unwrap();
    fs::set_permissions(project.path("g.bnf"), Permissions::from_mode(0o444)).unwrap();
    assert_eq!((project.run("fmt link.bnf").status, project.read("g.bnf")), (2, "S   →   a\n".into()));
    fs::set_permissions(project.path("g.bnf"), Permissions::from_mode(0o640)).unwrap();
    assert_eq!((project.run("fmt link.bnf").status, project.read("g.bnf")), (0, "S → a\n".into()));
    assert!(project.path("link.bnf").is_symlink());
    assert_eq!(fs::metadata(project.path("g.bnf")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
}

fn checked(project: &Project, paths: &str) -> Vec<String> {
    let files = project.run(&format!("check --format json {paths}")).json()["files"].take();
    files.as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn a_gitignore_above_the_repository_does_not_count() {
    let project = Project::new();
    for name in ["repo/sub/a.bnf", "repo/sub/made.bnf", "repo/.hidden/b.bnf"] {
        project.write(name, "S → a\n");
    }
    project.write(".gitignore", "*\n");
    project.write("repo/.git/HEAD", "ref: refs/heads/main\n");
    project.write("repo/.gitignore", "made.bnf\n");
    assert_eq!(checked(&project, "repo repo/sub"), ["repo/sub/a.bnf"; 2]);
    assert_eq!(checked(&project, "repo/.hidden repo/sub/made.bnf"), ["repo/.hidden/b.bnf", "repo/sub/made.bnf"]);
}

#[test]
fn a_pattern_that_no_shell_expanded_is_expanded() {
    let project = Project::new();
    for name in ["a.bnf", "b.ebnf", ".c.bnf", "sub/d.bnf", "sub/deep/e.bnf", "[a].bnf"] {
        project.write(name, "S → a\n");
    }
    assert_eq!(checked(&project, "?.bnf *.ebnf"), ["a.bnf", "b.ebnf"]);
    assert_eq!(checked(&project, "*/*.bnf"), ["sub/d.bnf"]);
    assert_eq!(checked(&project, "sub/**/*.bnf"), ["sub/d.bnf", "sub/deep/e.bnf"]);
    assert_eq!(checked(&project, "[a].bnf"), ["[a].bnf"], "a file of that very name");
    let unmatched = project.run("check *.y");
    assert!(unmatched.status == 2 && unmatched.err.starts_with("error: cannot read *.y"), "{}", unmatched.err);
}

#[test]
fn damaged_bytes_get_one_finding_where_they_matter() {
    let project = Project::new();
    let found = |text: &[u8]| {
        project.write("g.bnf", [b"\xef\xbb\xbf", text].concat());
        let diagnostics = project.run("check g.bnf --format json").json()["files"][0]["diagnostics"].take();
        let brief =
            |it: &serde_json::Value| format!("{} {} {}", it["code"], it["severity"], it["range"]["start"]["line"]);
        Vec::from_iter(diagnostics.as_array().unwrap().iter().map(brief))
    };
    assert_eq!(found(b"# \xff\n<s> ::= \"caf\xe9\" | \"th\xe9\"\n"), [r#""damaged-text" 2 1"#]);
    assert_eq!(found(b"# \xff\n<s> ::= \"tea\"\n"), [r#""damaged-text" 3 0"#]);
    assert_eq!(found("s ::= \"a\" [\u{e000}-\u{fffd}]\n".as_bytes()), [""; 0]);
}
