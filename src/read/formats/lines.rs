//! What the formats that are read line by line share.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::corpus::period::year_of;
use crate::corpus::{Record, Text, limits, provenance, several};
use crate::markup::{Fault, Parsed};
use crate::text::fold::to_nfc;

/// Each line with its offset, whether lines end in LF, CRLF or CR. Files that were joined into one
/// have byte-order marks in the middle, which go.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        let bytes = rest.as_bytes();
        let length = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let start = at;
        at += length;
        // Windows makes CR CR LF of a CRLF that is written as text.
        at += match &bytes[length..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let line = &rest[..length];
        Some((start, line.strip_prefix('\u{FEFF}').unwrap_or(line)))
    })
}

/// The bounds of the line of `bytes` that has the byte at `at`, if that line is ended.
pub(crate) fn line_around(bytes: &[u8], at: usize) -> Option<std::ops::Range<usize>> {
    let end = at + memchr::memchr2(b'\n', b'\r', &bytes[at..])?;
    Some(after_last_line_end(&bytes[..at])..end)
}

pub(crate) fn after_last_line_end(bytes: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |end| end + 1)
}

/// DOS ended its files with Ctrl-Z.
pub(crate) fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || c == '\u{1A}')
}

/// Refuses what is no text at all, and would else be indexed as words.
pub(crate) fn refuse_binary(text: &str) -> Parsed<()> {
    for (start, kind) in [("%PDF-", "PDF"), ("{\\rtf", "RTF")] {
        if text.starts_with(start) {
            return Fault::fail(
                "binary-file",
                0,
                format!("this is {kind}, which is not read; save it as plain text"),
            );
        }
    }
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Fault::fail(
            "binary-file",
            at,
            "a zero byte, which no text has; the file is binary or damaged",
        ),
        None => Ok(()),
    }
}

/// Trimmed, in NFC, and with a space for each control character.
pub(crate) fn clean(value: &str) -> Cow<'_, str> {
    if value.bytes().any(|byte| byte < b' ') {
        let spaced = value.replace(|c| c < ' ', " ");
        return to_nfc(spaced.trim()).into_owned().into();
    }
    to_nfc(value.trim())
}

pub(crate) fn has_no_letter_or_digit(word: &str) -> bool {
    !word.chars().any(char::is_alphanumeric)
}

/// Gives a token's attribute any number of values.
pub(crate) fn push_values<'a>(
    token: &mut Record,
    name: &str,
    values: impl IntoIterator<Item = &'a str>,
) {
    let joined = several::join(values);
    token.push(name, &joined.replace(several::SEPARATOR, "|"));
    if joined.contains(several::SEPARATOR) {
        token.push(&several::column_for(name), &joined);
    }
}

pub(crate) fn check_value(name: &str, value: &str, offset: usize) -> Parsed<()> {
    if value.len() <= limits::ATTRIBUTE_BYTES && name.len() <= limits::NAME_BYTES {
        return Ok(());
    }
    let (value, name) = (limits::ATTRIBUTE_BYTES >> 20, limits::NAME_BYTES);
    Fault::fail(
        "value-limit",
        offset,
        format!("a value is past the limit of {value} MiB, or {name} bytes of name"),
    )
}

/// Gives a text a key, unless it has it, and says where that came from.
pub(crate) fn describe(text: &mut Text, key: &str, value: &str, source: &str) {
    describe_all(text, [(key, value)], source);
}

/// Does [`describe`] for any number of keys and values, in linear time.
pub(crate) fn describe_all<S: AsRef<str>>(
    text: &mut Text,
    pairs: impl IntoIterator<Item = (S, S)>,
    source: &str,
) {
    let mut known: HashSet<String> = text.metadata.iter().map(|(key, _)| key.to_owned()).collect();
    for (key, value) in pairs {
        let words = Vec::from_iter(key.as_ref().split_whitespace());
        let mut key = words.join("_").replace(['=', ',', '!'], "_");
        // Results use these names for a text's own id and sizes.
        if crate::read::metadata::keys::TAKEN.contains(&key.as_str()) {
            key.insert_str(0, "file.");
        }
        if !key.is_empty() && !value.as_ref().is_empty() && known.insert(key.clone()) {
            text.metadata.push(&key, value.as_ref());
            text.provenance.push(&format!("{}{key}", provenance::SOURCE), source);
        }
    }
}

/// Gives a text that has a date and no year the year of that date. Korp writes `19900131`.
pub(crate) fn derive_year(text: &mut Text) {
    for key in ["date", "datefrom"] {
        let date = text.metadata.get(key).unwrap_or("");
        let is_compact = date.len() == 8 && date.bytes().all(|byte| byte.is_ascii_digit());
        if let Some(year) = year_of(if is_compact { &date[..4] } else { date }) {
            describe(text, "year", &year.to_string(), &format!("the key {key}"));
        }
    }
}
