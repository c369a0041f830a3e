//! Files that say which rules are for the lexer, though their notation has no word for it.

use crate::grammar::Names;
use crate::graph::Graph;
use crate::syntax::Syntax;

/// The lines after which REx's grammars, and those of RDF's specifications, have their tokens.
const HEADINGS: [&str; 2] = ["<?TOKENS?>", "@terminals"];
/// With fewer rules of either kind, capitals may be chance, as in `URL` or `JSON`.
const FEWEST_OF_A_KIND: usize = 3;

/// For each rule, whether the file sets it apart for the lexer. `uses` says which rule names which.
pub(super) fn set_apart(syntax: &Syntax, names: &Names, uses: &Graph) -> Vec<bool> {
    let is_whole_line = |&(at, heading): &(usize, &str)| {
        let rest = syntax.text[at + heading.len()..].trim_start_matches([' ', '\t']);
        syntax.text[..at].trim_end_matches([' ', '\t']).ends_with('\n') && rest.starts_with(['\r', '\n'])
    };
    let find =
        |heading: &'static str| memchr::memmem::find_iter(syntax.text.as_bytes(), heading).map(move |at| (at, heading));
    if let Some((heading, _)) = HEADINGS.into_iter().flat_map(find).find(is_whole_line) {
        return names.rules.iter().map(|rule| rule.head.start() > heading).collect();
    }
    // As in SPARQL and Turtle: phrases have small letters, and the rules in capitals use only each other.
    let is_in_capitals =
        |name: &str| !name.contains(char::is_lowercase) && name.matches(char::is_uppercase).count() > 1;
    let mut capitals: Vec<bool> = names.rules.iter().map(|rule| is_in_capitals(&rule.name)).collect();
    let count = capitals.iter().filter(|&&is_one| is_one).count();
    let is_closed =
        || (0..capitals.len()).all(|rule| !capitals[rule] || uses.successors(rule).all(|used| capitals[used]));
    if count.min(capitals.len() - count) < FEWEST_OF_A_KIND || capitals[0] || !is_closed() {
        capitals.fill(false);
    }
    capitals
}
