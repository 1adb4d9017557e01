//! A segment's divisions and headings.

use super::Tags;
use crate::index::store::BitpackedColumn;
use crate::index::{Regions, Segment, Strings};

use crate::error::Result;

#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub divs: Regions<'a>,
    pub div_tags: Tags<'a>,
    pub heads: Regions<'a>,
    pub head_tags: Tags<'a>,
    pub head_texts: Strings<'a>,
    /// The name of the element that each head heads.
    pub head_holders: Strings<'a>,
    asides: crate::index::Asides<'a>,
    head_divs: BitpackedColumn<'a>,
    div_parents: BitpackedColumn<'a>,
    div_titles: BitpackedColumn<'a>,
}

impl Segment {
    pub fn outline(&self) -> Result<Outline<'_>> {
        let (file, contents) = self.columns();
        let divs = self.regions("div")?;
        let heads = self.regions("head")?;
        let parts = &contents.outline;
        Ok(Outline {
            divs,
            div_tags: divs.tags()?,
            asides: self.asides()?,
            heads,
            head_tags: heads.tags()?,
            head_texts: file.strings(parts.head_texts)?,
            head_holders: file.strings(parts.head_holders)?,
            head_divs: file.numbers(parts.head_divs)?,
            div_parents: file.numbers(parts.div_parents)?,
            div_titles: file.numbers(parts.div_titles)?,
        })
    }
}

fn referent(references: BitpackedColumn<'_>, at: usize) -> Option<usize> {
    (references.get(at) as usize).checked_sub(1)
}

impl<'a> Outline<'a> {
    /// The division that a head heads, if it heads one.
    pub fn div_of_head(&self, head: usize) -> Option<usize> {
        referent(self.head_divs, head)
    }

    pub fn title(&self, div: usize) -> Option<&'a str> {
        referent(self.div_titles, div).map(|head| self.head_texts.get(head))
    }

    /// `div`, and then the divisions around it.
    pub fn outwards(&self, div: Option<usize>) -> impl Iterator<Item = usize> + use<'a> {
        let parents = self.div_parents;
        std::iter::successors(div, move |&div| referent(parents, div))
    }

    /// The innermost division that has the token at `position`, or that its aside stands in.
    pub fn innermost_at(&self, position: u32) -> Result<Option<usize>> {
        self.asides.innermost(&self.divs, position)
    }

    /// The titles of `div` and of the divisions around it, outermost first.
    pub fn titles(&self, div: Option<usize>) -> Vec<&'a str> {
        let mut titles: Vec<&str> = self.outwards(div).filter_map(|div| self.title(div)).collect();
        titles.reverse();
        titles
    }
}
