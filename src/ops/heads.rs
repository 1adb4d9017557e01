//! Headings.

use std::collections::BTreeSet;

use serde::Serialize;

use super::framework::example;
use super::framework::parameters::options;
use super::notes::with_reasons;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::corpus::{Span, record};
use crate::error::{Error, Result};
use crate::index::{Index, Outline, Passages, TextAt};
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, counted};
use crate::query::{Query, Search};

options! {
    /// List the headings, or those that contain a hit
    ///
    /// It fails if the index has no element named by `of`.
    ///
    #[doc = example!(r#"
let headings = index.run(&ops::Heads::new().query(Query::every_word().filter("type=NEWS")).of("div"))?;
assert!(!headings.rows.is_empty() && headings.rows.iter().all(|row| row.of == "div"));
"#)]
    pub struct Heads {
        /// List only headings of this type, such as MAIN, SUB or BYLINE
        pub kind: Option<String> = None => named("type").value("TYPE"),
        /// List only the headings of this element, such as div or list
        pub of: Option<String> = None => value("ELEMENT"),
        /// Give only the number of headings
        pub(crate) count: bool = false => short('c'),
        /// The subcorpus, and the hits of which a heading must contain one
        pub query: Query = Query::default(),
    }
}

/// One row of [`Heads`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HeadRow {
    /// The id of its text.
    pub text: String,
    /// The heading itself.
    pub head: String,
    /// Its `type`.
    pub kind: String,
    /// The element that it heads.
    pub of: String,
    /// The `n` of its first sentence.
    pub sentence: String,
    /// Its first token, counted from 0 within the text.
    pub start: u64,
    /// The token after its last.
    pub end: u64,
    /// The titles of the divisions around it, outermost first.
    pub headings: Vec<String>,
}

impl Operation for Heads {
    type Row = HeadRow;
}

impl Tabulate<HeadRow> for Heads {
    fn cost(&self, _: Page) -> Cost {
        Cost::of_hits(&self.query)
    }

    fn cells(&self, row: HeadRow) -> Row {
        let names = [row.text, row.head, row.kind, row.of, row.sentence].map(Cell::from);
        names
            .into_iter()
            .chain([row.start.into(), row.end.into(), Cell::Path(row.headings)])
            .collect()
    }

    fn tabulate(&self, index: &Index, out: &mut Output<'_, HeadRow>) -> Result<Summary> {
        let elements: Vec<&str> = index.element_counts().into_keys().collect();
        if let Some(element) = self
            .of
            .as_ref()
            .filter(|of| !elements.iter().any(|known| known.eq_ignore_ascii_case(of)))
        {
            return Err(Error::unknown("element", element, &elements));
        }
        let search = index.search(&self.query)?;
        let holding = search.query().names_tokens().then(|| search.heads()).transpose()?;
        let segments =
            index.map_segments(|_, segment| Ok((segment.passages()?, segment.outline()?)))?;
        let mut heads = Vec::new();
        for (segment, (passages, outline)) in segments.iter().enumerate() {
            let is = |wanted: &Option<String>, found: &str| {
                wanted.as_ref().is_none_or(|wanted| wanted.eq_ignore_ascii_case(found))
            };
            for text in 0..passages.texts.len() {
                let at = TextAt { segment, text };
                let is_chosen = |&head: &usize| {
                    is(&self.kind, outline.head_tags.value(head, "type").unwrap_or(""))
                        && is(&self.of, outline.head_holders.get(head))
                        && match &holding {
                            Some(holding) => holding[segment].binary_search(&head).is_ok(),
                            None => is_in_part(&search, passages, at, outline.heads.span(head)),
                        }
                };
                heads.extend(
                    passages.numbers_of("head", text).filter(is_chosen).map(|head| (at, head)),
                );
            }
        }
        let total = heads.len() as u64;
        let notes =
            Vec::from_iter(self.kind.as_ref().and_then(|kind| {
                on_unknown_type(kind, segments.iter().map(|(_, outline)| outline))
            }));
        if self.count {
            return with_reasons(Summary::of_count(total).noting(notes), &search, total);
        }
        let mut columns = Column::plain(["text", "head", "type", "of"]);
        columns
            .extend(["s", "start", "end", "headings"].map(|name| Column::new(name, Look::Hidden)));
        let summary = out.list(columns, heads.len(), |row| {
            let (at, head) = heads[row];
            let (passages, outline) = &segments[at.segment];
            let (span, first) = (outline.heads.span(head), passages.texts.span(at.text).start);
            let div = outline
                .div_of_head(head)
                .or(outline.innermost_at(span.start)?.filter(|_| !span.is_empty()));
            Ok(HeadRow {
                text: index.text_id(at, &passages.texts).into(),
                head: outline.head_texts.get(head).into(),
                kind: outline.head_tags.value(head, "type").unwrap_or("").into(),
                of: outline.head_holders.get(head).into(),
                sentence: passages.first_sentence(span).into(),
                start: (span.start - first).into(),
                end: (span.end - first).into(),
                headings: outline.titles(div).into_iter().map(str::to_owned).collect(),
            })
        })?;
        with_reasons(summary.saying(counted(total, "heading")).noting(notes), &search, total)
    }
}

fn on_unknown_type<'a>(
    wanted: &str,
    outlines: impl Iterator<Item = &'a Outline<'a>>,
) -> Option<Note> {
    let tags = outlines.flat_map(|outline| outline.head_tags.distinct.iter());
    let known: BTreeSet<&str> = tags.filter_map(|tag| record::get(tag, "type")).collect();
    let is_known = wanted.is_empty() || known.iter().any(|kind| kind.eq_ignore_ascii_case(wanted));
    let unknown = Error::unknown("type of head", wanted, &Vec::from_iter(known));
    (!is_known).then(|| Note::new(NoteCode::NoSuchHeadType, unknown.to_string()))
}

/// An empty head goes with the token after it, or at a text's end with the one before.
fn is_in_part(search: &Search<'_>, passages: &Passages<'_>, at: TextAt, head: Span) -> bool {
    let start = head.start.min(passages.texts.span(at.text).end.saturating_sub(1));
    (!search.subcorpus().is_chosen() && head.is_empty())
        || search.subcorpus().touches(
            at.segment,
            Span::new(start, head.end.max(start + 1)).clipped(passages.texts.span(at.text)),
        )
}
