use std::path::Path;

use axum::response::IntoResponse;

use super::{Limits, Reply, Served, encoded};
use crate::error::Error;
use crate::web::{Hosts, Refusal};

#[test]
fn a_foreign_host_is_refused() {
    let served = Served::sample();
    let status = |head: &str| Reply::read(served.send(head)).status;
    for host in ["localhost:1", "LOCALHOST", "127.0.0.1", "[::1]:8484"] {
        assert_eq!(status(&format!("GET / HTTP/1.1\r\nHost: {host}")), 200, "{host}");
    }
    for host in ["a.example", "localhost.example", "a.example@localhost", "192.0.2.1", ""] {
        assert_eq!(status(&format!("GET /api/info HTTP/1.1\r\nHost: {host}")), 403, "{host}");
    }
    assert_eq!(status("GET / HTTP/1.0"), 403);
    assert_eq!(status("GET / HTTP/1.1\r\nHost: localhost\r\nHost: a.example"), 403);
    assert_eq!(status("GET http://a.example/ HTTP/1.1\r\nHost: localhost"), 403);
}

#[test]
fn off_loopback_any_address_is_its_own_but_only_the_given_names() {
    let hosts = Hosts::new([0, 0, 0, 0].into(), vec!["Corpus.example".into()]);
    assert!(hosts.has("192.0.2.1:8484") && hosts.has("corpus.example:8484"));
    assert!(!hosts.has("other.example"));
}

#[test]
fn another_site_may_link_but_not_load() {
    let served = Served::sample();
    let status = |destination: &str| {
        let from = format!("Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: {destination}");
        Reply::read(served.send(&format!("GET /api/info HTTP/1.1\r\nHost: localhost\r\n{from}")))
            .status
    };
    assert_eq!([status("document"), status("image"), status("empty")], [200, 403, 403]);
}

#[test]
fn it_only_reads() {
    let served = Served::sample();
    for method in ["POST", "PUT", "DELETE", "OPTIONS"] {
        let head = format!("{method} /api/info HTTP/1.1\r\nHost: localhost");
        let reply = Reply::read(served.send(&head));
        assert_eq!((reply.status, reply.header("allow")), (405, "GET, HEAD"));
    }
    for command in ["index", "remove?texts=FIC", "export", "merge", "generate", "help", ""] {
        served.assert_refuses(&format!("/api/{command}"), 404, "no such view");
    }
}

#[test]
fn no_request_names_a_file() {
    let served = Served::sample();
    for path in ["/Cargo.toml", "/../Cargo.toml", "/views/../app.js", "/%2e%2e/Cargo.toml"] {
        served.assert_refuses(path, 404, "no such page");
    }
    let own = encoded(served.index.to_str().unwrap());
    served.assert_refuses(&format!("/api/keywords?against-index={own}"), 400, "names a path");
    for name in ["index", "i", "against-i", "against-index%3Dx", "help", ""] {
        served.assert_refuses(&format!("/api/keywords?{name}={own}"), 400, "unknown parameter");
    }
}

#[test]
fn a_value_is_never_an_option() {
    let served = Served::sample();
    for target in ["query?query=--count", "query?word=--count", "query?query=--"] {
        assert!(served.json(&format!("/api/{target}"))["hits"].is_array(), "{target}");
    }
    served.assert_refuses("/api/keywords?query=--against-index=x", 400, "Choose a subcorpus");
    served.assert_refuses("/api/show?text=--help", 400, "no text has the id `--help`");
}

#[test]
fn every_reply_carries_the_policy() {
    let served = Served::sample();
    for target in ["/", "/app.js", "/api/info", "/api/texts?format=csv", "/api/query", "/none"] {
        let reply = served.get(target);
        let policy = reply.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{target}");
        assert_eq!(reply.header("x-content-type-options"), "nosniff");
        assert_eq!(reply.header("access-control-allow-origin"), "");
    }
}

#[test]
fn every_file_of_the_page_is_embedded() {
    let served = Served::sample();
    for folder in ["", "views/", "study/"] {
        for file in std::fs::read_dir(format!("src/web/page/{folder}")).unwrap() {
            let file = file.unwrap();
            let target = format!("/{folder}{}", file.file_name().to_str().unwrap());
            assert!(file.path().is_dir() || served.get(&target).status == 200, "{target}");
        }
    }
}

#[test]
fn sizes_have_limits() {
    let served = Served::sample();
    for (target, cause) in [
        ("query?hw=be&limit=1001", "at most 1,000"),
        ("query?hw=be&limit=100001&format=csv", "100,000"),
        ("query?hw=be&sample=100001", "100,000"),
        ("freq?sample=100001", "100,000"),
        ("collocates?hw=be&then=sample=100001,2", "100,000"),
        ("query?hw=be&sort=left&offset=99951", "100,000"),
        ("ngrams?n=2&offset=18446744073709551615", "100,000"),
        ("freq?order-by=count&offset=99951", "100,000"),
        ("ngrams?n=2&order-by=count", "not for n-grams"),
        ("freq?by=hw,hw,hw,hw,hw&by=hw,hw,hw,hw", "up to 8 items"),
    ] {
        served.assert_refuses(&format!("/api/{target}"), 400, cause);
    }
    served.assert_refuses(&format!("/api/query?hw={}", "a".repeat(33_000)), 414, "32,768");
    assert!(served.json("/api/query?hw=be&offset=18446744073709551615")["hits"][0].is_null());
}

#[test]
fn a_result_past_a_limit_is_refused_and_never_cut_short() {
    let served = Served::sample_with(Limits {
        download_rows: 10,
        reply_bytes: 5_000,
        phrase_tokens: 100,
        ..Limits::default()
    });
    served.assert_refuses("/api/query?hw=the&format=csv", 400, "holds up to 10");
    assert_eq!(served.get("/api/query?hw=the&format=csv&limit=10").body.lines().count(), 11);
    served.assert_refuses("/api/query?hw=the&tokens", 400, "5,000 bytes");
    for view in ["freq?by=hw", "keywords?where=id=FIC", "query?sort=match"] {
        served.assert_refuses(&format!("/api/{view}&query=the+%2B"), 400, "phrases up to 100");
        served.json(&format!("/api/{view}&query=the&limit=1"));
    }
}

#[tokio::test]
async fn a_fault_of_the_index_does_not_tell_its_path() {
    let reply = Refusal::from(Error::damaged(Path::new("/private/index"), "cut")).into_response();
    assert_eq!(reply.status(), 500);
    let body = axum::body::to_bytes(reply.into_body(), usize::MAX).await.unwrap();
    assert!(!String::from_utf8_lossy(&body).contains("private"));
}
