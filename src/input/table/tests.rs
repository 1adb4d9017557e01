use std::io::{Cursor, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::Table;
use crate::error::{Error, Result};

/// Each row as its cells with `|` between them, or else the first problem.
fn shown(table: Result<Table>) -> String {
    match table {
        Ok(Table { header, rows, .. }) => {
            Vec::from_iter([header].iter().chain(&rows).map(|row| row.cells.join("|"))).join(" / ")
        }
        Err(Error::Input { problems, .. }) => {
            format!("{}: {}", problems[0].line, problems[0].cause)
        }
        Err(other) => panic!("{other}"),
    }
}

fn parse(bytes: impl AsRef<[u8]>) -> Result<Table> {
    Table::parse(Path::new("t"), bytes.as_ref())
}

fn sheet(rows: &[&[&str]]) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.write_row_matrix(0, 0, rows.iter().map(|row| row.iter().copied())).unwrap();
    sheet
}

fn workbook(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut book = Workbook::new();
    for sheet in sheets {
        book.push_worksheet(sheet);
    }
    book.save_to_buffer().unwrap()
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><table:table table:name='a'>{rows}</table:table></office:document-content>"
    );
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn quotation_marks_enclose_a_cell_or_are_text_and_never_swallow_rows() {
    for (text, expected) in [
        ("id\tnote\tn\na\t\"one\ntwo\"\t1\nb\tx\t2\n", "id|note|n / a|one two|1 / b|x|2"),
        ("id\tnote\na\t\"one\ntwo \"\"x\"\"\"\n", "id|note / a|one two \"x\""),
        ("id\tnote\na\t\"Go\nb\tnow\"\n", "id|note / a|\"Go / b|now\""),
        ("id\tnote\na\t\"Go\" he said\n", "id|note / a|\"Go\" he said"),
        ("id\tnote\na\t\"Go\nb\tx\n", "id|note / a|\"Go / b|x"),
        ("id,note\na,5\" disk\nb,x\nc,y\n", "id|note / a|5\" disk / b|x / c|y"),
        ("id,note\na,\"one\r\ntwo\"\r\nb,\"\"\r\n", "id|note / a|one two / b"),
        ("id,note\na,x\nb,\"Salt\n", "3: a quotation mark here is never closed"),
        ("id,note\na,\"Salt\nb,x\nc,\"Ebb\nd,y\n", "2: a quotation mark here is never closed"),
        ("sep=;\nid;note\na;\"Salt\nb;x\n", "3: a quotation mark here is never closed"),
    ] {
        assert_eq!(shown(parse(text)), expected);
    }
}

#[test]
fn a_table_of_texts_keeps_its_line_breaks() {
    for (text, expected) in [
        (
            "id;Body\n1;\"Ebb, flow,\n\nebb\"\n2;a, b, c\n",
            "id|Body / 1|Ebb, flow,\n\nebb / 2|a, b, c",
        ),
        ("body\n\"Ebb, flow\"\nlow; high\n", "body / Ebb, flow / low; high"),
        ("{\"body\":\"NaN\",\"n\":NaN}\r{\"body\":\"b\",\"n\":1}", "body|n / NaN| / b|1"),
        ("id,post\n1,body\n", "1: no column is called `body`. The table has: id, post"),
        (
            "{\"body\":\"a\\nb\",\"by\":{\"age\":7}}\n\n{\"tags\":[\"x\",\"y\"],\"body\":null}",
            "body|by.age|tags / a\nb|7 / ||x\u{1F}y",
        ),
        ("{\"body\":\"a\"}\n{\"body\"", "2: expected one JSON object on each line; see column 7"),
    ] {
        assert_eq!(shown(Table::of_texts(Path::new("t"), text, "body")), expected);
    }
}

#[test]
fn a_merged_cell_holds_for_all_that_it_covers_but_a_title_stays_a_title() {
    let mut sheet = sheet(&[&[], &["id", "class", "set"], &["a"], &["b"], &["c", "", "x"]]);
    sheet.merge_range(0, 0, 0, 2, "Our essays", &Format::new()).unwrap();
    sheet.merge_range(2, 1, 3, 2, "7A", &Format::new()).unwrap();
    assert_eq!(shown(parse(workbook([sheet]))), "id|class|set / a|7A|7A / b|7A|7A / c||x");

    let cell = |text: &str, more: &str| {
        format!(
            "<table:table-cell office:value-type='string' {more}><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let rows = [
        cell("id", "") + &cell("class", ""),
        cell("a", "") + &cell("7A", "table:number-rows-spanned='2'"),
        cell("b", "") + "<table:covered-table-cell/>",
    ];
    let rows = rows.map(|cells| format!("<table:table-row>{cells}</table:table-row>")).concat();
    assert_eq!(shown(parse(ods(&rows))), "id|class / a|7A / b|7A");

    let far = cell("x", "table:number-columns-repeated='9000'");
    let rows =
        format!("<table:table-row table:number-rows-repeated='9000'>{far}</table:table-row>");
    assert!(shown(parse(ods(&rows))).contains("past the limit of 10 million cells"));
}

#[test]
fn a_visible_sheet_comes_first_and_a_far_column_is_read() {
    let mut hidden = sheet(&[&["id", "genre"], &["a", "old"]]);
    hidden.set_hidden(true);
    let mut visible = sheet(&[&["id", "genre"], &["a", "new"]]);
    visible.set_active(true).write_column(0, 16_000, ["note", "far"]).unwrap();
    let table = parse(workbook([hidden, visible]));
    assert!(table.as_ref().unwrap().warnings.is_empty());
    assert_eq!(shown(table), "id|genre|note / a|new|far");
}

#[test]
fn an_error_or_a_formula_with_no_result_is_an_empty_cell_with_a_warning() {
    let mut first = sheet(&[&["id", "n"], &["a"], &["b"], &["c"], &["d"]]);
    for (row, result) in [(1, "#N/A"), (2, "7"), (3, "8"), (4, "blank")] {
        first.write_formula(row, 1, Formula::new("1+1").set_result(result)).unwrap();
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook([first]))).unwrap();
    let parts = Vec::from_iter((0..archive.len()).map(|number| {
        let part = archive.by_index(number).unwrap();
        let name = part.name().unwrap().to_string();
        let content = std::io::read_to_string(part).unwrap();
        (name, content.replace("<v>8</v>", "<v></v>").replace("<v>blank</v>", "<v></v>"))
    }));
    let table = parse(zipped(&Vec::from_iter(parts.iter().map(|(name, xml)| (&**name, &**xml)))));
    let warnings = table.as_ref().unwrap().warnings.iter();
    let warnings = Vec::from_iter(warnings.map(|warning| (warning.line, warning.code)));
    assert_eq!(warnings, [(2, "error-value"), (4, "formula-without-result")]);
    assert_eq!(shown(table), "id|n / a / b|7 / c / d");
}
