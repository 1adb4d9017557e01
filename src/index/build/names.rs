//! Gives each text an id that no other has.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::error::{Problem, Result};
use crate::index::Index;
use crate::input::file_stem;

/// More warnings than this would bury the others.
const MOST_WARNINGS: usize = 20;

/// The texts that must go by another name, by number. An id stays with the first file that is
/// named after it (G3C in the BNC has the id of HWX), or else with the first text.
///
/// No text gets one of the `reserved` ids, which belong to texts that were removed by hand.
pub(super) fn settle(
    index: &Index,
    reserved: &HashSet<&str>,
    problems: &mut Vec<Problem>,
) -> Result<Vec<(u64, String)>> {
    let mut texts = Vec::new();
    for segment in index.segments() {
        let stored = segment.texts()?;
        texts.extend((0..stored.len()).map(|text| (stored.own_id(text), stored.path(text))));
    }
    let mut owners: HashMap<&str, usize> = HashMap::new();
    for named_after_id in [true, false] {
        for (number, &(id, path)) in texts.iter().enumerate() {
            if (file_stem(path) == id) == named_after_id && !reserved.contains(id) {
                owners.entry(id).or_insert(number);
            }
        }
    }
    let mut renamed = Vec::new();
    let mut given = HashSet::new();
    let mut tries: HashMap<&str, u64> = HashMap::new();
    for (number, &(id, path)) in
        texts.iter().enumerate().filter(|&(number, (id, _))| owners.get(id) != Some(&number))
    {
        let stem = file_stem(path);
        let name = loop {
            let attempt = tries.entry(stem).and_modify(|attempt| *attempt += 1).or_insert(1);
            let name = if *attempt == 1 { stem.to_owned() } else { format!("{stem}-{attempt}") };
            let is_taken = owners.contains_key(name.as_str()) || reserved.contains(name.as_str());
            if !is_taken && given.insert(name.clone()) {
                break name;
            }
        };
        if renamed.len() < MOST_WARNINGS {
            let cause = match owners.get(id) {
                Some(&owner) => format!(
                    "{} has the id `{id}` too; both are kept, this one as `{name}`",
                    texts[owner].1
                ),
                None => format!(
                    "a table's row `{id}` is that of a text which was removed, so this one is `{name}`"
                ),
            };
            problems.push(Problem::warning("repeated-text-id", Path::new(path), cause));
        }
        renamed.push((number as u64, name));
    }
    if let Some((first_untold, _)) = renamed.get(MOST_WARNINGS) {
        let cause =
            format!("{} more texts, from this one on, repeat an id", renamed.len() - MOST_WARNINGS);
        problems.push(Problem::warning(
            "more-repeated-text-ids",
            Path::new(texts[*first_untold as usize].1),
            cause,
        ));
    }
    Ok(renamed)
}
