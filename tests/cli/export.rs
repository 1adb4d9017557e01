//! Each export holds the tokens that the index does, and a failed one harms nothing.

use std::fs::{self, File};

use parquet::file::reader::SerializedFileReader;
use serde_json::Value;

use crate::workdir::{Workdir, bnc_text};

const PARTS: [&[&str]; 3] = [&[], &["--where", "speaker.sex=male"], &["--under", "{storm}"]];

fn tokens(dir: &Workdir, part: &[&str]) -> Vec<Value> {
    dir.rows(&[&["query", "[]", "--context", "0"], part].concat())
}

#[test]
fn vertical_text_has_every_token_inside_declared_and_balanced_tags() {
    let dir = Workdir::with_sample();
    for part in PARTS {
        let vertical = dir.ok(&[&["export", "--to", "vrt"], part].concat());
        let (declaration, lines) = vertical.split_once('\n').unwrap();
        let (mut open, mut words) = (Vec::new(), Vec::new());
        for line in lines.lines() {
            if let Some(name) = line.strip_prefix("</") {
                assert_eq!(open.pop(), name.strip_suffix('>'));
            } else if let Some(tag) = line.strip_prefix('<') {
                open.extend(tag.split([' ', '>']).next());
                assert!(declaration.contains(&format!(" -S {}:", open[open.len() - 1])), "{line}");
            } else {
                assert_eq!(line.matches('\t').count(), declaration.matches(" -P ").count());
                words.push(
                    line.split('\t').next().unwrap().replace("&amp;", "&").replace("&quot;", "\""),
                );
            }
        }
        assert!(open.is_empty() && declaration.contains(" -S div:2+"));
        // A concordance lists an aside where it stands, and the export after its text.
        let mut hits = tokens(&dir, part);
        hits.chunk_by_mut(|one, next| one["text"] == next["text"])
            .for_each(|text| text.sort_by_key(|hit| hit["start"].as_u64()));
        assert!(hits.iter().map(|hit| hit["match"].as_str().unwrap()).eq(&words));
    }
}

#[test]
fn conllu_and_text_keep_the_spacing() {
    let dir = Workdir::new();
    let sentence = r#"<w c5="VM0" hw="can">Ca</w><w c5="XX0" hw="not">n't </w><w c5="UNC" hw=""/><c c5="PUN">!</c>"#;
    dir.write(
        "A.xml",
        format!(
            r#"<bncDoc xml:id="A"><stext><u who="P1"><s n="7">{sentence}</s></u></stext></bncDoc>"#
        ),
    );
    dir.ok(&["index", "A.xml"]);
    let expected = "# newdoc id = A\n# sent_id = A:0\n# s = 7\n# speaker = P1\n# text = Can't _ !\n\
        1\tCa\tcan\tAUX\tVM0\t_\t_\t_\t_\tSpaceAfter=No\n\
        2\tn't\tnot\tPART\tXX0\t_\t_\t_\t_\t_\n\
        3\t_\t_\tX\tUNC\t_\t_\t_\t_\t_\n\
        4\t!\t!\tPUNCT\tPUN\t_\t_\t_\t_\t_\n\n";
    assert_eq!(dir.ok(&["export", "--to", "conllu"]), expected);
    assert_eq!(dir.ok(&["export", "--to", "text"]), "Can't !\n\n");
}

#[test]
fn parquet_has_a_row_for_each_token() {
    let dir = Workdir::with_sample();
    for part in PARTS {
        dir.ok(&[&["export", "--to", "parquet", "-o", "all.parquet"], part].concat());
        let reader =
            SerializedFileReader::new(File::open(dir.path("all.parquet")).unwrap()).unwrap();
        let (rows, hits) =
            (reader.into_iter().map(Result::unwrap).collect::<Vec<_>>(), tokens(&dir, part));
        assert_eq!(rows.len(), hits.len());
        for (row, hit) in rows.iter().zip(hits) {
            let cell = |name: &str| match row
                .get_column_iter()
                .find(|(column, _)| *column == name)
                .unwrap()
                .1
            {
                parquet::record::Field::Str(text) => text.clone(),
                parquet::record::Field::Null => String::new(),
                other => other.to_string(),
            };
            let path: Vec<&str> = hit["headings"]
                .as_array()
                .unwrap()
                .iter()
                .map(|title| title.as_str().unwrap())
                .collect();
            assert_eq!(
                [cell("text"), cell("word"), cell("s"), cell("speaker_id")],
                ["text", "match", "s", "speaker"].map(|key| hit[key].as_str().unwrap().to_owned())
            );
            assert_eq!(
                [cell("position"), cell("headings")],
                [hit["start"].to_string(), path.join(" > ")]
            );
        }
    }
}

#[test]
fn a_folder_gets_numbered_files_and_loses_only_stale_ones() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "one")]);
    dir.write("out/bncx-00007.parquet", "stale");
    dir.write("out/notes.parquet", "the user's");
    dir.ok(&["export", "--to", "parquet", "-o", "out"]);
    assert_eq!(dir.names("out"), ["bncx-00000.parquet", "notes.parquet"]);
    assert!(
        dir.refused(&["export", "--to", "text", "-o", "new/", "--where", "type=NONE"])
            .contains("no token")
    );
    assert!(!dir.path("new").exists());
}

#[cfg(unix)]
#[test]
fn a_failed_export_leaves_no_half_file_and_keeps_the_old_one() {
    let dir = Workdir::new();
    dir.write("A.xml", bnc_text("A", "NEWS", &"word ".repeat(5000)));
    dir.ok(&["index", "A.xml"]);
    dir.write("out/old.data", "old");
    for format in ["vrt", "conllu", "parquet", "text"] {
        let run = dir.run_on_small_disk(2, &["export", "--to", format, "-o", "out/old.data"]);
        assert!(run.status == Some(2) && run.err.contains("old.data"), "{run:?}");
        assert_eq!(
            (
                dir.names("out").len(),
                fs::read_to_string(dir.path("out/old.data")).unwrap().as_str()
            ),
            (1, "old")
        );
    }
}

#[test]
fn no_declared_name_is_one_that_cwb_derives() {
    let dir = Workdir::new();
    dir.write("a.xml", "<TEI><text><p><hi n='1'>a <hi>b</hi></hi> <hi1>c</hi1> <hi_n>d</hi_n> <word>e</word></p></text></TEI>");
    dir.ok(&["index", "a.xml"]);
    let vertical = dir.ok(&["export", "--to", "vrt"]);
    assert!(
        vertical.contains("-S hi:1+n -S hi1_:0 -S hi_n_:0 -S p:0 -S text:0+id -S word_:0 -->"),
        "{vertical}"
    );
}

#[test]
fn conllu_has_unique_sentence_ids_and_no_space_in_a_tag() {
    let dir = Workdir::new();
    for name in ["log book", "log_book"] {
        dir.write(
            &format!("texts/{name}.xml"),
            "<TEI><text><s><w pos='N sg'>tide</w></s></text></TEI>",
        );
    }
    dir.ok(&["index", "texts"]);
    let conllu = dir.ok(&["export", "--to", "conllu"]);
    let ids = Vec::from_iter(conllu.lines().filter_map(|line| line.strip_prefix("# sent_id = ")));
    assert_eq!(ids, ["log_book_:0", "log_book:0"]);
    assert!(conllu.contains("1\ttide\t_\t_\tN_sg\t"), "{conllu}");
}

#[test]
fn vertical_text_stays_within_the_structures_that_cwb_takes() {
    let dir = Workdir::new();
    let rare: String = (0..600).map(|number| format!("<e{number} k='v'>a</e{number}>")).collect();
    dir.write("a.xml", format!("<TEI><text><p n='1'>{rare}</p><p n='2'>b</p></text></TEI>"));
    dir.ok(&["index", "a.xml"]);
    let run = dir.run(&["export", "--to", "vrt"]);
    let declaration = run.out.lines().next().unwrap();
    assert_eq!(declaration.matches(" -S ").count() + declaration.matches('+').count(), 1024);
    assert!(declaration.contains(" -S p:0+n") && declaration.contains(" -S text:0+id"));
    assert!(run.err.contains("left out") && run.err.contains("e99.k"), "{}", run.err);
    assert!(run.out.contains("<e99>\na\n</e99>"));
}

#[test]
fn vertical_text_keeps_to_the_limits_and_reserved_names_of_cwb() {
    let long = "é&amp;".repeat(1000);
    let many = String::from_iter((0..30).map(|n| format!(" a{n}='{long}'")));
    let text =
        format!("<TEI><text><p{many}><set><w join='left'{many}>sea</w></set></p></text></TEI>");
    let dir = Workdir::with_files(&[("a.xml", &text)]);
    let run = dir.run(&["export", "--to", "vrt", "-o", "a.vrt"]);
    assert!(run.err.contains("are cut: a0,") && run.err.contains("p.a0"), "{}", run.err);
    let exported = std::fs::read_to_string(dir.path("a.vrt")).unwrap();
    assert!(exported.contains(" -P join_") && exported.contains("\n<set_>\n"));
    for line in exported.lines() {
        assert!(line.len() < 65_535 && line.split(['\t', '"']).all(|value| value.len() < 4096));
        assert_eq!(line.matches('&').count(), line.matches("&amp;").count());
    }
    dir.ok(&["index", "a.vrt"]);
    assert_eq!(dir.count(&[r#"[join="left"] within set"#]), 1);
}

#[test]
fn parquets_column_names_keep_letters_of_any_script() {
    let dir = Workdir::with_files(&[("a.md", "---\nЖанр текста: a\nलेखक: b\n---\nsea")]);
    dir.ok(&["export", "--to", "parquet", "-o", "a.parquet"]);
    let file = std::fs::read(dir.path("a.parquet")).unwrap();
    let file = String::from_utf8_lossy(&file);
    assert!(file.contains("жанр_текста") && file.contains("लेखक"));
}
