//! The public face of a [`crate::Document`]: plain data in, plain data out, and no ids.

mod ambiguity;
mod checking;
mod diagrams;
mod editing;
mod facts;
mod highlighting;
mod hover;
mod navigation;
mod places;
mod rename;
mod trial;
mod trying;
mod why;

pub use ambiguity::Ambiguity;
pub use checking::Work;
pub use diagrams::Expression;
pub use facts::{Classes, Conflict, ConflictItem, LalrCounts, Language, Production, RuleFacts};
pub use highlighting::{Highlight, HighlightKind, Hint, HintKind};
pub use hover::Members;
pub use navigation::{Completion, Definition, ImportedDefinition, Occurrence, Rule, resembles};
pub use trial::Trial;
pub use why::{Question, Reason, Why};

pub use crate::error::Error;
