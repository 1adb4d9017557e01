//! One segment's columns. Each accessor checks what it returns, so fetch it once, outside loops.

pub(crate) mod asides;
mod derived;
pub(crate) mod entries;
pub(crate) mod outline;
pub(crate) mod passage;
mod regions;
pub(crate) mod sentences;
pub(crate) mod tree;
pub(crate) mod trees;
pub(crate) mod value_counts;

use std::ops::Range;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use super::roles::Role;
use super::store::contents::{Contents, ElementParts};
use super::store::manifest::SegmentEntry;
use super::store::{
    BitpackedColumn, CheckedFile, Kind, MapTime, SegmentFiles, Strings, TokenColumn,
};
use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::{Flags, Origin, Span, several};
use crate::error::Result;

use crate::text::fold::compare_folded;

pub(super) use derived::DerivedColumn;
use regions::RegionCache;
pub(crate) use regions::{Regions, Tags};

pub(crate) struct Segment {
    files: SegmentFiles,
    contents: Contents,
    /// One for each element.
    region_caches: Vec<RegionCache>,
    pub(super) tree: OnceLock<tree::Nodes>,
    roles: derived::RoleCache,
}

impl Segment {
    pub(super) fn open(folder: &Path, entry: &SegmentEntry, mapping: MapTime) -> Result<Segment> {
        let files = SegmentFiles::open(folder, entry, mapping)?;
        let contents: Contents = files.get(Kind::Columns).contents()?;
        let region_caches = contents.elements.iter().map(|_| RegionCache::default()).collect();
        Ok(Segment {
            files,
            contents,
            region_caches,
            tree: OnceLock::new(),
            roles: Default::default(),
        })
    }

    pub(super) fn files(&self) -> &SegmentFiles {
        &self.files
    }

    pub(super) fn columns(&self) -> (&CheckedFile, &Contents) {
        (self.files.get(Kind::Columns), &self.contents)
    }

    fn file(&self) -> &CheckedFile {
        self.files.get(Kind::Columns)
    }

    pub fn token_count(&self) -> u32 {
        self.contents.tokens.codes.count as u32
    }

    pub fn unsearched_token_count(&self) -> u64 {
        self.contents.unsearched_tokens
    }

    pub fn has_turkic_case(&self) -> bool {
        self.contents.has_turkic_case
    }

    pub fn word_count(&self) -> u64 {
        self.contents.words
    }

    pub fn text_count(&self) -> usize {
        self.contents.texts.words.count as usize
    }

    pub fn type_count(&self) -> usize {
        self.contents.types.counts.count as usize
    }

    pub fn tokens(&self) -> Result<TokenColumn<'_>> {
        TokenColumn::open(self.file(), &self.contents.tokens)
    }

    /// None in a segment of format 1.
    pub fn classes(&self) -> Result<Option<super::ClassColumn<'_>>> {
        self.contents
            .classes
            .as_ref()
            .map(|parts| super::ClassColumn::open(self.file(), parts))
            .transpose()
    }

    pub fn type_counts(&self) -> Result<BitpackedColumn<'_>> {
        self.file().numbers(self.contents.types.counts)
    }

    pub fn type_flags(&self) -> Result<&[Flags]> {
        self.file().whole(self.contents.types.flags)
    }

    pub fn section_bounds(&self) -> Result<&[u32]> {
        self.file().whole(self.contents.section_bounds)
    }

    /// Where each text starts, and where the last one ends.
    pub fn text_bounds(&self) -> Result<&[u32]> {
        self.file().whole(self.contents.texts.token_bounds)
    }

    pub fn attribute_names(&self) -> impl Iterator<Item = &str> {
        self.column_names().filter(|name| !several::is_column(name))
    }

    /// The second column of an attribute of which some token has several values.
    pub fn several_values(&self, attribute: &str) -> Result<Option<Attribute<'_>>> {
        let attribute = self.stored_name(attribute)?;
        if let Some(role) = Role::of_column(attribute) {
            return Ok(self.derived(role)?.several.as_ref().map(|column| column.as_attribute()));
        }
        let column = several::column_for(attribute);
        self.column_names().any(|name| name == column).then(|| self.attribute(&column)).transpose()
    }

    /// The attributes, and the second columns of those that have one.
    pub fn column_names(&self) -> impl Iterator<Item = &str> {
        self.contents.types.attributes.iter().map(|attribute| attribute.name.as_str())
    }

    /// A stored attribute, or the column of a role. One that no token here has is empty on all of them.
    pub fn attribute(&self, name: &str) -> Result<Attribute<'_>> {
        let name = self.stored_name(name)?;
        if let Some(role) = Role::of_column(name) {
            return Ok(self.derived(role)?.shown.as_attribute());
        }
        Ok(match self.contents.types.attributes.iter().find(|attribute| attribute.name == name) {
            Some(parts) => Attribute {
                values: self.file().strings(parts.values)?,
                by_type: self.file().numbers(parts.by_type)?,
            },
            None => Attribute {
                values: Strings::BLANK,
                by_type: BitpackedColumn::zeros(self.type_count()),
            },
        })
    }

    /// The number of each type's value, without the values themselves.
    pub fn values_by_type(&self, name: &str) -> Result<BitpackedColumn<'_>> {
        let name = self.stored_name(name)?;
        if Role::of_column(name).is_some() {
            return Ok(self.attribute(name)?.by_type);
        }
        let parts = self.contents.types.attributes.iter().find(|attribute| attribute.name == name);
        parts.map_or(Ok(BitpackedColumn::zeros(self.type_count())), |parts| {
            self.file().numbers(parts.by_type)
        })
    }

    /// Each element name, with its number of regions.
    pub fn elements(&self) -> impl Iterator<Item = (&str, u64)> {
        let elements =
            self.contents.elements.iter().filter(|element| !element.name.starts_with('#'));
        elements.map(|element| (element.name.as_str(), element.starts.count))
    }

    pub fn regions(&self, name: &str) -> Result<Regions<'_>> {
        static NONE: LazyLock<(ElementParts, RegionCache)> = LazyLock::new(Default::default);
        match self.contents.elements.iter().position(|element| element.name == name) {
            Some(at) => self.open_regions(&self.contents.elements[at], &self.region_caches[at]),
            None => self.open_regions(&NONE.0, &NONE.1),
        }
    }

    /// The regions of every name, text between tokens included.
    pub fn all_regions(&self) -> Result<Vec<Regions<'_>>> {
        let elements = self.contents.elements.iter().zip(&self.region_caches);
        elements.map(|(parts, cache)| self.open_regions(parts, cache)).collect()
    }

    fn open_regions<'a>(
        &'a self,
        parts: &'a ElementParts,
        cache: &'a RegionCache,
    ) -> Result<Regions<'a>> {
        let file = self.file();
        Ok(Regions {
            file,
            parts,
            cache,
            starts: file.numbers(parts.starts)?,
            lengths: file.numbers(parts.lengths)?,
        })
    }

    pub fn texts(&self) -> Result<Texts<'_>> {
        let file = self.file();
        let parts = &self.contents.texts;
        Ok(Texts {
            ids: file.strings(parts.ids)?,
            paths: file.strings(parts.paths)?,
            stamps: file.whole(parts.stamps)?,
            metadata: file.strings(parts.metadata)?,
            speakers: file.strings(parts.speakers)?,
            words: file.numbers(parts.words)?,
            provenance: parts.provenance.map(|strings| file.strings(strings)).transpose()?,
            rules: parts.rules.map(|rules| file.numbers(rules)).transpose()?,
            token_bounds: self.text_bounds()?,
            region_bounds: file.numbers(parts.region_bounds)?,
            speaker_bounds: file.numbers(parts.speaker_bounds)?,
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Attribute<'a> {
    /// Sorted without regard to case. The first is empty.
    pub values: Strings<'a>,
    pub by_type: BitpackedColumn<'a>,
}

impl<'a> Attribute<'a> {
    #[inline]
    pub fn of(&self, type_id: TypeId) -> &'a str {
        self.values.get(self.by_type.get(type_id as usize) as usize)
    }

    pub fn types_with(&self, values: &[usize]) -> Vec<u8> {
        types_with(self.by_type, self.values.len(), values)
    }

    /// The values that equal `text` but for case.
    pub fn spelt_like(&self, text: &str) -> Range<usize> {
        let start = self.values.partition_point(|value| compare_folded(value, text).is_lt());
        start..self.values.partition_point(|value| compare_folded(value, text).is_le())
    }
}

/// For each type, 1 if it has one of `values` and 0 if not. They are sorted, distinct and below `all`.
pub(crate) fn types_with(by_type: BitpackedColumn<'_>, all: usize, values: &[usize]) -> Vec<u8> {
    match *values {
        [] => vec![0; by_type.len()],
        // Comparing is done many types at a time, and looking up is not.
        [first, .., last] | [first @ last] if last - first < values.len() => {
            let (first, count) = (first as u32, values.len() as u32);
            by_type.map(|value| u8::from(value.wrapping_sub(first) < count))
        }
        _ => {
            let mut is_wanted = vec![0; all];
            values.iter().for_each(|&value| is_wanted[value] = 1);
            by_type.map(|value| is_wanted[value as usize])
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Texts<'a> {
    ids: Strings<'a>,
    paths: Strings<'a>,
    stamps: &'a [u64],
    metadata: Strings<'a>,
    speakers: Strings<'a>,
    words: BitpackedColumn<'a>,
    rules: Option<BitpackedColumn<'a>>,
    provenance: Option<Strings<'a>>,
    token_bounds: &'a [u32],
    region_bounds: BitpackedColumn<'a>,
    speaker_bounds: BitpackedColumn<'a>,
}

impl<'a> Texts<'a> {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The id that the text's file gave it. The index may know it by another.
    pub(super) fn own_id(&self, text: TextId) -> &'a str {
        self.ids.get(text)
    }

    pub fn span(&self, text: TextId) -> Span {
        Span::new(self.token_bounds[text], self.token_bounds[text + 1])
    }

    /// The text that has the token at `position`.
    pub fn at(&self, position: u32) -> usize {
        self.token_bounds.partition_point(|&start| start <= position) - 1
    }

    pub fn words(&self, text: TextId) -> u32 {
        self.words.get(text)
    }

    /// The version of the reading rules that made the text.
    pub fn rules(&self, text: TextId) -> u32 {
        self.rules.map_or(1, |rules| rules.get(text))
    }

    /// Its share of the account, as a packed record.
    pub fn provenance(&self, text: TextId) -> &'a str {
        self.provenance.map_or("", |provenance| provenance.get(text))
    }

    pub fn metadata(&self, text: TextId) -> &'a str {
        self.metadata.get(text)
    }

    pub fn speakers(&self, text: TextId) -> impl Iterator<Item = &'a str> + use<'a> {
        let speakers = self.speakers;
        let bounds = self.speaker_bounds;
        (bounds.get(text)..bounds.get(text + 1)).map(move |speaker| speakers.get(speaker as usize))
    }

    /// The places in document order of the text's regions.
    pub fn regions(&self, text: TextId) -> Range<u32> {
        self.region_bounds.get(text)..self.region_bounds.get(text + 1)
    }

    pub(super) fn path(&self, text: TextId) -> &'a str {
        self.paths.get(text)
    }

    pub(super) fn origin(&self, text: TextId) -> Origin {
        let size = self.stamps[2 * text];
        let stamp = self.stamps[2 * text + 1];
        Origin { path: self.path(text).to_owned(), size, stamp }
    }
}
