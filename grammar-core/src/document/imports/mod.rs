//! Rules from other files.
//!
//! Each imported file is read on its own. Its text is then put after the importer's and its entries are added to the
//! tree, so that names, analyses and messages need know nothing of files. A span past the importer's own text is a
//! place in an imported file.

mod merge;
mod requests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use requests::{Request, Takes};

use super::{Assignment, Document, Options, Settings};
use crate::limits::{self, MAX_FILE_BYTES};
use crate::source::plainly_holds_rules;
use crate::syntax::{Features, Span, Syntax, line_breaks};

/// A file with one of these is meant as a grammar. Any other must plainly be one, or it could be a list of secrets.
const GRAMMAR_EXTENSIONS: [&str; 11] = ["bnf", "ebnf", "abnf", "gbnf", "g4", "lark", "gram", "peg", "y", "yy", "ypp"];

/// Supplies the files that a grammar imports, since this library does no I/O.
pub trait Files {
    /// The path of the document that is being read, as [`Files::find`] would give it.
    fn path(&self) -> &Path;

    /// The path and the text of the file that `importer` calls `name`. One file must always get the same path.
    ///
    /// With `search`, the name is a bare file name that a build tool would look for in other folders too.
    /// The error says why there is none, as the end of a sentence.
    fn find(&self, importer: &Path, name: &Path, search: bool) -> Result<(PathBuf, Arc<str>), String>;
}

#[derive(Default)]
pub(crate) struct Imports {
    /// The importer's tree alone. `None` where that is the whole tree.
    pub own: Option<Syntax>,
    /// In the order of the joined text.
    pub files: Vec<Imported>,
    pub faults: Vec<Fault>,
    /// Some rules did not arrive, so a name may be defined, or used, where we cannot see it.
    pub lacks_rules: bool,
    /// The same for the tokens of a lexer.
    pub lacks_tokens: bool,
    answers: Option<Answers>,
}

pub(crate) struct Imported {
    pub path: PathBuf,
    pub document: Arc<Document>,
    /// Where its grammar starts in the joined text.
    pub start: usize,
    /// What brought it in, directly or not, if that is written in the importer.
    pub site: Option<Span>,
    takes: Takes,
}

/// An import that failed.
pub(crate) struct Fault {
    pub site: Option<Span>,
    pub message: String,
    pub is_lexer: bool,
}

/// What [`Files`] said, so that a rewrite can read its result with the same imports.
#[derive(Default)]
struct Answers {
    path: PathBuf,
    known: Vec<(PathBuf, PathBuf, Answer)>,
}

type Answer = Result<(PathBuf, Arc<str>), String>;

impl Files for Answers {
    fn path(&self) -> &Path {
        &self.path
    }

    fn find(&self, importer: &Path, name: &Path, _: bool) -> Answer {
        let known = self.known.iter().find(|known| known.0 == importer && known.1 == name);
        known.map_or_else(|| Err("it has not been read".to_owned()), |known| known.2.clone())
    }
}

impl Imports {
    /// The tree with the rules that it imports.
    pub fn resolve(
        own: Syntax,
        settings: &Settings,
        assignments: &[Assignment],
        previous: Option<&Imports>,
        files: Option<&dyn Files>,
    ) -> (Syntax, Imports) {
        let requests = requests::of(&own, settings, assignments);
        let mut imports = Imports::default();
        let Some(files) = files.filter(|_| !requests.is_empty()) else {
            requests.iter().for_each(|request| imports.lack(request));
            return (own, imports);
        };
        let answers = Answers { path: files.path().to_owned(), known: Vec::new() };
        let mut search = Search { own: &own, files, previous, answers, imports, bytes: own.text.len() };
        // Depth first, as ANTLR does: the first file that defines a name wins.
        let mut pending: Vec<_> =
            requests.into_iter().rev().map(|request| (files.path().to_owned(), request)).collect();
        while let Some((importer, request)) = pending.pop() {
            match search.follow(&importer, &request) {
                Ok(further) => pending.extend(further.into_iter().rev()),
                Err(why) => search.fail(&importer, &request, &why),
            }
        }
        let Search { mut imports, answers, .. } = search;
        imports.answers = Some(answers);
        if imports.files.is_empty() {
            return (own, imports);
        }
        let joined = merge::join(&own, &mut imports.files);
        imports.own = Some(own);
        (joined, imports)
    }

    /// The files as they were when this was read.
    pub fn files_as_read(&self) -> Option<&dyn Files> {
        self.answers.as_ref().map(|answers| answers as &dyn Files)
    }

    fn lack(&mut self, request: &Request) {
        self.lacks_tokens = true;
        self.lacks_rules |= request.takes != Takes::Tokens;
    }

    /// The file that a span of the joined text lies in, and the span there.
    pub fn file_at(&self, span: Span) -> Option<(&Imported, Span)> {
        let file = self.files.iter().rfind(|file| file.start <= span.start())?;
        Some((file, Span::new(span.start() - file.start, span.end() - file.start)))
    }
}

impl Imported {
    pub fn name(&self) -> String {
        file_name(&self.path)
    }

    /// From one. `span` is a place in this file's grammar.
    pub fn line(&self, span: Span) -> usize {
        line_breaks(&self.document.analysed().text()[..span.start()]) + 1
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

struct Search<'a> {
    own: &'a Syntax,
    files: &'a dyn Files,
    previous: Option<&'a Imports>,
    answers: Answers,
    imports: Imports,
    bytes: usize,
}

impl Search<'_> {
    /// Takes in one file, and returns what that imports in turn.
    fn follow(&mut self, importer: &Path, request: &Request) -> Result<Vec<(PathBuf, Request)>, String> {
        if self.answers.known.len() >= limits::IMPORTS {
            return Err(format!("a grammar may have at most {} imports in all", limits::IMPORTS));
        }
        let mut answer = self.ask(importer, &request.name, request.search);
        if let Some(other) = request.fallback.as_ref().filter(|_| answer.is_err()) {
            answer = self.ask(importer, other, request.search).or(answer);
        }
        let (path, text) = answer?;
        if let Some(known) = self.imports.files.iter_mut().find(|file| file.path == path) {
            request.takes.check(&known.document)?;
            known.takes.add(&request.takes);
            return Ok(Vec::new());
        } else if path == self.files.path() {
            return Ok(Vec::new());
        }
        let document = self.read(&path, &text)?;
        let grammar = document.analysed();
        self.bytes += grammar.text().len();
        if self.bytes > MAX_FILE_BYTES {
            return Err(format!("with it the grammar is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
        }
        request.takes.check(&document)?;
        let further = requests::of(grammar.syntax(), &grammar.settings, &grammar.assignments).into_iter().map(|next| {
            let takes = if request.takes == Takes::Tokens { Takes::Tokens } else { next.takes.clone() };
            (path.clone(), Request { site: request.site, takes, ..next })
        });
        let further = further.collect();
        self.imports.files.push(Imported {
            path,
            document,
            start: 0,
            site: request.site,
            takes: request.takes.clone(),
        });
        Ok(further)
    }

    fn ask(&mut self, importer: &Path, name: &Path, search: bool) -> Answer {
        let answer = self.files.find(importer, name, search);
        self.answers.known.push((importer.to_owned(), name.to_owned(), answer.clone()));
        answer
    }

    fn read(&self, path: &Path, text: &str) -> Result<Arc<Document>, String> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let options = Options { extension, ..Options::default() };
        let document = match self.previous.iter().flat_map(|old| &old.files).find(|old| old.path == path) {
            Some(old) if old.document.text() == text => Arc::clone(&old.document),
            Some(old) => Arc::new(old.document.updated(text, &options)),
            None => Arc::new(Document::new(text, &options)),
        };
        let syntax = document.syntax();
        // For a document, that is the label of its blocks.
        let is_named_so = GRAMMAR_EXTENSIONS.contains(&document.analysed().options.extension.as_str());
        if !is_named_so && !plainly_holds_rules(&syntax.text) {
            return Err("it does not look like a grammar; if it is one, end its name in `.bnf` or the like".to_owned());
        }
        let mut entries = syntax.entries.iter().filter(|entry| entry.error.is_none());
        if !entries.any(|entry| entry.rule().is_some() || is_named_so && entry.directive().is_some()) {
            return Err("it holds no grammar".to_owned());
        }
        // Names are resolved in the importer's way, which must therefore be this file's way too.
        let naming = Features::ANGLED_NAMES | Features::IGNORE_CASE;
        if syntax.notation.features & naming != self.own.notation.features & naming && self.own.rules().next().is_some()
        {
            return Err(format!("its notation ({}) writes names in another way than this file's", document.notation()));
        }
        Ok(document)
    }

    fn fail(&mut self, importer: &Path, request: &Request, why: &str) {
        let name = request.name.display();
        let message = match importer == self.files.path() {
            true => format!("cannot import `{name}`: {why}"),
            false => format!("`{}` cannot import `{name}`: {why}", file_name(importer)),
        };
        self.imports.lack(request);
        if self.imports.faults.len() < limits::FINDINGS && self.imports.faults.iter().all(|it| it.message != message) {
            self.imports.faults.push(Fault { site: request.site, message, is_lexer: request.takes == Takes::Tokens });
        }
    }
}
