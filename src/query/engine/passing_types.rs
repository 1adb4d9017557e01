//! The types that pass each of very many token tests.
//!
//! [`type_set`] reads every type for each test. For a list of ten thousand words, it is quicker to
//! invert each attribute once, and then to go from a word's few values straight to their types.

use foldhash::HashMap;

use super::type_set;
use super::types::{is_plain, type_test};
use crate::corpus::ids::TypeId;
use crate::error::Result;
use crate::index::{Attribute, Segment};
use crate::query::syntax::tree::Test;

/// One attribute's types, in the order of their values.
struct TypesByValue<'a> {
    attribute: Attribute<'a>,
    /// Where each value's types start, and where the last value's end.
    starts: Vec<u32>,
    types: Vec<TypeId>,
}

impl<'a> TypesByValue<'a> {
    /// A counting sort.
    fn new(attribute: Attribute<'a>) -> TypesByValue<'a> {
        let by_type = attribute.by_type.map(|value| value as usize);
        let mut starts = vec![0; attribute.values.len() + 1];
        for &value in &by_type {
            starts[value] += 1;
        }
        for value in 1..starts.len() {
            starts[value] += starts[value - 1];
        }
        let mut types = vec![0; by_type.len()];
        for (type_id, &value) in by_type.iter().enumerate().rev() {
            starts[value] -= 1;
            types[starts[value] as usize] = type_id as TypeId;
        }
        TypesByValue { attribute, starts, types }
    }

    fn of(&self, value: usize) -> &[TypeId] {
        &self.types[self.starts[value] as usize..self.starts[value + 1] as usize]
    }
}

pub(crate) struct PassingTypes<'a> {
    segment: &'a Segment,
    inverted: HashMap<String, TypesByValue<'a>>,
}

impl<'a> PassingTypes<'a> {
    pub fn new(segment: &'a Segment) -> PassingTypes<'a> {
        PassingTypes { segment, inverted: HashMap::default() }
    }

    /// The types that pass a test that needs no context, each once.
    pub fn of(&mut self, test: &Test) -> Result<Vec<TypeId>> {
        match test {
            Test::Value { attribute, pattern } => {
                let name = self.segment.stored_name(attribute)?;
                if is_plain(self.segment, name, pattern) {
                    if !self.inverted.contains_key(name) {
                        let inverted = TypesByValue::new(self.segment.attribute(name)?);
                        self.inverted.insert(name.to_owned(), inverted);
                    }
                    let inverted = &self.inverted[name];
                    // Only the stored values have a prefilter for suffixes.
                    let stored =
                        self.segment.value_counts(name).filter(|_| !pattern.has_literal_start());
                    let values = stored
                        .map_or_else(
                            || Ok(pattern.select(&inverted.attribute)),
                            |values| pattern.select_stored(&values),
                        )?
                        .into_iter();
                    return Ok(values.flat_map(|value| inverted.of(value)).copied().collect());
                }
            }
            Test::And(tests) if matches!(tests.first(), Some(Test::Value { .. })) => {
                let mut types = self.of(&tests[0])?;
                for other in &tests[1..] {
                    let passes = type_test(self.segment, other)?;
                    types.retain(|&type_id| passes(type_id));
                }
                return Ok(types);
            }
            Test::Or(tests) => {
                let mut types = Vec::new();
                for option in tests {
                    types.extend(self.of(option)?);
                }
                types.sort_unstable();
                types.dedup();
                return Ok(types);
            }
            _ => {}
        }
        let set = type_set(self.segment, test)?;
        Ok(memchr::memchr_iter(1, &set).map(|type_id| type_id as TypeId).collect())
    }
}
