//! The commands that only read. Each turns its options into rows and a summary, which the command
//! line and the web page present in their own ways.

mod appearance;
mod collocates;
mod concordance;
mod dispersion;
mod distribution;
mod encode;
#[cfg(feature = "serve")]
mod footprint;
mod freq;
mod heads;
mod info;
mod keywords;
mod ngrams;
mod notes;
mod outline;
mod rows;
mod search;
mod selection;
mod show;
mod summary;
mod tags;
mod texts;

pub(crate) use encode::{Encoder, Format, escape_controls, shell_quoted};
pub(crate) use info::Info;
pub(crate) use rows::{Cell, Column, Look, Output, Page, Row, Sink};
pub(crate) use selection::PartOptions;
pub(crate) use summary::{Summary, counted, grouped};
pub(crate) use tags::TagsOptions;

use crate::error::Result;
use crate::index::Index;

#[derive(clap::Subcommand)]
pub(crate) enum View {
    /// Show a concordance, or count hits
    #[command(after_help = concordance::EXAMPLES)]
    Query(concordance::QueryOptions),
    /// Rank sections by how well they fit some words
    #[command(after_help = search::EXAMPLES)]
    Search(search::SearchOptions),
    /// List headings, or those that hold a hit
    #[command(after_help = heads::EXAMPLES)]
    Heads(heads::HeadsOptions),
    /// Show the tree of a text's divisions
    #[command(after_help = outline::EXAMPLES)]
    Outline(outline::OutlineOptions),
    /// Show a text, or the passage around one sentence
    #[command(after_help = show::EXAMPLES)]
    Show(show::ShowOptions),
    /// List the texts with their metadata
    #[command(after_help = texts::EXAMPLES)]
    Texts(texts::TextsOptions),
    /// Count the words of the corpus, or the hits of a query
    #[command(after_help = freq::EXAMPLES)]
    Freq(freq::FreqOptions),
    /// Count the rows of N words
    #[command(after_help = ngrams::EXAMPLES)]
    Ngrams(ngrams::NgramsOptions),
    /// Find what stands near the hits more often than by chance
    #[command(after_help = collocates::EXAMPLES)]
    Collocates(collocates::CollocatesOptions),
    /// Find what one part has more of than another
    #[command(after_help = keywords::EXAMPLES)]
    Keywords(keywords::KeywordsOptions),
    /// Count the hits for each value of a metadata key
    #[command(after_help = distribution::EXAMPLES)]
    Distribution(distribution::DistributionOptions),
    /// Plot where in each text the hits lie
    #[command(after_help = dispersion::EXAMPLES)]
    Dispersion(dispersion::DispersionOptions),
}

impl View {
    pub fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        match self {
            View::Query(options) => options.run(index, out),
            View::Search(options) => options.run(index, out),
            View::Heads(options) => options.run(index, out),
            View::Outline(options) => options.run(index, out),
            View::Show(options) => options.run(index, out),
            View::Texts(options) => options.run(index, out),
            View::Freq(options) => options.run(index, out),
            View::Ngrams(options) => options.run(index, out),
            View::Collocates(options) => options.run(index, out),
            View::Keywords(options) => options.run(index, out),
            View::Distribution(options) => options.run(index, out),
            View::Dispersion(options) => options.run(index, out),
        }
    }
}
