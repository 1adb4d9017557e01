//! What the library knows of a corpus beyond its index.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::layout::replace_file;
use crate::error::Result;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Record {
    pub name: String,
    /// Links that have one of these still lead to the corpus, until another corpus takes the name.
    pub former_names: Vec<String>,
    /// It rises with each new corpus, and orders the library.
    pub(super) number: u64,
    pub(super) is_sample: bool,
}

impl Record {
    pub(super) fn new(name: String, number: u64, is_sample: bool) -> Record {
        Record { name, former_names: Vec::new(), number, is_sample }
    }

    /// Returns `None` only if there is no such file. A corpus whose record is damaged is not given
    /// up, but named by its `key`.
    pub(super) fn read(path: &Path, key: &str) -> Option<Record> {
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return None,
            bytes => bytes.unwrap_or_default(),
        };
        let mut record: Record = serde_json::from_slice(&bytes).unwrap_or_default();
        if record.name.is_empty() {
            record.name = key.to_owned();
        }
        Some(record)
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        replace_file(path, format!("{}\n", serde_json::json!(self)).as_bytes())
    }

    pub(super) fn rename(&mut self, name: String) {
        self.former_names.push(std::mem::replace(&mut self.name, name));
        self.former_names.retain(|former| *former != self.name);
    }
}
