//! Rules from other files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_core::{Code, Document, Edit, Files, Fix, Options, Severity, Span};

use crate::documents::{PAGED, accepts, faults};
use crate::findings;

/// Names and texts. The first is the file at hand.
struct Folder<'a>(&'a [(&'a str, &'a str)]);

impl Files for Folder<'_> {
    fn path(&self) -> &Path {
        Path::new(self.0[0].0)
    }

    fn find(&self, _: &Path, name: &Path, _: bool) -> Result<(PathBuf, Arc<str>), String> {
        let file = self.0.iter().find(|(known, _)| name == *known);
        file.map(|&(name, text)| (name.into(), text.into())).ok_or_else(|| "there is no such file".to_owned())
    }
}

fn read(files: &[(&str, &str)]) -> Document {
    let mut options = Options::default();
    options.extension = files[0].0.rsplit('.').next().unwrap().to_owned();
    Document::with_files(files[0].1, &options, None, &Folder(files))
}

fn abnf(own: &str, base: &str) -> Document {
    read(&[("g.abnf", &format!("; bnf-lsp: import=base.abnf\n{own}")), ("base.abnf", base)])
}

const BASE: &str = "line = verb CRLF\nverb = \"LIST\"\nlabel = 1*ALPHA\nloop = loop \"x\" / \"y\"\n";

#[test]
fn abnf_extends_imported_rules_and_its_placeholders_give_way() {
    let document = abnf("verb =/ \"PURGE\" SP name\nname = <label, see [BASE]>\n", BASE);
    assert!(accepts(&document, "LIST") && accepts(&document, "PURGE ab"));
    assert_eq!((faults(&document), document.starts()), (vec![], vec!["verb".to_owned()]));
    assert_eq!(Vec::from_iter(document.rules().into_iter().map(|rule| rule.name)), ["verb", "name"]);
    assert!(accepts(&abnf("ref = \"@\" label\nlabel = <see [BASE], Section 2>\n", BASE), "@abc"));
    assert!(accepts(&abnf("; bnf-lsp: start=line\nverb =/ \"QUIT\"\n", BASE), "QUIT\r\n"));
    assert!(accepts(
        &read(&[("g.abnf", "; bnf-lsp: import=rfc.txt\ntwo = frame frame\n"), ("rfc.txt", PAGED)]),
        "P1Q2"
    ));
}

#[test]
fn an_extension_that_lacks_its_base_asks_for_the_import() {
    let document = read(&[("g.abnf", "sum = term \"+\" term\nterm =/ sum\n")]);
    assert_eq!(faults(&document), [(Code::Unproductive, "term")]);
    assert!(findings(&document).iter().any(|it| it.message == "`term` is extended with `=/`, but is not defined"));
}

#[test]
fn the_importer_overrides_and_the_first_import_wins() {
    let document = read(&[
        ("Top.g4", "grammar Top;\nimport One, Other = Two;\ndoc : entry last ;\nvalue : 'own' ;\n"),
        ("One.g4", "grammar One;\nimport Top, Deep;\nentry : value ;\nvalue : 'one' ;\n"),
        ("Deep.g4", "grammar Deep;\nimport One;\nlast : 'deep' ;\n"),
        ("Two.g4", "grammar Two;\nlast : 'two' ;\nspare : 'x' ;\n"),
    ]);
    assert_eq!(faults(&document), []);
    assert!(accepts(&document, "own deep") && !accepts(&document, "one deep") && !accepts(&document, "own two"));
}

#[test]
fn a_vocabulary_brings_only_tokens() {
    let parser =
        "parser grammar P;\noptions { // tokenVocab = Old;\n tokenVocab = 'lib/MixedLexer'; }\ndoc : WORD '!' ;\n";
    let mixed = "grammar Mixed;\nrule : WORD ;\nWORD : [a-z]+ ;\nBANG : '!' ;\n";
    let document = read(&[("P.g4", parser), ("Mixed.g4", mixed)]);
    assert!(faults(&document).is_empty() && accepts(&document, "abc!"));
    assert!(document.productions().iter().all(|production| production.lhs != "rule"));
    assert_eq!(faults(&read(&[("P.g4", parser)])), [(Code::MissingImport, "MixedLexer")]);
}

#[test]
fn lark_takes_the_named_rules_and_keeps_their_helpers_apart() {
    let own =
        "start: pair item unit\nitem: \"own\"\n%import .parts (pair)\n%import .parts.one -> unit\n%ignore \" \"\n";
    let parts = "pair: item item\nitem: \"p\"\none: \"1\"\nspare: \"s\"\n";
    let document = read(&[("g.lark", own), ("parts.lark", parts)]);
    assert_eq!(faults(&document), []);
    assert!(accepts(&document, "p p own 1") && !accepts(&document, "own own own 1"));
    let wrong = read(&[("g.lark", &own.replace("(pair)", "(pair, nope)")), ("parts.lark", parts)]);
    assert!(wrong.missing_imports()[0].ends_with("it does not define `nope`"));
}

#[test]
fn a_missing_import_is_the_one_finding_and_nothing_is_removed() {
    let text = "; bnf-lsp: import=base.abnf\nref = \"@\" label\nverb = \"PURGE\"\n";
    let document = read(&[("g.abnf", text)]);
    assert_eq!(faults(&document), [(Code::MissingImport, "import=base.abnf")]);
    let row = "/* bnf-lsp: import=base.ebnf */\ndoc ::= \"x\" head body tail more is of | \"y\" part\n";
    assert_eq!(faults(&read(&[("g.ebnf", row)])), [(Code::MissingImport, "import=base.ebnf")]);
    let fixed = document.fix(&[Fix::Useless]);
    assert!(fixed.text == text && fixed.declined[0].contains("an import is missing"), "{fixed:?}");
}

#[test]
fn a_file_that_is_no_grammar_is_never_quoted() {
    for secrets in [
        "labels=hunter2\n",
        "label:x:0:0:hunter2:/root:/bin/sh\n",
        "label = hunter2\n",
        "hunter2",
        "id = 7\nlabel = hunter2+x/y|z\n",
        "label = 'hunter2'\n",
    ] {
        let document = read(&[("g.abnf", "; bnf-lsp: import=.env\nref = label\n"), (".env", secrets)]);
        assert!(document.missing_imports()[0].starts_with("cannot import `.env`: it does not look like a grammar"));
        assert!(!format!("{:?}{:?}", findings(&document), document.productions()).contains("hunter2"));
    }
    let notes =
        read(&[("g.ebnf", "(* bnf-lsp: import=n.md *)\nref = label ;\n"), ("n.md", "```\nlabel = hunter2+x\n```\n")]);
    assert!(notes.missing_imports()[0].contains("does not look like a grammar"));
    let unnamed = read(&[
        ("g.abnf", "; bnf-lsp: import=base.txt\nref = label\n"),
        ("base.txt", "label = 1*letter\nletter = %x61-7A\n"),
    ]);
    assert!(accepts(&unnamed, "abc"));
    let other = read(&[("g.abnf", "; bnf-lsp: import=b.bnf\nref = label\n"), ("b.bnf", "<label> ::= x\n")]);
    assert!(other.missing_imports()[0].contains("writes names in another way"));
}

#[test]
fn findings_stay_in_the_file_at_hand() {
    let base = "label = 1*ALPHA lost\nunused = gone\nverb = \"LIST\"\n";
    let document = abnf("ref = label\n", base);
    assert_eq!(faults(&document), [(Code::UndefinedSymbol, "import=base.abnf")]);
    assert!(findings(&document)[0].message.starts_with("`base.abnf` has an error in line 1: `lost`"));
    assert_eq!(findings(&document)[0].severity, Severity::Warning);
    assert_eq!(faults(&abnf("ref = label\nlost = \"!\"\n", base)), []);
    assert_eq!(faults(&abnf("ref = verb\n", base)), []);
    assert_eq!(faults(&abnf("verb =/ \"LIST\"\n", base)), [(Code::DuplicateAlternative, "\"LIST\"")]);
    let document = abnf("ref = loop label\n", BASE);
    let spans = findings(&document)
        .into_iter()
        .flat_map(|it| [it.span].into_iter().chain(it.related.into_iter().map(|it| it.span)));
    assert!(
        spans.chain(document.highlights().iter().map(|it| it.span)).all(|span| span.end() <= document.text().len())
    );
}

#[test]
fn edits_stay_in_the_file_at_hand() {
    let document = abnf("refs = refs loop / label\nlost  =  verb", BASE);
    let fixed = document.fix(&[Fix::Useless, Fix::LeftRecursion]);
    assert_eq!((&fixed.text[..], &fixed.declined[..]), ("; bnf-lsp: import=base.abnf\nrefs = label *loop\n", &[][..]));
    let text = document.text();
    assert_eq!(Edit::apply(&document.format(Span::new(0, text.len())), text), text.replace("  ", " "));
    let refusal = document.rename(text.find("label").unwrap(), "tag").unwrap_err();
    assert_eq!(refusal.to_string(), "`label` is in `base.abnf` too, and only this file is changed");
    let extended = abnf("verb =/ verb \"S\"\n", BASE).fix(&[Fix::LeftRecursion]);
    assert!(extended.declined[0].ends_with("`verb` is defined in `base.abnf`"), "{extended:?}");
}

#[test]
fn a_name_leads_into_the_imported_file() {
    let text = "; bnf-lsp: import=base.md\nref = label\nlabel = <see [BASE]>\n";
    let base = "# Base\n\n> ```abnf\n> label = 1*ALPHA\n> ```\n";
    let document = read(&[("g.abnf", text), ("base.md", base)]);
    for at in [text.find("label").unwrap(), text.rfind("label").unwrap()] {
        let [found] = &document.imported_definitions(at)[..] else { panic!("one definition") };
        assert_eq!((found.path.to_str(), found.span.start()), (Some("base.md"), base.find("label").unwrap()));
    }
    assert_eq!(document.imported_definitions(text.find("base").unwrap())[0].text, base);
}
