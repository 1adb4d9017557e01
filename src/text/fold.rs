//! Ignoring case and accents.

use std::borrow::Cow;
use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

/// Unicode's simple case folding, which is also what a case-blind regex goes by.
fn fold_char(c: char) -> char {
    fn single(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if chars.len() == 1 { chars.next() } else { None }
    }
    match c {
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        // Its capital is I, yet it is a letter of its own.
        'ı' => c,
        _ => single(single(c.to_uppercase()).unwrap_or(c).to_lowercase()).unwrap_or(c),
    }
}

pub(crate) fn fold_case(text: &str) -> Cow<'_, str> {
    if !text.is_ascii() {
        Cow::Owned(text.chars().map(fold_char).collect())
    } else if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(text.to_ascii_lowercase())
    } else {
        Cow::Borrowed(text)
    }
}

/// The same for Turkish and Azeri, in which the capital of i is İ, and that of ı is I.
pub(crate) fn fold_turkic_case(text: &str) -> String {
    text.chars().map(|c| fold_char(turkic_lower_i(c))).collect()
}

/// Whether a token attribute holds words, and not tags.
pub(crate) fn is_in_the_texts_language(attribute: &str) -> bool {
    matches!(attribute, "word" | "hw" | "norm" | "reg" | "orig")
}

pub(crate) fn turkic_lower_i(c: char) -> char {
    match c {
        'İ' => 'i',
        'I' => 'ı',
        _ => c,
    }
}

/// What keyboards and editions write for an apostrophe.
pub(crate) const APOSTROPHES: [char; 4] = ['\'', '’', '\u{2BC}', '\u{1FBD}'];

/// `form` with each kind of apostrophe, or alone if it has none.
pub(crate) fn with_each_apostrophe(form: &str) -> Vec<String> {
    let mut spellings =
        APOSTROPHES.map(|kind| form.replace(APOSTROPHES, &kind.to_string())).to_vec();
    spellings.dedup();
    spellings
}

pub(crate) fn compare_folded(left: &str, right: &str) -> Ordering {
    left.chars().map(fold_char).cmp(right.chars().map(fold_char))
}

/// A folded word as it is written in lower case: Greek has a second sigma for a word's end.
pub(crate) fn as_lower_case(folded: &str) -> Cow<'_, str> {
    match folded.strip_suffix('σ') {
        Some(stem) if !stem.is_empty() => Cow::Owned(format!("{stem}ς")),
        _ => Cow::Borrowed(folded),
    }
}

pub(crate) fn strip_accents(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    // Classes 10 to 36 are the vowel marks of Hebrew, Arabic and Syriac. Other marks below 200 are
    // parts of letters, such as Indic vowel signs and kana voicing.
    let is_kept = |&c: &char| !matches!(canonical_combining_class(c), 10..=36 | 200..);
    Cow::Owned(text.nfd().filter(is_kept).map(without_stroke).nfc().collect())
}

/// Unicode does not decompose a letter with a stroke.
fn without_stroke(c: char) -> char {
    const STROKED: &str = "øØłŁđĐħĦŧŦƀɃɨƗǥǤƶƵʉɄɇɆɉɈɍɌɏɎꝁꝀꝑꝐꝗꝖғҒұҰ";
    const PLAIN: &str = "oOlLdDhHtTbBiIgGzZuUeEjJrRyYkKpPqQгГүҮ";
    STROKED
        .chars()
        .zip(PLAIN.chars())
        .find(|&(stroked, _)| stroked == c)
        .map_or(c, |(_, plain)| plain)
}

/// What a word sorts by: no case and no accents, and each ligature as its letters.
pub(crate) fn collation_key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    for c in fold_case(&strip_accents(text)).chars() {
        match c {
            'æ' => key.push_str("ae"),
            'œ' => key.push_str("oe"),
            'ß' => key.push_str("ss"),
            'ı' => key.push('i'),
            'ĳ' | 'ǆ' | 'ǉ' | 'ǌ' | '\u{FB00}'..='\u{FB06}' => key.extend(c.to_string().nfkd()),
            _ => key.push(c),
        }
    }
    key
}

pub(crate) fn to_nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || unicode_normalization::is_nfc(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// Up to five of `known` that are spelt nearly like `wanted`: the nearest first, then the heaviest.
pub(crate) fn near_spellings<'a>(
    wanted: &str,
    known: impl IntoIterator<Item = (&'a str, u64)>,
) -> Vec<&'a str> {
    let plain = |text: &str| fold_case(&strip_accents(text)).into_owned();
    let wanted = plain(wanted);
    let length = wanted.chars().count();
    let most = if length <= 4 { 1 } else { 2 };
    let mut near: Vec<_> = known
        .into_iter()
        .filter(|(value, _)| length <= 64 && value.chars().count().abs_diff(length) <= most)
        .map(|(value, weight)| (strsim::osa_distance(&wanted, &plain(value)), !weight, value))
        .filter(|&(distance, _, value)| distance <= most && !value.is_empty())
        .collect();
    near.sort_unstable();
    near.into_iter().take(5).map(|(_, _, value)| value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_agrees_with_a_case_blind_regex() {
        let letters = ["s", "S", "ſ", "σ", "ς", "Σ", "i", "I", "ı", "İ", "ß", "ẞ", "É", "é"];
        for left in letters {
            let regex = regex::Regex::new(&format!("(?i)^{left}$")).unwrap();
            for right in letters {
                assert_eq!(
                    fold_case(left) == fold_case(right),
                    regex.is_match(right),
                    "{left}{right}"
                );
            }
        }
    }

    #[test]
    fn accents_go_and_letters_stay() {
        assert_eq!(strip_accents("café naïve ç 노래 が"), "cafe naive c 노래 が");
        assert_eq!(strip_accents("Łódź øst كِتَاب שָׁלוֹם"), "Lodz ost كتاب שלום");
        assert_eq!(collation_key("Ærø Straße ﬁn Œuf"), "aero strasse fin oeuf");
    }
}
