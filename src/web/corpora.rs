//! The corpora that a server offers, each under its name.

use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};

use serde_json::{Value, json};

use super::current::Current;
use crate::error::{Error, Result};
use crate::index::Index;
use crate::input::paths::canonical;
use crate::library::Library;

pub(super) struct Corpus {
    pub name: String,
    /// A request that has one of these gets this corpus, unless another is called so now.
    pub former_names: Vec<String>,
    /// What the page files its history and coded hits under. It outlasts a change of name.
    pub key: String,
    /// How a reply's `command` names the index's folder.
    pub folder_in_commands: String,
    pub current: Arc<Current>,
}

/// The first corpus answers the requests that name none.
#[derive(Default)]
pub(crate) struct Corpora(RwLock<Vec<Arc<Corpus>>>);

impl Corpora {
    /// Names each index by its folder. A folder that is given twice counts once.
    pub fn named_by_folder(indexes: impl IntoIterator<Item = Index>) -> Result<Corpora> {
        let mut named: Vec<(String, std::path::PathBuf, Index)> = Vec::new();
        for index in indexes {
            let real = canonical(index.path()).map_err(Error::io(index.path()))?;
            let name = folder_name(index.path(), &real);
            match named.iter().find(|(known, ..)| *known == name) {
                None => named.push((name, real, index)),
                Some((_, known, _)) if *known == real => {}
                Some((_, _, other)) => {
                    return Err(Error::Invalid(format!(
                        "{} and {} would both be called `{name}`, since a corpus is named by its \
                         folder. Rename one, or give a link to it under another name",
                        other.path().display(),
                        index.path().display()
                    )));
                }
            }
        }
        let corpora = named.into_iter().map(|(name, _, index)| {
            // Only the folder's name: a client is never told where an index is.
            let (key, folder_in_commands) = (name.clone(), name.clone());
            let current = Arc::new(Current::new(index));
            Arc::new(Corpus { name, former_names: Vec::new(), key, folder_in_commands, current })
        });
        Ok(Corpora(RwLock::new(corpora.collect())))
    }

    /// Makes these the library's corpora. Those that are open stay so, and one that does not open
    /// is left out: the library's own list says why.
    pub(super) fn follow(&self, library: &Library) {
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let before = std::mem::take(&mut *all);
        for entry in library.entries() {
            let path = entry.index_path();
            let current = match before.iter().find(|corpus| corpus.key == entry.key) {
                Some(corpus) => corpus.current.clone(),
                None => match Index::open(&path) {
                    Ok(index) => Arc::new(Current::new(index)),
                    Err(_) => continue,
                },
            };
            all.push(Arc::new(Corpus {
                name: entry.record.name,
                former_names: entry.record.former_names,
                key: entry.key,
                folder_in_commands: path.display().to_string(),
                current,
            }));
        }
    }

    fn all(&self) -> Vec<Arc<Corpus>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// The corpus with this name, or the first one if there is no name.
    pub(super) fn find(&self, name: Option<&str>) -> Result<Arc<Corpus>> {
        let all = self.all();
        let found = all.iter().find(|corpus| name.is_none_or(|name| corpus.name == name));
        let was_called_so = |corpus: &&Arc<Corpus>| {
            corpus.former_names.iter().any(|former| Some(&**former) == name)
        };
        found.or_else(|| all.iter().find(was_called_so)).cloned().ok_or_else(|| {
            let names = Vec::from_iter(all.iter().map(|corpus| corpus.name.as_str()));
            Error::Invalid(match name {
                Some(name) if !names.is_empty() => {
                    format!("there is no corpus called `{name}`. There are: {}", names.join(", "))
                }
                _ => "there is no corpus yet".into(),
            })
        })
    }

    /// The reply of `/api/corpora`.
    pub(super) fn listing(&self) -> Value {
        let row = |corpus: &Arc<Corpus>| {
            let (snapshot, _) = corpus.current.snapshot();
            let index = &snapshot.index;
            json!({
                "name": corpus.name,
                "former_names": corpus.former_names,
                "key": corpus.key,
                "texts": index.text_count(),
                "words": index.word_count(),
                "tokens": index.token_count(),
            })
        };
        let rows = Vec::from_iter(self.all().iter().map(row));
        json!({ "total": rows.len(), "rows": rows })
    }
}

/// The last part of the path as it was given, or of the `real` path if that part is `.` or `..`.
fn folder_name(given: &Path, real: &Path) -> String {
    let name = given.file_name().or(real.file_name());
    name.map_or("corpus".into(), |name| name.to_string_lossy().into_owned())
}
