//! Finds and reads the files that a grammar imports.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_core::{Files, MAX_FILE_BYTES};

use super::{Source, config};

/// Entries of one folder that are looked at in a search. A folder with more is no project's.
const MOST_ENTRIES: usize = 1000;
/// Where ANTLR's Maven plugin keeps imported grammars, below the folder that has the others.
const LIBRARY_FOLDER: &str = "imports";

/// The surroundings of one grammar.
pub struct Neighbours<F> {
    path: PathBuf,
    /// The text that an editor has for a file, which counts for more than the disk's. It is told of every path that
    /// is tried.
    unsaved: F,
}

/// The one path that stands for a file, however it is reached. The file need not exist yet.
pub fn identity(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_default();
    let in_real_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(&path).ok().or_else(in_real_folder).unwrap_or_else(|| config::without_parent_steps(&path))
}

pub fn on_disk(path: &Path) -> impl Files + use<> {
    Neighbours::new(path, |_: &Path| None)
}

impl<F: Fn(&Path) -> Option<Arc<str>>> Neighbours<F> {
    pub fn new(path: &Path, unsaved: F) -> Self {
        Neighbours { path: identity(path), unsaved }
    }

    /// `None` where there is no such file.
    fn read(&self, path: &Path) -> Option<Result<(PathBuf, Arc<str>), String>> {
        let path = identity(path);
        if let Some(text) = (self.unsaved)(&path) {
            return Some(Ok((path, text)));
        }
        let metadata = fs::metadata(&path).ok()?;
        let text = match metadata.len() {
            // Reading a pipe or a device may never end.
            _ if !metadata.is_file() => Err("it is not a regular file".to_owned()),
            // Nor may reading the system's own files, which claim to be empty.
            0 => Ok(String::new()),
            bytes if bytes > 2 * MAX_FILE_BYTES as u64 => {
                Err(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20))
            }
            _ => Source::read(&path).map(|source| source.text),
        };
        Some(text.map(|text| (path, text.into())))
    }
}

impl<F: Fn(&Path) -> Option<Arc<str>>> Files for Neighbours<F> {
    fn path(&self) -> &Path {
        &self.path
    }

    fn find(&self, importer: &Path, name: &Path, search: bool) -> Result<(PathBuf, Arc<str>), String> {
        let folder = importer.parent().unwrap_or(importer);
        if let Some(found) = self.read(&folder.join(name)) {
            return found;
        } else if !search {
            return Err("there is no such file".to_owned());
        }
        for folders in self.rings(folder) {
            let mut found: Vec<_> = folders.iter().filter_map(|folder| self.read(&folder.join(name))).collect();
            found.dedup_by(|a, b| matches!((a, b), (Ok(a), Ok(b)) if a.1 == b.1));
            match &found[..] {
                [Ok((one, _)), Ok((other, _)), ..] => {
                    let (one, other) = (one.display(), other.display());
                    return Err(format!("it could be {one} or {other}; choose with `bnf-lsp: import=…` in a comment"));
                }
                [first, ..] => return first.clone(),
                [] => {}
            }
        }
        Err("there is no such file in this folder or those around it; name it with `bnf-lsp: import=…` in a comment"
            .to_owned())
    }
}

impl<F> Neighbours<F> {
    /// The folders around one, nearest first. None lies outside its repository.
    fn rings<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = Vec<PathBuf>> {
        let is_root = |folder: &Path| folder.join(".git").exists();
        let above = move || folder.ancestors().take_while(move |it| !is_root(it)).filter_map(Path::parent);
        let rings: [Box<dyn Fn() -> Vec<PathBuf>>; 5] = [
            Box::new(|| Vec::from_iter(self.path.parent().map(Path::to_owned))),
            Box::new(move || subfolders(folder)),
            Box::new(move || above().take(1).map(Path::to_owned).collect()),
            Box::new(move || above().take(1).flat_map(subfolders).collect()),
            Box::new(move || above().map(|folder| folder.join(LIBRARY_FOLDER)).collect()),
        ];
        rings.into_iter().map(|ring| ring())
    }
}

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
    let is_visible = |entry: &fs::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let folders = entries.filter(|entry| is_visible(entry) && entry.file_type().is_ok_and(|kind| kind.is_dir()));
    let mut folders: Vec<PathBuf> = folders.map(|entry| entry.path()).collect();
    folders.sort();
    folders
}
