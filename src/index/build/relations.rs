//! Stores an index's grammatical relations, as the last step before its commit.

use std::sync::{Mutex, PoisonError};

use crate::error::Result;
use crate::index::Index;
use crate::index::recipe::Recipe;
use crate::index::relations::FindRelations;
use crate::index::store::manifest::{AttachmentEntry, Manifest, RelationFiles};
use crate::index::store::{Attachment, Folder, RELATIONS_EXTENSION};
use crate::support::monitor::Monitor;
use crate::support::timed;

/// The files of relations for the index that `manifest` describes, if its recipe asks for them. Those
/// of the index that it replaces are kept for each segment that is kept, unless the grammar has changed.
pub(super) fn store(
    folder: &mut Folder,
    manifest: &Manifest,
    recipe: &Recipe,
    monitor: &Monitor,
) -> Result<Option<RelationFiles>> {
    if manifest.segments.is_empty() || !recipe.stores_relations && recipe.grammar.is_none() {
        return Ok(None);
    }
    let path = folder.path().to_owned();
    let open = |relations| {
        Ok(Index::open_as(&path, Manifest { relations, ..manifest.clone() })?.watched_by(monitor))
    };
    let index: Index = open(None)?;
    // This also refuses a grammar with a fault now, and not at the first query.
    let finder = index.relation_finder()?;
    if !recipe.stores_relations {
        return Ok(None);
    }
    let signature = finder.signature().to_owned();
    let earlier = Manifest::read(&path).ok();
    let earlier = earlier.as_ref().and_then(|earlier| {
        let files = earlier.relations.as_ref().filter(|files| files.signature == signature)?;
        Some((&earlier.segments, files))
    });
    let is_sound = |entry: &&AttachmentEntry| {
        Attachment::open(&path, entry).is_ok_and(|file| file.read().is_ok())
    };
    if let Some((segments, files)) = earlier
        && *segments == manifest.segments
        && files.all().all(|entry| is_sound(&entry))
    {
        return Ok(Some(files.clone()));
    }
    let kept_edges = Vec::from_iter(manifest.segments.iter().map(|segment| {
        let (segments, files) = earlier?;
        files
            .edges
            .get(segments.iter().position(|old| old.id == segment.id)?)
            .filter(is_sound)
            .cloned()
    }));

    let folder = Mutex::new(folder);
    let attach = |bytes: &[u8]| {
        folder.lock().unwrap_or_else(PoisonError::into_inner).attach(
            RELATIONS_EXTENSION,
            bytes,
            None,
        )
    };
    let edges = timed("find and store the edges", || {
        index.map_segments(|segment_id, _| match &kept_edges[segment_id] {
            Some(entry) => Ok(entry.clone()),
            None => attach(finder.edges(&index, segment_id)?.as_bytes()),
        })
    })?;
    let mut files = RelationFiles { signature, edges, counts: Vec::new() };
    let index: Index = open(Some(files.clone()))?;
    for bundle in timed("count the relations", || index.relation_finder()?.counts(&index))? {
        files.counts.push(attach(bundle.as_bytes())?);
    }
    Ok(Some(files))
}
