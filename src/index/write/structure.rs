//! Regions as columns, and what they imply: each head's holder, and each division's title.

use std::io;

use super::sections::{self, Sections};
use crate::corpus::{Batch, FILLER, Line, Region, Span, record};
use crate::index::store::ColumnWriter;
use crate::index::store::contents::{ElementParts, OutlineParts};

struct Head {
    text: String,
    /// Its own tokens. Those of a head inside it are that head's alone.
    spans: Vec<Span>,
    holder_tag: Option<u32>,
    div: Option<usize>,
}

struct Div {
    span: Span,
    parent: Option<usize>,
    title: Option<usize>,
    has_main_title: bool,
    heads: Vec<Span>,
}

pub(super) struct Structure {
    heads: Vec<Head>,
    divs: Vec<Div>,
    pub section_bounds: Vec<u32>,
    /// For each section, the heads of the division that it lies in.
    pub section_heads: Vec<Vec<Span>>,
}

impl Structure {
    /// `tokens` hold ranks, which `unranked` turns into the batch's types.
    pub fn derive(batch: &Batch, tokens: &[u32], unranked: &[u32]) -> Structure {
        let element =
            |name| (0..batch.elements.len() as u32).find(|&id| batch.elements.get(id) == name);
        let (div_element, head_element) = (element("div"), element("head"));
        let (mut heads, mut divs) = (Vec::new(), Vec::<Div>::new());
        // For each open region: its tag, and the innermost division that it is or lies in.
        let mut open: Vec<(u32, Option<usize>)> = Vec::new();
        for (at, region) in batch.regions.iter().enumerate() {
            open.truncate(region.depth as usize);
            let mut div = open.last().and_then(|&(_, div)| div);
            let element = Some(batch.element_of(region.tag));
            if element == div_element {
                let (span, heads) = (region.span, Vec::new());
                divs.push(Div { span, parent: div, title: None, has_main_title: false, heads });
                div = Some(divs.len() - 1);
            } else if element == head_element {
                let holder_tag = open.last().map(|&(tag, _)| tag);
                let div =
                    div.filter(|_| holder_tag.map(|tag| batch.element_of(tag)) == div_element);
                let (text, spans) = head_text(batch, &batch.regions[at..], |at| {
                    unranked[tokens[at as usize] as usize]
                });
                let head = Head { text, spans, holder_tag, div };
                if let Some(div) = div.filter(|_| !head.text.is_empty()) {
                    let kind = record::get(batch.attributes_of(region.tag), "type");
                    divs[div].take_head(heads.len(), &head.spans, kind.unwrap_or(""));
                }
                heads.push(head);
            }
            open.push((region.tag, div));
        }
        let titled =
            divs.iter_mut().map(|div| (div.span, std::mem::take(&mut div.heads))).collect();
        let Sections { bounds: section_bounds, heads: section_heads } =
            sections::cut(batch, titled, tokens.len() as u32);
        Structure { heads, divs, section_bounds, section_heads }
    }

    pub fn write_outline(
        &self,
        writer: &mut ColumnWriter,
        batch: &Batch,
    ) -> io::Result<OutlineParts> {
        let reference = |target: Option<usize>| target.map_or(0, |number| number as u32 + 1);
        let holder = |head: &Head| head.holder_tag.map_or("", |tag| batch.name_of(tag));
        Ok(OutlineParts {
            head_texts: writer.strings(self.heads.iter().map(|head| &head.text))?,
            head_holders: writer.strings(self.heads.iter().map(holder))?,
            head_divs: writer.collect(self.heads.iter().map(|head| reference(head.div)))?,
            div_parents: writer.collect(self.divs.iter().map(|div| reference(div.parent)))?,
            div_titles: writer.collect(self.divs.iter().map(|div| reference(div.title)))?,
        })
    }
}

impl Div {
    /// The title is the first head that is no byline or subhead, else the first subhead.
    fn take_head(&mut self, head: usize, spans: &[Span], kind: &str) {
        self.heads.extend(spans);
        if kind.eq_ignore_ascii_case("SUB") {
            self.title.get_or_insert(head);
        } else if !kind.eq_ignore_ascii_case("BYLINE") && !self.has_main_title {
            (self.title, self.has_main_title) = (Some(head), true);
        }
    }
}

/// The text and the tokens of the head that `regions` starts with, less any head inside it.
fn head_text(
    batch: &Batch,
    regions: &[Region],
    type_at: impl Fn(u32) -> u32,
) -> (String, Vec<Span>) {
    let head = regions[0];
    let mut line = Line::default();
    let mut spans = Vec::new();
    let mut position = head.span.start;
    let mut advance = |line: &mut Line, from: u32, end: u32| {
        for type_id in (from..end).map(&type_at) {
            line.token(batch.types.word(type_id), batch.types.flags(type_id));
        }
        spans.extend((from < end).then(|| Span::new(from, end)));
        from.max(end)
    };
    let mut inner_head_depth = None;
    for inner in regions[1..].iter().take_while(|inner| inner.depth > head.depth) {
        if inner_head_depth.is_some_and(|depth| inner.depth > depth) {
            continue;
        }
        inner_head_depth = None;
        position = advance(&mut line, position, inner.span.start);
        match batch.name_of(inner.tag) {
            FILLER => {
                line.filler(record::get(batch.attributes_of(inner.tag), "text").unwrap_or(""));
            }
            "s" => line.space(),
            "head" => {
                inner_head_depth = Some(inner.depth);
                position = position.max(inner.span.end);
                line.space();
            }
            _ => {}
        }
    }
    advance(&mut line, position, head.span.end);
    (line.finish(), spans)
}

pub(super) fn write_regions(
    writer: &mut ColumnWriter,
    batch: &Batch,
) -> io::Result<Vec<ElementParts>> {
    let mut by_element = vec![Vec::new(); batch.elements.len()];
    for (order, region) in (0u32..).zip(&batch.regions) {
        by_element[batch.element_of(region.tag) as usize].push(order);
    }
    // A tag belongs to one element, so one table renumbers the tags of all.
    let mut renumbered = vec![u32::MAX; batch.tag_count()];
    let mut elements = Vec::new();
    for (element, order) in (0..).zip(by_element).filter(|(_, order)| !order.is_empty()) {
        let regions = || order.iter().map(|&at| &batch.regions[at as usize]);
        let mut tags = Vec::new();
        let tag_ids = regions().map(|region| {
            let id = &mut renumbered[region.tag as usize];
            if *id == u32::MAX {
                *id = tags.len() as u32;
                tags.push(batch.attributes_of(region.tag));
            }
            *id
        });
        elements.push(ElementParts {
            name: batch.elements.get(element).to_owned(),
            nests: regions()
                .zip(regions().skip(1))
                .any(|(one, next)| next.span.start < one.span.end),
            tag_ids: writer.collect(tag_ids)?,
            tags: writer.strings(tags.iter())?,
            starts: writer.collect(regions().map(|region| region.span.start))?,
            lengths: writer.collect(regions().map(|region| region.span.len()))?,
            order: writer.numbers(&order)?,
            depths: writer.collect(regions().map(|region| region.depth))?,
        });
    }
    Ok(elements)
}
