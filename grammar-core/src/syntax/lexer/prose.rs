//! Headings and paragraphs between rules.

use super::{Lexer, Shape, closing_quotes, is_word_character};
use crate::syntax::span::{indentation, is_space, line_breaks};
use crate::syntax::{Features, TokenKind};

impl Lexer<'_> {
    /// Whether the line at `at`, which could go on with the rule above, is rather text for readers.
    ///
    /// `flush`: it is indented no further than the rule's head. `awaited`: the rule is visibly unfinished.
    /// `set_apart`: a blank line precedes it.
    pub fn starts_prose(&self, at: usize, flush: bool, awaited: bool, set_apart: bool) -> bool {
        if !flush && !set_apart || self.notation.is_fixed() && self.notation.terminator.is_some() {
            return false;
        }
        let line = self.nearby(at).trim_end_matches(is_space);
        let first = self.char(at);
        if flush && is_markup(line) || line.starts_with("<?") && line.ends_with("?>") || line == "@terminals" {
            return true;
        }
        if flush && !awaited && !self.notation.is_fixed() && self.is_heading(at, line, set_apart) {
            return true;
        }
        // A declaration of some tool, or a comment of TeX.
        let word = if first == '%' || matches!(first, '!' | '@') && set_apart { self.keyword_at(at + 1) } else { "" };
        let is_symbol = matches!(word, "empty" | "prec" | "dprec" | "merge") || self.code_point(at).is_some();
        if flush && !awaited && word.len() > 1 && !is_symbol && !self.notation.is_fixed() {
            return true;
        }
        // The item of a list of notes.
        if matches!(first, '-' | '*' | '•') && !awaited && is_sentence(line[first.len_utf8()..].trim_start()) {
            return true;
        }
        if first == '<' {
            return flush && set_apart && !awaited && self.notation.has(Features::ANGLED_NAMES);
        }
        if !is_word_character(first) {
            let quoted_prose = closing_quotes(first).is_some() && self.notation.terminator.is_none();
            return flush
                && set_apart
                && !awaited
                && quoted_prose
                && !line.contains(" | ")
                && !self.notation.is_fixed();
        }
        let angled = self.notation.has(Features::ANGLED_NAMES);
        let only_words = !line.contains(['<', '|', '"']);
        let sentence = only_words && is_sentence(line) && (angled || !self.is_terminated(line));
        let underlined = is_underline(self.nearby(self.skip_space(at + line.len())));
        match (flush, set_apart) {
            _ if awaited => set_apart && flush && (sentence || underlined),
            (true, true) => !self.is_terminated(line) || sentence,
            (true, false) => sentence || underlined,
            (false, _) => sentence || angled && !line.contains('|') && first.is_uppercase() && !line.ends_with('>'),
        }
    }

    /// `<<Types>>`, `[Types]` or `* Types *` after a blank line, or just `Types` between rules in angle brackets.
    fn is_heading(&self, at: usize, line: &str, set_apart: bool) -> bool {
        let title = line.trim_matches(|c| is_space(c) || "<>[]*=+~_".contains(c));
        let is_words = title.contains(char::is_lowercase) && title.chars().all(|c| c.is_alphabetic() || is_space(c));
        let is_framed = [("<<", ">>"), ("[", "]"), ("*", "*"), ("+", "+"), ("~", "~")]
            .iter()
            .any(|(opener, closer)| line.starts_with(opener) && line.ends_with(closer));
        let is_plain =
            line == title && title.starts_with(char::is_uppercase) && self.notation.has(Features::ANGLED_NAMES);
        is_words
            && (is_framed && set_apart || is_plain && self.rule_head(self.skip_space(at + line.len()), false).is_some())
    }

    fn starts_with_symbol(&self, at: usize) -> bool {
        matches!(self.byte(self.skip_blanks(at)), b'"' | b'\'' | b'<')
    }

    fn is_terminated(&self, line: &str) -> bool {
        self.notation.terminator.is_some_and(|end| line.ends_with(end)) && !is_sentence(line)
    }

    /// A list of names, one a line. Before the rules, one name is enough, and so is a bar that words explain.
    fn is_legend(&self, at: usize) -> bool {
        let line = |at: usize| self.nearby(at).trim_end_matches(is_space);
        let is_name = |at: usize| line(at).starts_with('<') && self.angled_end(at) == Some(at + line(at).len());
        let next = self.skip_space(at + line(at).len());
        let is_level = next < self.text.len() && indentation(self.text, next) == indentation(self.text, at);
        let is_listed = is_name(at) && is_level && (!self.seen_rule || is_name(next));
        let is_words = |text: &str| text.chars().all(|c| c.is_alphabetic() || is_space(c));
        let explains_bar = !self.seen_rule && line(at).strip_prefix("| ").is_some_and(is_words);
        !self.notation.is_fixed() && (is_listed || explains_bar)
    }

    /// Takes the text up to a blank line, a comment or a rule.
    pub fn paragraph(&mut self) -> Shape {
        let start = self.at;
        let line = self.nearby(start);
        let named = line.starts_with('<') && !line.starts_with("<<") && self.notation.has(Features::ANGLED_NAMES);
        let tag =
            line.starts_with("</") || line.starts_with("<!") || line.starts_with("<?") || line.starts_with("<pre");
        let row = line.starts_with('|') && line.trim_end().ends_with('|');
        let is_legend = self.is_legend(start);
        let stray = (named && !tag || line.starts_with('|') && !row) && !is_legend
            || line.starts_with(self.notation.definer) && !is_markup(line)
            || self.notation.has(Features::NO_PROSE) && line != ";";
        let mut end = self.line_end(start);
        loop {
            let next = self.skip_space(end);
            let ends = next == self.text.len()
                || line_breaks(&self.text[end..next]) > 1
                || self.comment(next, true).is_some()
                || self.rule_head(next, false).is_some()
                || self.rule_head(next, true).is_some_and(|head| self.starts_with_symbol(head.definer.end()))
                || self.starts_directive(next)
                || self.misnamed_head(next).is_some();
            if ends {
                break;
            }
            end = self.line_end(next);
        }
        self.push(TokenKind::Prose, end);
        if stray { Shape::Stray } else { Shape::Text }
    }
}

fn is_underline(line: &str) -> bool {
    let line = line.trim_end();
    line.len() >= 3 && ['=', '-', '~', '*', '_'].iter().any(|&mark| line.chars().all(|c| c == mark))
}

fn is_markup(line: &str) -> bool {
    let dashes = line.starts_with("--") && !line.starts_with("-->") && !line.contains('|');
    dashes || ["===", "```", "~~~", "***", "___", "% ", "</", "<?", "<!"].iter().any(|mark| line.starts_with(mark))
}

/// It starts with a capital or a section number, and reads as words, not as symbols.
fn is_sentence(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let first = words.next().unwrap_or_default();
    let numbered = first.starts_with(|c: char| c.is_ascii_digit()) && first.contains('.');
    let capitalised = first.starts_with(char::is_uppercase) && !first.chars().skip(1).any(char::is_uppercase);
    let is_plain = |word: &&str| word.trim_end_matches([',', '.', ':']).chars().all(|c| c.is_lowercase() || c == '\'');
    let (plain, other): (Vec<&str>, Vec<&str>) = words.partition(is_plain);
    let closed = line.strip_suffix(['.', ':']).is_some_and(|rest| rest.ends_with(char::is_alphabetic));
    let operators = other.iter().any(|word| word.contains(['_', '*', '+', '?', '[', '{', '\'', '=']));
    let reads =
        plain.len() >= 4 && plain.len() > 2 * other.len() || closed && (plain.len() >= 2 || line.ends_with(':'));
    let is_punctuated = closed || line.contains(". ") || line.contains(", ");
    !operators
        && ((capitalised || is_punctuated && plain.len() >= 6) && reads
            || numbered && !(plain.is_empty() && other.is_empty()))
}
