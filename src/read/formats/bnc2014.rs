//! Spoken BNC2014's metadata: from its tables, or from the header of an untagged copy.

use std::collections::BTreeSet;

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

/// Adds metadata and speakers to a text whose root is `text`. `speaking` are the ids that its
/// utterances name, some of which its own list of speakers may lack.
pub(crate) fn describe(
    text: &mut Text,
    header: &Node<'_>,
    speaking: &BTreeSet<&str>,
    source: &Source,
    faults: &mut Vec<Fault>,
) {
    let (fields, mut people): (Record, Vec<Record>) = if header.find(&["rec_year"]).is_some() {
        let people = header
            .all("speaker")
            .map(|speaker| fields_of(speaker, speaker.attribute("id"), SPEAKER_FIELDS));
        (fields_of(header, &text.id, TEXT_FIELDS), people.collect())
    } else if let Some(fields) = load_table("textdata.tsv", source, faults)
        .and_then(|table| row(&table, &text.id, TEXT_FIELDS))
    {
        (fields, Vec::new())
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
    let mut known: BTreeSet<String> =
        people.iter().filter_map(|person| person.get("id")).map(String::from).collect();
    let listed = field("list_speakers").split_whitespace().chain(speaking.iter().copied());
    let lacking = Vec::from_iter(listed.filter(|&id| known.insert(id.to_owned())));
    if !lacking.is_empty()
        && let Some(table) = load_table("speakerdata.tsv", source, faults)
    {
        people.extend(lacking.into_iter().filter_map(|id| row(&table, id, SPEAKER_FIELDS)));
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

/// The table beside the text whose file name ends in `name`.
fn load_table(name: &str, source: &Source, faults: &mut Vec<Fault>) -> Option<String> {
    let table = source.companions.iter().find(|table| table.origin.path.ends_with(name))?;
    match table.load() {
        Ok(bytes) => Some(encoding::decode(&bytes).text.replace('\0', "")),
        Err(error) => {
            let cause = format!("{}: {error}", table.path.display());
            faults.push(Fault::warning("unreadable-metadata", 0, cause));
            None
        }
    }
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
