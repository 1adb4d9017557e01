//! The paragraphs of plain text, whether its lines are wrapped or each is a paragraph.

use super::prose::Prose;
use crate::markup::Parsed;
use crate::read::formats::lines::{is_blank, lines};

/// In characters: few files are wrapped at more than the first, and none at more than the second.
const LONG_LINE: usize = 80;
const UNWRAPPED_LINE: usize = 200;

fn is_longer(line: &str, characters: usize) -> bool {
    line.len() > characters && line.trim().chars().nth(characters).is_some()
}

/// `text` starts at `start` in its file.
pub(super) fn read(text: &str, start: usize, prose: &mut Prose<'_>) -> Parsed<()> {
    let is_unwrapped = long_lines_are_paragraphs(text);
    let mut lines = lines(text).peekable();
    while lines.peek().is_some() {
        let block: Vec<_> = lines.by_ref().take_while(|(_, line)| !is_blank(line)).collect();
        let Some(&(first, _)) = block.first() else { continue };
        if is_unwrapped && block.iter().any(|(_, line)| is_longer(line, LONG_LINE)) {
            block.iter().try_for_each(|&(offset, line)| prose.paragraph(line, start + offset))?;
        } else {
            let joined = Vec::from_iter(block.iter().map(|&(_, line)| line)).join("\n");
            prose.paragraph(&joined, start + first)?;
        }
    }
    Ok(())
}

/// A wrapped line ends wherever it is full, and so seldom at the end of a sentence.
fn long_lines_are_paragraphs(text: &str) -> bool {
    let ends_sentence = |line: &str| {
        let line = line.trim_end().trim_end_matches(['"', '\'', '”', '’', ')', '»', '」']);
        line.ends_with(['.', '!', '?', '…', ':', '。', '！', '？'])
    };
    let (mut long, mut whole) = (0, 0);
    for ((_, line), (_, next)) in lines(text).zip(lines(text).skip(1)) {
        if is_longer(line, LONG_LINE) && !is_blank(next) {
            long += 1;
            whole += usize::from(ends_sentence(line) || is_longer(line, UNWRAPPED_LINE));
        }
    }
    2 * whole >= long
}
