//! A text's metadata, from its TEI header.

use std::cell::OnceCell;

use crate::corpus::period::year_of;
use crate::corpus::{Record, Text, provenance, several};
use crate::markup::{Node, Reader};
use crate::read::metadata::tei_dates;

/// DraCor gives a play's genre as one of these Wikidata items.
const WIKIDATA_GENRES: [(&str, &str); 4] = [
    ("Q40831", "comedy"),
    ("Q80930", "tragedy"),
    ("Q192881", "tragicomedy"),
    ("Q131084", "libretto"),
];

const TEXT_LANG: &str = "textLang";

/// All that a document says about one text or corpus.
#[derive(Default)]
pub(super) struct Description<'a> {
    pub root: &'a str,
    pub attributes: Record,
    pub text_attributes: Record,
    pub header: Node<'a>,
    /// The lists of events in its `standOff`.
    pub events: Vec<Node<'a>>,
    /// The language that its edition states, which may differ from that of the file.
    pub edition_language: String,
    /// A reader at the start of the holder's content, until `has_edited_text` has been found out.
    pub content_start: Option<Reader<'a>>,
    /// Whether it has words in a `text`, beside its `sourceDoc`.
    pub has_edited_text: bool,
    corpus: Inherited,
    /// The language that the header gives for the text, and where. Each text of a corpus asks for
    /// this and for the date, so they are found once.
    header_language: (String, &'static str),
    header_date: OnceCell<Option<String>>,
}

/// What a text takes from the header of the corpus around it, if it says nothing itself.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    language: String,
    date: Option<String>,
}

/// The language in an element's own attributes.
pub(super) fn stated_language(attributes: &Record) -> Option<&str> {
    attributes.get("xml:lang").or(attributes.get("lang")).filter(|tag| !tag.is_empty())
}

impl<'a> Description<'a> {
    pub fn new(root: &'a str, corpus: &Inherited) -> Description<'a> {
        Description { root, corpus: corpus.clone(), ..Description::default() }
    }

    pub fn set_header(&mut self, header: Node<'a>) {
        let attribute =
            |path: &[&str], name| header.find(path).map_or("", |node| node.attribute(name));
        let candidates = [
            (attribute(&["sourceDesc", "textLang"], "mainLang"), TEXT_LANG),
            (attribute(&["langUsage", "language"], "ident"), "langUsage"),
            (attribute(&["langUsage", "language"], "id"), "langUsage"),
        ];
        let (tag, source) =
            candidates.into_iter().find(|(tag, _)| !tag.is_empty()).unwrap_or_default();
        self.header_language = (tag.to_owned(), source);
        self.header_date.take();
        self.header = header;
    }

    /// What the texts inside this corpus inherit.
    pub fn for_members(&self) -> Inherited {
        let own_date = || tei_dates::of_work(&self.header, &[]).map(|(date, _)| date);
        let date = self.header_date.get_or_init(own_date).clone().or(self.corpus.date.clone());
        Inherited { language: self.language().0.to_owned(), date }
    }

    pub fn id(&self) -> String {
        let own = self.attributes.get("xml:id").or(self.attributes.get("id"));
        own.map_or_else(|| self.header.text_at(&["textSigle"]), str::to_owned)
    }

    /// The language's tag, and where it stands.
    pub fn language(&self) -> (&str, &'static str) {
        let (in_header, source) = (self.header_language.0.as_str(), self.header_language.1);
        let candidates = [
            (self.edition_language.as_str(), "xml:lang"),
            (stated_language(&self.text_attributes).unwrap_or(""), "xml:lang"),
            // The root's language is often only that of the header, which describes the source.
            (if source == TEXT_LANG { in_header } else { "" }, source),
            (stated_language(&self.attributes).unwrap_or(""), "xml:lang"),
            (in_header, source),
            (&self.corpus.language, "the corpus's header"),
        ];
        candidates.into_iter().find(|(tag, _)| !tag.is_empty()).unwrap_or_default()
    }

    /// Adds the keys that the text lacks, and says where each came from.
    pub fn describe(&self, text: &mut Text) {
        let mut offer = |key: &str, value: &str, source: &str| {
            if !value.is_empty() && text.metadata.get(key).is_none() {
                text.metadata.push(key, value);
                text.provenance.push(&format!("{}{key}", provenance::SOURCE), source);
            }
        };
        for part in ["titleStmt", "sourceDesc"] {
            offer("title", &self.header.find(&[part]).map(title).unwrap_or_default(), part);
        }
        for part in ["titleStmt", "sourceDesc"] {
            offer("author", &self.header.find(&[part]).map(authors).unwrap_or_default(), part);
        }
        offer("author", &senders(&self.header), "correspAction");
        let inherited = || self.corpus.date.clone().zip(Some("the corpus's header"));
        if let Some((date, source)) =
            tei_dates::of_work(&self.header, &self.events).or_else(inherited)
        {
            offer("date", &date, source);
            offer("year", &year_of(&date).map(|year| year.to_string()).unwrap_or_default(), source);
        }
        let (language, source) = self.language();
        offer("language", language, source);
        offer("genre", &genres(&self.header), "textClass");
    }
}

/// The title of the work itself, before that of its series and before any subtitle.
fn title(part: &Node<'_>) -> String {
    let rank = |title: &Node<'_>| {
        let kind = title.attribute("type");
        let is_series = matches!(title.attribute("level"), "s" | "j")
            || matches!(kind, "series" | "collection");
        (is_series, !matches!(kind, "" | "main" | "full"), title.attribute("level") != "a")
    };
    let titles = ["title", "h.title", "t.title"].into_iter().flat_map(|name| part.all(name));
    let texts =
        titles.map(|title| (rank(title), title.text())).filter(|(_, text)| !text.is_empty());
    texts.min_by_key(|(rank, _)| *rank).map(|(_, text)| text).unwrap_or_default()
}

/// An author may be named in several scripts, and with dates and identifiers: the first name counts.
fn authors(part: &Node<'_>) -> String {
    let name = |author: &Node<'_>| {
        let named =
            author.children().find(|child| matches!(child.name, "persName" | "name" | "orgName"));
        let name = named.unwrap_or(author).text();
        if name.is_empty() { author.attribute("key").to_owned() } else { name }
    };
    several::join(part.all("author").chain(part.all("h.author")).map(name))
}

fn senders(header: &Node<'_>) -> String {
    let sent = header.all("correspAction").filter(|action| action.attribute("type") == "sent");
    // Some editions list the addressee there too, and then which is which cannot be trusted.
    let sent = sent.filter(|action| {
        action.children().all(|child| matches!(child.attribute("type"), "" | "sender"))
    });
    let names = sent
        .flat_map(Node::children)
        .filter(|child| matches!(child.name, "persName" | "name" | "orgName"));
    several::join(names.map(Node::text))
}

/// From the first of these that a `textClass` has: terms marked as genres, codes, categories, terms.
fn genres(header: &Node<'_>) -> String {
    let Some(class) = header.find(&["textClass"]) else { return String::new() };
    let is_genre = |term: &&Node<'_>| term.attribute("type").to_ascii_lowercase().contains("genre");
    let code = |code: &Node<'_>| match code.text() {
        // The Deutsches Textarchiv files its subcorpora and its workflow under this scheme.
        _ if code.attribute("scheme").ends_with("DTACorpus") => String::new(),
        text => WIKIDATA_GENRES
            .iter()
            .find(|(item, _)| *item == text)
            .map_or(text, |(_, name)| (*name).to_owned()),
    };
    let targets =
        class.all("catRef").flat_map(|reference| reference.attribute("target").split_whitespace());
    let candidates = [
        several::join(class.all("term").filter(is_genre).map(Node::text)),
        several::join(class.all("classCode").map(code)),
        several::join(class.all("term").chain(class.all("item")).map(Node::text)),
        category_names(header, targets),
    ];
    candidates.into_iter().find(|genres| !genres.is_empty()).unwrap_or_default()
}

/// Each category's description in the header's taxonomy, or else its id.
fn category_names<'t>(header: &Node<'_>, targets: impl Iterator<Item = &'t str>) -> String {
    let mut descriptions = foldhash::HashMap::default();
    let mut categories: Vec<&Node> = header.all("category").collect();
    while let Some(category) = categories.pop() {
        categories.extend(category.all("category"));
        let description = category.children().find(|child| child.name == "catDesc");
        descriptions
            .extend(description.map(|description| (category.attribute("xml:id"), description)));
    }
    let name = |target: &str| {
        let id = target.rsplit('#').next().unwrap_or(target);
        descriptions.get(id).map_or(id.to_owned(), |description| {
            description.find(&["term"]).unwrap_or(description).text()
        })
    };
    several::join(targets.map(name))
}
