//! Plain text: a sentence to a line, and an empty line after each text.

use std::io::{self, Write};
use std::ops::Range;

use super::{Format, Source, push_on_one_line, write_all};
use crate::error::Result;
use crate::index::Segment;

pub(super) struct PlainText;

impl Format for PlainText {
    type Columns<'a> = ();
    type Rendered = String;

    fn open(&self, _: &Segment) -> Result<()> {
        Ok(())
    }

    fn render(&self, source: &Source<'_>, (): &(), texts: Range<usize>) -> Result<String> {
        let mut out = String::new();
        for text in texts {
            let start = out.len();
            source.sentences(text, |block, span| {
                let line = source.wording(block, span)?.text;
                push_on_one_line(&mut out, &line);
                out.extend((!line.is_empty()).then_some('\n'));
                Ok(())
            })?;
            out.extend((out.len() > start).then_some('\n'));
        }
        Ok(out)
    }

    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        write_all(out, groups)
    }
}
