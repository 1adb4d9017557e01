//! A model on disk. Numbers are little-endian; a string or a list has its length (u32) before it.
//!
//! ```text
//! "bncx tagger\n"  version: u32  XXH3 of the rest: u64
//! source: string
//! texts:     [string]
//! headwords: [string]
//! forms:     [string  [tag: u8  is unclassified: u8  count: u32  headword: u32]]
//! features:  [hash: u64  [tag: u8  weight: i16]]
//! ```

use std::fs::File;
use std::io::Read;
use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use super::features::Feature;
use super::headwords::Inflections;
use super::lexicon::{Lexicon, Reading};
use super::weights::Weights;
use super::{Model, Tag};
use crate::error::{Error, Result};

const MAGIC: &[u8; 12] = b"bncx tagger\n";
const VERSION: u32 = 1;

/// Returns the model's id and its file.
pub(super) fn encode(
    source: &str,
    texts: &[&str],
    lexicon: &Lexicon,
    weights: &[(Feature, Vec<(Tag, i16)>)],
) -> (String, Vec<u8>) {
    let mut out = Encoder::default();
    out.string(source);
    out.list(texts.iter(), |out, id| out.string(id));
    out.list(0..lexicon.headwords.len() as u32, |out, id| out.string(lexicon.headwords.get(id)));
    out.list(lexicon.entries(), |out, (form, readings)| {
        out.string(form);
        out.list(readings.iter(), |out, reading| {
            out.0.extend([reading.tag.number(), reading.is_unclassified.into()]);
            out.0.extend(reading.count.to_le_bytes());
            out.0.extend(reading.headword.to_le_bytes());
        });
    });
    out.list(weights.iter(), |out, (feature, row)| {
        out.0.extend(feature.to_le_bytes());
        out.list(row.iter(), |out, (tag, weight)| {
            out.0.push(tag.number());
            out.0.extend(weight.to_le_bytes());
        });
    });
    let checksum = xxh3_64(&out.0);
    (
        id_of(checksum),
        [&MAGIC[..], &VERSION.to_le_bytes(), &checksum.to_le_bytes(), &out.0].concat(),
    )
}

fn id_of(checksum: u64) -> String {
    format!("{checksum:016x}")
}

#[derive(Default)]
struct Encoder(Vec<u8>);

impl Encoder {
    fn string(&mut self, text: &str) {
        self.list(text.bytes(), |out, byte| out.0.push(byte));
    }

    fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, put: impl Fn(&mut Encoder, T)) {
        self.0.extend((items.len() as u32).to_le_bytes());
        items.for_each(|item| put(self, item));
    }
}

impl Model {
    pub fn load(path: &Path) -> Result<Model> {
        let refusal = |cause: &str| {
            let path = path.display();
            Error::Invalid(format!("{path} {cause}. Make one with the operation `tagger train`"))
        };
        if path.is_dir() {
            return Err(refusal("is a folder, and not a tagger's model"));
        }
        let mut file = File::open(path).map_err(Error::io(path))?;
        let mut bytes = Vec::new();
        // Some other file may be huge, so its start is judged first.
        let mut start = file.by_ref().take(MAGIC.len() as u64);
        start.read_to_end(&mut bytes).map_err(Error::io(path))?;
        if bytes == MAGIC {
            file.read_to_end(&mut bytes).map_err(Error::io(path))?;
        }
        crate::support::timed("load the model", || Model::decode(&bytes))
            .map_err(|cause| refusal(&cause))
    }

    /// Whether the file starts as a model does, be it whole or not.
    pub fn is_at(path: &Path) -> bool {
        let mut start = [0; MAGIC.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *MAGIC
    }

    /// The error is a predicate, with the file as its subject.
    pub(super) fn decode(bytes: &[u8]) -> std::result::Result<Model, String> {
        const DAMAGED: &str = "is a damaged model: it is cut off, or does not match its checksum";
        let mut input = Decoder(bytes.strip_prefix(MAGIC).ok_or("is not a tagger's model")?);
        let version = input.number().ok_or(DAMAGED)?;
        if version != VERSION {
            return Err(format!(
                "is a model of version {version}, and this bncx reads only version {VERSION}"
            ));
        }
        let checksum = input.bytes().map(u64::from_le_bytes);
        let checksum = checksum.filter(|&stated| stated == xxh3_64(input.0)).ok_or(DAMAGED)?;
        Ok(input.model(id_of(checksum)).ok_or(DAMAGED)?)
    }
}

struct Decoder<'a>(&'a [u8]);

impl<'a> Decoder<'a> {
    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn number(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn tag(&mut self) -> Option<Tag> {
        Tag::numbered(self.bytes::<1>()?[0])
    }

    fn string(&mut self) -> Option<&'a str> {
        let length = self.number()? as usize;
        str::from_utf8(self.0.split_off(..length)?).ok()
    }

    fn model(&mut self, id: String) -> Option<Model> {
        let source = self.string()?.to_owned();
        let texts = (0..self.number()?).map(|_| self.string().map(str::to_owned));
        let mut texts: Vec<String> = texts.collect::<Option<_>>()?;
        texts.sort_unstable();
        let lexicon = self.lexicon()?;
        let (inflections, weights) =
            rayon::join(|| Inflections::learn(&lexicon), || self.weights());
        Some(Model { id, source, texts, lexicon, inflections, weights: weights? })
    }

    fn lexicon(&mut self) -> Option<Lexicon> {
        let mut lexicon = Lexicon::default();
        for _ in 0..self.number()? {
            lexicon.headwords.intern(self.string()?);
        }
        for _ in 0..self.number()? {
            let form = self.string()?;
            for _ in 0..self.number()? {
                let reading = Reading {
                    tag: self.tag()?,
                    is_unclassified: self.bytes()? != [0],
                    count: self.number()?,
                    headword: self
                        .number()
                        .filter(|&id| (id as usize) < lexicon.headwords.len())?,
                };
                lexicon.add(form, reading);
            }
        }
        Some(lexicon)
    }

    fn weights(&mut self) -> Option<Weights> {
        let features = self.number().filter(|&count| count as usize <= self.0.len() / 12)?;
        let mut weights = Weights::with_capacity(features as usize);
        let mut row = Vec::new();
        for _ in 0..features {
            let feature = u64::from_le_bytes(self.bytes()?);
            row.clear();
            for _ in 0..self.number()? {
                row.push((self.tag()?, i16::from_le_bytes(self.bytes()?)));
            }
            weights.insert(feature, &row);
        }
        Some(weights)
    }
}
