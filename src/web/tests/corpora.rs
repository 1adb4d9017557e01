use serde_json::json;

use super::{Limits, Reply, Served};
use crate::index::{Builder, Index};
use crate::ops;
use crate::support::scratch::Scratch;
use crate::web::Corpora;

fn two_corpora() -> Served {
    Served::several(&[("index", "data-sample/bnc"), ("tei", "data-sample/tei")], Limits::default())
}

#[test]
fn a_request_chooses_its_corpus_and_the_first_is_the_default() {
    let served = two_corpora();
    let listed = served.json("/api/corpora");
    assert_eq!([&listed["rows"][0]["name"], &listed["rows"][1]["name"]], ["index", "tei"]);
    assert_eq!(served.json("/api/info"), served.json("/api/info?corpus=index"));
    for row in listed["rows"].as_array().unwrap() {
        let name = row["name"].as_str().unwrap();
        let index = Index::open(served.index.with_file_name(name)).unwrap();
        assert_eq!(row["words"], index.word_count());
        assert_eq!(served.json(&format!("/api/info?corpus={name}"))["words"], row["words"]);
        let texts = served.json(&format!("/api/texts?corpus={name}"));
        assert_eq!(texts["total"], index.text_count());
        assert_eq!(texts["command"], format!("bncx texts --index {name}"));
    }
    assert_eq!(served.json("/api/texts")["command"], "bncx texts");
}

#[test]
fn keywords_compare_with_another_corpus() {
    let served = two_corpora();
    let reply = served.json("/api/keywords?corpus=tei&against-corpus=index&limit=1");
    let tei = Index::open(served.index.with_file_name("tei")).unwrap();
    let rows = tei.run(&ops::Keywords::new().against_index(&served.index)).unwrap().rows;
    assert_eq!(reply["total"], rows.len());
    let first = &reply["rows"][0];
    assert_eq!(
        json!([first["word"], first["count"], first["against_count"]]),
        json!([rows[0].values[0], rows[0].count, rows[0].against_count])
    );
    assert_eq!(reply["command"], "bncx keywords --against-index index --index tei");
}

#[test]
fn a_corpus_is_named_and_never_reached_by_a_path() {
    let served = two_corpora();
    for target in ["info?corpus=../tei", "texts?corpus=", "keywords?against-corpus=../index"] {
        served.assert_refuses(&format!("/api/{target}"), 400, "There are: index, tei");
    }
    served.assert_refuses("/api/texts?corpus=tei&corpus=index", 400, "only once");
    served.assert_refuses("/api/freq?against-corpus=tei", 400, "unknown parameter");
    served.assert_refuses("/api/corpora?limit=1", 400, "takes none");
}

#[test]
fn the_limit_on_phrases_holds_in_the_reference_corpus_too() {
    let corpora = [("index", "data-sample/tei/lex0.xml"), ("bnc", "data-sample/bnc")];
    let served = Served::several(&corpora, Limits { phrase_tokens: 100, ..Limits::default() });
    served.json("/api/freq?query=the+%2B");
    served.assert_refuses("/api/keywords?query=the+%2B&against-corpus=bnc", 400, "up to 100");
}

#[test]
fn two_folders_with_one_name_are_refused() {
    let scratch = Scratch::new();
    let [first, second] = ["a/index", "b/index"].map(|name| {
        Builder::new(scratch.path(name)).build(&["data-sample/bnc/REC.xml"]).unwrap();
        Index::open(scratch.path(name)).unwrap()
    });
    let twice = Corpora::named_by_folder([first.clone(), first.clone()]).unwrap();
    assert_eq!(twice.listing()["total"], 1);
    let refusal = Corpora::named_by_folder([first, second]).err().unwrap().to_string();
    assert!(refusal.contains("both be called `index`"), "{refusal}");
}

#[test]
fn allow_lists_post_where_post_works() {
    let served = Served::sample();
    for (path, allowed) in [
        ("/api/query", "GET, HEAD, POST"),
        ("/api/count", "GET, HEAD, POST"),
        ("/api/texts", "GET, HEAD"),
        ("/api/corpora", "GET, HEAD"),
        ("/", "GET, HEAD"),
    ] {
        let reply = Reply::read(served.send(&format!("PUT {path} HTTP/1.1\r\nHost: localhost")));
        assert_eq!((reply.status, reply.header("allow")), (405, allowed), "{path}");
        assert_eq!(served.post(path, "", b"x").status == 405, !allowed.contains("POST"), "{path}");
    }
}
