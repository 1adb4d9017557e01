//! The nesting of a segment's regions.
//!
//! Positions cannot say what holds an empty region at another's edge, or an aside, which is stored
//! apart. Their order and depths can. The tree is worked out from those when it is first needed.

use crate::corpus::{ANCHOR, ASIDE, Span};
use crate::error::Result;
use crate::index::{Regions, Segment};

/// Each region, by its place in document order.
pub(crate) struct Nodes(Vec<Node>);

#[derive(Clone, Copy, Default)]
struct Node {
    /// One more than the parent's place; 0 for none. An aside's parent is its anchor.
    parent: u32,
    element: u32,
    /// Its place among the regions of its element.
    number: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct RegionTree<'a> {
    segment: &'a Segment,
    nodes: &'a [Node],
}

impl Segment {
    pub fn region_tree(&self) -> Result<RegionTree<'_>> {
        let nodes = match self.tree.get() {
            Some(nodes) => nodes,
            None => {
                let built = Nodes::link(&self.all_regions()?)?;
                self.tree.get_or_init(|| built)
            }
        };
        Ok(RegionTree { segment: self, nodes: &nodes.0 })
    }
}

impl Nodes {
    fn link(elements: &[Regions<'_>]) -> Result<Nodes> {
        let count = elements.iter().map(Regions::len).sum();
        let mut nodes = vec![Node::default(); count];
        let mut depths = vec![0; count];
        for (element, regions) in (0..).zip(elements) {
            let places = regions.order()?.map(|order| order as usize);
            for ((number, place), depth) in
                (0..).zip(places).zip(regions.depths()?.map(|depth| depth as usize))
            {
                nodes[place] = Node { parent: 0, element, number };
                depths[place] = depth;
            }
        }
        let mut open: Vec<u32> = Vec::new();
        for (reference, (node, depth)) in (1..).zip(nodes.iter_mut().zip(depths)) {
            open.truncate(depth);
            node.parent = open.last().copied().unwrap_or(0);
            open.push(reference);
        }
        let named = |name| elements.iter().find(|regions| regions.name() == name);
        if let Some((asides, anchors)) = named(ASIDE).zip(named(ANCHOR)) {
            for (aside, anchor) in asides
                .order()?
                .map(|order| order as usize)
                .into_iter()
                .zip(anchors.order()?.map(|order| order + 1))
            {
                nodes[aside].parent = anchor;
            }
        }
        Ok(Nodes(nodes))
    }
}

impl<'a> RegionTree<'a> {
    /// The element of the region at this place in document order, and its number among that element's.
    pub fn at(self, order: u32) -> (&'a str, usize) {
        let node = self.nodes[order as usize];
        (&self.segment.columns().1.elements[node.element as usize].name, node.number as usize)
    }

    /// The token that stands in for an empty region at `position` of `text`: the next one in the
    /// innermost region around it that has any, or else that region's last.
    pub fn token_beside(self, order: u32, position: u32, text: Span) -> Result<Option<u32>> {
        let mut bounds = self.segment.asides()?.running_text(text);
        for (element, number) in self.around(order) {
            let span = self.segment.regions(element)?.span(number);
            if !span.is_empty() {
                bounds = span;
                break;
            }
        }
        Ok((!bounds.is_empty()).then(|| position.clamp(bounds.start, bounds.end - 1)))
    }
    /// The regions around the one at this place in document order, the innermost first: each one's
    /// element, and its number among that element's.
    pub fn around(self, order: u32) -> impl Iterator<Item = (&'a str, usize)> {
        let parent = move |node: &Node| Some(self.nodes[node.parent.checked_sub(1)? as usize]);
        let elements = &self.segment.columns().1.elements;
        std::iter::successors(parent(&self.nodes[order as usize]), parent)
            .map(|node| (elements[node.element as usize].name.as_str(), node.number as usize))
    }
}
