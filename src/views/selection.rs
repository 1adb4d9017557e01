//! The options that choose hits. Every view that has hits shares them.

use super::{Cell, Column, Look};
use crate::error::Result;
use crate::index::Index;
use crate::query::{Ambiguity, Part, Query, Strategy, Syntax, Window};

pub(super) const NGRAM_LENGTHS: std::ops::RangeInclusive<i64> = 2..=6;
const WIDEST_WINDOW: u32 = 1000;

#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Choosing a part")]
pub(crate) struct PartOptions {
    /// Only where KEY=VALUE holds; also KEY!=VALUE, A,B, * and 1985..1993. `bncx info` lists the keys
    #[arg(long = "where", value_name = "CONDITION")]
    pub conditions: Vec<String>,
    /// Only inside divisions with a heading, or entries with a headword, that holds a hit of this query
    #[arg(long, value_name = "QUERY")]
    pub under: Vec<String>,
    /// Leave these elements out of the hits and of the words searched, such as note,stage
    #[arg(long, value_name = "ELEMENTS", value_delimiter = ',')]
    pub without: Vec<String>,
}

impl PartOptions {
    /// The part, and notes on it.
    pub fn choose(&self, index: &Index) -> Result<(Part, Vec<String>)> {
        let mut notes = Vec::new();
        Ok((Part::of(index, &self.query(), &mut notes)?, notes))
    }

    fn query(&self) -> Query {
        Query {
            conditions: self.conditions.clone(),
            under: self.under.clone(),
            without: self.without.clone(),
            ..Query::default()
        }
    }
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Choosing hits")]
pub(super) struct Selection {
    /// A query in CQL or in the simple syntax
    #[arg(help_heading = None::<&str>)]
    query: Option<String>,
    /// A headword; like the next three, in any case and with * and ?
    #[arg(long, visible_alias = "lemma", value_name = "VALUE", allow_hyphen_values = true)]
    hw: Option<String>,
    /// A word form
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    word: Option<String>,
    /// A C5 tag; `bncx tags` explains them
    #[arg(long, value_name = "TAG")]
    c5: Option<String>,
    /// A word class, such as SUBST or VERB
    #[arg(long, value_name = "CLASS")]
    pos: Option<String>,
    /// Whether --c5 NN1 also finds NN1-VVB (first), and VVB-NN1 (any)
    #[arg(long, value_enum, default_value_t, value_name = "WHICH")]
    ambiguous: Ambiguity,
    /// The syntax of QUERY [default: told by its form]
    #[arg(long, value_enum)]
    syntax: Option<Syntax>,
    /// Which of several overlapping matches count
    #[arg(long, value_enum, default_value = "standard")]
    strategy: StrategyName,
    /// Count punctuation too, where the query does not name it
    #[arg(long)]
    punctuation: bool,
    #[command(flatten)]
    pub part: PartOptions,
}

/// Keeps clap out of the library's public [`Strategy`].
#[derive(Clone, Copy, clap::ValueEnum)]
enum StrategyName {
    Standard,
    Shortest,
    Longest,
    All,
}

impl Selection {
    pub fn query(&self) -> Query {
        let token = [("hw", &self.hw), ("word", &self.word), ("c5", &self.c5), ("pos", &self.pos)];
        Query {
            text: self.query.clone(),
            syntax: self.syntax,
            token: token
                .into_iter()
                .filter_map(|(name, value)| Some((name.to_owned(), value.clone()?)))
                .collect(),
            ambiguity: self.ambiguous,
            strategy: match self.strategy {
                StrategyName::Standard => Strategy::Standard,
                StrategyName::Shortest => Strategy::Shortest,
                StrategyName::Longest => Strategy::Longest,
                StrategyName::All => Strategy::All,
            },
            has_punctuation: self.punctuation,
            ..self.part.query()
        }
    }
}

/// The options that lead from a row of statistics to its hits.
#[derive(clap::Args)]
#[command(next_help_heading = "Opening a row of statistics")]
pub(super) struct Refinement {
    /// Take the tokens within LEFT,RIGHT of the hits in their place, as `collocates` counts them
    #[arg(long, value_name = "LEFT,RIGHT", value_parser = parse_window)]
    around: Option<Window>,
    /// Take the n-grams that hold the hits in their place
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(NGRAM_LENGTHS), conflicts_with = "around")]
    ngram: Option<u32>,
    /// Keep the hits that are just this row of tokens, in CQL
    #[arg(long = "match", value_name = "CQL")]
    matching: Option<String>,
}

impl Refinement {
    pub fn applied_to(&self, query: Query) -> Query {
        Query { around: self.around, ngram: self.ngram, matching: self.matching.clone(), ..query }
    }
}

/// `5` for both sides, or `0,3`.
pub(super) fn parse_window(text: &str) -> std::result::Result<Window, String> {
    let (left, right) = text.split_once(',').unwrap_or((text, text));
    let side = |text: &str| text.trim().parse().ok().filter(|&tokens| tokens <= WIDEST_WINDOW);
    let window = side(left).zip(side(right)).map(|(left, right)| Window { left, right });
    window
        .filter(|window| window.left + window.right > 0)
        .ok_or(format!("expected N or LEFT,RIGHT: up to {WIDEST_WINDOW}, and not both 0"))
}

#[derive(clap::Args)]
pub(super) struct Opening {
    /// Add a column `open`: the options to add for `bncx query` to list the row's hits
    #[arg(long)]
    with_open: bool,
}

impl Opening {
    pub fn column(&self) -> Option<Column> {
        self.with_open.then(|| Column::new("open", Look::Plain))
    }

    pub fn cell(
        &self,
        options: impl FnOnce() -> Vec<(&'static str, String)>,
    ) -> Option<Cell<'static>> {
        self.with_open.then(|| Cell::Options(options()))
    }
}

#[derive(clap::Args)]
pub(super) struct ByAttributes {
    /// The attributes to count by, such as hw or word,c5
    #[arg(long = "by", value_name = "ATTRS", value_delimiter = ',', default_value = "word")]
    pub names: Vec<String>,
    /// Keep the case of `word`
    #[arg(long)]
    case: bool,
}

impl ByAttributes {
    pub fn grouping(&self, index: &Index) -> Result<crate::analysis::Grouping> {
        crate::analysis::Grouping::new(index, &self.names, self.case)
    }

    /// The attributes' columns, then those of `figures`. An attribute gives way to a figure's name.
    pub fn columns(&self, figures: &[&str]) -> Vec<Column> {
        let name = |name: &String| {
            if figures.contains(&name.as_str()) { format!("token.{name}") } else { name.clone() }
        };
        let attributes =
            self.names.iter().map(|attribute| Column::new(name(attribute), Look::Plain));
        attributes.chain(Column::plain(figures.iter().copied())).collect()
    }
}

/// One cell for each attribute of a key.
pub(super) fn key_cells<'k>(grouping: &crate::analysis::Grouping, key: &'k str) -> Vec<Cell<'k>> {
    (0..grouping.len()).map(|attribute| Cell::Text(grouping.value(key, attribute))).collect()
}
