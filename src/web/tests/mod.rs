//! Tests of the server, each on a loopback port of its own.

mod api;
mod app;
mod corpora;
mod guards;
mod scheduling;
mod tables;

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;
use tokio::sync::oneshot;

use super::{Corpora, Limits, Server, ServerState};
use crate::index::{Builder, Index};

/// A server that runs until this is dropped.
pub(crate) struct Served {
    address: SocketAddr,
    site: Arc<ServerState>,
    pub index: PathBuf,
    _end: oneshot::Sender<()>,
    _folder: TempDir,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Served {
    fn sample() -> Served {
        Served::sample_with(Limits::default())
    }

    fn sample_with(limits: Limits) -> Served {
        Served::start("data-sample/bnc", limits)
    }

    pub fn start(corpus: impl AsRef<std::path::Path>, limits: Limits) -> Served {
        Served::several(&[("index", corpus)], limits)
    }

    /// Serves an index of each path, under the name that comes with it.
    fn several(corpora: &[(&str, impl AsRef<std::path::Path>)], limits: Limits) -> Served {
        let folder = tempfile::tempdir().unwrap();
        let index = folder.path().join(corpora[0].0);
        let indexes = corpora.iter().map(|(name, texts)| {
            Builder::new(folder.path().join(name)).build(&[texts]).unwrap();
            Index::open(folder.path().join(name)).unwrap()
        });
        let corpora = Corpora::named_by_folder(indexes).unwrap();
        let (address, names) = (([127, 0, 0, 1], 0).into(), Vec::new());
        Served::run(Server::bind(corpora, address, names, limits).unwrap(), index, folder)
    }

    fn run(server: Server, index: PathBuf, folder: TempDir) -> Served {
        let (address, site, (end, ended)) =
            (server.address, server.site.clone(), oneshot::channel());
        std::thread::spawn(|| server.run(async { ended.await.unwrap_or(()) }).unwrap());
        Served { address, site, index, _end: end, _folder: folder }
    }

    /// Sends a request line and headers, and leaves the reply unread.
    fn send(&self, head: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.write_all(format!("{head}\r\nConnection: close\r\n\r\n").as_bytes()).unwrap();
        stream
    }

    fn ask(&self, target: &str) -> TcpStream {
        self.send(&format!("GET {target} HTTP/1.1\r\nHost: {}", self.address))
    }

    fn get(&self, target: &str) -> Reply {
        Reply::read(self.ask(target))
    }

    #[track_caller]
    pub fn json(&self, target: &str) -> Value {
        let reply = self.get(target);
        assert_eq!(reply.status, 200, "{target}: {}", reply.body);
        reply.json()
    }

    #[track_caller]
    pub fn json_for_body(&self, target: &str, body: &[u8]) -> Value {
        let reply = self.post(target, "", body);
        assert_eq!(reply.status, 200, "{target}: {}", reply.body);
        reply.json()
    }

    #[track_caller]
    pub fn assert_refuses(&self, target: &str, status: u16, cause: &str) {
        let reply = self.get(target);
        assert_eq!(reply.status, status, "{target}: {}", reply.body);
        assert!(reply.json()["error"].as_str().unwrap().contains(cause), "{}", reply.body);
        assert!(!reply.body.contains(self.index.to_str().unwrap()), "{}", reply.body);
    }
}

impl Reply {
    fn read(mut stream: TcpStream) -> Reply {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    fn header(&self, name: &str) -> &str {
        let value = self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or("")
    }
}

pub(crate) fn encoded(text: &str) -> String {
    text.bytes().map(|byte| format!("%{byte:02X}")).collect()
}

#[track_caller]
fn wait_until(holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(20), "it never came to hold");
        std::thread::sleep(Duration::from_millis(2));
    }
}
