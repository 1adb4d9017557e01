//! Tells TEI's elements from those of other vocabularies.

use crate::corpus::Record;
use crate::markup::Tag;

/// The prefixes in scope, each with the depth of its element and whether it stands for TEI.
#[derive(Default)]
pub(super) struct Namespaces {
    bindings: Vec<(usize, String, bool)>,
    /// Whatever the outermost text or holder is in counts as TEI, misspelt or not.
    own: Option<String>,
}

const TEI: &str = "http://www.tei-c.org/ns/1.0";

impl Namespaces {
    /// Whether an element at `depth` with no prefix and no declaration would be foreign.
    pub fn is_foreign_by_default(&mut self, depth: usize) -> bool {
        self.leave(depth);
        self.is_foreign("")
    }

    fn leave(&mut self, depth: usize) {
        while self.bindings.pop_if(|(bound_at, ..)| *bound_at >= depth).is_some() {}
    }

    fn is_foreign(&self, prefix: &str) -> bool {
        // Not `==`: most prefixes are empty, and `memcmp` is very slow on those under AVX-512.
        self.bindings
            .iter()
            .rfind(|(_, bound, _)| bound.bytes().eq(prefix.bytes()))
            .is_some_and(|(.., is_tei)| !is_tei)
    }

    /// Takes the declarations of an element at `depth`, and returns whether it is foreign.
    pub fn enter(&mut self, tag: &Tag<'_>, attributes: &Record, depth: usize) -> bool {
        self.leave(depth);
        let prefix =
            &tag.full_name[..tag.full_name.bytes().position(|byte| byte == b':').unwrap_or(0)];
        if attributes.packed().contains("xmlns") {
            for (name, uri) in attributes.iter() {
                let declared = if name == "xmlns" { Some("") } else { name.strip_prefix("xmlns:") };
                let Some(declared) = declared else { continue };
                if depth == 1 && declared == prefix {
                    self.own = Some(uri.to_owned());
                }
                let is_tei = uri.is_empty() || uri == TEI || self.own.as_deref() == Some(uri);
                self.bindings.push((depth, declared.to_owned(), is_tei));
            }
        }
        self.is_foreign(prefix)
    }
}
