//! Puts the values of a user's table in the forms that `--where` compares: spreadsheets write dates
//! and numbers in many others.

use super::table_numbers;
use crate::corpus::period::{Period, year_of};
use crate::error::{Problem, Result};
use crate::input::table::{Table, fault};

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
    "november", "december",
];

/// `keys` has the key of each column. A column with no key, such as that of the ids, stays as it is.
pub(crate) fn normalise(table: &mut Table, keys: &[String]) -> Result<()> {
    for row in &mut table.rows {
        for (cell, key) in row.cells.iter_mut().zip(keys).filter(|(_, key)| !key.is_empty()) {
            *cell = plain_value(cell, key);
        }
    }
    for column in (0..keys.len()).filter(|&column| !matches!(keys[column].as_str(), "" | "date")) {
        table_numbers::normalise(table, column);
    }
    keys.iter().position(|key| key == "date").map_or(Ok(()), |column| dates_to_iso(table, column))
}

fn plain_value(cell: &str, key: &str) -> String {
    let narrow = |c: char| match c {
        '０'..='９' | '．' | '－' | '／' => char::from((u32::from(c) - 0xFEE0) as u8),
        _ => c,
    };
    let cell = cell.replace(char::is_whitespace, " ");
    let number: String = cell.chars().map(narrow).collect();
    if !number.chars().all(|c| c.is_ascii_digit() || ".-/".contains(c)) {
        return cell;
    }
    // A column with an empty cell makes pandas write its whole numbers so.
    match number.strip_suffix(".0") {
        Some(whole) if matches!(key, "year" | "date" | "birth" | "age") => whole.to_owned(),
        _ => number,
    }
}

enum Date {
    /// Year, month and day.
    Certain(u32, u32, u32),
    /// A year, after a day and a month in an order that only the whole column can show.
    EitherOrder(u32, u32, u32),
}

fn parse(cell: &str) -> Option<Date> {
    if cell.len() == 8 && cell.bytes().all(|byte| byte.is_ascii_digit()) {
        let number: u32 = cell.parse().ok()?;
        return Some(Date::Certain(number / 10_000, number / 100 % 100, number % 100));
    }
    // A time may follow, also as ISO writes it: 1999-03-04T10:30:00Z.
    let is_iso_time = cell.as_bytes().get(10) == Some(&b'T');
    let cell = if is_iso_time { &cell[..10] } else { cell };
    let parts = cell.split([' ', '.', '/', '-', ',']).filter(|part| !part.is_empty());
    let parts: Vec<&str> = parts.take_while(|part| !part.contains(':')).collect();
    let &[first, second, third] = parts.as_slice() else { return None };
    let year = |part: &str| part.parse().ok().filter(|_| part.len() == 4);
    let day = |part: &str| part.trim_end_matches(char::is_alphabetic).parse().ok();
    let month = |part: &str| {
        let is_named = |name: &&str| part.len() >= 3 && name.starts_with(&part.to_lowercase());
        MONTHS.iter().position(is_named).map(|index| index as u32 + 1)
    };
    Some(match (year(first), month(first), month(second)) {
        (Some(year), _, named) => Date::Certain(year, named.or(second.parse().ok())?, day(third)?),
        (_, Some(month), _) => Date::Certain(year(third)?, month, day(second)?),
        (_, _, Some(month)) => Date::Certain(year(third)?, month, day(first)?),
        _ if cell.contains('.') => Date::Certain(year(third)?, second.parse().ok()?, day(first)?),
        _ => Date::EitherOrder(year(third)?, first.parse().ok()?, second.parse().ok()?),
    })
}

/// What some dates show about the order of their days and months.
#[derive(Clone, Copy, Default)]
struct DateOrder {
    is_day_first: bool,
    is_month_first: bool,
}

impl DateOrder {
    fn of<'d>(dates: impl IntoIterator<Item = &'d str>) -> DateOrder {
        let mut order = DateOrder::default();
        for date in dates {
            if let Some(Date::EitherOrder(_, first, second)) = parse(date) {
                order.is_day_first |= first > 12;
                order.is_month_first |= second > 12;
            }
        }
        order
    }

    fn to_iso(self, date: &str) -> Option<String> {
        let (year, month, day) = match parse(date)? {
            Date::Certain(year, month, day) => (year, month, day),
            Date::EitherOrder(_, first, second)
                if self.is_day_first == self.is_month_first && first != second =>
            {
                return None;
            }
            Date::EitherOrder(year, day, month) if self.is_day_first => (year, month, day),
            Date::EitherOrder(year, month, day) => (year, month, day),
        };
        (month <= 12 && day <= 31).then(|| format!("{year:04}-{month:02}-{day:02}"))
    }
}

/// The ISO form of a date that has no column around it to show the order of its day and month.
pub(crate) fn lone_date_to_iso(date: &str) -> Option<String> {
    DateOrder::of([date]).to_iso(date)
}

/// The cause of a warning about a date that was not converted, unless ranges can read it as it is.
pub(crate) fn on_unclear_date(date: &str) -> Option<String> {
    if date.is_empty() || Period::parse(date).is_some() {
        return None;
    }
    let lack = match year_of(date) {
        Some(_) => "only a range that has its whole year finds it",
        None => "it gives no year",
    };
    Some(format!("the date `{date}` is not clear, so {lack}; write it as 1999-03-04"))
}

fn dates_to_iso(table: &mut Table, column: usize) -> Result<()> {
    let order = DateOrder::of(table.rows.iter().map(|row| row.cell(column)));
    for row in &mut table.rows {
        let Some(cell) = row.cells.get_mut(column) else { continue };
        if let Some(date) = order.to_iso(cell) {
            *cell = date;
        } else if cell.parse().is_ok_and(|number: f64| number >= 10_000.0) {
            let cause = format!(
                "the date `{cell}` may be a spreadsheet's count of days; write it as 1999-03-04"
            );
            return Err(fault(&table.path, row.line, cause));
        } else if let Some(cause) = on_unclear_date(cell) {
            table.warnings.push(Problem {
                line: row.line,
                ..Problem::warning("unclear-date", &table.path, cause)
            });
        }
    }
    Ok(())
}
