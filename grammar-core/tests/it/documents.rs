//! Grammars inside Markdown, XML and an RFC's text: what is read, and where findings lie.

use grammar_core::{Cancel, Code, Document, DocumentFormat, Edit, Options, Parse, Severity, Span};

use crate::{cursor, findings, read_as};

fn rules(document: &Document) -> String {
    document.rules().into_iter().map(|rule| rule.name).collect::<Vec<_>>().join(" ")
}

/// Each error and warning, with the text that it covers.
pub fn faults(document: &Document) -> Vec<(Code, &str)> {
    let grave = findings(document).into_iter().filter(|finding| finding.severity <= Severity::Warning);
    grave.map(|finding| (finding.code, &document.text()[finding.span.range()])).collect()
}

pub fn accepts(document: &Document, input: &str) -> bool {
    matches!(document.parse(input, &Cancel::default()), Ok(Parse::Accepted(_)))
}

pub const PAGED: &str = "\
Network Working Group                                          A. Writer
Request for Comments: 0000

1.  Frames

   A frame is sent as in this example, where
   size = 12 or more:

      size=12
      limit = max(size, 40)

   Its syntax:

      frame = kind size
      kind  = \"P\"

Writer                       Standards Track                    [Page 1]
\u{c}
RFC 0000                         Frames                         May 2020

              / \"Q\"
      size  = 1*DIGIT

Writer                       Standards Track                    [Page 2]
\u{c}
RFC 0000                         Frames                         May 2020

       Any frame that is longer than the limit of its receiver
       is dropped.
";

#[test]
fn fences_of_every_shape_are_one_grammar() {
    let text = "---\ntitle: Frames\nsize: 12\n---\n\n```ABNF title=\"top\"\nframe = kind size tail\n```\n\n\
        1. Kinds:\n\n   ~~~ {#kinds .abnf}\n   kind = \"P\"\n   ~~~\n\n> - ```abnf7230\n>   size = 1*DIGIT\n>   ```\n\n\
        ````markdown\n```abnf\nquoted = \"x\"\n```\n````\n\n```\nexample = 1*ALPHA\n```\n\n```abnf,ignore\ntail = \";\"\n";
    for text in [text.to_owned(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("\u{feff}{text}")] {
        let document = read_as("md", &text);
        assert_eq!((rules(&document).as_str(), faults(&document)), ("frame kind size tail", vec![]));
        assert!(accepts(&document, "P12;"));
        assert_eq!(document.text(), text);
    }
}

#[test]
fn findings_and_their_line_numbers_are_the_documents() {
    let document = read_as("md", "# É\n\n> ```bnf\n> <a> ::= \"é\" <lost>\n> <b> ::= \"x\n> ```\n");
    assert!(faults(&document).contains(&(Code::UndefinedSymbol, "<lost>")));
    let refusal = document.export(grammar_core::Export::Bnf).unwrap_err();
    assert!(refusal.to_string().contains("line 5"), "{refusal}");
}

#[test]
fn xml_has_entities_cdata_and_links() {
    let text = "<?xml version=\"1.0\"?>\n<rfc a=\"1\"\n     b=\"2\">\n<!-- <artwork type=\"abnf\">old = \"x\"</artwork> -->\n\
        <sourcecode type=\"abnf\"><iref item=\"x\"/>\n  <em>frame</em> = \"&lt;&#x26;\" <em>size</em> tail\n</sourcecode>\
        <artwork type='ABNF'><![CDATA[size = 1*DIGIT \">\"]]></artwork>\n<sourcecode type=\"c\">n = 1;</sourcecode>\n</rfc>\n";
    let document = read_as("xml", text);
    assert_eq!((rules(&document).as_str(), faults(&document)), ("frame size", vec![(Code::UndefinedSymbol, "tail")]));
    assert!(accepts(&read_as("xml", &text.replace(" tail", "")), "<&12>"));
    let broken = read_as("xml", &text.replace(" tail", "").replace("</rfc>", "<artwork>"));
    assert_eq!(faults(&broken), [(Code::SyntaxError, "")]);
}

#[test]
fn an_rfc_is_read_across_its_pages_and_without_its_examples() {
    let document = read_as("txt", PAGED);
    assert_eq!((rules(&document).as_str(), faults(&document)), ("frame kind size", vec![]));
    assert!(accepts(&document, "Q1"));
    let footer = |page| format!("Writer                       Standards Track                    [Page {page}]");
    let oldest = PAGED.replace("Request for Comments:", "RFC #").replace(&footer(1), "  May 1982    - 1 -    RFC #0");
    let document = read_as("txt", &oldest.replace(&footer(2), "  May 1982    - 2 -    RFC #0"));
    assert_eq!(document.document_format(), Some(DocumentFormat::Rfc));
    assert!(accepts(&document, "Q1"));
}

#[test]
fn an_rfc_may_write_abnf_with_a_colon_before_its_equals_sign() {
    let text = "Request for Comments: 0\n\n   list := item *(\",\" item) ; or none\n\n   item:= \"a\" / \"b\"\n";
    let document = read_as("txt", text);
    assert!(faults(&document).is_empty() && accepts(&document, "a,b,a"));
    assert_eq!(Edit::apply(&document.format(Span::new(0, text.len())), text).matches(":=").count(), 2);
    let renamed = Edit::apply(&document.rename(text.find("item").unwrap(), "part").unwrap(), text);
    assert_eq!(renamed, text.replace("item", "part"));
}

#[test]
fn unlabelled_fences_count_only_where_they_plainly_hold_rules() {
    let text = "```\nwidth = area(3) * 2\n```\n\n```\nlist = item { \",\" item | \";\" item } ;\n```\n\n\
        ```text\nitem = \"n\" ;\n```\n\n```\ngreeting = Say {\"{\"} now\n```\n\n```\nname: build\nrun: make | tee\n```\n";
    assert_eq!(rules(&read_as("md", text)), "list item");
    let mut options = Options::default();
    (options.extension, options.labelled_blocks_only) = ("md".to_owned(), true);
    let unasked = Document::new(text, &options);
    assert!(unasked.is_document_without_grammar() && findings(&unasked).is_empty());
    assert_eq!(rules(&read_as("md", "```\nId ::= SEQUENCE { n INTEGER }\n```\n")), "");
}

#[test]
fn a_document_is_known_under_any_name_and_a_grammar_stays_one() {
    let format = |extension, text| read_as(extension, text).document_format();
    let markdown = "Sums:\n\n```ebnf\nsum = \"n\" { \"+\" \"n\" } ;\n```\n\n```python\nwidth = 10\n```\n";
    assert_eq!(format("ebnf", markdown), Some(DocumentFormat::Markdown));
    assert_eq!(format("bnf", "<?xml version=\"1.0\"?>\n<a b=\"c\"/>"), Some(DocumentFormat::Xml));
    assert_eq!(format("abnf", PAGED), Some(DocumentFormat::Rfc));
    for plain in [
        "1. Sums\n\n   <sum> ::= <sum> \"+\" \"n\" | \"n\"\n",
        "<html> ::= \"<html>\" <body> \"</html>\"\n<body> ::= \"x\"\n",
        "Sums\n~~~~\n<a> ::= <b>\n<b> ::= <c>\n\nRest\n~~~~\n<c> ::= \"x\"\n",
        "/*\n```json\n[1]\n```\n*/\nlist ::= \"[\" \"1\" \"]\"\n",
        "<fence> ::= \"```\" <fence> | \"~~~\"\n",
    ] {
        assert_eq!(format("txt", plain), None, "{plain}");
    }
    assert_eq!(rules(&read_as("md", "<a> ::= <b>\n<b> ::= \"x\"\n")), "a b");
}

#[test]
fn a_document_without_grammar_gets_one_warning() {
    for (extension, text) in [("md", "# Notes\n\nNote: width = 3\n"), ("xml", "<a\n  b=\"c\"\n  d=\"e\"/>\n")] {
        let document = read_as(extension, text);
        assert_eq!(Vec::from_iter(findings(&document).iter().map(|it| it.code)), [Code::UnsupportedNotation]);
        assert_eq!(document.format(Span::new(0, text.len())), []);
        assert!(document.setting_edit("target", "ll1").is_err());
    }
}

#[test]
fn a_labelled_block_without_a_rule_is_never_passed_in_silence() {
    let text = "# Usage\n\n```bnf\ncopy [options] <file>\n```\n";
    let mut options = Options::default();
    (options.extension, options.labelled_blocks_only) = ("md".to_owned(), true);
    let [unasked] = &findings(&Document::new(text, &options))[..] else { panic!("one finding") };
    assert_eq!((unasked.code, unasked.severity), (Code::UnsupportedNotation, Severity::Information));
    assert_eq!(faults(&read_as("md", text)), [(Code::UnsupportedNotation, "copy [options] <file>")]);
}

#[test]
fn a_fence_in_a_comment_does_not_make_a_grammar_a_document() {
    for fence in ["```c\nint n;\n```", "```ebnf\nold ::= \"x\"\n```"] {
        for rules in ["list : item item ;\nitem : 'n' ;\n", "list ::= 'n'\n"] {
            assert_eq!(read_as("bnf", &format!("/*\n{fence}\n*/\n{rules}")).document_format(), None, "{fence}{rules}");
        }
    }
}

#[test]
fn an_rfc_may_break_a_line_after_a_star_and_a_page_inside_prose() {
    let starred = read_as("txt", &PAGED.replace("frame = kind size", "frame = (kind / size) *\n        (size)"));
    assert_eq!(rules(&starred), "frame kind size");
    let text =
        PAGED.replace("\"P\"", "<a letter, of the").replace("/ \"Q\"", "kind that is usual, in most of the world>");
    assert!(read_as("txt", &text).is_in_grammar(text.find("usual").unwrap()));
}

#[test]
fn a_rule_runs_on_only_where_the_next_block_plainly_continues_it() {
    let with = |next: &str| read_as("md", &format!("```abnf\nkind = \"P\"\n```\n\nOr:\n\n```abnf\n{next}\n```\n"));
    assert!(accepts(&with("  / \"Q\""), "Q"));
    let fragment = with("  \"Q\" \"R\"");
    assert!(accepts(&fragment, "P"));
    assert_eq!(faults(&fragment), [(Code::LikelySlip, "\"Q\" \"R\"")]);
    let comment = read_as("md", "```ebnf\na = b ; (* open\n```\n\n```ebnf\nb = \"x\" ; (* shut *)\n```\n");
    assert_eq!((rules(&comment).as_str(), faults(&comment)), ("a b", vec![(Code::SyntaxError, "(* open")]));
}

#[test]
fn a_second_notation_is_named_and_left_out() {
    let document = read_as("md", "```abnf\nsize = 1*DIGIT / \"none\"\n```\n\n```ebnf\na = \"x\" ;\n```\n");
    assert_eq!(rules(&document), "size");
    assert!(findings(&document).iter().any(|it| it.code == Code::Limit && it.message.contains("`abnf` blocks")));
}

#[test]
fn a_collected_rule_is_no_duplicate_but_must_agree() {
    let with = |size: &str| {
        let body = "```abnf\nframe = %s\"P\" \"-\" \":\" size\n```\n```abnf\nsize = 1*DIGIT ; bytes\n```\n";
        read_as("md", &format!("{body}```abnf\nFrame = ( %x50 \"-:\" size )\nsize = {size}\n```\n"))
    };
    assert_eq!(faults(&with("1*DIGIT")), []);
    assert_eq!(faults(&with("1*DIGIT / \"none\"")), []);
    let differing = with("2DIGIT");
    assert_eq!(faults(&differing), [(Code::LikelySlip, "size")]);
    assert!(accepts(&differing, "P-:12") && !accepts(&differing, "P-:1"));
    let added =
        read_as("md", "```bnf\n<s> ::= \"a\" <t>\n<t> ::= \"c\"\n```\n```bnf\n<s> ::= \"b\"\n<t> ::= \"d\"\n```\n");
    assert!(faults(&added).is_empty() && accepts(&added, "a c") && accepts(&added, "b"));
}

#[test]
fn the_cursor_gets_answers_in_blocks_and_copies_and_none_in_prose() {
    let fixture = "A size.\n\n```abnf\nframe = size\nsize = DIGIT\n```\n\nsize\n\n```abnf\nframe = si$0ze\n```\n";
    let (text, at) = cursor(fixture);
    let (document, at) = (read_as("md", &text), at.start());
    assert_eq!(document.hover(at).unwrap().span, Span::new(at - 2, at + 2));
    assert_eq!(Vec::from_iter(document.occurrences(at).iter().map(|it| &text[it.span.range()])), ["size"; 3]);
    for outside in [3, text.find("```\n").unwrap(), text.find("\nsize\n").unwrap() + 2] {
        assert!(document.hover(outside).is_none() && document.completions(outside, 9).is_none());
        assert!(document.actions(Span::at(outside), &[], false).is_empty() && !document.is_in_grammar(outside));
    }
}
