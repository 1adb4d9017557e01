//! The way to a spreadsheet and back.

use calamine::{Data, Reader, Xlsx};

use crate::workdir::Workdir;

pub fn sheet(dir: &Workdir, file: &str, name: &str) -> Vec<Vec<String>> {
    let mut book: Xlsx<_> = calamine::open_workbook(dir.path(file)).unwrap();
    book.worksheet_range(name)
        .unwrap()
        .rows()
        .map(|row| row.iter().map(Data::to_string).collect())
        .collect()
}

pub fn save_workbook(dir: &Workdir, file: &str, rows: &[Vec<String>]) {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
    book.save(dir.path(file)).unwrap();
}

fn corpus() -> Workdir {
    Workdir::with_texts(&[
        ("A", "NEWS", "the café light =1+1 | a light 007"),
        ("B", "FICTION", "light work , red light"),
    ])
}

#[test]
fn a_workbook_has_typed_cells_and_says_where_they_came_from() {
    let dir = corpus();
    dir.ok(&["query", "light", "--context", "1", "-o", "hits.xlsx"]);
    let mut book: Xlsx<_> = calamine::open_workbook(dir.path("hits.xlsx")).unwrap();
    let cells = book.worksheet_range("results").unwrap();
    assert_eq!(
        [&cells[(1, 2)], &cells[(1, 6)], &cells[(2, 6)]],
        [&Data::Float(2.0), &Data::String("=1+1".into()), &Data::String("007".into())]
    );
    assert!(book.worksheet_formula("results").unwrap().is_empty());
    let about = sheet(&dir, "hits.xlsx", "about");
    assert_eq!(
        about[..2],
        [
            ["command", "bncx query light --context 1 -o hits.xlsx"],
            ["fingerprint", &dir.fingerprint("bncx-index")]
        ]
    );
    assert_eq!(dir.count(&["--hits", "hits.xlsx"]), 4);
    assert!(
        dir.refused(&["freq", "--hits", "hits.xlsx", "-o", "hits.xlsx"]).contains("would be lost")
    );
}

#[test]
fn a_table_comes_back_however_it_was_saved() {
    let dir = corpus();
    let rows = [
        ["My study", "", "", "", ""],
        [""; 5],
        ["Sense", "END", "match", "text", "start"],
        ["weight", "1", "light", "B", "0"],
        [""; 5],
        ["Lamp", "3", "café light", "A", "1"],
        ["lamp", "5", "light", "B", "4"],
    ];
    let saved = |separator: &str| rows.map(|row| row.join(separator)).join("\r\n");
    dir.write("a.csv", encoding_rs::WINDOWS_1252.encode(&saved(";")).0);
    dir.write(
        "b.txt",
        Vec::from_iter(
            format!("\u{FEFF}{}", saved("\t")).encode_utf16().flat_map(u16::to_le_bytes),
        ),
    );
    save_workbook(&dir, "c.xlsx", &rows.map(|row| row.map(String::from).to_vec()));
    for file in ["a.csv", "b.txt", "c.xlsx"] {
        assert_eq!(
            dir.column(&["freq", "--hits", file, "--by", "sense"], "count"),
            ["2", "1"],
            "{file}"
        );
        assert_eq!(
            dir.column(
                &["query", "--hits", file, "--where", "sense=lamp", "--where", "type=FICTION"],
                "start"
            ),
            ["4"]
        );
    }
    let hits = ["--hits", "a.csv"];
    assert_eq!(
        dir.column(&["distribution", "--by", "type,sense", hits[0], hits[1]], "words"),
        ["4", "4", "7"]
    );
    assert_eq!(dir.count(&["light", hits[0], hits[1]]), 2);
    assert_eq!(
        dir.column(
            &["keywords", "--where", "sense=lamp", "--by", "last.word", hits[0], hits[1]],
            "against_count"
        ),
        ["1"]
    );
    for statistic in [
        &["distribution", "--by", "type,sense"][..],
        &["freq", "--by", "sense,L1.word"],
        &["collocates", "--min", "1"],
    ] {
        dir.assert_rows_open(statistic, &hits);
    }
}

#[test]
fn each_row_that_fits_nothing_is_named() {
    let dir = corpus();
    dir.write("t.csv", "text,start,end,match,code\nA,2,3,light,x\nA,1,2,light,x\nZ,0,1,light,x\nB,4,90,,x\nB,one,2,,x\nA,2,3,light,y\n");
    let said = dir.refused(&["freq", "--hits", "t.csv"]);
    let causes = [
        "row 3: the match is `light`, but A has `café`",
        "row 4: no text",
        "row 5: B has no hit",
        "row 6: expected two",
        "row 7 is the same hit as row 2",
    ];
    assert!(causes.iter().all(|cause| said.contains(cause)), "{said}");
    dir.write("u.csv", "text,match\nA,light\n");
    assert!(dir.refused(&["freq", "--hits", "u.csv"]).contains("no column `start`"));
    dir.write("v.xlsx", "PK\x03\x04 cut short");
    assert!(dir.refused(&["freq", "--hits", "v.xlsx"]).contains("v.xlsx"));
}

#[test]
fn every_format_of_a_concordance_reads_back_as_the_same_hits() {
    let dir = Workdir::with_sample();
    for query in [
        &["<vocal/>"][..],
        &["<pause/>"],
        &["[]{3}", "--sample", "400", "--tags"],
        &["[]", "--sample", "400", "--marks"],
    ] {
        let own = ["text", "start", "end", "speaker"]
            .map(|key| dir.column(&[&["query"], query].concat(), key));
        for file in ["t.csv", "t.tsv", "t.xlsx"] {
            dir.ok(&[&["query", "-o", file], query].concat());
            assert_eq!(
                ["text", "start", "end", "speaker"]
                    .map(|key| dir.column(&["query", "--hits", file], key)),
                own,
                "{query:?} {file}"
            );
        }
    }
}
