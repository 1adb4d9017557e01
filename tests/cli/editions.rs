//! The rules for TEI hold in every command.

use serde_json::json;

use crate::workdir::Workdir;

const PLAY: &str = r##"<TEI xml:id="play"><teiHeader><person xml:id="ann" sex="F"/></teiHeader><text><body>
<div type="act" n="1"><head>The quay<note>A landing place</note></head><pb n="3"/><stage>Enter Ann</stage>
<sp who="#ann"><speaker>ANN</speaker><l n="4">I saw the <stage>waves <del>a</del> flag</stage> boat</l>
<l n="5">come <fw>RUNNING boat</fw> home</l></sp><sp who="#bob"><p>no boat <incident><desc>a bell</desc></incident></p></sp></div>
<div type="epilogue" n="2"><p>The boat went</p></div></body></text></TEI>"##;

#[test]
fn an_aside_parts_no_phrase_and_no_hit_runs_into_one() {
    let dir = Workdir::with_files(&[("play.xml", PLAY)]);
    for (query, hits) in [
        ("the boat come home", 1),
        ("boat", 3),
        (r#""went" []"#, 0),
        (r#""place" []"#, 0),
        ("went <<3>> landing", 0),
        (r#""quay" []* "no" within div"#, 1),
        (r#""home" </sp>"#, 1),
        ("waves flag", 1),
        (r#""boat" within fw"#, 1),
        (r#""boat" !within fw"#, 3),
        (r#""bell" within incident"#, 1),
        (r#""bell" within sp"#, 0),
        (r#""flag" within <div type="act"/>"#, 1),
        (r#""flag" !within sp"#, 0),
        (r#""landing" within head"#, 0),
        (r#"<div/> containing "Enter""#, 1),
        ("<text/>", 1),
        ("[]", 21),
    ] {
        assert_eq!(dir.count(&[query]), hits, "{query}");
    }
    assert_eq!(dir.count(&["flag", "--under", "quay"]), 1);
    assert_eq!(dir.count(&["boat", "--under", "landing"]), 0);
    assert_eq!(dir.count(&["[]", "--without", "sp,note"]), 7);
}

#[test]
fn an_aside_is_shown_and_cited_where_it_stands() {
    let dir = Workdir::with_files(&[("play.xml", PLAY)]);
    let line = &dir.rows(&["query", "saw", "--context", "4"])[0];
    assert_eq!(line["right"], "the [stage: waves flag] boat come [fw: RUNNING boat] home");
    assert_eq!([&line["ref"], &line["speaker"], &line["aside"]], ["1.4", "ann", ""]);
    let line = &dir.rows(&["query", "flag", "--context", "2"])[0];
    assert_eq!([&line["left"], &line["right"]], ["the [stage: waves [del: a]", "] boat come"]);
    assert_eq!(
        [&line["ref"], &line["speaker"], &line["aside"], &line["page"]],
        ["1.4", "", "stage", "3"]
    );
    assert_eq!(line["headings"], json!(["The quay"]));
    assert_eq!(
        dir.column(&["query", "(quay|landing|Ann|saw|flag|went)"], "match"),
        ["quay", "landing", "Ann", "ANN", "saw", "flag", "went"]
    );
    assert_eq!(
        dir.column(&["show", "play", "--limit", "4"], "content"),
        [
            "The quay [note: A landing place]",
            "Enter Ann",
            "ANN",
            "I saw the [stage: waves [del: a] flag] boat"
        ]
    );
    let text = "The quay\nA landing place\nEnter Ann\nANN\nI saw the boat\nwaves flag\ncome home\nno boat\nThe boat went\n\n";
    assert_eq!(dir.ok(&["export", "--to", "text"]), text);
}

#[test]
fn every_denominator_counts_searched_asides_and_no_speaker_has_one() {
    let dir = Workdir::with_files(&[("play.xml", PLAY)]);
    let info = dir.json(&["info"]);
    assert_eq!(
        [&info["words"], &info["tokens"], &info["metadata"]["div.type"][0]["words"]],
        [21, 21, 18]
    );
    assert_eq!(info["account"]["unsearched_words"], json!({ "del": 1, "desc": 2, "fw": 2 }));
    assert_eq!(info["account"]["speakers_without_record"], json!(["bob"]));
    assert_eq!(dir.column(&["distribution", "--by", "speaker.id"], "words"), ["6", "2"]);
    assert_eq!(dir.column(&["distribution", "--by", "div.n"], "words"), ["18", "3"]);
    assert_eq!(dir.column(&["outline", "play"], "words"), ["18", "3"]);
    assert_eq!(dir.column(&["search", "boat", "flag"], "ref").len(), 2);
    assert!(dir.rows(&["search", "running"]).is_empty());
    let pairs = dir.column(&["ngrams", "2"], "ngram");
    assert!(pairs.contains(&"boat come".into()) && !pairs.contains(&"quay i".into()));
    dir.assert_rows_open(&["freq"], &[]);
    dir.assert_rows_open(&["ngrams", "2"], &[]);
    dir.assert_rows_open(&["collocates", "--min-count", "1"], &["boat"]);
    dir.assert_rows_open(&["collocates", "--min-count", "1"], &[r#""boat" within fw"#]);
    dir.assert_rows_open(&["distribution", "--by", "l.n"], &["(the|flag)"]);
    dir.assert_rows_open(&["keywords", "--limit", "3"], &["--where", "div.type=act"]);
}

#[test]
fn any_of_several_values_fits_and_each_row_opens_as_its_own() {
    let text = |id: &str, authors: &str| {
        format!(
            "<TEI xml:id='{id}'><teiHeader><titleStmt>{authors}</titleStmt></teiHeader><text><w>al</w></text></TEI>"
        )
    };
    let tokens = "<!-- #vrt positional-attributes: word lemma msd -->\n<text>\nal\ta|el\tx|y\na\ta\tz\n</text>\n";
    let dir = Workdir::with_files(&[("1.vrt", tokens), ("2.vrt", tokens)]);
    assert_eq!(dir.column(&["freq", "--by", "hw"], "hw"), ["a", "a|el"]);
    for (query, hits) in [
        (r#"[hw="a"]"#, 4),
        (r#"[hw!="el"]"#, 2),
        (r#"[hw="a.+l"]"#, 0),
        (r#"[msd="x"]"#, 0),
        ("a:[] b:[] :: a.hw = b.hw", 2),
    ] {
        assert_eq!(dir.count(&[query, "--syntax", "cql"]), hits, "{query}");
    }
    dir.assert_rows_open(&["freq", "--by", "hw"], &[]);

    let dir = Workdir::with_files(&[
        ("1.xml", &text("one", "<author>Orr</author><author>Roe</author>")),
        ("2.xml", &text("two", "<author>Roe</author>")),
    ]);
    assert_eq!(dir.column(&["texts"], "author"), ["Orr; Roe", "Roe"]);
    assert_eq!(
        ["author=Orr", "author=Orr; Roe", "author!=Roe"]
            .map(|condition| dir.count(&["al", "--where", condition])),
        [1, 1, 0]
    );
    dir.assert_rows_open(&["distribution", "--by", "author"], &["al"]);
}

#[test]
fn case_follows_the_language() {
    let dir = Workdir::with_files(&[(
        "tr.xml",
        "<TEI xml:lang='tr'><text>Işık ışık IŞIK İz iz <q xml:lang='en'>Iz</q></text></TEI>",
    )]);
    assert_eq!(
        ["ışık", "IŞIK", "işik", "iz", "İZ"].map(|word| dir.count(&[word])),
        [3, 3, 0, 3, 2]
    );
    assert_eq!(dir.column(&["freq"], "word"), ["iz", "ışık"]);
    dir.assert_rows_open(&["freq"], &[]);
}

#[test]
fn an_entry_is_a_section_that_its_headword_names() {
    let entries = "<entry><form type='variant'><orth>key</orth></form><form type='lemma'><orth>quay</orth></form><def>a wharf</def><note>from French</note></entry>
        <entryFree><orth>wharf</orth>, a <w>quay</w></entryFree>";
    let dir = Workdir::with_files(&[(
        "d.xml",
        &format!("<TEI><text><body>{entries}</body></text></TEI>"),
    )]);
    assert_eq!(dir.column(&["query", "(a|French)"], "entry"), ["quay", "quay", "wharf"]);
    assert_eq!(dir.column(&["query", "(a|French)", "--under", "quay"], "match"), ["a", "French"]);
    assert_eq!(dir.column(&["search", "wharf", "french"], "entry").len(), 2);
    assert_eq!(dir.count(&["a", "--where", "entry=wharf"]), 1);
}

#[test]
fn persons_come_from_the_nearest_list_among_the_inputs_and_an_update_follows_it() {
    let day = |date: &str| {
        format!(
            "<TEI><teiHeader><setting><date when='{date}'/></setting></teiHeader><text><u who='#a'>aye</u></text></TEI>"
        )
    };
    let list = |sex: &str| {
        format!(
        "<listPerson><person xml:id='a' sex='{sex}'><affiliation ref='#r' to='2001'/><affiliation ref='#g'/></person>
        <org xml:id='r' role='politicalParty'><orgName full='abb'>Red</orgName></org><org xml:id='g' role='parliamentaryGroup'/></listPerson>"
    )
    };
    let dir = Workdir::with_files(&[
        ("x/1.xml", &day("2001-12-31")),
        ("x/list.xml", &list("F")),
        ("y/2.xml", &day("2002-01-01")),
        ("y/list.xml", &list("M")),
    ]);
    let texts =
        |condition: &str| dir.column(&["query", "aye", "--where", condition], "text").concat();
    assert_eq!(
        [
            "speaker.sex=female",
            "speaker.party=Red",
            "speaker.party=g",
            "date=2002-01..",
            "year=..2001"
        ]
        .map(texts),
        ["1", "1", "2", "2", "1"]
    );
    dir.write(
        "texts/y/list.xml",
        list("female").replace("<listPerson>", "<listPerson><person xml:id='b'><sex</person>"),
    );
    dir.ok(&["index", "--update", "texts"]);
    assert_eq!(texts("speaker.sex=female"), "12");
}

#[test]
fn a_tagged_copy_takes_the_place_of_the_plain_one_in_an_update_too() {
    let dir = Workdir::with_files(&[("day.xml", "<TEI><text>boats</text></TEI>")]);
    dir.write("texts/day.ana.xml", "<TEI><text><w lemma='boat'>boats</w></text></TEI>");
    for path in ["texts", "texts/day.xml"] {
        dir.run(&["index", "--update", path]);
        assert_eq!([dir.count(&["boats"]), dir.count(&["{boat}"])], [1, 1]);
    }
}

#[test]
fn warnings_of_one_kind_are_one_line_and_the_sgml_edition_is_named() {
    let dir = Workdir::new();
    (0..5).for_each(|number| dir.write(&format!("texts/{number}.xml"), "<catalogue/>"));
    dir.write("texts/play.xml", PLAY);
    for command in ["index", "check"] {
        let run = dir.run(&[command, "texts"]);
        let said = run.out + &run.err;
        assert!(
            said.matches("warning: ").count() == 1 && said.contains("5 of this kind"),
            "{said}"
        );
        assert!(
            said.contains("0 tagged, 21 untagged") && said.contains("texts with no date: 1"),
            "{said}"
        );
    }
    dir.write("old/A/A0/A00", "<bncDoc id=BDA00 n=A00><header></header></bncDoc>");
    assert!(dir.refused(&["index", "old"]).contains("SGML edition"));
}

#[test]
fn a_milestones_attribute_holds_until_the_next() {
    let first = "<TEI><text><p>top <lb n='1'/>the north<note>cold</note> <lb n='2'/>wall <gap/> fell <lb/>down <lb n='9'/></p></text></TEI>";
    let dir = Workdir::with_files(&[("a.xml", first), ("b.xml", "<TEI><text>next</text></TEI>")]);
    for (line, words) in
        [("1", &["the", "north", "cold"][..]), ("2", &["wall", "fell"]), ("9", &[])]
    {
        let condition = format!("lb.n={line}");
        assert_eq!(dir.count(&["[]", "--where", &condition]), words.len() as u64);
        for word in words {
            assert_eq!(dir.column(&["query", word, "--columns", "lb.n"], "lb.n"), [line]);
        }
    }
    assert_eq!(dir.column(&["query", "<gap/>", "--columns", "lb.n"], "lb.n"), ["2"]);
}

#[test]
fn a_joint_speech_belongs_to_each_of_its_speakers() {
    let play =
        "<TEI><teiHeader><person xml:id='a' sex='F'/><person xml:id='b' sex='M'/></teiHeader>
        <text><sp who='#a #b'>farewell all</sp><sp who='#a'>farewell</sp></text></TEI>";
    let dir = Workdir::with_files(&[("play.xml", play)]);
    for (condition, hits) in
        [("id=a", 2), ("id=b", 1), ("id=a #b", 1), ("sex=female", 2), ("sex=male", 1)]
    {
        assert_eq!(dir.count(&["farewell", "--where", &format!("speaker.{condition}")]), hits);
    }
    let speakers = dir.rows(&["speakers"]);
    let words = Vec::from_iter(speakers.iter().map(|row| json!([row["speaker.id"], row["words"]])));
    assert_eq!(words, [json!(["a", 3]), json!(["b", 2])]);
    dir.assert_rows_open(&["distribution", "--by", "speaker.id"], &["farewell"]);
}

#[test]
fn the_report_names_the_treatment_that_an_index_then_keeps() {
    let text = |word: &str| {
        format!("<TEI xmlns:x='urn:x'><text><p>a <x:note>{word}</x:note> b</p></text></TEI>")
    };
    let dir = Workdir::new();
    dir.write("texts/a.xml", text("gloss"));
    dir.ok(&["index", "texts"]);
    let info = dir.ok(&["info"]).replace('\'', "");
    assert!(Vec::from_iter(info.split_whitespace()).join(" ").contains("--treat x:note=note"));
    dir.ok(&["index", "texts", "--treat", "x:note=note"]);
    assert!(!dir.ok(&["info"]).contains("advice"));
    dir.write("texts/b.xml", text("more"));
    dir.ok(&["index", "--update", "texts"]);
    assert_eq!(dir.count(&["a b"]), 2);
    assert!(dir.refused(&["index", "texts", "--treat", "x:note"]).contains("--treat"));
}
