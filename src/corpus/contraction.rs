//! A contraction, such as Spanish *del*, is stored as its syntactic words: *de* and *el*.
//!
//! Each of those words also has the written form, and its place among the words. To show the text
//! as it is written, each word gets a share of the written form's letters: here *d* and *el*.

use unicode_segmentation::UnicodeSegmentation;

use super::Record;

/// The attribute with the written form.
pub(crate) const CONTRACTION: &str = "contraction";
/// The attribute that says which word a token is, as in `1/2`.
pub(crate) const CONTRACTION_PART: &str = "contraction_part";
/// The column with a word's share of the letters, where that is not the word itself. No user sees it.
pub(crate) const SPELLING: &str = "#spelling";
/// It starts each value of [`SPELLING`], so that an empty share differs from none.
const SHARE_MARK: char = '=';

/// The words of a longer contraction are only words, since a query has a branch for each length.
pub(crate) const MOST_WORDS: usize = 16;

/// The attributes to add to each of the `words` that are written as one.
pub(crate) fn attributes(written: &str, words: &[&str]) -> Vec<Record> {
    let mut records = vec![Record::default(); words.len()];
    if words.len() > MOST_WORDS {
        return records;
    }
    for (at, (record, share)) in records.iter_mut().zip(shares(written, words)).enumerate() {
        record.push(CONTRACTION, written);
        record.push(CONTRACTION_PART, &part(at + 1, words.len()));
        if share != words[at] {
            record.push(SPELLING, &format!("{SHARE_MARK}{share}"));
        }
    }
    records
}

/// A value of [`CONTRACTION_PART`]. The first word has the number 1.
pub(crate) fn part(number: usize, count: usize) -> String {
    format!("{number}/{count}")
}

/// The number and the count in a value of [`CONTRACTION_PART`].
pub(crate) fn parse_part(value: &str) -> Option<(usize, usize)> {
    let (number, count) = value.split_once('/')?;
    let (number, count) = (number.parse().ok()?, count.parse().ok()?);
    (1 <= number && number <= count && count <= MOST_WORDS).then_some((number, count))
}

/// What running text shows for a token with this word and this value of [`SPELLING`].
#[inline]
pub(crate) fn as_written<'a>(word: &'a str, spelling: &'a str) -> &'a str {
    spelling.strip_prefix(SHARE_MARK).unwrap_or(word)
}

/// Divides `written` among `words`. From the last word back, each takes as many letters as it has,
/// but leaves one for each word before it. The first takes the rest.
fn shares<'a>(written: &'a str, words: &[&str]) -> Vec<&'a str> {
    let starts = written.grapheme_indices(true).map(|(start, _)| start);
    let bounds: Vec<usize> = starts.chain([written.len()]).collect();
    let mut end = bounds.len() - 1;
    let mut shares = Vec::new();
    for (earlier, word) in words.iter().enumerate().rev() {
        let wanted = if earlier == 0 { end } else { word.graphemes(true).count() };
        let start = end - wanted.min(end.saturating_sub(earlier));
        shares.push(&written[bounds[start]..bounds[end]]);
        end = start;
    }
    shares.reverse();
    shares
}

#[cfg(test)]
mod tests {
    use super::shares;

    #[test]
    fn the_words_share_every_letter_of_the_written_form() {
        assert_eq!(shares("don't", &["do", "n't"]), ["do", "n't"]);
        assert_eq!(shares("del", &["de", "el"]), ["d", "el"]);
        assert_eq!(shares("au", &["à", "le"]), ["a", "u"]);
        assert_eq!(shares("dámelo", &["da", "me", "lo"]), ["dá", "me", "lo"]);
        assert_eq!(shares("à", &["a", "a"]), ["à", ""]);
    }
}
