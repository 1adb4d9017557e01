//! CommonMark, with GitHub's tables and footnotes. Only what a reader sees is text.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::leave_out;
use super::prose::Prose;
use crate::corpus::Text;
use crate::markup::{Parsed, decode_html};

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS);

/// HTML's elements that may stand in the middle of a word.
const INLINE_HTML: [&str; 11] =
    ["a", "b", "i", "u", "em", "strong", "span", "sub", "sup", "code", "small"];

/// `markdown` starts at `start` in its file.
pub(super) fn read(
    markdown: &str,
    start: usize,
    prose: &mut Prose<'_>,
    text: &mut Text,
) -> Parsed<()> {
    let mut document = Document {
        prose,
        text,
        pending: String::new(),
        offset: start,
        divisions: Vec::new(),
        images: 0,
        is_fenced: false,
    };
    // The parser ends a fence or an HTML block only at a line feed.
    let markdown =
        if markdown.contains('\n') { markdown.into() } else { markdown.replace('\r', "\n") };
    for (event, range) in Parser::new_ext(&markdown, EXTENSIONS).into_offset_iter() {
        if document.pending.is_empty() {
            document.offset = start + range.start;
        }
        document.take(event)?;
    }
    Ok(())
}

struct Document<'a, 'b> {
    prose: &'a mut Prose<'b>,
    text: &'a mut Text,
    /// The text of the innermost block so far, and where it starts.
    pending: String,
    offset: usize,
    /// The levels of the headings whose divisions are open.
    divisions: Vec<HeadingLevel>,
    /// How many are open. An image's description is not seen.
    images: usize,
    is_fenced: bool,
}

/// The element for a block that holds text or other blocks.
fn element(tag: TagEnd) -> Option<&'static str> {
    Some(match tag {
        TagEnd::Paragraph => "p",
        TagEnd::Heading(_) => "head",
        TagEnd::BlockQuote(_) => "quote",
        TagEnd::List(_) => "list",
        TagEnd::Item => "item",
        TagEnd::Table => "table",
        TagEnd::TableHead | TagEnd::TableRow => "row",
        TagEnd::TableCell => "cell",
        TagEnd::FootnoteDefinition => "footnote",
        _ => return None,
    })
}

impl Document<'_, '_> {
    fn take(&mut self, event: Event<'_>) -> Parsed<()> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::End(tag) => self.end(tag)?,
            Event::Text(content) | Event::Code(content) if self.images > 0 => {
                leave_out(self.text, "images' descriptions", &content);
            }
            Event::Text(content) | Event::Code(content) | Event::Html(content) => {
                self.pending.push_str(&content);
            }
            Event::InlineHtml(tag) if is_inline(&tag) => {}
            Event::InlineHtml(_) => self.pending.push(' '),
            Event::SoftBreak | Event::HardBreak => self.pending.push('\n'),
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &Tag<'_>) -> Parsed<()> {
        let element = element(tag.to_end());
        if element.is_some() || matches!(tag, Tag::CodeBlock(_) | Tag::HtmlBlock) {
            self.flush()?;
        }
        match *tag {
            // A heading in a quotation or a list heads only that.
            Tag::Heading { level, .. } if self.prose.depth() == self.divisions.len() => {
                while self.divisions.pop_if(|open| *open >= level).is_some() {
                    self.prose.close();
                }
                self.divisions.push(level);
                self.prose.open("div", self.offset)?;
            }
            Tag::CodeBlock(ref kind) => self.is_fenced = matches!(kind, CodeBlockKind::Fenced(_)),
            Tag::Image { .. } => self.images += 1,
            _ => {}
        }
        element.map_or(Ok(()), |element| self.prose.open(element, self.offset))
    }

    fn end(&mut self, tag: TagEnd) -> Parsed<()> {
        match tag {
            TagEnd::Image => self.images -= 1,
            TagEnd::CodeBlock if self.is_fenced => {
                self.prose.code(&std::mem::take(&mut self.pending), self.offset)?;
            }
            // Writers indent verse and quotations too, so this is text.
            TagEnd::CodeBlock => {
                self.prose.paragraph(&std::mem::take(&mut self.pending), self.offset)?
            }
            TagEnd::HtmlBlock => {
                let seen = text_of_html(&std::mem::take(&mut self.pending), self.text);
                if !seen.trim().is_empty() {
                    self.prose.paragraph(&seen, self.offset)?;
                }
            }
            _ if element(tag).is_some() => {
                self.flush()?;
                self.prose.close();
            }
            _ => {}
        }
        Ok(())
    }

    fn flush(&mut self) -> Parsed<()> {
        self.prose.sentences(&std::mem::take(&mut self.pending), self.offset)
    }
}

fn element_of(tag: &str) -> String {
    let name = tag.trim_start_matches(['<', '/']);
    name.chars().take_while(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
}

fn is_inline(tag: &str) -> bool {
    INLINE_HTML.contains(&element_of(tag).as_str())
}

fn text_of_html(mut html: &str, text: &mut Text) -> String {
    let mut seen = String::new();
    while let Some(start) = html.find('<') {
        seen.push_str(&html[..start]);
        let tag = &html[start..];
        let (closing, hides) = match element_of(tag).as_str() {
            _ if tag.starts_with("<!--") => ("-->", true),
            "script" if !tag.starts_with("</") => ("</script>", true),
            "style" if !tag.starts_with("</") => ("</style>", true),
            "" if !tag.starts_with("<!") && !tag.starts_with("<?") => {
                seen.push('<');
                html = &tag[1..];
                continue;
            }
            _ => (">", false),
        };
        let length = tag.find(closing).map_or(tag.len(), |at| at + closing.len());
        if hides {
            leave_out(text, "HTML's comments and scripts", &tag[..length]);
        }
        seen.extend((!is_inline(tag)).then_some(' '));
        html = &tag[length..];
    }
    decode_html(&(seen + html))
}
