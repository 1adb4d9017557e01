//! Each limit lets through what is at it, and refuses what is past it.

use super::{FileOutcome, assert_refused, bnc, read, read_all, tei};
use crate::corpus::limits;

#[track_caller]
fn assert_limit(limit: usize, file: impl Fn(usize) -> String) {
    read(file(limit));
    assert_refused(file(limit + 1), "limit");
}

fn numbered(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn nesting() {
    let nested =
        |depth: usize, inner| format!("{}{inner}{}", "<hi>".repeat(depth), "</hi>".repeat(depth));
    // The word is known by its bytes when it is met at the bottom.
    let word = "<w n='1'>a</w>";
    assert_limit(limits::NESTING, |depth| bnc(&format!("{word}{}", nested(depth - 3, word))));
    assert_limit(limits::NESTING, |depth| tei(&nested(depth - 3, "a")));
    assert_limit(limits::NESTING, |depth| tei(&format!("<w>{}</w>", nested(depth - 4, "a"))));
    assert_limit(limits::NESTING, |depth| {
        format!("<TEI><teiHeader>{}</teiHeader><text/></TEI>", nested(depth - 2, "a"))
    });
    assert_limit(limits::NESTING, |depth| {
        let corpora = depth - 2;
        format!(
            "{}<TEI><text/></TEI>{}",
            "<teiCorpus>".repeat(corpora),
            "</teiCorpus>".repeat(corpora)
        )
    });
    assert_limit(limits::NESTING, |depth| {
        format!("<TEI.2><text>{}</TEI.2>", "<div>".repeat(depth - 2))
    });
}

#[test]
fn token_length() {
    for dialect in [bnc, tei] {
        assert_limit(limits::TOKEN_BYTES, |n| dialect(&format!("<w>{}</w>", "a".repeat(n))));
        assert_limit(limits::TOKEN_BYTES, |n| dialect(&format!("<w hw='{}'/>", "a".repeat(n))));
    }
    assert_limit(limits::TOKEN_BYTES, |n| tei(&"a".repeat(n)));
}

#[test]
fn attribute_and_name_length() {
    assert_limit(limits::ATTRIBUTE_BYTES, |n| tei(&format!("<p n='{}'/>", "a".repeat(n))));
    assert_limit(limits::NAME_BYTES, |n| tei(&format!("<{}/>", "a".repeat(n))));
    assert_limit(limits::NAME_BYTES, |n| tei(&format!("<p {}=''/>", "a".repeat(n))));
}

#[test]
fn attributes_in_a_tag() {
    let tag = |count| format!("<p{}/>", numbered(count, |n| format!(" a{n}=''")));
    assert_limit(limits::ATTRIBUTES_IN_TAG, |count| tei(&tag(count)));
}

#[test]
fn different_attributes_and_elements_count_for_each_file_alone() {
    let tokens = |count| numbered(count, |n| format!("<w a{n}='x'>a</w>"));
    let elements = |count: usize| numbered(count - 1, |n| format!("<e{n}/>"));
    let files: [(usize, &dyn Fn(usize) -> String); 3] = [
        (limits::TOKEN_ATTRIBUTES, &|count| bnc(&tokens(count))),
        (limits::TOKEN_ATTRIBUTES, &|count| tei(&tokens(count))),
        (limits::ELEMENT_NAMES, &|count| bnc(&elements(count))),
    ];
    for (limit, file) in files {
        assert_limit(limit, file);
        let fates = read_all(&[file(limit), file(limit + 1), file(limit)]).fates;
        assert_eq!(fates, [FileOutcome::Read, FileOutcome::Failed, FileOutcome::Read]);
    }
}

/// A document whose entity `e0` is `seed`, and each later one is `copies` of the one before.
fn chain(seed: &str, length: usize, copies: usize) -> String {
    let link = |n| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(copies));
    let text = tei(&format!("&e{};", length - 1));
    format!("<!DOCTYPE TEI [<!ENTITY e0 '{seed}'>{}]>{text}", numbered(length - 1, link))
}

#[test]
fn entity_nesting() {
    assert_limit(limits::ENTITY_NESTING, |length| chain("a", length, 1));
    assert_limit(limits::ENTITY_NESTING, |length| chain("<p>a</p>", length, 1));
    assert_refused(chain("&e1;", 2, 1), "refer to themselves");
}

#[test]
fn entity_expansion() {
    let seed = "wave ".repeat(1000);
    assert_refused(chain(&seed, 12, 10), "limit of 16 MiB");
    assert_refused(chain(&format!("<p>{seed}</p>"), 12, 10), "limit of 16 MiB");
}
