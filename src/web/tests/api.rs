use serde_json::json;

use super::{Reply, Served, encoded};
use crate::index::{Builder, Index};
use crate::query::Query;

#[test]
fn a_query_gives_the_hits_that_the_library_does() {
    let served = Served::sample();
    let index = Index::open(&served.index).unwrap();
    let search = index.search(&Query::cql(r#"[hw="the"]"#)).unwrap();
    let reply = served.json("/api/query?hw=the&offset=3&limit=2");
    assert_eq!(reply["total"], search.count().unwrap());
    assert_eq!(reply["words"], index.word_count());
    assert!(reply["sentence"].as_str().unwrap().contains("hits in 4 texts"));
    let hits = reply["hits"].as_array().unwrap();
    assert_eq!(hits.len(), 2);
    assert_eq!(hits[0]["right"], search.concordance(3, 1).unwrap()[0].right);
    assert_eq!(served.json("/api/query?lemma=the")["hits"].as_array().unwrap().len(), 50);
}

#[test]
fn every_view_gives_rows_as_json_and_as_csv() {
    let served = Served::sample();
    for target in [
        "search?words=storm&words=harbour",
        "heads?of=div",
        "outline?text=FIC",
        "show?s=12&text=FIC&tokens",
        "texts?where=mode=written",
        "freq?by=hw,c5&dispersion=true",
        "ngrams?query=the&n=2",
        "collocates?hw=the&min=2",
        "keywords?where=type=NEWS",
        "distribution?hw=be&by=speaker.sex",
        "dispersion?hw=be",
        "tags?tag=NN",
    ] {
        let reply = served.json(&format!("/api/{target}"));
        assert!(reply["rows"][0].is_object(), "{target}");
        let csv = served.get(&format!("/api/{target}&format=csv"));
        assert_eq!(csv.header("content-type"), "text/csv; charset=utf-8");
        assert!(csv.header("content-disposition").starts_with("attachment; filename=\"bncx-"));
        assert_eq!(csv.header("x-total-count"), reply["total"].to_string());
        assert_eq!(reply["total"], csv.body.lines().count() - 1, "{target}");
    }
}

#[test]
fn info_downloads_as_rows() {
    let served = Served::sample();
    let csv = served.get("/api/info?format=csv").body;
    assert!(csv.starts_with("key,value,count\ntexts,,4\n"), "{csv}");
    assert!(csv.contains("\ntype,NEWS,"), "{csv}");
}

#[test]
fn a_count_and_a_plan_have_no_rows() {
    let served = Served::sample();
    let count = served.json("/api/query?hw=the&count");
    assert_eq!(count["total"], served.json("/api/query?hw=the&count=false")["total"]);
    assert!(count.get("hits").is_none());
    assert!(served.json("/api/query?query=storm&explain=1")["plan"].is_array());
}

#[test]
fn a_row_of_statistics_opens_just_its_hits() {
    let served = Served::sample();
    for view in ["collocates?min=2", "freq?by=word", "ngrams?n=2", "distribution?by=type"] {
        let row = &served.json(&format!("/api/{view}&hw=be&with-open"))["rows"][0];
        let mut target = "/api/query?hw=be".to_owned();
        for (name, value) in row["open"].as_object().unwrap() {
            target += &format!("&{name}={}", encoded(value.as_str().unwrap()));
        }
        assert_eq!(served.json(&target)["total"], row["count"], "{view}");
    }
}

#[test]
fn a_syntax_error_has_its_place() {
    let reply = Served::sample().get(&format!("/api/query?query={}", encoded("[hw=\"é\" & ]")));
    assert_eq!(reply.status, 400);
    assert_eq!(reply.json()["position"], 10);
    assert_eq!(reply.json()["query"], "[hw=\"é\" & ]");
}

#[test]
fn a_bad_request_is_told_its_cause() {
    let served = Served::sample();
    for (target, cause) in [
        ("query?hw=be&where=colour=red", "unknown key `colour`"),
        ("query?hw=be&colour=red", "unknown parameter `colour`"),
        ("query?hw=be&sample=1&sample=2", "only once"),
        ("query?hw=be&limit=-1", "`limit` cannot be `-1`"),
        ("query?hw=be&count=perhaps", "switch"),
        ("query?hw=be&format=table", "json, csv, tsv or xlsx"),
        ("query", "say what to find"),
        ("show?s=12", "`text` is missing"),
        ("show?text=FIC&text=12", "only once"),
        ("show?text=%FF%00", "no text has the id"),
        ("ngrams?n=9", "2 to 6"),
    ] {
        served.assert_refuses(&format!("/api/{target}"), 400, cause);
    }
}

#[test]
fn a_rebuilt_index_is_served_without_a_restart() {
    let served = Served::sample();
    assert_eq!(served.json("/api/info")["texts"], 4);
    Builder::new(&served.index).build(&["data-sample/bnc/FIC.xml"]).unwrap();
    assert_eq!(served.json("/api/info")["texts"], 1);
    assert_eq!(served.json("/api/texts")["rows"][0]["text"], json!("FIC"));
}

#[cfg(unix)]
#[test]
fn the_last_index_serves_while_its_folder_is_gone() {
    let served = Served::sample();
    std::fs::remove_dir_all(&served.index).unwrap();
    let reply = served.get("/api/texts");
    assert_eq!(reply.json()["total"], 4);
    assert!(reply.json()["notes"][0].as_str().unwrap().contains("from the old one"));
    assert!(served.get("/api/info").header("x-bncx-warning").contains("from the old one"));
    Builder::new(&served.index).build(&["data-sample/bnc/FIC.xml"]).unwrap();
    assert_eq!(served.get("/api/texts").header("x-bncx-warning"), "");
}

#[test]
fn head_gives_the_headers_of_get_and_no_body() {
    let served = Served::sample();
    for target in ["/", "/api/query?hw=the", "/api/texts?format=csv", "/none"] {
        let whole = served.get(target);
        let head = Reply::read(served.send(&format!("HEAD {target} HTTP/1.1\r\nHost: localhost")));
        assert_eq!((head.status, head.body.as_str()), (whole.status, ""), "{target}");
        assert_eq!(head.header("content-length"), whole.body.len().to_string(), "{target}");
        assert_eq!(head.header("content-type"), whole.header("content-type"));
    }
}

#[test]
fn a_page_of_ordered_rows_is_taken_from_them_all() {
    let served = Served::sample();
    let words = |target: &str| -> Vec<u64> {
        let rows = served.json(target)["rows"].as_array().unwrap().clone();
        rows.iter().map(|row| row["words"].as_u64().unwrap()).collect()
    };
    let mut all = words("/api/texts");
    all.sort_by(|left, right| right.cmp(left));
    assert_eq!(words("/api/texts?order-by=words:desc&offset=1&limit=2"), all[1..3]);
    served.assert_refuses("/api/texts?order-by=wrods", 400, "words");
}

#[test]
#[cfg(unix)]
fn a_reply_has_the_command_that_gives_it() {
    let served = Served::sample();
    for (target, command) in [
        (
            "freq?by=hw&query=it%27s&case&dispersion=0&with-open&limit=3",
            r"bncx freq 'it'\''s' --by hw --case",
        ),
        ("ngrams?query=the&n=2&where=type!=NEWS", "bncx ngrams 2 the --where 'type!=NEWS'"),
        ("query?word=-", "bncx query --word=-"),
        ("query?query=-&tags", "bncx query --tags -- -"),
        ("texts?order-by=words:desc", "bncx texts --order-by 'words:desc'"),
    ] {
        assert_eq!(served.json(&format!("/api/{target}"))["command"], command);
    }
}
