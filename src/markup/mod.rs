//! From text to tags and characters: the splitter, entities, and SGML's omitted tags.

mod entities;
mod fault;
mod lint;
mod plain;
mod prolog;
mod reader;
mod rewrite;
pub(crate) mod sgml;
mod splitter;
mod tag;
mod tree;

#[cfg(test)]
mod tests;

pub(crate) use entities::{character_named, decode_html};
pub(crate) use fault::{Fault, Parsed, locate};
pub(crate) use lint::harmless_breaches;
pub(crate) use plain::{PlainAttributes, plain_length, trimmed};
pub(crate) use prolog::Prolog;
pub(crate) use reader::{Event, Reader};
pub(crate) use rewrite::{Rewritten, expand_markup_entities};
pub(crate) use tag::Tag;
pub(crate) use tree::Node;

/// White space as XML defines it.
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}

pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(is_space)
}

/// The length of the name that `text` starts with; 0 if it starts with none.
#[inline]
pub(crate) fn name_length(text: &[u8]) -> usize {
    static IS_IN_NAME: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = matches!(byte as u8, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b':' | b'_' | b'.' | b'-' | 0x80..);
            byte += 1;
        }
        table
    };
    match text {
        [b'0'..=b'9' | b'.' | b'-', ..] => 0,
        _ => text.iter().take_while(|&&byte| IS_IN_NAME[usize::from(byte)]).count(),
    }
}

fn skip_space(text: &[u8], from: usize) -> usize {
    from + text[from..].iter().take_while(|&&byte| is_space(byte)).count()
}
