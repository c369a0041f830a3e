//! The one table of what would be odd about a file if a reading of it were right.
//!
//! Ten points are about one plain mistake. The examples are odd under the reading that the group's heading names.
//! Two oddities of one kind with the same text and the same token before them count once, so that a line which repeats
//! what the file already shows adds nothing.

use crate::syntax::Span;

/// No line can cost more than this, so that one line cannot outvote a file.
pub(super) const MOST_FOR_A_LINE: u32 = 30;
/// One broken rule in a file of at least [`FEWEST_SOUND_RULES`] others costs this much less. It is more likely the rule
/// that is being typed than a sign that all the others are misread.
pub(super) const HALF_TYPED: u32 = 13;
pub(super) const FEWEST_SOUND_RULES: usize = 6;
/// An oddity that costs this much is seldom left in a reading that is right.
const GRAVE: u32 = 5;
/// A reading that costs less than this above the winner is a close second.
pub(super) const CLOSE: u32 = 3;
/// What every other dialect pays in a file whose extension favours one.
pub(super) const OTHER_EXTENSION: u32 = 10;
/// What a tool's dialect pays where only one entry shows a mark of that tool.
pub(super) const LONE_MARK: u32 = 2;

/// One oddity in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Note {
    pub oddity: Oddity,
    pub span: Span,
    /// Notes with one key count once.
    pub(super) key: u64,
}

macro_rules! oddities {
    ($($(#[$example:meta])* $name:ident = $points:literal, $reason:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Oddity { $($(#[$example])* $name,)* }

        impl Oddity {
            pub(super) fn points(self) -> u32 {
                match self { $(Oddity::$name => $points,)* }
            }

            /// Why the reading that has it is unlikely. It completes "because …".
            pub(crate) fn reason(self) -> &'static str {
                match self { $(Oddity::$name => $reason,)* }
            }
        }
    };
}

oddities! {
    // Any reading.
    /// `a ::= ( b`
    SyntaxError = 20, "a rule could not be read otherwise";
    /// Each further line of such a rule.
    BrokenLine = 4, "a rule could not be read otherwise";
    /// A line that is skipped as text for readers.
    Prose = 1, "text would be skipped otherwise";
    /// A skipped line that is made of the grammar's own symbols: `term "+" expr | term`
    SkippedSymbols = 10, "symbols would be skipped otherwise";
    /// A skipped line that starts with `(*` or `/*`.
    SkippedComment = 10, "a comment would be skipped as text";
    /// The same as terminals of the rule above it.
    CommentAsSymbols = 25, "a comment would be read as symbols";
    /// `a ::= b { $$ = $1 }` with `$` as a terminal.
    ActionAsSymbols = 10, "an action would be read as symbols";
    /// `%%` in a dialect that has no sections.
    Sections = 15, "`%%` would mean nothing";
    /// `a := b` among rules with `::=`.
    OtherDefiner = 5, "rules would have different defining symbols";
    /// `a :: = b`
    BrokenDefiner = 5, "rules would have different defining symbols";
    /// `a ::= b c ::= d`
    SecondDefiner = 10, "a rule would have two defining symbols";
    /// `a ::= b ; c ::= d`
    SharedLine = 4, "rules would share a line";
    /// The same without the `;`.
    LostLineBreak = 4, "rules would share a line";
    /// `<rule> ::= <gap> <name> ::= <body>`, with a new rule at `<name>`, which has one already.
    NoLostLineBreak = 20, "a rule would be defined twice";
    /// `day ::= "mon" | "tue"` with `"wed" | "thu"` on the next line.
    LostBar = 1, "a bar would be missing";
    /// `while ::= while "(" test ")" block`
    KeywordIsRule = 1, "a keyword would be a rule";
    /// A bare name that no rule defines, or a bare word among quoted keywords.
    Undefined = 1, "names would be undefined";
    /// A rule that no other uses.
    Unused = 2, "rules would be unused";
    /// `list ::= item , list` with no other alternative.
    NoWayOut = 8, "a recursion would have no end";
    /// `a ::= b | | c`
    TwoBars = 6, "two bars would stand in a row";
    /// `a ::= b | c |` in a file that spells out its empty alternatives, or `[ b | ]`.
    StrayBar = 1, "a bar would have nothing beside it";
    /// `a ::=` and nothing else.
    NoBody = 4, "a rule would have no body";
    /// `a ::= "x" see the note below`
    Sentence = 8, "a sentence would be read as symbols";
    /// `a ::= char except "x"`
    OperatorWord = 2, "a word would stand for an operator";
    /// `<a> ::= "size_<number>"`
    NameInLiteral = 4, "a name would stand in quotes";
    /// `text ::= ' { letter } '` as one literal.
    SymbolsInLiteral = 4, "symbols would stand in quotes";
    /// `dot ::= "\."` as two characters.
    EscapeInLiteral = 4, "a backslash would stand for itself";
    /// The same as one character, in a file that also has `"."`, or commands such as `"\frac"`.
    LostBackslash = 8, "a backslash would stand for nothing";
    /// `a ::= b c` as one name, where `b` is a rule.
    MergedNames = 8, "names of rules would run together";
    /// `list item = a, b` in a file where a space parts two names, though commas do too.
    SpacedHead = 2, "a name would have a space in it";
    /// `<a> = …` in Instaparse, where that is so for every rule.
    AllHidden = 12, "every rule would be hidden from the tree";
    /// `digit ::= 0 1 2 3 4` or `{ "a", "b", "c", "d", "e" }` as a sequence.
    AlphabetInRow = 1, "an alphabet would be one sequence";
    /// `char ::= "a-z" | "et tout le reste"` with the last as a literal.
    ProseInLiteral = 1, "a description would be a literal";
    /// `a ::= list(entry)`
    Call = 2, "a name would be called with arguments";
    /// `list(x) ::= x { "," x }`
    Parameters = 2, "a rule would have parameters";
    /// `list(0) ::= ""` beside `list(n + 1) ::= …`, whose body is not read.
    UnreadParameters = 2, "a rule would have parameters";

    // Punctuation that stands for itself.
    /// `sum ::= "(" a + b ")"`
    Stray = 10, "all other terminals are quoted";
    /// `sum ::= a + b`, where that is the file's habit.
    Bare = 1, "punctuation would stand for itself";
    /// `name ::= word / keyword` in a file that quotes some of its punctuation, with `/` as a terminal.
    LikeNotation = 1, "punctuation would stand for itself";
    /// `sum ::= a + b | "+" b`
    AlsoQuoted = 6, "the same character is quoted elsewhere";
    /// `"+"` or `PLUS`, in a file that could have written `+`.
    NeedlessQuotes = 2, "other punctuation is quoted";
    /// `a ::= "x" | "y` with the last quote as a terminal.
    LoneQuote = 25, "a quote would have no partner";
    /// `E → T E'` with the prime as a terminal.
    GluedQuote = 6, "a prime would stand for itself";
    /// `S → aSb / ab` with `/` as a terminal, in a file with no other way to part alternatives.
    SlashLikeBar = 5, "no rule would have a second alternative";
    /// `a ::= b # the usual case`
    MarkerBeforeWords = 7, "words follow what looks like the start of a comment";
    /// The same with three words or more.
    MarkerBeforeRemark = 7, "words follow what looks like the start of a comment";
    /// `a ::= b ;` with `;` as a terminal.
    TerminalAtEnd = 3, "rules would end in the same terminal";
    /// `a ::=` with `- b` on the next line, and `-` as a terminal.
    TerminalAtStart = 4, "lines would start with the same terminal";
    /// `a ::= b* c` with `*` as a terminal.
    GluedTerminal = 7, "`*`, `+` or `?` is glued to an item";
    /// `args ::= a , ... , a` or `number ::= digit⁺`, with the dots or the plus as a terminal.
    Shorthand = 5, "people mostly write that as a shorthand";
    /// `<list> ::= <item> , list>`
    LostAngle = 5, "it looks like the end of a name that has lost its `<`";
    /// `name ::= !"if" word` with `!` as a terminal.
    GluedPrefix = 7, "a sign is glued to a literal or a bracket";

    // Brackets as terminals.
    /// `a ::= ( b`
    Unopened = 19, "brackets would have no partner";
    /// `a ::= ( b | c )`
    BarInside = 12, "brackets enclose a bar";
    /// `a ::= ( b c )*`
    Suffixed = 10, "brackets have a suffix";
    /// `a ::= b { , b }`
    Continuation = 6, "brackets go on with what stands before them";
    /// `number ::= [ sign ] digits`
    OpensAlternative = 3, "brackets start an alternative that goes on after them";
    /// `letter ::= (A-Z)`
    AroundRange = 10, "brackets enclose a range of characters";
    /// `a ::= "[" [ b ] "]"`
    BracketAlsoQuoted = 14, "the same bracket is quoted elsewhere";
    /// `a ::= "(" [ b ] ")"`
    BracketAmongQuoted = 7, "other punctuation is quoted";
    /// `a ::= LBRACK [ b ] RBRACK`
    BracketAmongNamed = 9, "tokens are named after brackets";
    /// `a ::= "if" [ b ]`
    BracketAmongKeywords = 3, "keywords are quoted";
    /// `a ::= [ b ]` in a file that groups with other brackets.
    BracketAmongOperators = 3, "other brackets are operators";
    /// `a ::= [ b ]` in a file named `.ebnf`.
    BracketInEbnf = 3, "the file is named `.ebnf`";

    // Operators.
    /// `call ::= name ( )`
    EnclosesNothing = 12, "brackets enclose nothing";
    /// `factor ::= ( expr ) | number`
    GroupIsAlternative = 12, "brackets would group nothing";
    /// `if ::= "if" ( expr ) block`
    GroupOfOne = 6, "brackets would group nothing";
    /// `a ::= ( b c ) d`
    GroupWithoutUse = 3, "brackets would group nothing";
    /// `a ::= b + [ c ]`, in a file whose other punctuation stands for itself.
    OperatorAmongBare = 3, "other punctuation stands for itself";
    /// `a ::= [ b ]` in a file that spells out empty alternatives.
    OperatorAmongEmpties = 2, "empty alternatives are spelled out";
    /// `a ::= { b }` in a file that quotes nothing and has recursive lists.
    OperatorAmongRecursion = 1, "lists are written as recursion";
    /// `block ::= { statements }`, where `statements` is a list already.
    LoopOfList = 5, "brackets enclose what is a list already";
    /// `"class" name { members }` likewise, in a file that has no other way to write a brace.
    BlockAsLoop = 1, "braces enclose a list, as those of a block would";
    /// `variable ::= name [ expr ]`, in a file that quotes no punctuation.
    Index = 2, "brackets enclose what looks like an index";
    /// `{ a }*` in a file whose braces repeat by themselves.
    LoopOfLoop = 4, "braces have a suffix";
    /// `{ a | b }` as a group, in a file where `{ a }` repeats.
    GroupAmongLoops = 12, "other braces repeat with no suffix";
    /// `Ident(name)` as one token, where `name` or `Ident` is another rule.
    RuleInPayload = 6, "a rule would be a part of a token's name";
    /// `E → E + T` with `+` as a suffix, or `-` as an exception, in a file that quotes no punctuation.
    OperatorBetweenNames = 8, "nothing is quoted";
    /// `a ::= b * c` with `*` as a suffix, or any `-`, `!` or `.` as an operator.
    RareOperator = 2, "an operator would stand where it seldom does";
    /// `list ::= item + list` with `+` as a suffix, in a file that sets no other suffix apart.
    SpacedSuffix = 4, "a suffix would stand apart from its item";
    /// `a ::= b -> name` or `a ::= name=b`, in a dialect that has no labels.
    Label = 2, "a name would be a label";
    /// `e ::= fun x -> e` with `-> e` as a label, in a file whose punctuation is bare.
    LabelAmongBare = 12, "other punctuation stands for itself";
    /// `"a" ... "9"` as a loop over `"a"`.
    LoopLikeRange = 2, "dots stand between two characters";
    /// `sum ::= [ term | call ]` as an option, in a file that has `[ x ]*` and `x?`.
    OptionalBody = 5, "whole rules would be optional";
    /// `{ add | sub }` as a loop, in a file that has `x*` and no other way to group.
    LoopOfChoice = 5, "a choice of terminals would be repeated";
    /// `list = "(" item* ")"` with `*` as ABNF's count of `")"`.
    CountLikeSuffix = 12, "a count would be glued to the item before it";
    /// `type ::= name { ":" kind }` as a loop, in a file that has `x*` and no way to write an option.
    SecondKindOfLoop = 4, "loops would be written in two ways, and options in none";
    /// `{ a ( "," a )* }` as a loop, in such a file.
    LoopAroundList = 5, "a list would be repeated";
    /// `char = [^"] | '\"'` with that as one quote, in a file that also writes `'"'`.
    NeedlessEscape = 5, "a backslash would stand for nothing";
    /// `{ x }` or `'x'` in ABNF, which has neither.
    NotOfAbnf = 6, "ABNF has no braces and no single quotes";
    /// `"\\"` as two backslashes.
    UnreadEscape = 4, "a backslash would be doubled";
    /// `S → SS+ | a` with `+` as a suffix, in a file where each letter is a symbol.
    OperatorAmongLetters = 6, "each character is a symbol";
    /// `S → S*`
    LoopOfItself = 12, "a rule would repeat just itself";
    /// `[abc]+` as an optional name that nothing defines.
    OptionLikeClass = 4, "brackets hold what looks like a set of characters";
    /// `[ name "," ]` as a set of characters.
    ClassLikeOption = 12, "brackets hold symbols";
    /// `[^quote_mark]` as a set of characters.
    WordInClass = 1, "a set of characters would spell a word";
    /// `{ name "," }` as an action.
    CodeLikeLoop = 12, "braces hold symbols";
    /// Any other action, in a dialect that has none.
    Code = 3, "braces would hold code";

    // Comments and terminators.
    /// `block ::= statement ; block` with `;` as the start of a comment.
    HiddenSymbols = 12, "a comment would hold symbols";
    /// `a ::= b --` with `--` as the start of a comment.
    EmptyComment = 11, "a comment would say nothing";
    /// A rule without the `;` that others end in, in a file that quotes no punctuation.
    Unterminated = 3, "rules would lack their terminator";
    /// The same in a file that quotes its punctuation, but has no `";"`.
    UnterminatedAmongQuoted = 1, "rules would lack their terminator";

    // Sequences and alternatives.
    /// `a = b, c d` in a file that joins symbols with commas.
    MissingComma = 1, "commas would be missing";
    /// `a = b { , b }` in such a file.
    LeadingComma = 12, "a comma would join nothing";
    /// `a ::= b | c / d` with both as bars.
    SecondKindOfBar = 5, "alternatives would be parted in two ways";
    /// `a ::=` with `| b` on the next line, as an empty alternative.
    HangingEmpty = 4, "bars start every line of a rule";
    /// `a ::= | b`, with the bar as decoration.
    InlineDecoration = 3, "a bar stands directly after a defining symbol";
    /// A bar as decoration, in a file whose other rules start their first line without one.
    UnevenDecoration = 4, "other rules have no bar before their first alternative";
    /// Indented lines below a head as one sequence, in a file with no bar at all.
    LinesWithoutBars = 5, "no rule has a bar";
    /// Many lines of one rule that each start with a keyword of their own, or are much alike, as one sequence.
    KeywordLines = 4, "the lines of a rule look like alternatives";
    /// A line as an alternative of its own, in a rule that parts the others with bars.
    LineAmongBars = 5, "other alternatives are parted by bars";

    // Words.
    /// `S → aSb` with `aSb` as one name.
    GluedLetters = 7, "names are glued together";
    /// `S → if E then S` letter by letter.
    SplitWord = 5, "words would be cut into letters";
    /// `tail ::= "," item tail | e` with `e` as a terminal.
    LikelyEmpty = 2, "a usual spelling of the empty string is a whole alternative";
    /// The same with `lambda`, or with a bare word among quoted terminals.
    VeryLikelyEmpty = 8, "a usual spelling of the empty string is a whole alternative";
    /// The same where it is the only way out of a list.
    EndsList = 5, "it ends a list";
    /// `digit ::= 0 | 1 | 2` with `0` as the empty string, for each of the other terminals.
    EmptyAmongTerminals = 4, "it is one of a list of terminals";

    // What a file does too seldom for a habit. These only warn of the winner, and decide nothing.
    /// `a ::= b` with `c "d"` on the next line, at the margin.
    RareUnindented = 0, "a rule would go on at the margin";
    /// `a ::= b / c` in a file that otherwise has `|`.
    RareSlash = 0, "alternatives would be parted in two ways";
    /// `atom ::= name | ( expr )` with the brackets as a group, in a file that quotes them elsewhere.
    GroupedExpression = 0, "brackets would group nothing";
    /// `a ::= b ;` in a file that quotes `";"`, and whose other rules have no terminator.
    RareTerminator = 0, "few rules would have a terminator";
    /// `a ::= b ;` with `| c` after it.
    BarAfterEnd = 0, "a rule would go on after its end";
    /// `a ::= b ?*`
    StackedSuffix = 0, "one item would have two suffixes";
    /// `a ::= b, c` in a file that otherwise joins with spaces.
    RareComma = 0, "sequences would be written in two ways";
}

impl Oddity {
    /// Whether it says something about the whole file, which is no truer for being seen at many brackets.
    pub(super) fn is_circumstantial(self) -> bool {
        use Oddity::*;
        matches!(
            self,
            OperatorAmongBare
                | OperatorAmongEmpties
                | OperatorAmongRecursion
                | BracketAmongKeywords
                | BracketAmongOperators
                | BracketInEbnf
                | SecondKindOfLoop
        )
    }

    /// Whether the author should hear of it if even the best reading has it. Those left out have findings of their own,
    /// change no rule, or are usual in sound files, as `#include` and `open ::= ( args` are.
    pub(super) fn is_grave(self) -> bool {
        use Oddity::*;
        self.points() >= GRAVE
            && !matches!(
                self,
                SyntaxError
                    | NoWayOut
                    | Unopened
                    | GroupOfOne
                    | OptionalBody
                    | LinesWithoutBars
                    | SkippedComment
                    | Sections
                    | MarkerBeforeWords
                    | SecondKindOfBar
                    | LineAmongBars
                    | NeedlessEscape
            )
    }

    /// Whether it is about names that were read as mere text.
    pub fn hides_names(self) -> bool {
        matches!(
            self,
            Oddity::NameInLiteral | Oddity::SymbolsInLiteral | Oddity::SkippedSymbols | Oddity::HiddenSymbols
        )
    }

    /// Whether it is about punctuation that was read as a terminal, and could be put in quotes.
    pub fn is_bare_terminal(self) -> bool {
        use Oddity::*;
        matches!(
            self,
            Stray | LikeNotation | GluedPrefix | AlsoQuoted | BracketAlsoQuoted | BracketAmongQuoted | BarInside
        )
    }
}
