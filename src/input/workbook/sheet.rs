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
    /// At most one for each kind of problem.
    pub doubts: Vec<Doubt>,
}

/// The cells of a sheet that have one kind of problem.
pub(in crate::input) struct Doubt {
    pub code: &'static str,
    /// Its text says what is wrong with it.
    pub first: Cell,
    pub count: usize,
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
    /// Counts a cell that has a problem. `cause` goes on from "the cell B2".
    pub(super) fn note(
        &mut self,
        code: &'static str,
        (row, column): (u32, u32),
        cause: impl FnOnce() -> String,
    ) {
        match self.doubts.iter_mut().find(|doubt| doubt.code == code) {
            Some(doubt) => doubt.count += 1,
            None => self.doubts.push(Doubt {
                code,
                first: Cell { row, column, text: cause() },
                count: 1,
            }),
        }
    }

    pub(super) fn note_formula_without_result(&mut self, place: (u32, u32)) {
        let cause = "has a formula with no stored result, so it counts as empty; save the workbook \
            from a spreadsheet program to get one";
        self.note("formula-without-result", place, || cause.to_owned());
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
