//! Tells rules from code, examples and prose, where no label says which is which.
//!
//! `size = 1*DIGIT` can only be a rule, and `width = f(x)` cannot be one. `nil = "NIL"` could be either, and is taken
//! only where a rule that was taken uses it or stands next to it.

use rustc_hash::{FxHashMap, FxHashSet};

/// Longer ones come before their prefixes.
const DEFINERS: [&str; 9] = ["::=", ":=", "->", "→", "<-", "←", "=/", "=", ":"];
const COMMENT_MARKS: [&str; 7] = [";", "#", "//", "/*", "(*", "--", "*"];
/// A block of rules may have one line that looks like code or prose for this many rules, since notations vary.
const RULES_PER_ODDITY: usize = 3;
/// More bare words in a line than this, with no literal among them, may be a sentence.
const SENTENCE_WORDS: usize = 4;
/// So much of a line is looked at. Each `<` searches the rest for its `>`, which on a line of a million would not end.
const SCANNED_BYTES: usize = 1000;
/// ASN.1 shares `::=` with BNF, and stands in many of the same documents.
const ASN1_MARKS: [&str; 6] = ["OBJECT IDENTIFIER", "OCTET STRING", "SEQUENCE {", "SEQUENCE OF", "CHOICE {", "::= {"];

/// The start of a line that is laid out like a rule.
pub(super) struct Head<'a> {
    name: &'a str,
    pub definer: &'static str,
    body: &'a str,
    /// `name=value` is how parameters and variables are written, and hardly ever a rule.
    is_spaced: bool,
}

/// What a rule, or a block of rules, looks like from afar.
#[derive(Default)]
pub(super) struct Sketch {
    /// Empty where there is no rule.
    pub definer: &'static str,
    defines: Vec<String>,
    uses: Vec<String>,
    /// Bars, repetitions and the like, which other text rarely has.
    signs: usize,
    /// A line has both names and literals.
    mixes: bool,
    literals: usize,
    /// Calls, comparisons, sentences and the like, which rules rarely have.
    oddities: usize,
    /// It stands directly below the sketch before it, at the same margin.
    is_joined: bool,
}

pub(super) fn definer(text: &str) -> Option<&'static str> {
    DEFINERS.into_iter().find(|definer| text.starts_with(definer)).filter(|_| !text.starts_with("=="))
}

pub(super) fn head(line: &str) -> Option<Head<'_>> {
    let line = line.trim_start();
    let length = match line.strip_prefix('<') {
        Some(rest) => rest.find('>')? + 2,
        None if line.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
            line.find(|c: char| !is_name_character(c) && c != '\'').unwrap_or(line.len())
        }
        None => return None,
    };
    let (name, rest) = line.split_at(length);
    let written = definer(rest.trim_start())?;
    let body = &rest.trim_start()[written.len()..];
    let is_spaced = rest.starts_with(char::is_whitespace) || body.is_empty() || body.starts_with(char::is_whitespace);
    let definer = if written == "=/" { "=" } else { written };
    Some(Head { name: name.trim_matches(['<', '>']), definer, body, is_spaced })
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_')
}

/// An ABNF line without its comment.
pub(super) fn before_comment(line: &str) -> &str {
    let mut is_quoted = false;
    let end = line.find(|c| {
        is_quoted ^= c == '"';
        c == ';' && !is_quoted
    });
    &line[..end.unwrap_or(line.len())]
}

/// Whether a line ends inside prose, as `name = <any of the` does.
pub(super) fn leaves_prose_open(line: &str) -> bool {
    line.rsplit_once(" <").is_some_and(|(_, rest)| rest.starts_with(char::is_alphabetic) && !rest.contains('>'))
}

/// How many lines start like a rule of yacc, with a space before its colon.
pub(super) fn count_colon_rules(text: &str) -> usize {
    let is_rule = |line: &&str| head(line).is_some_and(|head| head.definer == ":" && line.contains(" :"));
    text.lines().filter(is_rule).count()
}

/// Whether a line could go on with a rule, and is no sentence.
pub(super) fn could_be_body(line: &str) -> bool {
    let mut sketch = Sketch::default();
    sketch.scan(line);
    sketch.oddities == 0 && (sketch.uses.len() <= SENTENCE_WORDS || sketch.signs > 0 || sketch.mixes)
}

/// How many lines start what can hardly be anything but a rule.
pub(super) fn count_rules(text: &str) -> usize {
    let is_rule = |line: &&str| {
        let sketch = Sketch::of_rule(line, false);
        sketch.is_plain() || !matches!(sketch.definer, "" | ":") && sketch.oddities == 0
    };
    text.lines().filter(is_rule).count()
}

/// Whether a text is rules and comments from its first line on.
pub(super) fn is_all_rules(text: &str) -> bool {
    Sketch::of_block(text).is_plain()
}

/// Whether a text has rules that could not as well be settings or passwords, such as `key = a+b/c|d`: they have a
/// defining symbol that no settings have, or a choice between literals, or they use one another.
pub(crate) fn plainly_holds_rules(text: &str) -> bool {
    let rules: Vec<Sketch> = text.lines().map(|line| Sketch::of_rule(line, false)).filter(Sketch::is_sound).collect();
    let defined: FxHashSet<&String> = rules.iter().flat_map(|rule| &rule.defines).collect();
    rules.iter().any(|rule| {
        let uses_another = || rule.uses.iter().any(|name| defined.contains(name) && !rule.defines.contains(name));
        rule.definer == "::=" || rule.signs > 0 && (rule.literals > 1 || uses_another())
    })
}

impl Sketch {
    /// Of one rule, whose lines after the first are indented.
    pub fn of_rule(text: &str, is_joined: bool) -> Sketch {
        let mut sketch = Sketch { is_joined, ..Sketch::default() };
        if let Some(head) = head(text) {
            sketch.take_head(&head);
            head.body.lines().for_each(|line| sketch.scan(line));
        }
        // Set off as a rule, `frame = "P" size` is one. In a block it may be a line of any program.
        sketch.signs += usize::from(sketch.mixes && sketch.definer != ":");
        sketch.unless_asn1(text)
    }

    pub fn of_block(text: &str) -> Sketch {
        let is_code = |line: &&str| {
            let line = line.trim_start();
            !line.is_empty() && (line == ";" || !COMMENT_MARKS.iter().any(|mark| line.starts_with(mark)))
        };
        let lines: Vec<&str> = text.lines().filter(is_code).collect();
        let indent = |line: &str| line.len() - line.trim_start().len();
        let (mut sketch, mut margin, mut at) = (Sketch::default(), usize::MAX, 0);
        while let Some(&line) = lines.get(at) {
            let below = lines.get(at + 1).filter(|below| definer(below.trim_start()).is_some() && head(line).is_none());
            let joined = below.map(|below| format!("{line} {below}")).filter(|joined| head(joined).is_some());
            at += 1 + usize::from(joined.is_some());
            let line = joined.as_deref().unwrap_or(line);
            match head(line).filter(|head| sketch.definer.is_empty() || head.definer == sketch.definer) {
                Some(head) => {
                    margin = indent(line);
                    sketch.take_head(&head);
                    sketch.scan(head.body);
                }
                None if indent(line) > margin || line.trim_start().starts_with(['|', '/', ';']) => sketch.scan(line),
                None => sketch.oddities += 1,
            }
        }
        sketch.unless_asn1(text)
    }

    fn unless_asn1(self, text: &str) -> Sketch {
        let is_asn1 = self.definer == "::="
            && !text.contains(['<', '"', '|'])
            && ASN1_MARKS.iter().any(|mark| text.contains(mark));
        if is_asn1 { Sketch::default() } else { self }
    }

    fn take_head(&mut self, head: &Head) {
        self.definer = head.definer;
        self.defines.push(head.name.to_lowercase());
        self.oddities += usize::from(!head.is_spaced && matches!(head.definer, "=" | ":"));
    }

    /// Takes in one line of a body. It counts as one oddity at most.
    fn scan(&mut self, line: &str) {
        let (mut rest, mut before, mut is_odd) =
            (line[..line.floor_char_boundary(SCANNED_BYTES)].trim_end(), ' ', false);
        let (mut words, mut literals) = (0, 0);
        while let Some(c) = rest.chars().next() {
            let after = &rest[c.len_utf8()..];
            let closed_by = |closer: char| after.find(closer).map(|length| c.len_utf8() + length + closer.len_utf8());
            let is_apart = before == ' ' && (after.is_empty() || after.starts_with(' '));
            let mut length = c.len_utf8();
            match c {
                ';' => break,
                _ if before == ' ' && ["//", "/*", "(* ", "# "].iter().any(|mark| rest.starts_with(mark)) => break,
                '"' | '\'' | '`' | '<' if let Some(whole) = closed_by(if c == '<' { '>' } else { c }) => {
                    self.uses.extend((c == '<').then(|| rest[1..whole - 1].to_lowercase()));
                    (length, literals) = (whole, literals + 1);
                }
                '%' | '#'
                    if after.starts_with(['x', 'd', 'b'])
                        && after[1..].starts_with(|c: char| c.is_ascii_hexdigit()) =>
                {
                    length += after.find(|c: char| !is_name_character(c) && c != '.').unwrap_or(after.len());
                    self.signs += 1;
                }
                _ if c.is_alphabetic() || c == '_' => {
                    length = rest.find(|c| !is_name_character(c)).unwrap_or(rest.len());
                    let next = &rest[length..];
                    let is_member = next.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
                    is_odd |= next.starts_with('(') || is_member;
                    self.uses.push(rest[..length].to_lowercase());
                    words += 1;
                }
                '|' if after.starts_with('|') => is_odd = true,
                '|' => self.signs += 1,
                '/' if is_apart && matches!(self.definer, "=" | "<-" | "←") => self.signs += 1,
                '*' | '#' if !is_apart => self.signs += 1,
                '?' | '+' if before != ' ' => self.signs += 1,
                '[' if after.trim_start().starts_with(char::is_alphabetic) && before == ' ' => self.signs += 1,
                '=' | ':' | '$' | '@' => is_odd = true,
                // In ABNF, what is repeated may have moved to the next line.
                '*' if after.is_empty() => {}
                '*' | '+' if is_apart => is_odd = true,
                '.' | ','
                    if before.is_alphabetic() && after.starts_with(' ') && words > SENTENCE_WORDS && literals == 0 =>
                {
                    is_odd = true
                }
                '.' if before.is_alphabetic() && after.is_empty() && words > SENTENCE_WORDS && literals == 0 => {
                    is_odd = true
                }
                _ => {}
            }
            before = rest[..length].chars().next_back().map_or(' ', |c| if c.is_whitespace() { ' ' } else { c });
            rest = &rest[length..];
        }
        self.mixes |= words > 0 && literals > 0;
        self.literals += literals;
        self.oddities += usize::from(is_odd);
    }

    fn is_sound(&self) -> bool {
        // Nothing but a grammar has `::=`, and the terminals after it are often bare.
        let oddities = if self.definer == "::=" { self.oddities / RULES_PER_ODDITY } else { self.oddities };
        !self.definer.is_empty() && oddities <= self.defines.len() / RULES_PER_ODDITY
    }

    /// It needs no neighbour to be taken for grammar.
    fn is_plain(&self) -> bool {
        let refers_to_itself = || {
            let defined: FxHashSet<&String> = self.defines.iter().collect();
            self.uses.iter().any(|name| defined.contains(name))
        };
        self.is_sound()
            && match self.definer {
                "::=" => true,
                // YAML has colons, and bars too.
                ":" => self.signs > 0 && refers_to_itself(),
                _ => self.signs > 0 || self.mixes && refers_to_itself(),
            }
    }
}

/// Which sketches are grammar: the plain ones that have the commonest defining symbol, and those tied to them.
pub(super) fn choose(sketches: &[Sketch]) -> Vec<bool> {
    let rules = |definer: &str| -> usize {
        let plain = sketches.iter().filter(|sketch| sketch.definer == definer && sketch.is_plain());
        plain.map(|sketch| sketch.defines.len()).sum()
    };
    let main = DEFINERS.into_iter().rev().max_by_key(|definer| rules(definer)).unwrap_or_default();
    let mut chosen: Vec<bool> = sketches.iter().map(|sketch| sketch.definer == main && sketch.is_plain()).collect();
    let mut pending: Vec<usize> = (0..sketches.len()).filter(|&index| chosen[index]).collect();
    let defined: FxHashSet<&String> = pending.iter().flat_map(|&index| &sketches[index].defines).collect();
    let mut definers: FxHashMap<&String, usize> = FxHashMap::default();
    for (index, sketch) in sketches.iter().enumerate().filter(|(_, sketch)| sketch.definer == main) {
        for name in sketch.defines.iter().filter(|name| !defined.contains(name)) {
            let known = definers.entry(name).or_insert(index);
            if sketch.oddities < sketches[*known].oddities {
                *known = index;
            }
        }
        // A rule on top of the others, such as `message = header body`.
        let is_on_top = !sketch.uses.is_empty() && sketch.uses.iter().all(|name| defined.contains(name));
        if is_on_top && sketch.is_sound() && !std::mem::replace(&mut chosen[index], true) {
            pending.push(index);
        }
    }
    while let Some(index) = pending.pop() {
        let sketch = &sketches[index];
        let used = sketch.uses.iter().filter_map(|name| definers.get(name).copied());
        let above = index.checked_sub(1).filter(|_| sketch.is_joined);
        let below = Some(index + 1).filter(|&below| sketches.get(below).is_some_and(|below| below.is_joined));
        for other in used.chain(above).chain(below).filter(|&other| sketches[other].definer == main) {
            if !std::mem::replace(&mut chosen[other], true) {
                pending.push(other);
            }
        }
    }
    chosen
}
