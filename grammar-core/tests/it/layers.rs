//! What parts of the library must never know.

use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Whether a line of code names one dialect, or compares a dialect or its name with something.
fn asks_which_dialect(line: &str) -> bool {
    let code = line.split("//").next().unwrap();
    let names_one = code.split("Family::").skip(1).any(|rest| {
        let word = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
        rest.starts_with(['*', '{']) || word.starts_with(char::is_uppercase) && word != "ALL"
    });
    let compares = ["notation()", "notation().name()", "family.name()"].iter().any(|subject| {
        let is_matched = code.contains(subject) && (code.contains("match ") || code.contains("matches!"));
        is_matched || ["== \"", "!= \""].iter().any(|test| code.contains(&format!("{subject} {test}")))
    });
    names_one || compares
}

#[test]
fn nothing_outside_the_dialects_asks_which_one_it_is() {
    assert!(asks_which_dialect("if document.notation() == Family::Yacc {"));
    assert!(asks_which_dialect("if self.notation().name() == \"abnf\" {"));
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [sources(&root.join("src")), sources(&root.join("../server/src"))].concat();
    let mut offences = Vec::new();
    for file in files.iter().filter(|file| !file.starts_with(root.join("src/dialect"))) {
        let text = std::fs::read_to_string(file).unwrap();
        let lines = text.lines().filter(|line| asks_which_dialect(line));
        offences.extend(lines.map(|line| format!("{}: {}", file.display(), line.trim())));
    }
    assert!(offences.is_empty(), "{offences:#?}");
}

/// The files or folders beside `file` that it names through `super::`, or through the path of their own folder.
fn siblings_used(file: &Path) -> Vec<PathBuf> {
    let text = std::fs::read_to_string(file).unwrap();
    let folder = file.parent().unwrap();
    let through_folder = format!("{}::", folder.file_name().unwrap().display());
    let paths = text.split("super::").skip(1).chain(text.split(&through_folder).skip(1));
    let names = paths.flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => Vec::from_iter(list.split(';').next().unwrap().split(',').map(str::trim)),
        None => vec![rest],
    });
    let names = names.map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap());
    names.map(|name| folder.join(name).with_extension("rs")).filter(|other| other != file && other.is_file()).collect()
}

#[test]
fn no_files_of_one_folder_import_each_other_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    assert!(siblings_used(&root.join("src/rewrites/remove_cycles.rs")).contains(&root.join("src/rewrites/knots.rs")));
    let files = [sources(&root.join("src")), sources(&root.join("../server/src"))].concat();
    let files = files.into_iter().filter(|file| !file.ends_with("mod.rs"));
    let mut left = Vec::from_iter(files.map(|file| (siblings_used(&file), file)));
    // A file that imports none of those that are left is in no circle.
    while let Some(at) = left.iter().position(|(used, _)| left.iter().all(|(_, file)| !used.contains(file))) {
        left.swap_remove(at);
    }
    assert!(left.is_empty(), "{left:#?}");
}
