//! The directives and options of Bison and its relatives. Bison takes `_` for `-` in older ones, and so do we in all.

/// Those that Berkeley yacc has too.
const SHARED: &str = "token left right type nonassoc start union expect expect-rr binary term nterm code debug define \
    destructor error-verbose initial-action lex-param locations parse-param pure-parser token-table yacc";

const ONLY_BISON: &str = "precedence default-prec defines file-prefix fixed-output-files glr-parser header language \
    name-prefix no-default-prec no-lines nondeterministic-parser output param printer require skeleton verbose";

/// Of Berkeley yacc, Lrama, bisonc++, GPPG, jacc, Jison and grmtools, in that order.
const ONLY_RELATIVES: &str = "ident \
    rule inline no-stdlib after-shift before-reduce after-reduce after-shift-error-token after-pop-stack error-token \
    baseclass-preinclude baseclass-header class-name filenames include polymorphic scanner stype ltype namespace \
    using partial parsertype tokentype valuetype visibility YYSTYPE YYLTYPE scanbasetype sharetokens \
    class package interface extends implements semantic import \
    lex options ebnf \
    actiontype avoid-insert epp expect-unused grmtools";

/// The variables of `%define`, with those that Bison has renamed.
const VARIABLES: &str = "api.filename.type api.header.include api.location.file api.location.include \
    api.location.type api.namespace api.package api.parser.abstract api.parser.annotations api.parser.class \
    api.parser.extends api.parser.final api.parser.implements api.parser.public api.parser.strictfp api.position.type \
    api.prefix api.pure api.push-pull api.symbol.prefix api.token.constructor api.token.prefix api.token.raw \
    api.value.automove api.value.type api.value.union.name lr.default-reduction lr.keep-unreachable-state lr.type \
    parse.assert parse.error parse.lac parse.trace api.tokens.prefix lr.default-reductions lr.keep-unreachable-states";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Shared(&'static str),
    OnlyBison(&'static str),
    OnlyRelatives,
    /// With the one that was meant.
    Misspelt(&'static str),
    Unknown,
}

impl Keyword {
    /// `word` is without its `%`.
    pub fn of(word: &str) -> Keyword {
        (find(word, SHARED).map(Keyword::Shared))
            .or_else(|| find(word, ONLY_BISON).map(Keyword::OnlyBison))
            .or_else(|| find(word, ONLY_RELATIVES).map(|_| Keyword::OnlyRelatives))
            .or_else(|| nearest(word, SHARED.split(' ').chain(ONLY_BISON.split(' '))).map(Keyword::Misspelt))
            .unwrap_or(Keyword::Unknown)
    }

    /// The directive of Bison that it is read as.
    pub fn meaning(self) -> Option<&'static str> {
        match self {
            Keyword::Shared(word) | Keyword::OnlyBison(word) | Keyword::Misspelt(word) => Some(word),
            Keyword::OnlyRelatives | Keyword::Unknown => None,
        }
    }
}

/// The variable that `name` is, or is a slip for. Skeletons may have any other.
pub(super) fn variable(name: &str) -> Option<Result<&'static str, &'static str>> {
    find(name, VARIABLES).map(Ok).or_else(|| nearest(name, VARIABLES.split(' ')).map(Err))
}

fn find(word: &str, list: &'static str) -> Option<&'static str> {
    let dashed = || word.bytes().map(|byte| if byte == b'_' { b'-' } else { byte });
    list.split(' ').find(|known| known.len() == word.len() && dashed().eq(known.bytes()))
}

pub(super) fn nearest(word: &str, known: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    /// Two slips turn a shorter word into another, as `lex` into `left`.
    const LONG: usize = 8;
    let (folded, most_slips) = (word.to_lowercase(), if word.len() < LONG { 1 } else { 2 });
    let close = known.filter(|known| known.len().abs_diff(word.len()) <= most_slips);
    let scored = close.map(|known| (strsim::osa_distance(&folded, known), known));
    scored.filter(|&(slips, _)| slips <= most_slips).min_by_key(|&(slips, _)| slips).map(|(_, known)| known)
}
