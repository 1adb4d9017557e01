//! Sections by how well they fit some words.

use serde::Serialize;
use serde_json::json;

use super::framework::example;
use super::framework::parameters::options;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::corpus::Span;
use crate::error::Result;
use crate::index::Index;
use crate::output::{Cell, Column, Look, Page, Row, counted};
use crate::query::{Concordancer, Context, Found, Scope, Subcorpus};
use crate::ranking::Ranking;
use crate::render::Style;

options! {
    /// Rank sections of the texts by their relevance to some words
    ///
    #[doc = example!(r#"
let sections = index.run(&ops::RankedSearch::new().words(["storm", "wall"]))?;
assert!(sections.rows[0].score > 0.0);
"#)]
    pub struct RankedSearch {
        /// Words, of which a section needs at least one, or "quoted phrases", of which it needs all
        pub words: Vec<String> = Vec::new() => positional("WORDS").required(),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`RankedSearch`]. The best comes first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SectionRow {
    /// The id of its text.
    pub text: String,
    /// The titles of the divisions around it, outermost first.
    pub headings: Vec<String>,
    /// By BM25.
    pub score: f64,
    /// Its best stretch.
    pub snippet: String,
    /// Where each match starts and ends in the snippet, in characters.
    pub highlights: Vec<[usize; 2]>,
    /// The `n` of the snippet's first sentence.
    pub sentence: String,
    /// The snippet's first token, counted from 0 within the text.
    pub start: u64,
    /// The token after its last.
    pub end: u64,
    /// The place to cite.
    pub reference: String,
    /// The headword, if the section is a dictionary's entry.
    pub entry: String,
}

impl Operation for RankedSearch {
    type Row = SectionRow;
}

impl Tabulate<SectionRow> for RankedSearch {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, SectionRow>) -> Result<Summary> {
        let mut notes = Vec::new();
        let subcorpus = Subcorpus::of(index, &self.scope, &mut notes)?;
        let ranking = Ranking::new(index, &self.words.join(" "), &subcorpus)?;
        let concordancer = Concordancer::new(index, Style::default());
        let mut columns = Column::plain(["text", "headings", "score", "snippet"]);
        columns.extend(
            ["highlights", "s", "start", "end", "ref", "entry"]
                .map(|name| Column::new(name, Look::Hidden)),
        );
        let summary = out.list(columns, ranking.sections.len(), |row| {
            let (section, score) = ranking.sections[row];
            let (span, matches) = ranking.snippet(section)?;
            let line = concordancer.excerpt(Found { span, ..section }, Context::Tokens(0))?;
            let in_characters = |&found: &Span| {
                let pieces = &line.wording.pieces[line.wording.pieces_of(found)];
                [pieces[0].bytes.start, pieces[pieces.len() - 1].bytes.end]
                    .map(|at| line.wording.text[..at].chars().count())
            };
            let highlights = matches.iter().map(in_characters).collect();
            let snippet = line.wording.text.clone();
            let hit = line.into_hit();
            Ok(SectionRow {
                text: hit.text,
                headings: hit.headings,
                // The digits past these are noise from single precision.
                score: (f64::from(score) * 1e4).round() / 1e4,
                snippet,
                highlights,
                sentence: hit.sentence,
                start: hit.start,
                end: hit.end,
                reference: hit.reference,
                entry: hit.entry,
            })
        })?;
        Ok(summary.saying(counted(ranking.sections.len() as u64, "section")).noting(notes))
    }

    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, row: SectionRow) -> Row {
        vec![
            row.text.into(),
            Cell::Path(row.headings),
            row.score.into(),
            row.snippet.into(),
            Cell::Json(json!(row.highlights)),
            row.sentence.into(),
            row.start.into(),
            row.end.into(),
            row.reference.into(),
            row.entry.into(),
        ]
    }
}
