//! Queries against small indexes.

mod agreement;
mod listing;
mod model;
mod parts;
mod patterns;
mod refining;
mod sampler;

use std::ops::Range;
use std::sync::LazyLock;

use super::{Found, Order, Query, Search};
use crate::index::{Builder, Index};
use crate::support::scratch::Scratch;

/// An index whose files last as long as it does.
pub(crate) struct Indexed {
    pub index: Index,
    _folder: Scratch,
}

/// Texts keep their order. A small `segment_bytes` spreads them over several segments.
pub(crate) fn indexed(files: &[String], segment_bytes: u64) -> Indexed {
    let folder = Scratch::new();
    for (number, file) in files.iter().enumerate() {
        folder.write(&format!("texts/{number:02}.xml"), file);
    }
    let builder = Builder::new(folder.path("index")).strict(true).segment_bytes(segment_bytes);
    builder.build(&[folder.path("texts")]).unwrap();
    Indexed { index: Index::open(folder.path("index")).unwrap(), _folder: folder }
}

/// BNC markup from pieces between spaces: tags, in which `~` is a space, and `word/headword/C5`.
fn markup(shorthand: &str) -> String {
    let piece = |piece: &str| match Vec::from_iter(piece.split('/'))[..] {
        _ if piece.starts_with('<') => piece.replace('~', " "),
        ["." | ","] => format!("<c c5='PUN'>{piece} </c>"),
        [word] => format!(r#"<w c5='UNC' hw="{}">{word} </w>"#, word.to_lowercase()),
        [word, hw, c5] => format!("<w c5='{c5}' hw='{hw}'>{word} </w>"),
        _ => panic!("cannot read {piece}"),
    };
    shorthand.split_whitespace().map(piece).collect()
}

pub(crate) fn written(id: &str, kind: &str, year: u32, title: &str, shorthand: &str) -> String {
    format!(
        "<bncDoc xml:id='{id}'><teiHeader><titleStmt><title>{title}</title></titleStmt>\
         <creation date='{year}'/></teiHeader><wtext type='{kind}'>{}</wtext></bncDoc>",
        markup(shorthand)
    )
}

/// The speaker `F` is a woman and `M` a man.
fn spoken(id: &str, shorthand: &str) -> String {
    format!(
        "<bncDoc xml:id='{id}'><teiHeader><person xml:id='F' sex='f' ageGroup='Ag1'/>\
         <person xml:id='M' sex='m' ageGroup='Ag5'/></teiHeader>\
         <stext type='CONVRSN'>{}</stext></bncDoc>",
        markup(shorthand)
    )
}

/// Three texts, each in a segment of its own.
pub(crate) fn harbour() -> Indexed {
    static FILES: LazyLock<[String; 3]> = LazyLock::new(|| {
        let novel = "<div~type='part'> <head> <s~n='1'> Winter </s> </head>
            <div~type='chapter'> <head> <s~n='2'> Storms/storm/NN2 </s> </head>
            <s~n='3'> The old/old/AJ0 boat/boat/NN1 sank/sink/VVD . </s> </div>
            <div~type='chapter'> <head> <s~n='4'> Calm </s> </head> <pb~n='7'/>
            <s~n='5'> A boat/boat/NN1-VVB left the Café . </s> </div> </div>
            <div> <list> <head> <s~n='6'> Stores </s> </head>
            <item> <s~n='7'> one boat/boat/VVB-NN1 hook </s> </item> </list> </div>";
        let news = "<div> <s~n='1'> Two boats/boat/NN2 sink/sink/VVB in calm water . </s>
            <s~n='2'> Each boat/boat/NN1 cost £5 , well-known men say </s> </div>";
        let talk = "<u~who='F'> <s~n='1'> I do n't see a boat/boat/NN1 </s> </u>
            <u~who='M'> <s~n='2'> boat/boat/NN1 ahoy </s> <s~n='3'> I ca n’t </s> </u>
            <u~who='X'> <s~n='4'> gon na sink/sink/VVI </s> </u>";
        [
            written("NOV", "FICTION", 1985, "Salt, Tar", novel),
            written("NEW", "NEWS", 1991, "The Packet", news),
            spoken("TLK", talk),
        ]
    });
    indexed(&*FILES, 1)
}

/// In the syntax that its form shows.
fn query(text: &str) -> Query {
    Query { text: Some(text.into()), ..Query::default() }
}

fn listed(search: &Search<'_>, order: &Order, rows: Range<u64>) -> Vec<Found> {
    let mut all = Vec::new();
    let take = |found: &[Found]| {
        all.extend_from_slice(found);
        Ok(())
    };
    search.list(&search.tally().unwrap(), order, rows, take).unwrap();
    all
}

impl Indexed {
    #[track_caller]
    fn count(&self, query: &Query) -> u64 {
        self.index.search(query).unwrap().count().unwrap()
    }

    #[track_caller]
    fn matched(&self, query: &Query) -> Vec<String> {
        let hits = self.index.search(query).unwrap().concordance(0, u64::MAX).unwrap();
        hits.into_iter().map(|hit| hit.matched).collect()
    }

    #[track_caller]
    fn refusal(&self, query: &Query) -> String {
        self.index.search(query).and_then(|search| search.count()).unwrap_err().to_string()
    }
}

#[test]
fn the_limits_in_the_manual_are_those_in_force() {
    use super::limits;
    let page = include_str!("../../../docs/queries.md");
    let section = page.split("\n## ").find(|section| section.starts_with("Limits")).unwrap();
    let number =
        |text: &str| text.split_whitespace().next()?.replace(',', "").parse::<usize>().ok();
    let stated = section.lines().filter_map(|line| number(line.strip_prefix('|')?));
    let in_force = [
        limits::LENGTH,
        limits::NESTING,
        limits::REPETITION as usize,
        limits::REGEXES,
        limits::REGEX_BYTES >> 20,
        limits::STEPS,
        limits::REGISTERS,
        limits::SEARCH_WORDS,
        limits::PARTIAL_MATCHES,
        limits::STEADY_PARTIAL_MATCHES,
        limits::SPANS_IN_A_TEXT,
    ];
    assert_eq!(Vec::from_iter(stated), in_force);
}
