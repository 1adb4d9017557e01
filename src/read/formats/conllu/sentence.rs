//! What is gathered while a sentence of CoNLL-U is read: its comments, and its tree.

use crate::corpus::{Batch, Head, Record, break_cycles, limits};
use crate::read::formats::lines::clean;

/// The attribute for comments that are not `key = value`, or whose key cannot be an attribute.
const FREE_COMMENT: &str = "comment";
const MOST_ATTRIBUTES: usize = 100;

/// The attributes of the `s` element with this id and these comments. The comment `text` is left
/// out, since the tokens spell it.
pub(super) fn attributes(id: &str, comments: &[&str]) -> Record {
    let mut attributes = Record::default();
    attributes.offer("n", &clean(id));
    let mut free = Vec::new();
    for (number, comment) in comments.iter().enumerate() {
        let (key, value) = comment.split_once('=').unwrap_or_default();
        let (key, value) = (clean(key), clean(value));
        let is_name = key.starts_with(char::is_alphabetic)
            && key.len() <= limits::NAME_BYTES
            && key.chars().all(|c| c.is_alphanumeric() || "_-.:".contains(c))
            && !["n", FREE_COMMENT].contains(&key.as_ref());
        if key == "text" {
            continue;
        }
        if is_name && number < MOST_ATTRIBUTES && attributes.get(&key).is_none() {
            attributes.offer(&key, &value);
        } else {
            free.push(if key == FREE_COMMENT { value } else { clean(comment) });
        }
    }
    attributes.offer(FREE_COMMENT, free.join(" ").trim());
    attributes
}

/// The words of the open sentence.
#[derive(Default)]
pub(super) struct Tree<'a> {
    /// Each word's id, and its column HEAD as it is written.
    words: Vec<(u32, &'a str)>,
    /// Where the first of them stands in the file.
    pub offset: usize,
}

impl<'a> Tree<'a> {
    /// In a file with no ids, the words count from 1.
    pub fn add(&mut self, id: Option<u32>, head: &'a str, offset: usize) {
        if self.words.is_empty() {
            self.offset = offset;
        }
        self.words.push((id.unwrap_or(self.words.len() as u32 + 1), head.trim()));
    }

    /// Gives the batch's last tokens their heads. Returns false if some edge had to be left out.
    pub fn finish(&mut self, batch: &mut Batch) -> bool {
        let words = &self.words;
        let mut by_id = Vec::from_iter(words.iter().map(|&(id, _)| id).zip(0..));
        by_id.sort_unstable();
        let place_of = |id: u32| {
            let first = by_id.partition_point(|&(other, _)| other < id);
            let mut places = by_id[first..].iter().take_while(|&&(other, _)| other == id);
            places.next().filter(|_| places.next().is_none()).map(|&(_, place)| place)
        };
        let mut is_sound = true;
        let mut heads: Vec<Option<usize>> = Vec::with_capacity(words.len());
        for (place, &(_, written)) in words.iter().enumerate() {
            let head = match written.parse() {
                Ok(0) => Some(place),
                Ok(id) => place_of(id).filter(|&head| head != place),
                Err(_) => None,
            };
            is_sound &= head.is_some() || matches!(written, "_" | "");
            heads.push(head);
        }
        is_sound &= !break_cycles(&mut heads);
        let first = batch.position() - words.len() as u32;
        for (dependent, head) in (first..).zip(heads) {
            if let Some(head) = head {
                batch.set_head(dependent, Head::at(first + head as u32, dependent));
            }
        }
        self.words.clear();
        is_sound
    }
}
