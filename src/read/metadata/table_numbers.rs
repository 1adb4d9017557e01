//! Rewrites a column of numbers such as `1 200,5` or `1,200.5` as `1200.5`.

use crate::error::Problem;
use crate::input::table::Table;

/// Only the whole column can show which mark is the decimal one. One that is not all numbers stays.
pub(crate) fn normalise(table: &mut Table, column: usize) {
    let cells = || table.rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
    let all_read_with = |mark: char| cells().all(|cell| plain(cell, mark).is_some());
    let decimal_mark = match (all_read_with('.'), all_read_with(',')) {
        (false, false) => return,
        (false, true) => ',',
        (true, is_doubtful) => {
            let with_comma = table.rows.iter().find(|row| row.cell(column).contains(','));
            if let Some(row) = with_comma.filter(|_| is_doubtful) {
                let cause = format!(
                    "the comma of `{}` may separate thousands or decimals, so ranges do not find such numbers; write them as 1200 or 1.2",
                    row.cell(column)
                );
                let warning = Problem {
                    line: row.line,
                    ..Problem::warning("unclear-number", &table.path, cause)
                };
                return table.warnings.push(warning);
            }
            '.'
        }
    };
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
