//! A start tag, and the syntax of its attributes.

use super::{Fault, Parsed, name_length, skip_space};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tag<'a> {
    /// From `<` to `>`, as written.
    pub raw: &'a str,
    /// With its namespace prefix.
    pub full_name: &'a str,
    pub offset: usize,
}

/// An attribute as written, with the offset of its value in the document.
pub(super) struct RawAttribute<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub offset: usize,
}

impl<'a> Tag<'a> {
    /// Without its namespace prefix.
    pub fn name(&self) -> &'a str {
        let colon = self.full_name.bytes().rposition(|byte| byte == b':');
        &self.full_name[colon.map_or(0, |colon| colon + 1)..]
    }

    pub fn is_empty(&self) -> bool {
        self.raw.ends_with("/>")
    }

    /// Calls `visit` on each attribute. SGML may leave out quotes, and names too.
    pub(super) fn for_each_attribute(
        &self,
        sgml: bool,
        mut visit: impl FnMut(RawAttribute<'a>) -> Parsed<()>,
    ) -> Parsed<()> {
        let text = &self.raw[..self.raw.len() - 1 - usize::from(self.is_empty())];
        let bytes = text.as_bytes();
        let mut at = 1 + self.full_name.len();
        loop {
            let start = skip_space(bytes, at);
            if start == bytes.len() {
                return Ok(());
            }
            let fail = |place: usize, cause: String| {
                Fault::fail("bad-attribute", self.offset + place, cause)
            };
            let name = &text[start..start + name_length(&bytes[start..])];
            if name.is_empty() || (start == at && !sgml) {
                return fail(
                    start,
                    format!("expected a space and an attribute in <{}>", self.name()),
                );
            }
            at = skip_space(bytes, start + name.len());
            if bytes.get(at) != Some(&b'=') {
                if !sgml {
                    return fail(start, format!("the attribute `{name}` has no value"));
                }
                visit(RawAttribute { name, value: name, offset: self.offset + start })?;
                continue;
            }
            at = skip_space(bytes, at + 1);
            let quote = bytes.get(at).copied().filter(|byte| matches!(byte, b'"' | b'\''));
            let value = match quote {
                Some(quote) => match bytes[at + 1..].iter().position(|&byte| byte == quote) {
                    Some(length) => at + 1..at + 1 + length,
                    None => return fail(at, format!("the value of `{name}` has no closing quote")),
                },
                None if sgml => {
                    at..at + bytes[at..].iter().take_while(|&&byte| !super::is_space(byte)).count()
                }
                None => return fail(at, format!("the value of `{name}` needs quotes")),
            };
            at = value.end + usize::from(quote.is_some());
            visit(RawAttribute { name, offset: self.offset + value.start, value: &text[value] })?;
        }
    }
}
