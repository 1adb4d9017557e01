//! Tables of hits in, and workbooks out.

use std::io::{Cursor, Read, Write};

use calamine::{Data, Reader, Xlsx};

use super::{Limits, Reply, Served};

impl Served {
    pub(super) fn post(&self, target: &str, headers: &str, body: &[u8]) -> Reply {
        let length = body.len();
        let mut stream = self.send(&format!(
            "POST {target} HTTP/1.1\r\nHost: localhost:1\r\nContent-Length: {length}{headers}"
        ));
        // A refusal may come before the body is read.
        let _ = stream.write_all(body);
        Reply::read(stream)
    }

    fn workbook(&self, target: &str) -> Vec<u8> {
        let mut reply = Vec::new();
        self.ask(&format!("{target}&format=xlsx")).read_to_end(&mut reply).unwrap();
        assert!(reply.starts_with(b"HTTP/1.1 200"), "{}", String::from_utf8_lossy(&reply));
        let head = reply.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
        reply.split_off(head + 4)
    }

    /// The first three hits of *storm*, coded `=a`, `b` and `=a`.
    fn coded(&self) -> String {
        let hits = self.json("/api/query?query=storm&limit=3")["hits"].clone();
        let row = |(at, code): (usize, &str)| {
            format!("{},{},{},storm,{code}\n", hits[at]["text"], hits[at]["start"], hits[at]["end"])
        };
        format!(
            "text,start,end,match,sense\n{}",
            ["=a", "b", "=a"].into_iter().enumerate().map(row).collect::<String>()
        )
    }
}

#[test]
fn a_posted_table_gives_the_hits_and_their_codes() {
    let served = Served::sample();
    let reply = served.post("/api/freq?by=sense", "", served.coded().as_bytes()).json();
    assert_eq!([&reply["rows"][0]["sense"], &reply["rows"][1]["sense"]], ["=a", "b"], "{reply}");
    assert_eq!([&reply["rows"][0]["count"], &reply["rows"][1]["count"]], [2, 1]);
    assert_eq!(reply["command"], "bncx freq --by sense --hits hits.csv");
}

#[test]
fn rows_that_fit_nothing_are_named() {
    let served = Served::sample();
    let table = served.coded().replace("storm,b", "calm,b") + "NONE,1,2,storm,b\n";
    let reply = served.post("/api/query", "", table.as_bytes());
    assert_eq!((reply.status, &reply.json()["rows"]), (400, &serde_json::json!([3, 5])));
    assert!(reply.body.contains("`NONE`"), "{}", reply.body);
    for body in [&b""[..], b"PK\x03\x04 cut", b"\xff\xfe\x00", b"a list\n"] {
        assert_eq!(served.post("/api/query", "", body).status, 400, "{body:?}");
    }
}

#[test]
fn a_table_comes_only_in_a_body_of_bounded_size() {
    let served = Served::sample_with(Limits { table_bytes: 200, ..Limits::default() });
    served.assert_refuses("/api/query?hits=Cargo.toml", 400, "body of a POST");
    assert_eq!(served.post("/api/query?hits=Cargo.toml", "", b"").status, 400);
    let head = "POST /api/query HTTP/1.1\r\nHost: localhost";
    assert_eq!(Reply::read(served.send(&format!("{head}\r\nContent-Length: 201"))).status, 413);
    let mut stream = served.send(&format!("{head}\r\nTransfer-Encoding: chunked"));
    stream.write_all(format!("C9\r\n{}\r\n0\r\n\r\n", "a".repeat(201)).as_bytes()).unwrap();
    assert_eq!(Reply::read(stream).status, 413);
    for target in ["/", "/api/texts", "/api/tags"] {
        assert_eq!(served.post(target, "", b"").status, 405, "{target}");
    }
}

#[test]
fn only_the_page_itself_may_post_from_a_browser() {
    let served = Served::sample();
    let own =
        served.post("/api/query", "\r\nOrigin: http://localhost:1", served.coded().as_bytes());
    assert_eq!(own.status, 200);
    for headers in [
        "\r\nOrigin: http://a.example",
        "\r\nOrigin: http://localhost:2",
        "\r\nOrigin: null",
        "\r\nSec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: document",
        "\r\nSec-Fetch-Site: same-site",
        "\r\nHost: a.example",
    ] {
        assert_eq!(served.post("/api/query", headers, b"").status, 403, "{headers}");
    }
}

#[test]
fn a_workbook_has_the_rows_and_their_source_and_is_read_back() {
    let served = Served::sample();
    let bytes = served.workbook("/api/query?query=storm");
    let total = &served.json("/api/query?query=storm")["total"];
    let mut workbook = Xlsx::new(Cursor::new(&bytes)).unwrap();
    assert_eq!(*total, workbook.worksheet_range("results").unwrap().height() - 1);
    let about = workbook.worksheet_range("about").unwrap();
    let facts: Vec<String> = about.rows().map(|row| &row[1]).map(Data::to_string).collect();
    assert!(facts.contains(&"bncx query storm".into()), "{facts:?}");
    assert!(
        facts.iter().any(|fact| served.json("/api/info")["fingerprint"] == **fact),
        "{facts:?}"
    );
    assert_eq!(served.post("/api/query", "", &bytes).json()["total"], *total);
}

#[test]
fn a_workbook_past_a_limit_is_refused() {
    let served = Served::sample_with(Limits {
        download_rows: 100,
        reply_bytes: 50_000,
        ..Limits::default()
    });
    served.assert_refuses("/api/query?hw=the&format=xlsx", 400, "holds up to 100");
    served.assert_refuses(
        "/api/query?hw=the&format=xlsx&limit=99&context=500",
        400,
        "50,000 bytes",
    );
    served.assert_refuses("/api/query?hw=the&format=xlsx&count", 400, "no rows");
}

#[test]
fn lists_come_as_a_body_and_never_as_paths() {
    let served = Served::sample();
    let count = |query: &str| {
        served.json(&format!("/api/query?query={}", super::encoded(query)))["total"].clone()
    };
    let both = count("(storm|tea)");
    let listed =
        served.json_for_body("/api/query?query=%5Bword%3D$w%25c%5D&list=w", b"storm\r\ntea\r\n");
    assert_eq!(listed["total"], both);
    let files = br#"{"queries": "storm\n$w%c", "w": "storm\ntea"}"#;
    let rows = &served.json_for_body("/api/count?list=w", files)["rows"];
    assert_eq!([&rows[0]["count"], &rows[1]["count"]], [&count("storm"), &both]);
    for target in [
        "/api/query?query=$w&list=w=Cargo.toml",
        "/api/count?queries=Cargo.toml",
        "/api/count?list=w",
    ] {
        assert_eq!(served.post(target, "", b"tea").status, 400, "{target}");
        assert_eq!(served.get(target).status, 400, "{target}");
    }
    served.assert_refuses("/api/count", 400, "POST");
}
