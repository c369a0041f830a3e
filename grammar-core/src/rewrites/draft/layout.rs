//! The white space and punctuation of a rule, to write it again or to write another like it.

use crate::syntax::{Entry, Features, Span, Syntax, Token, TokenKind, indentation, line_breaks, newline, width};

#[derive(Clone)]
pub(crate) struct Layout {
    pub newline: &'static str,
    pub margin: String,
    /// Between the head and the defining symbol.
    gap: String,
    definer: &'static str,
    head_width: usize,
    /// Between the defining symbol and the first alternative.
    pub lead: String,
    pub separator: Separator,
    /// After the last alternative.
    pub tail: String,
    /// Rules stand a blank line apart.
    pub spaced: bool,
}

#[derive(Clone)]
pub(crate) enum Separator {
    Inline(String),
    /// What ends one line, and what starts the next.
    Lines(String, String),
}

impl Layout {
    pub fn of(syntax: &Syntax, index: usize) -> Layout {
        let entry = &syntax.entries[index];
        let tokens: Vec<Token> =
            entry.tokens.iter().copied().filter(|token| token.kind != TokenKind::Comment).collect();
        let newline = newline(&syntax.text);
        // What stands before a token, without comments.
        let space = |at: usize| match (tokens.get(at), at.checked_sub(1)) {
            (Some(token), Some(before)) => {
                let gap = &syntax.text[tokens[before].span.end()..token.span.start()];
                match indentation(&syntax.text, token.span.start()) {
                    Some(indent) => format!("{newline}{indent}"),
                    None if gap.trim().is_empty() => gap.to_owned(),
                    None => " ".to_owned(),
                }
            }
            _ => " ".to_owned(),
        };
        let definer = tokens.iter().position(|token| token.kind == TokenKind::Definer).unwrap_or_default();
        let starts_with_bar = tokens.get(definer + 1).is_some_and(|token| token.kind == TokenKind::Bar);
        let lead = match starts_with_bar {
            true if syntax.notation.has(Features::LEADING_BARS) => {
                format!("{}{}{}", space(definer + 1), syntax.slice(tokens[definer + 1].span), space(definer + 2))
            }
            true => " ".to_owned(),
            false => space(definer + 1),
        };
        let tail = match tokens.last() {
            Some(last) if last.kind == TokenKind::Terminator => {
                format!("{}{}", space(tokens.len() - 1), syntax.slice(last.span))
            }
            _ => String::new(),
        };
        let head = entry.rule().map_or(entry.span, |rule| Span::new(entry.span.start(), rule.head.span.end()));
        let neighbour = |index: usize| syntax.entries.get(index + 1).is_some() && syntax.breaks_after(index) > 1;
        let last = index + usize::from(syntax.comment_beside(index).is_some());
        let mut layout = Layout {
            newline,
            margin: indentation(&syntax.text, entry.span.start()).unwrap_or_default().to_owned(),
            gap: space(definer),
            definer: syntax.notation.definer,
            head_width: width(syntax.slice(head)),
            lead,
            separator: Separator::Inline(String::new()),
            tail,
            spaced: if last + 1 < syntax.entries.len() {
                neighbour(last)
            } else {
                index > 0 && syntax.entries[index - 1].rule().is_some() && neighbour(index - 1)
            },
        };
        layout.separator =
            separator(syntax, entry, &tokens, &space).unwrap_or_else(|| layout.default_separator(syntax));
        layout
    }

    fn default_separator(&self, syntax: &Syntax) -> Separator {
        let bar = syntax.notation.bar();
        match self.gap.rsplit_once(['\n', '\r']) {
            Some((_, indent)) => Separator::Lines(String::new(), format!("{indent}{bar} ")),
            None => Separator::Inline(format!(" {bar} ")),
        }
    }

    /// The start of a rule with another head, and the layout of its body. Columns stay aligned where they can.
    pub fn with_head(&self, head: &str) -> (String, Layout) {
        let mut layout = self.clone();
        let is_padded = !self.gap.is_empty() && self.gap.bytes().all(|byte| byte == b' ');
        let column = self.head_width + self.gap.len();
        let gap = if is_padded { " ".repeat(column.saturating_sub(width(head)).max(1)) } else { self.gap.clone() };
        let shift = if is_padded || self.gap.is_empty() { (width(head) + gap.len()).saturating_sub(column) } else { 0 };
        if let Separator::Lines(_, start) = &mut layout.separator
            && start.bytes().take_while(|&byte| byte == b' ').count() >= self.margin.len() + self.head_width
            && line_breaks(&self.lead) == 0
        {
            start.insert_str(0, &" ".repeat(shift));
        }
        (format!("{head}{gap}{}", self.definer), layout)
    }

    /// Each alternative under a head of its own.
    pub fn repeating(mut self, start: &str) -> Layout {
        self.separator = Separator::Lines(self.tail.clone(), format!("{}{start}{}", self.margin, self.lead));
        self
    }

    /// Blanks up to where alternatives start, if each has a line of its own that starts with a bar.
    pub fn column(&self, bar: &str) -> Option<String> {
        let Separator::Lines(_, start) = &self.separator else { return None };
        (start.trim() == bar).then(|| start.replace(bar, " "))
    }

    /// What parts this rule from a new one below it.
    pub fn rule_break(&self) -> String {
        format!("{}{}", self.newline.repeat(1 + usize::from(self.spaced)), self.margin)
    }
}

/// How most of a rule's own bars are laid out.
fn separator(syntax: &Syntax, entry: &Entry, tokens: &[Token], space: &dyn Fn(usize) -> String) -> Option<Separator> {
    let alternatives = &entry.rule()?.alternatives;
    let bar_before = |next: &crate::syntax::Alternative| {
        tokens[..tokens.partition_point(|token| token.span.start() <= next.span.start())].iter().rposition(|token| {
            token.kind == TokenKind::Bar && (token.span.end() <= next.span.start() || token.span == next.span)
        })
    };
    let separators: Vec<Separator> = Vec::from_iter(alternatives.iter().skip(1).take(50).filter_map(|next| {
        let at = bar_before(next)?;
        let bar = syntax.slice(tokens[at].span);
        let (before, after) = (space(at), if next.span == tokens[at].span { " ".to_owned() } else { space(at + 1) });
        Some(match (before.rsplit_once(['\n', '\r']), after.rsplit_once(['\n', '\r'])) {
            (Some((_, indent)), after_break) => {
                Separator::Lines(String::new(), format!("{indent}{bar}{}", after_break.map_or(&after[..], |_| " ")))
            }
            (None, Some((_, indent))) => Separator::Lines(format!(" {bar}"), indent.to_owned()),
            (None, None) if before.is_empty() && after.is_empty() => Separator::Inline(bar.to_owned()),
            (None, None) => Separator::Inline(format!(" {bar} ")),
        })
    }));
    let (lines, inline): (Vec<_>, Vec<_>) =
        separators.into_iter().partition(|separator| matches!(separator, Separator::Lines(..)));
    if lines.len() >= inline.len() { lines } else { inline }.into_iter().next()
}
