//! What is read from one sheet of a workbook.

/// The text that the cells of a workbook may hold in all. Many cells can share one stored string.
pub(in crate::input) const MOST_TEXT_BYTES: usize = 1 << 30;

#[derive(Default)]
pub(in crate::input) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// Only those that have a value.
    pub cells: Vec<Cell>,
    pub merged: Vec<Area>,
    /// Cells that should have a value and have none. Each has a problem's code, and its text says why.
    pub unreadable: Vec<(&'static str, Cell)>,
}

/// Rows and columns count from 0.
pub(in crate::input) struct Cell {
    pub row: u32,
    pub column: u32,
    pub text: String,
}

/// The rows and columns of a merged cell. All four bounds are inside it.
pub(in crate::input) struct Area {
    pub top: u32,
    pub bottom: u32,
    pub left: u32,
    pub right: u32,
}

impl Sheet {
    pub(super) fn note_formula_without_result(&mut self, (row, column): (u32, u32)) {
        let text = "has a formula with no stored result (save the workbook from a spreadsheet \
            program to get one)";
        self.unreadable.push(("formula-without-result", Cell { row, column, text: text.into() }));
    }
}

impl Cell {
    /// As a spreadsheet names it, such as `AB12`.
    pub fn name(&self) -> String {
        let mut name = (u64::from(self.row) + 1).to_string();
        let mut rest = u64::from(self.column) + 1;
        while rest > 0 {
            name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        name
    }
}
