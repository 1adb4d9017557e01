//! Spoken BNC2014's metadata: from its tables, or from the header of an untagged copy.

use crate::corpus::schemes::classification;
use crate::corpus::{Record, Text, provenance};
use crate::input::{Source, encoding};
use crate::markup::{Fault, Node};

/// The tables have no header row. These are their columns after the id.
#[rustfmt::skip]
const TEXT_FIELDS: &[&str] = &[
    "rec_length", "rec_date", "rec_year", "rec_period", "n_speakers", "list_speakers", "rec_loc",
    "relationships", "topics", "activity", "conv_type", "conventions", "in_sample", "transcriber",
];

#[rustfmt::skip]
const SPEAKER_FIELDS: &[&str] = &[
    "exactage", "age1994", "agerange", "gender", "nat", "birthplace", "birthcountry", "l1",
    "lingorig", "dialect_rep", "hab_city", "hab_country", "hab_dur", "dialect_l1", "dialect_l2",
    "dialect_l3", "dialect_l4", "edqual", "occupation", "socgrade", "nssec", "l2", "fls", "in_core",
];

/// Adds metadata and speakers to a text whose root is `text`.
pub(crate) fn describe(
    text: &mut Text,
    header: &Node<'_>,
    source: &Source,
    faults: &mut Vec<Fault>,
) {
    let (fields, people) = if header.find(&["rec_year"]).is_some() {
        let people = header
            .all("speaker")
            .map(|speaker| fields_of(speaker, speaker.attribute("id"), SPEAKER_FIELDS));
        (fields_of(header, &text.id, TEXT_FIELDS), people.collect())
    } else if let Some(found) = from_tables(&text.id, source, faults) {
        found
    } else {
        if source.origin.path.contains("-tgd.") {
            let cause = "no metadata was found for this text; keep `metadata` beside `tagged`";
            faults.push(Fault::warning("no-metadata", 0, cause));
            text.metadata.offer("mode", "spoken");
        }
        return;
    };
    let field = |name: &str| fields.get(name).unwrap_or("");
    for (key, value) in [
        ("title", field("activity")),
        ("mode", "spoken"),
        ("type", "CONVRSN"),
        ("genre", "S conv"),
        ("year", field("rec_year")),
        ("date", field("rec_date")),
    ] {
        text.metadata.offer(key, value);
    }
    for name in TEXT_FIELDS {
        text.metadata.offer(name, field(name));
    }
    text.speakers = people.iter().map(speaker).collect();
    for key in text.metadata.iter().map(|(key, _)| key).chain(["speaker.*"]) {
        text.provenance.push(&format!("{}{key}", provenance::SOURCE), "Spoken BNC2014's metadata");
    }
}

fn speaker(fields: &Record) -> Record {
    let field = |name: &str| fields.get(name).filter(|value| *value != "unspecified").unwrap_or("");
    let class = match field("socgrade") {
        "A" | "B" => "AB",
        "D" | "E" => "DE",
        grade => grade,
    };
    let mut speaker = Record::default();
    speaker.offer("id", field("id"));
    speaker.offer("sex", classification::sex(field("gender")));
    speaker.offer("age_group", classification::age_group(field("age1994")));
    speaker.offer("class", class);
    speaker.offer("age", field("exactage"));
    // The narrowest region that is stated.
    for level in ["dialect_l4", "dialect_l3", "dialect_l2", "dialect_l1"] {
        speaker.offer("dialect", field(level));
    }
    for name in SPEAKER_FIELDS {
        speaker.offer(name, field(name));
    }
    speaker
}

fn fields_of(node: &Node<'_>, id: &str, names: &[&str]) -> Record {
    let mut fields = Record::default();
    fields.offer("id", id);
    let known = node.children().filter(|field| names.contains(&field.name));
    known.for_each(|field| fields.offer(field.name, &field.text()));
    fields
}

fn from_tables(
    id: &str,
    source: &Source,
    faults: &mut Vec<Fault>,
) -> Option<(Record, Vec<Record>)> {
    let mut load = |name: &str| {
        let table = source.companions.iter().find(|table| table.origin.path.ends_with(name))?;
        let report = |error| {
            faults.push(Fault::warning(
                "unreadable-metadata",
                0,
                format!("{}: {error}", table.path.display()),
            ))
        };
        let text = encoding::decode(&table.load().map_err(report).ok()?).text.into_owned();
        Some(if memchr::memchr(0, text.as_bytes()).is_some() {
            text.replace('\0', "")
        } else {
            text
        })
    };
    let fields = row(&load("textdata.tsv")?, id, TEXT_FIELDS)?;
    let speakers = load("speakerdata.tsv").unwrap_or_default();
    let ids = fields.get("list_speakers").unwrap_or("").split_whitespace();
    let people = ids.filter_map(|id| row(&speakers, id, SPEAKER_FIELDS)).collect();
    Some((fields, people))
}

fn row(table: &str, id: &str, columns: &[&str]) -> Option<Record> {
    let mut starts = memchr::memmem::find_iter(table.as_bytes(), id)
        .filter(|&at| at == 0 || table.as_bytes()[at - 1] == b'\n');
    let cells = starts.find_map(|at| table[at + id.len()..].lines().next()?.strip_prefix('\t'))?;
    let mut fields = Record::default();
    fields.offer("id", id);
    columns.iter().zip(cells.split('\t')).for_each(|(name, cell)| fields.offer(name, cell.trim()));
    Some(fields)
}
