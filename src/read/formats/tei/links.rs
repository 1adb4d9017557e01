//! Dependency trees in TEI, as ParlaMint writes them.
//!
//! ```xml
//! <linkGrp type="UD-SYN" targFunc="head argument">
//!   <link ana="ud-syn:nsubj" target="#s1.2 #s1.1"/>
//! ```
//!
//! Each stream notes its tokens' ids and its links, which are joined when the stream is complete.

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::corpus::ids::TypeId;
use crate::corpus::{Batch, DEPREL, Head, Interner, Record, break_cycles};

/// An id is kept as its hash, since every token has one.
type IdHash = u64;

/// What a `linkGrp` says of its links.
#[derive(Clone, Copy)]
struct Group {
    is_universal: bool,
    has_head_first: bool,
}

struct Link {
    head: IdHash,
    dependent: IdHash,
    label: u32,
    is_universal: bool,
    offset: usize,
}

#[derive(Default)]
pub(super) struct Links {
    /// Each token's place in the stream, by its id.
    places: HashMap<IdHash, u32>,
    /// The open group, if its links are dependencies.
    group: Option<Group>,
    links: Vec<Link>,
    labels: Interner,
}

fn hash(pointer: &str) -> IdHash {
    xxh3_64(pointer.trim_start_matches('#').as_bytes())
}

impl Links {
    pub fn note_token(&mut self, id: &str, place: usize) {
        self.places.insert(hash(id), place as u32);
    }

    pub fn open_group(&mut self, attributes: &Record) {
        let kind = attributes.get("type").unwrap_or("").to_ascii_lowercase();
        let is_syntax =
            ["syn", "syntax", "dependency", "dependencies"].iter().any(|end| kind.ends_with(end));
        let functions = attributes.get("targFunc").unwrap_or("head");
        let group = Group {
            is_universal: kind == "ud-syn",
            has_head_first: !functions.trim().ends_with(" head"),
        };
        self.group = is_syntax.then_some(group);
    }

    pub fn add(&mut self, attributes: &Record, offset: usize) {
        let Some(Group { is_universal, has_head_first }) = self.group else { return };
        let mut targets = attributes.get("target").unwrap_or("").split_whitespace().map(hash);
        let (first, second) = (targets.next().unwrap_or(0), targets.next().unwrap_or(0));
        let (head, dependent) = if has_head_first { (first, second) } else { (second, first) };
        // ParlaMint writes `nmod:poss` as `ud-syn:nmod_poss`, since its labels are XML ids.
        let label = match attributes.get("ana").map(|ana| ana.trim_start_matches('#')) {
            Some(ana) => ana.split_once(':').map_or(ana, |(_, label)| label),
            None => attributes.get("type").unwrap_or(""),
        };
        let label = self.labels.intern(&if is_universal {
            label.replace('_', ":")
        } else {
            label.to_owned()
        });
        self.links.push(Link { head, dependent, label, is_universal, offset });
    }

    /// Gives heads and relations to the stream's tokens, which are the batch's from `start` on. A stream
    /// with several kinds of tree keeps the universal ones. Returns the offset of a link that was left out.
    pub fn apply(&self, batch: &mut Batch, start: u32) -> Option<usize> {
        let first_link = self.links.first()?;
        let has_universal = self.links.iter().any(|link| link.is_universal);
        let mut heads = vec![None; (batch.position() - start) as usize];
        let mut labelled: HashMap<(TypeId, u32), TypeId> = HashMap::default();
        let mut broken = None;
        for link in self.links.iter().filter(|link| link.is_universal == has_universal) {
            let label = self.labels.get(link.label);
            let dependent = self.places.get(&link.dependent).map(|&place| place as usize);
            // A root's head is its sentence, which is no token.
            let head = match self.places.get(&link.head) {
                Some(&place) => Some(place as usize).filter(|&head| Some(head) != dependent),
                None => dependent.filter(|_| !has_universal || label.eq_ignore_ascii_case("root")),
            };
            let Some(dependent) = dependent.filter(|&own| head.is_some() && heads[own].is_none())
            else {
                broken.get_or_insert(link.offset);
                continue;
            };
            heads[dependent] = head;
            let token = &mut batch.tokens[start as usize + dependent];
            *token = *labelled.entry((*token, link.label)).or_insert_with(|| {
                let mut values = Record::default();
                for attribute in batch.types.attributes().iter().filter(|own| own.name != DEPREL) {
                    values.offer(&attribute.name, attribute.value(*token));
                }
                values.push(DEPREL, label);
                batch.types.intern(batch.types.flags(*token), values.iter())
            });
        }
        if break_cycles(&mut heads) {
            broken.get_or_insert(first_link.offset);
        }
        for (dependent, head) in (start..).zip(heads) {
            if let Some(head) = head {
                batch.set_head(dependent, Head::at(start + head as u32, dependent));
            }
        }
        broken
    }
}
