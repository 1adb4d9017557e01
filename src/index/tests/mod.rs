//! Writes to an index, and reads it back.

mod building;
mod damage;
mod disks;
mod editing;
mod folder;
mod large_files;
mod lexicon;
mod recipe;
mod stock_tantivy;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::{Builder, Clause, Index};
use crate::corpus::Span;
use crate::error::Result;
use crate::support::random::Random;
use crate::support::scratch::Scratch;

/// Word, headword and tag. The first ones are drawn most often.
const WORDS: [(&str, &str, &str); 9] = [
    ("the", "the", "AT0"),
    ("tide", "tide", "NN1"),
    ("The", "the", "AT0"),
    ("turns", "turn", "VVZ"),
    ("tides", "tide", "NN2"),
    ("turned", "turn", "VVD-VVN"),
    ("Éire", "éire", "NP0"),
    ("erm", "", "UNC"),
    ("wrack", "wrack", "NN1"),
];

fn sentence(random: &mut Random, longest: u64) -> String {
    let words = (0..random.below(longest + 1)).map(|_| {
        let among = 1 + random.below(WORDS.len() as u64);
        let (word, hw, c5) = WORDS[random.below(among) as usize];
        format!(r#"<w c5="{c5}" hw="{hw}">{word} </w>"#)
    });
    format!("<s>{}</s>", String::from_iter(words))
}

fn division(random: &mut Random, depth: u64) -> String {
    let head = format!("<head>{}</head>", sentence(random, 3)).repeat(random.below(2) as usize);
    let text = sentence(random, 20);
    let parts: String = (0..random.below(3 - depth)).map(|_| division(random, depth + 1)).collect();
    format!("<div>{head}<p>{text}</p><pb/>{parts}</div>")
}

fn bnc_text(id: &str, seed: u64, divisions: u64) -> String {
    let mut random = Random::new(seed);
    let content: String = (0..divisions).map(|_| division(&mut random, 0)).collect();
    format!(
        "<bncDoc xml:id='{id}'><teiHeader><titleStmt><title>Log {seed}</title></titleStmt>\
         <person xml:id='P{seed}'/></teiHeader><wtext>{content}</wtext></bncDoc>"
    )
}

/// A folder with `count` texts, `T0` and on, in `texts`.
fn corpus(count: u64, divisions: u64) -> Scratch {
    let scratch = Scratch::new();
    for number in 0..count {
        let id = format!("T{number}");
        scratch.write(&format!("texts/{id}.xml"), bnc_text(&id, number, divisions));
    }
    scratch
}

/// Writes to `index` in the folder.
fn builder(scratch: &Scratch) -> Builder {
    Builder::new(scratch.path("index"))
}

fn open(scratch: &Scratch) -> Index {
    Index::open(scratch.path("index")).unwrap()
}

fn build(scratch: &Scratch) -> Index {
    builder(scratch).build(&[scratch.path("texts")]).unwrap();
    open(scratch)
}

fn ids(index: &Index) -> Vec<String> {
    index.text_ids().unwrap().into_iter().map(|(id, _)| id.to_owned()).collect()
}

/// Every file of a folder, by name.
fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    entries.map(|e| (e.file_name().into_string().unwrap(), fs::read(e.path()).unwrap())).collect()
}

/// One attribute of each token of a segment.
fn column<'a>(index: &'a Index, segment: usize, name: &str) -> Vec<&'a str> {
    let segment = &index.segments()[segment];
    let tokens = segment.tokens().unwrap().view(Span::new(0, segment.token_count())).unwrap();
    let attribute = segment.attribute(name).unwrap();
    tokens.iter().map(|type_id| attribute.of(type_id)).collect()
}

/// What an index says, in terms that do not depend on its segments.
#[derive(Debug, Default, PartialEq)]
struct Answers {
    fingerprint: String,
    ids: Vec<String>,
    words: u64,
    titles: Vec<String>,
    positions: Vec<u64>,
    /// The first token of each section that matches, and its score.
    scores: Vec<(u64, f32)>,
}

fn answers(index: &Index) -> Result<Answers> {
    let clause = |field, terms: &[&str], is_required| {
        let terms = terms.iter().map(|&term| term.to_owned()).collect();
        Clause { field, terms, is_required }
    };
    let scores = index.scores(&[clause(1, &["tide"], true), clause(0, &["the", "tide"], false)])?;
    let mut answers = Answers {
        fingerprint: index.fingerprint()?,
        ids: index.text_ids()?.into_iter().map(|(id, _)| id.to_owned()).collect(),
        words: index.word_count(),
        ..Answers::default()
    };
    let mut before = 0;
    for (number, (segment, scores)) in index.segments().iter().zip(scores).enumerate() {
        let (outline, starts) = (segment.outline()?, segment.section_bounds()?);
        answers
            .titles
            .extend((0..outline.divs.len()).map(|div| outline.titles(Some(div)).join("/")));
        let overall = |position: u32| before + u64::from(position);
        answers.positions.extend(
            index.positions_by_tantivy(number, 1, &["turn".into()])?.into_iter().map(overall),
        );
        answers
            .scores
            .extend(scores.into_iter().map(|(at, score)| (overall(starts[at as usize]), score)));
        before += u64::from(segment.token_count());
    }
    Ok(answers)
}
