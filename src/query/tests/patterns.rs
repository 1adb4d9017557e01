//! What single queries mean, and what is said when they find nothing.

use super::{harbour, indexed, query, written};
use crate::query::engine::Tuning;
use crate::query::{Ambiguity, Query, Strategy, limits};
use crate::support::steps::steps_of;

#[test]
fn a_lone_tag_marks_a_place_and_a_pair_encloses_one_region() {
    let corpus = harbour();
    let matched = |text| corpus.matched(&query(text));
    assert_eq!(matched(r#"<head> []* "old""#), ["Winter Storms The old"]);
    assert_eq!(matched(r#"<head> []* "old" []* </head>"#), [""; 0]);
    assert_eq!(matched(r#""boat" </s> <s> []"#), ["boat boat"]);
    assert_eq!(matched("<pb> []"), ["A"]);
    assert_eq!(matched(r#"<text type="NEWS"> []"#), ["Two"]);
    assert_eq!(matched(r#""hook" []"#), [""; 0], "a hit stays in its text");
}

#[test]
fn options_for_one_token_ignore_case_and_take_wildcards() {
    let corpus = harbour();
    let token = |tests: &[(&str, &str)], ambiguity| {
        let given = |name| {
            Vec::from_iter(tests.iter().filter(|test| test.0 == name).map(|test| test.1.to_owned()))
        };
        let [hw, word, c5] = ["hw", "word", "c5"].map(given);
        Query { hw, word, c5, ambiguity, ..Query::default() }
    };
    assert_eq!(corpus.count(&token(&[("hw", "BOAT"), ("word", "?o*s")], Ambiguity::Exact)), 1);
    let nouns = |ambiguity| corpus.count(&token(&[("c5", "nn1")], ambiguity));
    assert_eq!([Ambiguity::Exact, Ambiguity::First, Ambiguity::Any].map(nouns), [4, 5, 6]);
    assert!(corpus.refusal(&token(&[("c5", "NN3")], Ambiguity::Exact)).contains("NN1, NN2"));
}

#[test]
fn a_form_is_split_as_the_corpus_splits_it() {
    let corpus = harbour();
    for (form, tokens) in [
        ("don't", "do n't"),
        ("DON’T", "do n't"),
        ("can't", "ca n’t"),
        ("gonna", "gon na"),
        ("well-known", "well-known"),
    ] {
        let search = corpus.index.search(&query(form)).unwrap();
        assert_eq!(corpus.matched(&query(form)), [tokens]);
        assert_eq!(search.reading_notes().len(), usize::from(form != tokens), "{form}");
    }
    assert_eq!(corpus.count(&query(r#""don't""#)), 0, "CQL names tokens as they are");
}

#[test]
fn a_word_class_is_found_in_each_dialect_of_one_index() {
    let files = [
        "<bncDoc xml:id='A'><wtext><w c5='NN1' hw='tide' pos='SUBST'>tide</w></wtext></bncDoc>",
        "<text id=\"B\"><u who='S'><w pos='NN1' lemma='tide' class='SUBST'>tide</w></u></text>",
        "<TEI><text><w lemma='tide' pos='NOUN'>tide</w><w lemma='tide' pos='VERB'>tide</w></text></TEI>",
    ];
    let corpus = indexed(&files.map(String::from), 1);
    assert_eq!(["{tide/N}", "_{!N}", "_{ADV}"].map(|text| corpus.count(&query(text))), [3, 1, 0]);
}

#[test]
fn proximity_counts_from_the_edges_of_a_hit() {
    let corpus = harbour();
    for (text, hits) in [
        ("old <<2>> sank", 1),
        ("old <<1>> sank", 0),
        ("old <<2<< sank", 0),
        ("the old >>2,3>> sank", 1),
        ("sank <<2<< the old", 1),
        ("boat <<1>> boat", 2),
        ("boat <<s>> boat", 0),
        ("boat <<s>> old <<s>> sank", 1),
    ] {
        assert_eq!(corpus.count(&query(text)), hits, "{text}");
    }
}

#[test]
fn an_unknown_name_is_refused_with_the_known_ones() {
    let corpus = harbour();
    for (text, known) in [
        (r#"[stem="a"]"#, "word, hw"),
        (r#""a" within verse"#, "div, head"),
        (r#"<div kind="a"/>"#, "type"),
        (r#"<text colour="a"/>"#, "year"),
        (r#"a:[] :: a.stem = "a""#, "word, hw"),
    ] {
        let refusal = corpus.refusal(&query(text));
        assert!(refusal.starts_with("unknown") && refusal.contains(known), "{refusal}");
    }
    assert_eq!(corpus.count(&query(r#"[lemma="sink"]"#)), 3);
}

#[test]
fn no_hits_are_explained() {
    let corpus = harbour();
    let why = |text| {
        corpus
            .index
            .search(&query(text))
            .unwrap()
            .why_no_hits()
            .unwrap()
            .iter()
            .map(|note| note.message.as_str())
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert_eq!(
        why(r#""old" [hw="baot"]"#),
        r#"no token in the corpus is [hw="baot"]. Near hw values: boat"#
    );
    assert!(why(r#""cafe""#).ends_with("Near word values: Café"));
    assert_eq!(why(r#""zz.*""#), r#"no token in the corpus is [word="zz.*"]"#);
    assert!(why("sank old").starts_with("each token occurs"));
    assert!(why(r#""old boat""#).contains("A value is one token"));
    assert!(why(r#"<div type="canto"/>"#).starts_with("no such region"));
}

#[test]
fn published_names_are_read_for_each_dialect() {
    let bnc = "<bncDoc><wtext><w c5='NN1' hw='tide' pos='SUBST'>tide</w><w c5='PRP' hw='at' pos='PREP'>at</w>\
               <w c5='VVB' hw='ebb' pos='VERB'>Ebb</w></wtext></bncDoc>";
    let spoken = "<text id='S1'><u n='1' who='S'><w pos='NN1' lemma='sea' class='SUBST' usas='W3'>sea</w>\
                  <w pos='VV0' lemma='rise' class='VERB' usas='M1'>rise</w></u></text>";
    let corpus = indexed(&[bnc.into(), spoken.into()], 1 << 20);
    let cases: [(&str, &[&str]); 11] = [
        (r#"[pos="NN1"]"#, &["tide", "sea"]),
        (r#"[pos="VERB"]"#, &["Ebb", "rise"]),
        (r#"[pos!="NN1"]"#, &["at", "Ebb", "rise"]),
        (r#"[pos="VV0"]"#, &["rise"]),
        (r#"[class="SUBST"]"#, &["tide", "sea"]),
        (r#"[tag="VV."]"#, &["Ebb", "rise"]),
        (r#"[lc="ebb"]"#, &["Ebb"]),
        (r#"[lemma="ebb_VERB"] | [lempos="sea-n"]"#, &["Ebb", "sea"]),
        (r#"a:[] :: a.pos != "NN1" & a.class = "VERB""#, &["Ebb", "rise"]),
        (r#"[] :: match.text_id = "S1" & match.u_who = "S""#, &["sea", "rise"]),
        ("_NN1", &["tide", "sea"]),
    ];
    for (text, expected) in cases {
        assert_eq!(corpus.matched(&query(text)), expected, "{text}");
    }
    let search = corpus.index.search(&query(r#"[pos="PR.*"]"#)).unwrap();
    assert!(search.also_fits_c5 && search.reading_notes().is_empty());
}

#[test]
fn patterns_past_a_limit_are_refused() {
    let corpus = harbour();
    let refusal = |text: &str| corpus.refusal(&query(text));
    assert!(refusal("(([]{1000}){1000}){1000}").contains("10000 steps"));
    assert!(refusal("((<s>{1000}){1000}){1000} []").contains("10000 steps"));
    assert!(
        refusal(&("<div> ".repeat(limits::REGISTERS + 1) + "[]")).contains("8 labels and tags")
    );
    let long = "a".repeat(limits::LENGTH + 1);
    let token = Query { hw: vec![long.clone()], ..Query::default() };
    assert!(corpus.refusal(&token).contains("16384 characters"));
    assert!(corpus.refusal(&query("a").filter(format!("id={long}"))).contains("16384 characters"));
}

#[test]
fn open_gaps_take_linear_time_or_are_refused() {
    let with_words = |count: u32| {
        let words: String = (8_000 - count..8_000).map(|number| format!("w{number} ")).collect();
        indexed(&[written("T", "NEWS", 1990, "T", &format!("<s> {words} </s>"))], 1 << 20)
    };
    let (tenth, corpus) = (with_words(800), with_words(8_000));
    for text in [
        r#"[] []* "w7999""#,
        r#"(([]*)*)+ ([] | [] [])* "w7999""#,
        r#"<s> ([]+)+ "w7999" </s>"#,
        r#"unread:[] []* last:[] :: last.word = "w7999""#,
    ] {
        for strategy in [Strategy::Standard, Strategy::Shortest, Strategy::Longest] {
            let query = query(text).strategy(strategy);
            // Rows of bits take a bounded number of passes, so it is the automata that are counted.
            let tuning = Tuning { scans_bits: false, ..Tuning::default() };
            let [few, many] = [&tenth, &corpus].map(|corpus| {
                let count = || corpus.index.search(&query).unwrap().tuned(tuning).count().unwrap();
                steps_of(|| assert_eq!(count(), 1, "{text}"))
            });
            assert_eq!([tenth.count(&query), corpus.count(&query)], [1, 1], "{text}");
            assert!(few >= 800 && many <= 11 * few, "{text}: {few} steps, then {many}");
        }
    }
    let labels = query("a:[] []* b:[] []* c:[] :: a.hw = b.hw & b.hw = c.hw");
    assert!(corpus.refusal(&labels).contains("partial matches"));
}

#[test]
fn tags_of_more_kinds_than_there_are_classes_are_counted_exactly() {
    let mut random = crate::support::random::Random::new(7);
    let mut token = |_| {
        let [word, tag] = [40, 170].map(|kinds| random.below(kinds).min(random.below(kinds)));
        format!("{}{word}/h{}/T{tag} ", ["w", "W"][usize::from(random.below(50) == 0)], word / 2)
    };
    let corpus = indexed(
        &[super::written("A", "NEWS", 1990, "A", &String::from_iter((0..9000).map(&mut token)))],
        1 << 30,
    );
    assert!(!corpus.index.segments()[0].classes().unwrap().unwrap().rest_types.is_empty());
    for text in [
        r#"[c5="T1.*"] [c5!="T.0"]"#,
        r#""w0"%c [hw="h1|h19"]"#,
        r#"[word!="w1" & c5="T16."] []? "W.*""#,
        r#"[hw="h0"]+ [word=".*9"]"#,
    ] {
        let search = corpus.index.search(&query(text)).unwrap();
        let count = |tuning| search.clone().tuned(tuning).count().unwrap();
        let quick = Tuning { rarity: u64::MAX, ..Tuning::default() };
        assert_eq!(
            count(quick),
            count(Tuning { scans_bits: false, allows_shortcuts: false, ..quick }),
            "{text}"
        );
        assert!(count(quick) > 0, "{text}");
    }
}
