//! Results as rows of cells, and as the text formats that the fronts write.

mod encode;
mod problems;
mod table;
mod terms;
mod workbook;

pub(crate) use crate::support::controls::escape_controls;
pub(crate) use crate::support::words::{counted, grouped};
pub(crate) use encode::{Encoder, Format, for_shell};
pub(crate) use problems::folded;
pub(crate) use table::{Cell, Column, Look, Page, Row, Sink};
#[cfg(feature = "serve")]
pub(crate) use terms::for_page;
pub(crate) use terms::{Term, rephrase};
pub(crate) use workbook::Workbook;
