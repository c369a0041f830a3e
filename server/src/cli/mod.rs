//! The command line: a file for each command.

mod analyze;
mod check;
mod ci;
mod diff;
mod export;
mod fix;
mod fmt;
mod generate;
mod output;
mod parse;
mod progress;
mod report;
mod snippets;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use grammar_core::{Cancel, Document, Family, Level, Options, Stage, Target};

use crate::files::{self, Source, config, imports};

/// A language server and command line for context-free grammars.
///
/// With no command it is the language server, on standard input and output.
#[derive(Parser)]
#[command(
    name = "bnf-lsp",
    version,
    after_help = "Exit status: 0 done; 1 the grammar or input is at fault; 2 wrong call, unreadable file, or past a limit."
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Be the language server (the default)
    #[arg(long)]
    stdio: bool,
    /// Some editors pass this; `initialize` gives the same
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<u32>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Subcommand)]
enum Command {
    /// Report what is wrong with grammar files
    Check(check::Arguments),
    /// Print First and Follow sets, classes and conflict counts
    Analyze(analyze::Arguments),
    /// Say whether two grammars have the same language
    Diff(diff::Arguments),
    /// Rewrite a grammar without changing its language
    Fix(fix::Arguments),
    /// Tidy the white space of grammar files
    Fmt(fmt::Arguments),
    /// Say whether a text is a sentence, and by which trees
    Parse(parse::Arguments),
    /// Print sentences of a grammar
    Generate(generate::Arguments),
    /// Print a parse table or an LR automaton
    Table(table::Arguments),
    /// Write one HTML page about a grammar
    Report(report::Arguments),
    /// Print a grammar in another notation, or as a parser
    Export(export::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Settings that every command takes.
#[derive(Args)]
#[command(next_help_heading = "Settings")]
struct Flags {
    /// The start symbol; several are parted by commas
    #[arg(long, global = true, value_name = "NAME")]
    start: Vec<String>,
    /// The notation, in place of the detected one
    #[arg(long, global = true, value_name = "NAME", value_parser = one_of(Family::ALL, Family::name))]
    notation: Option<Family>,
    /// The kind of parser that the grammar is for
    #[arg(long, global = true, value_parser = one_of(Target::ALL, Target::name))]
    target: Option<Target>,
    /// Whether a lexer stands before the grammar, or its terminals are characters
    #[arg(long, global = true, value_parser = one_of(Level::ALL, Level::name))]
    level: Option<Level>,
    /// The rules that are tokens, in place of the inferred ones; several are parted by commas
    #[arg(long, global = true, value_name = "NAME")]
    tokens: Vec<String>,
    /// What bare brackets are: `operators`, `terminals`, or the operators among ()[]{}*+?
    #[arg(long, global = true, value_name = "ROLE")]
    brackets: Option<String>,
    /// Diagnostic codes not to report, parted by commas
    #[arg(long, global = true, value_name = "CODE")]
    allow: Vec<String>,
    /// A grammar whose rules may be used and extended; several are parted by commas
    #[arg(long, global = true, value_name = "FILE")]
    import: Vec<String>,
}

fn one_of<T>(values: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = String> + 'static,
{
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(|name| name.parse::<T>())
}

/// How a command ends. The greater is the graver.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    /// The grammar or the input is at fault.
    Faulty = 1,
    Failed = 2,
}

/// A command that stops early, with a message for standard error.
struct Failure(Status, String);

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure(Status::Failed, message)
    }
}

impl From<grammar_core::Error> for Failure {
    fn from(error: grammar_core::Error) -> Failure {
        Failure(
            if matches!(error, grammar_core::Error::Refused(_)) { Status::Faulty } else { Status::Failed },
            error.to_string(),
        )
    }
}

impl From<grammar_core::Cancelled> for Failure {
    fn from(cancelled: grammar_core::Cancelled) -> Failure {
        grammar_core::Error::from(cancelled).into()
    }
}

impl Failure {
    fn report(self) -> Status {
        output::remark("error", &self.1);
        self.0
    }
}

type Outcome = Result<Status, Failure>;

pub fn run() -> ExitCode {
    let Cli { command, flags, .. } = Cli::parse();
    let outcome = match command {
        None => return crate::lsp::serve(),
        Some(Command::Check(arguments)) => check::run(&arguments, &flags),
        Some(Command::Analyze(arguments)) => analyze::run(&arguments, &flags),
        Some(Command::Diff(arguments)) => diff::run(&arguments, &flags),
        Some(Command::Fix(arguments)) => fix::run(&arguments, &flags),
        Some(Command::Fmt(arguments)) => fmt::run(&arguments, &flags),
        Some(Command::Parse(arguments)) => parse::run(&arguments, &flags),
        Some(Command::Generate(arguments)) => generate::run(&arguments, &flags),
        Some(Command::Table(arguments)) => table::run(&arguments, &flags),
        Some(Command::Report(arguments)) => report::run(&arguments, &flags),
        Some(Command::Export(arguments)) => export::run(&arguments, &flags),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bnf-lsp", &mut script);
            output::bytes(&script).map(|()| Status::Done)
        }
    };
    ExitCode::from(outcome.unwrap_or_else(Failure::report) as u8)
}

impl Flags {
    fn options(&self, source: &Source) -> Result<Options, Failure> {
        let (mut options, path) = (self.overrides()?, &source.path);
        options.defaults = config::for_grammar(path).map_err(|error| error.to_string())?;
        (options.extension, options.ascii) = (files::extension(path), !source.encoding.is_unicode());
        Ok(options)
    }

    fn overrides(&self) -> Result<Options, Failure> {
        let mut options = Options::default();
        let named = [
            ("notation", self.notation.map(Family::name)),
            ("target", self.target.map(Target::name)),
            ("level", self.level.map(Level::name)),
            ("brackets", self.brackets.as_deref()),
        ];
        let lists = self
            .start
            .iter()
            .map(|name| ("start", name.as_str()))
            .chain(self.tokens.iter().map(|name| ("tokens", name.as_str())))
            .chain(self.allow.iter().map(|code| ("allow", code.as_str())))
            .chain(self.import.iter().map(|file| ("import", file.as_str())));
        named
            .into_iter()
            .filter_map(|(key, value)| Some((key, value?)))
            .chain(lists)
            .try_for_each(|(key, value)| options.overrides.set(key, value))?;
        // A file that is not in the working folder is looked for beside each grammar.
        options.overrides.locate_imports(|path| {
            std::path::absolute(path).ok().filter(|path| path.exists()).unwrap_or(path.to_owned())
        });
        Ok(options)
    }

    fn read(&self, path: &Path) -> Result<(Source, Document), Failure> {
        let source = Source::read(path)?;
        self.interpret(&source).map(|document| (source, document))
    }

    fn interpret(&self, source: &Source) -> Result<Document, Failure> {
        Ok(Document::with_files(&source.text, &self.options(source)?, None, &imports::on_disk(&source.path)))
    }

    /// A file in a folder that was given. `None` for a document that has no grammar, as most have not.
    fn read_found(&self, path: &Path) -> Result<Option<(Source, Document)>, Failure> {
        if !files::DOCUMENT_EXTENSIONS.contains(&files::extension(path).as_str()) {
            return self.read(path).map(Some);
        }
        let Ok(source) = Source::read(path) else { return Ok(None) };
        let mut options = self.options(&source)?;
        options.labelled_blocks_only = true;
        let document = Document::with_files(&source.text, &options, None, &imports::on_disk(path));
        // Blocks that claim to be grammar and cannot be read get a finding, even so.
        let is_remarked = || document.findings(Stage::Rules, &Cancel::default()).is_ok_and(|found| !found.is_empty());
        let has_grammar =
            document.document_format().is_some() && (!document.is_document_without_grammar() || is_remarked());
        Ok(has_grammar.then_some((source, document)))
    }

    /// For the commands whose answer would silently be about another start symbol, or another grammar.
    fn read_one(&self, path: &Path) -> Result<(Source, Document), Failure> {
        let source = Source::read(path)?;
        self.interpret_one(&source).map(|document| (source, document))
    }

    fn interpret_one(&self, source: &Source) -> Result<Document, Failure> {
        let document = self.interpret(source)?;
        if let Some(name) = document.unknown_starts().first().filter(|_| !document.starts().is_empty()) {
            let message = format!("the start symbol `{name}` heads no rule in {}", source.name());
            if !self.start.is_empty() {
                return Err(message.into());
            }
            output::remark("warning", &format!("{message}; starting from `{}`", document.starts()[0]));
        }
        document.missing_imports().iter().for_each(|message| output::remark("warning", message));
        if document.is_document_without_grammar() {
            output::remark("warning", &format!("found no grammar in {}", source.name()));
        } else if let Some(why) = document.unsupported() {
            output::remark("warning", &format!("{} is left alone: {why}", source.name()));
        }
        if document.is_in_doubt() {
            let message = format!("some of {} may not be read as it was meant; `check` shows where", source.name());
            output::remark("warning", &message);
        }
        if document.syntax_errors() > 0 {
            output::remark(
                "warning",
                &format!("{} has syntax errors, and those rules are left opaque; `check` shows them", source.name()),
            );
        }
        Ok(document)
    }

    /// Runs `work` on each grammar file of some paths. One that fails does not stop the others.
    fn for_each(
        &self,
        paths: &[PathBuf],
        with_documents: bool,
        mut work: impl FnMut(&Source, &Document) -> Outcome,
    ) -> (Status, Vec<FailedFile>) {
        let mut last = std::mem::ManuallyDrop::new(None);
        let (mut gravest, mut failed) = (None, Vec::new());
        for given in paths.iter().flat_map(|path| files::expanded(path)) {
            for found in files::grammars(&given, with_documents) {
                // The process ends after the last file, which frees it faster than dropping would.
                *last = None;
                let path = found.clone().unwrap_or_else(|_| given.clone());
                let read =
                    |path: PathBuf| if path == given { self.read(&path).map(Some) } else { self.read_found(&path) };
                let Some(read) = found.map_err(Failure::from).and_then(read).transpose() else { continue };
                let outcome = read.map(|read| last.insert(read)).and_then(|(source, document)| work(source, document));
                gravest = gravest.max(Some(outcome.unwrap_or_else(|failure| {
                    failed.push(FailedFile { path, message: failure.1.clone() });
                    failure.report()
                })));
            }
        }
        if gravest.is_none() {
            let documents = if with_documents {
                "and no document with a grammar"
            } else {
                "`--documents` looks inside Markdown and RFCs too"
            };
            let endings = files::EXTENSIONS.join(", .");
            output::remark("warning", &format!("found no file that ends in .{endings}; {documents}"));
            output::remark("note", "ignored and hidden files, and linked folders, are taken only where they are named");
        }
        (gravest.unwrap_or(Status::Done), failed)
    }
}

/// A file or folder that a command had to pass over, and why.
struct FailedFile {
    path: PathBuf,
    message: String,
}

/// The choice of most commands.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For people
    Human,
    /// For programs
    Json,
}
