//! Why a request has no answer.

use crate::limits::{Cancelled, Stop};

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// It was stopped through [`crate::Cancel`].
    Cancelled,
    /// The work is past a limit. The text says which.
    Limit(String),
    /// It cannot be done for this grammar. The text says why.
    Refused(String),
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Error::Cancelled => f.write_str("cancelled"),
            Error::Limit(why) | Error::Refused(why) => f.write_str(why),
        }
    }
}

impl std::error::Error for Error {}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Error {
        Error::Cancelled
    }
}

impl Stop {
    /// `limit` says what was too much.
    pub(crate) fn explained(self, limit: &str) -> Error {
        if self == Stop::Cancelled { Error::Cancelled } else { Error::Limit(limit.to_owned()) }
    }
}
