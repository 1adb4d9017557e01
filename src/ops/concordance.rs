//! Hits with their context.

use serde_json::json;

use super::framework::appearance::{Highlights, TokenDetails, style};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::notes::with_reasons;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, grouped};
use crate::query::{Concordancer, Context, Excerpt, Found, Hit, Order, Query, Search, SortKey};
use crate::render::{AsideStyle, Style};

const EXAMPLES_AT_A_TIME: usize = 16_384;

options! {
    /// Show a concordance, or count the hits of a query
    ///
    /// It fails if the query chooses nothing at all, or a sort key or column is unknown.
    ///
    #[doc = example!(r#"
let query = Query::simple("{storm}");
let lines = index.run(&ops::Concordance::new().query(query).sort(["right"]).columns(["genre"]))?;
for hit in &lines.rows {
    println!("{}: {} [{}] {}", hit.columns[0], hit.left, hit.matched, hit.right);
}
assert_eq!(lines.hits, Some(lines.rows.len() as u64));
"#)]
    pub struct Concordance {
        /// Give only the number of hits
        pub(crate) count: bool = false => short('c'),
        /// Show the CQL that the query means, and how it would be searched
        pub(crate) explain: bool = false => under(OptionGroup::Reading),
        /// Sort by match, left, right, L1 to L9 or R1 to R9, each with an optional attribute, as in R1:hw; or by example, for good dictionary examples first
        pub sort: Vec<String> = Vec::new() => list("KEYS"),
        /// Add a column for each of these metadata keys or slots, such as genre,speaker.sex,R1.hw
        pub columns: Vec<String> = Vec::new() => list("NAMES"),
        /// The number of tokens to show on each side of a hit, or `s` for its whole sentence
        pub context: Context = Context::Tokens(10) => value("N|s"),
        /// Show each word with its tag, as in plan/NN1
        pub tags: bool = false,
        /// Show each word with these attributes, such as hw,c5
        pub show: Vec<String> = Vec::new() => list("ATTRS").under(OptionGroup::Details),
        /// Show pauses, gaps and page breaks in the text, as the terminal's table always does
        pub marks: bool = false => under(OptionGroup::Details),
        /// Show each change of speaker in the text, as the terminal's table always does
        pub turns: bool = false => under(OptionGroup::Details),
        /// Add a column `tokens`, with each token's attributes and spacing
        pub(crate) tokens: bool = false => under(OptionGroup::Details),
        /// The hits
        pub query: Query = Query::default(),
    }
}

impl Operation for Concordance {
    type Row = Hit;
}

impl Tabulate<Hit> for Concordance {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, Hit>) -> Result<Summary> {
        self.check()?;
        let search = index.search(&self.query)?;
        if self.explain {
            return explain(&search);
        }
        let keys = self
            .sort
            .iter()
            .filter(|key| !is_example(key))
            .map(|key| SortKey::parse(index, key))
            .collect::<Result<_>>()?;
        let order = Order { keys, sample: None };
        // A table of hits that is saved again keeps its codes.
        let code_names = search.added_columns(&self.columns);
        let fields = (self.columns.iter().chain(&code_names))
            .map(|name| search.field(name, false))
            .collect::<Result<Vec<_>>>()?;
        if self.count {
            let hits = search.count()?;
            return with_reasons(Summary::of_count(hits), &search, hits);
        }
        let tally = search.tally()?;
        let rows = tally.hits();
        let has_marks = self.marks || out.is_for_reading;
        let style = style(index, &self.show, self.tags, has_marks, AsideStyle::Brief)?;
        let mut concordancer = Concordancer::new(
            index,
            Style { has_turns: self.turns || out.is_for_reading, ..style },
        );
        let nodes = if self.tokens { search.nodes()? } else { None };
        let details = if self.tokens {
            index.map_segments(|_, segment| TokenDetails::new(segment))?
        } else {
            Vec::new()
        };
        out.sink.columns(self.table_columns(&code_names))?;
        let page = out.page.of(rows);
        concordancer.expect_lines(page.end - page.start);
        let mut write = |found: &[Found]| {
            index.monitor().check()?;
            concordancer.prepare_for(found)?;
            let values = search.values_of(found, &fields)?;
            let nodes = nodes.as_ref().map(|nodes| nodes.hits_near(found)).transpose()?;
            let matched = if self.tokens { search.arrow_tokens(found)? } else { Vec::new() };
            out.sink.rows(found.len(), &|at| {
                let line = concordancer.excerpt(found[at], self.context)?;
                let highlights = Highlights {
                    nodes: nodes.as_ref().map_or(&[], |nodes| &nodes[at]),
                    matched: matched.get(at).map_or(&[], Vec::as_slice),
                };
                let mut columns = values.get(at).cloned().unwrap_or_default();
                let codes = columns.split_off(self.columns.len());
                Ok(Hit {
                    columns,
                    codes,
                    ..hit(line, details.get(found[at].at.segment), highlights)
                })
            })
        };
        if self.sort.iter().any(|key| is_example(key)) {
            search
                .best_examples(&tally, page)?
                .chunks(EXAMPLES_AT_A_TIME)
                .try_for_each(&mut write)?;
        } else {
            search.list(&tally, &order, page, write)?;
        }
        let all = search.sampled_from.as_ref().map_or(&tally, |(all, _)| all);
        let summary = Summary::of_rows(rows)
            .of_hits_per(all.hits(), Some(all.texts), search.words_searched()?, search.rate_base())
            .fact("cql", search.cql());
        let sampled = search.sampled_from.as_ref().map(|(_, seed)| {
            Note::new(
                NoteCode::RandomSample,
                format!("this is a random sample of {}, with the seed {seed}", grouped(rows)),
            )
        });
        let cut = concordancer.has_cut_a_sentence().then(|| {
let widest = grouped(Context::WIDEST.into());
Note::new(NoteCode::ContextCut, format!("a very long sentence is shown only up to {widest} tokens on each side of its hit"))
});
        with_reasons(summary.noting(sampled).noting(cut), &search, all.hits())
    }

    fn cost(&self, page: Page) -> Cost {
        let is_by_match = self.sort.iter().any(|key| SortKey::is_by_match(key));
        let cost =
            Cost { phrases: is_by_match.then(|| self.query.clone()), ..Cost::of_hits(&self.query) };
        // A sort holds every hit up to the page's end, but never more than a sample has.
        if self.sort.is_empty() || self.query.sample.is_some() {
            cost
        } else {
            cost.holding(page.end())
        }
    }

    fn cells(&self, hit: Hit) -> Row {
        let mut cells: Row =
            vec![hit.text.into(), hit.sentence.into(), hit.start.into(), hit.end.into()];
        cells.extend([hit.left, hit.matched, hit.right].map(Cell::from));
        cells.extend([Cell::Path(hit.headings), hit.speaker.into(), hit.page.into()]);
        cells.extend(hit.tokens.map(Cell::Json));
        cells.extend([hit.reference, hit.entry, hit.aside].map(Cell::from));
        let added = self.columns.iter().zip(hit.columns).filter(|(name, _)| self.is_added(name));
        cells.extend(added.map(|(_, value)| Cell::from(value)));
        cells.extend(hit.codes.into_iter().map(Cell::from));
        cells
    }
}

fn is_example(sort_key: &str) -> bool {
    sort_key.trim().eq_ignore_ascii_case("example")
}

impl Concordance {
    fn check(&self) -> Result<()> {
        let chooses_nothing = !self.query.names_tokens()
            && self.query.scope.is_everything()
            && self.query.then.is_empty();
        let cause = if chooses_nothing {
            "say what to find, such as the query `of course`".to_owned()
        } else if self.sort.len() > 1 && self.sort.iter().any(|key| is_example(key)) {
            "sorting by example orders all the lines, so give the option `sort` no other key"
                .to_owned()
        } else if self.count && self.explain {
            "give the option `count` or the option `explain`, not both".to_owned()
        } else if matches!(self.context, Context::Tokens(count) if count > Context::WIDEST) {
            format!(
                "the option `context` takes `s`, or a number of tokens up to {}",
                Context::WIDEST
            )
        } else if let Some(name) =
            self.columns.iter().find(|name| ["left", "match", "right"].contains(&name.as_str()))
        {
            format!(
                "every line already has a column `{name}`. To add a column for one token, name a slot and its attribute, such as L1.word, first.hw or R1.word"
            )
        } else {
            return Ok(());
        };
        Err(Error::Invalid(cause))
    }

    /// Every line has its `text`, `speaker` and so on, and no name may stand twice.
    fn is_added(&self, name: &str) -> bool {
        !["text", "s", "headings", "speaker", "page", "ref", "entry", "aside"].contains(&name)
    }

    fn table_columns(&self, code_names: &[String]) -> Vec<Column> {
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
        let details = self.tokens.then_some(("tokens", Look::Hidden));
        let place = ["ref", "entry", "aside"].map(|name| (name, Look::IfAny));
        always
            .into_iter()
            .chain(details)
            .chain(place)
            .chain(
                self.columns
                    .iter()
                    .filter(|name| self.is_added(name))
                    .chain(code_names)
                    .map(|name| (name.as_str(), Look::Plain)),
            )
            .map(|(name, look)| Column::new(name, look))
            .collect()
    }
}

fn hit(line: Excerpt<'_>, details: Option<&TokenDetails<'_>>, highlights: Highlights<'_>) -> Hit {
    let tokens = details.map(|details| {
        let [left, matched, right] =
            line.thirds().map(|pieces| details.of(&line.wording, pieces, highlights));
        json!({ "left": left, "match": matched, "right": right })
    });
    Hit { tokens, ..line.into_hit() }
}

fn explain(search: &Search<'_>) -> Result<Summary> {
    let plans = search.explain()?;
    let answer = format!("CQL:  {}\nPlan: {}", search.cql(), plans.join("\n      "));
    let summary = Summary { answer: Some(answer), ..Summary::default() };
    Ok(summary
        .fact("cql", search.cql())
        .fact("plan", plans)
        .fact("reading", json!(search.reading()?))
        .noting(search.reading_notes().to_vec()))
}
