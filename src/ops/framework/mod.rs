//! What all operations share: their options, their reports, and the catalogue that lists them.

pub(crate) mod appearance;
pub(crate) mod catalog;
pub(crate) mod column_order;
pub(crate) mod cost;
pub(crate) mod drill_down;
pub(crate) mod parameters;
pub(crate) mod report;
pub(crate) mod selection;
pub(crate) mod significance;
