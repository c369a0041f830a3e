//! A draft to text edits. What is unchanged is copied, and every comment ends up somewhere.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Layout, Separator};
use super::{Alt, Draft, RuleId, State, Term, TermKind};
use crate::syntax::{
    Change, Edit, Features, Form, LINE_WIDTH, Span, Syntax, indentation, is_space, line_breaks, newline, next_line,
    width,
};

/// What becomes of one entry.
enum Plan<'a> {
    Keep,
    Patch,
    Body(RuleId, Vec<&'a Alt>),
    Delete,
}

struct Writer<'a> {
    draft: &'a Draft<'a>,
    syntax: &'a Syntax,
    /// The comments of the text that is replaced, and that are not yet written again.
    homeless: BTreeMap<usize, Span>,
    /// For an alternative, the comments on the lines above it and those after it.
    attached: FxHashMap<Span, [Vec<Span>; 2]>,
    /// The alternative that follows each one in the text.
    successors: FxHashMap<Span, Span>,
    /// Blanks up to where the next term starts, if a long group may be broken into lines there.
    column: Option<String>,
}

pub(super) fn edits(draft: &Draft) -> Vec<Edit> {
    let (syntax, names) = (draft.document.syntax(), &draft.document.grammar.names);
    let mut plans: BTreeMap<usize, (Plan, Vec<RuleId>)> = BTreeMap::new();
    for (id, rule) in draft.rules.iter().enumerate().filter(|(_, rule)| rule.state != State::Kept) {
        let entries = &names.rules[rule.anchor].entries;
        if id == rule.anchor {
            plans.extend(entries.iter().copied().zip(plan(draft, id)).map(|(entry, plan)| (entry, (plan, Vec::new()))));
        } else if let Some(&last) = entries.last().filter(|_| rule.state != State::Removed) {
            plans.entry(last).or_insert((Plan::Keep, Vec::new())).1.push(id);
        }
    }
    let mut writer = Writer {
        draft,
        syntax,
        homeless: BTreeMap::new(),
        attached: FxHashMap::default(),
        successors: FxHashMap::default(),
        column: None,
    };
    plans.iter().for_each(|(&entry, (plan, _))| writer.gather_comments(entry, plan));
    let texts: Vec<String> = plans.iter().map(|(&entry, (plan, added))| writer.entry(entry, plan, added)).collect();
    let mut edits: Vec<Edit> = Vec::new();
    for (&entry, text) in plans.keys().zip(texts) {
        let (span, text) = writer.with_homeless_comments(entry, text, edits.last().map_or(0, |edit| edit.span.end()));
        let change = Change::between(syntax.slice(span), &text);
        // An edit must not part a CR from its LF.
        let parts = |text: &str, at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
        let is_clean = [change.old.start(), change.old.end()].iter().all(|&at| !parts(&syntax.text, span.start() + at));
        let trimmed = Edit::new(
            Span::new(span.start() + change.old.start(), span.start() + change.old.end()),
            &text[change.new.range()],
        );
        edits.extend((syntax.slice(span) != text).then(|| if is_clean { trimmed } else { Edit::new(span, text) }));
    }
    edits
}

/// A plan for each of a rule's entries. Under repeated heads, those whose alternatives all remain stay as they are.
fn plan<'a>(draft: &'a Draft, id: RuleId) -> Vec<Plan<'a>> {
    let (syntax, rule) = (draft.document.syntax(), &draft.rules[id]);
    let entries = &draft.document.grammar.names.rules[id].entries;
    match rule.state {
        State::Patched => return entries.iter().map(|_| Plan::Patch).collect(),
        State::Removed => return entries.iter().map(|_| Plan::Delete).collect(),
        _ => {}
    }
    let is_intact = |alt: &&Alt| alt.source.0.is_some() || alt.terms.is_empty();
    let intact: FxHashSet<Span> = rule.alts.iter().filter(is_intact).filter_map(|alt| alt.origin.0).collect();
    let spans = |entry: usize| {
        syntax.entries[entry].rules().iter().flat_map(|rule| &rule.alternatives).map(|alternative| alternative.span)
    };
    // ABNF's `=/` needs the `=` before it.
    let may_stay = rule.state != State::Merged && !syntax.notation.has(Features::PREFIX_COUNTS) && entries.len() > 1;
    let mut stays: Vec<bool> =
        entries.iter().map(|&entry| may_stay && spans(entry).all(|span| intact.contains(&span))).collect();
    let others = |stays: &[bool]| {
        let staying: FxHashSet<Span> =
            entries.iter().zip(stays).filter(|&(_, &stays)| stays).flat_map(|(&entry, _)| spans(entry)).collect();
        rule.alts
            .iter()
            .filter(|alt| !(is_intact(alt) && alt.origin.0.is_some_and(|span| staying.contains(&span))))
            .collect::<Vec<_>>()
    };
    if !stays.contains(&false) && !others(&stays).is_empty() {
        stays[entries.len() - 1] = false;
    }
    let mut body = Some(others(&stays)).filter(|alts| !alts.is_empty());
    stays
        .into_iter()
        .map(|stays| if stays { Plan::Keep } else { body.take().map_or(Plan::Delete, |alts| Plan::Body(id, alts)) })
        .collect()
}

/// A comment that says no more than that an alternative has nothing in it.
pub(super) fn is_blank_mark(syntax: &Syntax, comment: Span) -> bool {
    let word = syntax.slice(comment).trim_matches(|c: char| !c.is_alphabetic());
    !syntax.notation.dialect.writes.blank.is_empty()
        && ["empty", "nothing", "epsilon", "null", "none"].iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

impl Writer<'_> {
    /// The entry, with the comment after it on its last line.
    fn extent(&self, index: usize) -> Span {
        let span = self.syntax.entries[index].span;
        self.syntax.comment_beside(index).map_or(span, |comment| span.join(comment))
    }

    fn layout(&self, index: usize, rule: RuleId) -> (Layout, bool) {
        let (syntax, named) = (self.syntax, &self.draft.document.grammar.names.rules[self.draft.rules[rule].anchor]);
        let one_each =
            named.entries.len() > 1 && named.definitions(syntax).take(50).all(|(_, rule)| rule.alternatives.len() == 1);
        (
            Layout::of(syntax, index),
            syntax.notation.dialect.writes.repeats_heads
                || one_each
                    && !syntax.notation.has(Features::PREFIX_COUNTS)
                    && self.draft.rules[rule].state != State::Merged,
        )
    }

    fn gather_comments(&mut self, index: usize, plan: &Plan) {
        let entry = &self.syntax.entries[index];
        let mut comments: Vec<Span> = entry.comments().chain(self.syntax.comment_beside(index)).collect();
        // `/* empty */` is how its alternative is spelled, and goes wherever that does.
        comments
            .retain(|&comment| !(is_blank_mark(self.syntax, comment) && matches!(plan, Plan::Body(..) | Plan::Delete)));
        self.homeless.extend(comments.iter().map(|&comment| (comment.start(), comment)));
        let (Some(rule), Plan::Body(..) | Plan::Delete) = (entry.rule(), plan) else { return };
        let alternatives: Vec<Span> = rule.alternatives.iter().map(|alternative| alternative.span).collect();
        self.successors.extend(alternatives.windows(2).map(|pair| (pair[0], pair[1])));
        // A comment beside a one-line rule speaks of the whole rule, and stays with it.
        let is_one_line = line_breaks(self.syntax.slice(entry.span)) == 0 && alternatives.len() > 1;
        for comment in comments.into_iter().filter(|comment| entry.span.covers(*comment) || !is_one_line) {
            let after = alternatives.partition_point(|alternative| alternative.start() < comment.start());
            let trails = indentation(&self.syntax.text, comment.start()).is_none();
            let owner = if trails { after.checked_sub(1) } else { Some(after) }.and_then(|at| alternatives.get(at));
            if let Some(&owner) = owner {
                self.attached.entry(owner).or_default()[usize::from(trails)].push(comment);
            }
        }
    }

    fn entry(&mut self, index: usize, plan: &Plan, added: &[RuleId]) -> String {
        let (entry, extent) = (&self.syntax.entries[index], self.extent(index));
        let mut rules = Vec::new();
        match (plan, entry.rule()) {
            (Plan::Delete, _) => {}
            (Plan::Body(id, alts), Some(rule)) => {
                let start = self.copy(Span::new(entry.span.start(), rule.definer.end()));
                let (layout, repeats) = self.layout(index, *id);
                let layout = if repeats { layout.repeating(&start) } else { layout };
                rules.push(start + &self.body(alts, &layout));
            }
            (Plan::Patch, _) => {
                let (mut text, mut done) = (String::new(), extent.start());
                let mut patches: Vec<_> = self.draft.patches.iter().filter(|(span, _)| extent.covers(*span)).collect();
                patches.sort_by_key(|(span, _)| *span);
                for (span, terms) in patches {
                    text += &(self.copy(Span::new(done, span.start())) + &self.sequence(terms));
                    done = span.end();
                }
                rules.push(text + &self.copy(Span::new(done, extent.end())));
            }
            _ => rules.push(self.copy(extent)),
        }
        for &id in added {
            let (layout, repeats) = self.layout(index, id);
            let (start, layout) = layout.with_head(&self.draft.spell(id));
            let layout = if repeats { layout.repeating(&start) } else { layout };
            rules.push(start + &self.body(&self.draft.alts(id).iter().collect::<Vec<_>>(), &layout));
        }
        if let (Some(first), Some(comment)) = (rules.first_mut(), self.syntax.comment_beside(index))
            && self.homeless.contains_key(&comment.start())
            && first.lines().last().is_some_and(|line| !self.ends_in_comment(line, index))
        {
            *first += &self.copy(Span::new(entry.span.end(), comment.end()));
        }
        rules.join(&Layout::of(self.syntax, index).rule_break())
    }

    fn ends_in_comment(&self, line: &str, index: usize) -> bool {
        self.syntax.entries[index].comments().any(|comment| line.ends_with(self.syntax.slice(comment)))
    }

    /// Puts the comments that found no place above the entry's text. With no text, the entry's lines go too.
    fn with_homeless_comments(&self, index: usize, text: String, earliest: usize) -> (Span, String) {
        let (source, extent) = (&*self.syntax.text, self.extent(index));
        let layout = Layout::of(self.syntax, index);
        let comments = self.homeless.range(extent.range()).map(|(_, &comment)| self.syntax.slice(comment));
        let lines: Vec<&str> = comments.chain((!text.is_empty()).then_some(&text[..])).collect();
        let after = next_line(source, extent.end());
        let margin = indentation(source, extent.start())
            .filter(|_| lines.is_empty() && source[extent.end()..after].chars().all(is_space));
        let Some(margin) = margin else { return (extent, lines.join(&format!("{}{}", layout.newline, layout.margin))) };
        let start = (extent.start() - margin.len()).max(earliest);
        let is_blank_below = after < source.len() && source[after..next_line(source, after)].chars().all(is_space);
        let is_blank_above = index == 0 || self.syntax.breaks_after(index - 1) > 1;
        match self.syntax.comments_above(index).is_empty() {
            // The comment above must not come to speak of the rule below.
            false if !is_blank_below && after < source.len() => (Span::new(start, extent.end()), String::new()),
            _ => (
                Span::new(start, if is_blank_above && is_blank_below { next_line(source, after) } else { after }),
                String::new(),
            ),
        }
    }

    fn copy(&mut self, span: Span) -> String {
        self.homeless.extract_if(span.range(), |_, _| true).for_each(drop);
        self.syntax.slice(span).to_owned()
    }

    /// The comments above an alternative (0) or after it (1) that are not written yet.
    fn comments(&mut self, alt: &Alt, side: usize) -> Vec<String> {
        let spans = alt.origin.0.and_then(|origin| self.attached.get(&origin)).map_or(&[][..], |sides| &sides[side]);
        spans
            .iter()
            .filter_map(|comment| self.homeless.remove(&comment.start()))
            .map(|comment| self.syntax.slice(comment).to_owned())
            .collect()
    }

    fn trailing(&mut self, alt: &Alt) -> String {
        let gap = if self.syntax.notation.dialect.writes.block_comments { " " } else { "  " };
        self.comments(alt, 1).iter().map(|comment| format!("{gap}{comment}")).collect()
    }

    /// All that follows the defining symbol.
    fn body(&mut self, alts: &[&Alt], layout: &Layout) -> String {
        let mut text = layout.lead.clone();
        for (at, alt) in alts.iter().enumerate() {
            self.column = layout.column(self.syntax.notation.bar());
            let written = self.alternative(alt);
            self.column = None;
            text = if written.is_empty() { text.trim_end_matches([' ', '\t']).to_owned() } else { text + &written };
            let next = alts.get(at + 1);
            let neighbours = alt
                .source
                .0
                .zip(next.and_then(|next| next.source.0))
                .filter(|(own, next)| self.successors.get(own) == Some(next));
            match (next, &layout.separator, neighbours) {
                (_, _, Some((own, next))) => text += &self.copy(Span::new(own.end(), next.start())),
                (Some(_), Separator::Inline(bar), _) => text += bar,
                (Some(next), Separator::Lines(end, start), _) => {
                    text += &format!("{end}{}{}", self.trailing(alt), layout.newline);
                    let indent = &start[..start.len() - start.trim_start().len()];
                    text.extend(
                        self.comments(next, 0).iter().map(|comment| format!("{indent}{comment}{}", layout.newline)),
                    );
                    text += start;
                }
                (None, ..) if line_breaks(&layout.tail) > 0 => text += &(self.trailing(alt) + &layout.tail),
                (None, Separator::Lines(..), _) => text += &format!("{}{}", layout.tail, self.trailing(alt)),
                (None, ..) => text += &layout.tail,
            }
        }
        text
    }

    fn alternative(&mut self, alt: &Alt) -> String {
        let has_comment = alt.origin.0.is_some_and(|origin| self.attached.contains_key(&origin));
        let symbols = match alt.source.0 {
            Some(span) => return self.copy(span),
            None if !alt.terms.is_empty() => self.sequence(&alt.terms),
            None if self.draft.style.empty.is_empty() && !has_comment => {
                self.syntax.notation.dialect.writes.blank.to_owned()
            }
            None => self.draft.style.empty.clone(),
        };
        let precedence = alt.ending.precedence.as_ref().map(|name| format!(" %prec {name}")).unwrap_or_default();
        (symbols + &precedence + alt.ending.action.as_deref().unwrap_or_default()).trim_start().to_owned()
    }

    fn sequence(&mut self, terms: &[Term]) -> String {
        let notation = &self.syntax.notation;
        let mut text = String::new();
        let start = self.column.take();
        let mut wants_space = false;
        for term in terms {
            let before = width(&text) + usize::from(!text.is_empty());
            self.column =
                start.as_ref().filter(|_| before < LINE_WIDTH / 2).map(|start| start.clone() + &" ".repeat(before));
            let word = self.term(term);
            let is_spaced =
                term.source.0.map_or(wants_space, |span| self.syntax.text[..span.start()].ends_with(is_space))
                    && !text.is_empty();
            wants_space = term.source.0.is_some_and(|span| self.syntax.text[span.end()..].starts_with(' '));
            let is_apart = text.ends_with(['>', '"', ')', '(']) || word.starts_with(['<', '"', '(', ')']);
            text += match () {
                () if text.is_empty() || notation.has(Features::SINGLE_LETTERS) => "",
                () if notation.has(Features::SPACING_MATTERS) && !is_spaced && is_apart => "",
                () if notation.has(Features::COMMAS) => ", ",
                () => " ",
            };
            text += &word;
        }
        if text.is_empty() { self.draft.style.empty.clone() } else { text }
    }

    fn term(&mut self, term: &Term) -> String {
        if let Some(span) = term.source.0 {
            return self.copy(span);
        } else if let Some(code) = term.action(self.draft) {
            return code.to_owned();
        } else if let TermKind::Piece { written, .. } = &term.kind {
            return written.to_string();
        }
        // Without operators of its own the file cannot have this, as reading it back will show.
        let Some(operators) = self.draft.style.operators.filter(|_| term.as_rule().is_none()) else {
            return term.as_rule().map_or_else(|| "?".to_owned(), |rule| self.draft.spell(rule));
        };
        let TermKind::Repeat { body, min, max } = &term.kind else { return self.enclosed(term, operators.group) };
        let form = if *max == Some(1) { operators.option } else { operators.star };
        let operand = |this: &mut Self| {
            if matches!(body.kind, TermKind::Repeat { .. }) {
                this.enclosed(body, operators.group)
            } else {
                this.term(body)
            }
        };
        let bound =
            |bound: Option<u32>| bound.filter(|&count| count > 0).map(|count| count.to_string()).unwrap_or_default();
        match (min, max, form) {
            (1, Some(1), _) => self.term(body),
            (0, Some(1), Form::Suffix) => operand(self) + "?",
            (0, Some(1), _) => self.enclosed(body, ["[", "]"]),
            (_, _, Form::Prefix) => format!("{}*{}{}", bound(Some(*min)), bound(*max), operand(self)),
            (0, None, Form::Brackets) => self.enclosed(body, ["{", "}"]),
            (0, None, Form::Ellipsis) => format!("[ {}... ]", operand(self)),
            (0, None, Form::Suffix) => operand(self) + "*",
            (1, None, Form::Ellipsis) => operand(self) + "...",
            (1, None, _) => operand(self) + "+",
            _ => format!("{}{{{min},{}}}", operand(self), bound(*max)),
        }
    }

    fn enclosed(&mut self, term: &Term, [open, close]: [&str; 2]) -> String {
        let (column, bar) = (self.column.take(), self.syntax.notation.bar());
        let alts: Vec<String> = term.alts().iter().map(|alt| self.alternative(alt)).collect();
        let inside = alts.join(&format!(" {bar} "));
        if let Some(column) = column.filter(|column| alts.len() > 1 && column.len() + width(&inside) > LINE_WIDTH) {
            let line_break = format!("{}{column}{bar} ", newline(&self.syntax.text));
            return format!("{open} {} {close}", alts.join(&line_break));
        }
        // A bare `||` is a terminal only between spaces.
        let has_outer_bar = inside.starts_with('|') || inside.ends_with('|');
        let pad = if has_outer_bar || self.draft.style.operators.is_some_and(|operators| operators.padded) {
            " "
        } else {
            ""
        };
        format!("{open}{pad}{inside}{pad}{close}")
    }
}
