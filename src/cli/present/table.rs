//! Aligned columns that fit the screen.

use unicode_width::UnicodeWidthStr;

use super::screen::{Ink, cut, shown};
use super::{Collected, Screen};
use crate::output::{Cell, Look};

const GAP: usize = 2;
const BAR_WIDTH: usize = 30;
const STRIP_WIDTH: usize = 50;
const NARROWEST: usize = 4;

struct Drawn<'a> {
    name: &'a str,
    look: Look,
    is_numeric: bool,
    cells: Vec<String>,
    width: usize,
}

fn or_none(value: &str) -> &str {
    if value.is_empty() { "(none)" } else { value }
}

pub(super) fn draw(table: &Collected, screen: &Screen) -> String {
    let mut columns = Vec::new();
    for (number, column) in
        table.columns.iter().enumerate().filter(|(_, column)| column.look != Look::Hidden)
    {
        let cells = || table.rows.iter().map(|row| &row[number]);
        let is_numeric = cells().any(|cell| matches!(cell, Cell::Count(_) | Cell::Number(_)));
        let texts: Vec<String> = match column.look {
            Look::Strip => vec![String::new(); table.rows.len()],
            // Any token of an n-gram may lack a value.
            Look::Value if column.name == "ngram" => cells()
                .map(|cell| Vec::from_iter(shown(cell).split(' ').map(or_none)).join(" "))
                .collect(),
            // The first column names its row.
            Look::Plain | Look::Value if number == 0 || column.look == Look::Value => {
                cells().map(|cell| or_none(&shown(cell)).to_owned()).collect()
            }
            _ => cells().map(shown).collect(),
        };
        if column.look == Look::IfAny && texts.iter().all(String::is_empty) {
            continue;
        }
        // In the BNC, the place to cite is the sentence's number.
        if column.name == "ref"
            && (0..table.rows.len()).all(|row| table.cell(row, "ref") == table.cell(row, "s"))
        {
            continue;
        }
        // Where every key is the speaker's, that need not take room.
        let name = column
            .name
            .strip_prefix("speaker.")
            .filter(|_| column.look == Look::IfAny)
            .unwrap_or(&column.name);
        let width = if column.look == Look::Strip {
            STRIP_WIDTH
        } else {
            texts.iter().map(|text| text.width()).fold(name.width(), usize::max)
        };
        let look = if column.look == Look::Bar { Look::Plain } else { column.look };
        columns.push((number, Drawn { name, look, is_numeric, cells: texts, width }));
        if column.look == Look::Bar {
            columns.push((
                number,
                Drawn {
                    name: "",
                    look: Look::Bar,
                    is_numeric: false,
                    cells: Vec::new(),
                    width: BAR_WIDTH,
                },
            ));
        }
    }
    let room = screen.width.unwrap_or(usize::MAX);
    // A narrow concordance reads as running text.
    let gap = if room < 100 && columns.iter().any(|(_, column)| column.look == Look::Match) {
        1
    } else {
        GAP
    };
    let left_out = fit(&mut columns, room, gap);
    for (number, column) in &mut columns {
        let cells = table.rows.iter().map(|row| &row[*number]);
        match column.look {
            Look::Bar => column.cells = bars(cells, column.width),
            Look::Strip => column.cells = cells.map(|cell| strip(cell, column.width)).collect(),
            _ => {}
        }
    }
    let line = |row: Option<usize>| {
        let cells: Vec<String> =
            columns.iter().map(|(_, column)| column.cell(row, screen)).collect();
        cells.join(&" ".repeat(gap)).trim_end().to_owned() + "\n"
    };
    let lines: String =
        std::iter::once(None).chain((0..table.rows.len()).map(Some)).map(line).collect();
    if left_out.is_empty() {
        return lines;
    }
    let remark = screen
        .wrap(
            &crate::output::escape_controls(&format!("No room for: {}", left_out.join(", ")), ""),
            0,
        )
        .join("\n");
    lines + &screen.paint(&remark, Ink::Faint) + "\n"
}

/// Columns that give way to the words and their context, the least needed first.
#[rustfmt::skip]
const DISPENSABLE: [&str; 15] = [
    "page", "headings", "aside", "entry", "speaker", "s", "mi3", "z", "corpus_count", "expected", "against_per_million", "t", "range", "log_dice", "per_million",
];

/// Drops columns and narrows others, and returns the names of the figures that were dropped.
fn fit<'a>(columns: &mut Vec<(usize, Drawn<'a>)>, room: usize, gap: usize) -> Vec<&'a str> {
    // Below these widths, other columns go before a column is cut any more.
    let comfortable = |column: &Drawn| match column.look {
        Look::Left | Look::Right => 42,
        Look::Value => 36,
        Look::Match => 32,
        Look::Bar => 10,
        _ => 14,
    };
    let needed = |columns: &[(usize, Drawn)], width: &dyn Fn(&Drawn) -> usize| {
        columns.iter().map(|(_, column)| width(column) + gap).sum::<usize>().saturating_sub(gap)
    };
    let has_bar = columns.iter().any(|(_, column)| column.look == Look::Bar);
    let mut left_out = Vec::new();
    for name in DISPENSABLE {
        let least = |column: &Drawn| {
            if column.is_numeric { column.width } else { column.width.min(comfortable(column)) }
        };
        // A line keeps one way to cite it.
        let is_only_place = name == "s" && !columns.iter().any(|(_, column)| column.name == "ref");
        let is_dispensable = |column: &Drawn| {
            column.name == name
                && !is_only_place
                && (column.look == Look::IfAny || column.is_numeric && !has_bar)
        };
        if let Some(at) = columns
            .iter()
            .position(|(_, column)| is_dispensable(column))
            .filter(|_| needed(columns, &least) > room)
        {
            left_out.extend(columns.remove(at).1.is_numeric.then_some(name));
        }
    }
    columns.iter_mut().for_each(|(_, column)| column.width = column.width.min(room));
    for _ in room..needed(columns, &|column| column.width) {
        let narrowable = columns
            .iter_mut()
            .map(|(_, column)| column)
            .filter(|column| !column.is_numeric && column.width > NARROWEST);
        match narrowable.max_by_key(|column| column.width * 1000 / comfortable(column)) {
            Some(widest) => widest.width -= 1,
            None => break,
        }
    }
    left_out
}

impl Drawn<'_> {
    /// `None` is the row of names.
    fn cell(&self, row: Option<usize>, screen: &Screen) -> String {
        let name = crate::output::escape_controls(self.name, "");
        // Of a path of headings, the innermost says most.
        let keeps_end = row.is_some() && (self.look == Look::Left || self.name == "headings");
        let text = cut(row.map_or(&name, |row| &self.cells[row]), self.width, keeps_end);
        let ink = match self.look {
            _ if row.is_none() => Ink::Bold,
            Look::Match => Ink::Hit,
            Look::IfAny => Ink::Faint,
            _ => Ink::Plain,
        };
        let padding = " ".repeat(self.width.saturating_sub(text.width()));
        let text = screen.paint(&text, ink);
        if self.is_numeric || self.look == Look::Left { padding + &text } else { text + &padding }
    }
}

fn bars<'a>(cells: impl Iterator<Item = &'a Cell>, width: usize) -> Vec<String> {
    let number = |cell: &Cell| match *cell {
        Cell::Number(number) => number,
        Cell::Count(count) => count as f64,
        _ => 0.0,
    };
    let numbers: Vec<f64> = cells.map(number).collect();
    let largest = numbers.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let bar = |number: &f64| {
        let eighths = (number / largest * (8 * width) as f64).ceil() as usize;
        "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
    };
    numbers.iter().map(bar).collect()
}

fn strip(cell: &Cell, width: usize) -> String {
    let Cell::Json(serde_json::Value::Array(bins)) = cell else { return String::new() };
    let mut sums = vec![0; width];
    bins.iter()
        .enumerate()
        .for_each(|(bin, hits)| sums[bin * width / bins.len()] += hits.as_u64().unwrap_or(0));
    let largest = sums.iter().copied().fold(4, u64::max);
    sums.iter()
        .map(|hits| ['·', '░', '▒', '▓', '█'][(4 * hits).div_ceil(largest) as usize])
        .collect()
}
