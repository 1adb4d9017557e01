//! Which sections are found, and in what order.

use super::Ranking;
use crate::error::Error;
use crate::query::tests::{Indexed, harbour, indexed, written};
use crate::query::{Subcorpus, limits};

/// The text and first token of each section, the best first.
fn ranked(corpus: &Indexed, words: &str, conditions: &[&str]) -> Vec<String> {
    let index = &corpus.index;
    let part = Subcorpus::of(
        index,
        &conditions
            .iter()
            .fold(crate::Scope::default(), |query, condition| query.filter(*condition)),
        &mut Vec::new(),
    )
    .unwrap();
    let sections = Ranking::new(index, words, &part).unwrap().sections;
    let names = sections.into_iter().map(|(found, _)| {
        let texts = index.segments()[found.at.segment].texts().unwrap();
        let start = found.span.start - texts.span(found.at.text).start;
        format!("{} {start}", index.text_id(found.at, &texts))
    });
    names.collect()
}

#[test]
fn a_word_finds_its_other_forms_and_ranks_its_own_first() {
    let corpus = harbour();
    let mut sections = ranked(&corpus, "Sank,", &[]);
    sections[1..].sort();
    assert_eq!(sections, ["NOV 1", "NEW 0", "TLK 0"]);
    assert_eq!(ranked(&corpus, "storm", &[]), ["NOV 1"], "only the plural occurs");
    assert_eq!(ranked(&corpus, "kraken", &[]), [""; 0]);
}

#[test]
fn a_phrase_is_required_and_other_words_are_not() {
    let corpus = harbour();
    assert_eq!(ranked(&corpus, r#""old boat" ahoy"#, &[]), ["NOV 1"]);
    assert_eq!(ranked(&corpus, "“don't see”", &[]), ["TLK 0"]);
    assert_eq!(ranked(&corpus, r#""boat old""#, &[]), [""; 0]);
    assert_eq!(ranked(&corpus, r#""old boat" "calm water""#, &[]), [""; 0]);
    assert_eq!(ranked(&corpus, "hook ahoy", &[]).len(), 2);
}

#[test]
fn a_word_counts_for_more_in_a_heading() {
    let text = "<div> <head> <s> tar </s> </head> <s> rope knot </s> </div>
        <div> <head> <s> rope </s> </head> <s> tar knot </s> </div>";
    let corpus = indexed(&[written("T", "NEWS", 1990, "T", text)], 1);
    assert_eq!(ranked(&corpus, "rope", &[]), ["T 3", "T 0"]);
    assert_eq!(ranked(&corpus, "tar", &[]), ["T 0", "T 3"]);
    assert_eq!(ranked(&corpus, "knot", &[]), ["T 0", "T 3"], "a tie keeps corpus order");
}

#[test]
fn the_words_must_occur_in_the_part() {
    let corpus = harbour();
    assert_eq!(ranked(&corpus, "calm", &["type=NEWS"]), ["NEW 0"]);
    assert_eq!(ranked(&corpus, "ahoy", &["speaker.sex=male"]), ["TLK 0"]);
    assert_eq!(ranked(&corpus, "ahoy", &["speaker.sex=female"]), [""; 0]);
    assert_eq!(ranked(&corpus, r#"boat "boat ahoy""#, &["speaker.sex=female"]), [""; 0]);
}

#[test]
fn the_snippet_is_the_stretch_with_the_most_different_words() {
    let text = format!("<s> tar tar {} tar and rope </s>", "sea ".repeat(50));
    let (corpus, whole) =
        (indexed(&[written("T", "NEWS", 1990, "T", &text)], 1), Subcorpus::default());
    let ranking = Ranking::new(&corpus.index, "tar rope", &whole).unwrap();
    let (snippet, marked) = ranking.snippet(ranking.sections[0].0).unwrap();
    assert_eq!(snippet.positions(), 46..55);
    assert_eq!(Vec::from_iter(marked.iter().map(|span| span.start)), [52, 54]);
}

#[test]
fn bad_searches_are_refused() {
    let (corpus, whole) = (harbour(), Subcorpus::default());
    let error = |words: &str| Ranking::new(&corpus.index, words, &whole).err();
    assert!(matches!(error(r#"é "old boat"#), Some(Error::Syntax { position: 2, .. })));
    assert!(error(r#" "" "#).is_some());
    assert!(error(&"a ".repeat(limits::SEARCH_WORDS)).is_none());
    assert!(error(&"a ".repeat(limits::SEARCH_WORDS + 1)).is_some());
}
