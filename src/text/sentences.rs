//! Finds the ends of sentences by their punctuation.
//!
//! A sentence ends at one of Unicode's sentence terminators, in any script, and takes the closing
//! quotes and the footnote mark after that. It goes on if a small letter follows, or if the
//! terminator is the full stop of an abbreviation, an initial or an ordinal.

use std::sync::LazyLock;

use regex::Regex;

use super::abbreviations::{Abbreviation, Abbreviations};
use super::language::primary_code;
use super::spelling::{is_space, trim};

/// Unicode's terminators, and three that it lacks: the ellipsis, the Tibetan shad, and the two
/// wordspaces that stand for a full stop in typed Amharic.
const TERMINATOR: &str = r"[\p{Sentence_Terminal}…\u{0F0D}\u{0F0E}]|፡፡";
/// Quotes and brackets, also French ones after a space, and the marks of footnotes.
const CLOSER: &str = r#"["'\p{Pe}\p{Pf}«“‘‹]|\s[»›](?:\s|$)|\[\d{1,4}\]|\[[a-z]\]|[⁰¹²³⁴-⁹†‡]"#;

static ENDING: LazyLock<Regex> = LazyLock::new(|| ending(TERMINATOR));
/// Greek writes its question mark as a semicolon.
static GREEK_ENDING: LazyLock<Regex> =
    LazyLock::new(|| ending(&format!(r"{TERMINATOR}|[;\u{{37E}}]")));

fn ending(terminator: &str) -> Regex {
    Regex::new(&format!("(?:{terminator})(?:{terminator}|{CLOSER})*"))
        .expect("the pattern is valid")
}

#[derive(Clone, Copy)]
pub(crate) struct SentenceSplitter {
    /// Matches a run of terminators and closers.
    ending: &'static Regex,
    abbreviations: &'static Abbreviations,
}

impl SentenceSplitter {
    /// `language` is a tag or an English name, and may be empty.
    pub fn new(language: &str) -> SentenceSplitter {
        let is_greek = matches!(primary_code(language).as_str(), "el" | "grc");
        let ending: &Regex = if is_greek { &GREEK_ENDING } else { &ENDING };
        SentenceSplitter { ending, abbreviations: Abbreviations::of(language) }
    }

    /// The sentences of a paragraph, none of them blank.
    pub fn split(self, paragraph: &str) -> impl Iterator<Item = &str> {
        let has_capitals = paragraph.contains(char::is_uppercase);
        let mut rest = trim(paragraph);
        std::iter::from_fn(move || {
            let (sentence, after) = rest.split_at(self.first_end(rest, has_capitals));
            rest = trim(after);
            (!sentence.is_empty()).then_some(sentence)
        })
    }

    fn first_end(self, text: &str, has_capitals: bool) -> usize {
        for found in self.ending.find_iter(text) {
            let (before, ending) = (&text[..found.start()], found.as_str().trim_end());
            let end = found.start() + ending.len();
            if !ending.starts_with(['.', '!', '?', '…', ';', '．', '\u{2024}']) {
                // The other terminators have no second use, and some scripts put no space after
                // them. A quotation mark that touches the next word opens the next sentence.
                let is_opening = |c| "“‘«".contains(c) && !text[end..].starts_with(is_space);
                let own =
                    if end < text.len() { ending.trim_end_matches(is_opening) } else { ending };
                return found.start() + own.len();
            }
            let end = end + bare_footnote_length(before, &text[end..]);
            let after = &text[end..];
            if ending.starts_with('．') && !after.starts_with(char::is_numeric) {
                return end;
            }
            let is_in_ellipsis = after.trim_start().starts_with('.');
            if after.starts_with(is_space)
                && !is_in_ellipsis
                && !self.goes_on(before, ending, after, has_capitals)
            {
                return end;
            }
        }
        text.len()
    }

    fn goes_on(self, before: &str, ending: &str, after: &str, has_capitals: bool) -> bool {
        // Quotes and dashes may stand before the next sentence's first letter.
        let Some((at, first)) = after.char_indices().take(8).find(|(_, c)| c.is_alphanumeric())
        else {
            return false;
        };
        // Georgian's letters are lower case to Unicode, but no sentence starts with a capital.
        let is_small = first.is_lowercase() && !('\u{10D0}'..='\u{10FF}').contains(&first);
        if is_small && (has_capitals || ending.chars().count() > 1 || ending == "…") {
            return true;
        }
        ending == "." && self.is_abbreviation(before, &after[at..])
    }

    /// Whether the full stop between `before` and the word that starts `next` is that of an
    /// abbreviation, an initial, an ordinal or an item's number.
    fn is_abbreviation(self, before: &str, next: &str) -> bool {
        // The bound keeps a long run of dotted words from being read again at each of its stops.
        let is_in_word = |&(_, c): &(usize, char)| c.is_alphanumeric() || c == '.';
        let start = before.char_indices().rev().take(32).take_while(is_in_word).last();
        let word = &before[start.map_or(before.len(), |(at, _)| at)..];
        let next_word = next.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(next);
        let is_next_an_initial = is_letter(next_word) && next[next_word.len()..].starts_with('.');
        let opens_sentence = !is_next_an_initial && self.abbreviations.opens_sentence(next_word);
        let is_capitalised = word.starts_with(char::is_uppercase);
        let is_known = match self.abbreviations.kind_of(word) {
            Some(Abbreviation::Leading) => true,
            Some(Abbreviation::BeforeNumber) => next.starts_with(char::is_numeric),
            Some(Abbreviation::Trailing) => {
                !next.starts_with(char::is_uppercase) || (is_capitalised && !opens_sentence)
            }
            None => false,
        };
        let is_initial = is_letter(word) && word != "I" && (is_capitalised || is_next_an_initial);
        let is_dotted = word.contains('.') && word.split('.').all(is_letter);
        let is_number = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
        let is_roman = !word.is_empty() && word.bytes().all(|byte| b"IVX".contains(&byte));
        let is_ordinal = self.abbreviations.has_dotted_ordinals
            && ((is_number && word.len() <= 3) || is_roman)
            && !opens_sentence;
        let is_item_number = is_number && word.len() == before.len();
        is_known || is_initial || is_dotted || is_ordinal || is_item_number
    }
}

fn is_letter(word: &str) -> bool {
    word.chars().count() == 1 && word.starts_with(char::is_alphabetic)
}

/// The length of a footnote's number that has lost its superscript, as in *It ended.3 Then*.
fn bare_footnote_length(before: &str, after: &str) -> usize {
    let digits = after.bytes().take(4).take_while(u8::is_ascii_digit).count();
    let follows_word = before.chars().rev().take(3).filter(|c| c.is_lowercase()).count() == 3;
    if follows_word && digits <= 3 && after[digits..].starts_with(' ') { digits } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_ends_its_sentences_in_its_own_way() {
        for (language, marked) in [
            ("", "Insp. Hay read para. 4 of approx. 40 pages.| He slept."),
            ("", "St. Ives is in Baker St.| The end, etc.| So it was."),
            ("", "It ended.[3]| Then it rained.²| It poured.4| See p.4 Above."),
            ("", "no capitals here, e.g. this.| none at all?| none."),
            ("", "კარგი დღეა BBC.| ზღვა მშვიდია."),
            ("", "کشتی آئی۔| ہم گئے۔| Նավը եկավ։| ጀልባው መጣ፡፡| नौका आगता॥"),
            ("fr", "« Le filet est sec. »| M. Roy vint.| « Oui ! » dit-il."),
            ("German", "Er kam am 3. Oktober z. B. nach Kiel.| Es waren 3.| Dann ging er.| »Ja.«"),
            ("el", "Τι είναι;| Ένα πλοίο."),
        ] {
            let paragraph = marked.replace('|', "");
            let found = Vec::from_iter(SentenceSplitter::new(language).split(&paragraph));
            assert_eq!(found.join("| "), marked);
        }
        let found = Vec::from_iter(SentenceSplitter::new("zh").split("他来了。“好。”走吧！"));
        assert_eq!(found, ["他来了。", "“好。”", "走吧！"]);
    }
}
