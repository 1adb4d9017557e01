//! What an index holds, as one record.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::recipe_info::RecipeInfo;
use super::{Output, Summary};
use crate::analysis::survey;
use crate::corpus::Account;
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Column};
use crate::query::relations::Relations;

/// An index's sizes, attributes and metadata.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// The number of texts.
    pub texts: u64,
    /// Words and punctuation.
    pub tokens: u64,
    /// Tokens that are no punctuation.
    pub words: u64,
    /// Tokens that are.
    pub punctuation: u64,
    /// The number of `s`.
    pub sentences: u64,
    /// The number of `div`.
    pub divs: u64,
    /// The number of `head`.
    pub heads: u64,
    /// The names of the tokens' attributes.
    pub attributes: Vec<String>,
    /// The attribute to name for the `lemma`, the `tag` and the word `class`, where the tokens have
    /// them. In an index of several dialects it may be the role's own name.
    pub roles: BTreeMap<String, String>,
    /// Whether it has grammatical relations, for arrows, sketches and the thesaurus.
    pub has_relations: bool,
    /// Each element, with its number of regions.
    pub elements: BTreeMap<String, u64>,
    /// The version of the index's format.
    pub format: u64,
    /// See [`Index::fingerprint`].
    pub fingerprint: String,
    /// The number of segments.
    pub segments: usize,
    /// Its size on disk.
    pub bytes: u64,
    /// Each key that a condition can name, with its values.
    #[serde(serialize_with = "as_object")]
    pub metadata: Vec<(String, Vec<KeyValue>)>,
    /// What was read and left out.
    pub account: Account,
    /// How it was made. An index of format 1 or 2 has no recipe until it is next written.
    pub recipe: Option<RecipeInfo>,
}

/// One value of a metadata key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct KeyValue {
    /// Empty where the key has none.
    pub value: String,
    /// The texts that have it.
    pub texts: u64,
    /// The words that have it.
    pub words: u64,
}

impl Index {
    /// Describes the index.
    pub fn info(&self) -> Result<Info> {
        Ok(Info { recipe: self.recipe()?.map(RecipeInfo::new), ..self.info_for_readers()? })
    }

    /// The index's description without its recipe, whose paths tell of the machine that it was built on.
    pub(crate) fn info_for_readers(&self) -> Result<Info> {
        let elements = self.element_counts();
        let count = |name| elements.get(name).copied().unwrap_or(0);
        let values = |shares: Vec<crate::analysis::Share>| {
            shares
                .into_iter()
                .map(|share| KeyValue {
                    value: share.value,
                    texts: share.texts,
                    words: share.words,
                })
                .collect()
        };
        Ok(Info {
            texts: self.text_count(),
            tokens: self.token_count(),
            words: self.word_count(),
            punctuation: self.token_count() - self.word_count(),
            sentences: count("s"),
            divs: count("div"),
            heads: count("head"),
            attributes: self.attribute_names().into_iter().map(str::to_owned).collect(),
            roles: self.roles()?,
            has_relations: Relations::exist_in(self)?,
            elements: elements.iter().map(|(name, &count)| (name.to_string(), count)).collect(),
            format: self.format(),
            fingerprint: self.fingerprint()?,
            segments: self.segments().len(),
            bytes: self.bytes(),
            metadata: survey(self)?
                .into_iter()
                .map(|(key, shares)| (key.name(), values(shares)))
                .collect(),
            account: self.account()?,
            recipe: None,
        })
    }
}

impl Info {
    /// Sizes, then elements with their counts, then metadata values with their words, then the recipe.
    pub(crate) fn tabulate(&self, out: &mut Output<'_>) -> Result<Summary> {
        let record = serde_json::json!(self);
        let field = |(name, value): (&String, &Value)| match value {
            Value::Number(number) => {
                Some([name.as_str().into(), Cell::Missing, number.as_u64()?.into()])
            }
            Value::String(text) => {
                Some([name.as_str().into(), text.as_str().into(), Cell::Missing])
            }
            _ => None,
        };
        let mut rows: Vec<[Cell; 3]> =
            record.as_object().into_iter().flatten().filter_map(field).collect();
        for name in &self.attributes {
            rows.push(["attribute".into(), name.as_str().into(), Cell::Missing]);
        }
        for (name, &count) in &self.elements {
            rows.push(["element".into(), name.as_str().into(), count.into()]);
        }
        for (key, shares) in &self.metadata {
            for share in shares {
                rows.push([key.as_str().into(), share.value.as_str().into(), share.words.into()]);
            }
        }
        for (name, values) in self.recipe.iter().flat_map(RecipeInfo::entries) {
            for value in values {
                rows.push([format!("recipe.{name}").into(), value.into(), Cell::Missing]);
            }
        }
        out.list(Column::plain(["key", "value", "count"]), rows.len(), |row| Ok(rows[row].to_vec()))
    }
}

fn as_object<S: serde::Serializer>(
    keys: &[(String, Vec<KeyValue>)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(keys.iter().map(|(key, values)| (key, values)))
}
