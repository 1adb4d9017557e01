//! What refines a query once it is written: a word nearby, another case, a likelier spelling.

use super::{indexed, query, written};
use crate::index::Index;
use crate::query::Query;

fn corpus() -> super::Indexed {
    let first = "<s> Tea and tea and cake . </s> <s> a cup of tea , a cup , no cake or TEA </s>";
    let second = "<s> cup </s> <s> tea for two and a large cup of cake </s>";
    indexed(&[written("A", "NEWS", 1990, "a", first), written("B", "NEWS", 1990, "b", second)], 1)
}

fn count(index: &Index, text: &str, steps: &[&str]) -> u64 {
    let then = steps.iter().map(|step| step.parse().unwrap()).collect();
    index.search(&Query { then, ..query(text) }).unwrap().count().unwrap()
}

#[test]
fn near_keeps_what_a_proximity_query_finds_and_not_near_the_rest() {
    let corpus = corpus();
    let count = |text: &str, steps: &[&str]| count(&corpus.index, text, steps);
    for (hit, other) in [("tea", "cup"), ("tea", "tea"), ("a cup", "of +"), ("cake", "cup of")] {
        for distance in 1..8 {
            for (window, operator) in [
                (format!("{distance},{distance}"), format!("<<{distance}>>")),
                (format!("{distance},0"), format!("<<{distance}<<")),
                (format!("0,{distance}"), format!(">>{distance}>>")),
            ] {
                let expected = count(&format!("({hit}) {operator} ({other})"), &[]);
                let [kept, dropped] = ["near", "not-near"]
                    .map(|name| count(hit, &[&format!("{name}={window},{other}")]));
                assert_eq!((kept, dropped), (expected, count(hit, &[]) - expected), "{operator}");
            }
        }
    }
    assert_eq!(count("tea", &["near=2,0,cup"]), 2);
    assert_eq!(count("tea", &["per-text=1", "near=2,0,cup"]), 1);
}

#[test]
fn a_neighbour_that_occurs_nowhere_is_named() {
    let corpus = corpus();
    let then = vec!["not-near=5,5,cpu".parse().unwrap()];
    let search = corpus.index.search(&Query { then, ..query("tea") }).unwrap();
    assert_eq!(search.count().unwrap(), 5);
    assert!(search.reading_notes()[0].message.contains("`cpu`"));
}

#[test]
fn a_reading_gives_the_query_in_the_other_case() {
    let corpus = corpus();
    let reading = |text| corpus.index.search(&query(text)).unwrap().reading().unwrap().unwrap();
    for (text, syntax, is_case_sensitive, hits_in_other_case) in [
        ("tea", "simple", false, 3),
        (r#""tea""#, "cql", true, 5),
        (r#""tea" "AND"%c"#, "cql", true, 2),
        (r#"(?longest) "Tea" ("and" "tea")? within s"#, "cql", true, 4),
        (r#"<s/> containing "CUP""#, "cql", true, 3),
    ] {
        let reading = reading(text);
        assert_eq!((reading.syntax, reading.is_case_sensitive), (syntax, Some(is_case_sensitive)));
        assert_eq!(count(&corpus.index, &reading.cql, &[]), count(&corpus.index, text, &[]));
        let other = reading.in_other_case.unwrap();
        assert_eq!(count(&corpus.index, &other, &[]), hits_in_other_case, "{other}");
    }
    assert_eq!(reading(r#"[c5="UNC"] ",""#).is_case_sensitive, None);
}

#[test]
fn a_note_on_a_misspelt_word_has_a_wording_with_no_cql() {
    let corpus = corpus();
    let plain = |text| {
        let notes = corpus.index.search(&query(text)).unwrap().why_no_hits().unwrap();
        notes[0].plain_message().to_owned()
    };
    assert_eq!(
        plain("a lrage cup"),
        "no token in the corpus has the form `lrage`. Did you mean the query `a large cup`?"
    );
    assert_eq!(plain("{zzzzz}"), "no token in the corpus has the headword `zzzzz`");
}
