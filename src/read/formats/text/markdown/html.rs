//! What a browser shows of the HTML in a Markdown file.

use foldhash::HashMap;

use crate::markup::decode_html;

/// The elements whose edges part words. A browser lays out any other within its line.
const WORD_BREAKING: &str = "address article aside audio blockquote body br button caption center \
    dd details dialog div dl dt embed fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header \
    hr html iframe img input legend li main nav ol option p pre section select summary svg table \
    tbody td textarea tfoot th thead tr ul video";
/// The elements whose content is not shown. Ruby's readings are among them, as they are in TEI.
const HIDDEN: &str = "script style template head title noscript datalist iframe desc rp rt";

/// The elements whose end tag may be left out, each with the start tags and the end tags that then end it.
#[rustfmt::skip]
const OPTIONAL_ENDS: [(&str, &str, &str); 7] = [
    ("p", "p div ul ol dl table blockquote pre h1 h2 h3 h4 h5 h6", "div li td section blockquote"),
    ("li", "li", "ul ol"),
    ("dt dd", "dt dd", "dl"),
    ("td th", "td th tr", "tr table"),
    ("tr", "tr", "table"),
    ("option", "option", "select"),
    ("rt rp", "rt rp", "ruby"),
];

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// Follows the HTML of one document. An element may start in one piece of it and end in another,
/// with Markdown in between.
pub(super) struct Html {
    /// For each element name, how many of the document's end tags are still to come.
    end_tags: HashMap<String, usize>,
    /// The name of the open element that hides its content, and how many of that name are open.
    hiding: Option<(String, usize)>,
}

impl Html {
    /// `pieces` are all the HTML of the document.
    pub fn new(pieces: impl Iterator<Item = impl AsRef<str>>) -> Html {
        let mut end_tags = HashMap::default();
        for piece in pieces {
            let html = piece.as_ref();
            for (at, _) in html.match_indices("</") {
                *end_tags.entry(element_of(&html[at..])).or_default() += 1;
            }
        }
        Html { end_tags, hiding: None }
    }

    pub fn is_hiding(&self) -> bool {
        self.hiding.is_some()
    }

    /// Appends the text of `html` to `shown` or to `hidden`.
    pub fn read(&mut self, mut html: &str, shown: &mut String, hidden: &mut String) {
        while !html.is_empty() {
            let (text, rest) = html.split_at(self.next_markup(html));
            let is_hiding = self.is_hiding();
            (if is_hiding { &mut *hidden } else { &mut *shown }).push_str(&decode_html(text));
            let (markup, after) = rest.split_at(markup_length(rest));
            html = after;
            if markup.starts_with("<!--") {
                hidden.push_str(markup);
            } else if !markup.is_empty() {
                let name = element_of(markup);
                if !is_hiding && is_among(WORD_BREAKING, &name) {
                    shown.push(' ');
                }
                self.follow_tag(markup, name);
            }
        }
    }

    /// Where the next tag or comment starts, or else the end of `html`.
    fn next_markup(&self, html: &str) -> usize {
        let raw = self.hiding.as_ref().filter(|(name, _)| name == "script" || name == "style");
        let is_markup = |&at: &usize| match raw {
            // A script has no tags in it but its own end tag.
            Some((name, _)) => html[at..].starts_with("</") && element_of(&html[at..]) == *name,
            None => {
                html[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c))
            }
        };
        html.match_indices('<').map(|(at, _)| at).find(is_markup).unwrap_or(html.len())
    }

    fn follow_tag(&mut self, tag: &str, name: String) {
        let is_end = tag.starts_with("</");
        let end_tags = self.end_tags.entry(name.clone()).or_default();
        *end_tags = end_tags.saturating_sub(usize::from(is_end));
        // An element that is never closed hides nothing, or it would take the rest of the text.
        let will_end = *end_tags > 0;
        let is_start = !is_end && !tag.ends_with("/>");
        self.hiding.take_if(|(open, _)| {
            OPTIONAL_ENDS.iter().any(|(elements, starts, ends)| {
                is_among(elements, open) && is_among(if is_end { ends } else { starts }, &name)
            })
        });
        match &mut self.hiding {
            Some((open, count)) if *open == name => {
                *count = *count + usize::from(is_start) - usize::from(is_end);
                if *count == 0 || !will_end {
                    self.hiding = None;
                }
            }
            None if is_start && will_end && (is_among(HIDDEN, &name) || is_marked_hidden(tag)) => {
                self.hiding = Some((name, 1));
            }
            _ => {}
        }
    }
}

/// The name in a start or end tag, in lower case.
fn element_of(tag: &str) -> String {
    let name = tag.strip_prefix("</").unwrap_or(&tag[1..]).chars();
    name.take_while(|&c| c.is_ascii_alphanumeric() || c == '-')
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Whether a start tag has the attribute `hidden`, or the style `display: none`.
fn is_marked_hidden(tag: &str) -> bool {
    let mut outside_quotes = tag.split(['"', '\'']).step_by(2);
    let has_attribute = outside_quotes.any(|part| {
        part.split([' ', '\n', '\t', '>']).skip(1).any(|word| matches!(word, "hidden" | "hidden="))
    });
    has_attribute || tag.replace(' ', "").contains("display:none")
}

/// The length of the tag or comment that `html` starts with. A `>` in a quoted value ends no tag.
fn markup_length(html: &str) -> usize {
    if html.starts_with("<!--") {
        return html.find("-->").map_or(html.len(), |at| at + "-->".len());
    }
    let (mut quote, mut previous) = (None, 0);
    for (at, byte) in html.bytes().enumerate() {
        match (byte, quote) {
            (b'>', None) => return at + 1,
            (b'"' | b'\'', None) if previous == b'=' => quote = Some(byte),
            (_, Some(open)) if byte == open => quote = None,
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            previous = byte;
        }
    }
    html.len()
}
