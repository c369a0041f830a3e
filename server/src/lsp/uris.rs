//! Gives each URI back to the client as the client spelt it.
//!
//! lsp-types reads a URI as a web address. That turns `file://wsl%24/a.bnf` into `file://wsl$/a.bnf`, which the client
//! takes for another document, and it refuses some hosts altogether. So such a URI has a stand-in inside the server.

use std::collections::HashMap;

use lsp_types::Url;
use serde_json::Value;

/// The fields of the protocol, and of our own messages, that hold a URI.
const URI_FIELDS: [&str; 3] = ["uri", "rootUri", "targetUri"];

/// The client's spelling of each stand-in. Most clients never need one.
#[derive(Default)]
pub struct Spellings(HashMap<String, String>);

impl Spellings {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take_in(&mut self, message: &mut Value) {
        rename(message, &mut |uri| {
            let stand_in = String::from(Url::parse(uri).ok().or_else(|| foreign(uri))?);
            if stand_in == uri {
                self.0.remove(uri);
                return None;
            }
            self.0.insert(stand_in.clone(), uri.to_owned());
            Some(stand_in)
        });
    }

    pub fn give_back(&self, message: &mut Value) {
        rename(message, &mut |stand_in| self.0.get(stand_in).cloned());
    }
}

/// The whole URI as the path of another, which keeps the file's extension at its end.
fn foreign(uri: &str) -> Option<Url> {
    let mut stand_in = Url::parse("foreign:/").ok()?;
    stand_in.path_segments_mut().ok()?.push(uri);
    Some(stand_in)
}

/// The depth of a message is bounded by serde_json, which read it, or by our own types.
fn rename(value: &mut Value, new_name: &mut dyn FnMut(&str) -> Option<String>) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(|value| rename(value, new_name)),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field {
                    Value::String(uri) if URI_FIELDS.contains(&key.as_str()) => {
                        new_name(uri).into_iter().for_each(|new| *uri = new);
                    }
                    // A `WorkspaceEdit` has its URIs as keys.
                    Value::Object(edits) if key == "changes" => {
                        let renamed = |(uri, edits): (String, Value)| (new_name(&uri).unwrap_or(uri), edits);
                        *edits = std::mem::take(edits).into_iter().map(renamed).collect();
                    }
                    other => rename(other, new_name),
                }
            }
        }
        _ => {}
    }
}
