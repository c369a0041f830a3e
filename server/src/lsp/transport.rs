//! Messages between the client and the tower-lsp service.
//!
//! This stands in for `tower_lsp::Server`, which in version 0.20 ends at a malformed message, hangs on `exit`, dies
//! with a handler that panics, lets four slow handlers block a fifth, rejects `shutdown` with parameters, and leaves
//! a request under `$/` unanswered.

use std::io::{BufRead, BufReader, Read, Write};
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, mpsc};
use std::task::Poll;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tower::Service;
use tower_lsp::ClientSocket;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::capabilities;
use super::lock::lock;
use super::log::log;
use super::uris::Spellings;

/// In bytes. A document far past the limit on grammars still fits, and so gets its `limit` finding.
const LARGEST_MESSAGE: u64 = 256 << 20;
/// Bytes of one header line, so that a stream without line breaks cannot fill the memory.
const LONGEST_HEADER: u64 = 1 << 16;

enum Incoming {
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
    ClientGone,
}

/// Serves until `exit`, or until the client is gone. Returns whether `shutdown` came first.
pub async fn run<S>(
    mut service: S,
    socket: ClientSocket,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> bool
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static, Error: Send + 'static>,
{
    let (arrivals, mut incoming) = tokio::sync::mpsc::unbounded_channel();
    let (bodies, departures) = mpsc::channel::<Option<Vec<u8>>>();
    let outgoing = Outgoing { bodies, spellings: Arc::default() };
    let (reader, spellings) = (arrivals.clone(), Arc::clone(&outgoing.spellings));
    std::thread::spawn(move || read_all(input, &spellings, |message| reader.send(message).is_ok()));
    let writer = tokio::task::spawn_blocking(move || write_all(output, &departures));
    let (mut requests, mut responses) = socket.split();
    let to_client = outgoing.clone();
    tokio::spawn(async move {
        while let Some(request) = requests.next().await {
            to_client.send(&request);
        }
    });

    let mut is_shut_down = false;
    loop {
        let request = match incoming.recv().await {
            Some(Incoming::Request(request)) if request.method() != "exit" => request,
            Some(Incoming::Response(response)) => {
                let _ = responses.send(response).await;
                continue;
            }
            Some(Incoming::Malformed(id, error)) => {
                log(&format!("a malformed message was skipped: {error}"));
                outgoing.send(&Response::from_error(id, error));
                continue;
            }
            _ => break,
        };
        is_shut_down |= request.method() == "shutdown";
        if let Some(id) = request
            .params()
            .filter(|_| request.method() == "initialize")
            .and_then(|params| params["processId"].as_u64())
        {
            let arrivals = arrivals.clone();
            tokio::spawn(process_ends(id).map(move |()| arrivals.send(Incoming::ClientGone).is_ok()));
        }
        // The service takes nothing else until it has answered these.
        let is_awaited = matches!(request.method(), "initialize" | "shutdown");
        if std::future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
            break;
        }
        let (id, outgoing) = (request.id().cloned(), outgoing.clone());
        let mut answer = Box::pin(AssertUnwindSafe(service.call(request)).catch_unwind().map(move |result| {
            let (response, otherwise) = match result {
                Ok(answer) => (answer.ok().flatten(), Error::method_not_found()),
                Err(_) => (None, Error::internal_error()),
            };
            response.or_else(|| Some(Response::from_error(id?, otherwise))).inspect(|response| outgoing.send(response));
        }));
        // A handler runs up to its first await right here, so edits and snapshots are in the order of the messages.
        if is_awaited {
            answer.await;
        } else if std::future::poll_fn(|context| Poll::Ready(answer.poll_unpin(context))).await.is_pending() {
            tokio::spawn(answer);
        }
    }
    let _ = outgoing.bodies.send(None);
    let _ = tokio::time::timeout(Duration::from_secs(1), writer).await;
    is_shut_down
}

/// A client's child may keep our input open after it. Where processes cannot be seen, this never ends.
async fn process_ends(id: u64) {
    let entry = std::path::PathBuf::from(format!("/proc/{id}"));
    if !entry.exists() {
        std::future::pending::<()>().await;
    }
    while entry.exists() {
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

/// The way to the thread that writes. `None` ends it.
#[derive(Clone)]
struct Outgoing {
    bodies: mpsc::Sender<Option<Vec<u8>>>,
    spellings: Arc<Mutex<Spellings>>,
}

impl Outgoing {
    fn send(&self, message: &impl serde::Serialize) {
        let spellings = lock(&self.spellings);
        let body = match spellings.is_empty() {
            true => serde_json::to_vec(message),
            false => serde_json::to_value(message).and_then(|mut message| {
                spellings.give_back(&mut message);
                serde_json::to_vec(&message)
            }),
        };
        // The writer is gone only when the client is.
        let _ = self.bodies.send(Some(body.unwrap_or_default()));
    }
}

fn write_all(mut output: impl Write, messages: &mpsc::Receiver<Option<Vec<u8>>>) -> std::io::Result<()> {
    while let Ok(Some(body)) = messages.recv() {
        output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat())?;
        output.flush()?;
    }
    Ok(())
}

fn read_all(input: impl Read, spellings: &Mutex<Spellings>, deliver: impl Fn(Incoming) -> bool) {
    let mut input = BufReader::new(input);
    while read_one(&mut input, spellings).is_some_and(&deliver) {}
    deliver(Incoming::ClientGone);
}

/// `None` at the end of the input.
fn read_one(input: &mut impl BufRead, spellings: &Mutex<Spellings>) -> Option<Incoming> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.by_ref().take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_headers {
            break;
        }
        has_headers |= !line.trim().is_empty();
        // After a wrong length, the header comes behind the rest of a body.
        length = line.rsplit_once("content-length:").map_or(length, |(_, digits)| digits.trim().parse::<u64>().ok());
    }
    let Some(length) = length.filter(|&length| length <= LARGEST_MESSAGE) else {
        return Some(Incoming::Malformed(Id::Null, Error::parse_error()));
    };
    let mut body = Vec::new();
    input.by_ref().take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_or(Incoming::Malformed(Id::Null, Error::parse_error()), |mut message| {
        lock(spellings).take_in(&mut message);
        classify(message)
    }))
}

fn classify(mut message: Value) -> Incoming {
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let is_response =
        message.get("method").is_none() && (message.get("result").is_some() || message.get("error").is_some());
    if let Some(fields) =
        message.as_object_mut().filter(|fields| fields.get("method").is_some_and(|method| method == "shutdown"))
    {
        fields.remove("params");
    }
    if message["method"] == "initialize"
        && let Some(params) = message.get_mut("params").and_then(Value::as_object_mut)
    {
        capabilities::shield(params);
    }
    let read = if is_response {
        serde_json::from_value(message).map(Incoming::Response)
    } else {
        serde_json::from_value(message).map(Incoming::Request)
    };
    read.unwrap_or(Incoming::Malformed(if is_response { Id::Null } else { id }, Error::invalid_request()))
}

#[cfg(test)]
mod tests {
    use lsp_types::{InitializeParams, InitializeResult};
    use tower_lsp::{LanguageServer, LspService};

    use super::*;

    struct Panicky;

    #[tower_lsp::async_trait]
    impl LanguageServer for Panicky {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult, Error> {
            Ok(InitializeResult::default())
        }

        async fn symbol(
            &self,
            _: lsp_types::WorkspaceSymbolParams,
        ) -> Result<Option<Vec<lsp_types::SymbolInformation>>, Error> {
            panic!("a fault in a handler")
        }

        async fn shutdown(&self) -> Result<(), Error> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_panic_in_a_handler_is_an_internal_error() {
        let messages = [
            r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#,
            r#"{"jsonrpc":"2.0","id":2,"method":"workspace/symbol","params":{"query":""}}"#,
            r#"{"jsonrpc":"2.0","id":3,"method":"shutdown"}"#,
        ];
        let input: String =
            messages.iter().map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).collect();
        let (mut answers, output) = std::io::pipe().unwrap();
        let (service, socket) = LspService::new(|_| Panicky);
        assert!(run(service, socket, std::io::Cursor::new(input), output).await);
        let mut text = String::new();
        answers.read_to_string(&mut text).unwrap();
        assert!(text.contains(r#""error":{"code":-32603,"message":"Internal error"},"id":2"#), "{text}");
        assert!(text.contains(r#""result":null,"id":3"#), "{text}");
    }
}
