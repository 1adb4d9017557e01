//! `bncx query`

use serde_json::json;

use super::appearance::{Appearance, TokenDetails};
use super::notes::with_reasons;
use super::selection::{Refinement, Selection};
use super::{Cell, Column, Look, Output, Row, Summary, counted, grouped};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::query::{AsideStyle, Concordancer, Context, Found, Order, Search, SortKey};

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx query --hw want
  bncx query --count --c5 NN1 --ambiguous any
  bncx query '_AJ0 {plan}' --where type=NEWS --sort left
  bncx query '[hw=\"take\"] []{0,3} [hw=\"account\"] within s' --format csv";

const WIDEST_CONTEXT: u32 = 1000;

#[derive(clap::Args)]
pub(crate) struct QueryOptions {
    /// Print only the number of hits
    #[arg(short, long)]
    count: bool,
    /// Print the CQL that the query means, and how it would be searched
    #[arg(long, conflicts_with = "count")]
    explain: bool,
    /// Sort by match, left, right, L1 to L9 or R1 to R9, each with an optional :ATTR
    #[arg(long, value_name = "KEYS", value_delimiter = ',')]
    pub(super) sort: Vec<String>,
    /// List only N hits, drawn at random
    #[arg(long, value_name = "N")]
    pub(super) sample: Option<u64>,
    /// The seed of the sample
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The tokens on each side of a hit, or `s` for its whole sentence
    #[arg(long, value_name = "N|s", default_value = "10", value_parser = parse_context)]
    context: Context,
    #[command(flatten)]
    appearance: Appearance,
    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    refinement: Refinement,
}

fn parse_context(text: &str) -> std::result::Result<Context, String> {
    match (text, text.parse()) {
        ("s" | "sentence", _) => Ok(Context::Sentence),
        (_, Ok(tokens @ ..=WIDEST_CONTEXT)) => Ok(Context::Tokens(tokens)),
        _ => Err(format!("expected `s`, or a number of tokens up to {WIDEST_CONTEXT}")),
    }
}

impl QueryOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let query = self.refinement.applied_to(self.selection.query());
        if !query.names_tokens() && query.conditions.is_empty() && query.under.is_empty() {
            return Err(Error::Invalid(
                "say what to find, as in `bncx query --hw want` or `bncx query 'of course'`".into(),
            ));
        }
        let search = index.search(&query)?;
        if self.explain {
            return explain(&search);
        }
        let keys = self.sort.iter().map(|key| SortKey::parse(index, key)).collect::<Result<_>>()?;
        let order = Order { keys, sample: self.sample.map(|size| (size, self.seed)) };
        if self.count {
            let hits = search.count()?;
            return with_reasons(Summary::of_count(order.rows(hits)), &search, hits);
        }
        let (tally, concordancer) = (
            search.tally()?,
            Concordancer::new(index, self.appearance.style(index, out, AsideStyle::Brief)?),
        );
        let rows = order.rows(tally.hits());
        let details = match self.appearance.tokens {
            true => index.map_segments(|_, segment| TokenDetails::new(segment))?,
            false => Vec::new(),
        };
        out.sink.columns(self.columns())?;
        search.list(&tally, &order, out.page.of(rows), |found| {
            index.monitor().check()?;
            out.sink.rows(found.len(), &|at| self.row(&details, &concordancer, found[at]))
        })?;
        let mut summary = Summary::of_rows(rows)
            .of_hits(tally.hits(), Some(tally.texts), search.words_searched()?)
            .fact("cql", search.cql());
        if rows < tally.hits() {
            summary.notes.push(format!(
                "this is a random sample of {}, with the seed {}",
                grouped(rows),
                self.seed
            ));
        }
        with_reasons(summary, &search, tally.hits())
    }

    fn columns(&self) -> Vec<Column> {
        let always = [
            ("text", Look::Plain),
            ("s", Look::IfAny),
            ("start", Look::Hidden),
            ("end", Look::Hidden),
            ("left", Look::Left),
            ("match", Look::Match),
            ("right", Look::Right),
            ("headings", Look::IfAny),
            ("speaker", Look::IfAny),
            ("page", Look::IfAny),
        ];
        always
            .into_iter()
            .chain(self.appearance.tokens.then_some(("tokens", Look::Hidden)))
            .chain(["ref", "entry", "aside"].map(|name| (name, Look::IfAny)))
            .map(|(name, look)| Column::new(name, look))
            .collect()
    }

    fn row<'a>(
        &self,
        details: &[TokenDetails<'_>],
        concordancer: &Concordancer<'a>,
        found: Found,
    ) -> Result<Row<'a>> {
        let line = concordancer.excerpt(found, self.context)?;
        let thirds = line.thirds();
        let mut row: Row = vec![
            line.text.into(),
            line.sentence.into(),
            line.place.start.into(),
            line.place.end.into(),
        ];
        row.extend(
            thirds.clone().map(|pieces| Cell::from(line.wording.text_of(pieces).to_owned())),
        );
        row.extend([Cell::Path(line.headings), line.speaker.into(), line.page.into()]);
        if let Some(details) = details.get(found.at.segment) {
            let [left, matched, right] = thirds.map(|pieces| details.of(&line.wording, pieces));
            row.push(Cell::Json(json!({ "left": left, "match": matched, "right": right })));
        }
        row.extend([line.reference.into(), line.entry.into(), line.aside.into()]);
        Ok(row)
    }
}

fn explain(search: &Search<'_>) -> Result<Summary> {
    let mut plans: Vec<String> = search
        .plans()?
        .iter()
        .map(|(plan, segments)| format!("{plan} ({})", counted(*segments as u64, "segment")))
        .collect();
    if search.only_test().is_some() && search.part().is_whole() {
        plans.insert(0, "count from the table of types; for the lines:".into());
    }
    let answer = format!("CQL:  {}\nPlan: {}", search.cql(), plans.join("\n      "));
    Ok(Summary { answer: Some(answer), ..Summary::default() }
        .fact("cql", search.cql())
        .fact("plan", plans)
        .noting(search.notes()))
}
