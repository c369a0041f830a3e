//! The `bnf-lsp` binary: a language server, and the same analyses on the command line.

mod cli;
mod convert;
mod files;
mod lsp;
mod panel;
mod render;
mod report;

/// glibc would keep the memory of closed documents for as long as the server runs.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[global_allocator]
static ALLOCATOR: tikv_jemallocator::Jemalloc = tikv_jemallocator::Jemalloc;

fn main() -> std::process::ExitCode {
    cli::run()
}
