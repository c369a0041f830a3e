//! A small LSP client with one document, whose columns are UTF-16.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "file:///grammars/g.bnf";

pub struct Editor {
    pub process: Child,
    inbox: Receiver<Value>,
    last_id: u64,
    pub offers: Value,
    pub uri: &'static str,
    pub text: String,
    pub version: i64,
    /// All that the server has sent but answers.
    pub received: Vec<Value>,
    published: HashMap<String, Value>,
}

pub fn capabilities() -> Value {
    json!({
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "publishDiagnostics": {"relatedInformation": true, "versionSupport": true, "tagSupport": {"valueSet": [1]}},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true, "dataSupport": true, "resolveSupport": {"properties": ["edit"]}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "rename": {"prepareSupport": true},
        },
        "workspace": {"workspaceEdit": {"documentChanges": true}},
        "experimental": {"bnfStatus": true},
    })
}

impl Editor {
    pub fn start(binary: &str, initialize: Value) -> Editor {
        let mut process =
            Command::new(binary).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (sender, inbox) = channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).is_ok_and(|read| read > 0) {
                if header.ends_with("\r\n\r\n") {
                    let mut body =
                        vec![0; std::mem::take(&mut header).trim()["Content-Length: ".len()..].parse().unwrap()];
                    output.read_exact(&mut body).unwrap();
                    let _ = sender.send(serde_json::from_slice(&body).unwrap());
                }
            }
        });
        let mut editor = Editor {
            process,
            inbox,
            last_id: 0,
            offers: Value::Null,
            uri: URI,
            text: String::new(),
            version: 0,
            received: Vec::new(),
            published: HashMap::new(),
        };
        editor.offers = editor.request("initialize", initialize)["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// A client that can do everything, with `text` open.
    pub fn with(text: &str) -> Editor {
        Editor::with_file(URI, text)
    }

    /// The same, for a document whose extension matters.
    pub fn with_file(uri: &'static str, text: &str) -> Editor {
        let mut editor = Editor::start(crate::BINARY, json!({"capabilities": capabilities()}));
        editor.uri = uri;
        editor.open(uri, text);
        editor
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting, and returns its id.
    pub fn post(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(&json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params}).to_string());
        self.last_id
    }

    /// The next message that `wanted` holds for.
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.inbox.recv_timeout(Duration::from_secs(300)).expect("the server is silent");
            if message["method"] == "textDocument/publishDiagnostics" {
                self.published.insert(
                    message["params"]["uri"].as_str().unwrap().to_owned(),
                    message["params"]["diagnostics"].clone(),
                );
            }
            self.received.extend(message.get("method").map(|_| message.clone()));
            if wanted(&message) {
                return message;
            }
        }
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// The result of a `textDocument/` request.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        if uri == self.uri {
            (self.text, self.version) = (text.to_owned(), 1);
        }
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "bnf", "version": 1, "text": text}}),
        );
    }

    pub fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        json!({"line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count()})
    }

    /// Where `needle` first starts.
    pub fn at(&self, needle: &str) -> Value {
        self.position(self.text.find(needle).unwrap())
    }

    fn offset(&self, position: &Value) -> usize {
        let start: usize =
            self.text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum();
        let units: Vec<u16> =
            self.text[start..].encode_utf16().take(position["character"].as_u64().unwrap() as usize).collect();
        start + String::from_utf16(&units).unwrap().len()
    }

    pub fn covered(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// Changes our copy, and returns the parameters of the `didChange` for it.
    pub fn prepare(&mut self, range: std::ops::Range<usize>, text: &str) -> Value {
        let change =
            json!({"range": {"start": self.position(range.start), "end": self.position(range.end)}, "text": text});
        self.text.replace_range(range, text);
        self.version += 1;
        json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]})
    }

    pub fn replace(&mut self, range: std::ops::Range<usize>, text: &str) {
        let params = self.prepare(range, text);
        self.notify("textDocument/didChange", params);
    }

    pub fn apply(&mut self, edits: &Value) {
        for edit in edits.as_array().unwrap().iter().rev() {
            self.replace(
                self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]),
                edit["newText"].as_str().unwrap(),
            );
        }
    }

    /// Waits for one of some stages of a version, and returns the diagnostics.
    pub fn reach(&mut self, uri: &str, version: i64, stages: &[&str]) -> Value {
        let is_it = |message: &Value| {
            let status = &message["params"];
            message["method"] == "bnf/status"
                && status["uri"] == uri
                && status["version"] == version
                && stages.iter().any(|stage| status["stage"] == *stage)
        };
        if !self.received.iter().any(is_it) {
            self.wait_for(is_it);
        }
        self.published[uri].clone()
    }

    pub fn settle(&mut self) -> Value {
        self.reach(self.uri, self.version, &["done"])
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
