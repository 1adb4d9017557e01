//! Metadata and speakers from a TEI header.

use std::collections::{BTreeSet, HashMap};

use crate::corpus::{Batch, Record, classification, record};
use crate::markup::Node;

/// The first number of four digits, unless it is the BNC's 0000 for "unknown".
pub(in crate::dialect) fn year_in(date: &str) -> Option<&str> {
    date.split(|c: char| !c.is_ascii_digit()).find(|digits| digits.len() == 4 && *digits != "0000")
}

/// Adds what the header says; `inherited` comes from the enclosing corpus.
pub(super) fn describe(
    metadata: &mut Record,
    header: &Node<'_>,
    root: &Record,
    inherited: &Record,
) {
    metadata.offer("title", &header.text_at(&["titleStmt", "title"]));
    for part in ["titleStmt", "sourceDesc"] {
        let authors = header.find(&[part]).into_iter().flat_map(|part| part.all("author"));
        let mut names: Vec<String> =
            authors.map(Node::text).filter(|name| !name.is_empty()).collect();
        names.dedup();
        metadata.offer("author", &names.join("; "));
    }
    // The date of the work counts before that of its digital edition.
    for part in ["creation", "settingDesc", "sourceDesc", "publicationStmt"] {
        if let Some(date) = header.find(&[part, "date"]) {
            for attribute in ["when", "value", "from", "notBefore"] {
                metadata.offer("date", date.attribute(attribute));
            }
            metadata.offer("date", &date.text());
        }
    }
    let year = metadata.get("date").and_then(year_in).unwrap_or("").to_owned();
    metadata.offer("year", &year);
    metadata.offer("language", root.get("xml:lang").or(root.get("lang")).unwrap_or(""));
    if let Some(language) = header.find(&["langUsage", "language"]) {
        metadata.offer("language", language.attribute("ident"));
        metadata.offer("language", language.attribute("id"));
    }
    for (key, value) in inherited.iter() {
        metadata.offer(key, value);
    }
}

/// What the texts of a corpus take from its header when their own is silent.
pub(super) fn heritage(header: &Node<'_>, root: &Record, inherited: &Record) -> Record {
    let mut heritage = Record::default();
    let stated =
        header.find(&["langUsage", "language"]).map(|language| language.attribute("ident"));
    for language in [root.get("xml:lang"), stated, inherited.get("language")] {
        heritage.offer("language", language.unwrap_or(""));
    }
    heritage
}

/// The people that a document's headers list, by id.
#[derive(Default)]
pub(super) struct People(HashMap<String, Record>);

impl People {
    pub fn learn(&mut self, header: &Node<'_>) {
        for person in header.all("person") {
            let id = person.attributes.get("xml:id").unwrap_or(person.attribute("id"));
            let sex =
                person.find(&["sex"]).map_or(person.attribute("sex"), |sex| sex.attribute("value"));
            let mut speaker = Record::default();
            speaker.offer("id", id);
            speaker.offer("sex", classification::sex(sex));
            speaker.offer("name", &person.text_at(&["persName"]));
            self.0.insert(id.to_owned(), speaker);
        }
    }

    /// Those who speak in the text that `batch` has not ended yet.
    pub fn speaking_in(&self, batch: &Batch) -> Vec<Record> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let first = batch.texts.last().map_or(0, |text| text.regions.end as usize);
        let tags = batch.regions[first..].iter().map(|region| batch.attributes_of(region.tag));
        let ids: BTreeSet<&str> = tags.filter_map(|tag| record::get(tag, "who")).collect();
        ids.into_iter().filter_map(|id| self.0.get(id.trim_start_matches('#')).cloned()).collect()
    }
}
