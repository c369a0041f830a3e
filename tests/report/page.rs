//! Makes a page, checks what must hold of every page, and finds things in it.

use std::collections::HashSet;
use std::process::Command;

pub const AMBIGUOUS: &str = "E → E + E | E * E | id\n";
pub const EXPRESSIONS: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n";
/// Markup in literals and in a name, with an ambiguity so that it reaches the trees and the conflicts too.
pub const MARKUP: &str = r#"<a"&b> ::= <a"&b> "<script>" <a"&b> | '"' | "&amp;" | "</svg><img src=x>" | <script> | "`"
<script> ::= "a\b" | "</style>"
"#;

pub struct Page {
    pub html: String,
}

impl Page {
    pub fn of(grammar: &str) -> Page {
        Page::named("grammar.bnf", grammar)
    }

    pub fn named(file_name: &str, grammar: &str) -> Page {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(file_name);
        std::fs::write(&file, grammar).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_bnf-lsp")).arg("report").arg(file).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let page = Page { html: String::from_utf8(output.stdout).unwrap() };
        page.assert_self_contained();
        page.assert_links_have_targets();
        page
    }

    fn assert_self_contained(&self) {
        assert!(self.html.starts_with("<!DOCTYPE html>") && self.html.ends_with("</html>"));
        let (head, body) = self.html.split_once("</head>").unwrap();
        assert_eq!(head.matches("<style").count(), 1);
        for fetch in ["url(", "@import", "<link", "<script"] {
            assert!(!head.contains(fetch), "{fetch}");
        }
        for tag in between(body, "<", ">") {
            assert!(!["script", "style", "img"].iter().any(|name| tag.starts_with(name)), "{tag}");
            assert!(!tag.contains(" style=\"") && !tag.contains(" src=\""), "{tag}");
            assert!(!tag.starts_with("details") || tag.contains(" id=\""), "{tag}");
        }
    }

    fn assert_links_have_targets(&self) {
        let mut ids = HashSet::new();
        for id in between(&self.html, " id=\"", "\"") {
            assert!(ids.insert(id), "two elements have the id {id}");
        }
        for link in between(&self.html, " href=\"", "\"") {
            assert!(link.strip_prefix('#').is_some_and(|id| ids.contains(id)), "{link} leads nowhere");
        }
    }

    pub fn section(&self, id: &str) -> &str {
        between(&self.html, &format!("<section id=\"{id}\">"), "</section>")[0]
    }

    #[track_caller]
    pub fn assert_says(&self, section: &str, expected: &str) {
        let text = text(self.section(section));
        assert!(text.contains(expected), "{expected:?} is not in: {text:.3000}");
    }
}

/// Each stretch from an `open` to the next `close`, without them.
pub fn between<'a>(html: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    html.split(open).skip(1).filter_map(|rest| Some(rest.split_once(close)?.0)).collect()
}

/// What a reader sees of some markup.
pub fn text(html: &str) -> String {
    let words: String = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, after)| after)).collect();
    words.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

/// The texts of a picture.
pub fn labels(svg: &str) -> Vec<String> {
    between(svg, "<text", "</text>").into_iter().map(text).collect()
}

/// The cells of each row of a table, headings included.
pub fn rows(html: &str) -> Vec<Vec<String>> {
    let cells = |row: &str| row.replace("</th>", "</td>").split_terminator("</td>").map(text).collect();
    between(html, "<tr>", "</tr>").into_iter().map(cells).collect()
}
