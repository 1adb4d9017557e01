//! `bncx info`: one record and no rows.

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::analysis::{Share, survey};
use crate::error::Result;
use crate::index::Index;

#[derive(Serialize)]
pub(crate) struct Info {
    pub texts: u64,
    pub tokens: u64,
    pub words: u64,
    pub punctuation: u64,
    pub sentences: u64,
    pub divs: u64,
    pub heads: u64,
    pub attributes: Vec<String>,
    pub elements: std::collections::BTreeMap<String, u64>,
    pub format: u64,
    pub fingerprint: String,
    pub segments: usize,
    pub bytes: u64,
    #[serde(serialize_with = "as_object")]
    pub metadata: Vec<(String, Vec<Share>)>,
    pub account: crate::Account,
}

impl Info {
    pub fn of(index: &Index) -> Result<Info> {
        let elements = index.element_counts();
        let count = |name| elements.get(name).copied().unwrap_or(0);
        Ok(Info {
            texts: index.text_count(),
            tokens: index.token_count(),
            words: index.word_count(),
            punctuation: index.token_count() - index.word_count(),
            sentences: count("s"),
            divs: count("div"),
            heads: count("head"),
            attributes: index.attribute_names().into_iter().map(str::to_owned).collect(),
            elements: elements.iter().map(|(name, &count)| (name.to_string(), count)).collect(),
            format: index.format(),
            fingerprint: index.fingerprint()?,
            segments: index.segments().len(),
            bytes: index.bytes(),
            account: index.account()?,
            metadata: survey(index)?
                .into_iter()
                .map(|(key, shares)| (key.name(), shares))
                .collect(),
        })
    }
}

fn as_object<S: serde::Serializer>(
    keys: &[(String, Vec<Share>)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    let size =
        |share: &Share| json!({ "value": share.value, "texts": share.texts, "words": share.words });
    let object: Map<String, Value> =
        keys.iter().map(|(key, shares)| (key.clone(), shares.iter().map(size).collect())).collect();
    object.serialize(serializer)
}
