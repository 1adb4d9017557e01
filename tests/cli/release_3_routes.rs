//! A client that uses what release 3 added to the HTTP API. It is never edited to suit a change.
//!
//! `release-3-routes.jsonl` was recorded from that release, serving the sample's BNC texts and,
//! as the corpus `tei`, its TEI texts. It has each route's new parameters, and the shapes of
//! replies: their keys, and their values' types.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::workdir::{PROGRAM, Workdir, in_repository};

struct Server {
    process: Child,
    address: String,
    /// What follows `#secret=` in the address that `bncx app` prints.
    secret: Option<String>,
    _dir: Workdir,
}

impl Server {
    fn start(dir: Workdir, arguments: &[&str]) -> Server {
        let mut command = dir.command(PROGRAM, &[arguments, &["--port", "0", "--quiet"]].concat());
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let secret = url.trim().split_once("#secret=").map(|(_, secret)| secret.to_owned());
        Server { process, address: url.split('/').nth(2).unwrap().to_owned(), secret, _dir: dir }
    }

    fn of_two_corpora() -> Server {
        let dir = Workdir::new();
        dir.ok(&["index", &in_repository("data-sample/bnc")]);
        dir.ok(&["index", &in_repository("data-sample/tei"), "--index", "tei"]);
        Server::start(dir, &["serve", "--corpus", "tei"])
    }

    /// Returns the reply's status and body. `request` is a method and what follows `/api/`.
    fn send(&self, request: &str, body: &str) -> (u16, Value) {
        let (method, route) = request.split_once(' ').unwrap();
        let mut headers = format!("Host: {}\r\nContent-Length: {}", self.address, body.len());
        if let Some(secret) = &self.secret {
            headers += &format!("\r\nAuthorization: Bearer {secret}");
        }
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let request = format!("{method} /api/{route} HTTP/1.0\r\n{headers}\r\n\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), serde_json::from_str(body).unwrap())
    }

    fn ok(&self, request: &str, body: &str) -> Value {
        let (status, reply) = self.send(request, body);
        assert_eq!(status, 200, "{request}: {reply}");
        reply
    }

    /// Begins an upload to the library, and returns its route.
    fn begin_upload(&self, parameters: &str) -> String {
        let upload = self.ok(&format!("POST library/uploads?{parameters}"), "");
        format!("library/uploads/{}", upload["id"].as_str().unwrap())
    }

    /// Builds an upload, and returns its final status.
    fn build(&self, upload: &str) -> Value {
        let mut status = self.ok(&format!("POST {upload}/build"), "");
        while status["report"].is_null() {
            std::thread::sleep(Duration::from_millis(20));
            status = self.ok(&format!("GET {upload}"), "");
        }
        assert_eq!(status["stage"], "done", "{status}");
        status
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn recorded(key: &str) -> Vec<Value> {
    let lines = include_str!("../fixtures/release-3-routes.jsonl").lines();
    let records = lines.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let records = Vec::from_iter(records.filter(|record| record.get(key).is_some()));
    assert!(!records.is_empty());
    records
}

/// A value may have more keys than its shape. The shape of a list is that of its first item.
fn assert_has_shape(value: &Value, shape: &Value, place: &str) {
    match (value, shape) {
        (Value::Object(_), Value::Object(members)) => {
            for (key, shape) in members {
                assert_has_shape(&value[key], shape, &format!("{place} {key}"));
            }
        }
        (Value::Array(_), Value::Array(items)) => {
            if let Some(shape) = items.first() {
                assert_has_shape(&value[0], shape, place);
            }
        }
        (Value::Bool(_), _) => assert_eq!(shape, "boolean", "{place}"),
        (Value::Number(_), _) => assert_eq!(shape, "number", "{place}"),
        (Value::String(_), _) => assert_eq!(shape, "string", "{place}"),
        _ => panic!("{place}: {value} is not {shape}"),
    }
}

#[test]
fn replies_keep_their_keys_and_counts() {
    let server = Server::of_two_corpora();
    for record in recorded("request") {
        let request = record["request"].as_str().unwrap();
        let reply = server.ok(request, record["body"].as_str().unwrap_or_default());
        assert_has_shape(&reply, &record["shape"], request);
        if let Some(count) = record.get("count") {
            assert_eq!(&reply["count"], count, "{request}");
        }
    }
}

#[test]
fn routes_keep_their_parameters() {
    let server = Server::of_two_corpora();
    for record in recorded("route") {
        let route = record["route"].as_str().unwrap();
        // A parameter is known if the reply is not the one that an unknown name gets.
        let reply = |name: &str| server.send(&format!("GET {route}?{name}=1"), "").1.to_string();
        let refusal = reply("qqq");
        for name in record["parameters"].as_array().unwrap().iter().filter_map(Value::as_str) {
            assert_ne!(reply(name), refusal.replace("qqq", name), "{route} {name}");
        }
    }
}

#[test]
fn the_library_of_the_app_keeps_its_routes() {
    let arguments = ["app", "--library", "library", "--no-open", "--upload-limit", "1MB"];
    let mut app = Server::start(Workdir::new(), &arguments);
    app.build(&app.begin_upload("name=sample&sample"));
    assert!(app.ok("GET query?hw=storm", "")["count"].as_u64() > Some(0));

    let upload = app.begin_upload("name=essays&subfolders&encoding=latin2&files=2&bytes=100");
    assert_eq!(app.ok(&format!("PUT {upload}/texts?name=first/a.txt"), "A storm.")["bytes"], 8);
    app.ok(&format!("PUT {upload}/metadata?name=levels.csv"), "id,level\na,B1\n");
    let shape = json!({
        "id": "string", "corpus": "string", "stage": "string", "done": "number", "total": "number",
        "report": {
            "texts": "number", "words": "number", "texts_added": "number", "files_read": "number",
            "seconds": "number", "left_out": [], "warnings": [], "notes": [],
        },
    });
    assert_has_shape(&app.build(&upload), &shape, "an upload");
    assert_eq!(app.ok("GET query?corpus=essays&word=storm&where=level%3DB1", "")["count"], 1);

    let addition = app.begin_upload("add-to=essays&tag=false&text-column=body");
    assert_eq!(app.ok(&format!("DELETE {addition}"), "")["stage"], "cancelled");
    app.ok("POST library/rename?corpus=essays&name=learners", "");
    app.ok("POST library/delete?corpus=sample", "");
    let library = app.ok("GET library", "");
    let shape = json!({ "folder": "string", "upload_bytes": "number", "corpora": [] });
    assert_has_shape(&library, &shape, "the library");
    assert_eq!(library["corpora"].as_array().unwrap().len(), 1);
    assert_eq!(library["corpora"][0]["name"], "learners");

    for (request, status) in [
        ("POST library/uploads?name=large&bytes=2000000", 413),
        ("POST library/uploads?name=learners", 400),
        ("GET library/uploads/none", 404),
    ] {
        assert_eq!(app.send(request, "").0, status, "{request}");
    }
    app.secret = None;
    assert_eq!(app.send("GET library", "").0, 401);
}
