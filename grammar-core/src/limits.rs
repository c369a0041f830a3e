//! The bounds on input and work, past which an answer is refused, approximate or incomplete. `docs/limits.md` gives
//! users those that they can meet.
//!
//! Three other kinds of number stand beside the code that they steer, each with its reason: the thresholds of a
//! heuristic, how wide a search casts within its budget, and how much of a result a message shows. The server has its
//! own bounds, in `report/limits.rs` and beside each feature.
//!
//! Budgets count steps, never seconds, so that results are the same on every machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The largest grammar that is read, in bytes of UTF-8.
pub const MAX_FILE_BYTES: usize = 8 << 20;
/// Imports of one grammar, direct or not.
pub(crate) const IMPORTS: usize = 200;
/// Blocks of a document with a rule for one name, among which copies are looked for. Each is compared with each.
pub(crate) const COPIES: usize = 50;
/// Times that a document is read again because something ran on from one block into the next.
pub(crate) const OVERRUN_ROUNDS: usize = 4;
/// Bytes at the start of a file on which its possible readings are tried. Each trial reads them all.
pub(crate) const READING_SAMPLE: usize = 48 << 10;
/// Brackets and operators inside one another. This bounds every recursion over a rule's body.
pub(crate) const NESTING: usize = 100;
/// The largest count in `3*5x` that is spelled out; a larger one is read as a plain loop.
pub(crate) const REPETITION: u32 = 1024;
/// Symbols that all counted repetitions and character classes of a file may add.
pub(crate) const EXPANSION: usize = 1_000_000;
/// Items in the pattern of one token, with the rules that it uses written out.
pub(crate) const PATTERN_SIZE: usize = 50_000;
/// States of the automaton of one token or exception, before it is minimised.
pub(crate) const TOKEN_STATES: usize = 2_000;
/// Bytes that regex-automata may use for that automaton.
pub(crate) const TOKEN_AUTOMATON_BYTES: usize = 2 << 20;
/// How deep a token that holds itself is followed; the second is for one whose automaton is too large with the first.
pub(crate) const TOKEN_NESTING: [usize; 2] = [5, 2];
/// Steps to build the automata of all `a - b` of a file.
pub(crate) const EXCEPTION_STEPS: usize = 300_000;
/// Steps to build the automata of all tokens of a file.
pub(crate) const TOKEN_STEPS: usize = 5_000_000;
/// Steps for one match of a regex that looks ahead or behind.
pub(crate) const REGEX_STEPS: usize = 10_000_000;
/// Items that templates may add to one file. Templates that each use the next twice would double them at every step.
pub(crate) const TEMPLATE_ITEMS: usize = 100_000;
/// Comparisons of two names, for a whole file.
pub(crate) const TYPO_COMPARISONS: usize = 3_000_000;
/// Productions that one alternative is multiplied into, before its end is set apart.
pub(crate) const PLAIN_VARIANTS: usize = 32;
/// Symbols in all variants of a helper that is still multiplied out.
pub(crate) const PLAIN_INLINED: usize = 600;
/// Bytes of one line that are searched in vain for a closing quote, before its other quotes are not followed up.
pub(crate) const QUOTE_SEARCH: usize = 1 << 16;
/// How many times over the file may be read in search of the ends of blocks.
pub(crate) const BLOCK_SEARCH_PASSES: usize = 32;
/// More levels than any LBNF grammar has; `coercions Exp 999999999` must not exhaust memory.
pub(crate) const COERCIONS: usize = 100;
/// Words of memory, of 64 terminals each, for one family of sets.
pub(crate) const SET_BLOCKS: usize = 10_000_000;
/// Items and transitions of an LR automaton.
pub(crate) const AUTOMATON: usize = 12_000_000;
/// States of a canonical LR(1) automaton.
pub(crate) const CANONICAL_STATES: usize = 20_000;
/// Pairs of competing items that are listed.
pub(crate) const CONFLICTS: usize = 5_000;
/// Steps to explain one conflict, in each of the rounds that it stays unexplained.
pub(crate) const SEARCH_ROUNDS: [usize; 3] = [2_000, 30_000, 200_000];
/// Steps to try sentences through one conflict, in each round but the first.
pub(crate) const SAMPLE_SEARCH: usize = 10_000;
/// Steps to find how many tokens decide one conflict.
pub(crate) const LOOKAHEAD_SEARCH: usize = 150_000;
/// The same in the first round. Most numbers take about 100 steps, and most conflicts that take more are ambiguities.
pub(crate) const FIRST_LOOKAHEAD_SEARCH: usize = 300;
/// Steps to find a stack for the example of a conflict, after which both of its items can go on.
pub(crate) const EXAMPLE_STACK: usize = 20_000;
/// Steps to prove one conflict harmless. Proofs in grammars as large as Java's take up to half of this, and what goes on
/// for longer has nearly always lost track of the stacks.
pub(crate) const HARMLESS_SEARCH: usize = 40_000;
/// Steps for all such proofs of a file.
pub(crate) const HARMLESS_SEARCHES: usize = 400_000;
/// Steps to explain all LR conflicts of a file.
pub(crate) const SEARCH: usize = 5_500_000;
/// Steps to explain all LL(1) clashes of a file.
pub(crate) const CLASH_SEARCH: usize = 1_000_000;
/// The most tokens of lookahead that are tried.
pub(crate) const LOOKAHEAD: usize = 4;
/// Tokens in an example sentence.
pub(crate) const EXAMPLE_TOKENS: u32 = 500;
/// Steps to cut the tokens of two grammars into the texts that they share.
pub(crate) const DIFF_ALPHABET: usize = 5_000_000;
/// Steps for each quick search of a comparison, which finds most differences before a proof is tried in vain.
pub(crate) const DIFF_FIRST_LOOK: usize = 200_000;
/// Steps to prove that one language lies within another.
pub(crate) const DIFF_PROOF: usize = 4_000_000;
/// Steps of that proof for one pair of rules.
pub(crate) const DIFF_CLAIM: usize = 200_000;
/// Steps to parse the sentences that are aimed at the alternatives of one grammar.
pub(crate) const DIFF_AIMED: usize = 6_000_000;
/// Steps to list all short sentences of two grammars.
pub(crate) const DIFF_ENUMERATION: usize = 5_000_000;
/// The length up to which they are listed, where there are few.
pub(crate) const DIFF_LISTED_LENGTH: usize = 24;
/// Nodes in the tree that shows why a terminal is in a set.
pub(crate) const REASON_NODES: usize = 20_000;
/// Nodes in all such trees of one rule.
pub(crate) const ALL_REASON_NODES: usize = 2_000_000;
/// Steps to parse one input.
pub(crate) const PARSE_STEPS: usize = 20_000_000;
/// Further steps for each byte of an input whose tree is not wanted. TOML's ABNF takes about 12.
pub(crate) const VERDICT_STEPS_A_BYTE: usize = 64;
/// Entries that the Earley parser holds at one time, of some 24 bytes each; and likewise those that wait for a rule.
pub(crate) const CHART_ENTRIES: usize = 20_000_000;
/// Steps to parse all `accept:` and `reject:` examples of a file.
pub(crate) const EXAMPLE_STEPS: usize = 3_000_000;
/// Steps to list the shortest sentences.
pub(crate) const GENERATION_STEPS: usize = 30_000_000;
/// Tokens in a generated sentence.
pub(crate) const SENTENCE_TOKENS: usize = 100_000;
/// Steps that a trace shows.
pub(crate) const TRACE_STEPS: usize = 5_000;
/// Shifts and reductions to find the tree that declared precedence chooses.
pub(crate) const RULING_STEPS: usize = 100_000;
/// Symbols of a production that a table shows, and of an item on each side of its dot.
pub(crate) const SHOWN_SYMBOLS: usize = 60;
/// Bytes of a generated parser.
pub(crate) const PARSER_BYTES: usize = 16 << 20;
/// Members of all First and Follow sets that are listed.
pub(crate) const LISTED_MEMBERS: usize = 5_000_000;
/// Nodes in a parse tree.
pub(crate) const TREE_NODES: usize = 5_000_000;
/// Bytes of a drawing or a derivation. Both are quadratic in the depth of a tree.
pub(crate) const TREE_TEXT_BYTES: usize = 4 << 20;
/// Findings of one code in one file.
pub(crate) const FINDINGS: usize = 100;
/// Symbols that one rewrite may write.
pub(crate) const REWRITE_SYMBOLS: usize = 200_000;
/// Trials to find the parts of a whole-file fix that cannot be written, so that the others can be done.
pub(crate) const REWRITE_RETRIES: usize = 40;
/// A rule with more alternatives than this, once they are written out, is no list of operators to be sorted by us.
pub(crate) const OPERATOR_ALTERNATIVES: usize = 300;
/// Pairs are sought among all alternatives of a rule, so a rule with more than this is passed over.
pub(crate) const DANGLING_ALTERNATIVES: usize = 200;
/// Rules, groups and options that are written out in search of a common prefix. A longer search rarely ends.
pub(crate) const FACTOR_OPENINGS: usize = 12;
/// Alternatives that are compared in pairs in that search.
pub(crate) const FACTOR_ALTERNATIVES: usize = 100;
/// Terms that are written out to merge the ways through some alternatives. A longer search rarely ends.
pub(crate) const MERGE_OPENINGS: usize = 60;
/// States of the automaton of those ways.
pub(crate) const MERGE_STATES: usize = 60;
/// Terms that are written for that automaton. Nobody would take a longer result.
pub(crate) const MERGE_TERMS: usize = 80;
/// Items in a grammar that a rewrite of the whole file is tried on for each light bulb.
pub(crate) const WHOLE_REWRITE_ITEMS: usize = 800;
/// Items in a grammar whose refactorings are worked out before they are offered. PostgreSQL's has a third of that.
pub(crate) const TRIED_REWRITE_ITEMS: usize = 50_000;
/// Steps in one repair. More would be hard to say in a title, and to check by eye.
pub(crate) const REPAIR_STEPS: usize = 3;
/// Results of one round that the next goes on from.
pub(crate) const REPAIR_BREADTH: usize = 4;
/// Items of grammars that the search for the repairs of one finding may analyse while somebody waits for a menu.
pub(crate) const LIGHT_BULB_ITEMS: usize = 50_000;
/// What a trial of a repair counts as at least, since reading a small file costs more than analysing it.
pub(crate) const TRIAL_ITEMS: usize = 400;
/// Steps to prove that a guess at a repair keeps the language.
pub(crate) const REPAIR_PROOF: usize = 150_000;
/// Results of one search for repairs that may get a search for proofs of their own.
pub(crate) const CONFIRMATIONS: usize = 3;
/// Searches for repairs in one run of `fix`, times the items of the grammar.
pub(crate) const REPAIR_ITEMS: usize = 300_000;

/// Stops a running analysis from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// The work was stopped through [`Cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Cancel {
    /// Makes the work that holds this flag return [`Cancelled`] soon.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Fails once [`Cancel::cancel`] has been called.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

/// Why a bounded computation gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Cancelled,
    Exhausted,
}

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Stop::Cancelled
    }
}

/// Turns an exhausted budget into `None`, which may be cached. A cancellation may not.
pub(crate) fn unless_exhausted<T>(result: Result<T, Stop>) -> Result<Option<T>, Cancelled> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Exhausted) => Ok(None),
        Err(Stop::Cancelled) => Err(Cancelled),
    }
}

/// Steps that a computation may still take.
pub(crate) struct Budget<'a> {
    steps: usize,
    /// It can pass `steps`, since some work is charged after it is done.
    spent: usize,
    /// What the budget that lent this one has besides.
    reserve: usize,
    cancel: &'a Cancel,
}

impl<'a> Budget<'a> {
    pub fn new(steps: usize, cancel: &'a Cancel) -> Self {
        Budget { steps, spent: 0, reserve: 0, cancel }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.cancel.check()?;
        self.spent = self.spent.saturating_add(steps);
        if self.spent <= self.steps { Ok(()) } else { Err(Stop::Exhausted) }
    }

    /// Pays for work that later borrowers profit from too, such as filling a cache. The lender bears it while it can,
    /// so that what a borrower achieves does not depend on whether it came first.
    pub fn spend_for_all(&mut self, steps: usize) -> Result<(), Stop> {
        let granted = steps.min(self.reserve);
        (self.steps, self.reserve) = (self.steps + granted, self.reserve - granted);
        self.spend(steps)
    }

    pub fn left(&self) -> usize {
        self.steps.saturating_sub(self.spent)
    }

    pub fn is_spent(&self) -> bool {
        self.spent >= self.steps
    }

    /// Runs `work` on at most `steps` of this budget. `None` says that those were too few.
    pub fn lend<T>(
        &mut self,
        steps: usize,
        work: impl FnOnce(&mut Budget<'a>) -> Result<T, Stop>,
    ) -> Result<Option<T>, Cancelled> {
        let lent = steps.min(self.left());
        let mut part = Budget { reserve: self.left() - lent, ..Budget::new(lent, self.cancel) };
        let result = work(&mut part);
        self.spent += part.spent;
        unless_exhausted(result)
    }
}
