//! Keeps an index from mixing the tags of two models, or tagged and untagged texts, in silence.

use std::collections::BTreeSet;
use std::path::Path;

use crate::corpus::{provenance, record};
use crate::error::{Error, Problem, Result};
use crate::index::Index;

#[derive(Default)]
pub(super) struct Labels {
    /// The ids of the models that tagged its texts.
    models: BTreeSet<String>,
    /// The paths and stamps of the files with untagged texts that no tagger has seen.
    untagged: BTreeSet<(String, u64)>,
}

impl Labels {
    pub fn of(index: &Index) -> Result<Labels> {
        let mut labels = Labels::default();
        for segment in index.segments() {
            let texts = segment.texts()?;
            for text in 0..texts.len() {
                let provenance = texts.provenance(text);
                match record::get(provenance, provenance::TAGGER) {
                    Some(model) if record::get(provenance, provenance::MODEL_WORDS).is_some() => {
                        labels.models.insert(model.to_owned());
                    }
                    None if provenance::is_mostly_untagged(
                        provenance,
                        texts.words(text).into(),
                    ) =>
                    {
                        let origin = texts.origin(text);
                        labels.untagged.insert((origin.path, origin.stamp));
                    }
                    _ => {}
                }
            }
        }
        Ok(labels)
    }

    /// Refuses an update that mixes what was not mixed `before`.
    pub fn check_update(&self, before: &Labels) -> Result<()> {
        let old_models = Vec::from_iter(before.models.iter().map(String::as_str)).join(" and ");
        if self.models.len() > 1 && !self.models.is_subset(&before.models) {
            return Err(Error::Invalid(format!(
                "nothing was written, because texts that the model {old_models} tagged would stand beside those of another. \
                 Their files have gone or fail, so give that model, or drop them with the operation `remove`"
            )));
        }
        match self.untagged.difference(&before.untagged).next() {
            Some((path, _)) if !before.models.is_empty() => Err(Error::Invalid(format!(
                "nothing was written, because the model {old_models} tagged this index, and {path} would have no tags. \
                 Give the model with the option `tagger`"
            ))),
            _ => Ok(()),
        }
    }

    pub fn warnings(&self, index: &Path) -> impl Iterator<Item = Problem> {
        let models = (self.models.len() > 1).then(|| {
            let models = Vec::from_iter(self.models.iter().map(String::as_str)).join(" and ");
            Problem::warning(
                "mixed-models",
                index,
                format!("the index mixes the tags of the models {models}"),
            )
        });
        let untagged = self.untagged.first().filter(|_| !self.models.is_empty()).map(|(path, _)| {
            let cause = "this file, and perhaps others, stays untagged beside model-labelled texts; \
                the next update with a model tags it";
            Problem::warning("untagged-beside-tagged", Path::new(path), cause)
        });
        models.into_iter().chain(untagged)
    }
}
