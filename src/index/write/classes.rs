//! Divides the types into the classes that `store/planes.rs` writes.

use std::io;

use foldhash::HashMap;

use super::lexicon::Lexicon;
use crate::corpus::Flags;
use crate::index::store::contents::ClassParts;
use crate::index::store::{ColumnWriter, MOST_CLASSES, write_planes};

/// The attributes that are tags, the finest first.
const TAGS: [&str; 4] = ["c5", "xpos", "pos", "class"];

/// `counts` and `flags` are those of the types, of which the most frequent is the first.
pub(super) fn write_classes(
    writer: &mut ColumnWriter,
    tokens: &[u32],
    counts: &[u32],
    flags: &[Flags],
    lexicons: &[Lexicon<'_>],
) -> io::Result<ClassParts> {
    let tags: Vec<&Lexicon<'_>> = TAGS
        .iter()
        .filter_map(|name| lexicons.iter().find(|lexicon| lexicon.name == *name))
        .collect();
    // A token with several tags is matched by each, which its first column does not tell.
    let is_single = |tag: &&Lexicon<'_>| {
        !lexicons.iter().any(|other| other.name == crate::corpus::several::column_for(tag.name))
    };
    let tags: Vec<&Lexicon<'_>> = tags.into_iter().filter(is_single).collect();
    let mut numbers: HashMap<[u32; TAGS.len() + 1], u32> = HashMap::default();
    let mut found: Vec<([u32; TAGS.len() + 1], [u32; 2])> = Vec::new();
    let mut found_of_type = Vec::with_capacity(counts.len());
    for (type_id, &count) in counts.iter().enumerate() {
        let mut key = [flags[type_id].is_punctuation().into(); TAGS.len() + 1];
        key.iter_mut().zip(&tags).for_each(|(value, tag)| *value = tag.by_type[type_id]);
        let number = *numbers.entry(key).or_insert_with(|| {
            found.push((key, [type_id as u32, 0]));
            found.len() as u32 - 1
        });
        found[number as usize].1[1] += count;
        found_of_type.push(number);
    }
    let mut kept: Vec<usize> = (0..found.len()).collect();
    let has_rest = kept.len() > MOST_CLASSES;
    kept.sort_by_key(|&number| std::cmp::Reverse(found[number].1[1]));
    let rest = kept.split_off(if has_rest { MOST_CLASSES - 1 } else { kept.len() });
    // In the order of their tags, so that `NN.*` is one run.
    kept.sort_by_key(|&number| found[number].0);
    let mut class_of_found = vec![kept.len() as u8; found.len()];
    kept.iter().zip(0..).for_each(|(&number, class)| class_of_found[number] = class);
    let mut classes: Vec<[u32; 2]> = kept.iter().map(|&number| found[number].1).collect();
    classes.extend(has_rest.then(|| [0, rest.iter().map(|&number| found[number].1[1]).sum()]));
    let class_of_type: Vec<u8> =
        found_of_type.into_iter().map(|number| class_of_found[number as usize]).collect();
    Ok(ClassParts {
        attributes: tags.iter().map(|tag| tag.name.to_owned()).collect(),
        has_rest,
        classes: writer.exact(&classes)?,
        planes: write_planes(writer, tokens, &class_of_type, classes.len())?,
    })
}
