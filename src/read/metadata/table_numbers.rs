//! Rewrites a column of numbers such as `1 200,5` or `1,200.5` as `1200.5`.

use crate::error::Problem;
use crate::input::table::{Row, Table};

/// Only the whole column can show which mark is the decimal one. A cell with no digit, such as `NA`
/// or `-`, is a missing value and has no say. A column with any other cell that is no number stays.
pub(crate) fn normalise(table: &mut Table, column: usize) {
    let has_digit = |row: &&Row| row.cell(column).contains(|c: char| c.is_ascii_digit());
    let rows = || table.rows.iter().filter(has_digit);
    let reads_with = |row: &Row, mark: char| plain(row.cell(column), mark).is_some();
    let all_read_with = |mark: char| rows().all(|row| reads_with(row, mark));
    let numbers = || rows().filter(|row| reads_with(row, '.') || reads_with(row, ','));
    let with_comma = || numbers().find(|row| row.cell(column).contains(','));
    let (decimal_mark, doubt) = match (all_read_with('.'), all_read_with(',')) {
        (false, false) if 2 * numbers().count() <= rows().count() => return,
        (false, false) => {
            let doubt = "is not read in a column that also has values of other forms";
            (None, with_comma().map(|row| (row, doubt)))
        }
        (false, true) => (Some(','), None),
        (true, false) => (Some('.'), None),
        (true, true) => {
            (Some('.'), with_comma().map(|row| (row, "may separate thousands or decimals")))
        }
    };
    if let Some((row, doubt)) = doubt {
        let cause = format!(
            "the comma of `{}` {doubt}, so ranges do not find such numbers; write them as 1200 or 1.2",
            row.cell(column)
        );
        let warning =
            Problem { line: row.line, ..Problem::warning("unclear-number", &table.path, cause) };
        return table.warnings.push(warning);
    }
    let Some(decimal_mark) = decimal_mark else { return };
    for cell in table.rows.iter_mut().filter_map(|row| row.cells.get_mut(column)) {
        if let Some(number) = plain(cell, decimal_mark) {
            *cell = number;
        }
    }
}

/// The number without separators of thousands, and with a decimal point.
fn plain(cell: &str, decimal_mark: char) -> Option<String> {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (sign, number) = cell.split_at(usize::from(cell.starts_with('-')));
    let (whole, fraction) = number.split_once(decimal_mark).unzip();
    let groups = Vec::from_iter(whole.unwrap_or(number).split([' ', '.', ',', '\'', '’']));
    let (first, rest) = groups.split_first()?;
    let is_grouped =
        first.len() <= 3 && !first.starts_with('0') && rest.iter().all(|group| group.len() == 3);
    let is_number =
        groups.iter().copied().chain(fraction).all(is_digits) && (rest.is_empty() || is_grouped);
    let fraction = fraction.map_or(String::new(), |digits| format!(".{digits}"));
    is_number.then(|| format!("{sign}{}{fraction}", groups.concat()))
}
