//! The markup that Pandoc, Quarto and R Markdown add to CommonMark, which would read it as words.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

/// One `#id`, `.class` or `key=value` between braces. A lone `-` means "unnumbered".
const ATTRIBUTE: &str = r#"(?:[#.=][A-Za-z_][^\s{}]*|[#.][\w:.-]+|-|[A-Za-z][\w:.-]*\s?=\s?(?:"[^"]*"|'[^']*'|[^\s{}"']+))"#;

/// Finds markup in running text. What its groups hold is text, and stays.
static INLINE_MARKUP: LazyLock<Regex> = LazyLock::new(|| {
    let attributes = format!(r"\{{:?\s*{ATTRIBUTE}(?:[\s,]+{ATTRIBUTE})*\s*\}}");
    let kinds = [
        // A span, as in `[Ann]{.smallcaps}`.
        format!(r"\[([^\[\]]*)\]{attributes}"),
        // The attributes of a link, an image, inline code or a heading.
        format!(r"^{attributes}|(\S){attributes}|{attributes}\s*$"),
        // A shortcode, as in `{{< video tide.mp4 >}}`.
        r"\{\{[<%][^{}]*[>%]\}\}".to_owned(),
        // A cross-reference, in Quarto's form and in bookdown's.
        r"\B@(?i:fig|sec|tbl|eq|lst|thm|exr|exm|def)-[\w-]*\w|\\?@ref\([^()\s]*\)".to_owned(),
        // A citation, as in `[see @lee1999; @roe2001, p. 4]`.
        r"\[(?i:(?:see|also|but|cf\.|e\.g\.|i\.e\.),?\s+)*-?@\w[^\[\]]*\]".to_owned(),
    ];
    Regex::new(&kinds.join("|")).expect("the pattern is valid")
});

/// Running text without attributes, shortcodes, cross-references and citations.
pub(super) fn without_inline_markup(text: &str) -> Cow<'_, str> {
    if !text.contains(['{', '@']) {
        return text.into();
    }
    INLINE_MARKUP.replace_all(text, "$1$2")
}

/// `markdown` with every line ending in a line feed, as the parser needs, and with the fences of
/// divisions (`::: {.note}`) made blank. Every byte keeps its offset.
pub(super) fn prepare(markdown: &str) -> String {
    let mut prepared = String::with_capacity(markdown.len());
    // The run of backticks or tildes that opened the block of code that the line is in.
    let mut code_fence: Option<&str> = None;
    let mut rest = markdown;
    while !rest.is_empty() {
        let (line, after) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        let content = line.trim();
        match code_fence {
            Some(open) if content.starts_with(open) && fence_of(content) == Some(content) => {
                code_fence = None
            }
            Some(_) => {}
            None => code_fence = fence_of(content),
        }
        if code_fence.is_none() && is_division_fence(content) {
            prepared.extend(std::iter::repeat_n(' ', line.len()));
        } else {
            prepared.push_str(line);
        }
        let endings = [("\r\r\n", " \r\n"), ("\r\n", "\r\n"), ("\r", "\n"), ("\n", "\n")];
        let found = endings.into_iter().find(|(ending, _)| after.starts_with(ending));
        let (_, ending) = found.unwrap_or_default();
        prepared.push_str(ending);
        rest = &after[ending.len()..];
    }
    prepared
}

/// The three or more backticks or tildes that start a line which opens or closes a block of code.
fn fence_of(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let info = line.trim_start_matches(mark);
    let fence = &line[..line.len() - info.len()];
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

fn is_division_fence(line: &str) -> bool {
    let label = line.trim_matches(':').trim();
    line.starts_with(":::") && (label.ends_with('}') || !label.contains(' '))
}
