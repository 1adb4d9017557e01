//! `bncx heads`

use std::collections::BTreeSet;

use super::notes::with_reasons;
use super::selection::Selection;
use super::{Cell, Column, Look, Output, Summary, counted};
use crate::corpus::{Span, record};
use crate::error::{Error, Result};
use crate::index::{Index, Outline, Passages, TextAt};
use crate::query::Search;

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx heads --where type=NEWS --type MAIN
  bncx heads --hw war
  bncx heads --count --of list";

#[derive(clap::Args)]
pub(crate) struct HeadsOptions {
    /// Only heads of this type, such as MAIN, SUB or BYLINE
    #[arg(long = "type", value_name = "TYPE")]
    kind: Option<String>,
    /// Only the heads of this element, such as div or list
    #[arg(long, value_name = "ELEMENT")]
    of: Option<String>,
    /// Print only the number of headings
    #[arg(short, long)]
    count: bool,
    #[command(flatten)]
    selection: Selection,
}

impl HeadsOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let elements: Vec<&str> = index.element_counts().into_keys().collect();
        if let Some(element) = self
            .of
            .as_ref()
            .filter(|of| !elements.iter().any(|known| known.eq_ignore_ascii_case(of)))
        {
            return Err(Error::unknown("element", element, &elements));
        }
        let search = index.search(&self.selection.query())?;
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
            return with_reasons(Summary::of_count(total).noting(&notes), &search, total);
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
            Ok(vec![
                index.text_id(at, &passages.texts).into(),
                outline.head_texts.get(head).into(),
                outline.head_tags.value(head, "type").unwrap_or("").into(),
                outline.head_holders.get(head).into(),
                passages.first_sentence(span).into(),
                (span.start - first).into(),
                (span.end - first).into(),
                Cell::Path(outline.titles(div)),
            ])
        })?;
        with_reasons(summary.saying(counted(total, "heading")).noting(&notes), &search, total)
    }
}

fn on_unknown_type<'a>(
    wanted: &str,
    outlines: impl Iterator<Item = &'a Outline<'a>>,
) -> Option<String> {
    let tags = outlines.flat_map(|outline| outline.head_tags.distinct.iter());
    let known: BTreeSet<&str> = tags.filter_map(|tag| record::get(tag, "type")).collect();
    let is_known = wanted.is_empty() || known.iter().any(|kind| kind.eq_ignore_ascii_case(wanted));
    (!is_known).then(|| Error::unknown("type of head", wanted, &Vec::from_iter(known)).to_string())
}

/// An empty head goes with the token after it, or at a text's end with the one before.
fn is_in_part(search: &Search<'_>, passages: &Passages<'_>, at: TextAt, head: Span) -> bool {
    let start = head.start.min(passages.texts.span(at.text).end.saturating_sub(1));
    (!search.part().is_chosen() && head.is_empty())
        || search.part().touches(
            at.segment,
            Span::new(start, head.end.max(start + 1)).clipped(passages.texts.span(at.text)),
        )
}
