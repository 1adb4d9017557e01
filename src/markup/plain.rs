//! Attributes in the one form that nearly all have: a space, a name, and in double quotes a value
//! that stands for itself.

use std::ops::Range;

use super::name_length;
use crate::corpus::limits;

/// Gives each name with the bounds of its value, and stops before anything in another form.
pub(crate) struct PlainAttributes<'a> {
    markup: &'a str,
    at: usize,
}

impl<'a> PlainAttributes<'a> {
    /// `at` is where the element's name ends in `markup`.
    pub fn new(markup: &'a str, at: usize) -> PlainAttributes<'a> {
        PlainAttributes { markup, at }
    }

    pub fn rest(&self) -> &'a str {
        &self.markup[self.at..]
    }
}

impl<'a> Iterator for PlainAttributes<'a> {
    type Item = (&'a str, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let [b' ', rest @ ..] = &self.markup.as_bytes()[self.at..] else { return None };
        let length = name_length(rest);
        let [b'=', b'"', value @ ..] = &rest[length..] else { return None };
        let value_length = plain_length(value);
        if !(1..=limits::NAME_BYTES).contains(&length) || value.get(value_length) != Some(&b'"') {
            return None;
        }
        let name = &self.markup[self.at + 1..self.at + 1 + length];
        let start = self.at + length + " =\"".len();
        self.at = start + value_length + 1;
        Some((name, start..start + value_length))
    }
}

/// The bytes before the first `"`, `&`, `<` or control character. It looks at eight at a time.
#[inline(always)]
pub(crate) fn plain_length(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xFF;
    // The lowest bit that this sets is in the first byte that is below `limit`.
    let below =
        |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    let mut at = 0;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(chunk);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let stops = below(word, b' ') | equal(b'"') | equal(b'&') | equal(b'<');
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + bytes[at..].iter().take_while(|byte| !matches!(byte, ..b' ' | b'"' | b'&' | b'<')).count()
}

/// `str::trim`, without decoding characters where both ends are plainly no space.
#[inline(always)]
pub(crate) fn trimmed(text: &str) -> &str {
    let is_graphic = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_graphic(text.as_bytes().first()) && is_graphic(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_stop_is_found_at_each_place() {
        for (byte, place, filler) in (0..=255u8).flat_map(|byte| {
            (0..20).flat_map(move |place| [b'!', 0xA2].map(|filler| (byte, place, filler)))
        }) {
            let mut bytes = [filler; 20];
            bytes[place] = byte;
            let is_stop = byte < b' ' || b"\"&<".contains(&byte);
            assert_eq!(super::plain_length(&bytes), if is_stop { place } else { 20 });
        }
    }
}
