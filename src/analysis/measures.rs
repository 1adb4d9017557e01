//! The formulas. Each has a finite value for any counts.

pub(crate) fn per_million(count: u64, words: u64) -> f64 {
    if words == 0 { 0.0 } else { count as f64 * 1e6 / words as f64 }
}

/// The Zipf scale of psycholinguistics: the decimal logarithm of the rate per billion words.
pub(crate) fn zipf(count: u64, words: u64) -> f64 {
    defined((per_million(count, words) * 1e3).log10())
}

/// How often something is seen in a sample, and in what the sample is compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Contingency {
    pub count: u64,
    pub size: u64,
    pub other_count: u64,
    pub other_size: u64,
}

impl Contingency {
    /// The count that the sample would have if both had one rate.
    pub fn expected(self) -> f64 {
        self.size as f64 * (self.count + self.other_count) as f64
            / (self.size + self.other_size).max(1) as f64
    }

    pub fn mi(self) -> f64 {
        defined((self.count as f64 / self.expected()).log2())
    }

    pub fn mi3(self) -> f64 {
        defined(((self.count as f64).powi(3) / self.expected()).log2())
    }

    pub fn t(self) -> f64 {
        defined((self.count as f64 - self.expected()) / (self.count as f64).sqrt())
    }

    pub fn z(self) -> f64 {
        defined((self.count as f64 - self.expected()) / self.expected().sqrt())
    }

    /// Over all four cells; negative where the sample has less than expected.
    pub fn log_likelihood(self) -> f64 {
        let rows = [(self.count, self.size), (self.other_count, self.other_size)];
        let rows = rows.map(|(count, size)| [count as f64, size.saturating_sub(count) as f64]);
        let columns = [0, 1].map(|column| rows[0][column] + rows[1][column]);
        let term = |row: &[f64; 2], column: usize| {
            let expected = (row[0] + row[1]) * columns[column] / (columns[0] + columns[1]);
            defined(row[column] * (row[column] / expected).ln())
        };
        let size = (2.0 * rows.iter().map(|row| term(row, 0) + term(row, 1)).sum::<f64>()).max(0.0);
        if (self.count as f64) < self.expected() { -size } else { size }
    }

    /// The chance of so large a log-likelihood if both had one rate, by χ² with one degree of freedom.
    pub fn p(self) -> f64 {
        libm::erfc((self.log_likelihood().abs() / 2.0).sqrt())
    }

    pub fn log_ratio(self) -> f64 {
        let rate = |count: u64, size: u64| (count as f64).max(0.5) / size as f64;
        defined((rate(self.count, self.size) / rate(self.other_count, self.other_size)).log2())
    }

    pub fn log_dice(self, hits: u64) -> f64 {
        defined(
            14.0 + (2.0 * self.count as f64 / (hits + self.count + self.other_count) as f64).log2(),
        )
    }
}

/// A formula that divides by zero, or takes the logarithm of zero, has the value 0.
fn defined(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: Contingency =
        Contingency { count: 16, size: 100, other_count: 24, other_size: 900 };

    fn assert_near(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-5, "{found} is not {expected}");
    }

    #[test]
    fn each_measure_has_the_value_worked_out_on_paper() {
        assert_near(TABLE.expected(), 4.0);
        assert_near(TABLE.mi(), 2.0);
        assert_near(TABLE.mi3(), 10.0);
        assert_near(TABLE.t(), 3.0);
        assert_near(TABLE.z(), 6.0);
        assert_near(TABLE.log_dice(24), 13.0);
        // log2(0.16 / 0.02667), which is log2(6).
        assert_near(TABLE.log_ratio(), 2.584_963);
        // 2 (16 ln 4 + 84 ln 7/8 + 24 ln 2/3 + 876 ln 73/72).
        assert_near(TABLE.log_likelihood(), 26.63172);
        assert_near(TABLE.p() * 1e7, 2.461_688);
        assert_near(per_million(3, 2_000), 1_500.0);
    }

    #[test]
    fn less_than_expected_is_negative() {
        let swapped = Contingency { count: 24, size: 900, other_count: 16, other_size: 100 };
        assert_near(swapped.log_likelihood(), -TABLE.log_likelihood());
    }

    #[test]
    fn a_count_of_zero_is_a_half_in_the_log_ratio() {
        assert_near(
            Contingency { count: 4, size: 100, other_count: 0, other_size: 100 }.log_ratio(),
            3.0,
        );
    }

    #[test]
    fn zeros_give_finite_values() {
        for bits in 0..16u64 {
            let [count, size, other_count, other_size] = [0, 1, 2, 3].map(|bit| bits >> bit & 1);
            let table = Contingency { count, size, other_count, other_size };
            let values = [table.expected(), table.mi(), table.mi3(), table.t(), table.z()];
            let more = [table.log_likelihood(), table.log_ratio(), table.log_dice(0)];
            assert!(values.iter().chain(&more).all(|value| value.is_finite()), "{table:?}");
        }
        assert_near(per_million(1, 0), 0.0);
    }
}
