//! The speakers, with what is known of them.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::notes::with_reasons;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::speakers;
use crate::corpus::several;
use crate::error::Result;
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, counted};
use crate::query::keys::speaker_keys;
use crate::query::{Query, Scope};

/// The keys that a table has room for.
const MAIN_KEYS: [&str; 6] = ["name", "sex", "age_group", "class", "role", "dialect"];

options! {
    /// List the speakers with their metadata
    ///
    #[doc = example!(r#"
let women = bncx::Scope::default().filter("speaker.sex=female");
assert!(index.run(&ops::Speakers::new().scope(women))?.rows[0].words > 0);
"#)]
    pub struct Speakers {
        /// Add a column `open`, with the options that show each speaker's words as a concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The subcorpus that they must speak in
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Speakers`]. The one who says the most comes first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SpeakerRow {
    /// The key `speaker.id`.
    pub id: String,
    /// Their words in the part.
    pub words: u64,
    /// The texts that those are in.
    pub texts: u64,
    /// Each other `speaker.` key of the index with their value, which may be empty.
    #[serde(serialize_with = "super::framework::as_object")]
    pub metadata: Vec<(String, String)>,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Speakers {
    type Row = SpeakerRow;
}

impl Tabulate<SpeakerRow> for Speakers {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, SpeakerRow>) -> Result<Summary> {
        let search = index.search(&Query { scope: self.scope.clone(), ..Query::default() })?;
        let mut keys: Vec<&str> =
            speaker_keys(index)?.into_iter().filter(|key| *key != "id").collect();
        keys.sort_by_key(|key| {
            MAIN_KEYS.iter().position(|main| main == key).unwrap_or(MAIN_KEYS.len())
        });
        let all = speakers(&search, &keys)?;
        let name = |key: &str| format!("speaker.{key}");
        let mut columns = drill_down::columns(&[name("id")], &["words", "texts"]);
        columns.extend(keys.iter().map(|key| {
            Column::new(name(key), if MAIN_KEYS.contains(key) { Look::IfAny } else { Look::Hidden })
        }));
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, all.len(), |row| {
            let speaker = &all[row];
            Ok(SpeakerRow {
                id: speaker.id.clone(),
                words: speaker.words,
                texts: speaker.texts,
                metadata: keys
                    .iter()
                    .zip(&speaker.values)
                    .map(|(key, value)| (name(key), several::shown(value).into()))
                    .collect(),
                open: DrillDown::new(self.with_open, || {
                    vec![drill_down::by_key(&search, "speaker.id", &speaker.id)]
                }),
            })
        })?;
        let words: u64 = all.iter().map(|speaker| speaker.words).sum();
        let sentence =
            format!("{} with {}", counted(all.len() as u64, "speaker"), counted(words, "word"));
        let no_speech = all.is_empty().then(|| {
            Note::new(
                NoteCode::NoSpeech,
                "there are no speakers here, since no <u> or <sp> element has a token",
            )
        });
        with_reasons(
            summary.saying(sentence).fact("words", words).noting(no_speech),
            &search,
            words,
        )
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, row: SpeakerRow) -> Row {
        let values = row.metadata.into_iter().map(|(_, value)| Cell::from(value));
        drill_down::cells(
            vec![row.id],
            [row.words.into(), row.texts.into()].into_iter().chain(values),
            row.open,
        )
    }
}
