//! A reader and two recognisers that share nothing with the library, for the texts that the rewrite tests print and
//! what rewrites make of them. Terminals are single letters.

use std::collections::{BTreeMap, BTreeSet};

enum Expression {
    Word(String),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Box<Expression>, usize, Option<usize>),
}

pub struct Grammar {
    start: String,
    rules: BTreeMap<String, Vec<Expression>>,
}

type Language = BTreeSet<String>;

const DEFINERS: [&str; 6] = ["::=", "→", "<-", "=/", "=", ":"];

/// A quoted word keeps its first quote, so that it is never taken for a name.
fn tokens(text: &str, comment: (&str, &str)) -> Vec<String> {
    let (mut rest, mut found) = (text, Vec::new());
    let after = |text: &str, end: &str| text.find(end).map_or(text.len(), |at| at + end.len());
    while let Some(first) = rest.chars().next() {
        let word = || rest.find(|c: char| !(c.is_alphanumeric() || "_-'%".contains(c))).unwrap_or(rest.len());
        let (length, token) = match first {
            _ if rest.starts_with(comment.0) => {
                (after(rest, if comment.1.is_empty() { "\n" } else { comment.1 }), None)
            }
            _ if ["%left", "%right", "%precedence", "%%", "grammar "].iter().any(|it| rest.starts_with(it)) => {
                (after(rest, "\n"), None)
            }
            _ if rest.starts_with("%s") => (2, None),
            _ if let Some(definer) = DEFINERS.iter().find(|it| rest.starts_with(**it)) => (definer.len(), Some("=")),
            '<' => (after(rest, ">"), Some(&rest[1..after(rest, ">") - 1])),
            '"' | '\'' => (1 + after(&rest[1..], &rest[..1]), Some(&rest[..after(&rest[1..], &rest[..1])])),
            _ if first.is_whitespace() || ",;".contains(first) => (1, None),
            _ if first.is_alphanumeric() || first == '%' => (word(), Some(&rest[..word()])),
            _ => (first.len_utf8(), Some(&rest[..first.len_utf8()])),
        };
        found.extend(token.map(str::to_owned));
        rest = &rest[length..];
    }
    while let Some(at) = found.iter().position(|token| token == "%prec") {
        found.drain(at..at + 2);
    }
    found
}

struct Reader<'a> {
    tokens: &'a [String],
    counts_come_first: bool,
}

impl Reader<'_> {
    fn take(&mut self, wanted: &str) -> bool {
        self.tokens.first().is_some_and(|token| token == wanted) && self.tokens.split_off_first().is_some()
    }

    fn alternatives(&mut self) -> Vec<Expression> {
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(Expression::Sequence(std::iter::from_fn(|| self.item()).collect()));
            if !(self.take("|") || self.take("/")) {
                return alternatives;
            }
        }
    }

    fn item(&mut self) -> Option<Expression> {
        let first = self.tokens.first().filter(|first| !"|/)]}".contains(first.as_str()))?.clone();
        if self.tokens.get(1).is_some_and(|next| next == "=") {
            return None;
        }
        self.take(&first);
        let repeat = |body, min, max| Expression::Repeat(Box::new(body), min, max);
        let mut enclosed = |close| (Expression::Choice(self.alternatives()), assert!(self.take(close))).0;
        let mut item = match &first[..] {
            "(" => enclosed(")"),
            "[" => repeat(enclosed("]"), 0, Some(1)),
            "{" => repeat(enclosed("}"), 0, None),
            "*" => repeat(self.item()?, 0, None),
            "1" if self.take("*") => repeat(self.item()?, 1, None),
            "ε" | "%empty" | "\"" | "'" => Expression::Sequence(Vec::new()),
            _ => Expression::Word(first),
        };
        for _ in 0..if self.counts_come_first { 0 } else { 3 } {
            for (suffix, min, max) in [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)] {
                item = if self.take(suffix) { repeat(item, min, max) } else { item };
            }
        }
        Some(item)
    }
}

impl Grammar {
    /// `comment` has `@` for the content of one.
    pub fn read(text: &str, comment: &str, start: &str, counts_come_first: bool) -> Grammar {
        let (open, close) = comment.split_once('@').unwrap();
        let tokens = tokens(text, (open.trim(), close.trim()));
        let (mut reader, mut rules) = (Reader { tokens: &tokens, counts_come_first }, BTreeMap::new());
        while let Some(name) = reader.tokens.split_off_first() {
            assert!(reader.take("="), "`{name}` starts no rule in\n{text}");
            rules.entry(name.clone()).or_insert_with(Vec::new).extend(reader.alternatives());
        }
        Grammar { start: start.to_owned(), rules }
    }

    /// With every alternative tried.
    pub fn sentences(&self, longest: usize) -> Language {
        let mut known: BTreeMap<&str, Language> = self.rules.keys().map(|name| (&name[..], Language::new())).collect();
        loop {
            let before = known.clone();
            for (name, alternatives) in &self.rules {
                let language = alternatives.iter().flat_map(|it| derived(it, &known, longest)).collect();
                known.insert(name, language);
            }
            if known == before {
                return known.remove(&self.start[..]).unwrap();
            }
        }
    }

    /// With the first match taken for good. `None` if the parser does not end on some input.
    pub fn ordered_sentences(&self, longest: usize) -> Option<Language> {
        let (mut inputs, mut accepted) = (vec![String::new()], Language::new());
        while let Some(input) = inputs.pop() {
            if self.matched(&Expression::Word(self.start.clone()), &input, &mut Vec::new())? == Some("") {
                accepted.insert(input.clone());
            }
            inputs.extend(('a'..='d').filter(|_| input.len() < longest).map(|letter| format!("{input}{letter}")));
        }
        Some(accepted)
    }

    /// What is left of `input` after a match. `open` has the rules under way, each with the length of its input.
    fn matched<'i>(
        &self,
        expression: &Expression,
        input: &'i str,
        open: &mut Vec<(String, usize)>,
    ) -> Option<Option<&'i str>> {
        let first_of = |alternatives: &[Expression], open: &mut Vec<_>| {
            alternatives
                .iter()
                .map(|it| self.matched(it, input, open))
                .find(|it| *it != Some(None))
                .unwrap_or(Some(None))
        };
        match expression {
            Expression::Word(word) => {
                let Some(alternatives) = self.rules.get(word) else { return Some(input.strip_prefix(letter(word))) };
                let call = (word.clone(), input.len());
                (!open.contains(&call)).then(|| open.push(call))?;
                (first_of(alternatives, open), open.pop()).0
            }
            Expression::Choice(alternatives) => first_of(alternatives, open),
            Expression::Sequence(items) => items
                .iter()
                .try_fold(Some(input), |rest, item| rest.map_or(Some(None), |rest| self.matched(item, rest, open))),
            Expression::Repeat(body, min, max) => {
                let (mut rest, mut count) = (input, 0);
                while Some(count) != *max {
                    let Some(next) = self.matched(body, rest, open)? else { break };
                    (next.len() < rest.len() || max.is_some()).then_some(())?;
                    (rest, count) = (next, count + 1);
                }
                Some((count >= *min).then_some(rest))
            }
        }
    }
}

fn letter(word: &str) -> &str {
    word.trim_start_matches(['"', '\''])
}

fn derived(expression: &Expression, known: &BTreeMap<&str, Language>, longest: usize) -> Language {
    let joined = |fronts: &Language, backs: &Language| -> Language {
        let fitting = |front: &String| {
            backs
                .iter()
                .filter(|back| front.len() + back.len() <= longest)
                .map(|back| format!("{front}{back}"))
                .collect::<Vec<_>>()
        };
        fronts.iter().flat_map(fitting).collect()
    };
    let empty = Language::from([String::new()]);
    match expression {
        Expression::Word(word) => known.get(&word[..]).cloned().unwrap_or_else(|| [letter(word).to_owned()].into()),
        Expression::Choice(alternatives) => alternatives.iter().flat_map(|it| derived(it, known, longest)).collect(),
        Expression::Sequence(items) => {
            items.iter().fold(empty, |front, it| joined(&front, &derived(it, known, longest)))
        }
        Expression::Repeat(body, min, max) => {
            let once = derived(body, known, longest);
            let powers = std::iter::successors(Some(empty), |power| Some(joined(power, &once)));
            powers.take(1 + max.unwrap_or(longest + 1)).skip(*min).flatten().collect()
        }
    }
}
