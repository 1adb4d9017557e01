//! Notices a text that holds its words twice, as an edition beside its diplomatic text does.
//!
//! Divisions with the same `type` and `subtype` form a *version*. Each two large versions that do
//! not overlap are compared by their runs of four letters. Case, accents and spaces are ignored,
//! since a diplomatic text often differs in just those.

use foldhash::HashSet;

use crate::corpus::{Batch, Region, Span, Text, provenance, record};
use crate::text::fold::collation_key;

const MOST_VERSIONS: usize = 16;
const SAMPLE_LETTERS: usize = 400;
const RUN: usize = 4;

struct Version<'b> {
    element: &'b str,
    /// The values of `type` and `subtype`.
    labels: [&'b str; 2],
    first: Span,
    /// Where its last division ends.
    end: u32,
    tokens: u32,
    /// Whether it has an inner element of its own name, which would hide its labels from a condition.
    has_parts: bool,
}

/// Records in the provenance of the batch's next `text` if it seems to hold its words twice.
pub(super) fn note_copy(batch: &Batch, text: &mut Text) {
    let regions = &batch.regions[batch.regions_of_next_text()];
    let all_tokens = regions.first().map_or(0, |outermost| outermost.span.len());
    let mut versions = versions(batch, regions);
    versions.retain(|version| u64::from(version.tokens) * 50 >= u64::from(all_tokens));
    let samples = Vec::from_iter(versions.iter().map(|version| sample(batch, version.first)));
    for (number, one) in versions.iter().enumerate() {
        for (other, other_sample) in versions.iter().zip(&samples).skip(number + 1) {
            let is_much = u64::from(one.tokens + other.tokens) * 5 >= u64::from(all_tokens);
            if is_much
                && one.first.end <= other.first.start
                && are_alike(&samples[number], other_sample)
            {
                return record_pair(one, other, text);
            }
        }
    }
}

fn versions<'b>(batch: &'b Batch, regions: &[Region]) -> Vec<Version<'b>> {
    let wanted = ["div", "ab"].map(|name| batch.elements.find(name));
    let mut versions: Vec<Version<'_>> = Vec::new();
    for region in
        regions.iter().filter(|region| wanted.contains(&Some(batch.element_of(region.tag))))
    {
        let (element, span) = (batch.name_of(region.tag), region.span);
        if span.is_empty() {
            continue;
        }
        let attributes = batch.attributes_of(region.tag);
        let labels = ["type", "subtype"].map(|name| record::get(attributes, name).unwrap_or(""));
        let mut is_known = false;
        for version in versions.iter_mut().filter(|version| version.element == element) {
            let is_same = version.labels == labels;
            version.has_parts |= !is_same && span.start < version.end;
            if is_same && span.start >= version.end {
                version.tokens += span.len();
                version.end = span.end;
            }
            is_known |= is_same;
        }
        if !is_known && labels != ["", ""] && versions.len() < MOST_VERSIONS {
            let (end, tokens) = (span.end, span.len());
            versions.push(Version { element, labels, first: span, end, tokens, has_parts: false });
        }
    }
    if versions.len() < 2 {
        versions.clear();
    }
    versions
}

/// The first letters of `span`, without case or accents.
fn sample(batch: &Batch, span: Span) -> Vec<char> {
    let mut letters = Vec::new();
    for &type_id in &batch.tokens[span.indices()] {
        letters
            .extend(collation_key(batch.types.word(type_id)).chars().filter(|c| c.is_alphabetic()));
        if letters.len() >= SAMPLE_LETTERS {
            break;
        }
    }
    letters
}

/// Whether at least half the runs of letters in the longer sample are in the shorter too.
fn are_alike(one: &[char], other: &[char]) -> bool {
    let (shorter, longer) = if one.len() < other.len() { (one, other) } else { (other, one) };
    let runs: HashSet<&[char]> = shorter.windows(RUN).collect();
    let shared = longer.windows(RUN).filter(|run| runs.contains(run)).count();
    shared > 0 && 2 * shared >= longer.windows(RUN).len()
}

fn record_pair(first: &Version<'_>, second: &Version<'_>, text: &mut Text) {
    let is_unedited = |version: &Version<'_>| {
        let says =
            |label: &&str| ["dipl", "orig", "facs"].iter().any(|start| label.starts_with(start));
        version.labels.iter().any(says)
    };
    let (kept, copy) = if is_unedited(first) { (second, first) } else { (first, second) };
    let differs = |&at: &usize| !copy.labels[at].is_empty() && copy.labels[at] != kept.labels[at];
    let Some(at) = (0..2).find(differs) else { return };
    let attribute = ["type", "subtype"][at];
    let selector = format!("{}[{attribute}={}]", copy.element, copy.labels[at]);
    text.provenance.push(provenance::COPY, &selector);
    if !kept.has_parts && !kept.labels[at].is_empty() {
        let condition = format!("{}.{attribute}={}", kept.element, kept.labels[at]);
        text.provenance.push(provenance::BESIDE_COPY, &condition);
    }
}
