//! A sign of life on a terminal, for work that takes over a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

pub fn during<T>(what: &str, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |time| finished.recv_timeout(Duration::from_millis(time)) == Err(RecvTimeoutError::Timeout);
            if goes_on(1000) {
                let style = ProgressStyle::with_template("{spinner} {msg} {elapsed}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner());
                let spinner = ProgressBar::new_spinner()
                    .with_style(style)
                    .with_elapsed(Duration::from_secs(1))
                    .with_message(crate::render::printable(what));
                spinner.tick();
                while goes_on(100) {
                    spinner.tick();
                }
                spinner.finish_and_clear();
            }
        });
        let _ends_the_spinner = running;
        work()
    })
}
