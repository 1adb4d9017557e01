//! What all the workers of one build share.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use super::plan::Job;
use super::stored::Stored;
use crate::corpus::Text;
use crate::error::{Problem, Result};
use crate::index::Index;
use crate::index::recipe::Recipe;
use crate::index::store::manifest::FORMAT;
use crate::input::{Source, file_stem};
use crate::read::{KeyedTable, Neighbours, Overlay, PathPattern, TableRole};
use crate::support::monitor::Monitor;
use crate::tagger::Model;

/// The key of a provenance that holds the language which the text was read in, if that came from a
/// table or from its path.
pub(super) const STATED_LANGUAGE: &str = "stated_language";

pub(super) struct Context<'a> {
    pub recipe: &'a Recipe,
    /// The files that the recipe finds. There are none in a removal, a merge or an upgrade.
    pub sources: &'a [Source],
    pub neighbours: Arc<Neighbours>,
    pub model: Option<&'a Model>,
    pub overlay: Overlay,
    /// Each pattern of the option `path-keys`, by its wording.
    patterns: HashMap<&'a str, PathPattern>,
    /// The ids that texts went by when the index was last seen, by their paths and own ids. Only
    /// those that differ from the own id are here.
    known_ids: HashMap<(String, String), String>,
    /// The ids that are repeated or numbered, each with the path of the file that has it now.
    pub shifting_ids: Vec<(String, String)>,
    /// Whether segments in an older format are written anew.
    pub upgrades: bool,
    pub monitor: &'a Monitor,
}

impl<'a> Context<'a> {
    /// `given_tables` are the paths by which the user has just named tables, for messages.
    pub fn new(
        recipe: &'a Recipe,
        sources: &'a [Source],
        given_tables: &HashMap<String, &Path>,
        monitor: &'a Monitor,
    ) -> Result<Context<'a>> {
        let (mut tables, mut lost_tables) = (Vec::new(), Vec::new());
        for table in &recipe.tables {
            let Some(bytes) = &table.contents else {
                lost_tables.push((table.role, table.name.clone()));
                continue;
            };
            let path = table.path.as_ref().unwrap_or(&table.name);
            let shown = given_tables.get(path).copied().unwrap_or(Path::new(path));
            tables.push(KeyedTable::parse(
                table.role,
                (shown, &table.name),
                bytes,
                &table.only_for,
            )?);
        }
        let mut patterns = HashMap::new();
        for wording in recipe.paths.values().filter_map(|options| options.path_keys.as_deref()) {
            if !patterns.contains_key(wording) {
                patterns.insert(wording, PathPattern::parse(wording)?);
            }
        }
        Ok(Context {
            recipe,
            sources,
            neighbours: Arc::new(Neighbours::new(sources)),
            model: None,
            overlay: Overlay::new(tables, lost_tables),
            patterns,
            known_ids: HashMap::new(),
            shifting_ids: Vec::new(),
            upgrades: false,
            monitor,
        })
    }

    /// Whether a job that is one stored segment may stay as it is.
    pub fn may_keep(&self, job: &Job<'_>) -> bool {
        let is_old = |file: &Stored<'_>| u64::from(file.entry.format) < FORMAT;
        !(self.upgrades && job.items[0].stored().is_some_and(is_old))
    }

    /// Learns the ids of the index's texts, which decide whose each row of a table is.
    pub fn learn_ids(&mut self, index: &Index) -> Result<()> {
        if !self.overlay.has_tables(TableRole::Texts)
            && !self.overlay.has_tables(TableRole::Speakers)
        {
            return Ok(());
        }
        let segments = index.segments().iter().map(|segment| segment.texts());
        let segments = segments.collect::<Result<Vec<_>>>()?;
        let removed = self.recipe.removed.iter();
        let mut ids = Vec::from_iter(removed.map(|text| (text.id.as_str(), text.path.as_str())));
        self.known_ids.clear();
        let mut shifting = HashSet::new();
        for (id, at) in index.text_ids()? {
            let texts = &segments[at.segment];
            let (path, own_id) = (texts.path(at.text), texts.own_id(at.text));
            ids.push((id, path));
            if id != own_id {
                self.known_ids.insert((path.to_owned(), own_id.to_owned()), id.to_owned());
                // A text that goes by its file's name keeps that id whatever other files come.
                if id != file_stem(path) {
                    shifting.extend([id, own_id]);
                }
            }
        }
        let present = ids.iter().skip(self.recipe.removed.len());
        let present = present.filter(|(id, _)| shifting.contains(id));
        self.shifting_ids = present.map(|&(id, path)| (id.to_owned(), path.to_owned())).collect();
        self.overlay.claim_rows(&ids);
        Ok(())
    }

    /// The id that a text which has just been read will probably go by.
    pub fn likely_id(&self, text: &Text) -> String {
        let key = (text.origin.path.clone(), text.id.clone());
        self.known_ids.get(&key).cloned().unwrap_or(key.1)
    }

    /// A warning for each of `files` whose path does not fit the pattern that was given for it.
    pub fn misfit_paths(&self, files: &[Stored<'_>]) -> Vec<Problem> {
        let mut paths = Vec::from_iter(files.iter().map(|file| file.origin.path.as_str()));
        paths.dedup();
        paths.retain(|path| self.pattern_for(path).is_some_and(|own| own.values(path).is_none()));
        let cause = "the path does not end as the option `path-keys` says, so it gives no keys";
        let warning = |path| Problem::warning("path-keys-misfit", Path::new(path), cause);
        paths.into_iter().map(warning).collect()
    }

    fn pattern_for(&self, path: &str) -> Option<&PathPattern> {
        if self.patterns.is_empty() {
            return None;
        }
        self.patterns.get(self.recipe.options_for(path).path_keys.as_deref()?)
    }

    /// Whether the recipe gives any text keys from outside its file.
    pub fn has_overlay(&self) -> bool {
        !self.patterns.is_empty() || self.recipe.tables.iter().any(|table| table.contents.is_some())
    }

    /// Gives the text that goes by `id` its keys from its path and from the tables. Returns the
    /// language that they state, if it is not the text's own.
    pub fn describe(&self, text: &mut Text, id: &str) -> Option<String> {
        let pattern = self.pattern_for(&text.origin.path);
        self.overlay.apply(text, id, pattern)
    }
}
