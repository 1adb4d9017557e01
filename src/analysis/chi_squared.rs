//! Pearson's χ² test of a distribution, with Cramér's V as its effect size.

use std::collections::BTreeMap;

use super::{Axis, TableCell};

pub(crate) struct ChiSquared {
    pub statistic: f64,
    pub degrees_of_freedom: u64,
    pub cramers_v: f64,
    /// The cells of the table, and those of them that expect fewer than 5 hits.
    pub cells: u64,
    pub small_cells: u64,
    has_tiny_cell: bool,
}

impl ChiSquared {
    /// If all axes are keys, it tests whether the hits are shared out as the words are. Otherwise it
    /// tests whether the last slot or code is independent of the other axes. `None` if the table
    /// has no degree of freedom.
    pub fn of_table(axes: &[Axis], cells: &[TableCell]) -> Option<ChiSquared> {
        let Some(outcome) = axes.iter().rposition(|axis| axis.key().is_none()) else {
            let cells = Vec::from_iter(cells.iter().filter(|cell| cell.words > 0));
            let hits = cells.iter().map(|cell| cell.hits).sum::<u64>() as f64;
            let words = cells.iter().map(|cell| cell.words).sum::<u64>() as f64;
            let expected = |cell: &TableCell| hits * cell.words as f64 / words;
            let freedom = cells.len().checked_sub(1)?;
            let pairs = cells.iter().map(|cell| (cell.hits, expected(cell)));
            let small = |limit| cells.iter().filter(|cell| expected(cell) < limit).count();
            // The statistic is greatest if all the hits are in the smallest row.
            let scale = words / cells.iter().map(|cell| cell.words).min()? as f64 - 1.0;
            return ChiSquared::new(pairs, (freedom, scale), [cells.len(), small(5.0), small(1.0)]);
        };
        let cells = Vec::from_iter(cells.iter().filter(|cell| cell.hits > 0));
        let row_of =
            |cell: &TableCell| [&cell.ranks[..outcome], &cell.ranks[outcome + 1..]].concat();
        let (mut rows, mut columns) = (BTreeMap::new(), BTreeMap::new());
        for cell in &cells {
            *rows.entry(row_of(cell)).or_insert(0.0) += cell.hits as f64;
            *columns.entry(&cell.ranks[outcome]).or_insert(0.0) += cell.hits as f64;
        }
        let hits: f64 = rows.values().sum();
        let expected =
            |cell: &TableCell| rows[&row_of(cell)] * columns[&cell.ranks[outcome]] / hits;
        let mut totals = Vec::from_iter(columns.values().copied());
        totals.sort_by(f64::total_cmp);
        let small = |limit| {
            let in_row = |row: &f64| totals.partition_point(|column| row * column / hits < limit);
            rows.values().map(in_row).sum()
        };
        let sides = [rows.len().checked_sub(1)?, columns.len().checked_sub(1)?];
        ChiSquared::new(
            cells.iter().map(|cell| (cell.hits, expected(cell))),
            (sides[0] * sides[1], sides[0].min(sides[1]) as f64),
            [rows.len() * columns.len(), small(5.0), small(1.0)],
        )
    }

    /// `pairs` are observed and expected counts. Cells with no hit may be left out, since
    /// Σ (o − e)²/e = Σ o²/e − N. The statistic is at most N times `scale`.
    fn new(
        pairs: impl Iterator<Item = (u64, f64)>,
        (freedom, scale): (usize, f64),
        [cells, small_cells, tiny_cells]: [usize; 3],
    ) -> Option<ChiSquared> {
        let (mut hits, mut sum) = (0.0, 0.0);
        for (observed, expected) in pairs {
            hits += observed as f64;
            sum += (observed as f64).powi(2) / expected;
        }
        let statistic = f64::max(sum - hits, 0.0);
        (freedom > 0 && hits > 0.0).then(|| ChiSquared {
            statistic,
            degrees_of_freedom: freedom as u64,
            cramers_v: (statistic / hits / scale).sqrt(),
            cells: cells as u64,
            small_cells: small_cells as u64,
            has_tiny_cell: tiny_cells > 0,
        })
    }

    /// Cochran's rule: no cell expects fewer than 1, and at most a fifth expect fewer than 5.
    pub fn is_reliable(&self) -> bool {
        !self.has_tiny_cell && self.small_cells * 5 <= self.cells
    }

    pub fn p(&self) -> f64 {
        upper_tail(self.statistic, self.degrees_of_freedom)
    }
}

/// The chance of so large a χ². Each two further degrees of freedom add one term to it.
fn upper_tail(statistic: f64, freedom: u64) -> f64 {
    /// Past this, the normal approximation of Wilson and Hilferty is as good, and takes no loop.
    const MOST_SUMMED: u64 = 100_000;
    let half = statistic / 2.0;
    if half <= 0.0 {
        return 1.0;
    }
    if freedom > MOST_SUMMED {
        let variance = 2.0 / (9.0 * freedom as f64);
        let z = ((statistic / freedom as f64).cbrt() - 1.0 + variance) / variance.sqrt();
        return libm::erfc(z / std::f64::consts::SQRT_2) / 2.0;
    }
    let first = if freedom % 2 == 1 { libm::erfc(half.sqrt()) } else { 0.0 };
    let term = |lower: u64| {
        let shape = lower as f64 / 2.0;
        (shape * half.ln() - half - libm::lgamma(shape + 1.0)).exp()
    };
    (first + (freedom % 2..freedom).step_by(2).map(term).sum::<f64>()).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::Field;
    use crate::query::keys::Key;

    #[test]
    fn the_critical_values_of_the_tables_have_their_chances() {
        for (statistic, freedom, p) in
            [(3.841, 1, 0.05), (9.210, 2, 0.01), (7.815, 3, 0.05), (124.342, 100, 0.05)]
        {
            assert!((upper_tail(statistic, freedom) - p).abs() < 1e-4, "{freedom}");
        }
    }

    #[test]
    fn both_tests_have_the_values_worked_out_on_paper() {
        let axis = |field| Axis { name: String::new(), field };
        let cell =
            |ranks: &[u32], hits, words| TableCell { ranks: ranks.into(), hits, words, texts: 1 };
        let key = || axis(Field::Key(Key::DivDepth));
        // 30 and 10 hits, where the words lead one to expect 10 and 30.
        let fit =
            ChiSquared::of_table(&[key()], &[cell(&[0], 30, 100), cell(&[1], 10, 300)]).unwrap();
        assert!((fit.statistic - (40.0 + 40.0 / 3.0)).abs() < 1e-9 && fit.is_reliable());
        assert!((fit.cramers_v - 2.0 / 3.0).abs() < 1e-9);
        let lopsided =
            ChiSquared::of_table(&[key()], &[cell(&[0], 9, 10), cell(&[1], 0, 990)]).unwrap();
        assert!((lopsided.cramers_v - 1.0).abs() < 1e-9);
        // The fourth cell has no hit, and so no row.
        let cells = [cell(&[0, 0], 4, 0), cell(&[0, 1], 2, 0), cell(&[1, 1], 6, 0)];
        let test = ChiSquared::of_table(&[key(), axis(Field::Length)], &cells).unwrap();
        assert!(
            (test.statistic - 6.0).abs() < 1e-9 && (test.cramers_v - 0.5f64.sqrt()).abs() < 1e-9
        );
        assert_eq!((test.degrees_of_freedom, test.small_cells, test.is_reliable()), (1, 4, false));
    }
}
