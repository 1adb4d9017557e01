//! What a fresh build holds.

use super::{
    Builder, Scratch, answers, bnc_text, build, builder, column, corpus, files_in, ids, open,
};
use crate::corpus::limits;
use crate::error::Error;

fn one_file(markup: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("texts/a.xml", markup);
    scratch
}

#[test]
fn threads_and_segment_size_change_nothing() {
    let scratch = corpus(9, 6);
    scratch.write("texts/T3-plain.xml", "<TEI><text><div><head>The tide</head></div></text></TEI>");
    scratch.write("texts/T5-cut.xml", &bnc_text("cut", 1, 6)[..900]);
    let mut segment_counts = Vec::new();
    let outcomes = [(1, 1 << 30), (1, 1), (2, 20_000), (5, 40_000)].map(|(threads, bytes)| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let report = builder(&scratch).segment_bytes(bytes).build(&[scratch.path("texts")]);
            segment_counts.push(open(&scratch).segments().len());
            (answers(&open(&scratch)).unwrap(), report.unwrap().problems)
        })
    });
    assert_eq!(segment_counts[..2], [1, 10]);
    assert!(!outcomes[0].0.scores.is_empty());
    outcomes.iter().for_each(|outcome| assert_eq!(outcome, &outcomes[0]));
}

#[test]
fn a_head_heads_the_element_that_holds_it() {
    let index = build(&one_file(
        "<TEI><text><body><head>Book</head>
        <div><head type='BYLINE'>Orr</head><head type='SUB'>Aside</head><head>Nets</head>
          <div><list><head>Twine</head></list>
            <div><head type='sub'>Mending</head><p>Knot</p></div></div></div>
        <div><head type='BYLINE'>Orr</head></div></body></text></TEI>",
    ));
    let outline = index.segments()[0].outline().unwrap();
    let holders: Vec<&str> = outline.head_holders.iter().collect();
    assert_eq!(holders, ["body", "div", "div", "div", "list", "div", "div"]);
    let titles: Vec<_> = (0..4).map(|div| outline.title(div)).collect();
    assert_eq!(titles, [Some("Nets"), None, Some("Mending"), None]);
    assert_eq!(outline.titles(outline.innermost_at(6).unwrap()), ["Nets", "Mending"]);
}

#[test]
fn two_texts_with_one_id_are_both_kept() {
    let scratch = Scratch::new();
    for name in ["a/G", "b/G", "b/H", "c/H"] {
        scratch.write(&format!("texts/{name}.xml"), bnc_text("H", 1, 1));
    }
    let report = builder(&scratch).build(&[scratch.path("texts")]).unwrap();
    assert_eq!(ids(&open(&scratch)), ["G", "G-2", "H", "H-2"]);
    assert!(report.problems[0].path.ends_with("a/G.xml"));
    assert!(report.problems[0].cause.contains("b/H.xml"));
}

#[test]
fn a_bad_file_is_left_out_unless_the_build_is_strict() {
    let scratch = corpus(2, 1);
    scratch.write("texts/bad.xml", "<bncDoc><wtext>");
    let texts = [scratch.path("texts")];
    let report = builder(&scratch).build(&texts).unwrap();
    assert_eq!((report.files_read, report.files_failed), (2, 1));

    let before = files_in(&scratch.path("index"));
    assert!(matches!(builder(&scratch).strict(true).build(&texts), Err(Error::Input { .. })));
    assert!(files_in(&scratch.path("index")) == before);
}

#[test]
fn no_usable_input_leaves_no_folder() {
    let scratch = one_file("<TEI>");
    for path in ["texts", "missing"] {
        let outcome = builder(&scratch).build(&[scratch.path(path)]);
        assert!(matches!(outcome, Err(Error::Input { problems, .. }) if problems.len() == 1));
        assert!(!scratch.path("index").exists());
    }
}

#[test]
fn texts_without_tokens_or_words_can_be_asked() {
    for content in ["", "<div><head/></div>", "<w/>"] {
        let index = build(&one_file(&format!("<bncDoc><wtext>{content}</wtext></bncDoc>")));
        assert_eq!(answers(&index).unwrap().ids, ["a"]);
    }
}

#[test]
fn more_types_than_two_bytes_can_number_come_back() {
    let words: Vec<String> = (0..70_000).map(|number| format!("w{}", number % 67_000)).collect();
    let index = build(&one_file(&format!("<TEI><text>{}</text></TEI>", words.join(" "))));
    assert!(column(&index, 0, "word") == words);
    assert_eq!(
        index.positions_by_tantivy(0, 0, &["w66999".into(), "w1".into()]).unwrap(),
        [1, 66_999, 67_001]
    );
}

#[test]
fn the_longest_token_is_a_term_even_if_folding_lengthens_it() {
    let (word, term) = ("Ⱥ".repeat(limits::TOKEN_BYTES / 2), "ⱥ".repeat(limits::TOKEN_BYTES / 2));
    assert!(word.len() < term.len() && term.len() <= tantivy::tokenizer::MAX_TOKEN_LEN);
    let index = build(&one_file(&format!("<TEI><text>a {word}</text></TEI>")));
    assert_eq!(index.positions_by_tantivy(0, 0, &[term]).unwrap(), [1]);
}

#[test]
fn the_fingerprint_follows_the_contents_and_not_their_form() {
    let markup = "<bncDoc xml:id='A'><wtext type='NEWS'><s n='1'><w c5='NN1' hw='ebb'>ebb </w></s>\
        <pb/></wtext></bncDoc>";
    let scratch = Scratch::new();
    let fingerprint = |name: &str, markup: &str| {
        Builder::new(scratch.path("index")).build(&[scratch.write(name, markup)]).unwrap();
        open(&scratch).fingerprint().unwrap()
    };
    let original = fingerprint("a.xml", markup);
    let reworded = markup.replace("c5='NN1' hw='ebb'", "hw=\"&#101;bb\"\n c5='NN1'");
    assert_eq!(fingerprint("b.xml", &reworded), original);
    assert_eq!(fingerprint("a.xml", &markup.replace("><", "> <")), original);
    for (old, new) in [
        ("'A'", "'B'"),
        ("NEWS", "FICTION"),
        ("n='1'", "n='2'"),
        ("NN1", "VVB"),
        ("ebb <", "Ebb <"),
        ("ebb <", "ebb<"),
        ("</s><pb/>", "<pb/></s>"),
    ] {
        assert_ne!(fingerprint("a.xml", &markup.replace(old, new)), original, "{new}");
    }
}

#[test]
fn a_head_inside_a_head_is_stored_once() {
    let scratch = corpus(0, 0);
    scratch.write(
        "texts/a.xml",
        "<TEI><text><div><head>a <head>b <head>c</head></head> d</head></div></text></TEI>",
    );
    let index = build(&scratch);
    let outline = index.segments()[0].outline().unwrap();
    assert_eq!(Vec::from_iter(outline.head_texts.iter()), ["a d", "b", "c"]);
}
