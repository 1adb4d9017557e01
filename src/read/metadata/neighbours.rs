//! What a text may learn from the other input files. No file is opened because a document names it.

use std::collections::HashSet;
use std::sync::OnceLock;

use memchr::memmem;

use super::people::People;
use crate::input::paths::file_name;
use crate::input::{Source, encoding};
use crate::markup::{Event, Node, Parsed, Prolog, Reader};

/// Roots of files that only list persons or organisations.
pub(crate) const LISTS: [&str; 3] = ["listPerson", "listOrg", "particDesc"];

#[derive(Default)]
pub(crate) struct Neighbours {
    sources: Vec<Source>,
    names: OnceLock<HashSet<String>>,
    person_files: OnceLock<PersonFiles>,
}

pub(crate) struct PersonFiles {
    files: Vec<(String, People)>,
    /// Changes when one of the files does, and is 0 if there is none.
    pub stamp: u64,
}

impl Neighbours {
    pub fn new(sources: &[Source]) -> Neighbours {
        Neighbours { sources: sources.to_vec(), ..Neighbours::default() }
    }

    /// Whether an input has the name that `href` ends in, or is the tagged copy of such a file.
    pub(crate) fn has_file(&self, href: &str) -> bool {
        let plain = |path: &str| file_name(path).replace(".ana.", ".");
        let names = self
            .names
            .get_or_init(|| self.sources.iter().map(|source| plain(&source.origin.path)).collect());
        names.contains(&plain(href))
    }

    /// They are looked for when a text first lacks a speaker's record.
    pub fn person_files(&self) -> &PersonFiles {
        self.person_files.get_or_init(|| {
            let mut found = PersonFiles { files: Vec::new(), stamp: 0 };
            for source in self.sources.iter().filter(|source| may_list_people(source)) {
                // A fault in the file is reported when the file itself is read.
                let Ok(bytes) = source.load() else { continue };
                if let Ok(people) = read_people(&encoding::decode(&bytes).text)
                    && !people.is_empty()
                {
                    found.stamp = found.stamp.rotate_left(7) ^ source.origin.stamp | 1;
                    found.files.push((source.origin.path.clone(), people));
                }
            }
            found
        })
    }
}

impl PersonFiles {
    /// Two corpora in one index may use one id, so the files nearest to `path` come first.
    pub(crate) fn nearest_first(&self, path: &str) -> Vec<&People> {
        let shared = |other: &str| {
            path.split('/').zip(other.split('/')).take_while(|(own, other)| own == other).count()
        };
        let mut files: Vec<_> = self.files.iter().collect();
        files.sort_by_cached_key(|(other, _)| std::cmp::Reverse(shared(other)));
        files.into_iter().map(|(_, people)| people).collect()
    }
}

/// The lists of persons in the documents of one piece, to which a later document may point.
pub(crate) struct EarlierPeople {
    markup: Vec<u8>,
    people: OnceLock<People>,
}

impl EarlierPeople {
    pub fn new(markup: Vec<u8>) -> EarlierPeople {
        EarlierPeople { markup, people: OnceLock::new() }
    }

    /// The lists are parsed when they are first needed.
    pub fn people(&self) -> &People {
        self.people.get_or_init(|| {
            let list = [b"<particDesc>", &self.markup[..], b"</particDesc>"].concat();
            read_people(&encoding::decode(&list).text).unwrap_or_default()
        })
    }
}

/// Goes by the root's name, or for a list inside a whole TEI document by the file's.
fn may_list_people(source: &Source) -> bool {
    let name = file_name(&source.origin.path).to_ascii_lowercase();
    let start = source.first_bytes(8192).unwrap_or_default();
    let start = encoding::decode(&start).text;
    name.contains("person")
        || name.contains("listorg")
        || Prolog::parse(&start).is_ok_and(|prolog| {
            LISTS.contains(&prolog.root.name()) || prolog.root.name() == "teiCorpus"
        })
}

fn next_element<'a>(reader: &mut Reader<'a>) -> Parsed<Node<'a>> {
    match reader.next()? {
        Event::Start(tag) => Node::read(reader, &tag),
        _ => Ok(Node::default()),
    }
}

fn read_people(text: &str) -> Parsed<People> {
    let prolog = Prolog::parse(text)?;
    let mut reader = Reader::new(text, &prolog);
    let mut people = People::default();
    // The header of a corpus that holds its own texts is about those alone.
    let holds_texts = || memmem::find(text.as_bytes(), b"</TEI>").is_some();
    if prolog.root.name() == "teiCorpus" && holds_texts() {
        return Ok(people);
    }
    match next_element(&mut reader) {
        Ok(root) => people.learn(&root),
        // Lists are kept by hand, and one slip must not cost every speaker their record.
        Err(_) => {
            let starts = ["<person ", "<personGrp ", "<org "]
                .map(|start| memmem::find_iter(text.as_bytes(), start));
            let mut starts: Vec<usize> = starts.into_iter().flatten().chain([text.len()]).collect();
            starts.sort_unstable();
            for entry in starts.windows(2) {
                let mut reader = Reader::new(&text[..entry[1]], &prolog);
                reader.advance_to(entry[0]);
                next_element(&mut reader).iter().for_each(|entry| people.learn(entry));
            }
        }
    }
    Ok(people)
}
