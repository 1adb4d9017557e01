//! A list as a person saves it: one item to a line, or one column of a workbook.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::table::{Row, Table, fault};
use super::{encoding, workbook};
use crate::error::{Problem, Result};
use crate::text::fold::to_nfc;

/// The columns of a workbook that is read as a list.
const MOST_COLUMNS: usize = 100;

/// The lines in which a table's header is sought.
const MOST_TITLE_LINES: usize = 10;

/// The items of a list, each as a row of one cell.
pub(crate) fn items(path: &Path, bytes: &[u8]) -> Result<Table> {
    let mut table = lines(path, bytes)?;
    check_separators(&mut table)?;
    for row in &mut table.rows {
        if has_csv_columns(path, &row.cells[0]) || row.cells.len() > 1 {
            return Err(fault(path, row.line, "expected one value, and found several columns"));
        }
        // A spreadsheet puts quotes around a value that holds a comma or a quotation mark.
        if let Some(value) = unquoted(&row.cells[0]) {
            row.cells[0] = value;
        }
    }
    Ok(table)
}

/// Refuses a list most of whose lines are like `light,` or `light,12`, and warns of any other word
/// with a separator, since that becomes part of the value.
fn check_separators(table: &mut Table) -> Result<()> {
    let parted = table.rows.iter().filter_map(|row| {
        let (word, rest) = row.cell(0).split_once([',', ';'])?;
        (word.contains(char::is_alphabetic) && !word.starts_with('"')).then_some((row, rest))
    });
    let mut with_columns = parted.clone().filter(|(_, rest)| !rest.contains(char::is_alphabetic));
    let advice =
        "Write one value on each line, with quotes around any that holds a comma or a semicolon";
    if 2 * with_columns.clone().count() > table.rows.len()
        && let Some((row, _)) = with_columns.next()
    {
        let cause =
            format!("expected one value, and found a separator in `{}`. {advice}", row.cell(0));
        return Err(fault(&table.path, row.line, cause));
    }
    let warning = parted.clone().next().map(|(row, _)| {
        let cause = format!("`{}` is read as one value, with its separator. {advice}", row.cell(0));
        Problem { line: row.line, ..Problem::warning("separator-in-value", &table.path, cause) }
    });
    table.warnings.extend(warning);
    Ok(())
}

/// The separator that follows a word at the end of every line, as if a second column were empty.
fn trailing_separator(rows: &[Row]) -> Option<char> {
    let ends_in = |row: &Row, separator: char| {
        row.cell(0).strip_suffix(separator).is_some_and(|query| {
            !query.contains([separator, '"', '[']) && query.ends_with(|c: char| !c.is_whitespace())
        })
    };
    let is_everywhere = |&separator: &char| rows.iter().all(|row| ends_in(row, separator));
    [';', ','].into_iter().find(is_everywhere).filter(|_| !rows.is_empty())
}

/// A table that has a column of queries under the name `column`, or else a list with one query to a
/// line, which is given that header.
pub(crate) fn queries(path: &Path, bytes: &[u8], column: &str) -> Result<Table> {
    let mut table = lines(path, bytes)?;
    let is_name = |cell: &str| cell.trim().trim_matches('"').eq_ignore_ascii_case(column);
    let first = table.rows.first().map_or(&[][..], |row| &row.cells);
    let has_header = first.iter().any(|cell| is_name(cell));
    let is_unquoted = !first.iter().any(|cell| cell.contains('"'));
    let is_header = |line: &str, separators: &[char]| {
        !has_header && !line.starts_with(['(', '[']) && line.split(separators).any(is_name)
    };
    let starts_as_table = matches!(first, [line]
        if is_header(line, &[',', ';', '|']) || line.starts_with("sep=") || has_csv_columns(path, line));
    // A title may stand above the header. Below the first line, a `|` is taken for part of a query.
    let has_later_header = table.rows.iter().take(MOST_TITLE_LINES).any(|row| {
        matches!(&row.cells[..], [line] if line.contains([',', ';']) && is_header(line, &[',', ';']))
    });
    let has_columns = table.rows.iter().any(|row| row.cells.len() > 1);
    if let Some(separator) = trailing_separator(&table.rows) {
        let cause = format!("each line ends in `{separator}`");
        if starts_as_table {
            return Err(fault(path, table.rows[0].line, cause + "; delete it from the lines"));
        }
        let cause = cause + ", which is read as part of its query; delete it unless you mean that";
        table.warnings.push(Problem::warning("separator-in-value", path, cause));
    }
    if starts_as_table || has_later_header || has_columns && !(has_header && is_unquoted) {
        let table = Table::parse(path, bytes)?;
        if !table.header.cells.iter().any(|cell| is_name(cell)) {
            let names = table.header.cells.join(", ");
            let cause = format!("no column is called `{column}`. The table has: {names}");
            return Err(fault(path, table.header.line, cause));
        }
        return Ok(table);
    }
    // In a file that was typed, the quotes of `"the" "cat"` are part of the query. They are taken
    // for a spreadsheet's only if the header has them too, or if those inside the cell are doubled.
    let is_all_quoted = has_header && !is_unquoted;
    if !workbook::is_workbook(bytes) {
        for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
            if let Some(value) = unquoted(cell).filter(|own| is_all_quoted || own.contains('"')) {
                *cell = value;
            }
        }
    }
    table.header = match has_header {
        true => table.rows.remove(0),
        false => Row { line: 0, cells: vec![column.to_owned()] },
    };
    match table.rows.iter().find(|row| row.cells.len() > table.header.cells.len()) {
        Some(row) => Err(fault(path, row.line, "this row has more cells than the header")),
        None => Ok(table),
    }
}

/// Whether a line of a CSV file has a separator outside quotes. A separator alone is a value.
fn has_csv_columns(path: &Path, line: &str) -> bool {
    let is_csv = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
    is_csv && line.len() > 1 && line.split('"').step_by(2).any(|part| part.contains([',', ';']))
}

/// The value of a cell that is quoted as in CSV.
fn unquoted(cell: &str) -> Option<String> {
    let inner = cell.strip_prefix('"')?.strip_suffix('"').filter(|inner| !inner.is_empty())?;
    (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
}

/// The lines that are not empty, cut at tabs, or the rows of a workbook's first sheet. The header is empty.
fn lines(path: &Path, bytes: &[u8]) -> Result<Table> {
    let header = Row { line: 0, cells: Vec::new() };
    let mut table = Table { path: path.to_owned(), header, rows: Vec::new(), warnings: Vec::new() };
    let mut add = |line: u64, cells: &mut dyn Iterator<Item = &str>| {
        let mut cells = Vec::from_iter(cells.map(|cell| to_nfc(cell.trim()).into_owned()));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if !cells.is_empty() {
            table.rows.push(Row { line, cells });
        }
    };
    if workbook::is_workbook(bytes) {
        for (line, cells) in first_sheet(path, bytes)? {
            add(line, &mut cells.iter().map(String::as_str));
        }
        return Ok(table);
    }
    let decoded = encoding::decode(bytes);
    if let Some((_, cause)) = decoded.error {
        return Err(fault(path, 1, cause));
    }
    let text = decoded.text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    for (line, content) in (1..).zip(text.split(['\n', '\r'])) {
        if content.contains('\0') {
            return Err(fault(path, line, "this is not a text file: it holds a NUL character"));
        }
        add(line, &mut content.split('\t'));
    }
    if decoded.warning.is_some() {
        let cause = "bytes that are not UTF-8 are read as Windows-1252; save the list as UTF-8 if \
            it is in another encoding";
        table.warnings.push(Problem::warning("guessed-table-encoding", path, cause));
    }
    Ok(table)
}

fn first_sheet(path: &Path, bytes: &[u8]) -> Result<BTreeMap<u64, Vec<String>>> {
    let sheets = workbook::sheets(bytes).map_err(|cause| fault(path, 1, cause))?;
    let is_used = |sheet: &workbook::Sheet| !sheet.is_hidden && !sheet.cells.is_empty();
    let cells = sheets.into_iter().find(is_used).map(|sheet| sheet.cells).unwrap_or_default();
    // Only the columns that hold a value count, wherever they stand.
    let columns = Vec::from_iter(BTreeSet::from_iter(cells.iter().map(|cell| cell.column)));
    if columns.len() > MOST_COLUMNS {
        return Err(fault(path, 1, format!("a list has at most {MOST_COLUMNS} columns")));
    }
    let mut rows: BTreeMap<u64, Vec<String>> = BTreeMap::new();
    for cell in cells {
        let row = rows.entry(u64::from(cell.row) + 1).or_default();
        let column = columns.partition_point(|&column| column < cell.column);
        row.resize(row.len().max(column + 1), String::new());
        row[column] = cell.text;
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_queries(text: &str) -> Vec<String> {
        let table = queries(Path::new("q"), text.as_bytes(), "query").unwrap();
        let column = table.header.cells.iter().position(|name| name == "query").unwrap();
        table.rows.iter().map(|row| row.cell(column).to_owned()).collect()
    }

    #[test]
    fn a_querys_own_quotes_and_commas_stay() {
        let wanted = [r#""a""#, r#""a" "b""#, "a (+){0,3} b"];
        assert_eq!(read_queries(&wanted.join("\r\n")), wanted);
        assert_eq!(read_queries(&format!("name\tquery\nx\t{}", wanted.join("\nx\t"))), wanted);
        let saved = [r#""""a""""#, r#""""a"" ""b""""#, r#""a (+){0,3} b""#];
        assert_eq!(read_queries(&format!("name,query\nx,{}", saved.join("\nx,"))), wanted);
        assert_eq!(read_queries(&format!("\"query\"\n{}", saved.join("\n"))), wanted);
        assert_eq!(read_queries("My study\n\nname,query\nx,tea\ny,milk\n"), ["tea", "milk"]);
        assert_eq!(read_queries("name\tquery\nx\t\"[c5=\"\"VM0\"\"]\""), [r#"[c5="VM0"]"#]);
    }

    #[test]
    fn a_list_has_one_column() {
        let list = items(Path::new("l"), b"\xEF\xBB\xBFtea \r\n\n\"1,000\"\n\"\n").unwrap();
        assert_eq!(Vec::from_iter(list.rows.iter().map(|row| row.cell(0))), ["tea", "1,000", "\""]);
        assert!(items(Path::new("l"), b"tea\t12\n").is_err());
        assert!(items(Path::new("l.csv"), b"tea,12\n").is_err());
        assert!(items(Path::new("l.csv"), b"\"1,000\"\n,\n").is_ok());
        assert!(queries(Path::new("q.csv"), b"word,count\ntea,12\n", "query").is_err());
        assert!(queries(Path::new("q"), b"word\tcount\ntea\t12\n", "query").is_err());
    }
}
