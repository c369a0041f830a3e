//! Edits of a document stay inside its blocks, and keep the copies of a rule alike.

use grammar_core::{Code, Document, Edit, Fix, Span};

use crate::documents::{PAGED, faults};
use crate::{findings, read_as, seeds};

fn fixed(extension: &str, text: &str, fix: Fix) -> String {
    let fixed = read_as(extension, text).fix(&[fix]);
    assert_eq!(fixed.declined, [""; 0]);
    fixed.text
}

fn formatted(extension: &str, text: &str) -> String {
    Edit::apply(&read_as(extension, text).format(Span::new(0, text.len())), text)
}

#[test]
fn new_lines_get_the_margin_of_their_block() {
    let text = "> 1. Sums\n>\n>    ```bnf\n>    <e> ::= <e> \"+\" | \"n\"\n>    <x> ::= \"x\"\n>    ```\n";
    let expected = "> 1. Sums\n>\n>    ```bnf\n>    <e> ::= \"n\" <e'>\n>    <e'> ::= \"+\" <e'> | \"\"\n>    <x> ::= \"x\"\n>    ```\n";
    assert_eq!(fixed("md", text, Fix::LeftRecursion), expected);
    assert_eq!(fixed("md", text, Fix::Useless), text.replace(">    <x> ::= \"x\"\n", ""));
    let edit = read_as("md", text).setting_edit("target", "ll1").unwrap();
    assert_eq!(Edit::apply(&[edit], text), text.replace("bnf\n", "bnf\n>    # bnf-lsp: target=ll1\n"));
}

#[test]
fn xml_stays_well_formed() {
    let text = "<rfc>\n<artwork type=\"bnf\">\n&lt;e&gt; ::= &lt;e&gt; \"&amp;\" | \"n\"\n</artwork>\n</rfc>\n";
    let rules = "&lt;e&gt; ::= \"n\" &lt;e'&gt;\n&lt;e'&gt; ::= \"&amp;\" &lt;e'&gt; | \"\"";
    assert_eq!(
        fixed("xml", text, Fix::LeftRecursion),
        format!("<rfc>\n<artwork type=\"bnf\">\n{rules}\n</artwork>\n</rfc>\n")
    );
    let bare = "<rfc><artwork type=\"abnf\">\r\na  =  &lt;any>\r\n  /  \"x\"\r\n</artwork></rfc>";
    assert_eq!(formatted("xml", bare), bare.replace("  =  ", " = ").replace("/  ", "/ "));
    let cdata = "<rfc><artwork type=\"abnf\"><![CDATA[a  =  \"<\"  b\nb = \"x\"]]></artwork></rfc>";
    assert_eq!(formatted("xml", cdata), cdata.replace("  ", " "));
}

#[test]
fn markup_and_page_breaks_inside_a_rule_stay() {
    let text = "<rfc><artwork type=\"abnf\">\na = <em>b</em>\n<em>b</em> = \"x\"\n<em>c</em> = \"y\"\n</artwork></rfc>";
    let document = read_as("xml", text);
    let renamed = Edit::apply(&document.rename(text.find("b<").unwrap(), "body").unwrap(), text);
    assert_eq!(renamed, text.replace(">b<", ">body<"));
    let refused = document.fix(&[Fix::Useless]);
    assert!(refused.text == text && refused.declined[0].contains("line 4"), "{refused:?}");
    let tidy = formatted("txt", &PAGED.replace("kind size", "kind   size"));
    assert_eq!(tidy, PAGED.replace("  / \"Q", "/ \"Q").replace("size  =", "size ="));
}

#[test]
fn fixes_and_rename_change_the_collected_copy_too() {
    let rules = |margin: &str, rules: &[&str]| rules.iter().map(|rule| format!("{margin}{rule}\n")).collect::<String>();
    let document =
        |all: &[&str]| format!("```bnf\n{}```\n\nAll:\n\n- ```bnf\n{}  ```\n", rules("", all), rules("  ", all));
    let text = document(&["<e> ::= <e> \"+\" | \"n\"", "<x> ::= \"x\""]);
    let right_recursive = document(&["<e> ::= \"n\" <e'>", "<e'> ::= \"+\" <e'> | \"\"", "<x> ::= \"x\""]);
    assert_eq!(fixed("md", &text, Fix::LeftRecursion), right_recursive);
    assert_eq!(fixed("md", &text, Fix::Useless), document(&["<e> ::= <e> \"+\" | \"n\""]));
    let edits = read_as("md", &text).rename(text.rfind("e>").unwrap(), "sum").unwrap();
    assert_eq!(Edit::apply(&edits, &text), text.replace("<e>", "<sum>"));

    let excerpt = format!("```bnf\n<e> ::= <e> \"+\"\n```\n\n{text}");
    let refused = read_as("md", &excerpt).fix(&[Fix::LeftRecursion]);
    assert!(refused.text == excerpt && refused.declined[0].contains("line 2 has another version"), "{refused:?}");
}

/// Each rule in a block of its own kind, between lines that would pass for rules.
fn dressed(rules: &[String], is_xml: bool, rng: &mut fastrand::Rng) -> String {
    let block = |rule: &String| {
        let margin = rng.choice(["", "  ", "> ", ">   "]).unwrap();
        let lines: String = rule.lines().map(|line| format!("{margin}{line}\n")).collect();
        match (is_xml, rng.bool()) {
            (false, _) => format!("OUT ::= é\n\n{margin}```ebnf\n{lines}{margin}```\n\n"),
            (true, true) => format!("<t>OUT ::= é</t><artwork type=\"ebnf\"><![CDATA[{rule}]]></artwork>\n"),
            (true, false) => {
                format!("<t>OUT ::= é</t>\n<artwork type=\"ebnf\">\n{}\n</artwork>", rule.replace('<', "&lt;"))
            }
        }
    };
    let text: String = rules.iter().map(block).collect();
    if rng.bool() { text.replace('\n', "\r\n") } else { text }
}

fn productions(document: &Document) -> Vec<String> {
    let mut all = Vec::from_iter(document.productions().iter().map(|production| format!("{production:?}")));
    all.sort();
    all
}

#[test]
fn every_edit_does_in_a_document_what_it_does_in_a_plain_file() {
    for mut rng in seeds(10) {
        let symbols = ["<a>", "<b>", "<c>", "<typo>", "\"x\"", "\"y\"", "\"<\"", "[ \"z\" ]"];
        let mut rules = Vec::new();
        for head in ["<a>", "<b>", "<c>"] {
            let mut alternative =
                || Vec::from_iter((0..rng.usize(1..4)).map(|_| rng.choice(symbols).unwrap())).join("  ");
            let alternatives = [alternative(), alternative(), "\"n\"".to_owned()];
            rules.push(format!("{head} ::= {}", alternatives.join(if rng.bool() { " | " } else { "\n  | " })));
        }
        let plain = read_as("ebnf", &(rules.join("\n\n") + "\n"));
        if rng.bool() {
            rules.push(rules.join("\n"));
        }
        let extension = if rng.bool() { "xml" } else { "md" };
        let text = dressed(&rules, extension == "xml", &mut rng);
        let document = read_as(extension, &text);
        assert_eq!(productions(&document), productions(&plain), "{text}");
        let check = |result: &str| {
            let changed = read_as(extension, result);
            let marks =
                |text: &str| ["OUT ::= é", "```", "<artwork", "</artwork>", "]]>"].map(|it| text.matches(it).count());
            assert_eq!(marks(result), marks(&text), "{text}\nbecame\n{result}");
            let is_harm = |&(code, _): &(Code, &str)| matches!(code, Code::SyntaxError | Code::LikelySlip);
            assert!(!faults(&changed).iter().any(is_harm), "{text}\nbecame\n{result}");
            productions(&changed)
        };
        assert_eq!(check(&formatted(extension, &text)), productions(&plain));
        for fixes in [&[Fix::Useless, Fix::LeftRecursion, Fix::LeftFactor][..], &[Fix::ExpandOperators], &[Fix::Ll1]] {
            let expected = productions(&read_as("ebnf", &plain.fix(fixes).text));
            let fixed = document.fix(fixes);
            assert_eq!(check(&fixed.text), expected, "{text}\nbecame\n{}\n{:?}", fixed.text, fixed.declined);
        }
        for finding in findings(&document).iter().take(4) {
            for action in document.actions(finding.span, &[(finding.code, finding.span)], false) {
                let edits = action.edits.unwrap();
                assert!(edits.iter().all(|edit| !text[edit.span.range()].contains(['`', 'é'])), "{text}\n{edits:?}");
                check(&Edit::apply(&edits, &text));
            }
        }
    }
}

#[test]
fn no_jumble_of_markup_leads_outside_the_text() {
    let parts = [
        "```bnf\n",
        "~~~abnf\n",
        "```\n",
        "~~~",
        "> ",
        "- ",
        "\t",
        "    ",
        " ",
        "\n",
        "\n",
        "\r",
        "\r\n",
        "\u{c}",
        "é",
        "<artwork type=\"abnf\">",
        "</artwork>",
        "<![CDATA[",
        "]]>",
        "<em>",
        "</em>",
        "&lt;",
        "&x;",
        "&#10;",
        "<!--",
        "A  [Page 1]\n",
        "a = a b / \"x\"\n",
        "b  =  1*c",
        "c ::= c 'y' | d\n",
        "| a",
        "/ b",
        "(*",
        "*)",
        "; c",
        "\"",
        "{",
        "; bnf-lsp: start=a\n",
    ];
    for mut rng in seeds(40) {
        let (extension, opening) = [("md", 0), ("md", 1), ("xml", 15), ("txt", 25)][rng.usize(..4)];
        let rest: String = (0..rng.usize(..40)).map(|_| rng.choice(parts).unwrap()).collect();
        let text = format!("{}{rest}", parts[opening]);
        let document = read_as(extension, &text);
        let mut results = vec![formatted(extension, &text), document.fix(&[Fix::Useless, Fix::LeftRecursion]).text];
        let spans = findings(&document).into_iter().map(|finding| finding.span);
        for span in spans.chain(document.highlights().iter().step_by(5).map(|highlight| highlight.span)) {
            assert!(text.get(span.range()).is_some(), "{text:?}");
            assert!(document.hover(span.start()).is_none_or(|it| text.get(it.span.range()).is_some()), "{text:?}");
            let actions = document.actions(span, &[], false).into_iter().filter_map(|action| action.edits);
            let all = actions.chain(document.rename(span.start(), "new"));
            results.extend(all.map(|edits| Edit::apply(&edits, &text)));
        }
        for result in results.iter().filter(|_| document.document_format().is_some()) {
            assert!(result.starts_with(parts[opening]), "{text:?} became {result:?}");
        }
    }
}
