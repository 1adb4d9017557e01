//! Slots, keys, cross-tables, events, thinning, and the hints for slips.

use serde_json::json;

use crate::workdir::{PROGRAM, Run, Workdir};

/// Ann laughs three times, once as a whole utterance. Bob laughs once, at the same place as she does.
fn talk() -> Workdir {
    let words = |text: &str| -> String {
        let word = |word: &str| match word {
            "~" => "<vocal desc='laugh'/>".to_owned(),
            _ => format!(
                "<w c5='{}' hw='{}' pos='X'>{word} </w>",
                if matches!(word, "big" | "old" | "Big") { "AJ0" } else { "NN1" },
                word.to_lowercase()
            ),
        };
        text.split(' ').map(word).collect()
    };
    let turns = [
        ("A", "Big old boat ~"),
        ("B", "~"),
        ("A", "~"),
        ("B", "big boat old net"),
        ("C", "net"),
        ("A", "~ old net"),
    ];
    let body: String = turns
        .iter()
        .map(|(who, text)| format!("<u who='{who}'><s>{}</s></u>", words(text)))
        .collect();
    let header = "<person xml:id='A' sex='f' ageGroup='Ag1'/><person xml:id='B' sex='m' ageGroup='Ag1'/><person xml:id='C' sex='f' ageGroup='Ag5'/>";
    Workdir::with_files(&[
        (
            "T.xml",
            &format!(
                "<bncDoc xml:id='T'><teiHeader>{header}</teiHeader><stext type='CONVRSN'>{body}</stext></bncDoc>"
            ),
        ),
        (
            "W.xml",
            &format!(
                "<bncDoc xml:id='W'><wtext type='NEWS'><s>{}</s></wtext></bncDoc>",
                words("old old boat")
            ),
        ),
    ])
}

fn table(dir: &Workdir, arguments: &[&str], keys: &[&str]) -> Vec<String> {
    let columns = Vec::from_iter(keys.iter().map(|key| dir.column(arguments, key)));
    (0..columns[0].len())
        .map(|row| Vec::from_iter(columns.iter().map(|column| column[row].as_str())).join("|"))
        .collect()
}

const PHRASE: &str = r#"a:[c5="AJ0"] (b:[c5="AJ0"])? @[c5="NN1"]"#;

#[test]
fn columns_give_slots_and_keys_of_each_hit() {
    let names = ["a.word", "b.word", "target.hw", "L1.word", "speaker.sex", "type"];
    assert_eq!(
        table(&talk(), &["query", PHRASE, "--columns", &names.join(",")], &names),
        [
            "big|old|boat||female|CONVRSN",
            "big||boat|boat|male|CONVRSN",
            "old||net|boat|male|CONVRSN",
            "old||net|net|female|CONVRSN",
            "old|old|boat|||NEWS"
        ]
    );
}

#[test]
fn the_three_collexeme_analyses_have_the_counts_worked_out_on_paper() {
    let dir = talk();
    let pairs = ["freq", PHRASE, "--by", "a.hw,target.hw", "--association"];
    assert_eq!(
        table(&dir, &pairs, &["a.hw", "target.hw", "count", "expected"]),
        ["big|boat|2|1.2", "old|net|2|1.2", "old|boat|1|1.8"]
    );
    // Of 13 tokens, 5 fill the slot, and 3 are `boat`.
    let simple = &dir.rows(&["collocates", PHRASE, "--slot", "target", "--min-count", "3"])[0];
    assert_eq!(
        [&simple["word"], &simple["range"], &simple["corpus_count"]],
        [&json!("boat"), &json!(2), &json!(3)]
    );
    assert!((simple["expected"].as_f64().unwrap() - 15.0 / 13.0).abs() < 1e-9);
    let distinctive = [
        "keywords",
        r#"[hw="big"] @[]"#,
        "--against-query",
        r#"[hw="old"] @[]"#,
        "--by",
        "target.hw",
        "--sort",
        "count",
    ];
    assert_eq!(
        table(&dir, &distinctive, &["target.hw", "per_million", "against_per_million"]),
        ["boat|500000.0|400000.0", "old|500000.0|200000.0", "net|0.0|400000.0"]
    );
}

#[test]
fn each_cell_of_a_cross_table_has_its_own_words() {
    let keys = ["speaker.sex", "speaker.age_group", "count", "words"];
    assert_eq!(
        table(&talk(), &["distribution", "net", "--by", "speaker.sex,speaker.age_group"], &keys),
        ["female|15-24|1|5", "female|60+|1|1", "male|15-24|1|4"]
    );
    assert_eq!(
        table(&talk(), &["speakers"], &["speaker.id", "words", "speaker.sex"]),
        ["A|5|female", "B|4|male", "C|1|female"]
    );
}

#[test]
fn a_laugh_belongs_to_its_utterance_though_that_has_no_token() {
    let dir = talk();
    assert_eq!(
        table(&dir, &["query", "<vocal/>"], &["speaker", "start", "end"]),
        ["A|3|3", "B|3|3", "A|3|3", "A|8|8"]
    );
    assert_eq!(
        table(&dir, &["distribution", "<vocal/>", "--by", "speaker.sex"], &["count", "words"]),
        ["3|6", "1|4"]
    );
    assert_eq!(dir.count(&["<u/> containing <vocal/>"]), 2);
    assert_eq!(table(&dir, &["query", "<vocal/> expand to u"], &["match"])[0], "Big old boat");
    let line = &dir.rows(&["query", "big boat", "--marks", "--turns", "--context", "3"])[0];
    assert_eq!(
        [&line["left"], &line["right"]],
        ["Big old boat <vocal laugh> <B> <vocal laugh> <A> <vocal laugh> <B>", "old net <C> net"]
    );
}

#[test]
fn every_row_of_every_table_opens_as_its_lines() {
    let dir = talk();
    let choices: [&[&str]; 7] = [
        &[PHRASE],
        &[PHRASE, "--sample", "3", "--seed", "2"],
        &[PHRASE, "--per-text", "2"],
        &[PHRASE, "--where", "type=NEWS", "--or-where", "speaker.sex=male"],
        &["@[] [] cut 6"],
        &["@[c5=\"AJ0\"] expand right to 2"],
        &["[]? @[]", "--then", "keep=target.hw=net"],
    ];
    let statistics: [&[&str]; 8] = [
        &["freq"],
        &["freq", "--by", "target.word,speaker.sex,R1.hw,hw", "--case"],
        &["ngrams", "3"],
        &["collocates", "--slot", "target", "--min-count", "1"],
        &["collocates", "--slot", "R1", "--min-count", "1"],
        &["distribution", "--by", "speaker.sex,type,speaker.age_group"],
        &["distribution", "--by", "type,target.hw"],
        &["dispersion"],
    ];
    for hits in choices {
        statistics.iter().for_each(|statistic| dir.assert_rows_open(statistic, hits));
        dir.assert_rows_open(
            &["collocates", "--min-count", "1"],
            &[&["@[hw=\"old\"]"], &hits[1..]]
                .concat()
                .into_iter()
                .filter(|word| !word.contains("keep=") && *word != "--then")
                .collect::<Vec<_>>(),
        );
    }
    for statistic in [
        &["freq", "--by", "vocal.desc,speaker.id,R1.word"][..],
        &["distribution", "--by", "speaker.sex,type"],
        &["collocates", "--min", "1"],
    ] {
        dir.assert_rows_open(statistic, &["<vocal/>"]);
    }
}

#[test]
fn lists_are_sorted_and_cut_by_count_and_range() {
    let dir = talk();
    assert_eq!(dir.column(&["freq", "--sort", "value"], "word"), ["big", "boat", "net", "old"]);
    assert_eq!(dir.column(&["freq", "--max-count", "3", "--min-range", "2"], "word"), ["boat"]);
    assert_eq!(
        table(
            &dir,
            &["ngrams", "2", "--min-range", "2", "--dispersion"],
            &["ngram", "count", "range"]
        ),
        ["old boat|2|2"]
    );
    assert_eq!(
        dir.column(&["ngrams", "2", "--max-count", "1", "--sort", "value"], "ngram"),
        ["big boat", "big old", "boat old", "old old"]
    );
    assert_eq!(dir.count(&["old", "--per-text", "1"]), 2);
}

#[test]
fn an_unfair_comparison_says_so() {
    let dir = talk();
    let notes = |arguments: &[&str]| dir.run(&[&["keywords"], arguments].concat()).err;
    assert!(notes(&["--where", "speaker.sex=female"]).contains("--against 'speaker.sex!=female'"));
    assert!(
        notes(&["--where", "speaker.sex=male", "--against", "type=CONVRSN"])
            .contains("includes 4 of the 4 words")
    );
    assert!(
        notes(&["--where", "type=NEWS", "--against-index", "bncx-index"])
            .contains("includes 3 of the 3 words")
    );
    assert!(
        !notes(&["--where", "speaker.sex=male", "--against", "speaker.sex=female"])
            .contains("note")
    );
    let other = Workdir::with_texts(&[("X", "NEWS", "a boat")]);
    assert!(
        notes(&["--by", "pos", "--against-index", other.path("bncx-index").to_str().unwrap()])
            .contains("different tagsets")
    );
    assert!(notes(&["--where", "type=NEWS", "--sort", "log_ratio"]).contains("--max-p"));
    assert_eq!(
        dir.column(&["keywords", "--where", "type=NEWS", "--max-p", "0.2"], "word"),
        ["net"]
    );
}

#[test]
fn a_slip_gets_the_command_that_was_meant() {
    let dir = Workdir::with_sample();
    let slips: [(&[&str], &str); 15] = [
        (&["query", "--word", "don't"], r"bncx query 'don'\''t'"),
        (&["query", "{was}"], "bncx query '{be}'"),
        (&["query", "--hw", "storms"], "--hw storm"),
        (&["query", "--pos", "INTJ"], "--pos INTERJ"),
        (&["query", "--c5", "NOUN"], "--pos SUBST"),
        (&["query", "take_V"], "bncx query 'take_{V}'"),
        (&["query", r#"[tag="JJR"]"#], r#"[tag="AJC"]"#),
        (&["query", "said \""], "any quotation mark"),
        (&["query", "of", "course", "--count"], "bncx query 'of course' --count"),
        (&["freq", "tea", "--where", "genre=W", "newsp*"], "--where 'genre=W newsp*'"),
        (&["concordance", "tea"], "bncx query tea"),
        (&["query", "tea", "--columns", "left"], "L1.word"),
        (&["count", "--hw", "tea"], "bncx query --count --hw tea"),
        (&["query", "[hw=tea]"], r#"bncx query '[hw="tea"]'"#),
        (&["query", "'[hw=tea]'"], r#""[hw=\"tea\"]""#),
    ];
    for (arguments, hint) in slips {
        let said = dir.run(arguments).err;
        assert!(said.contains(hint), "{arguments:?}: {said}");
    }
    assert_eq!(dir.count(&["caf&eacute;"]), dir.count(&["café"]));
}

#[test]
fn a_narrow_table_gives_its_room_to_the_words() {
    let dir = Workdir::with_texts(&[
        ("A", "NEWS", "incomprehensibility of yesterday"),
        ("B", "FICTION", "of tea"),
    ]);
    let out =
        Run::of(dir.command(PROGRAM, &["keywords", "--where", "type=NEWS"]).env("COLUMNS", "80"))
            .out;
    assert!(
        out.contains("incomprehensibility") && out.lines().all(|line| line.chars().count() <= 80),
        "{out}"
    );
}
