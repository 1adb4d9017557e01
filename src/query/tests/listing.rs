//! Concordance lines: their context, order, samples and pages.

use super::sampler::Sampler;
use super::{Indexed, harbour, indexed, listed, query, spoken};
use crate::query::{Concordancer, Context, Order, SortKey};
use crate::render::Style;

fn order(corpus: &Indexed, keys: &[&str], sample: Option<(u64, u64)>) -> Order {
    let key = |key: &&str| SortKey::parse(&corpus.index, key).unwrap();
    Order { keys: keys.iter().map(key).collect(), sample }
}

/// Four texts with many hits that sort alike, in more than one segment.
fn babble() -> Indexed {
    let mut sampler = Sampler::new(1);
    indexed(&["A", "B", "C", "D"].map(|id| spoken(id, &sampler.text(40).1)), 6_000)
}

#[test]
fn a_line_has_its_place_context_and_headings() {
    let corpus = harbour();
    let hit = corpus.index.search(&query("a boat")).unwrap().concordance(0, 1).unwrap().remove(0);
    assert_eq!((&*hit.text, &*hit.sentence, hit.start, hit.end), ("NOV", "5", 8, 10));
    assert_eq!(hit.left, "Winter Storms The old boat sank . Calm");
    assert_eq!(hit.right, "left the Café . Stores one boat hook");
    assert_eq!(hit.headings, ["Winter", "Calm"]);
}

#[test]
fn context_is_tokens_or_sentences_and_comes_with_speaker_and_page() {
    let corpus = harbour();
    let concordancer = Concordancer::new(&corpus.index, Style::default());
    let line = |text, context| {
        let search = corpus.index.search(&query(text)).unwrap();
        let found = listed(&search, &Order::default(), 0..1)[0];
        let line = concordancer.excerpt(found, context).unwrap();
        let thirds = line.thirds().map(|pieces| line.wording.text_of(pieces));
        format!("{}|{}|{}", thirds.join("|"), line.speaker, line.page)
    };
    assert_eq!(line("left", Context::Tokens(1)), "boat|left|the||7");
    assert_eq!(line("two", Context::Tokens(0)), "|Two|||");
    assert_eq!(line("boat boat", Context::Sentence), "I do n't see a|boat boat|ahoy|F|");
}

#[test]
fn lines_sort_without_case_and_ties_keep_corpus_order() {
    let corpus = harbour();
    let search = corpus.index.search(&query("{boat}")).unwrap();
    let unsorted = listed(&search, &Order::default(), 0..9);
    let sorted = |keys: &[&str]| {
        let lines = listed(&search, &order(&corpus, keys, None), 0..9);
        Vec::from_iter(lines.iter().filter_map(|it| unsorted.iter().position(|hit| hit == it)))
    };
    assert_eq!(sorted(&["right"]), [6, 5, 4, 2, 1, 0, 3]);
    assert_eq!(sorted(&["L1"]), [1, 5, 6, 4, 0, 2, 3]);
    assert_eq!(sorted(&["match"]), [0, 1, 2, 4, 5, 6, 3]);
    assert_eq!(sorted(&["match:c5", "R1"]), [6, 5, 4, 0, 1, 3, 2]);
    assert_eq!(sorted(&["L2"])[0], 3, "a hit with no such token comes first");
    for key in ["L0", "R10", "middle", "left:stem"] {
        assert!(SortKey::parse(&corpus.index, key).is_err(), "{key}");
    }
}

#[test]
fn pages_add_up_to_the_whole_list() {
    let corpus = babble();
    let search = corpus.index.search(&query("[]")).unwrap();
    for keys in [&[][..], &["left"], &["match:hw", "R1"]] {
        for sample in [None, Some((30, 5))] {
            let order = order(&corpus, keys, sample);
            let whole = listed(&search, &order, 0..u64::MAX);
            assert_eq!(whole.len() as u64, order.rows(search.count().unwrap()));
            let starts = (0..whole.len() as u64 + 7).step_by(7);
            let pages = starts.flat_map(|start| listed(&search, &order, start..start + 7));
            assert_eq!(Vec::from_iter(pages), whole, "{keys:?} {sample:?}");
        }
    }
}

#[test]
fn a_sample_follows_its_seed_and_is_drawn_before_sorting() {
    let corpus = babble();
    let search = corpus.index.search(&query("[]")).unwrap();
    let sample =
        |keys, size, seed| listed(&search, &order(&corpus, keys, Some((size, seed))), 0..u64::MAX);
    let drawn = sample(&[], 20, 1);
    assert!(drawn.len() == 20 && drawn.is_sorted_by(|a, b| a < b));
    assert_eq!(sample(&[], 20, 1), drawn);
    assert_ne!(sample(&[], 20, 2), drawn);
    let mut sorted = sample(&["right"], 20, 1);
    sorted.sort();
    assert_eq!(sorted, drawn);
    assert_eq!(sample(&[], 0, 1), []);
    let all = listed(&search, &Order::default(), 0..u64::MAX);
    assert_eq!(sample(&[], u64::MAX, 1), all);
    let ever = Vec::from_iter((0..20).flat_map(|seed| sample(&[], all.len() as u64 / 2, seed)));
    assert!(all.iter().all(|hit| ever.contains(hit)), "any hit can be drawn");
}
