//! From the paths on a command line to files: patterns and folders.

use std::path::{Component, Path, PathBuf};

use globset::GlobBuilder;
use ignore::WalkBuilder;

use super::{DOCUMENT_EXTENSIONS, EXTENSIONS, extension};

/// The path itself, or for a folder the grammar files below it that are not hidden and that no ignore file excludes.
pub fn grammars(path: &Path, with_documents: bool) -> Box<dyn Iterator<Item = Result<PathBuf, String>>> {
    if !path.is_dir() {
        return Box::new([Ok(path.to_owned())].into_iter());
    }
    // Inside a repository, git's own rule holds: no `.gitignore` above its root counts. Outside of one, as in an
    // unpacked archive, all do.
    let real = std::fs::canonicalize(path).unwrap_or_default();
    let is_in_repository = real.ancestors().any(|folder| folder.join(".git").exists());
    let walk = WalkBuilder::new(path).require_git(is_in_repository).sort_by_file_name(Ord::cmp).build();
    let is_wanted = move |extension: &str| {
        EXTENSIONS.contains(&extension) || with_documents && DOCUMENT_EXTENSIONS.contains(&extension)
    };
    Box::new(walk.filter_map(move |entry| match entry {
        Ok(entry) => (is_wanted(&extension(entry.path())) && entry.path().is_file()).then(|| Ok(entry.into_path())),
        Err(error) => Some(Err(error.to_string())),
    }))
}

/// What a pattern such as `grammars/*.bnf` matches, since the shells of Windows pass it on as it is. A path that
/// exists, or that matches nothing, stands for itself.
pub fn expanded(path: &Path) -> Vec<PathBuf> {
    let matches = if path.exists() { None } else { matches(path) };
    matches.filter(|found| !found.is_empty()).unwrap_or_else(|| vec![path.to_owned()])
}

fn matches(pattern: &Path) -> Option<Vec<PathBuf>> {
    let is_wild =
        |part: &Component| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?', '[']));
    let parts: Vec<Component> = pattern.components().collect();
    let (fixed, wild) = parts.split_at(parts.iter().position(is_wild)?);
    let wild: Vec<&str> = wild.iter().map(|part| part.as_os_str().to_str()).collect::<Option<_>>()?;
    let glob =
        GlobBuilder::new(&wild.join("/")).literal_separator(true).case_insensitive(cfg!(windows)).build().ok()?;
    let (glob, fixed) = (glob.compile_matcher(), PathBuf::from_iter(fixed));
    let folder = if fixed.as_os_str().is_empty() { Path::new(".") } else { &fixed };
    let is_deep = wild.contains(&"**");
    let mut walk = WalkBuilder::new(folder);
    // As in a shell, ignore files play no part, and a wildcard matches no hidden name.
    walk.standard_filters(false).hidden(true).max_depth((!is_deep).then_some(wild.len())).sort_by_file_name(Ord::cmp);
    let found = walk.build().flatten().filter_map(|entry| {
        let below = entry.path().strip_prefix(folder).ok().filter(|below| entry.depth() > 0 && glob.is_match(below))?;
        // `**` reaches the files of a folder too, which would then be taken twice.
        (!is_deep || entry.path().is_file()).then(|| fixed.join(below))
    });
    Some(found.collect())
}
