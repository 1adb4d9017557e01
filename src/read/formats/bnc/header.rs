//! Metadata and speakers from a BNC header.

use crate::corpus::Record;
use crate::corpus::period::year_in;
use crate::corpus::schemes::classification;
use crate::markup::Node;

/// `element` is `wtext` or `stext`, and `attributes` are that element's.
pub(super) fn metadata(header: &Node<'_>, element: &str, attributes: &Record) -> Record {
    let mut metadata = Record::default();
    // The title statement adds a description of the sample to the source's own title.
    metadata.offer("title", &header.text_at(&["sourceDesc", "title"]));
    metadata.offer("title", &header.text_at(&["titleStmt", "title"]));
    metadata.offer("mode", if element == "stext" { "spoken" } else { "written" });
    metadata.offer("type", attributes.get("type").unwrap_or(""));
    metadata.offer("genre", &header.text_at(&["classCode"]));
    let dates = [
        header.find(&["creation"]).map(|creation| creation.attribute("date")),
        header.find(&["sourceDesc", "date"]).map(|date| date.attribute("value")),
        header.find(&["recording"]).map(|recording| recording.attribute("date")),
    ];
    for date in dates.into_iter().flatten() {
        if let Some(year) = year_in(date) {
            metadata.offer("year", year);
            metadata.offer("date", date);
        }
    }
    let authors: Vec<String> = header.all("author").map(Node::text).collect();
    metadata.offer("author", &authors.join("; "));
    let codes =
        header.all("catRef").flat_map(|codes| codes.attribute("targets").split_whitespace());
    for (key, value) in codes.filter_map(classification::decode) {
        metadata.offer(key, value);
    }
    metadata
}

pub(super) fn speakers(header: &Node<'_>) -> Vec<Record> {
    let speaker = |person: &Node<'_>| {
        let stated =
            |name| Some(person.attribute(name)).filter(|code| !["UU", "NONE"].contains(code));
        let mut speaker = Record::default();
        speaker.offer("id", person.attribute("xml:id"));
        speaker.offer("sex", classification::sex(person.attribute("sex")));
        speaker.offer("age_group", classification::age_group(person.attribute("ageGroup")));
        speaker.offer("class", stated("soc").unwrap_or(""));
        speaker.offer("dialect", &person.text_at(&["dialect"]));
        speaker.offer("dialect", stated("dialect").unwrap_or(""));
        speaker.offer("dialect_code", stated("dialect").unwrap_or(""));
        speaker.offer("role", person.attribute("role"));
        for (key, element) in [("name", "persName"), ("age", "age"), ("occupation", "occupation")] {
            speaker.offer(key, &person.text_at(&[element]));
        }
        speaker
    };
    header.all("person").map(speaker).collect()
}
