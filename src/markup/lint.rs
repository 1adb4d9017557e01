//! Breaches of XML that do not change what a document says. They are read, and `check` warns.

use std::collections::HashSet;

use super::splitter::{Piece, Splitter};
use super::{Fault, Parsed, Tag};

/// One warning for each `]]>` in text, each comment with `--`, and each undeclared prefix.
pub(crate) fn harmless_breaches(text: &str, root_offset: usize) -> Parsed<Vec<Fault>> {
    let mut faults = Vec::from_iter(comments(&text[..root_offset]).filter_map(double_hyphen));
    let mut prefixes = Prefixes::default();
    let mut splitter = Splitter::new(text, root_offset, false);
    loop {
        let offset = splitter.at;
        match splitter.next()? {
            None => return Ok(faults),
            Some(Piece::Start(tag)) => prefixes.start(&tag, &mut faults)?,
            Some(Piece::End(_)) => prefixes.end(),
            Some(Piece::Text(characters)) => {
                let cause = "XML allows no `]]>` in text; write it as ]]&gt;";
                faults.extend(
                    characters
                        .find("]]>")
                        .map(|at| Fault::warning("cdata-end-in-text", offset + at, cause)),
                );
            }
            Some(Piece::Ignored) => {
                let inside = text[offset..splitter.at].strip_prefix("<!--");
                let inside = inside.and_then(|rest| rest.strip_suffix("-->"));
                faults.extend(inside.and_then(|inside| double_hyphen((offset + 4, inside))));
            }
            Some(Piece::CData(_)) => {}
        }
    }
}

/// What each comment of a prolog holds, with its offset.
fn comments(prolog: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut from = 0;
    std::iter::from_fn(move || {
        let start = from + prolog[from..].find("<!--")? + 4;
        from = start + prolog[start..].find("-->")?;
        Some((start, &prolog[start..from]))
    })
}

fn double_hyphen((offset, comment): (usize, &str)) -> Option<Fault> {
    let at = comment.find("--").or(comment.ends_with('-').then(|| comment.len() - 1))?;
    Some(Fault::warning("hyphens-in-comment", offset + at, "XML allows no `--` inside a comment"))
}

#[derive(Default)]
struct Prefixes<'a> {
    /// Those that each open element declares.
    declared: Vec<Vec<&'a str>>,
    reported: HashSet<&'a str>,
}

impl<'a> Prefixes<'a> {
    fn start(&mut self, tag: &Tag<'a>, faults: &mut Vec<Fault>) -> Parsed<()> {
        let mut names = vec![tag.full_name];
        tag.for_each_attribute(false, |attribute| {
            names.push(attribute.name);
            Ok(())
        })?;
        self.declared.push(names.iter().filter_map(|name| name.strip_prefix("xmlns:")).collect());
        for (prefix, _) in names.iter().filter_map(|name| name.split_once(':')) {
            let is_declared = matches!(prefix, "xml" | "xmlns")
                || self.declared.iter().any(|prefixes| prefixes.contains(&prefix));
            if !is_declared && self.reported.insert(prefix) {
                let cause = format!("the prefix `{prefix}` is not declared; add xmlns:{prefix}");
                faults.push(Fault::warning("undeclared-prefix", tag.offset, cause));
            }
        }
        if tag.is_empty() {
            self.end();
        }
        Ok(())
    }

    fn end(&mut self) {
        self.declared.pop();
    }
}
