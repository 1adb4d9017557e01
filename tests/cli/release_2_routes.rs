//! A client that uses every HTTP route of release 2. It is never edited to suit a change.
//!
//! `release-2-routes.jsonl` was recorded from that release, serving the sample's BNC texts. It has
//! each route's parameters, and the shape of a reply from each: its keys, and their values' types.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::workdir::{PROGRAM, Workdir, in_repository};

struct Server {
    process: Child,
    address: String,
    _dir: Workdir,
}

impl Server {
    fn start() -> Server {
        let dir = Workdir::new();
        dir.ok(&["index", &in_repository("data-sample/bnc")]);
        let mut command = dir.command(PROGRAM, &["serve", "--port", "0", "--quiet"]);
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        Server { process, address: url.split('/').nth(2).unwrap().to_owned(), _dir: dir }
    }

    /// Returns the reply's status, headers and body.
    fn send(&self, method: &str, target: &str, body: &str) -> (u16, String, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let headers = format!("Host: {}\r\nContent-Length: {}", self.address, body.len());
        let request = format!("{method} {target} HTTP/1.0\r\n{headers}\r\n\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        let reply = String::from_utf8_lossy(&reply);
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), head.to_lowercase(), body.to_owned())
    }

    fn json(&self, method: &str, request: &str, body: &str) -> Value {
        serde_json::from_str(&self.send(method, &format!("/api/{request}"), body).2).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn recorded(key: &str) -> Vec<Value> {
    let lines = include_str!("../fixtures/release-2-routes.jsonl").lines();
    let records = lines.map(|line| serde_json::from_str::<Value>(line).unwrap());
    records.filter(|record| record.get(key).is_some()).collect()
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
    let server = Server::start();
    for record in recorded("request") {
        let request = record["request"].as_str().unwrap();
        let reply = server.json("GET", request, "");
        assert_has_shape(&reply, &record["shape"], request);
        if let Some(count) = record.get("count") {
            assert_eq!(&reply["count"], count, "{request}");
        }
    }
}

#[test]
fn routes_keep_their_parameters() {
    let server = Server::start();
    for record in recorded("route") {
        let route = record["route"].as_str().unwrap();
        // A parameter is known if the reply is not the one that an unknown name gets.
        let reply = |name: &str| server.json("GET", &format!("{route}?{name}=1"), "").to_string();
        let refusal = reply("qqq");
        let own = record["parameters"].as_array().unwrap().iter().filter_map(Value::as_str);
        for name in own.chain(["limit", "offset", "order-by", "format"]) {
            assert_ne!(reply(name), refusal.replace("qqq", name), "{route} {name}");
        }
    }
}

#[test]
fn downloads_uploads_and_statuses_stay() {
    let server = Server::start();
    for (format, start) in [("csv", "text,s,start,end,"), ("tsv", "text\ts\t"), ("xlsx", "PK")] {
        let (status, head, body) =
            server.send("GET", &format!("/api/query?hw=storm&format={format}"), "");
        assert!(status == 200 && head.contains("x-total-count: 14"), "{head}");
        assert!(body.trim_start_matches('\u{FEFF}').starts_with(start), "{format}");
    }
    let hit = &server.json("GET", "query?word=storm&limit=1", "")["hits"][0];
    let table = |text: &Value| {
        format!("text,start,end,match,sense\n{text},{},{},storm,wind\n", hit["start"], hit["end"])
    };
    let reply = server.json("POST", "distribution?by=sense", &table(&hit["text"]));
    assert!(reply["keys"].as_array().unwrap().contains(&json!("sense")));
    assert_eq!(reply["rows"][0]["sense"], "wind");
    assert_eq!(server.json("POST", "query", &table(&json!("NONE")))["rows"], json!([2]));

    for (method, target, status) in [
        ("GET", "/", 200),
        ("HEAD", "/api/info", 200),
        ("GET", "/api/query?qqq=1", 400),
        ("GET", "/api/qqq", 404),
        ("POST", "/api/texts", 405),
    ] {
        assert_eq!(server.send(method, target, "").0, status, "{method} {target}");
    }
}
