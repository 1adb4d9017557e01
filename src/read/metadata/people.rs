//! Persons and parties, from headers and from lists of their own.

use std::sync::Arc;

use foldhash::HashMap;

use super::tei_dates;
use crate::corpus::period::{Period, year_of};
use crate::corpus::schemes::classification;
use crate::corpus::{Record, several};
use crate::markup::Node;

#[derive(Default)]
pub(crate) struct People {
    persons: HashMap<String, Arc<Person>>,
    organisations: HashMap<String, Option<Party>>,
}

struct Person {
    /// All that does not change with the date.
    record: Record,
    /// Each organisation's id, with the time of the membership.
    memberships: Vec<(String, Period)>,
}

struct Party {
    name: String,
    is_group: bool,
}

fn id_of<'n>(node: &'n Node<'_>) -> &'n str {
    node.attributes.get("xml:id").unwrap_or(node.attribute("id"))
}

/// The id in a pointer such as `#ann`, `people.xml#ann` or `psn:ann`.
fn pointed_at(pointer: &str) -> &str {
    pointer.rsplit(['#', ':']).next().unwrap_or(pointer)
}

impl People {
    pub fn is_empty(&self) -> bool {
        self.persons.is_empty() && self.organisations.is_empty()
    }

    /// Takes in each `person`, `personGrp` and `org` that is `node` or lies in it.
    pub fn learn(&mut self, node: &Node<'_>) {
        match node.name {
            "person" | "personGrp" => {
                // Transcripts converted from CHAT name a speaker by the `type` of an `alt`.
                let aliases = node.all("alt").map(|alt| alt.attribute("type"));
                let person = Arc::new(Person::read(node));
                for id in aliases.chain([id_of(node)]) {
                    self.persons.insert(id.to_owned(), person.clone());
                }
            }
            "org" if !node.attribute("role").is_empty() => {
                self.organisations.insert(id_of(node).to_owned(), Party::read(node));
            }
            _ => {}
        }
        node.children().for_each(|child| self.learn(child));
    }

    /// Whether these lists alone say all there is to say of the speaker `id`.
    pub fn knows_all_of(&self, id: &str) -> bool {
        let is_whole = |person: &Person| {
            person.memberships.iter().all(|(org, _)| self.organisations.contains_key(org))
        };
        self.person(id).is_some_and(is_whole)
    }

    /// Whether `who` is two or more ids of known persons, with no `#` before them.
    pub fn are_listed_in(&self, who: &str) -> bool {
        who.contains(' ')
            && !who.contains('#')
            && !self.persons.contains_key(who)
            && who.split_whitespace().all(|one| self.person(one).is_some())
    }

    fn person(&self, pointer: &str) -> Option<&Person> {
        self.persons.get(pointer).or_else(|| self.persons.get(pointed_at(pointer))).map(Arc::as_ref)
    }
}

/// The record of the speaker `id` at the time `period`, from the first of `lists` that has them.
pub(crate) fn record<'p>(
    id: &str,
    period: Period,
    lists: impl Iterator<Item = &'p People> + Clone,
) -> Option<Record> {
    let find = |pointer: &str| lists.clone().find_map(|people| people.person(pointer));
    let mut record = Record::default();
    record.push("id", id);
    let person = find(id)?;
    person.record.iter().for_each(|(key, value)| record.push(key, value));
    let current = person.memberships.iter().filter(|(_, time)| time.overlaps(period));
    let parties: Vec<&Party> = current
        .filter_map(|(org, _)| {
            lists.clone().find_map(|people| people.organisations.get(org))?.as_ref()
        })
        .collect();
    // A member of a party is in its parliamentary group as a matter of course.
    for is_group in [false, true] {
        let names =
            parties.iter().filter(|party| party.is_group == is_group).map(|party| &party.name);
        record.offer("party", &several::join(names));
    }
    Some(record)
}

impl Person {
    fn read(node: &Node<'_>) -> Person {
        let child = |name: &str| node.children().find(|child| child.name == name);
        let stated = |name: &str| {
            let values = child(name)
                .map(|own| [own.attribute("value").to_owned(), own.text()])
                .unwrap_or_default();
            values.into_iter().chain([node.attribute(name).to_owned()])
        };
        let sex = stated("sex")
            .chain(stated("gender"))
            .map(|code| classification::sex(&code))
            .find(|&sex| sex != "unknown");
        let birth = child("birth").and_then(|birth| {
            tei_dates::stated(birth).or_else(|| birth.all("date").find_map(tei_dates::stated))
        });
        // Some lists write a year such as 1 or 0001 for one that is not known.
        let birth = birth.and_then(|date| year_of(&date)).filter(|&year| year != 1);
        let mut record = Record::default();
        record.offer("sex", sex.unwrap_or("unknown"));
        record.offer(
            "name",
            &child("persName").or(child("name")).map(Node::text).unwrap_or_default(),
        );
        record.offer("birth", &birth.map(|year| year.to_string()).unwrap_or_default());
        record.offer("age", &stated("age").find(|age| !age.is_empty()).unwrap_or_default());
        record.offer("role", node.attribute("role"));
        let is_membership = |child: &&Node<'_>| {
            child.name == "affiliation"
                && matches!(child.attribute("role"), "" | "member")
                && !child.attribute("ref").is_empty()
        };
        let membership = |node: &Node<'_>| {
            let time = |names: [&str; 3]| {
                names
                    .iter()
                    .find_map(|name| Period::parse(node.attribute(name)))
                    .unwrap_or(Period::ALWAYS)
            };
            let period =
                time(["from", "notBefore", "when"]).until(time(["to", "notAfter", "when"]));
            (pointed_at(node.attribute("ref")).to_owned(), period)
        };
        Person {
            record,
            memberships: node.children().filter(is_membership).map(membership).collect(),
        }
    }
}

impl Party {
    fn read(org: &Node<'_>) -> Option<Party> {
        let role = org.attribute("role").to_ascii_lowercase();
        let is_group = role.contains("parliamentarygroup") || role.contains("politicalgroup");
        let is_short = |name: &&Node<'_>| {
            name.name == "orgName" && matches!(name.attribute("full"), "abb" | "init")
        };
        let short = org.children().filter(is_short).map(Node::text).find(|name| !name.is_empty());
        (is_group || role.contains("party"))
            .then(|| Party { name: short.unwrap_or(id_of(org).to_owned()), is_group })
    }
}
