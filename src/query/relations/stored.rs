//! The edges that a grammar found in one segment, packed to about two bytes each.
//!
//! The edges are in the order of their first tokens, and in *blocks* of 64 positions, so that those
//! near one word can be read alone. An edge is two variable-length numbers: how far its first token
//! is from the last edge's, or from the block's start, and its *shape*. A shape is a relation with
//! the distance from the head to the dependent. Shapes are numbered from the commonest down, so most
//! take one byte.

use foldhash::HashMap;

use super::edge::{Edge, RelationName, RelationNames};
use crate::corpus::{Head, Span};
use crate::index::{BitpackedColumn, Bundle, BundleReader, BundleWriter};

const BLOCK: u32 = 64;

/// Takes a segment's edges, a text at a time.
#[derive(Default)]
pub(super) struct EdgePacker {
    /// Each edge's first token, and its place in `shapes`.
    edges: Vec<(u32, u32)>,
    shapes: Vec<Shape>,
    /// Each shape's place, by its relation and the code of its head.
    places: HashMap<(u32, u32), u32>,
}

struct Shape {
    relation: u32,
    head: Head,
    count: u64,
}

impl EdgePacker {
    /// `edges` are in the order of their first tokens.
    pub fn add(&mut self, edges: &[Edge]) {
        for edge in edges {
            let head = Head::at(edge.head, edge.dependent);
            let place = *self.places.entry((edge.relation, head.0)).or_insert_with(|| {
                self.shapes.push(Shape { relation: edge.relation, head, count: 0 });
                self.shapes.len() as u32 - 1
            });
            self.shapes[place as usize].count += 1;
            self.edges.push((edge.span().start, place));
        }
    }

    pub fn finish(self, names: &RelationNames, token_count: u32) -> Bundle {
        let mut by_rank = Vec::from_iter(self.shapes.iter().enumerate());
        by_rank.sort_by_key(|(_, shape)| std::cmp::Reverse(shape.count));
        let mut ranks = vec![0; by_rank.len()];
        for (rank, &(place, _)) in (0..).zip(&by_rank) {
            ranks[place] = rank;
        }
        let (mut bytes, mut block_starts) = (Vec::new(), Vec::new());
        let mut edges = self.edges.iter().peekable();
        for block in 0..=token_count.div_ceil(BLOCK) {
            block_starts.push(bytes.len() as u32);
            let mut last = block * BLOCK;
            while let Some(&(first, place)) = edges.next_if(|(first, _)| first / BLOCK == block) {
                push_number(&mut bytes, first - last);
                push_number(&mut bytes, ranks[place as usize]);
                last = first;
            }
        }
        let mut bundle = BundleWriter::default();
        bundle.bytes(&serde_json::to_vec(&names[..]).expect("names are plain data"));
        bundle.numbers(&Vec::from_iter(by_rank.iter().map(|(_, shape)| shape.relation)));
        bundle.numbers(&Vec::from_iter(by_rank.iter().map(|(_, shape)| shape.head.0)));
        bundle.numbers(&block_starts);
        bundle.bytes(&bytes);
        bundle.finish()
    }
}

/// LEB128: seven bits in each byte, and the high bit set in all but the last.
fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
fn take_number(bytes: &mut std::slice::Iter<'_, u8>) -> Option<u32> {
    let mut number = 0;
    for (shift, &byte) in (0..u32::BITS).step_by(7).zip(bytes) {
        number |= u32::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

pub(super) struct PackedEdges<'a> {
    /// Each shape, as an edge whose first token is at position 0.
    shapes: Vec<Edge>,
    /// The greatest distance between the two tokens of an edge.
    pub reach: u32,
    block_starts: BitpackedColumn<'a>,
    bytes: &'a [u8],
}

impl<'a> PackedEdges<'a> {
    /// Returns `None` for bytes that an [`EdgePacker`] did not make.
    pub fn open(bytes: &'a [u8], names: &mut RelationNames) -> Option<PackedEdges<'a>> {
        let mut bundle = BundleReader::open(bytes)?;
        let own: Vec<RelationName> = serde_json::from_slice(bundle.bytes()?).ok()?;
        let numbers: Vec<u32> = own.into_iter().map(|name| names.intern(name)).collect();
        let (relations, heads) = (bundle.numbers()?, bundle.numbers()?);
        let shape = |(relation, head): (u32, Head)| {
            let (head, dependent) = match head.position(0) {
                Some(after) => (after, 0),
                None => (0, head.0 / 2),
            };
            Some(Edge { head, dependent, relation: *numbers.get(relation as usize)? })
        };
        let shapes = relations.map(|relation| relation).into_iter().zip(heads.map(Head));
        let shapes: Vec<Edge> = shapes.map(shape).collect::<Option<_>>()?;
        let reach = shapes.iter().map(|shape| shape.span().len() - 1).max().unwrap_or(0);
        Some(PackedEdges { shapes, reach, block_starts: bundle.numbers()?, bytes: bundle.bytes()? })
    }

    /// Appends the edges whose first token is in `span`.
    pub fn read(&self, span: Span, edges: &mut Vec<Edge>) {
        for block in span.start / BLOCK..span.end.div_ceil(BLOCK) {
            let bound = |block: u32| self.block_starts.get(block as usize) as usize;
            let mut bytes = self.bytes[bound(block)..bound(block + 1)].iter();
            let mut first = block * BLOCK;
            while let (Some(step), Some(shape)) = (take_number(&mut bytes), take_number(&mut bytes))
            {
                first += step;
                if first >= span.end {
                    return;
                }
                if first >= span.start {
                    let Edge { head, dependent, relation } = self.shapes[shape as usize];
                    edges.push(Edge { head: first + head, dependent: first + dependent, relation });
                }
            }
        }
    }
}
