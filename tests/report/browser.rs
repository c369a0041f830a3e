//! The page as Chromium lays it out.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

use crate::page::{MARKUP, Page, between, text};

const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1280,900",
    "--dump-dom",
];

#[test]
fn chromium_shows_the_page() {
    let Some(chromium) = on_path("chromium") else {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "chromium is not on PATH, and CI needs it");
        // Straight to the stream, which the test harness does not capture.
        return writeln!(std::io::stderr(), "SKIPPED chromium_shows_the_page: chromium is not on PATH").unwrap();
    };
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("page.html");
    let probe = format!("<script>{}</script></body>", include_str!("probe.js"));
    std::fs::write(&file, Page::of(MARKUP).html.replace("</body>", &probe)).unwrap();
    let output = Command::new(chromium)
        .args(FLAGS)
        .args(is_root().then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&file)
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let found = between(&dom, "<output>", "</output>");
    let found = found.first().unwrap_or_else(|| panic!("no result: {}", String::from_utf8_lossy(&output.stderr)));
    let expected = json!({
        "sections": ["classes", "findings", "rules", "sets", "ll1", "lalr1", "automaton"],
        "foreignElements": 0,
        "requests": 0,
        "brokenLinks": [],
        "lastDiagram": ["\"a\\b\"", "\"</style>\""],
        "labelsOutsideTheirBoxes": [],
        "clippedPictures": 0,
        "treesAreSideBySide": true,
        "scrollsSideways": false,
        "backgrounds": ["rgb(255, 255, 255)", "rgb(22, 25, 31)"],
    });
    assert_eq!(serde_json::from_str::<Value>(&text(found)).unwrap(), expected);
}

fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(|path| path.is_file())
}

/// Chromium refuses to start its sandbox as root.
fn is_root() -> bool {
    Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout.trim_ascii() == b"0")
}
