//! `bncx search`

use serde_json::json;

use super::{Cell, Column, Look, Output, PartOptions, Summary, counted};
use crate::corpus::Span;
use crate::error::Result;
use crate::index::Index;
use crate::query::{Concordancer, Context, Found, Ranking, Style};

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx search storm damage
  bncx search '\"harbour wall\" repair' --where type=NEWS";

#[derive(clap::Args)]
pub(crate) struct SearchOptions {
    /// Words, of which a section needs any, and "quoted phrases", of which it needs all
    #[arg(required = true)]
    words: Vec<String>,
    #[command(flatten)]
    part: PartOptions,
}

impl SearchOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (part, notes) = self.part.choose(index)?;
        let ranking = Ranking::new(index, &self.words.join(" "), &part)?;
        let concordancer = Concordancer::new(index, Style::default());
        let mut columns = Column::plain(["text", "headings", "score", "snippet"]);
        columns.extend(
            ["highlights", "s", "start", "end"].map(|name| Column::new(name, Look::Hidden)),
        );
        columns.extend(["ref", "entry"].map(|name| Column::new(name, Look::Hidden)));
        let summary = out.list(columns, ranking.sections.len(), |row| {
            let (section, score) = ranking.sections[row];
            let (span, matches) = ranking.snippet(section)?;
            let line = concordancer.excerpt(Found { span, ..section }, Context::Tokens(0))?;
            let wording = &line.wording;
            let in_characters = |&found: &Span| {
                let pieces = &wording.pieces[wording.pieces_of(found)];
                [pieces[0].bytes.start, pieces[pieces.len() - 1].bytes.end]
                    .map(|at| wording.text[..at].chars().count())
            };
            let highlights = json!(matches.iter().map(in_characters).collect::<Vec<_>>());
            // The digits past these are noise from single precision.
            let score = (f64::from(score) * 1e4).round() / 1e4;
            Ok(vec![
                line.text.into(),
                Cell::Path(line.headings),
                score.into(),
                line.wording.text.into(),
                Cell::Json(highlights),
                line.sentence.into(),
                line.place.start.into(),
                line.place.end.into(),
                line.reference.into(),
                line.entry.into(),
            ])
        })?;
        Ok(summary.saying(counted(ranking.sections.len() as u64, "section")).noting(&notes))
    }
}
