//! A recursive-descent parser in Python: a method for each rule, and a loop for each repetition.

use super::names::Namer;
use super::python_lexer;
use super::python_regex::string;
use super::written_in_place;
use crate::analysis::{Reduced, Set};
use crate::display::in_order;
use crate::document::{Code, Document, Target};
use crate::grammar::{Kind, Nonterminal, ProductionId, Symbol, Terminal};
use crate::input::Lexicon;
use crate::limits::{self, Cancel};
use crate::lints::{self, Stage};

const RUNTIME: &str = include_str!("python_runtime.py");

pub(super) fn write(document: &Document) -> Result<String, String> {
    let (grammar, reduced) = (&document.grammar, document.analysis.reduced());
    let cfg = &*reduced.cfg;
    let start = grammar.start.symbols.first().filter(|&&start| reduced.usefulness.productive[start]);
    let &start = start.ok_or("the start symbol derives no sentence, so there is nothing to parse")?;
    if document.analysis.is_ll1() != Some(true) {
        return Err(refusal(document));
    }
    let in_place = written_in_place(cfg);
    let names =
        Namer::identifiers(&[]).nonterminals(document, cfg, |nonterminal| nonterminal, |helper| !in_place[helper]);
    let mut labels: Vec<String> = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    for id in 0..cfg.terminal_count() {
        let spelled = grammar.spell_terminal(Terminal::new(id));
        let label = if spelled != "end of input" && seen.insert(spelled.clone()) {
            spelled
        } else {
            format!("{spelled} ({id})")
        };
        labels.push(if id == 0 { "END".to_owned() } else { string(&label) });
    }
    let lexer = python_lexer::write(&Lexicon::new(grammar, &[]), &labels);
    let text = format!("{RUNTIME}\n\n{lexer}\n\nclass Parser(Reader):\n    \"\"\"A method for each rule.\"\"\"\n");
    let mut writer = Writer { reduced, names: &names, labels: &labels, text };
    for nonterminal in cfg.nonterminals().filter(|&n| !names[n].is_empty() && !cfg.productions_of(n).is_empty()) {
        writer.method(nonterminal, &grammar.rule_of(nonterminal).name);
    }
    if writer.text.len() > limits::PARSER_BYTES {
        return Err(format!("the parser would be larger than {} MiB", limits::PARSER_BYTES >> 20));
    }
    Ok(format!(
        "{}\n\ndef parse(text: str | bytes) -> Tree:\n    \"\"\"The tree of `text`. Raises ParseError if it has none.\"\"\"\n    parser = Parser(text, LEXER)\n    \
         tree = parser.parse_{}()\n    parser.expect(END)\n    return tree\n\n\nif __name__ == \"__main__\":\n    sys.exit(run(parse))\n",
        writer.text, names[start]
    ))
}

fn refusal(document: &Document) -> String {
    let mut options = document.options.clone();
    options.overrides.target = Some(Target::Ll1);
    let mut strict = document.updated(document.text(), &options);
    (strict.settings.allow, strict.assignments) = Default::default();
    let findings = lints::run(&strict, Stage::Rules, &Cancel::default()).unwrap_or_default();
    let cause = findings
        .iter()
        .filter(|finding| finding.severity != lints::Severity::Hint)
        .find(|finding| matches!(finding.code, Code::Ll1Conflict | Code::LeftRecursion | Code::DuplicateAlternative));
    let cause = cause.map_or("one token does not decide a choice that a predicate guards", |finding| &finding.message);
    format!("a recursive-descent parser needs an LL(1) grammar, and this one is not: {cause}; `fix --ll1` may mend it")
}

struct Writer<'a> {
    reduced: &'a Reduced,
    names: &'a [String],
    labels: &'a [String],
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        if self.text.len() <= limits::PARSER_BYTES {
            self.text += &format!("{}{line}\n", "    ".repeat(depth));
        }
    }

    fn method(&mut self, nonterminal: Nonterminal, rule: &str) {
        let is_rule = self.reduced.cfg.kind(nonterminal) == Kind::Rule;
        self.text.push('\n');
        self.line(
            1,
            &format!(
                "def parse_{}(self) -> {}:",
                self.names[nonterminal.index()],
                if is_rule { "Tree" } else { "list[Tree]" }
            ),
        );
        self.line(2, "children: list[Tree] = []");
        self.choice(nonterminal, 2);
        self.line(
            2,
            &if is_rule { format!("return {}, children", string(rule)) } else { "return children".to_owned() },
        );
    }

    fn tokens(&self, set: &Set) -> String {
        in_order(set).map(|terminal| self.labels[terminal.index()].as_str()).collect::<Vec<_>>().join(", ")
    }

    /// A test that the token in `subject` selects a production.
    fn selects(&self, subject: &str, production: ProductionId) -> String {
        let set = self.reduced.sets.lookahead(&self.reduced.cfg, production);
        if set.len() == 1 {
            format!("{subject} == {}", self.tokens(&set))
        } else {
            format!("{subject} in ({})", self.tokens(&set))
        }
    }

    /// Looks at all tokens that could come, so that the longest match decides and an error can name them.
    fn peek(&self, nonterminal: Nonterminal) -> String {
        let cfg = &*self.reduced.cfg;
        let all = cfg
            .productions_of(nonterminal)
            .iter()
            .fold(Set::default(), |all, &production| all.union(&self.reduced.sets.lookahead(cfg, production)));
        format!("self.peek({})", self.tokens(&all))
    }

    fn choice(&mut self, nonterminal: Nonterminal, depth: usize) {
        let cfg = &*self.reduced.cfg;
        match (cfg.kind(nonterminal), cfg.productions_of(nonterminal)) {
            (Kind::Class, _) => self.line(
                depth,
                &format!(
                    "children.append(self.expect({}))",
                    self.tokens(self.reduced.first(Symbol::Nonterminal(nonterminal)))
                ),
            ),
            (Kind::Plus, &[only]) => {
                let &[body, Symbol::Nonterminal(more)] = cfg.rhs(only) else { return };
                self.line(depth, "while True:");
                self.block(&[body], depth + 1);
                self.line(
                    depth + 1,
                    &format!("if not {}:", self.selects(&self.peek(more), cfg.productions_of(more)[0])),
                );
                self.line(depth + 2, "break");
            }
            (_, &[only]) => self.sequence(cfg.rhs(only), depth),
            (kind @ (Kind::Star | Kind::Option), &[body, _]) => {
                self.line(
                    depth,
                    &format!(
                        "{} {}:",
                        if kind == Kind::Star { "while" } else { "if" },
                        self.selects(&self.peek(nonterminal), body)
                    ),
                );
                self.block(if kind == Kind::Star { &cfg.rhs(body)[..1] } else { cfg.rhs(body) }, depth + 1);
            }
            (_, productions) => {
                self.line(depth, &format!("token = {}", self.peek(nonterminal)));
                for (index, &production) in productions.iter().enumerate() {
                    self.line(
                        depth,
                        &format!("{} {}:", if index == 0 { "if" } else { "elif" }, self.selects("token", production)),
                    );
                    self.block(cfg.rhs(production), depth + 1);
                }
                self.line(depth, "else:");
                self.line(depth + 1, "raise self.error()");
            }
        }
    }

    fn block(&mut self, symbols: &[Symbol], depth: usize) {
        let before = self.text.len();
        self.sequence(symbols, depth);
        if self.text.len() == before {
            self.line(depth, "pass");
        }
    }

    fn sequence(&mut self, symbols: &[Symbol], depth: usize) {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => {
                    self.line(depth, &format!("children.append(self.expect({}))", self.labels[terminal.index()]))
                }
                Symbol::Nonterminal(helper) if self.names[helper.index()].is_empty() => self.choice(helper, depth),
                Symbol::Nonterminal(inner) => {
                    let add = if self.reduced.cfg.is_helper(symbol) { "extend" } else { "append" };
                    self.line(depth, &format!("children.{add}(self.parse_{}())", self.names[inner.index()]));
                }
            }
        }
    }
}
