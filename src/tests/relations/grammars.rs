//! A grammar's edges are those that its queries describe, whether they are stored or found.

use super::arrows::{Name, check_random_patterns};
use super::{Corpus, Text, files};
use crate::note::NoteCode;
use crate::support::random::Random;
use crate::tests::requests::{given, rows, try_run};
use crate::tests::seeded;
use crate::{Builder, Index};

pub(super) const GRAMMAR: &str = r#"
define(`NOUN', `"NN."')
*DEFAULTATTR c5
*DUAL
=object/object_of
  1:"VVB" [c5!="VVB"]{0,3} 2:NOUN
  <s> 2:NOUN []* 1:"VVB" </s>
*SYMMETRIC
=beside
  1:[] []? 2:[] & 1.c5 = 2.c5
*TRINARY
=pp_%s
  1:NOUN 3:"PRF" ("AJ0" | NOUN)* 2:NOUN
"#;

/// A random text with the edges of [`GRAMMAR`], which are worked out for each pair of tokens.
pub(super) fn text_with_edges(random: &mut Random) -> Text {
    let mut text = Text { edges: Vec::new(), ..Text::random(random) };
    let tags = Vec::from_iter(text.tokens.iter().map(|&(_, tag)| tag));
    for sentence in &text.sentences {
        for (a, b) in sentence.clone().flat_map(|a| (a + 1..sentence.end).map(move |b| (a, b))) {
            let (ends, between) = ((tags[a], tags[b]), &tags[a + 1..b]);
            if ends == ("VVB", "NN1") && between.len() <= 3 && !between.contains(&"VVB") {
                text.edges.push((a, "object", b));
            }
            if ends == ("NN1", "VVB") && (a..b + 1) == *sentence {
                text.edges.push((b, "object", a));
            }
            if ends.0 == ends.1 && between.len() <= 1 {
                text.edges.extend([(a, "beside", b), (b, "beside", a)]);
            }
            if let (("NN1", "NN1"), ["PRF", rest @ ..]) = (ends, between)
                && rest.iter().all(|tag| ["AJ0", "NN1"].contains(tag))
            {
                text.edges.push((a, "pp_of", b));
            }
        }
    }
    text
}

pub(super) fn with_grammar(
    texts: &[Text],
    grammar: &str,
    is_stored: bool,
) -> crate::Result<Corpus> {
    Corpus::built(&files(texts, "vrt", Text::vertical), |builder, folder| {
        builder.grammar(folder.write("grammar.txt", grammar)).relations(is_stored)
    })
}

fn is_stored(index: &Index) -> bool {
    let (_, summary) = try_run(index, "sketch", &given(&[("headword", "boat")])).unwrap();
    !summary.has_note(NoteCode::RelationsNotStored)
}

#[test]
fn arrows_on_a_grammar_find_what_the_naive_matcher_does() {
    const NAMES: [Name; 4] = [
        ("", |_| true),
        ("object", |name| name == "object"),
        ("beside", |name| name == "beside"),
        ("pp_of", |name| name == "pp_of"),
    ];
    for mut random in seeded(1) {
        let texts = [(); 3].map(|()| text_with_edges(&mut random));
        for stores in [false, true] {
            let corpus = with_grammar(&texts, GRAMMAR, stores).unwrap();
            assert_eq!(is_stored(&corpus.index), stores);
            check_random_patterns(&mut random, &corpus, &texts, &NAMES, "n");
        }
    }
}

#[test]
fn stored_relations_and_their_grammar_outlast_every_change() {
    let mut random = Random::new(0);
    let texts = [(); 3].map(|()| text_with_edges(&mut random));
    let answers = |index: &Index| {
        ["sketch", "thesaurus"].map(|name| rows(index, name, &[("headword", "boat")]))
    };
    let found_in = |texts: &[Text]| answers(&with_grammar(texts, GRAMMAR, false).unwrap().index);
    let mut corpus = with_grammar(&texts[..2], GRAMMAR, true).unwrap();
    std::fs::remove_file(corpus.folder.path("grammar.txt")).unwrap();
    corpus.folder.write("texts/2.vrt", texts[2].vertical());
    corpus.change(|builder| builder.refresh());
    assert_eq!((is_stored(&corpus.index), answers(&corpus.index)), (true, found_in(&texts)));
    corpus.change(|builder| builder.remove(&["0"]));
    corpus.change(|builder| builder.upgrade());
    assert_eq!((is_stored(&corpus.index), answers(&corpus.index)), (true, found_in(&texts[1..])));
    Builder::new(corpus.folder.path("merged")).merge(&[corpus.folder.path("index")]).unwrap();
    let merged = Index::open(corpus.folder.path("merged")).unwrap();
    assert_eq!((is_stored(&merged), answers(&merged)), (true, found_in(&texts[1..])));
    assert!(Index::verify(corpus.folder.path("merged")).unwrap().is_empty());

    let fingerprint = corpus.index.fingerprint().unwrap();
    corpus.change(|builder| builder.forget("grammar").refresh());
    assert!(
        is_stored(&corpus.index)
            && corpus.count("_ -beside-> _") == 0
            && corpus.count("_ -modifier-> _") > 0
    );
    corpus.change(|builder| builder.forget("relations").refresh());
    assert!(!is_stored(&corpus.index));
    assert_eq!(corpus.index.fingerprint().unwrap(), fingerprint);
}

#[test]
fn a_fault_in_a_grammar_stops_the_build_and_names_its_line() {
    let texts = [text_with_edges(&mut Random::new(0))];
    for (grammar, cause) in [
        ("", "line 1: expected a line such as"),
        ("1:[] 2:[]", "line 1: expected a line such as"),
        ("=a\n1:[] []", "line 2: expected a token with the label 2:"),
        ("=a\n\n1:[hue=\"x\"] 2:[]", "line 3: unknown attribute"),
        ("=a\n1:[] 2:[", "line 2: expected"),
        ("*DUAL\n=a", "line 2: expected two names"),
        ("*TRINARY\n=a", "line 2: expected %s"),
        ("*UNARY", "line 1: *UNARY is not supported"),
        ("=a\n1:[] []{70} 2:[]", "line 2: with its repetitions written out"),
        ("=a\n1:[] 2:[] within s", "line 2: expected a pattern of tokens"),
        (
            &format!("define(`A', `a')\n{}", "define(`A', `A A A A')\n".repeat(20)),
            "with its macros written out",
        ),
    ] {
        let message = with_grammar(&texts, grammar, false).err().expect(grammar).to_string();
        assert!(message.contains("grammar.txt") && message.contains(cause), "{message}");
    }
}

#[test]
fn the_grammar_for_english_finds_each_of_its_relations() {
    let sentences = [
        "the/AT0 old/AJ0 captain/NN1 slowly/AV0 mend/VVD her/DPS net/NN2 and/CJC rope/NN2 ./PUN",
        "the/AT0 mast/NN1 of/PRF the/AT0 ship/NN1 be/VBD break/VVN by/PRP a/AT0 storm/NN1 ./PUN",
        "the/AT0 sea/NN1 be/VBZ calm/AJ0 ./PUN",
        "they/PNP refuse/VVD to/TO0 give/VVI up/AVP ./PUN",
        "they/PNP stop/VVD row/VVG and/CJC grow/VVD cold/AJ0 ./PUN",
    ];
    let line =
        |token: &str| token.split_once('/').map(|(word, tag)| format!("{word}\t{word}\t{tag}\n"));
    let body = sentences
        .map(|own| format!("<s>\n{}</s>\n", String::from_iter(own.split(' ').filter_map(line))));
    let file = format!(
        "<!-- #vrt positional-attributes: word hw c5 -->\n<text>\n{}</text>\n",
        body.concat()
    );
    let corpus = Corpus::new(&[("a.vrt", file)]);
    for (head, relation, dependent) in [
        ("mend", "object", "net"),
        ("break", "object", "mast"),
        ("mend", "subject", "captain"),
        ("break", "subject", "storm"),
        ("captain", "modifier", "old"),
        ("rope", "and_or", "net"),
        ("mast", "pp_of", "ship"),
        ("mend", "adverb", "slowly"),
        ("net", "possessor", "her"),
        ("sea", "predicate", "calm"),
        ("give", "particle", "up"),
        ("refuse", "infinitive", "give"),
        ("stop", "ing_complement", "row"),
        ("grow", "adjective_complement", "cold"),
    ] {
        assert_eq!(
            corpus.count(&format!(r#""{head}" -{relation}-> "{dependent}""#)),
            1,
            "{head} {relation}"
        );
    }
    assert_eq!(corpus.count(r#"_ -object|subject-> "ship""#), 0);
}
