//! What a workbook that bncx wrote says of itself, on its sheet `about`.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

/// The facts and the headers that matter here are among a sheet's first cells.
const MOST_CELLS: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Provenance {
    /// That of the index that the hits were found in.
    pub fingerprint: Option<String>,
    command: String,
}

impl Provenance {
    /// Empty for anything but such a workbook.
    pub fn of(bytes: &[u8]) -> Provenance {
        let about = sheet_starts(bytes).into_iter().find(|(name, _)| name == "about");
        let (_, cells) = about.unwrap_or_default();
        let fact = |name| cells.windows(2).find(|pair| pair[0] == name).map(|pair| pair[1].clone());
        Provenance {
            fingerprint: fact("fingerprint"),
            command: fact("command").unwrap_or_default(),
        }
    }

    /// Whether the option `columns` of the command that saved the table named this column. If that
    /// command read a table itself, the name may have been a code's, so the answer is no.
    pub fn asked_for(&self, column: &str) -> bool {
        let words: Vec<&str> =
            self.command.split([' ', '=', '\'', '"']).filter(|word| !word.is_empty()).collect();
        let is_option =
            |word: &str, name| word.starts_with('-') && word.trim_start_matches('-') == name;
        let names = |pair: &[&str]| {
            is_option(pair[0], "columns") && pair[1].split(',').any(|name| name == column)
        };
        !words.iter().any(|word| is_option(word, "hits")) && words.windows(2).any(names)
    }
}

/// Each sheet's name and its first cells. It is empty for anything but a readable `.xlsx`.
pub(super) fn sheet_starts(bytes: &[u8]) -> Vec<(String, Vec<String>)> {
    if !bytes.starts_with(b"PK") {
        return Vec::new();
    }
    let read = || {
        let mut book = Xlsx::new(Cursor::new(bytes)).ok()?;
        let mut sheets = Vec::new();
        for name in book.sheet_names() {
            let mut cells = Vec::new();
            if let Ok(mut reader) = book.worksheet_cells_reader(&name) {
                while cells.len() < MOST_CELLS
                    && let Ok(Some(cell)) = reader.next_cell()
                {
                    cells.push(Data::from(cell.get_value().clone()).to_string());
                }
            }
            sheets.push((name, cells));
        }
        Some(sheets)
    };
    // The reader is not proof against every damaged file.
    std::panic::catch_unwind(read).ok().flatten().unwrap_or_default()
}
