//! A word sketch, or the difference between two.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::headword::{choose, described, with_word};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::relations::{Collocation, CollocationKey, RelationCounts, Word};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::index::roles::Role;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, counted};
use crate::query::Scope;
use crate::query::relations::Relations;

/// What a person is shown unasked: the first collocates of the commonest relations.
const COLLOCATES_FOR_READING: usize = 6;
const RELATIONS_FOR_READING: usize = 12;

options! {
    /// Show a word sketch: a lemma's collocates in each grammatical relation
    ///
    /// It fails if the index has no lemmas, or neither dependency trees nor tags that suit its grammar.
    ///
    #[doc = example!(r#"
let sketch = index.run(&ops::Sketch::new().headword("storm").pos("SUBST").min_count(1))?;
for row in &sketch.rows {
    println!("{} {} {:?}: {}", row.relation, row.collocate, row.log_dice, row.wording);
}
assert!(sketch.rows.iter().any(|row| row.relation == "subject_of"));
"#)]
    pub struct Sketch {
        /// The lemma to sketch
        pub headword: String = String::new() => positional("HEADWORD").required(),
        /// The lemma's word class, such as SUBST or VERB [default: its commonest]
        pub pos: Option<String> = None => value("CLASS"),
        /// Show only these relations, such as object_of,modifier
        pub relation: Vec<String> = Vec::new() => list("NAMES"),
        /// Leave out collocates that occur fewer than N times in their relation
        pub min_count: u64 = 3 => value("N").alias("min").under(OptionGroup::Cutoffs),
        /// Keep the first N collocates of each relation [default: a few in the terminal's table, all in other formats]
        pub per_relation: Option<u64> = None => value("N").under(OptionGroup::Cutoffs),
        /// Compare with the sketch of this lemma, in the same word class
        pub against_word: Option<String> = None => value("HEADWORD"),
        /// Compare with the sketch in the subcorpus that this condition selects
        pub against: Vec<String> = Vec::new() => value("CONDITION"),
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Sketch`]. The commonest relation comes first, and in each the highest `log_dice`.
/// In a comparison, the collocates most typical of the first sketch come first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SketchRow {
    /// The relation as the sketch's word has it, such as `object_of` for a noun's verbs.
    pub relation: String,
    /// The lemma of the other word.
    pub collocate: String,
    /// The collocate's word class.
    pub class: String,
    /// How often the two words are in the relation.
    pub count: u64,
    /// logDice, which `docs/relations.md` defines. It is `None` only where `count` is 0.
    pub log_dice: Option<f64>,
    /// The count in the sketch that this one is compared with, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against_count: Option<u64>,
    /// The score there, if the count there is not 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against_log_dice: Option<f64>,
    /// The commonest run of words from one of the two to the other.
    pub wording: String,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
    /// In a comparison, the same for the hits of `against_count`, which lie in the other subcorpus
    /// if there is one.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub against_open: DrillDown,
}

/// A collocate in the sketch, and in the one that it is compared with.
#[derive(Clone, Copy)]
struct Pair<'c> {
    key: &'c CollocationKey<'c>,
    sides: [Option<&'c Collocation<'c>>; 2],
}

impl Pair<'_> {
    fn counts(&self) -> [u64; 2] {
        self.sides.map(|side| side.map_or(0, Collocation::count))
    }

    fn best_score(&self) -> f64 {
        self.sides.iter().flatten().map(|side| side.log_dice).fold(f64::MIN, f64::max)
    }

    /// A sketch that lacks the collocate counts as scoring 0.
    fn difference(&self) -> f64 {
        let [own, other] = self.sides.map(|side| side.map_or(0.0, |side| side.log_dice));
        own - other
    }
}

impl Operation for Sketch {
    type Row = SketchRow;
}

impl Tabulate<SketchRow> for Sketch {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, SketchRow>) -> Result<Summary> {
        if self.headword.trim().is_empty() {
            return Err(Error::Invalid("give the lemma of the word to sketch".into()));
        }
        let relations = Relations::of(index)?;
        let counts = RelationCounts::new(index, &relations, &self.scope)?;
        let against = Scope {
            conditions: self.against.clone(),
            without: self.scope.without.clone(),
            ..Scope::default()
        };
        let other_counts = (!self.against.is_empty())
            .then(|| RelationCounts::new(index, &relations, &against))
            .transpose()?;
        let totals = counts.totals()?;
        let other_totals = other_counts.as_ref().map(RelationCounts::totals).transpose()?;
        let (other_counts, other_totals) =
            (other_counts.as_ref().unwrap_or(&counts), other_totals.as_ref().unwrap_or(&totals));

        let mut notes =
            [counts.search.reading_notes(), other_counts.search.reading_notes()].concat();
        let word =
            choose(&[&totals, other_totals], &self.headword, self.pos.as_deref(), &mut notes);
        let other_word = match &self.against_word {
            Some(lemma) => choose(&[other_totals], lemma, word.map(|word| word.class), &mut notes),
            None => word.filter(|_| self.compares()),
        };
        let own = word.map(|word| counts.sketch(&totals, word)).transpose()?.unwrap_or_default();
        let other = word
            .and(other_word)
            .map(|word| other_counts.sketch(other_totals, word))
            .transpose()?
            .unwrap_or_default();
        let rows = self.arrange([&own, &other], out.is_for_reading, &mut notes);

        let has_classes = index.column_of(Role::Class)?.is_some();
        let forms = index.map_segments(|_, segment| segment.written_forms())?;
        let summary = out.list(self.columns(), rows.len(), |row| {
            let pair @ Pair { key, sides: [own, other] } = rows[row];
            let [count, against_count] = pair.counts();
            let arrow = |word: Option<Word<'_>>| {
                Vec::from_iter(word.map(|word| ("query", key.cql(word, has_classes))))
            };
            Ok(SketchRow {
                relation: key.relation.clone(),
                collocate: key.collocate.lemma.to_owned(),
                class: key.collocate.class.to_owned(),
                count,
                log_dice: own.map(|own| own.log_dice),
                against_count: self.compares().then_some(against_count),
                against_log_dice: other.map(|other| other.log_dice),
                wording: own
                    .or(other)
                    .map(|side| side.wording(index, &forms))
                    .transpose()?
                    .unwrap_or_default(),
                open: DrillDown::new(self.with_open, || arrow(word)),
                against_open: DrillDown::new(self.with_open && self.compares(), || {
                    arrow(other_word)
                }),
            })
        })?;
        let edges =
            |side: &[Collocation<'_>]| counted(side.iter().map(Collocation::count).sum(), "edge");
        let mut sentence =
            format!("{}: {}", word.map_or(self.headword.clone(), described), edges(&own));
        if let Some(other_word) = other_word {
            sentence += &format!(", against {} of {}", edges(&other), described(other_word));
        }
        Ok(with_word(summary.saying(sentence), word).noting(notes).noting(relations.notes()))
    }

    fn cost(&self, _: Page) -> Cost {
        // Unless the index stores them, every triple of the subcorpus is held.
        Cost { is_heavy: true, ..Cost::default() }
    }

    fn cells(&self, row: SketchRow) -> Row {
        let score = |score: Option<f64>| score.map_or(Cell::Missing, Cell::from);
        let mut figures = vec![row.count.into(), score(row.log_dice)];
        if let Some(count) = row.against_count {
            figures.extend([count.into(), score(row.against_log_dice)]);
        }
        figures.push(row.wording.into());
        let mut cells =
            drill_down::cells(vec![row.relation, row.collocate, row.class], figures, row.open);
        cells.extend(row.against_open.cell());
        cells
    }
}

impl Sketch {
    fn compares(&self) -> bool {
        self.against_word.is_some() || !self.against.is_empty()
    }

    fn columns(&self) -> Vec<Column> {
        let against =
            if self.compares() { &["against_count", "against_log_dice"][..] } else { &[] };
        let mut columns = Vec::from_iter(
            ["relation", "collocate", "class"].map(|name| Column::new(name, Look::Value)),
        );
        columns.extend(Column::plain([&["count", "log_dice"], against, &["wording"]].concat()));
        columns.extend(DrillDown::column(self.with_open));
        columns
            .extend(Column::plain((self.with_open && self.compares()).then_some("against_open")));
        columns
    }

    /// Pairs the collocates of the two sketches, and chooses and orders the rows.
    fn arrange<'c>(
        &self,
        sketches: [&'c [Collocation<'c>]; 2],
        is_for_reading: bool,
        notes: &mut Vec<Note>,
    ) -> Vec<Pair<'c>> {
        let mut pairs: foldhash::HashMap<&CollocationKey<'_>, Pair<'c>> = Default::default();
        for (side, sketch) in sketches.into_iter().enumerate() {
            for own in sketch {
                pairs.entry(&own.key).or_insert(Pair { key: &own.key, sides: [None; 2] }).sides
                    [side] = Some(own);
            }
        }
        // For each relation, the number of its edges, and its collocates that are common enough.
        let mut relations: BTreeMap<&str, (u64, Vec<Pair<'c>>)> = BTreeMap::new();
        for pair in pairs.into_values() {
            let (edges, kept) = relations.entry(&pair.key.relation).or_default();
            let count: u64 = pair.counts().iter().sum();
            *edges += count;
            if count >= self.min_count {
                kept.push(pair);
            }
        }
        let mut relations = Vec::from_iter(relations);
        relations.sort_by_key(|&(_, (edges, _))| Reverse(edges));
        let known = Vec::from_iter(relations.iter().map(|&(name, _)| name));
        for wanted in self
            .relation
            .iter()
            .filter(|wanted| !known.is_empty() && !known.contains(&wanted.trim()))
        {
            let message = format!(
                "the word is in no relation `{wanted}`. Its relations include: {}",
                known[..known.len().min(20)].join(", ")
            );
            notes.push(Note::new(NoteCode::NoSuchRelation, message));
        }
        relations.retain(|(name, _)| {
            self.relation.is_empty() || self.relation.iter().any(|wanted| wanted.trim() == *name)
        });
        if !relations.is_empty() && relations.iter().all(|(_, (_, kept))| kept.is_empty()) {
            let message = format!(
                "no collocate occurs {} times; lower the option `min-count`",
                self.min_count
            );
            notes.push(Note::new(NoteCode::TooRare, message));
        }
        relations.retain(|(_, (_, kept))| !kept.is_empty());

        let all: usize = relations.iter().map(|(_, (_, kept))| kept.len()).sum();
        let is_brief = is_for_reading && self.per_relation.is_none();
        if is_brief && self.relation.is_empty() {
            relations.truncate(RELATIONS_FOR_READING);
        }
        let unasked = if is_brief {
            COLLOCATES_FOR_READING * (1 + usize::from(self.compares()))
        } else {
            usize::MAX
        };
        let mut rows = Vec::new();
        for (_, (_, mut kept)) in relations {
            kept.sort_unstable_by(|a, b| {
                b.best_score().total_cmp(&a.best_score()).then(a.key.cmp(b.key))
            });
            kept.truncate(self.per_relation.map_or(unasked, |most| most as usize));
            kept.sort_by(|a, b| b.difference().total_cmp(&a.difference()));
            rows.extend(kept);
        }
        if is_brief && rows.len() < all {
            let message = format!(
                "these are the first of {}; for more, give the option `per-relation`",
                counted(all as u64, "row")
            );
            notes.push(Note::new(NoteCode::FirstRowsOnly, message));
        }
        rows
    }
}
