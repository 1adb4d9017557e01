//! The steps of a build that is shared among machines, which `parts.rs` describes.

use std::collections::HashSet;
use std::path::Path;
use std::time::Instant;

use super::inputs::{self, GivenPaths};
use super::parts::{self, Start};
use super::stored::stored_files;
use super::{BuildReport, Builder};
use crate::error::Result;
use crate::index::{Index, Recipe};
use crate::input::Source;

impl Builder {
    /// The recipe of a build of `paths`, and the files that it finds.
    fn survey(&self, paths: &[impl AsRef<Path>]) -> Result<(Recipe, Vec<Source>)> {
        let (given, mut recipe) = (GivenPaths::new(paths), Recipe::default());
        self.revision.revise_paths(&mut recipe, &given.recorded())?;
        self.revision.revise_tables(&mut recipe, &mut Vec::new())?;
        let sources = inputs::find(&mut recipe, &given)?.sources;
        Ok((recipe, sources))
    }

    /// Into how many parts a build of `paths` is best divided. A part is about one segment, unless
    /// that would leave too few to keep a small cluster busy.
    pub(crate) fn count_parts(&self, paths: &[impl AsRef<Path>]) -> Result<u64> {
        const FEWEST_PARTS: u64 = 8;
        let (_, sources) = self.survey(paths)?;
        let weight: u64 = sources.iter().map(Source::weight).sum();
        Ok(weight.div_ceil(self.sizes.segment).max(FEWEST_PARTS).min(sources.len() as u64))
    }

    /// Indexes one of `count` shares of the files in `paths`. It reports only on the files that gave
    /// it texts, since the last step reads the others again.
    pub(crate) fn build_part(
        &self,
        paths: &[impl AsRef<Path>],
        number: u64,
        count: u64,
    ) -> Result<BuildReport> {
        let started = Instant::now();
        let (mut recipe, sources) = self.survey(paths)?;
        let model = self.revision.revise_model(&mut recipe, &mut Vec::new())?;
        let mut context = self.context(&recipe, &sources, None)?;
        context.model = model.as_ref();
        let mut folder = self.lock()?;
        let mut report = BuildReport::default();
        let items = parts::share(&sources, number, count);
        let (written, _) = self.write_pass(&mut folder, items, &context, &mut report)?;
        let files = stored_files(&written, false)?;
        let held: HashSet<&str> = files.iter().map(|file| file.origin.path.as_str()).collect();
        let read = sources.iter().filter(|source| held.contains(source.origin.path.as_str()));
        let read: HashSet<&Path> = read.map(|source| source.path.as_path()).collect();
        report.problems.retain(|problem| read.contains(problem.path.as_path()));
        folder.commit(written.manifest())?;
        Ok(BuildReport { elapsed: started.elapsed(), ..report })
    }

    /// Does what [`Builder::build`] does, with the texts that the indexes in `parts` already have.
    pub(crate) fn build_from_parts(
        &self,
        paths: &[impl AsRef<Path>],
        parts: &[impl AsRef<Path>],
    ) -> Result<BuildReport> {
        let parts = parts.iter().map(Index::open_to_rewrite).collect::<Result<Vec<_>>>()?;
        self.run_recipe(Start::FromParts(&parts), &GivenPaths::new(paths), || self.lock())
    }
}
