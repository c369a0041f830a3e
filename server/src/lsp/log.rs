//! The server's log, which editors show on request.

use std::io::Write;

/// Standard output belongs to the protocol.
pub fn log(message: &str) {
    let _ = writeln!(std::io::stderr(), "bnf-lsp: {message}");
}
