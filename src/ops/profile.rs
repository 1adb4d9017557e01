//! The size, vocabulary and lexical diversity of a subcorpus, or of each value of a key.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::parameters::options;
use super::notes::on_missing_values;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::{Grouping, Partition, StretchSizes, profiles, ratio};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, counted};
use crate::query::keys::Key;
use crate::query::{Query, Scope};

options! {
    /// Measure size, vocabulary and lexical diversity, overall or by a metadata key
    ///
    /// It fails if a key or the attribute is unknown, or a size is 0.
    ///
    #[doc = example!(r#"
let by_type = index.run(&ops::Profile::new().by(["type"]))?;
assert_eq!(by_type.rows.iter().map(|row| row.words).sum::<u64>(), index.word_count());
"#)]
    pub struct Profile {
        /// Give a row for each value of these metadata keys, such as id, genre or speaker.id
        pub by: Vec<String> = Vec::new() => list("KEYS"),
        /// The attribute whose distinct values count as types, such as hw for lemmas
        pub types: String = "word".into() => value("ATTR"),
        /// Keep the case of word forms, which are otherwise counted in lower case
        pub case: bool = false,
        /// The number of words in each run of the standardised type-token ratio
        pub sttr_size: u32 = 1000 => value("N"),
        /// The number of words in each window of the moving-average type-token ratio
        pub mattr_size: u32 = 50 => value("N"),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Profile`]. A measure is `None` if the row has too little text for it.
/// `docs/statistics.md` has the formulas.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProfileRow {
    /// One for each of `by`; empty where the key has none.
    pub values: Vec<String>,
    /// The texts that have a token in the row.
    pub texts: u64,
    /// The tokens that are not punctuation.
    pub words: u64,
    /// The sentences that have a token in the row.
    pub sentences: u64,
    /// The distinct words.
    pub types: u64,
    /// The types that occur once.
    pub hapaxes: u64,
    /// The mean length of a sentence.
    pub words_per_sentence: Option<f64>,
    /// The mean number of characters in a word.
    pub word_length: Option<f64>,
    /// The share of nouns, lexical verbs, adjectives and adverbs among the tagged words.
    pub lexical_density: Option<f64>,
    /// The type-token ratio.
    pub ttr: Option<f64>,
    /// The standardised type-token ratio.
    pub sttr: Option<f64>,
    /// The moving-average type-token ratio.
    pub mattr: Option<f64>,
    /// The measure of textual lexical diversity.
    pub mtld: Option<f64>,
}

#[rustfmt::skip]
const FIGURES: [&str; 12] = [
    "texts", "words", "sentences", "types", "hapaxes", "words_per_sentence", "word_length",
    "lexical_density", "ttr", "sttr", "mattr", "mtld",
];

impl Operation for Profile {
    type Row = ProfileRow;
}

impl Tabulate<ProfileRow> for Profile {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, ProfileRow>) -> Result<Summary> {
        if self.sttr_size.min(self.mattr_size) == 0 {
            let cause = "the option `sttr-size` and the option `mattr-size` must be 1 or more";
            return Err(Error::Invalid(cause.into()));
        }
        let by = self.by.iter().map(|name| Key::named(index, name.trim()));
        let by = by.collect::<Result<Vec<_>>>()?;
        let grouping = Grouping::new(index, &[&self.types], self.case)?;
        let search = index.search(&Query::every_word().scope(self.scope.clone()))?;
        let partition = Partition::new(&search, &by, None)?;
        let sizes = StretchSizes { run: self.sttr_size, window: self.mattr_size };
        let profiles = profiles(&search, &partition, &grouping, sizes)?;
        // With a tagset that is not known, no word is a content word, and 0 would be a false answer.
        let knows_tagset = profiles.iter().any(|profile| profile.content_words > 0);
        let key_column = |key: &Key| match key.name() {
            name if FIGURES.contains(&name.as_str()) => format!("key.{name}"),
            name => name,
        };
        let mut columns =
            Vec::from_iter(by.iter().map(|key| Column::new(key_column(key), Look::Value)));
        columns.extend(Column::plain(FIGURES));
        let summary = out.list(columns, profiles.len(), |row| {
            let profile = &profiles[row];
            let density = ratio(profile.content_words, profile.classed_words);
            Ok(ProfileRow {
                values: partition.cells[row].values.clone(),
                texts: profile.texts,
                words: profile.words,
                sentences: profile.sentences,
                types: profile.types,
                hapaxes: profile.hapaxes,
                words_per_sentence: ratio(profile.words, profile.sentences),
                word_length: ratio(profile.characters, profile.words),
                lexical_density: if knows_tagset { density } else { None },
                ttr: ratio(profile.types, profile.words),
                sttr: profile.diversity.sttr(),
                mattr: profile.diversity.mattr(),
                mtld: profile.diversity.mtld(),
            })
        })?;
        let mut notes = search.reading_notes().to_vec();
        if by.iter().any(|key| matches!(key, Key::Speaker(_))) {
            notes.push(Note::new(NoteCode::OnlySpeech, "only speech is counted"));
        }
        if partition.has_several_values {
            let message =
                "a text or speaker with several values of a key counts in the row of each value";
            notes.push(Note::new(NoteCode::SeveralValues, message));
        }
        notes.extend(on_missing_values(index, &[&self.types])?);
        let (rows, words) = (profiles.len() as u64, partition.words);
        let sentence =
            format!("{} of the {} searched", counted(rows, "profile"), counted(words, "word"));
        Ok(summary.saying(sentence).fact("words", words).noting(notes))
    }

    fn cost(&self, _: Page) -> Cost {
        Cost { is_heavy: true, ..Cost::default() }
    }

    fn cells(&self, row: ProfileRow) -> Row {
        let counts = [row.texts, row.words, row.sentences, row.types, row.hapaxes].map(Cell::from);
        let measures = [
            row.words_per_sentence,
            row.word_length,
            row.lexical_density,
            row.ttr,
            row.sttr,
            row.mattr,
            row.mtld,
        ];
        let measures = measures.map(|measure| measure.map_or(Cell::Missing, Cell::from));
        drill_down::cells(row.values, counts.into_iter().chain(measures), DrillDown::default())
    }
}
