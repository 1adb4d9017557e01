//! Rebuilds running text from an index: passages with their spacing, and a text as lines.

mod blocks;
mod text;

pub(crate) use blocks::{Block, blocks_for_export, blocks_for_reading};
pub(crate) use text::{AsideStyle, Piece, PieceKind, RenderedText, Renderer, Style};
