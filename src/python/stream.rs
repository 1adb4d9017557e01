//! The corpus as lists of words and sentences, a chunk at a time, in the shapes of NLTK's reader.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use pyo3::{IntoPyObjectExt, intern};

use super::errors::exception;

use crate::corpus::ids::{SegmentId, TypeId};
use crate::corpus::{Flags, Span, WORD};
use crate::error::Result;
use crate::index::roles::{C5, LEMMA, Role};
use crate::index::{Attribute, Index, Segment, Unit};
use crate::note::Note;
use crate::query::{Scope, SearchedSentences, Subcorpus};

/// A chunk ends with the sentence that takes it past this.
const CHUNK_TOKENS: u32 = 16_384;

struct Chunk {
    segment: SegmentId,
    sentences: Vec<Span>,
    tokens: u32,
}

/// What a token becomes: `bncx.streams.Shape`. It stays the same for one stream.
#[derive(FromPyObject)]
struct Shape {
    /// The role to pair each word with: `tag` or `class`.
    tag: Option<String>,
    stem: bool,
    strip_space: bool,
}

/// The object for each type of one segment, once it has been made.
type Made = (SegmentId, Vec<Option<Py<PyAny>>>);

#[pyclass(frozen, module = "bncx._native")]
pub(super) struct Stream {
    index: Index,
    chunks: Vec<Chunk>,
    made: Mutex<Option<Made>>,
}

impl Stream {
    pub fn plan(
        index: Index,
        texts: Option<&[String]>,
        conditions: Vec<String>,
        notes: &mut Vec<Note>,
    ) -> Result<Stream> {
        let part = Subcorpus::of(&index, &Scope { conditions, ..Scope::default() }, notes)?;
        let texts = match texts {
            Some(ids) => index.find_texts(ids)?,
            None => index.text_ids()?.into_iter().map(|(_, at)| at).collect(),
        };
        let mut chunks: Vec<Chunk> = Vec::new();
        let sentences = index.map_segments(|segment_id, segment| {
            Ok((
                segment.texts()?,
                SearchedSentences::new(segment, segment_id, &part, Unit::Sentence)?,
            ))
        })?;
        for at in texts {
            let (texts, sentences) = &sentences[at.segment];
            for sentence in sentences.of(texts.span(at.text)) {
                let has_room =
                    |last: &&mut Chunk| last.segment == at.segment && last.tokens < CHUNK_TOKENS;
                let chunk = match chunks.last_mut().filter(has_room) {
                    Some(last) => last,
                    None => chunks.push_mut(Chunk {
                        segment: at.segment,
                        sentences: Vec::new(),
                        tokens: 0,
                    }),
                };
                chunk.sentences.push(sentence);
                chunk.tokens += sentence.len();
            }
        }
        drop(sentences);
        Ok(Stream { index, chunks, made: Mutex::new(None) })
    }

    /// Gives `take` each sentence of a chunk, with its tokens.
    fn read<'py>(
        &self,
        py: Python<'py>,
        chunk: usize,
        shape: &Shape,
        mut take: impl FnMut(&Segment, Span, &mut Vec<Bound<'py, PyAny>>) -> PyResult<()>,
    ) -> PyResult<()> {
        let chunk = self.chunks.get(chunk).ok_or_else(|| PyIndexError::new_err("no such chunk"))?;
        let segment = &self.index.segments()[chunk.segment];
        let speller = Speller::new(segment, shape).map_err(exception)?;
        let column = segment.tokens().map_err(exception)?;
        // Taken out of the lock, since another thread may run while objects are made.
        let lock = || self.made.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = lock().take().filter(|(id, _)| *id == chunk.segment);
        let mut made = kept.map(|(_, made)| made).unwrap_or_default();
        made.resize_with(segment.type_count(), || None);
        let mut tokens = Vec::new();
        for &sentence in &chunk.sentences {
            for type_id in column.view(sentence).map_err(exception)?.iter() {
                let token = match &mut made[type_id as usize] {
                    Some(token) => token,
                    free => free.insert(speller.object(py, type_id)?),
                };
                tokens.push(token.bind(py).clone());
            }
            take(segment, sentence, &mut tokens)?;
        }
        *lock() = Some((chunk.segment, made));
        Ok(())
    }
}

#[pymethods]
impl Stream {
    /// Each chunk's tokens and sentences.
    fn sizes(&self) -> Vec<(u32, usize)> {
        self.chunks.iter().map(|chunk| (chunk.tokens, chunk.sentences.len())).collect()
    }

    fn words<'py>(
        &self,
        py: Python<'py>,
        chunk: usize,
        shape: Shape,
    ) -> PyResult<Bound<'py, PyList>> {
        let mut words = Vec::new();
        self.read(py, chunk, &shape, |_, _, tokens| {
            words.append(tokens);
            Ok(())
        })?;
        PyList::new(py, words)
    }

    /// Each is of the class `kind`, and has its `n` as `num`.
    fn sentences<'py>(
        &self,
        chunk: usize,
        shape: Shape,
        kind: &Bound<'py, PyAny>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let py = kind.py();
        let mut sentences = Vec::new();
        self.read(py, chunk, &shape, |segment, span, tokens| {
            let sentence = kind.call1((PyList::new(py, tokens.drain(..))?,))?;
            sentence.setattr(intern!(py, "num"), number_of(segment, span).map_err(exception)?)?;
            sentences.push(sentence);
            Ok(())
        })?;
        Ok(sentences)
    }
}

fn number_of(segment: &Segment, sentence: Span) -> Result<&str> {
    let regions = segment.regions("s")?;
    let tags = regions.tags()?;
    Ok(regions.holding(sentence.start).and_then(|region| tags.value(region, "n")).unwrap_or(""))
}

struct Speller<'a> {
    shape: &'a Shape,
    flags: &'a [Flags],
    word: Attribute<'a>,
    headword: Attribute<'a>,
    tag: Attribute<'a>,
    c5: Attribute<'a>,
}

impl<'a> Speller<'a> {
    fn new(segment: &'a Segment, shape: &'a Shape) -> Result<Speller<'a>> {
        Ok(Speller {
            shape,
            flags: segment.type_flags()?,
            word: segment.attribute(WORD)?,
            headword: segment.attribute(LEMMA)?,
            tag: segment
                .attribute(shape.tag.as_deref().and_then(Role::named).map_or(WORD, Role::column))?,
            c5: segment.attribute(C5)?,
        })
    }

    fn object(&self, py: Python<'_>, id: TypeId) -> PyResult<Py<PyAny>> {
        let flags = self.flags[id as usize];
        let space = |is_there| if is_there && !self.shape.strip_space { " " } else { "" };
        let word = match self.headword.of(id) {
            headword if self.shape.stem && !headword.is_empty() => PyString::new(py, headword),
            _ if self.shape.stem || self.shape.strip_space => PyString::new(py, self.word.of(id)),
            _ => {
                let parts =
                    [space(flags.space_before()), self.word.of(id), space(flags.space_after())];
                PyString::new(py, &parts.concat())
            }
        };
        let tag = match (self.tag.of(id), self.c5.of(id)) {
            _ if self.shape.tag.is_none() => return word.into_py_any(py),
            // The BNC's punctuation has no word class, and NLTK gives its C5 tag.
            ("STOP", c5) if !c5.is_empty() => c5,
            (tag, _) => tag,
        };
        (word, (!tag.is_empty()).then(|| PyString::intern(py, tag))).into_py_any(py)
    }
}
