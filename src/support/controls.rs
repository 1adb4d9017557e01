//! Keeps text from steering a terminal.

use std::borrow::Cow;

/// Writes as `\uXXXX` each character that could steer a terminal, but for those in `kept`.
pub(crate) fn escape_controls<'t>(text: &'t str, kept: &str) -> Cow<'t, str> {
    let steers = |c: char| {
        (c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}'))
            && !kept.contains(c)
    };
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    text.chars()
        .map(|c| if steers(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_steers_a_terminal() {
        assert_eq!(
            escape_controls("a\u{1b}[2J\u{9b}\u{202e}\n", "\n"),
            "a\\u001b[2J\\u009b\\u202e\n"
        );
    }
}
