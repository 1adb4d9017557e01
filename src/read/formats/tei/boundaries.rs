//! Finds the starts of the documents in a large `teiCorpus`, without parsing them.

use memchr::memmem;
use regex::bytes::Regex;

use crate::markup::Tag;
use crate::read::format::{Boundaries, CutContext};
use crate::read::metadata::neighbours::EarlierPeople;

const CORPORA: [&str; 4] = ["teiCorpus", "teiCorpus.2", "idsCorpus", "idsDoc"];
/// Longer than all that the pattern matches, but for a namespace prefix.
const LONGEST_MATCH: usize = 16;

struct Corpus {
    name: String,
    /// From its start tag, or for the root from the start of the file, to its first member.
    header: Vec<u8>,
}

pub(crate) struct Documents {
    candidates: Regex,
    prefix_length: usize,
    corpora: Vec<Corpus>,
    /// Where the header of the innermost corpus starts, until its first member is met.
    header_start: Option<usize>,
    /// How many documents are open, since one may quote another.
    depth: usize,
    /// The name and start of the list of persons that is open.
    list: Option<(String, usize)>,
    lists: Vec<u8>,
}

impl Documents {
    /// `None` if `root` is that of no corpus.
    pub fn of(root: &Tag<'_>) -> Option<Documents> {
        let prefix =
            root.full_name.strip_suffix(root.name()).filter(|_| CORPORA.contains(&root.name()))?;
        let names =
            r"TEI(?:\.2)?|teiCorpus(?:\.2)?|ids(?:Corpus|Doc|Text)|particDesc|listPerson|listOrg";
        let pattern =
            format!(r"<(?:!--|!\[CDATA\[|\?|/?{}(?:{names})[ \t\r\n/>])", regex::escape(prefix));
        Some(Documents {
            candidates: Regex::new(&pattern).ok()?,
            prefix_length: prefix.len(),
            corpora: Vec::new(),
            header_start: None,
            depth: 0,
            list: None,
            lists: Vec::new(),
        })
    }

    /// Takes the tag at `bounds`, and returns whether it starts a document.
    fn read(&mut self, bytes: &[u8], bounds: std::ops::Range<usize>, full_name: &str) -> bool {
        let name = &full_name[self.prefix_length..];
        let is_end = bytes[bounds.start + 1] == b'/';
        let is_corpus = CORPORA.contains(&name);
        if bytes[bounds.clone()].ends_with(b"/>") || (is_corpus && self.depth > 0) {
            return false;
        }
        if !super::is_holder(name) {
            if is_end && let Some((_, start)) = self.list.take_if(|(open, _)| open == name) {
                self.lists.extend(&bytes[start..bounds.end]);
            } else if !is_end && self.depth > 0 {
                self.list.get_or_insert((name.to_owned(), bounds.start));
            }
            return false;
        }
        if let Some((start, corpus)) = self.header_start.take().zip(self.corpora.last_mut()) {
            corpus.header = bytes[start..bounds.start].to_vec();
        }
        self.list = None;
        match (is_corpus, is_end) {
            (true, false) => {
                self.header_start = Some(if self.corpora.is_empty() { 0 } else { bounds.start });
                self.corpora.push(Corpus { name: full_name.to_owned(), header: Vec::new() });
            }
            (true, true) => drop(self.corpora.pop()),
            (false, false) => self.depth += 1,
            (false, true) => self.depth = self.depth.saturating_sub(1),
        }
        !is_corpus && !is_end && self.depth == 1 && !self.corpora.is_empty()
    }
}

impl Boundaries for Documents {
    fn next_text(&mut self, bytes: &[u8], at: &mut usize) -> Option<usize> {
        loop {
            let Some(found) = self.candidates.find_at(bytes, *at) else {
                *at = bytes.len().saturating_sub(LONGEST_MATCH + self.prefix_length).max(*at);
                return None;
            };
            let closing = match found.as_bytes() {
                b"<!--" => "-->",
                b"<![CDATA[" => "]]>",
                b"<?" => "?>",
                _ => ">",
            };
            *at = found.start();
            let from = found.end() - usize::from(closing == ">");
            *at = from + memmem::find(&bytes[from..], closing.as_bytes())? + closing.len();
            let name = String::from_utf8_lossy(&bytes[found.start() + 1..from]);
            if closing == ">" && self.read(bytes, found.start()..*at, name.trim_start_matches('/'))
            {
                return Some(found.start());
            }
        }
    }

    fn context(&self) -> CutContext {
        let end_tags = self.corpora.iter().rev().map(|corpus| format!("</{}>", corpus.name));
        CutContext {
            opening: self.corpora.iter().flat_map(|corpus| &corpus.header).copied().collect(),
            closing: end_tags.collect::<String>().into_bytes(),
        }
    }

    fn take_people(&mut self) -> Option<EarlierPeople> {
        let markup = std::mem::take(&mut self.lists);
        (!markup.is_empty()).then(|| EarlierPeople::new(markup))
    }
}
