//! Sketches and the thesaurus give what their formulas do, and good examples come first.

use std::collections::{BTreeMap, BTreeSet};

use super::grammars::{GRAMMAR, text_with_edges, with_grammar};
use super::{Corpus, TOKENS, Text, class, files};
use crate::ops::{Sketch, Thesaurus};
use crate::support::random::Random;
use crate::tests::requests::rows;
use crate::tests::seeded;
use crate::{Index, Query, Scope};

type Word = (String, String);
/// For each relation and collocate, the count and the score.
type Rows = BTreeMap<(String, Word), (u64, f64)>;

fn naive_sketch(texts: &[Text], word: &Word) -> Rows {
    let mut triples = Vec::new();
    for text in texts {
        let word_at = |at: usize| (text.tokens[at].0.to_owned(), class(text.tokens[at]).to_owned());
        for &(head, name, dependent) in text.edges.iter().filter(|edge| edge.0 != edge.2) {
            if !(name == "beside" && head > dependent && word_at(head) == word_at(dependent)) {
                triples.push((word_at(head), name, word_at(dependent)));
            }
        }
    }
    let mut sketch = Rows::new();
    for triple @ (head, name, dependent) in &triples {
        let count = triples.iter().filter(|other| *other == triple).count();
        let heads = triples.iter().filter(|other| other.0 == *head && other.1 == *name).count();
        let dependents =
            triples.iter().filter(|other| other.2 == *dependent && other.1 == *name).count();
        let figures =
            (count as u64, 14.0 + (2.0 * count as f64 / (heads + dependents) as f64).log2());
        if head == word {
            sketch.insert((name.to_string(), dependent.clone()), figures);
        }
        if dependent == word && !["beside", "pp_of"].contains(name) {
            sketch.insert((format!("{name}_of"), head.clone()), figures);
        }
    }
    sketch
}

fn check(index: &Index, scope: &Scope, texts: &[Text]) {
    let words =
        BTreeSet::from_iter(TOKENS.map(|token| (token.0.to_owned(), class(token).to_owned())));
    let sketches = BTreeMap::from_iter(words.iter().map(|word| (word, naive_sketch(texts, word))));
    for (word @ (lemma, class), expected) in &sketches {
        let options = Sketch::new()
            .headword(lemma)
            .pos(class)
            .min_count(1)
            .with_open(true)
            .scope(scope.clone());
        let found = index.run(&options).unwrap().rows;
        assert_eq!(found.len(), expected.len(), "{word:?}");
        for (number, row) in found.iter().enumerate() {
            let (count, score) =
                expected[&(row.relation.clone(), (row.collocate.clone(), row.class.clone()))];
            assert!(
                row.count == count && (row.log_dice.unwrap() - score).abs() < 1e-9,
                "{word:?} {row:?}"
            );
            if number % 5 == 0 {
                let lines =
                    row.open.narrow(&Query { scope: scope.clone(), ..Query::default() }).unwrap();
                assert_eq!(
                    index.search(&lines).unwrap().count().unwrap(),
                    count,
                    "{word:?} {row:?}"
                );
            }
        }

        let similarity = |other: &Rows| {
            let shared = expected.iter().filter_map(|(key, &(_, x))| Some((x, other.get(key)?.1)));
            let weights: f64 = shared.map(|(x, y)| x + y - (x - y).powi(2) / 50.0).sum();
            weights / expected.values().chain(other.values()).map(|&(_, score)| score).sum::<f64>()
        };
        let neighbours = index
            .run(&Thesaurus::new().headword(lemma).pos(class).scope(scope.clone()))
            .unwrap()
            .rows;
        let similar =
            sketches.iter().filter(|(other, own)| *other != word && similarity(own) > 0.0);
        assert_eq!(neighbours.len(), similar.count(), "{word:?}");
        for row in neighbours {
            let expected = similarity(&sketches[&(row.word.clone(), row.class.clone())]);
            assert!((row.similarity - expected).abs() < 1e-9, "{word:?} {row:?}");
        }
    }
}

#[test]
fn sketches_and_the_thesaurus_follow_their_formulas() {
    for mut random in seeded(1) {
        let trees = [(); 3].map(|()| Text::random(&mut random));
        let tagged = [(); 3].map(|()| text_with_edges(&mut random));
        for (corpus, texts) in [
            (Corpus::new(&files(&trees, "conllu", Text::conllu)), &trees),
            (with_grammar(&tagged, GRAMMAR, false).unwrap(), &tagged),
            (with_grammar(&tagged, GRAMMAR, true).unwrap(), &tagged),
        ] {
            check(&corpus.index, &Scope::default(), texts);
            check(&corpus.index, &Scope::default().filter("id!=0"), &texts[1..]);
        }
    }
}

#[test]
fn a_difference_has_the_figures_of_both_sketches() {
    let mut random = Random::new(0);
    let texts = [(); 2].map(|()| Text::random(&mut random));
    let corpus = Corpus::new(&files(&texts, "conllu", Text::conllu));
    let [boat, net] = ["boat", "net"].map(|lemma| (lemma.to_owned(), "NOUN".to_owned()));
    let options = || Sketch::new().headword("boat").min_count(1);
    for (options, sides) in [
        (options().against_word("net"), [naive_sketch(&texts, &boat), naive_sketch(&texts, &net)]),
        (
            options().scope(Scope::default().filter("id=0")).against(["id=1"]),
            [naive_sketch(&texts[..1], &boat), naive_sketch(&texts[1..], &boat)],
        ),
    ] {
        let found = corpus.index.run(&options).unwrap().rows;
        assert_eq!(found.len(), BTreeSet::from_iter(sides.iter().flat_map(Rows::keys)).len());
        for row in found {
            let key = (row.relation.clone(), (row.collocate.clone(), row.class.clone()));
            let figures =
                [(row.count, row.log_dice), (row.against_count.unwrap(), row.against_log_dice)];
            for (side, (count, score)) in sides.iter().zip(figures) {
                let expected = side.get(&key).copied().unwrap_or_default();
                assert!(
                    count == expected.0 && (score.unwrap_or(0.0) - expected.1).abs() < 1e-9,
                    "{row:?}"
                );
            }
        }
    }
}

#[test]
fn good_examples_come_first_and_repeats_last() {
    let good = "The old boat lay in the harbour for the whole of the winter.";
    let near = "The old boat lay in the harbour for the whole of the long winter.";
    let other = "We saw a boat on the water in the long night.";
    let paragraphs =
        ["a boat", good, good, near, other, "They sold a boat (41 ft) to two of our friends."];
    let corpus = Corpus::new(&[("a.txt", paragraphs.join("\n\n"))]);
    let lines =
        rows(&corpus.index, "query", &[("query", "boat"), ("sort", "example"), ("context", "s")]);
    let sentences = lines
        .iter()
        .map(|line| ["left", "match", "right"].map(|part| line[part].as_str().unwrap()).join(" "));
    let expected = [good, other, paragraphs[5], "a boat ", near, good];
    assert_eq!(Vec::from_iter(sentences), expected);
}
