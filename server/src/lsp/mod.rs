//! The language server.

mod analyser;
mod buffers;
mod capabilities;
mod features;
mod handlers;
mod lock;
mod log;
mod revision;
mod settings;
mod state;
mod transport;
mod typing;
mod uris;

use std::io::IsTerminal;
use std::process::ExitCode;

use log::log;

pub fn serve() -> ExitCode {
    if std::io::stdin().is_terminal() {
        log("this is the language server, waiting for an editor; try `bnf-lsp check FILE` or `bnf-lsp --help`");
    }
    // One thread runs the handlers in order; all work on grammars goes to the blocking pool.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().thread_stack_size(8 << 20).build();
    let Ok(runtime) = runtime.inspect_err(|error| log(&format!("cannot start: {error}"))) else {
        return ExitCode::from(2);
    };
    let (service, socket) = tower_lsp::LspService::new(state::Server::new);
    let is_clean = runtime.block_on(transport::run(service, socket, std::io::stdin(), std::io::stdout()));
    runtime.shutdown_background();
    ExitCode::from(u8::from(!is_clean))
}
