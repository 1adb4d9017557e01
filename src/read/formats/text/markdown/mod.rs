//! CommonMark, with GitHub's tables and footnotes. Only what a reader sees is text.

mod html;
mod pandoc;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::leave_out;
use super::prose::Prose;
use crate::corpus::Text;
use crate::markup::Parsed;
use html::Html;

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// `markdown` starts at `start` in its file. In a file that `is_computed`, as those of Quarto and
/// R Markdown are, formulae and inline R stand for what a program puts in their place.
pub(super) fn read(
    markdown: &str,
    start: usize,
    is_computed: bool,
    prose: &mut Prose<'_>,
    text: &mut Text,
) -> Parsed<()> {
    let markdown = pandoc::prepare(markdown);
    let extensions = if is_computed { EXTENSIONS | Options::ENABLE_MATH } else { EXTENSIONS };
    // An end tag in a span of code is text, so only the parser can count the real ones.
    let with_end_tags = if markdown.contains("</") { &markdown } else { "" };
    let html = Parser::new_ext(with_end_tags, extensions).filter_map(|event| match event {
        Event::Html(html) | Event::InlineHtml(html) => Some(html),
        _ => None,
    });
    let mut document = Document {
        prose,
        is_computed,
        html: Html::new(html),
        pending: String::new(),
        unchecked: String::new(),
        offset: start,
        divisions: Vec::new(),
        images: 0,
        verbatim: None,
        left_out: LeftOut::default(),
    };
    for (event, range) in Parser::new_ext(&markdown, extensions).into_offset_iter() {
        if document.pending.is_empty() && document.unchecked.is_empty() {
            document.offset = start + range.start;
        }
        // By Pandoc's rule, a `$` before a digit ends no formula, so `$5-$10` is two prices.
        let is_price = matches!(event, Event::InlineMath(_))
            && markdown[range.end..].starts_with(|c: char| c.is_ascii_digit());
        document.take(if is_price { Event::Text(markdown[range].into()) } else { event })?;
    }
    leave_out(text, "images' descriptions", &document.left_out.descriptions);
    leave_out(text, "HTML's comments and scripts", &document.left_out.html);
    leave_out(text, "formulae and inline R", &document.left_out.computed);
    Ok(())
}

/// The text that a reader does not see.
#[derive(Default)]
struct LeftOut {
    descriptions: String,
    html: String,
    computed: String,
}

/// A block whose content is not Markdown.
#[derive(Clone, Copy)]
enum Verbatim {
    Fenced,
    Indented,
    Html,
}

struct Document<'a, 'b> {
    prose: &'a mut Prose<'b>,
    is_computed: bool,
    html: Html,
    /// The text of the innermost block so far, and where it starts.
    pending: String,
    offset: usize,
    /// The running text after `pending`, which may still hold Pandoc's markup.
    unchecked: String,
    /// The levels of the headings whose divisions are open.
    divisions: Vec<HeadingLevel>,
    /// How many images are open. An image's description is not seen.
    images: usize,
    verbatim: Option<Verbatim>,
    left_out: LeftOut,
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
            Event::Html(html) => self.pending.push_str(&html),
            Event::InlineHtml(tag) => {
                self.html.read(&tag, &mut self.unchecked, &mut self.left_out.html)
            }
            Event::Text(content) | Event::Code(content) if self.html.is_hiding() => {
                self.left_out.html.push_str(&content);
            }
            Event::Text(content) | Event::Code(content) if self.images > 0 => {
                self.left_out.descriptions.push_str(&content);
            }
            Event::Text(content) if self.verbatim.is_some() => self.pending.push_str(&content),
            Event::Text(content) => self.unchecked.push_str(&content),
            Event::Code(code)
                if self.is_computed && (code.starts_with("r ") || code.starts_with("{r} ")) =>
            {
                self.left_out.computed.push_str(&code);
            }
            Event::InlineMath(formula) | Event::DisplayMath(formula) => {
                self.left_out.computed.push_str(&formula);
                self.unchecked.push(' ');
            }
            Event::Code(code) => {
                self.check_running_text();
                self.pending.push_str(&code);
            }
            Event::SoftBreak | Event::HardBreak => self.unchecked.push('\n'),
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
            Tag::CodeBlock(CodeBlockKind::Fenced(_)) => self.verbatim = Some(Verbatim::Fenced),
            Tag::CodeBlock(CodeBlockKind::Indented) => self.verbatim = Some(Verbatim::Indented),
            Tag::HtmlBlock => self.verbatim = Some(Verbatim::Html),
            Tag::Image { .. } => self.images += 1,
            _ => {}
        }
        element.map_or(Ok(()), |element| self.prose.open(element, self.offset))
    }

    fn end(&mut self, tag: TagEnd) -> Parsed<()> {
        match tag {
            TagEnd::Image => {
                self.images -= 1;
                // Its attributes are known by standing at the start of what follows.
                self.check_running_text();
            }
            TagEnd::CodeBlock | TagEnd::HtmlBlock => self.end_verbatim()?,
            _ if element(tag).is_some() => {
                self.flush()?;
                self.prose.close();
            }
            _ => {}
        }
        Ok(())
    }

    fn check_running_text(&mut self) {
        self.pending.push_str(&pandoc::without_inline_markup(&self.unchecked));
        self.unchecked.clear();
    }

    fn end_verbatim(&mut self) -> Parsed<()> {
        let content = std::mem::take(&mut self.pending);
        match self.verbatim.take() {
            Some(Verbatim::Fenced) => self.prose.code(&content, self.offset),
            Some(Verbatim::Html) => {
                let mut shown = String::new();
                self.html.read(&content, &mut shown, &mut self.left_out.html);
                self.prose.paragraph(&shown, self.offset)
            }
            // Writers indent verse and quotations too, so this is text.
            _ => self.prose.paragraph(&content, self.offset),
        }
    }

    fn flush(&mut self) -> Parsed<()> {
        self.check_running_text();
        self.prose.sentences(&std::mem::take(&mut self.pending), self.offset)
    }
}
