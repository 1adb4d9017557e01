//! Where an index's edges come from: a text's trees, the stored edges, or the grammar at work.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::edge::{Converse, Edge, RelationName, RelationNames};
use super::finder::Finder;
use super::grammar::{self, Grammar};
use super::rule::Rules;
use super::stored::{EdgePacker, PackedEdges};
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{DEPREL, Span, span};
use crate::error::{Error, Result};
use crate::index::roles::{C5, LEMMA};
use crate::index::{Bundle, Heads, Index, Segment, Sentences, Texts, TokenColumn, Unit};
use crate::note::{Note, NoteCode};
use crate::query::syntax::{self, Annotation};
use crate::query::{Syntax, ValuePattern, resolve};

/// It rises when the same grammar would give other edges, or they are stored in another way.
const STORED_VERSION: u32 = 1;
/// The relation of a word whose treebank gives it a head but no label.
const UNLABELLED: &str = "dep";

/// The relations of one index.
pub(crate) struct Relations {
    /// The grammar for the texts that have no trees, if it suits any of them.
    grammar: Option<Grammar>,
    is_built_in: bool,
    has_trees: bool,
    /// What stored edges record of the grammar that found them.
    signature: String,
    /// Its compiled rules and the columns of its third tokens, unless their edges are stored.
    compiled: Option<(Arc<Rules>, Vec<Option<String>>)>,
}

/// Whether the index's tokens have the attributes that its grammar is written for.
fn suits_grammar(index: &Index, is_built_in: bool) -> bool {
    !is_built_in || index.has_attribute(C5) && index.has_attribute(LEMMA)
}

impl Relations {
    /// Whether the index has trees, or a grammar that suits its tokens.
    pub fn exist_in(index: &Index) -> Result<bool> {
        Ok(index.segments().iter().any(Segment::has_trees)
            || suits_grammar(index, index.grammar()?.is_none()))
    }

    /// Fails if the index has neither trees nor the attributes that its grammar tests.
    pub fn of(index: &Index) -> Result<Relations> {
        let own = index.grammar()?;
        let is_built_in = own.is_none();
        let has_trees = index.segments().iter().any(Segment::has_trees);
        let is_suited = suits_grammar(index, is_built_in);
        if !is_suited && !has_trees {
            if index.has_attribute(DEPREL) && index.format() < 3 {
                let message = "this index is in an older format, which kept no heads of dependency trees; update it to read its files again";
                return Err(Error::Invalid(message.into()));
            }
            return Err(Error::Invalid(format!(
                "this index has no relations: it has no dependency trees, and the grammar for English needs C5 tags and lemmas. \
                 Its tokens have: {}. Index it with the option `tagger`, or with the option `grammar` for another tagset",
                index.attribute_names().join(", ")
            )));
        }
        let file = own.unwrap_or_else(grammar::english);
        let text = if is_suited { file.text.as_str() } else { "" };
        let signature =
            format!("{STORED_VERSION}-{:016x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()));
        let grammar = is_suited.then(|| Grammar::parse(&file, is_built_in)).transpose()?;
        let compiled = match &grammar {
            Some(grammar) if index.stored_relations(&signature).is_none() => {
                Some(compile(index, grammar, is_built_in)?)
            }
            _ => None,
        };
        Ok(Relations { grammar, is_built_in, has_trees, signature, compiled })
    }

    /// The relations for a query whose arrows have these names, unless it has no arrow.
    pub fn for_arrows(
        index: &Index,
        names: &[&ValuePattern],
        notes: &mut Vec<Note>,
    ) -> Result<Option<Relations>> {
        if names.is_empty() {
            return Ok(None);
        }
        let relations = Relations::of(index)?;
        for name in names {
            notes.extend(relations.note_if_unknown(index, name)?);
        }
        notes.extend(relations.notes());
        Ok(Some(relations))
    }

    pub fn signature(&self) -> &str {
        &self.signature
    }

    /// What a user should know of where the edges come from.
    pub fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::new();
        if self.grammar.is_some() {
            let texts = if self.has_trees { "in texts with no trees, " } else { "" };
            let grammar =
                if self.is_built_in { "the grammar for English" } else { "the index's grammar" };
            let message = format!(
                "{texts}relations come from the tag patterns of {grammar} and not from a parser, so some are wrong and some are missed"
            );
            notes.push(Note::new(NoteCode::RelationsFromPatterns, message));
        }
        if self.compiled.is_some() {
            let message = "the index does not store its relations, so they are found anew each time; update it with the option `relations` to store them";
            notes.push(Note::new(NoteCode::RelationsNotStored, message));
        }
        notes
    }

    /// The note for a name in an arrow that no edge can have.
    fn note_if_unknown(&self, index: &Index, wanted: &ValuePattern) -> Result<Option<Note>> {
        let mut known = BTreeSet::new();
        for segment in index.segments().iter().filter(|segment| segment.has_trees()) {
            known.extend(segment.attribute(DEPREL)?.values.iter().map(tree_label));
        }
        let literal = wanted.literal();
        for relation in self.grammar.iter().flat_map(|grammar| &grammar.relations) {
            if relation.third.is_some()
                && literal.as_ref().is_none_or(|name| relation.may_be_called(name))
            {
                return Ok(None);
            }
            known.insert(&relation.names.name);
        }
        if known.iter().any(|name| wanted.matches(name)) {
            return Ok(None);
        }
        let known = Vec::from_iter(known.into_iter().take(80)).join(", ");
        let message = format!(
            "no relation is called `{}`. An arrow points from the head, and takes: {known}",
            wanted.source
        );
        Ok(Some(Note::new(NoteCode::NoSuchRelation, message)))
    }

    pub fn reader<'a>(&'a self, index: &'a Index, segment_id: SegmentId) -> Result<EdgeReader<'a>> {
        let segment = &index.segments()[segment_id];
        let mut names = RelationNames::default();
        let grammar = match (&self.compiled, index.stored_relations(&self.signature)) {
            (Some((rules, thirds)), _) => GrammarEdges::Found(
                Box::new(Finder::new(segment, rules, thirds, &mut names)?),
                Box::new(segment.sentences(Unit::Cooccurrence)?),
            ),
            (None, Some(stored)) => GrammarEdges::Stored(
                stored.edges(segment_id, |bytes| PackedEdges::open(bytes, &mut names))?,
            ),
            (None, None) => GrammarEdges::None,
        };
        let trees = if segment.has_trees() {
            let labels = segment.attribute(DEPREL)?;
            let number = |label| {
                let name = tree_label(label).to_owned();
                names.intern(RelationName { converse: Converse::Named(format!("{name}_of")), name })
            };
            let numbers: Vec<u32> = labels.values.iter().map(number).collect();
            Some(Trees {
                heads: segment.heads()?,
                relation_of_type: labels.by_type.map(|label| numbers[label as usize]),
            })
        } else {
            None
        };
        Ok(EdgeReader {
            index,
            segment,
            texts: segment.texts()?,
            tokens: segment.tokens()?,
            trees,
            grammar,
            names,
            edges: Vec::new(),
        })
    }

    /// What the grammar finds in a segment, packed to be stored. Trees are stored with their tokens.
    pub fn pack(&self, index: &Index, segment_id: SegmentId) -> Result<Bundle> {
        let mut reader = self.reader(index, segment_id)?;
        let mut packer = EdgePacker::default();
        for text in 0..reader.texts.len() {
            let whole = reader.texts.span(text);
            reader.edges.clear();
            if !reader.read_trees(whole)? {
                reader.read_grammar(whole, None)?;
                packer.add(&reader.edges);
            }
        }
        Ok(packer.finish(&reader.names, reader.segment.token_count()))
    }
}

fn tree_label(deprel: &str) -> &str {
    if deprel.is_empty() { UNLABELLED } else { deprel }
}

fn compile(
    index: &Index,
    grammar: &Grammar,
    is_built_in: bool,
) -> Result<(Arc<Rules>, Vec<Option<String>>)> {
    // The built-in grammar names only stored attributes, so its rules are the same for every index.
    static ENGLISH: OnceLock<Arc<Rules>> = OnceLock::new();
    let rules = if is_built_in {
        let unused =
            Annotation { has_value: &|_, _| false, has_form: &|_| false, has_list: &|_| false };
        let parse = |cql: &str| Ok(syntax::parse(cql, Some(Syntax::Cql), &unused)?.node);
        let compile = || Rules::compile(grammar, parse).expect("the tests compile this grammar");
        ENGLISH.get_or_init(|| Arc::new(compile())).clone()
    } else {
        Arc::new(Rules::compile(grammar, |cql| resolve::exact_tree(index, cql))?)
    };
    let mut thirds = Vec::new();
    for relation in &grammar.relations {
        let named = relation.third.as_ref().map(|name| index.attribute_named(name)).transpose()?;
        thirds.push(named.map(|attribute| attribute.column));
    }
    Ok((rules, thirds))
}

/// Reads the edges of one segment, a text at a time.
pub(crate) struct EdgeReader<'a> {
    index: &'a Index,
    segment: &'a Segment,
    texts: Texts<'a>,
    tokens: TokenColumn<'a>,
    trees: Option<Trees<'a>>,
    grammar: GrammarEdges<'a>,
    names: RelationNames,
    edges: Vec<Edge>,
}

struct Trees<'a> {
    heads: Heads<'a>,
    relation_of_type: Vec<u32>,
}

enum GrammarEdges<'a> {
    None,
    Stored(PackedEdges<'a>),
    Found(Box<Finder<'a>>, Box<Sentences<'a>>),
}

/// Some tokens of a text, in order, and how many edges away from them a caller will look.
#[derive(Clone, Copy)]
pub(crate) struct Near<'p> {
    pub tokens: &'p [Span],
    pub hops: u32,
}

impl EdgeReader<'_> {
    /// The names of the relations in the edges that were read so far.
    pub fn names(&self) -> &RelationNames {
        &self.names
    }

    /// The edges of a text, each once and in no order. A symmetric one is there in both directions.
    /// With `near`, it may leave out edges that are further away.
    pub fn read(
        &mut self,
        text: TextId,
        near: Option<Near<'_>>,
    ) -> Result<(&mut Vec<Edge>, &RelationNames)> {
        let whole = self.texts.span(text);
        self.edges.clear();
        if !self.read_trees(whole)? {
            self.read_grammar(whole, near)?;
            for at in 0..self.edges.len() {
                let edge = self.edges[at];
                if self.names[edge.relation as usize].converse == Converse::Symmetric {
                    self.edges.push(edge.reversed());
                }
            }
        }
        Ok((&mut self.edges, &self.names))
    }

    /// Returns whether the text has trees.
    fn read_trees(&mut self, whole: Span) -> Result<bool> {
        let Some(trees) = &self.trees else { return Ok(false) };
        let tokens = self.tokens.view(whole)?;
        for (dependent, head) in whole.positions().zip(trees.heads.of(whole)) {
            if let Some(head) = head.position(dependent) {
                let relation = trees.relation_of_type[tokens.get(dependent) as usize];
                self.edges.push(Edge { head, dependent, relation });
            }
        }
        Ok(!self.edges.is_empty())
    }

    /// Gives the edges in the order of their first tokens, and a symmetric one only from left to right.
    fn read_grammar(&mut self, whole: Span, near: Option<Near<'_>>) -> Result<()> {
        match (&mut self.grammar, near) {
            (GrammarEdges::None, _) => {}
            (GrammarEdges::Stored(packed), None) => packed.read(whole, &mut self.edges),
            (GrammarEdges::Stored(packed), Some(Near { tokens, hops })) => {
                // An edge is found by its first token, so the last hop adds nothing on the right.
                let (left, right) = (hops * packed.reach, hops.saturating_sub(1) * packed.reach);
                let mut windows = Vec::from_iter(
                    tokens.iter().map(|token| token.widened(left, right).clipped(whole)),
                );
                span::join_overlaps(&mut windows);
                for window in windows {
                    packed.read(window, &mut self.edges);
                }
            }
            (GrammarEdges::Found(finder, sentences), _) => {
                let asides = self.segment.asides()?;
                let aside_starts = asides.in_text(whole).map(|aside| asides.span(aside).start);
                let tokens = self.tokens.view(whole)?;
                let is_wanted = |sentence: &Span| {
                    near.is_none_or(|Near { tokens, .. }| {
                        let next = tokens
                            .get(tokens.partition_point(|token| token.start < sentence.start));
                        next.is_some_and(|token| token.start < sentence.end)
                    })
                };
                let mut found = Vec::new();
                let streams = span::cut(whole, aside_starts.collect());
                for sentence in
                    span::intersect(&sentences.cut(whole), &streams).into_iter().filter(is_wanted)
                {
                    self.index.monitor().check()?;
                    finder.find(&tokens, sentence, &mut self.names, &mut found);
                    for edge in &mut found {
                        if edge.head > edge.dependent
                            && self.names[edge.relation as usize].converse == Converse::Symmetric
                        {
                            *edge = edge.reversed();
                        }
                    }
                    found.sort_unstable_by_key(|edge| (edge.span().start, *edge));
                    found.dedup();
                    self.edges.append(&mut found);
                }
            }
        }
        Ok(())
    }
}
