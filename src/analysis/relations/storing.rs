//! Gives a build the relations that it is to store.

use super::totals::pack;
use super::triples::Triples;
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::{Bundle, FindRelations, Index, RelationFinder};
use crate::query::Subcorpus;
use crate::query::relations::Relations;
use crate::support::timed;

impl FindRelations for Index {
    fn relation_finder(&self) -> Result<Box<dyn RelationFinder<Index>>> {
        Ok(Box::new(Relations::of(self)?))
    }
}

impl RelationFinder<Index> for Relations {
    fn signature(&self) -> &str {
        Relations::signature(self)
    }

    fn edges(&self, index: &Index, segment_id: SegmentId) -> Result<Bundle> {
        self.pack(index, segment_id)
    }

    fn counts(&self, index: &Index) -> Result<[Bundle; 2]> {
        let triples = Triples::count(index, self, &Subcorpus::searchable(index, &[])?)?;
        Ok(timed("total the triples", || pack(&triples)))
    }
}
