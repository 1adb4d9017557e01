//! One column of a result, whose type follows from its cells.

use serde_json::Value;

use crate::output::Cell;

/// A column's type is that of its cells. Where they differ, it is the later of these.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    #[default]
    Unknown,
    Bool,
    Integer,
    Real,
    /// A list of strings. Like `Json`, it is kept as JSON text.
    Texts,
    Json,
    Text,
}

impl Kind {
    /// The names are those in a pickled table.
    pub const NAMES: [(&str, Kind); 6] = [
        ("bool", Kind::Bool),
        ("integer", Kind::Integer),
        ("real", Kind::Real),
        ("texts", Kind::Texts),
        ("json", Kind::Json),
        ("text", Kind::Text),
    ];
}

/// Only the vector that suits the kind is filled.
#[derive(Default)]
pub(super) struct Values {
    pub name: String,
    pub kind: Kind,
    pub is_hidden: bool,
    pub is_present: Vec<bool>,
    pub integers: Vec<i64>,
    pub reals: Vec<f64>,
    text: String,
    ends: Vec<usize>,
}

fn kind_of(cell: &Cell) -> Kind {
    match cell {
        Cell::Missing | Cell::Json(Value::Null) => Kind::Unknown,
        Cell::Json(Value::Bool(_)) => Kind::Bool,
        Cell::Count(_) => Kind::Integer,
        Cell::Number(_) => Kind::Real,
        Cell::Path(_) => Kind::Texts,
        Cell::Text(_) => Kind::Text,
        _ => Kind::Json,
    }
}

/// A column with no value cannot show its type, so it goes by its name.
pub(super) fn usual_kind(name: &str) -> Kind {
    match name {
        "against_count" | "column" | "corpus_count" | "count" | "depth" | "end" | "line"
        | "range" | "start" | "texts" | "tokens" | "words" => Kind::Integer,
        "against_range" | "hapaxes" | "sentences" | "shared" | "types" | "variants" => {
            Kind::Integer
        }
        "against_per_million"
        | "dp"
        | "expected"
        | "juilland_d"
        | "ll"
        | "log_dice"
        | "log_ratio"
        | "mi"
        | "mi3"
        | "per_million"
        | "score"
        | "t"
        | "z" => Kind::Real,
        "against_log_dice" | "share" | "similarity" | "zipf" => Kind::Real,
        "lexical_density" | "mattr" | "mtld" | "sttr" | "ttr" | "word_length"
        | "words_per_sentence" => Kind::Real,
        "focus" | "starts_paragraph" => Kind::Bool,
        "headings" => Kind::Texts,
        _ => Kind::Text,
    }
}

impl Values {
    pub fn new(name: String, is_hidden: bool) -> Values {
        Values { name, is_hidden, ..Values::default() }
    }

    pub fn text(&self, row: usize) -> Option<&str> {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.is_present[row].then(|| &self.text[start..self.ends[row]])
    }

    /// The bytes of text in these rows, of a column that is kept as text.
    pub fn text_bytes(&self, rows: std::ops::Range<usize>) -> usize {
        let start = |row: usize| row.checked_sub(1).map_or(0, |before| self.ends[before]);
        start(rows.end) - start(rows.start)
    }

    pub fn push(&mut self, cell: &Cell) {
        let kind = kind_of(cell);
        if kind > self.kind {
            self.widen(kind);
        }
        self.is_present.push(kind != Kind::Unknown);
        match (self.kind, cell) {
            (Kind::Unknown, _) => {}
            (Kind::Bool | Kind::Integer, &Cell::Count(count)) => self.integers.push(count as i64),
            (Kind::Bool | Kind::Integer, _) => self.integers.push((*cell == true.into()).into()),
            (Kind::Real, &Cell::Number(number)) => self.reals.push(number),
            (Kind::Real, &Cell::Count(count)) => self.reals.push(count as f64),
            (Kind::Real, _) => self.reals.push(f64::NAN),
            (Kind::Text, _) => self.push_text(&cell.as_text()),
            _ => self.push_text(&serde_json::to_string(cell).unwrap_or_default()),
        }
    }

    fn push_text(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    fn cell(&self, row: usize) -> Cell {
        match self.kind {
            _ if !self.is_present[row] => Cell::Missing,
            Kind::Bool => (self.integers[row] != 0).into(),
            Kind::Integer => Cell::Count(self.integers[row] as u64),
            Kind::Real => Cell::Number(self.reals[row]),
            Kind::Text => self.text(row).unwrap_or("").into(),
            _ => Cell::Json(self.text(row).and_then(|json| json.parse().ok()).unwrap_or_default()),
        }
    }

    pub fn widen(&mut self, kind: Kind) {
        let name = std::mem::take(&mut self.name);
        let mut wider = Values { name, kind, is_hidden: self.is_hidden, ..Values::default() };
        (0..self.is_present.len()).for_each(|row| wider.push(&self.cell(row)));
        *self = wider;
    }
}
