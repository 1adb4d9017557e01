//! One `--where`: a key, and the values that it must or must not have.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::period::Period;
use crate::corpus::{Span, record, several};
use crate::error::{Error, Result};
use crate::index::{Index, Texts};
use crate::query::keys::Key;
use crate::query::{ValuePattern, limits, value};

#[derive(Clone)]
pub(crate) struct Condition {
    pub key: Key,
    pub values: Values,
}

/// What follows a condition's key.
#[derive(Clone)]
pub(crate) struct Values {
    is_negated: bool,
    values: ValuePattern,
    /// Whether one of its values is the empty one, and not merely a wildcard that fits that.
    names_no_value: bool,
    ranges: Vec<Period>,
    /// Those whose ends are numbers, which may have fractions.
    number_ranges: Vec<RangeInclusive<f64>>,
}

/// The name of the key that a condition is on.
pub(crate) fn key_name(text: &str) -> Result<&str> {
    let (name, _) = text
        .split_once('=')
        .ok_or_else(|| unreadable(text, "expected KEY=VALUE, as in type=FICTION"))?;
    Ok(name.trim_end_matches('!').trim())
}

fn unreadable(text: &str, cause: &str) -> Error {
    Error::Invalid(format!("cannot read the condition `{text}`: {cause}"))
}

impl Values {
    /// The whole list may be one value, such as a title with a comma. It is, if `fits_some` says so.
    pub fn parse(text: &str, fits_some: impl Fn(&Values) -> Result<bool>) -> Result<Values> {
        if text.chars().count() > limits::LENGTH {
            return Err(Error::Invalid(format!(
                "a condition is past the limit of {} characters",
                limits::LENGTH
            )));
        }
        let invalid = |cause: &str| unreadable(text, cause);
        let (name, list) = text.split_once('=').unwrap_or((text, ""));
        let of_items = |items: &[&str]| {
            let mut sources = Vec::new();
            let mut ranges = Vec::new();
            let number_ranges = Vec::from_iter(items.iter().copied().filter_map(number_range));
            if number_ranges.iter().any(RangeInclusive::is_empty) {
                return Err(invalid("expected the smaller number first"));
            }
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
            Ok(Values {
                is_negated: false,
                values,
                names_no_value: items.contains(&""),
                ranges,
                number_ranges,
            })
        };
        let items: Vec<&str> = items(list).collect();
        let mut values = of_items(&[list.trim()])?;
        if items.len() > 1 && !fits_some(&values)? {
            values = of_items(&items)?;
        }
        Ok(Values { is_negated: name.ends_with('!'), ..values })
    }

    /// Whether they hold outside every element that has the key. So `head.type=*` keeps to headings.
    pub fn hold_outside(&self) -> bool {
        self.names_no_value != self.is_negated
    }

    /// `period` is what a range is compared with, if that is not the value itself.
    pub fn hold_for(&self, values: &str, period: Option<Period>) -> bool {
        let is_in_range = |value: &str| {
            let number = number(value).filter(|_| period.is_none());
            let period = period.or_else(|| Period::parse(value));
            self.ranges.iter().any(|range| period.is_some_and(|period| range.finds(period)))
                || number.is_some_and(|n| self.number_ranges.iter().any(|range| range.contains(&n)))
        };
        // Several values also fit as they are shown, and joint speakers as TEI points to them. No
        // wildcard runs from one value into the next.
        let fits_as_shown = || {
            values.contains(several::SEPARATOR)
                && [("; ", "; "), ("#", " #")].iter().any(|(sign, between)| {
                    self.values.source.contains(sign)
                        && self.values.matches(&values.replace(several::SEPARATOR, between))
                })
        };
        (several::split(values).any(|value| is_in_range(value) || self.values.matches(value))
            || fits_as_shown())
            != self.is_negated
    }
}

impl Condition {
    pub fn parse(index: &Index, text: &str) -> Result<Condition> {
        let key = Key::named(index, key_name(text)?)?;
        let fits_some = |values: &Values| {
            let condition = Condition { key: key.clone(), values: values.clone() };
            let fits = index.map_segments(|segment_id, _| {
                Ok(!condition.spans(index, segment_id)?.is_empty())
            })?;
            Ok(fits.contains(&true))
        };
        Ok(Condition { values: Values::parse(text, fits_some)?, key })
    }

    /// The time of a text, if that is what the key's ranges are compared with.
    pub fn period(&self, texts: &Texts<'_>, text: TextId) -> Option<Period> {
        let value = |key| record::get(texts.metadata(text), key).unwrap_or("");
        self.is_on_time().then(|| Period::of_text(value("date"), value("year")))?
    }

    fn is_on_time(&self) -> bool {
        matches!(&self.key, Key::Text(key) if key == "year" || key == "date")
    }

    /// The units of one segment for which it holds.
    pub fn spans(&self, index: &Index, segment: SegmentId) -> Result<Vec<Span>> {
        // A clone has its own scratch space, which threads would else take turns at.
        let values = self.values.clone();
        let mut units = self.key.units(index, segment)?;
        if self.is_on_time() {
            let texts = index.segments()[segment].texts()?;
            units.retain(|unit| values.hold_for(&unit.value, self.period(&texts, unit.text)));
        } else {
            let stored = &index.segments()[segment];
            // Only a wildcard tells an element that lacks the attribute from the text outside it.
            let elements = match &self.key {
                Key::Element { name, .. } if values.hold_outside() != values.hold_for("", None) => {
                    Some(stored.asides()?.extent(&stored.regions(name)?, |_| true)?)
                }
                _ => None,
            };
            let is_outside = |span: Span| {
                elements.as_ref().is_some_and(|elements| {
                    let next = elements.partition_point(|element| element.end <= span.start);
                    !elements.get(next).is_some_and(|element| element.contains(span))
                })
            };
            let mut known = HashMap::default();
            units.retain(|unit| {
                if unit.value.is_empty() && is_outside(unit.span) {
                    return values.hold_outside();
                }
                *known.entry(unit.value.clone()).or_insert_with(|| {
                    values.hold_for(&self.key.with_other_spelling(&unit.value), None)
                })
            });
        }
        Ok(units.iter().map(|unit| unit.span).collect())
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

fn number_range(item: &str) -> Option<RangeInclusive<f64>> {
    let (low, high) = item.split_once("..").filter(|_| item != "..")?;
    let bound =
        |text: &str, open: f64| if text.is_empty() { Some(open) } else { number(text.trim()) };
    Some(bound(low, f64::NEG_INFINITY)?..=bound(high, f64::INFINITY)?)
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The condition that holds for just this value.
pub(crate) fn exactly(key: &str, value: &str) -> String {
    let plain =
        value.replace('\\', r"\\").replace(',', r"\,").replace('*', r"\*").replace("..", r"\.\.");
    format!("{key}={plain}")
}
