//! Semantic tokens, in the standard types that themes have colours for.

use grammar_core::HighlightKind;
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use crate::lsp::revision::Revision;

const TYPES: [(HighlightKind, SemanticTokenType); 5] = [
    (HighlightKind::Nonterminal, SemanticTokenType::FUNCTION),
    (HighlightKind::Terminal, SemanticTokenType::STRING),
    (HighlightKind::Operator, SemanticTokenType::OPERATOR),
    (HighlightKind::Keyword, SemanticTokenType::KEYWORD),
    (HighlightKind::Comment, SemanticTokenType::COMMENT),
];

pub fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DEFINITION, SemanticTokenModifier::new("nullable")];
    SemanticTokensLegend { token_types: TYPES.map(|(_, name)| name).to_vec(), token_modifiers }
}

pub fn all(revision: &Revision) -> Option<SemanticTokens> {
    if revision.document().is_document_without_grammar() {
        return None;
    }
    let (lines, mut previous, mut data) = (&revision.lines, Position::default(), Vec::new());
    for highlight in revision.document().highlights() {
        let Some(token_type) = TYPES.iter().position(|(kind, _)| *kind == highlight.kind) else { continue };
        let range = lines.range(highlight.span);
        // Not every client takes a token of several lines.
        for line in range.start.line..=range.end.line {
            let start = range.start.max(Position::new(line, 0));
            let end = if line == range.end.line {
                range.end
            } else {
                lines.position(lines.offset(Position::new(line, u32::MAX)))
            };
            if end > start {
                data.push(SemanticToken {
                    delta_line: line - previous.line,
                    delta_start: start.character - if line == previous.line { previous.character } else { 0 },
                    length: end.character - start.character,
                    token_type: token_type as u32,
                    token_modifiers_bitset: u32::from(highlight.is_definition) | u32::from(highlight.is_nullable) << 1,
                });
                previous = start;
            }
        }
    }
    Some(SemanticTokens { result_id: None, data })
}
