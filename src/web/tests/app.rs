use std::io::Write;
use std::net::Shutdown;
use std::sync::Arc;

use serde_json::Value;

use super::{Limits, Reply, Served, Server, encoded, wait_until};
use crate::library::{Library, UploadLimits};

struct App {
    served: Served,
    /// The header that has the secret.
    authorization: String,
}

impl App {
    fn start(limits: UploadLimits) -> App {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("library");
        let library = Arc::new(Library::open(&path, limits).unwrap());
        let listener = Server::listen(([127, 0, 0, 1], 0).into()).unwrap();
        let server = Server::for_library(library, listener, Limits::default()).unwrap();
        let url = server.url();
        let (_, secret) = url.split_once("/#secret=").unwrap();
        let authorization = format!("\r\nAuthorization: Bearer {secret}");
        App { served: Served::run(server, path, folder), authorization }
    }

    fn send_as(&self, request: &str, headers: &str, body: &str) -> Reply {
        let head = format!("{request} HTTP/1.1\r\nHost: localhost:1{headers}");
        let mut stream = self.served.send(&head);
        stream.write_all(body.as_bytes()).unwrap();
        Reply::read(stream)
    }

    fn send(&self, request: &str, body: &str) -> Reply {
        let headers = format!("{}\r\nContent-Length: {}", self.authorization, body.len());
        self.send_as(request, &headers, body)
    }

    #[track_caller]
    fn json(&self, request: &str) -> Value {
        let reply = self.send(request, "");
        assert_eq!(reply.status, 200, "{request}: {}", reply.body);
        reply.json()
    }

    /// The route of a new upload.
    fn begin(&self, parameters: &str) -> String {
        let begun = self.json(&format!("POST /api/library/uploads?{parameters}"));
        format!("/api/library/uploads/{}", begun["id"].as_str().unwrap())
    }

    fn build(&self, upload: &str) -> Value {
        wait_until(|| self.send(&format!("POST {upload}/build"), "").status == 200);
        wait_until(|| !self.json(&format!("GET {upload}"))["report"].is_null());
        self.json(&format!("GET {upload}"))["report"].take()
    }
}

#[test]
fn a_corpus_is_uploaded_searched_renamed_and_deleted() {
    let app = App::start(UploadLimits::default());
    assert_eq!(app.json("GET /api/corpora")["total"], 0);
    assert_eq!(app.send("GET /api/info", "").status, 400);
    for (parameters, name) in [("name=mine", "a.txt"), ("add-to=mine", "b.txt")] {
        let upload = app.begin(parameters);
        assert_eq!(
            app.send(&format!("PUT {upload}/texts?name={name}"), "Tea for two.").status,
            200
        );
        assert_eq!(app.build(&upload)["texts_added"], 1);
        assert_eq!(app.send(&format!("PUT {upload}/texts?name=late.txt"), "").status, 409);
    }
    let key = app.json("GET /api/corpora")["rows"][0]["key"].take();
    app.json("POST /api/library/rename?corpus=mine&name=ours");
    for name in ["ours", "mine"] {
        assert_eq!(app.json(&format!("GET /api/query?query=tea&corpus={name}"))["total"], 2);
    }
    assert_eq!(app.json("GET /api/corpora")["rows"][0]["key"], key);
    app.json("POST /api/library/delete?corpus=ours");
    assert_eq!(app.send("GET /api/info?corpus=ours", "").status, 400);
}

#[test]
fn without_the_secret_or_from_another_origin_nothing_is_read_or_written() {
    let app = App::start(UploadLimits::default());
    let upload = app.begin("name=Sample&sample");
    app.build(&upload);
    let before = app.json("GET /api/library");
    let own = &app.authorization;
    for request in [
        "GET /api/corpora",
        "HEAD /api/info",
        "GET /api/query?query=tea",
        "GET /api/library",
        "POST /api/library/uploads?name=x",
        "POST /api/library/delete?corpus=Sample",
        &format!("DELETE {upload}"),
        "OPTIONS /api/library",
    ] {
        for (headers, status) in [
            (String::new(), 401),
            ("\r\nAuthorization: Bearer ".into(), 401),
            (own[..own.len() - 1].into(), 401),
            (format!("{own}\r\nOrigin: http://localhost:2"), 403),
            (format!("{own}\r\nOrigin: null"), 403),
            (format!("{own}\r\nSec-Fetch-Site: same-site"), 403),
        ] {
            let reply = app.send_as(request, &headers, "");
            assert_eq!(reply.status, status, "{request}{headers}");
            assert_eq!(reply.header("access-control-allow-origin"), "");
        }
    }
    assert_eq!(app.json("GET /api/library"), before);
    let page = app.served.get("/");
    assert_eq!(
        (page.status, page.header("referrer-policy"), page.header("set-cookie")),
        (200, "no-referrer", "")
    );
    assert_ne!(App::start(UploadLimits::default()).authorization, app.authorization);
}

#[test]
fn a_request_names_no_path() {
    let app = App::start(UploadLimits::default());
    let upload = app.begin("name=c");
    let outside = app.served.index.with_file_name("outside.txt");
    for name in ["../../../../outside.txt", "..\\outside.txt", outside.to_str().unwrap()] {
        for role in ["texts", "metadata"] {
            let reply = app.send(&format!("PUT {upload}/{role}?name={}", encoded(name)), "");
            assert_eq!(reply.status, 400, "{name}");
        }
    }
    assert!(!outside.exists());
    assert_eq!(app.send("PUT /api/library/uploads/../texts?name=a.txt", "").status, 404);
    assert_eq!(app.send("POST /api/library/uploads?name=c&tagger=model", "").status, 400);
    let reply = app.send("GET /api/library/delete?corpus=c", "");
    assert_eq!((reply.status, reply.header("allow")), (405, "POST"));
}

#[test]
fn a_file_that_is_past_the_limit_or_cut_off_is_not_kept() {
    let app = App::start(UploadLimits { bytes: 20, files: 2 });
    assert_eq!(app.send("POST /api/library/uploads?name=c&bytes=21", "").status, 413);
    let upload = app.begin("name=c");
    let put = |name| format!("PUT {upload}/texts?name={name}");
    let announced = format!("{}\r\nContent-Length: 21", app.authorization);
    assert_eq!(app.send_as(&put("a.txt"), &announced, "").status, 413);
    let chunked = format!("{}\r\nTransfer-Encoding: chunked", app.authorization);
    let chunks = "b\r\nlong long l\r\n".repeat(2) + "0\r\n\r\n";
    assert_eq!(app.send_as(&put("a.txt"), &chunked, &chunks).status, 413);
    let head = format!("{} HTTP/1.1\r\nHost: localhost{chunked}", put("cut.txt"));
    let mut stream = app.served.send(&head);
    stream.write_all(b"3\r\ncut\r\n").unwrap();
    let id = upload.rsplit('/').next().unwrap();
    let cut = app.served.index.join("uploads").join(id).join("unfiled/cut.txt");
    wait_until(|| cut.exists());
    assert_eq!(app.send(&format!("POST {upload}/build"), "").status, 409);
    stream.shutdown(Shutdown::Both).unwrap();
    wait_until(|| !cut.exists());
    let statuses = ["a.txt", "a.txt", "b.txt"].map(|name| app.send(&put(name), "One two.").status);
    assert_eq!((statuses, app.send(&put("c.txt"), "").status), ([200, 400, 200], 413));
    assert_eq!(app.build(&upload)["words"], 4);
}

#[test]
fn a_server_of_indexes_has_no_library() {
    let served = Served::sample();
    assert_eq!(served.json("/api/corpora")["has_library"], false);
    served.assert_refuses("/api/library", 404, "no such view");
    assert_eq!(served.post("/api/library/uploads?name=c", "", b"").status, 404);
}
