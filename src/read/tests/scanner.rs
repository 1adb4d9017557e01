//! The scanner agrees with quick-xml on generated documents, by its fast path and its general one.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use unicode_normalization::UnicodeNormalization;

use super::bnc;
use crate::corpus::{Batch, FILLER, Flags, Span, record};
use crate::markup::{Parsed, Prolog, Reader};
use crate::read::formats::bnc::{self as scanner, Cache};

type Values = BTreeMap<String, String>;

#[derive(Debug, Default, PartialEq)]
struct Content {
    tokens: Vec<(Values, Flags)>,
    /// Name, attributes, span and depth.
    regions: Vec<(String, Values, Span, usize)>,
    /// The characters outside tokens, but for spaces, each with the position of the next token.
    loose: Vec<(u32, char)>,
}

impl Content {
    fn add_loose(&mut self, position: u32, text: &str) {
        self.loose.extend(text.nfd().filter(|c| !c.is_whitespace()).map(|c| (position, c)));
    }
}

/// The two parsers treat runs of white space differently, on purpose.
fn values<K: Into<String>>(pairs: impl Iterator<Item = (K, String)>) -> Values {
    let squeeze = |value: String| value.split_whitespace().collect::<Vec<_>>().join(" ");
    let squeezed = pairs.map(|(name, value)| (name.into(), squeeze(value)));
    squeezed.filter(|(_, value)| !value.is_empty()).collect()
}

fn scan(document: &str, batch: &mut Batch, cache: Option<&mut Cache>) -> Parsed<Content> {
    let (prolog, mark) = (Prolog::parse(document)?, batch.mark());
    let outcome = scanner::read(&mut Reader::new(document, &prolog), batch, cache, &mut Vec::new());
    let mut content = Content::default();
    for &id in &batch.tokens {
        let attributes = batch.types.attributes().iter();
        let pairs = attributes.map(|known| (&known.name, known.value(id).into()));
        content.tokens.push((values(pairs), batch.types.flags(id)));
    }
    for region in &batch.regions {
        let (name, packed) = (batch.name_of(region.tag), batch.attributes_of(region.tag));
        if name == FILLER {
            content.add_loose(region.span.start, record::get(packed, "text").unwrap());
        } else {
            let attributes = values(record::pairs(packed).map(|(key, value)| (key, value.into())));
            content.regions.push((name.into(), attributes, region.span, region.depth as usize));
        }
    }
    batch.roll_back(mark);
    outcome.map(|()| content)
}

fn attributes_of(tag: &BytesStart<'_>) -> Values {
    values(tag.attributes().map(Result::unwrap).map(|attribute| {
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).unwrap();
        (attribute.key.0, value.nfc().collect())
    }))
}

fn characters(event: &Event<'_>) -> String {
    match event {
        Event::Text(text) => text.xml10_content().into(),
        Event::CData(text) => text.xml10_content().into(),
        Event::GeneralRef(name) => {
            quick_xml::escape::unescape(&format!("&{};", name.xml10_content())).unwrap().into()
        }
        _ => String::new(),
    }
}

fn model_token(reader: &mut quick_xml::Reader<&[u8]>, tag: &BytesStart<'_>) -> (Values, Flags) {
    let (mut text, mut depth) = (String::new(), 1);
    while depth > 0 {
        match reader.read_event().unwrap() {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth -= 1,
            event => text.push_str(&characters(&event)),
        }
    }
    let (word, is_mark) = (text.nfc().collect::<String>(), tag.name().0 == "c");
    let mut attributes = attributes_of(tag);
    attributes.remove("xml:id");
    if is_mark {
        attributes.extend([("hw".into(), word.clone()), ("pos".into(), "STOP".into())]);
    }
    attributes.insert("word".into(), word);
    let (before, after) =
        (text.starts_with(char::is_whitespace), text.ends_with(char::is_whitespace));
    (values(attributes.into_iter()), Flags::new(is_mark, before, after))
}

fn model(document: &str) -> Content {
    let mut reader = quick_xml::Reader::from_str(document);
    reader.config_mut().expand_empty_elements = true;
    let (mut content, mut open) = (Content::default(), Vec::new());
    let _root = reader.read_event().unwrap();
    loop {
        let position = content.tokens.len() as u32;
        match reader.read_event().unwrap() {
            Event::Start(tag) if matches!(tag.name().0, "w" | "c") => {
                content.tokens.push(model_token(&mut reader, &tag));
            }
            Event::Start(tag) => {
                let (name, span) = (tag.name().0.into(), Span::new(position, position));
                content.regions.push((name, attributes_of(&tag), span, open.len()));
                open.push(content.regions.len() - 1);
            }
            Event::End(_) => match open.pop() {
                Some(region) => content.regions[region].2.end = position,
                None => return content,
            },
            event => content.add_loose(position, &characters(&event)),
        }
    }
}

fn joined(parts: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(select(parts), 0..3).prop_map(|parts| parts.concat())
}

#[rustfmt::skip]
const VALUE: &[&str] =
    &["NN1", "sea", " ", "é", "e\u{301}", "&amp;", "&quot;", "&#x3C;/w>", ">", "/", "=", "\n "];

#[rustfmt::skip]
const TEXT: &[&str] = &[
    "sea", "Sea", " ", "배", "e\u{301}", "&lt;", "&#233;", ">", "\"", "'", "\r\n  ",
    "<!--<w a=\"b\">c</w-->", "<![CDATA[</w>&]]>", "<?pi <w ?>",
];

fn attributes() -> impl Strategy<Value = String> {
    let names = subsequence(vec!["c5", "hw", "pos", "xml:id"], 0..=3).prop_shuffle();
    let forms = [(" ", "=\"", "\""), (" ", "='", "'"), ("\n\t", " = \"", "\" ")];
    (names, vec((select(forms.to_vec()), joined(VALUE)), 3)).prop_map(|(names, rest)| {
        let pairs = names.into_iter().zip(rest);
        pairs
            .map(|(name, ((gap, open, close), value))| [gap, name, open, &value, close].concat())
            .collect()
    })
}

fn element(
    names: &'static [&'static str],
    content: impl Strategy<Value = String>,
) -> impl Strategy<Value = String> {
    (select(names), attributes(), content, 0..6).prop_map(|(name, attributes, content, form)| {
        match form {
            0 => format!("<{name}{attributes}/>"),
            1 => format!("<{name}{attributes}>{content}</{name} >"),
            _ => format!("<{name}{attributes}>{content}</{name}>"),
        }
    })
}

/// In the BNC's usual shape, or just outside it. Some are too long for the cache.
fn usual_token() -> impl Strategy<Value = String> {
    let value = || prop_oneof![8 => "[a-cA-C'./-]{1,16}", 1 => joined(VALUE)];
    let space = select(&["", " ", " ", "  "][..]);
    (value(), value(), value(), space, any::<bool>()).prop_map(|(c5, hw, word, space, is_mark)| {
        match is_mark {
            true => format!(r#"<c c5="{c5}">{word}{space}</c>"#),
            false => format!(r#"<w c5="{c5}" hw="{hw}" pos="ADJ">{word}{space}</w>"#),
        }
    })
}

/// Tokens are drawn from a small stock, so that most are met again.
fn document() -> impl Strategy<Value = String> {
    let content = prop_oneof![6 => joined(TEXT), 1 => element(&["hi", "w"], joined(TEXT))];
    let leaf = prop_oneof![4 => (0..6).prop_map(|n| format!("{{{n}}}")), 1 => joined(TEXT)];
    let tree = leaf.prop_recursive(4, 40, 6, |inner| {
        element(&["s", "div", "wrap", "corr"], vec(inner, 0..6).prop_map(|parts| parts.concat()))
    });
    (vec(prop_oneof![element(&["w", "c"], content), usual_token()], 6), vec(tree, 1..5)).prop_map(
        |(stock, trees)| {
            let fill = |text: String, (n, token): (usize, &String)| {
                text.replace(&format!("{{{n}}}"), token)
            };
            bnc(&stock.iter().enumerate().fold(trees.concat(), fill))
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn both_paths_agree_with_quick_xml(document in document()) {
        let expected = Ok(model(&document));
        prop_assert_eq!(&scan(&document, &mut Batch::default(), None), &expected);
        let (mut batch, mut cache) = Default::default();
        for _cold_then_warm in 0..2 {
            prop_assert_eq!(&scan(&document, &mut batch, Some(&mut cache)), &expected);
        }
    }

    #[test]
    fn a_warm_cache_hides_no_fault(document in document(), place: prop::sample::Index) {
        let (mut batch, mut cache) = Default::default();
        scan(&document, &mut batch, Some(&mut cache)).unwrap();
        let mut characters: Vec<char> = document.chars().collect();
        characters.remove(place.index(characters.len()));
        let damaged = String::from_iter(characters);
        let general = scan(&damaged, &mut Batch::default(), None);
        prop_assert_eq!(scan(&damaged, &mut batch, Some(&mut cache)), general);
    }
}

#[test]
fn a_long_text_reads_alike_on_both_paths() {
    let folder = tempfile::tempdir().unwrap();
    crate::generate::generate(folder.path(), 20_000, 3).unwrap();
    let (mut batch, mut cache) = Default::default();
    for source in crate::input::discover(&[folder.path()]).sources {
        let document = std::fs::read_to_string(source.path).unwrap();
        let general = scan(&document, &mut Batch::default(), None).unwrap();
        assert!(scan(&document, &mut batch, Some(&mut cache)).unwrap() == general);
    }
}
