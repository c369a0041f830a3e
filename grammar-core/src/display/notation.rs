//! How a file was read, so that the reading is never a secret.

use crate::document::Document;
use crate::syntax::{Features, ROLE_CHARACTERS, Role, TokenKind};

impl Document {
    /// Sentences that say which notation was taken, and what bare brackets are in it.
    pub fn reading(&self) -> Vec<String> {
        let (syntax, notation) = (self.syntax(), &self.reading.notation);
        let how = if self.settings.notation.is_some() { "as a setting says" } else { "by detection" };
        let mut sentences = vec![format!("Read as {}, {how}.", self.notation())];
        let mut is_used = [false; ROLE_CHARACTERS.len()];
        for token in syntax
            .tokens()
            .filter(|token| matches!(token.kind, TokenKind::Open | TokenKind::Suffix | TokenKind::Punctuation))
        {
            let index = ROLE_CHARACTERS.iter().position(|&c| syntax.slice(token.span).strip_prefix(c) == Some(""));
            index.into_iter().for_each(|index| is_used[index] = true);
        }
        let roles = [
            (Role::Operator, "operators"),
            (Role::Terminal, "terminals"),
            (Role::Mixed, "operators where they group or repeat something, and otherwise terminals"),
        ];
        let parts = roles.into_iter().filter_map(|(role, meaning)| {
            let shown = ["( )", "[ ]", "{ }", "*", "+", "?"]
                .into_iter()
                .enumerate()
                .filter(|&(index, _)| is_used[index] && notation.roles[index] == role);
            let shown: Vec<&str> = shown.map(|(_, text)| text).collect();
            (!shown.is_empty()).then(|| format!("`{}` are {meaning}", shown.join(" ")))
        });
        let parts: Vec<String> = parts.collect();
        let because = if self.reading.reasons.is_empty() {
            String::new()
        } else {
            format!(", because {}", self.reading.reasons.join(" and "))
        };
        sentences.extend((!parts.is_empty()).then(|| format!("Bare {}{because}.", parts.join(", and "))));
        let remarks = [
            (Features::BRACES_GROUP, is_used[2], "Braces only group; they do not repeat."),
            (Features::SQUARES_GROUP, is_used[1], "Square brackets only group; they make nothing optional."),
            (Features::LEADING_BARS, true, "A bar before the first alternative is decoration."),
            (Features::SINGLE_LETTERS, true, "Each letter is a symbol of its own."),
        ];
        sentences.extend(
            remarks
                .into_iter()
                .filter(|&(feature, matters, _)| matters && notation.has(feature))
                .map(|(.., remark)| remark.to_owned()),
        );
        sentences.extend(self.level_sentences());
        sentences
    }
}
