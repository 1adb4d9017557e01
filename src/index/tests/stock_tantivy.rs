//! The folder is a tantivy index: stock queries are right on it, and score as on tantivy's own.

use std::path::Path;

use tantivy::collector::TopDocs;
use tantivy::query::{PhraseQuery, Query, TermQuery};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocAddress, Searcher, TantivyDocument, TantivyError, Term};

use super::{Index, answers, build, builder, column, corpus, files_in, open};
use crate::text::fold::fold_case;

/// The terms of each section. A token without a value has `_`, to keep its place.
fn sections(index: &Index, name: &str) -> Vec<Vec<String>> {
    let mut sections = Vec::new();
    for (number, segment) in index.segments().iter().enumerate() {
        let term =
            |value: &&str| if value.is_empty() { "_".into() } else { fold_case(value).into() };
        let values = column(index, number, name);
        for pair in segment.section_bounds().unwrap().windows(2) {
            sections.push(values[pair[0] as usize..pair[1] as usize].iter().map(term).collect());
        }
    }
    sections
}

/// The same sections, indexed by tantivy's own writer.
fn rebuilt(stock: &tantivy::Index, name: &str, sections: &[Vec<String>]) -> Searcher {
    let index = tantivy::Index::create_in_ram(stock.schema());
    let mut writer = index.writer_with_num_threads(1, 20 << 20).unwrap();
    for section in sections {
        let mut document = TantivyDocument::new();
        document.add_text(stock.schema().get_field(name).unwrap(), section.join(" "));
        writer.add_document(document).unwrap();
    }
    writer.commit().unwrap();
    index.reader().unwrap().searcher()
}

/// The best sections, by their number in the whole index, with their scores.
fn best(searcher: &Searcher, query: &dyn Query, count: usize) -> Vec<(f32, usize)> {
    let number = |address: DocAddress| {
        let before = &searcher.segment_readers()[..address.segment_ord as usize];
        (before.iter().map(|reader| reader.max_doc()).sum::<u32>() + address.doc_id) as usize
    };
    let found = searcher.search(query, &TopDocs::with_limit(count).order_by_score()).unwrap();
    found.into_iter().map(|(score, address)| (score, number(address))).collect()
}

#[test]
fn term_and_phrase_queries_are_right() {
    // Enough sections for several blocks of postings in each segment.
    let scratch = corpus(2, 200);
    builder(&scratch).segment_bytes(1).build(&[scratch.path("texts")]).unwrap();
    let (index, stock) =
        (open(&scratch), tantivy::Index::open_in_dir(scratch.path("index")).unwrap());
    let searcher = stock.reader().unwrap().searcher();
    assert_eq!(searcher.segment_readers().len(), 2);

    for (name, phrases) in [
        ("word", ["the", "éire", "absent", "the tide", "the the turns", "wrack the"]),
        ("hw", ["tide", "wrack", "tides", "tide turn", "turn the tide", "éire éire"]),
        ("c5", ["at0", "unc", "vvd-vvn", "at0 nn1", "nn2 vvz", "at0 at0 at0 at0"]),
    ] {
        let sections = sections(&index, name);
        let own = rebuilt(&stock, name, &sections);
        let field = stock.schema().get_field(name).unwrap();
        for phrase in phrases {
            let words: Vec<&str> = phrase.split(' ').collect();
            let terms: Vec<Term> =
                words.iter().map(|word| Term::from_field_text(field, word)).collect();
            let query: Box<dyn Query> = match terms.as_slice() {
                [term] => Box::new(TermQuery::new(term.clone(), IndexRecordOption::WithFreqs)),
                _ => Box::new(PhraseQuery::new(terms)),
            };
            let mut found: Vec<_> = best(&searcher, &query, 9999).iter().map(|hit| hit.1).collect();
            found.sort_unstable();
            let holds = |&at: &usize| sections[at].windows(words.len()).any(|run| run == words);
            assert_eq!(found, (0..sections.len()).filter(holds).collect::<Vec<_>>(), "{phrase}");
            // A short list makes tantivy skip blocks by their stored bounds.
            for count in [3, 9999] {
                assert_eq!(best(&searcher, &query, count), best(&own, &query, count), "{phrase}");
            }
        }
    }
}

#[test]
fn positions_are_those_of_the_token_column() {
    let index = build(&corpus(1, 200));
    let headwords = column(&index, 0, "hw");
    for term in ["the", "turn", "wrack", "absent"] {
        let expected = (0..).zip(&headwords).filter(|(_, hw)| **hw == term).map(|(at, _)| at);
        assert_eq!(
            index.positions_by_tantivy(0, 1, &[term.into()]).unwrap(),
            expected.collect::<Vec<u32>>()
        );
    }
}

#[test]
fn the_term_directory_gives_the_positions_that_tantivy_does() {
    for divisions in [1, 60, 400] {
        let index = build(&corpus(2, divisions));
        for (field, name) in crate::index::TOKEN_FIELDS.into_iter().enumerate() {
            let attribute = index.segments()[0].attribute(name).unwrap();
            for value in attribute.values.iter().skip(1) {
                let term = crate::text::fold::fold_case(value).into_owned();
                let expected = index.positions_by_tantivy(0, field, &[term]).unwrap();
                assert!(!expected.is_empty());
                assert_eq!(
                    index.positions(0, field, &[attribute.spelt_like(value).start]).unwrap(),
                    expected,
                    "{value}"
                );
            }
        }
    }
}

#[test]
fn tantivy_accepts_the_checksums_and_may_not_write() {
    let scratch = corpus(2, 3);
    let before = answers(&build(&scratch)).unwrap();
    let stock = tantivy::Index::open_in_dir(scratch.path("index")).unwrap();
    let is_tantivy_s = |name: &&String| {
        [".term", ".idx", ".pos", ".fieldnorm", ".fast", ".store"]
            .iter()
            .any(|end| name.ends_with(end))
    };
    for name in files_in(&scratch.path("index")).keys().filter(is_tantivy_s) {
        assert!(stock.directory().validate_checksum(Path::new(name)).unwrap(), "{name}");
    }
    stock.reader().unwrap().searcher().doc::<TantivyDocument>(DocAddress::new(0, 1)).unwrap();
    let writer = stock.writer_with_num_threads::<TantivyDocument>(1, 20 << 20);
    assert!(matches!(writer, Err(TantivyError::MissingPlugin(_))));
    assert_eq!(answers(&open(&scratch)).unwrap(), before);
    // The lock files that tantivy has left do not make the folder foreign.
    build(&scratch);
}
