//! The words that are used most like a word.

use serde::Serialize;

use super::framework::example;
use super::framework::parameters::options;
use super::headword::{choose, described, with_word};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::relations::RelationCounts;
use crate::error::{Error, Result};
use crate::index::Index;
use crate::output::{Column, Look, Page, Row, counted};
use crate::query::Scope;
use crate::query::relations::Relations;

options! {
    /// List the words whose grammatical contexts are most like a lemma's
    ///
    /// It fails if the index has no lemmas, or neither dependency trees nor tags that suit its grammar.
    ///
    #[doc = example!(r#"
let similar = index.run(&ops::Thesaurus::new().headword("storm"))?;
for row in &similar.rows {
    println!("{} {:.3} {:?}", row.word, row.similarity, row.contexts);
}
assert!(similar.rows.is_sorted_by(|a, b| a.similarity >= b.similarity));
"#)]
    pub struct Thesaurus {
        /// The lemma to find similar words for
        pub headword: String = String::new() => positional("HEADWORD").required(),
        /// The lemma's word class, such as SUBST or VERB [default: its commonest]
        pub pos: Option<String> = None => value("CLASS"),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Thesaurus`]. The most similar word comes first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ThesaurusRow {
    /// The lemma of the other word.
    pub word: String,
    /// Its word class.
    pub class: String,
    /// From 0 to 1, as `docs/relations.md` defines it.
    pub similarity: f64,
    /// The number of contexts that the two words share.
    pub shared: u64,
    /// Up to five of them, the weightiest first. Each is a relation and a lemma, as in `object_of reduce`.
    pub contexts: Vec<String>,
}

impl Operation for Thesaurus {
    type Row = ThesaurusRow;
}

impl Tabulate<ThesaurusRow> for Thesaurus {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, ThesaurusRow>) -> Result<Summary> {
        if self.headword.trim().is_empty() {
            return Err(Error::Invalid("give the lemma to find similar words for".into()));
        }
        let relations = Relations::of(index)?;
        let counts = RelationCounts::new(index, &relations, &self.scope)?;
        let totals = counts.totals()?;
        let mut notes = counts.search.reading_notes().to_vec();
        let word = choose(&[&totals], &self.headword, self.pos.as_deref(), &mut notes);
        let neighbours =
            word.map(|word| counts.thesaurus(&totals, word)).transpose()?.unwrap_or_default();

        let mut columns =
            Vec::from_iter(["word", "class"].map(|name| Column::new(name, Look::Value)));
        columns.extend(Column::plain(["similarity", "shared", "contexts"]));
        let summary = out.list(columns, neighbours.len(), |row| {
            let neighbour = &neighbours[row];
            let contexts = neighbour.contexts(&totals);
            Ok(ThesaurusRow {
                word: neighbour.word.lemma.to_owned(),
                class: neighbour.word.class.to_owned(),
                similarity: neighbour.similarity,
                shared: neighbour.shared,
                contexts: contexts
                    .map(|(relation, collocate)| format!("{relation} {}", collocate.lemma))
                    .collect(),
            })
        })?;
        let sentence = format!(
            "{} shares a context with {}",
            word.map_or(self.headword.clone(), described),
            counted(neighbours.len() as u64, "word")
        );
        Ok(with_word(summary.saying(sentence), word).noting(notes).noting(relations.notes()))
    }

    fn cost(&self, _: Page) -> Cost {
        // It unpacks every triple of the subcorpus.
        Cost { is_heavy: true, ..Cost::default() }
    }

    fn cells(&self, row: ThesaurusRow) -> Row {
        vec![
            row.word.into(),
            row.class.into(),
            row.similarity.into(),
            row.shared.into(),
            row.contexts.join("; ").into(),
        ]
    }
}
