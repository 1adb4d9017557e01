//! A synthetic corpus in BNC markup, for people who lack the real one.
//!
//! It is nonsense, but as hard to index as the BNC: it has about the same bytes a token, tag
//! proportions and growth of vocabulary.

mod body;
mod choice;
mod english;
mod grammar;
mod header;
mod lexicon;
mod markup;
mod rules;
#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use rayon::iter::{ParallelBridge, ParallelIterator};

use self::body::BodyWriter;
use self::grammar::Grammar;
use self::header::Profile;
use self::lexicon::Lexicon;
use crate::support::random::Random;

const SMALLEST_TEXT: u64 = 500;
const LARGEST_TEXT: u64 = 98_500;
const TEXTS_PER_SPOKEN_TEXT: u64 = 10;

/// What [`generate`] wrote.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Generated {
    pub(crate) texts: u64,
    pub(crate) tokens: u64,
    pub(crate) bytes: u64,
}

/// Writes exactly `tokens` tokens into `dir`, which must be new or empty, on the current rayon
/// pool. The bytes depend on `tokens` and `seed` alone. Corpora of different seeds share their
/// vocabulary but no text id, so they can be merged.
pub(crate) fn generate(dir: &Path, tokens: u64, seed: u64) -> io::Result<Generated> {
    claim_folder(dir)?;
    let (grammar, lexicon) = (Grammar::new(), Lexicon::new());
    plan_texts(tokens, seed)
        .par_bridge()
        .map(|plan| write_text(dir, &plan, &grammar, &lexicon))
        .try_reduce(Generated::default, |left, right| {
            Ok(Generated {
                texts: left.texts + right.texts,
                tokens: left.tokens + right.tokens,
                bytes: left.bytes + right.bytes,
            })
        })
}

fn claim_folder(dir: &Path) -> io::Result<()> {
    fs::create_dir_all(dir)?;
    if fs::read_dir(dir)?.next().is_none() {
        return Ok(());
    }
    let advice =
        format!("{} is not empty: name a new or empty folder for the corpus", dir.display());
    Err(io::Error::new(io::ErrorKind::DirectoryNotEmpty, advice))
}

/// All that a text depends on, so that any worker writes the same bytes.
struct TextPlan {
    id: String,
    tokens: u64,
    seed: u64,
    spoken: bool,
}

fn plan_texts(tokens: u64, seed: u64) -> impl Iterator<Item = TextPlan> {
    let mut random = Random::new(seed);
    let mut remaining = tokens;
    (0..).map_while(move |number: u64| {
        // A range that is itself random gives many short texts and a few long ones.
        let spread = random.below(LARGEST_TEXT - SMALLEST_TEXT);
        let tokens = remaining.min(SMALLEST_TEXT + random.below(spread));
        remaining -= tokens;
        (tokens > 0).then(|| TextPlan {
            id: format!("G{seed}-{number:06}"),
            tokens,
            seed: random.next_u64(),
            // Early in each ten, so that a small corpus has speech too.
            spoken: number % TEXTS_PER_SPOKEN_TEXT == 1,
        })
    })
}

fn write_text(
    dir: &Path,
    plan: &TextPlan,
    grammar: &Grammar,
    lexicon: &Lexicon,
) -> io::Result<Generated> {
    let id = &plan.id;
    let mut random = Random::new(plan.seed);
    let profile = if plan.spoken {
        Profile::spoken(id, &mut random)
    } else {
        Profile::written(id, &mut random)
    };
    let body = BodyWriter::new(grammar, lexicon, random, plan.tokens).write(&profile);

    let Profile { element, text_type, .. } = profile;
    let header = profile.header(&body.usage());
    let opening = format!("<bncDoc xml:id=\"{id}\">{header}\n<{element} type=\"{text_type}\">");
    let closing = format!("</{element}></bncDoc>\n");
    let mut file = File::create_new(dir.join(format!("{id}.xml")))?;
    let mut bytes = 0;
    for part in [&opening, &body.xml, &closing] {
        file.write_all(part.as_bytes())?;
        bytes += part.len() as u64;
    }
    Ok(Generated { texts: 1, tokens: body.tokens(), bytes })
}
