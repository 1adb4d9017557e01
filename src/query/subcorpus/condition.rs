//! One `--where`: a key, and the values that it must or must not have.

use foldhash::HashMap;

use crate::corpus::ids::SegmentId;
use crate::corpus::period::Period;
use crate::corpus::{Span, several};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::query::keys::{Key, Unit};
use crate::query::{ValuePattern, limits, value};

#[derive(Clone)]
pub(in crate::query) struct Condition {
    pub key: Key,
    is_negated: bool,
    values: ValuePattern,
    ranges: Vec<Period>,
}

impl Condition {
    pub fn parse(index: &Index, text: &str) -> Result<Condition> {
        if text.chars().count() > limits::LENGTH {
            return Err(Error::Invalid(format!(
                "a condition is past the limit of {} characters",
                limits::LENGTH
            )));
        }
        let invalid =
            |cause: &str| Error::Invalid(format!("cannot read the condition `{text}`: {cause}"));
        let (name, list) = text
            .split_once('=')
            .ok_or_else(|| invalid("expected KEY=VALUE, as in type=FICTION"))?;
        let key = Key::named(index, name.trim_end_matches('!').trim())?;
        let of_items = |items: &[&str]| {
            let mut sources = Vec::new();
            let mut ranges = Vec::new();
            for item in items {
                match range(item) {
                    Some(range) if !range.is_in_order() => {
                        return Err(invalid("expected the smaller number first"));
                    }
                    Some(range) => ranges.push(range),
                    None => {}
                }
                sources.push(value::from_glob(item, "*"));
            }
            let values = ValuePattern::new(&sources.join("|"), true, false)
                .map_err(|cause| invalid(&cause))?;
            Ok(Condition { key: key.clone(), is_negated: false, values, ranges })
        };
        let items: Vec<&str> = items(list).collect();
        // The whole list may be one value, such as a title with a comma.
        let mut condition = of_items(&[list.trim()])?;
        if items.len() > 1
            && index
                .map_segments(|segment_id, _| condition.spans(index, segment_id))?
                .iter()
                .all(Vec::is_empty)
        {
            condition = of_items(&items)?;
        }
        Ok(Condition { is_negated: name.ends_with('!'), ..condition })
    }

    /// The units of one segment for which it holds.
    pub fn spans(&self, index: &Index, segment: SegmentId) -> Result<Vec<Span>> {
        // A clone has its own scratch space, which threads would else take turns at.
        let condition = self.clone();
        let mut units = self.key.units(index, segment)?;
        if matches!(&self.key, Key::Text(key) if key == "year" || key == "date") {
            let [dates, years] =
                ["date", "year"].map(|key| Key::Text(key.into()).units(index, segment));
            let dates = dates?;
            let years = years?;
            let period =
                |unit: &Unit| Period::of_text(&dates[unit.text].value, &years[unit.text].value);
            units.retain(|unit| condition.holds(&unit.value, period(unit)));
        } else {
            let mut known = HashMap::default();
            units.retain(|unit| {
                *known
                    .entry(unit.value.clone())
                    .or_insert_with(|| condition.holds(&unit.value, None))
            });
        }
        Ok(units.iter().map(|unit| unit.span).collect())
    }

    /// `period` is what a range is compared with, if that is not the value itself.
    fn holds(&self, values: &str, period: Option<Period>) -> bool {
        let is_in_range = |value: &str| {
            let period = period.or_else(|| Period::parse(value));
            self.ranges.iter().any(|range| period.is_some_and(|period| range.overlaps(period)))
        };
        // Several values also fit as they are shown, but no wildcard runs from one into the next.
        let fits_as_shown = || {
            values.contains(several::SEPARATOR)
                && self.values.source.contains("; ")
                && self.values.matches(&several::shown(values))
        };
        (several::split(values).any(|value| is_in_range(value) || self.values.matches(value))
            || fits_as_shown())
            != self.is_negated
    }
}

/// The pieces between commas that have no backslash.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    let separates = move |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == ',' && !was_escaped
    };
    list.split(separates).map(str::trim)
}

/// `1985..1993`, `1985..` or `..1993`, with numbers or ISO dates.
fn range(item: &str) -> Option<Period> {
    let (low, high) = item.split_once("..").filter(|_| item != "..")?;
    let bound = |text: &str| {
        if text.is_empty() { Some(Period::ALWAYS) } else { Period::parse(text.trim()) }
    };
    Some(bound(low)?.until(bound(high)?))
}

/// The condition that holds for just this value.
pub(crate) fn exactly(key: &Key, value: &str) -> String {
    let plain =
        value.replace('\\', r"\\").replace(',', r"\,").replace('*', r"\*").replace("..", r"\.\.");
    format!("{}={plain}", key.name())
}
