//! Cells as they come back from a spreadsheet.

use std::sync::LazyLock;

use regex::Regex;

use crate::text::fold::fold_case;

/// Without the apostrophe that keeps a cell of CSV from being a formula.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@']))
        .unwrap_or(cell)
}

/// The text that bncx's own TSV writes as `cell`.
pub(super) fn without_tsv_escapes(cell: &str) -> String {
    let unescaped =
        |part: &str| part.replace(r"\t", "\t").replace(r"\n", "\n").replace(r"\r", "\r");
    Vec::from_iter(cell.split(r"\\").map(unescaped)).join(r"\")
}

/// A cell of context, or nothing if a spreadsheet may have made it a number, a date or an error.
pub(super) fn unless_rewritten(cell: &str) -> &str {
    static REWRITTEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(#[A-Z/0]+[?!]?|Err:\d+|[-\d.,:/%$£€]+|\d+-\w{3}|\w{3}-\d+)$")
            .expect("the expression is a constant")
    });
    if REWRITTEN.is_match(cell) { "" } else { cell }
}

/// `1234`, `1234.0`, or with marks between its thousands.
pub(super) fn whole_number(cell: &str) -> Option<u32> {
    let cell = [".0", ",0", ".00", ",00"]
        .iter()
        .find_map(|zeros| cell.strip_suffix(zeros))
        .unwrap_or(cell);
    let mut groups = cell.split([',', '.', ' ', '\'', '\u{A0}', '\u{202F}']);
    let first = groups.next()?.to_owned();
    groups.try_fold(first, |digits, group| (group.len() == 3).then(|| digits + group))?.parse().ok()
}

/// Whether `saved` may be what became of the text `matched`.
pub(super) fn fits(saved: &str, matched: &str) -> bool {
    // Saving in a narrow encoding turns what it lacks into question marks.
    let has_losses = saved.contains(['?', '\u{FFFD}']) && !matched.is_ascii();
    let letters = |text: &str| -> String {
        fold_case(text)
            .chars()
            .filter(|c| c.is_alphanumeric() && (c.is_ascii() || !has_losses))
            .collect()
    };
    let marks = |text: &str| -> String {
        text.chars().filter(|c| !c.is_whitespace() && !"'\"\\".contains(*c)).collect()
    };
    let is_same = |saved: &str| {
        letters(saved) == letters(matched)
            && (has_losses || !letters(matched).is_empty() || marks(saved) == marks(matched))
    };
    is_same(saved)
        || without_additions(saved).iter().any(|plain| is_same(plain))
        || is_rewritten(saved, matched)
}

/// Without the signs, asides and tags that a concordance may write among the words. A word may have
/// a slash of its own, so there is one reading for each number of tags.
fn without_additions(saved: &str) -> Vec<String> {
    static ADDITIONS: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"<\w[^>]*>|\[\w+: [^\]]*\]").expect("the expression is a constant")
    });
    let plain = ADDITIONS.replace_all(saved, " ");
    let tags = plain.split_whitespace().map(|word| word.matches('/').count()).min().unwrap_or(0);
    let words = |tags: usize| {
        plain.split_whitespace().filter_map(|word| word.rsplitn(tags + 1, '/').last()).collect()
    };
    (0..=tags.min(16)).map(words).collect()
}

/// A spreadsheet makes numbers, dates and failed formulas of what looks like them.
fn is_rewritten(saved: &str, matched: &str) -> bool {
    let number = |text: &str| text.replace([',', '£', '$', '€'], "").trim().parse::<f64>().ok();
    let share = matched.strip_suffix('%').and_then(number).map(|percent| percent / 100.0);
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let is_like_date = |text: &str| has_digit(text) && text.contains(['/', '-', ':']);
    let is_near =
        |own: f64| number(saved).is_some_and(|saved| (saved - own).abs() <= 1e-9 * own.abs());
    number(matched).or(share).is_some_and(is_near)
        || is_like_date(saved) && has_digit(matched) && number(matched).is_none()
        || saved.starts_with('#') && matched.starts_with(['=', '+', '-', '@'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_match_fits_what_a_concordance_or_a_spreadsheet_made_of_it() {
        let kept = [
            ("do/VDB n't/XX0", "don't"),
            ("and/or/CJC", "and/or"),
            ("cup <pause> of [note: see below] tea", "cup of tea"),
            ("caf?", "café"),
            ("1500", "1,500.00"),
            ("01-Feb", "1/2"),
            ("#NAME?", "-ish"),
            ("TRUE", "true"),
            ("<vocal laugh>", "<vocal laugh>"),
        ];
        assert_eq!(kept.map(|(saved, matched)| fits(saved, matched)), [true; 9]);
        let changed = [
            ("tea", "team"),
            ("cat/NN1", "a"),
            ("1990", "1991"),
            (",", "."),
            ("<vocal laugh>", "<vocal cough>"),
        ];
        assert_eq!(changed.map(|(saved, matched)| fits(saved, matched)), [false; 5]);
    }

    #[test]
    fn a_position_may_be_formatted_but_is_no_fraction() {
        assert_eq!(
            ["12", "12.0", "1,234", "1 234", "1.5", "", "-1"].map(whole_number),
            [Some(12), Some(12), Some(1234), Some(1234), None, None, None]
        );
    }
}
