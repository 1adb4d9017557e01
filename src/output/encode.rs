//! Rows as TSV, CSV, JSON or JSON lines, streamed.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use rayon::prelude::*;

use super::{Cell, Column, Row, Sink};
use crate::error::{Error, Result};
use crate::support::controls::escape_controls;

/// Rows that one thread encodes at a time, and that all of them do between two writes.
const ROWS_IN_A_TASK: usize = 512;
const ROWS_IN_A_ROUND: usize = 64 * ROWS_IN_A_TASK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Table,
    Tsv,
    Csv,
    Json,
    Jsonl,
    /// Written by a [`Workbook`](super::Workbook), and by no encoder.
    Xlsx,
}

impl Format {
    pub const NAMES: [(&str, Format); 6] = [
        ("table", Format::Table),
        ("tsv", Format::Tsv),
        ("csv", Format::Csv),
        ("json", Format::Json),
        ("jsonl", Format::Jsonl),
        ("xlsx", Format::Xlsx),
    ];

    pub fn name(self) -> &'static str {
        Format::NAMES.iter().find(|&&(_, format)| format == self).map_or("", |&(name, _)| name)
    }

    pub fn named(name: &str) -> Option<Format> {
        Format::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, format)| format)
    }
}

/// A cell of options is text to paste into a shell, from whichever front it comes.
const OPTION_LEAD: &str = "--";
const PATH_SEPARATOR: &str = " > ";

pub(crate) struct Encoder<W> {
    out: W,
    layout: Layout,
    /// Control characters are then escaped, even where the format allows them.
    is_terminal: bool,
    written: usize,
}

struct Layout {
    format: Format,
    /// Each column's name as a JSON key, with its colon.
    keys: Vec<String>,
}

impl<W: Write> Encoder<W> {
    pub fn new(out: W, format: Format, is_terminal: bool) -> Encoder<W> {
        Encoder { out, layout: Layout { format, keys: Vec::new() }, is_terminal, written: 0 }
    }

    /// Ends a result that has had its columns.
    pub fn finish(mut self) -> Result<W> {
        if self.layout.format == Format::Json {
            self.write(if self.written == 0 { b"]\n" } else { b"\n]\n" })?;
        }
        self.out.flush().map_err(Error::io(Path::new("standard output")))?;
        Ok(self.out)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match self.is_terminal {
            true => self
                .out
                .write_all(escape_controls(&String::from_utf8_lossy(bytes), "\t\n").as_bytes()),
            false => self.out.write_all(bytes),
        };
        written.map_err(Error::io(Path::new("standard output")))
    }
}

impl<W: Write> Sink for Encoder<W> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.layout.keys =
            columns.iter().map(|column| format!("{}:", serde_json::json!(column.name))).collect();
        let mut header = Vec::new();
        match self.layout.format {
            Format::Json => header.push(b'['),
            Format::Jsonl => {}
            _ => self.layout.row(
                &columns.iter().map(|column| column.name.as_str().into()).collect(),
                true,
                &mut LastNumber::default(),
                &mut header,
            ),
        }
        self.write(&header)
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        for round in (0..count).step_by(ROWS_IN_A_ROUND) {
            let layout = &self.layout;
            let written = self.written;
            let end = count.min(round + ROWS_IN_A_ROUND);
            let task = |first: usize| {
                let (mut bytes, mut last_number) = (Vec::new(), LastNumber::default());
                let last = end.min(first + ROWS_IN_A_TASK);
                for at in first..last {
                    layout.row(&row(at)?, written + at == 0, &mut last_number, &mut bytes);
                    if at == first {
                        // The other rows are likely to be about as long.
                        bytes.reserve((last - first) * bytes.len().min(1024) * 5 / 4);
                    }
                }
                Ok(bytes)
            };
            let tasks: Vec<Vec<u8>> = (round..end)
                .into_par_iter()
                .step_by(ROWS_IN_A_TASK)
                .map(task)
                .collect::<Result<_>>()?;
            for bytes in tasks {
                self.write(&bytes)?;
            }
        }
        self.written += count;
        Ok(())
    }
}

/// The last fraction that was written, and where. Most rows of a frequency list have the rate of the row
/// before, and copying its digits is far quicker than finding them.
#[derive(Default)]
struct LastNumber(Option<(u64, std::ops::Range<usize>)>);

impl LastNumber {
    fn push(&mut self, out: &mut Vec<u8>, cell: &Cell) {
        let Cell::Number(number) = cell else { return push_json(out, cell) };
        match &self.0 {
            Some((bits, digits)) if *bits == number.to_bits() => {
                out.extend_from_within(digits.clone())
            }
            _ => {
                let start = out.len();
                push_json(out, cell);
                self.0 = Some((number.to_bits(), start..out.len()));
            }
        }
    }
}

impl Layout {
    fn row(&self, row: &Row, is_first: bool, last_number: &mut LastNumber, out: &mut Vec<u8>) {
        let (start, separator, end) = match self.format {
            Format::Json => (if is_first { "\n{" } else { ",\n{" }, b',', "}"),
            Format::Jsonl => ("{", b',', "}\n"),
            Format::Csv => ("", b',', "\n"),
            Format::Tsv | Format::Table | Format::Xlsx => ("", b'\t', "\n"),
        };
        out.extend_from_slice(start.as_bytes());
        for (column, cell) in row.iter().enumerate() {
            if column > 0 {
                out.push(separator);
            }
            match (self.format, cell) {
                (Format::Json | Format::Jsonl, _) => {
                    out.extend_from_slice(self.keys[column].as_bytes());
                    last_number.push(out, cell);
                }
                (_, Cell::Count(_) | Cell::Number(_)) => last_number.push(out, cell),
                (Format::Csv, _) => push_csv(out, &cell.as_text()),
                (_, Cell::Text(text)) => push_tsv(out, text),
                (_, Cell::Path(titles)) => {
                    for (number, title) in titles.iter().enumerate() {
                        if number > 0 {
                            out.extend_from_slice(PATH_SEPARATOR.as_bytes());
                        }
                        push_tsv(out, title);
                    }
                }
                _ => push_tsv(out, &cell.as_text()),
            }
        }
        out.extend_from_slice(end.as_bytes());
    }
}

impl serde::Serialize for Cell {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Cell::Text(text) => text.serialize(serializer),
            Cell::Count(count) => count.serialize(serializer),
            Cell::Number(number) => number.serialize(serializer),
            Cell::Path(titles) => titles.serialize(serializer),
            Cell::Options(options) => {
                let mut names: Vec<&str> = Vec::new();
                options
                    .iter()
                    .for_each(|(name, _)| names.extend((!names.contains(name)).then_some(name)));
                serializer.collect_map(names.into_iter().map(|name| {
                    let values: Vec<&String> = options
                        .iter()
                        .filter(|(own, _)| *own == name)
                        .map(|(_, value)| value)
                        .collect();
                    (
                        name,
                        if let [only] = values[..] {
                            serde_json::json!(only)
                        } else {
                            serde_json::json!(values)
                        },
                    )
                }))
            }
            Cell::Json(value) => value.serialize(serializer),
            Cell::Missing => serializer.serialize_none(),
        }
    }
}

impl Cell {
    pub fn as_text(&self) -> Cow<'_, str> {
        match self {
            Cell::Text(text) => Cow::Borrowed(text),
            Cell::Path(titles) => titles.join(PATH_SEPARATOR).into(),
            Cell::Options(options) => {
                let as_option = |(name, value): &(&str, String)| {
                    match *name {
                        // The query is no option but an argument, which must not start like one.
                        "query" if value.starts_with('-') => shell_quoted(&format!(" {value}")),
                        "query" => shell_quoted(value),
                        _ => format!("{OPTION_LEAD}{name} {}", shell_quoted(value)),
                    }
                };
                options.iter().map(as_option).collect::<Vec<_>>().join(" ").into()
            }
            Cell::Missing => "".into(),
            Cell::Count(_) | Cell::Number(_) | Cell::Json(_) => {
                serde_json::json!(self).to_string().into()
            }
        }
    }
}

fn push_json(out: &mut Vec<u8>, cell: &Cell) {
    serde_json::to_writer(out, cell).expect("a cell is plain data, and a vector takes any bytes");
}

fn push_tsv(out: &mut Vec<u8>, text: &str) {
    if text.is_empty() {
        return;
    }
    // A fold has no early exit, so it is compiled to vector instructions.
    if !text.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'\\')) {
        return out.extend_from_slice(text.as_bytes());
    }
    out.extend(
        text.replace('\\', r"\\")
            .replace('\t', r"\t")
            .replace('\n', r"\n")
            .replace('\r', r"\r")
            .bytes(),
    );
}

/// A spreadsheet would run a cell that starts like a formula, so such a cell gets an apostrophe.
fn push_csv(out: &mut Vec<u8>, text: &str) {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let guard = if is_formula { "'" } else { "" };
    // Some spreadsheets also split at semicolons and tabs.
    if text.contains([',', '"', '\n', '\r', ';', '\t']) {
        out.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).bytes());
    } else {
        out.extend(guard.bytes().chain(text.bytes()));
    }
}

/// In quotes, unless this system's shell would read it as it is.
pub(crate) fn for_shell(text: &str) -> String {
    match !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "/._-=,".contains(c)) {
        true => text.to_owned(),
        // cmd.exe takes a single quote as part of the text.
        false if cfg!(windows) => format!("\"{}\"", text.replace('"', "\\\"")),
        false => shell_quoted(text),
    }
}

fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded(format: Format, cells: &[Cell]) -> String {
        let mut encoder = Encoder::new(Vec::new(), format, false);
        encoder.columns(Column::plain(["x"])).unwrap();
        encoder.rows(cells.len(), &|row| Ok(vec![cells[row].clone()])).unwrap();
        String::from_utf8(encoder.finish().unwrap()).unwrap()
    }

    #[test]
    fn a_formula_stays_text_in_csv_and_a_number_stays_a_number() {
        let cells = ["=1+1".into(), "@a,\"b\"".into(), " -2".into(), Cell::Number(-2.5)];
        assert_eq!(encoded(Format::Csv, &cells), "x\n'=1+1\n\"'@a,\"\"b\"\"\"\n' -2\n-2.5\n");
    }

    #[test]
    fn tsv_and_json_keep_values_exact() {
        let cells = ["=a\tb\\".into(), Cell::Path(vec!["A".into(), "B".into()])];
        assert_eq!(encoded(Format::Tsv, &cells), "x\n=a\\tb\\\\\nA > B\n");
        assert_eq!(
            encoded(Format::Json, &cells),
            "[\n{\"x\":\"=a\\tb\\\\\"},\n{\"x\":[\"A\",\"B\"]}\n]\n"
        );
        assert_eq!(encoded(Format::Json, &[]), "[]\n");
    }
}
