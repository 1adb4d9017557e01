//! A token in the one shape that nearly all of the BNC's have. Nothing in it needs decoding.

use crate::corpus::{Flags, WORD, limits};

pub(super) struct PlainToken<'a> {
    pub flags: Flags,
    pub values: [(&'static str, &'a str); 4],
    /// Of the whole element, in bytes.
    pub length: usize,
}

impl<'a> PlainToken<'a> {
    /// What `markup` starts with, if it is `<w c5="…" hw="…" pos="…">…</w>` or `<c c5="…">…</c>`.
    pub fn read(markup: &'a str) -> Option<PlainToken<'a>> {
        let mut rest = markup;
        let is_mark = markup.starts_with("<c");
        let c5 = after(&mut rest, if is_mark { "<c c5=\"" } else { "<w c5=\"" })?;
        let (headword, class) = match is_mark {
            true => (None, "STOP"),
            false => (Some(after(&mut rest, "\" hw=\"")?), after(&mut rest, "\" pos=\"")?),
        };
        let word = after(&mut rest, "\">")?;
        let has_space = rest.starts_with(' ');
        let rest =
            rest[usize::from(has_space)..].strip_prefix(if is_mark { "</c>" } else { "</w>" })?;
        let length = markup.len() - rest.len();
        (length <= limits::TOKEN_BYTES).then_some(PlainToken {
            flags: Flags::new(is_mark, false, has_space),
            values: [(WORD, word), ("c5", c5), ("hw", headword.unwrap_or(word)), ("pos", class)],
            length,
        })
    }
}

/// Takes `lead`, and then one or more characters that stand for themselves.
#[inline(always)]
fn after<'a>(rest: &mut &'a str, lead: &str) -> Option<&'a str> {
    let text = rest.strip_prefix(lead)?;
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'&' | b'<' | b'>');
    let (value, after) = text.split_at(text.bytes().position(|byte| !is_plain(byte))?);
    *rest = after;
    Some(value).filter(|value| !value.is_empty())
}
