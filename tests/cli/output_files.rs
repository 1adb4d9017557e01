//! `-o` harms nothing.

use std::fs;

use crate::coding::save_workbook;
use crate::workdir::Workdir;

fn corpus() -> Workdir {
    Workdir::with_texts(&[("A", "NEWS", "the storm broke | a storm grew")])
}

fn read(dir: &Workdir, name: &str) -> String {
    fs::read_to_string(dir.path(name)).unwrap()
}

const WRITERS: [&[&str]; 3] = [&["freq"], &["export", "--to", "text"], &["tagger", "train"]];

#[test]
fn no_command_writes_into_an_index_or_over_what_is_read() {
    let dir = corpus();
    dir.write("other/b.txt", "rain");
    dir.ok(&["index", "other", "-i", "other-index"]);
    fs::hard_link(dir.path("texts/A.xml"), dir.path("alias")).unwrap();
    let before = (dir.names("bncx-index"), read(&dir, "texts/A.xml"));
    for command in WRITERS {
        for path in [
            "bncx-index/meta.json",
            "texts/../bncx-index/new",
            "other-index/new",
            "texts/A.xml",
            "alias",
        ] {
            dir.refused(&[command, &["-o", path]].concat());
        }
    }
    dir.refused(&["export", "--to", "parquet", "-o", "bncx-index/parts/"]);
    dir.refused(&["freq", "--format", "tsv", "-o", "texts/A.xml"]);
    dir.refused(&["keywords", "--against-index", "other-index", "-o", "other/b.txt"]);
    assert_eq!((dir.names("bncx-index"), read(&dir, "texts/A.xml")), before);
    assert_eq!(read(&dir, "other/b.txt"), "rain");
}

#[test]
fn a_script_replaces_its_own_results_and_codes_are_kept() {
    let dir = corpus();
    for word in ["storm", "broke", "storm"] {
        for file in ["out/h.csv", "out/h.xlsx", "out/h.json", "out/h.tsv"] {
            dir.write("out/.keep", "");
            dir.ok(&["query", word, "--columns", "type,R1.hw", "-o", file]);
        }
        dir.ok(&["search", word, "-o", "out/s.csv"]);
    }
    assert_eq!(dir.names("out"), [".keep", "h.csv", "h.json", "h.tsv", "h.xlsx", "s.csv"]);

    let tables = [
        ("text,start,end,sense\nA,1,2,weather\n", "out/h.backup.csv"),
        ("text;start;end;type\nA;1;2;weather\n", "out/h.backup-2.csv"),
        ("text,start,end\nA,1,2,weather\n", "out/h.backup-3.csv"),
    ];
    for ((table, backup), command) in
        tables.into_iter().zip([&["query", "storm"], WRITERS[0], WRITERS[1]])
    {
        dir.write("out/h.csv", table);
        let run = dir.run(&[command, &["-o", "out/h.csv"]].concat());
        assert!(run.status == Some(0) && run.err.contains(backup), "{}", run.err);
        assert_eq!(read(&dir, backup), table);
        assert!(!read(&dir, "out/h.csv").contains("weather"));
    }
    let rows = [vec!["text", "start", "end"], vec!["A", "1", "2", "in a column with no name"]];
    save_workbook(&dir, "out/h.xlsx", &rows.map(|row| row.into_iter().map(String::from).collect()));
    dir.ok(&["query", "storm", "-o", "out/h.xlsx"]);
    assert!(dir.path("out/h.backup.xlsx").exists());
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_permissions_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let dir = corpus();
    for (command, number) in WRITERS.into_iter().zip(0..) {
        let (link, real) = (format!("link{number}"), format!("real{number}"));
        symlink(&real, dir.path(&link)).unwrap();
        dir.ok(&[command, &["-o", &link]].concat());
        fs::set_permissions(dir.path(&real), fs::Permissions::from_mode(0o640)).unwrap();
        dir.ok(&[command, &["-o", &link]].concat());
        let file = fs::metadata(dir.path(&real)).unwrap();
        assert!(dir.path(&link).is_symlink() && file.len() > 0);
        assert_eq!(file.permissions().mode() & 0o777, 0o640);
    }
    symlink("bncx-index/new", dir.path("inward")).unwrap();
    dir.refused(&["freq", "-o", "inward"]);
}

#[test]
fn a_dash_is_standard_output_and_an_ending_is_kept_to() {
    let dir = corpus();
    for command in WRITERS {
        let output =
            dir.command(crate::workdir::PROGRAM, &[command, &["-o", "-"]].concat()).output();
        assert!(!output.unwrap().stdout.is_empty(), "{command:?}");
        for file in ["x.parquet", "x.tsv.gz", "x.ODS"] {
            dir.refused(&[command, &["-o", file]].concat());
        }
    }
    dir.refused(&["freq", "--format", "csv", "-o", "x.xlsx"]);
    assert_eq!(dir.names(""), ["bncx-index", "texts"]);
    dir.ok(&["freq", "-o", "x.ndjson"]);
    assert!(read(&dir, "x.ndjson").starts_with('{'));
    assert!(dir.run(&["freq", "--format", "tsv", "-o", "x.csv"]).err.contains("note:"));
}
