//! Hits as lines to read: which are listed, in what order, and with what around them.

mod citation;
mod details;
mod lines;
mod order;
mod stream;

pub(crate) use lines::{Concordancer, Excerpt};
pub use lines::{Context, Hit};

pub(crate) use order::{Order, SortKey};
