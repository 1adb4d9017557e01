//! Hits as lines to read: which are listed, in what order, and with what around them.

mod citation;
mod details;
mod lines;
mod order;

pub(crate) use lines::{Concordancer, Excerpt};
pub use lines::{Context, Hit};
pub(super) use order::in_reading_order;
pub(crate) use order::{Found, Order, SortKey};
