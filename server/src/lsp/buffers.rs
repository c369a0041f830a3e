//! The texts of the open files, for the grammars that import them, and which files each grammar has asked for.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_core::Files;
use lsp_types::Url;
use ropey::Rope;

use super::lock::lock;
use crate::files::imports::{Neighbours, identity};

/// By the identity of each file.
pub type Buffers = Arc<Mutex<HashMap<PathBuf, Rope>>>;

/// One open document's view of the others. All its revisions share it.
#[derive(Default)]
pub struct Surroundings {
    /// `None` for a buffer that has no file.
    pub path: Option<PathBuf>,
    /// Where the imports of a buffer that has no file start from.
    folder: PathBuf,
    buffers: Buffers,
    /// Every path that an import was looked for at, found or not.
    asked: Mutex<HashSet<PathBuf>>,
}

impl Surroundings {
    pub fn new(uri: &Url, folder: Option<&PathBuf>, buffers: &Buffers) -> Surroundings {
        Surroundings {
            path: file_identity(uri),
            folder: folder.cloned().unwrap_or_default(),
            buffers: Arc::clone(buffers),
            asked: Mutex::default(),
        }
    }

    pub fn files(&self) -> impl Files {
        let path = self.path.clone().unwrap_or_else(|| self.folder.join("untitled"));
        Neighbours::new(&path, |path: &Path| {
            // Noted before the text is taken, so that an edit in between is seen by `depends_on` or by this reading.
            lock(&self.asked).insert(path.to_owned());
            let rope = lock(&self.buffers).get(path).cloned();
            rope.map(|rope| String::from(rope).into())
        })
    }

    pub fn depends_on(&self, path: &Path) -> bool {
        self.path.as_deref() != Some(path) && lock(&self.asked).contains(path)
    }

    /// Tells importers of this document's text, or with `None` that it is closed.
    pub fn publish(&self, text: Option<&Rope>) {
        let Some(path) = &self.path else { return };
        match text {
            Some(text) => lock(&self.buffers).insert(path.clone(), text.clone()),
            None => lock(&self.buffers).remove(path),
        };
    }
}

pub fn file_identity(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(|path| identity(&path))
}
