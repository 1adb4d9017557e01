//! An open index: its segments, and the names of its texts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::inverted::Inverted;
use super::lexicon::files::Lexicons;
use super::relations::{RelationAttachments, StoredRelations};
use super::store::manifest::Manifest;
use super::store::{Attachment, CheckedFile, MapTime, SegmentFiles};
use super::{Segment, Texts};

use crate::corpus::ids::TextId;
use crate::error::{Error, Result};
use crate::support::monitor::Monitor;
use crate::text::fold::{fold_case, near_spellings, to_nfc};

/// An index, as it was when it was opened. Later writes to its folder do not affect it.
///
/// Opening maps the files and builds nothing, and a clone shares them.
#[derive(Clone)]
pub struct Index {
    opened: Arc<Opened>,
    monitor: Monitor,
}

struct Opened {
    path: PathBuf,
    manifest: Manifest,
    segments: Vec<Segment>,
    recipe: Option<Attachment>,
    relations: Option<RelationAttachments>,
    lexicons: Lexicons,
    /// The number in the whole index of each segment's first text.
    first_texts: Vec<u64>,
    inverted: OnceLock<tantivy::Result<Inverted>>,
}

/// Where a text is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TextAt {
    pub segment: usize,
    pub text: TextId,
}

impl std::fmt::Debug for Index {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Index").field(&self.opened.path).finish()
    }
}

/// Calls `open` again if it failed because a writer has since replaced the index.
fn with_current<T>(path: &Path, open: impl Fn(Manifest) -> Result<T>) -> Result<T> {
    let mut manifest = Manifest::read(path)?;
    loop {
        let error = match open(manifest.clone()) {
            Ok(opened) => return Ok(opened),
            Err(error) => error,
        };
        if std::mem::replace(&mut manifest, Manifest::read(path)?) == manifest {
            return Err(error);
        }
    }
}

impl Index {
    /// Opens the index in the folder `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Index> {
        crate::support::timed("open the index", || {
            with_current(path.as_ref(), |manifest| Index::open_as(path.as_ref(), manifest))
        })
    }

    /// Does one piece of work, which may be done twice. A file is mapped only if the work reads it.
    /// So the work fails if a writer has removed the file by then, and is then done again.
    pub(crate) fn open_for<T>(path: &Path, work: impl Fn(Index) -> Result<T>) -> Result<T> {
        let open = |manifest| {
            crate::support::timed("open the index", || {
                Index::open_segments(path, manifest, MapTime::OnFirstRead)
            })
        };
        with_current(path, |manifest| work(open(manifest)?))
    }

    /// Opens an index whose segments are to go into a new one. Its lexicon is left out, so that damage to that stops nothing.
    pub(super) fn open_to_rewrite(path: impl AsRef<Path>) -> Result<Index> {
        let path = path.as_ref();
        with_current(path, |manifest| Index::open_as(path, Manifest { lexicon: None, ..manifest }))
    }

    pub(super) fn open_as(path: &Path, manifest: Manifest) -> Result<Index> {
        Index::open_segments(path, manifest, MapTime::AtOpen)
    }

    fn open_segments(path: &Path, manifest: Manifest, mapping: MapTime) -> Result<Index> {
        /// Starting the threads costs about as much as opening this many segments.
        const FEW_SEGMENTS: usize = 24;
        let open = |entry| Segment::open(path, entry, mapping);
        let segments: Vec<Segment> = if manifest.segments.len() <= FEW_SEGMENTS {
            manifest.segments.iter().map(open).collect::<Result<_>>()?
        } else {
            manifest.segments.par_iter().map(open).collect::<Result<_>>()?
        };
        let counts = segments.iter().map(|segment| segment.text_count() as u64);
        let first_texts =
            counts.scan(0, |next, count| Some(std::mem::replace(next, *next + count))).collect();
        let recipe = manifest.recipe.as_ref().map(|entry| Attachment::open(path, entry));
        let lexicon = manifest
            .lexicon
            .as_ref()
            .map(|entry| CheckedFile::open_attachment(path, entry, mapping));
        let lexicons = Lexicons::new(lexicon.transpose()?);
        let relations =
            manifest.relations.as_ref().map(|files| RelationAttachments::open(path, files));
        let opened = Opened {
            path: path.into(),
            manifest,
            segments,
            recipe: recipe.transpose()?,
            relations: relations.transpose()?,
            lexicons,
            first_texts,
            inverted: OnceLock::new(),
        };
        Ok(Index { opened: Arc::new(opened), monitor: Monitor::default() })
    }

    /// Checks every stored byte of the index in `path`, and returns an error for each damaged file.
    pub fn verify(path: impl AsRef<Path>) -> Result<Vec<Error>> {
        let path = path.as_ref();
        loop {
            let manifest = match Manifest::read(path) {
                Err(damage @ Error::Damaged { .. }) => return Ok(vec![damage]),
                other => other?,
            };
            let mut damage: Vec<Error> = (manifest.segments.par_iter())
                .flat_map_iter(|entry| SegmentFiles::verify(path, entry))
                .collect();
            for entry in manifest.attachments() {
                damage.extend(
                    Attachment::open(path, entry).and_then(|file| file.read().map(drop)).err(),
                );
            }
            if damage.is_empty() || Manifest::read(path).is_ok_and(|now| now == manifest) {
                return Ok(damage);
            }
        }
    }

    /// The number of texts.
    pub fn text_count(&self) -> u64 {
        self.segments().iter().map(|segment| segment.text_count() as u64).sum()
    }

    /// The number of tokens: words and punctuation. Those of unsearched asides do not count.
    pub fn token_count(&self) -> u64 {
        self.stored_token_count()
            - self.segments().iter().map(Segment::unsearched_token_count).sum::<u64>()
    }

    pub(crate) fn stored_token_count(&self) -> u64 {
        self.segments().iter().map(|segment| u64::from(segment.token_count())).sum()
    }

    /// The number of tokens that are not punctuation.
    pub fn word_count(&self) -> u64 {
        self.segments().iter().map(Segment::word_count).sum()
    }

    /// The same index, with its work reported to `monitor` and stopped by it.
    #[must_use]
    pub fn watched_by(&self, monitor: &Monitor) -> Index {
        Index { opened: self.opened.clone(), monitor: monitor.clone() }
    }

    pub(crate) fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub(crate) fn path(&self) -> &Path {
        &self.opened.path
    }

    /// Whether the folder still holds this state of the index.
    #[cfg(feature = "serve")]
    pub(crate) fn is_current(&self) -> bool {
        Manifest::read(self.path()).is_ok_and(|now| now == self.opened.manifest)
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        &self.opened.segments
    }

    /// Does `work` on each segment in parallel, and returns the results in order.
    pub(crate) fn map_segments<'a, T: Send>(
        &'a self,
        work: impl Fn(usize, &'a Segment) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.monitor.expect(self.stored_token_count());
        let watched = |(number, segment): (usize, &'a Segment)| {
            self.monitor.check()?;
            let result = work(number, segment);
            self.monitor.advance(segment.token_count().into());
            result
        };
        self.segments().par_iter().enumerate().with_max_len(1).map(watched).collect()
    }

    /// The version of the format that the manifest is in. Its segments may be in older ones.
    pub(crate) fn format(&self) -> u64 {
        self.manifest().format
    }

    pub(crate) fn bytes(&self) -> u64 {
        let segments: u64 = self.segments().iter().map(|segment| segment.files().bytes()).sum();
        let attachments: u64 = self.manifest().attachments().map(|entry| entry.length).sum();
        segments + attachments + self.manifest().to_bytes().len() as u64
    }

    pub(crate) fn element_counts(&self) -> BTreeMap<&str, u64> {
        let mut counts = BTreeMap::new();
        for (name, count) in self.segments().iter().flat_map(Segment::elements) {
            *counts.entry(name).or_default() += count;
        }
        counts
    }

    /// The id by which the index knows a text. `texts` are those of its segment.
    pub(crate) fn text_id<'a>(&'a self, at: TextAt, texts: &Texts<'a>) -> &'a str {
        let (number, renamed) =
            (self.opened.first_texts[at.segment] + at.text as u64, &self.manifest().renamed);
        match renamed.binary_search_by_key(&number, |&(number, _)| number) {
            Ok(found) => &renamed[found].1,
            Err(_) => texts.own_id(at.text),
        }
    }

    pub(crate) fn text_ids(&self) -> Result<Vec<(&str, TextAt)>> {
        let mut ids = Vec::new();
        for (segment, stored) in self.segments().iter().enumerate() {
            let texts = stored.texts()?;
            ids.extend(
                (0..texts.len())
                    .map(|text| TextAt { segment, text })
                    .map(|at| (self.text_id(at, &texts), at)),
            );
        }
        Ok(ids)
    }

    /// The texts with these ids. An id may be in another case, if that leaves no doubt.
    pub(crate) fn find_texts(&self, wanted: &[impl AsRef<str>]) -> Result<Vec<TextAt>> {
        let ids = self.text_ids()?;
        let exact: foldhash::HashMap<&str, TextAt> = ids.iter().copied().collect();
        let find = |wanted: &str| {
            let composed = to_nfc(wanted);
            let folded = fold_case(&composed);
            let mut alike =
                ids.iter().filter(|(id, _)| fold_case(&to_nfc(id)) == folded).map(|&(_, at)| at);
            exact
                .get(wanted)
                .copied()
                .or_else(|| alike.next().filter(|_| alike.next().is_none()))
                .ok_or_else(|| {
                    let near = near_spellings(wanted, ids.iter().map(|&(id, _)| (id, 0)));
                    let hint = if near.is_empty() {
                        String::new()
                    } else {
                        format!("Near it: {}. ", near.join(", "))
                    };
                    Error::Invalid(format!(
                        "no text has the id `{wanted}`. {hint}See the operation `texts` for them all"
                    ))
                })
        };
        wanted.iter().map(|id| find(id.as_ref())).collect()
    }

    pub(super) fn recipe_file(&self) -> Option<&Attachment> {
        self.opened.recipe.as_ref()
    }

    pub(super) fn lexicons(&self) -> &Lexicons {
        &self.opened.lexicons
    }

    /// The relations that the index stores, if a finder with this signature found them.
    pub(crate) fn stored_relations(&self, signature: &str) -> Option<StoredRelations<'_>> {
        let stored = self.opened.relations.as_ref();
        stored.filter(|stored| stored.signature == signature).map(StoredRelations)
    }

    pub(super) fn manifest(&self) -> &Manifest {
        &self.opened.manifest
    }

    pub(super) fn inverted_cell(&self) -> &OnceLock<tantivy::Result<Inverted>> {
        &self.opened.inverted
    }
}
