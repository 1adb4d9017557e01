//! The tag and the word class of a multiword, such as `AV0` for *of course*.

use super::Search;
use crate::corpus::Span;
use crate::corpus::schemes::c5;
use crate::corpus::schemes::elements::MULTIWORD;
use crate::error::Result;
use crate::index::roles::{C5, TAGSETS, written_name};
use crate::index::{NamedAttribute, Regions, Segment, Tags};

pub(super) struct MultiwordTags<'a> {
    regions: Regions<'a>,
    tags: Tags<'a>,
    gives_class: bool,
}

impl<'a> MultiwordTags<'a> {
    /// `None` unless the search joins multiwords, and the attribute is a tag or a word class.
    pub fn of(
        search: &Search<'_>,
        segment: &'a Segment,
        attribute: &NamedAttribute,
    ) -> Result<Option<MultiwordTags<'a>>> {
        let name = written_name(&attribute.column);
        if !search.joins_multiwords() || !TAGSETS.contains(&name) {
            return Ok(None);
        }
        let regions = segment.regions(MULTIWORD)?;
        let gives_class = ![C5, "tag"].contains(&name);
        Ok(Some(MultiwordTags { regions, tags: regions.tags()?, gives_class }))
    }

    /// `None` if the hit is not one whole multiword.
    pub fn tag_of(&self, hit: Span) -> Option<&'a str> {
        let region =
            self.regions.holding(hit.start).filter(|&own| self.regions.span(own) == hit)?;
        let tag = self.tags.value(region, C5)?;
        if self.gives_class { c5::explain(tag).map(|(class, ..)| class) } else { Some(tag) }
    }
}
