//! Statistics on corpora small enough to count on paper, and their agreement with concordances.

use serde_json::Value;

use crate::workdir::Workdir;

/// Each row's first value, and its count.
fn counts(rows: &[Value]) -> String {
    let row = |row: &Value| {
        format!(
            "{}:{}",
            row.as_object().unwrap().values().next().unwrap().as_str().unwrap(),
            row["count"]
        )
    };
    rows.iter().map(row).collect::<Vec<_>>().join(" ")
}

fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() < 1e-6, "{found} is not {expected}");
}

#[test]
fn a_frequency_list_folds_case_and_leaves_out_punctuation() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "Tea , tea and cake .")]);
    assert_eq!(counts(&dir.rows(&["freq"])), "tea:2 and:1 cake:1");
    assert_near(&dir.rows(&["freq"])[0]["per_million"], 500_000.0);
    assert_eq!(
        counts(&dir.rows(&["freq", "--case", "--punctuation"])),
        ",:1 .:1 Tea:1 and:1 cake:1 tea:1"
    );
    assert_eq!(counts(&dir.rows(&["freq", "--min-count", "2"])), "tea:2");
    assert_eq!(counts(&dir.rows(&["freq", "tea +"])), "tea ,:1 tea and:1");
}

#[test]
fn dispersion_has_the_values_worked_out_on_paper() {
    let dir = Workdir::with_texts(&[
        ("A", "NEWS", "x x"),
        ("B", "NEWS", "x y y y"),
        ("C", "NEWS", "y y"),
    ]);
    let row = &dir.rows(&["freq", "--dispersion", "x"])[0];
    assert_eq!(row["range"], 2);
    // Shares of hits are 2/3, 1/3 and 0, and of words 1/4, 1/2 and 1/4.
    assert_near(&row["dp"], 5.0 / 12.0);
    // Rates are 1, 1/4 and 0: their mean is 5/12, and their variance 13/72.
    assert_near(&row["juilland_d"], 1.0 - (13.0f64 / 72.0).sqrt() / (5.0 / 12.0) / 2.0f64.sqrt());
}

#[test]
fn ngrams_stop_at_punctuation_and_sentences() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "a b c , a b | c a b"), ("B", "NEWS", "b c")]);
    assert_eq!(counts(&dir.rows(&["ngrams", "2"])), "a b:3 b c:2 c a:1");
    assert_eq!(counts(&dir.rows(&["ngrams", "3"])), "a b c:1 c a b:1");
    assert_eq!(counts(&dir.rows(&["ngrams", "2", "c"])), "b c:2 c a:1");
    assert_eq!(counts(&dir.rows(&["ngrams", "2", "--offset", "2", "--limit", "1"])), "c a:1");
    assert_eq!(counts(&dir.rows(&["ngrams", "6", "--punctuation"])), "a b c , a b:1");
}

#[test]
fn overlapping_windows_count_each_token_once() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "far a tea b tea , far far | b b a")]);
    let rows =
        dir.rows(&["collocates", "tea", "--window", "2", "--min-count", "1", "--sort", "count"]);
    assert_eq!(counts(&rows), "far:2 a:1 b:1");
    // The window has 5 of the 9 tokens outside hits, and `b` is 3 of those 9.
    assert_near(&rows[2]["expected"], 5.0 * 3.0 / 9.0);
    assert_near(&rows[2]["log_dice"], 14.0 + (2.0f64 / 5.0).log2());
    assert!(rows[2]["ll"].as_f64().unwrap() < 0.0);
}

#[test]
fn keywords_compare_with_the_rest_a_part_or_an_index() {
    let dir = Workdir::with_texts(&[
        ("A", "NEWS", "x x x y"),
        ("B", "FICTION", "x y y y"),
        ("C", "ACPROSE", "y y y y"),
    ]);
    let ratio = |against: &[&str]| {
        dir.rows(&[&["keywords", "--where", "type=NEWS"], against].concat())[0]["log_ratio"].clone()
    };
    assert_near(&ratio(&[]), 6.0f64.log2());
    assert_near(&ratio(&["--against", "type=FICTION"]), 3.0f64.log2());
    dir.ok(&["index", "texts/C.xml", "-i", "other"]);
    assert_near(&ratio(&["--against-index", "other"]), (3.0f64 / 0.5).log2());
    assert!(dir.refused(&["keywords", "--where", "type=POETRY"]).contains("no words"));
    assert!(dir.refused(&["keywords", "--where", "type=*"]).contains("no words"));
}

#[test]
fn an_empty_part_gives_a_message_and_no_rows() {
    let dir = Workdir::with_sample();
    for view in [
        &["freq", "--dispersion"][..],
        &["ngrams", "2"],
        &["collocates", "the"],
        &["distribution"],
        &["query", "the"],
    ] {
        let run = dir.run(&[view, &["--where", "type=FICTON", "--format", "json"]].concat());
        assert_eq!((run.status, run.out.as_str()), (Some(0), "[]\n"), "{view:?}");
        assert!(run.err.contains("FICTION") && !run.err.contains("NaN"), "{}", run.err);
    }
}

#[test]
fn a_row_that_says_six_opens_as_six_lines() {
    let dir = Workdir::with_sample();
    let selections: [&[&str]; 5] = [
        &[],
        &["--c5", "NN*"],
        &["_AT0 (_AJ0)* _NN*", "--where", "mode=written"],
        &["[] []?", "--strategy", "all", "--where", "speaker.sex=female"],
        &["--word", "the", "--under", "{storm}", "--punctuation"],
    ];
    let views: [&[&str]; 9] = [
        &["freq", "--by", "word,c5"],
        &["ngrams", "2"],
        &["ngrams", "3", "--by", "c5"],
        &["collocates", "--min-count", "1", "--window", "2,3", "--tag", "?N*", "--by", "hw"],
        &["keywords", "--against", "mode=spoken", "--sort", "count"],
        &["distribution", "--by", "title"],
        &["distribution", "--by", "speaker.age_group"],
        &["distribution", "--by", "div.type"],
        &["dispersion"],
    ];
    let mut opened = 0;
    for (selection, view) in
        selections.iter().flat_map(|selection| views.map(|view| (selection, view)))
    {
        if selection.is_empty() && view[0] == "collocates" {
            continue;
        }
        let rows = dir.rows(&[view, selection, &["--with-open"]].concat());
        for row in rows.iter().step_by(rows.len().div_ceil(3).max(1)) {
            let options: Vec<String> = row["open"]
                .as_object()
                .unwrap()
                .iter()
                .map(|(name, value)| format!("--{name}={}", value.as_str().unwrap()))
                .collect();
            let query: Vec<&str> = ["query", "--format=jsonl"]
                .iter()
                .chain(*selection)
                .copied()
                .chain(options.iter().map(String::as_str))
                .collect();
            assert_eq!(dir.ok(&query).lines().count(), row["count"], "{view:?} {query:?}");
            opened += 1;
        }
    }
    assert!(opened > 100);
}

#[test]
fn ngrams_and_windows_stay_with_one_speaker_in_drama() {
    let dir = Workdir::new();
    dir.write(
        "play.xml",
        "<TEI><text><body><sp who='#a'>red fox</sp><sp who='#b'>blue hen</sp></body></text></TEI>",
    );
    dir.ok(&["index", "play.xml"]);
    assert_eq!(counts(&dir.rows(&["ngrams", "2"])), "blue hen:1 red fox:1");
    assert_eq!(counts(&dir.rows(&["collocates", "fox", "--min-count", "1"])), "red:1");
}

#[test]
fn a_figure_that_could_mislead_has_a_note() {
    let dir = Workdir::with_sample();
    let notes: [(&[&str], &str); 6] = [
        (&["freq", "--by", "hw"], "tokens have no `hw`"),
        (&["freq", "--c5", "NN1"], "--ambiguous any would give"),
        (&["ngrams", "2", "_PUN"], "no 2-gram contains a whole hit"),
        (&["distribution", "--by", "div.type", "the +"], "edge of a division"),
        (&["heads", "--type", "BYLNE"], "BYLINE"),
        (&["texts", "--where", "speaker.sex=female"], "of them in the subcorpus"),
    ];
    for (view, note) in notes {
        assert!(dir.run(view).err.contains(note), "{view:?}");
    }
}

#[test]
fn a_page_has_the_dispersion_that_the_whole_list_gives_its_rows() {
    let dir = Workdir::with_sample();
    for hits in [&["--where", "mode=written"][..], &["--punctuation"], &["_AJ0 +"]] {
        let list = |more: &[&str]| dir.rows(&[&["freq", "--dispersion"], hits, more].concat());
        let whole = list(&["--sort", "range"]);
        let page = list(&["--offset", "3", "--limit", "9"]);
        assert_eq!(page.len(), 9);
        assert!(page.iter().all(|row| whole.contains(row)), "{hits:?}");
    }
}
