//! The `bnf-lsp` binary: a language server, and the same analyses on the command line.

mod cli;
mod convert;
mod files;
mod lsp;
mod panel;
mod render;
mod report;

fn main() -> std::process::ExitCode {
    cli::run()
}
