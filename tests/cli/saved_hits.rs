//! Saved hits after the corpus has changed.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::workdir::{Workdir, in_repository};

const STORY: &str = "The storm broke over the harbour at dusk, and nobody slept. \
    By morning a storm of protest had reached the mayor, who didn't answer. \
    She said that no storm in living memory had done so much harm to the boats.";

/// Saves a query's hits as CSV, with a column `code` that numbers them from 0.
fn save_coded(dir: &Workdir, query: &[&str]) {
    let saved = dir.ok(&[&["query", "--format", "csv"], query].concat());
    let (header, rows) = saved.split_once('\n').unwrap();
    let rows: String = rows.lines().zip(0..).map(|(row, code)| format!("{row},{code}\n")).collect();
    dir.write("h.csv", format!("{header},code\n{rows}"));
}

/// Replaces the corpus by these files.
fn change(dir: &Workdir, files: &[(&str, &str)]) {
    std::fs::remove_dir_all(dir.path("texts")).unwrap();
    for (name, content) in files {
        dir.write(&format!("texts/{name}"), content);
    }
    dir.ok(&["index", "texts"]);
}

/// Each row that is found, as its code, its text and the word after its hit.
fn found(dir: &Workdir) -> Vec<String> {
    let rows = dir.rows(&["query", "--hits", "h.csv", "--skip-lost", "--context", "1"]);
    let cells = |row: &serde_json::Value| {
        ["code", "text", "right"].map(|key| row[key].as_str().unwrap().to_owned())
    };
    rows.iter().map(|row| cells(row).join(" ")).collect()
}

#[test]
fn codes_follow_their_hits_however_they_were_saved() {
    for style in [&[][..], &["--context", "s"], &["--context", "3"], &["--show", "word"]] {
        let dir = Workdir::with_files(&[("a.txt", STORY)]);
        save_coded(&dir, &[&["storm"], style].concat());
        change(&dir, &[("a.txt", &format!("A storm warning. {STORY}"))]);
        assert_eq!(found(&dir), ["0 a broke", "1 a of", "2 a in"], "{style:?}");
        assert!(dir.run(&["freq", "--hits", "h.csv"]).err.contains("3 of 3 rows"));
    }
}

#[test]
fn an_edit_beside_a_hit_is_survived_and_a_deleted_hit_is_refused() {
    let dir = Workdir::with_files(&[("a.txt", STORY)]);
    save_coded(&dir, &["storm"]);
    change(&dir, &[("a.txt", &STORY.replace("of protest", "of loud protest"))]);
    assert_eq!(found(&dir), ["0 a broke", "1 a of", "2 a in"]);
    change(&dir, &[("a.txt", &STORY.replace("a storm of", "a wave of"))]);
    assert_eq!(found(&dir), ["0 a broke", "2 a in"]);
    let said = dir.refused(&["freq", "--hits", "h.csv"]);
    assert!(
        said.contains("row 3:") && said.contains("--skip-lost") && !said.contains("row 2"),
        "{said}"
    );
}

#[test]
fn a_hit_does_not_slide_onto_the_same_word_when_its_sentence_is_cut() {
    let text = |middle| {
        format!(
            "Nobody in the town had slept at all that night. {middle}The rain fell on every roof until morning came."
        )
    };
    let dir = Workdir::with_files(&[("a.txt", &text("The storm broke. "))]);
    save_coded(&dir, &["the", "--then", "keep=R1.word=storm"]);
    assert_eq!(found(&dir), ["0 a storm"]);
    change(&dir, &[("a.txt", &text(""))]);
    assert!(found(&dir).is_empty());
}

#[test]
fn a_renamed_text_is_followed_but_a_copy_is_not() {
    let other = "Another storm came in March, and took away the whole of the new pier.";
    let dir = Workdir::with_files(&[("a.txt", STORY), ("b.txt", other)]);
    save_coded(&dir, &["storm"]);
    change(&dir, &[("b.txt", other), ("c.txt", &format!("One. {STORY}"))]);
    assert_eq!(found(&dir), ["3 b came", "0 c broke", "1 c of", "2 c in"]);
    assert_eq!(dir.column(&["freq", "--hits", "h.csv", "--by", "text"], "text"), ["c", "b"]);
    change(&dir, &[("a.txt", other), ("b.txt", STORY)]);
    assert_eq!(found(&dir), ["3 a came", "0 b broke", "1 b of", "2 b in"]);
    change(&dir, &[("b.txt", other), ("c.txt", STORY), ("d.txt", STORY)]);
    assert_eq!(found(&dir), ["3 b came"]);

    change(&dir, &[("a.txt", STORY), ("b.txt", STORY)]);
    save_coded(&dir, &["storm"]);
    change(&dir, &[("b.txt", STORY)]);
    assert_eq!(found(&dir), ["3 b broke", "4 b of", "5 b in"]);
}

#[test]
fn events_punctuation_and_hits_in_notes_are_found_again() {
    let dir = Workdir::new();
    let files = ["bnc/CON-kitchen.xml", "tei/p5-tagged.xml"].map(|name| {
        (
            &name[4..],
            std::fs::read_to_string(in_repository(&format!("data-sample/{name}"))).unwrap(),
        )
    });
    let index = |added: &str| {
        for (name, xml) in &files {
            dir.write(&format!("texts/{name}"), xml.replacen("<w ", &format!("{added}<w "), 1));
        }
        dir.ok(&["index", "texts"]);
    };
    for query in [&["<pause/>"][..], &[r#"[word=","] []"#, "--tags"], &["[]", "--marks", "--turns"]]
    {
        index("");
        save_coded(&dir, query);
        let before = dir.rows(&["query", "--hits", "h.csv"]);
        let sizes = || {
            BTreeMap::from_iter(
                dir.rows(&["texts"])
                    .iter()
                    .map(|row| (row["text"].to_string(), row["tokens"].as_u64().unwrap())),
            )
        };
        let old_sizes = sizes();
        index("<w>Oh </w>");
        let new_sizes = sizes();
        let after = dir.rows(&["query", "--hits", "h.csv", "--skip-lost"]);
        assert!(
            after.len() * 100 >= before.len() * 98,
            "{query:?}: {} of {}",
            after.len(),
            before.len()
        );
        for row in after {
            let saved = &before[row["code"].as_str().unwrap().parse::<usize>().unwrap()];
            let text = row["text"].to_string();
            let shift = new_sizes[&text] - old_sizes[&text];
            assert_eq!(row["start"], saved["start"].as_u64().unwrap() + shift, "{row}");
        }
    }
}

#[test]
fn rows_without_context_are_not_trusted_in_a_changed_text() {
    let dir = Workdir::with_files(&[("a.txt", "storm a storm b storm")]);
    save_coded(&dir, &["storm", "--context", "0"]);
    change(&dir, &[("a.txt", "x y storm a storm b storm")]);
    assert!(found(&dir).is_empty());
}

#[test]
fn a_saved_key_is_the_index_s_and_codes_of_its_name_are_the_user_s() {
    let dir = Workdir::with_files(&[("a.txt", "storm storm"), ("b.txt", "storm x y z")]);
    let index = |levels: &str| {
        dir.write("m.csv", levels);
        dir.ok(&["index", "texts", "--metadata", "m.csv"]);
    };
    let table = |file| {
        let rows = dir.rows(&["distribution", "--hits", file, "--by", "level"]);
        Vec::from_iter(rows.iter().map(|row| format!("{} {}", row["level"], row["words"])))
    };
    index("id,level\na,B1\nb,B2\n");
    for file in ["h.csv", "h.xlsx"] {
        dir.ok(&["query", "storm", "--columns", "level", "-o", file]);
    }
    index("id,level\na,C1\nb,B2\n");
    assert_eq!(table("h.csv"), [r#""B2" 4"#, r#""C1" 2"#]);
    index("id,level\na,C1\nb,C2\n");
    assert_eq!(table("h.xlsx"), [r#""C1" 2"#, r#""C2" 4"#]);
    assert!(dir.run(&["freq", "--hits", "h.xlsx"]).err.contains("never searched"));
    dir.write("own.csv", "text,start,end,level\na,0,1,high\na,1,2,low\n");
    assert_eq!(table("own.csv"), [r#""high" 6"#, r#""low" 6"#]);
}

#[test]
fn codes_are_saved_again_and_faulty_tables_are_told() {
    let dir = Workdir::with_files(&[(
        "a.vrt",
        "<text id=\"x\\y\">\nstorm\tN\nb\tN\nstorm\tN\n</text>\n",
    )]);
    dir.write("h.csv", "text,start,end,my sense\nx\\y,0,1,a\\b\nx\\y,2,3,=c\n");
    for (from, to) in [("h.csv", "1.tsv"), ("1.tsv", "2.xlsx"), ("2.xlsx", "3.csv")] {
        dir.ok(&["query", "--hits", from, "--columns", "R1.word", "-o", to]);
        assert_eq!(dir.column(&["query", "--hits", to], "my sense"), ["a\\b", "=c"], "{to}");
    }
    dir.write("twice.csv", "text,start,end,sense,Sense\nx\\y,0,1,a,b\n");
    assert!(dir.refused(&["freq", "--hits", "twice.csv"]).contains("columns 4 and 5"));
    dir.write("empty.csv", "text,start,end,sense\n");
    assert!(dir.run(&["freq", "--hits", "empty.csv"]).err.contains("no rows"));
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(22), failure_persistence: None, ..Config::default() })]

    /// Each word has a serial number that survives the edits, so a row's true place is known.
    #[test]
    fn no_row_lands_on_another_occurrence(
        words in prop::collection::vec(0..60usize, 400..500),
        edits in prop::collection::vec((0..300usize, 0..25usize, prop::collection::vec(0..60usize, 0..12)), 1..4),
        sample in prop::sample::select(vec!["5", "1000"]),
        context in prop::sample::select(vec!["2", "10"]),
    ) {
        let spell = |words: &[(usize, Option<usize>)]| {
            let syllables = ["bal", "cor", "dun", "fen", "gil", "hap", "jor", "kem"];
            let word = |&(word, _): &(usize, _)| match word {
                0..8 => "the ".to_owned(),
                _ => format!("{}{} ", syllables[word / 8], syllables[word % 8]),
            };
            String::from_iter(words.iter().map(word))
        };
        let mut words = Vec::from_iter(words.into_iter().zip((0..).map(Some)));
        let dir = Workdir::with_files(&[("a.txt", &spell(&words))]);
        dir.ok(&["query", "the", "--sample", sample, "--context", context, "-o", "plain.csv"]);
        let starts = dir.column(&["query", "--hits", "plain.csv"], "start");
        save_coded(&dir, &["--hits", "plain.csv", "--context", context]);
        for (at, removed, added) in edits {
            // An added `the` where one was removed would be the same hit to any reader.
            words.splice(at..at + removed, added.into_iter().map(|word| (word.max(8), None)));
        }
        change(&dir, &[("a.txt", &spell(&words))]);
        let places: BTreeMap<usize, usize> =
            words.iter().enumerate().filter_map(|(now, &(_, was))| Some((was?, now))).collect();
        let rows = dir.rows(&["query", "--hits", "h.csv", "--skip-lost"]);
        for row in &rows {
            let was = &starts[row["code"].as_str().unwrap().parse::<usize>().unwrap()];
            let now = row["start"].as_u64().unwrap() as usize;
            prop_assert_eq!(places.get(&was.parse().unwrap()), Some(&now), "{}", row);
        }
        prop_assert!(sample == "5" || 2 * rows.len() > starts.len());
    }
}

#[test]
fn an_edited_line_does_not_hand_its_hit_to_a_copy() {
    let refrain = "And so we rowe across the silver water till the morning light comes creeping over all the hills of home.";
    let song = format!(
        "My father kept a boat.\n{refrain}\nMy mother baked her bread.\n{refrain}\nMy brother went to sea.\n"
    );
    let dir = Workdir::with_files(&[("a.txt", &song)]);
    save_coded(&dir, &["morning", "--limit", "1"]);
    change(&dir, &[("a.txt", &song.replacen("rowe", "row", 1))]);
    assert!(dir.refused(&["query", "--hits", "h.csv"]).contains("does not tell which `morning`"));
}

#[test]
fn codes_that_were_typed_into_a_blank_column_are_backed_up() {
    let dir = Workdir::with_files(&[("a.txt", STORY)]);
    let saved = dir.ok(&["query", "harbour", "--format", "csv"]);
    let coded = format!("{},mine,\n", saved.strip_suffix(",,\n").unwrap());
    dir.write("h.csv", &coded);
    dir.ok(&["query", "harbour", "-o", "h.csv"]);
    assert_eq!(std::fs::read_to_string(dir.path("h.backup.csv")).unwrap(), coded);
}

#[test]
fn codes_under_the_name_of_a_concordance_s_column_are_backed_up_and_noted() {
    let numbered = Workdir::with_texts(&[("A", "NEWS", "the harbour | a harbour")]);
    for dir in [Workdir::with_files(&[("a.txt", STORY)]), numbered] {
        let saved = dir.ok(&["query", "harbour", "--format", "csv"]);
        let rows = Vec::from_iter(saved.lines().take(2).map(|line| {
            let cells = csv::Reader::from_reader(line.as_bytes()).headers().unwrap().clone();
            Vec::from_iter(cells.iter().map(String::from))
        }));
        let added = ["Ref", "Text", "ref", "turns"].map(|name| {
            vec![[&rows[0][..], &[name.into()]].concat(), [&rows[1][..], &["mine".into()]].concat()]
        });
        let typed = ["ref", "s"].map(|name| {
            let mut table = rows.clone();
            table[1][rows[0].iter().position(|own| own == name).unwrap()] = "mine".into();
            table
        });
        for (number, table) in added.iter().chain(&typed).chain([&rows]).enumerate() {
            let (text, book) = (format!("{number}.csv"), format!("{number}.xlsx"));
            let mut writer = csv::Writer::from_path(dir.path(&text)).unwrap();
            for row in table {
                writer.write_record(row).unwrap();
            }
            writer.flush().unwrap();
            let mut workbook = rust_xlsxwriter::Workbook::new();
            workbook
                .add_worksheet()
                .set_name("results")
                .unwrap()
                .write_row_matrix(0, 0, table)
                .unwrap();
            workbook.save(dir.path(&book)).unwrap();
            for file in [&text, &book] {
                let said = dir.run(&["query", "--hits", file]).err;
                assert_eq!(said.contains("rename that column"), typed.contains(table), "{said}");
                let said = dir.run(&["query", "the", "-o", file]).err;
                let is_kept = dir.path(file.replace('.', ".backup.")).exists();
                assert_eq!([is_kept, said.contains("backup")], [*table != rows; 2], "{table:?}");
            }
        }
    }
}

#[test]
fn a_shared_passage_or_a_removed_text_is_no_renaming() {
    let prompt = "Some people think that light pollution is a serious problem in modern cities. I";
    let (a, b) = (format!("{prompt} agree."), format!("{prompt} do not."));
    let dir = Workdir::with_files(&[("a.txt", &a), ("b.txt", &b)]);
    save_coded(&dir, &["light", "--limit", "1"]);
    change(&dir, &[("b.txt", &b)]);
    assert!(dir.refused(&["freq", "--hits", "h.csv"]).contains("write `b` in the column"));

    change(&dir, &[("a.txt", STORY), ("b.txt", STORY)]);
    save_coded(&dir, &["storm", "--limit", "3"]);
    dir.ok(&["remove", "a"]);
    assert!(found(&dir).is_empty());
}

#[test]
fn single_rows_follow_a_corpus_that_was_renamed_as_a_whole() {
    let texts = Vec::from_iter(STORY.split(". "));
    let files = |names: [&'static str; 3]| Vec::from_iter(names.into_iter().zip(texts.clone()));
    let dir = Workdir::with_files(&files(["a.txt", "b.txt", "c.txt"]));
    save_coded(&dir, &["storm"]);
    change(&dir, &files(["x.txt", "y.txt", "z.txt"]));
    assert_eq!(found(&dir), ["0 x broke", "1 y of", "2 z in"]);
}

#[test]
fn a_filled_column_with_no_name_is_pointed_out() {
    let dir = Workdir::with_files(&[("a.txt", STORY)]);
    dir.write("h.csv", "text,start,end\na,1,2,mine\n");
    assert!(dir.refused(&["freq", "--hits", "h.csv"]).contains("`mine` is in column 4"));
}
