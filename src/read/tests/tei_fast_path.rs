//! Holds the fast path for tagged TEI to the general one.

use super::*;
use crate::read::format::Settings;
use crate::support::random::Random;

#[rustfmt::skip]
const ATTRIBUTES: &[&str] = &[
    "", "", "", " lemma=\"sea\"", " lemma=\" é \"", " hw=\"a\"", " pos=\"N\"", " pos=\"\"", " pos='V'", " class=\"STOP\"",
    " join=\"left\"", " join=\"right\"", " join=\"both\"", " n=\"e\u{301}\"", " n=\"a&amp;b\"", " n=\"a>b\"", " n=\"a\tb\"",
    " xml:id=\"a1\"", " xml:id=\"b22\"", " xml:id=\"\"", " xml:id=\"&lt;\"", " id=\"c\"", " id=\"d\"", " word=\"x\"",
    " xmlns=\"urn:x\"", " force=\"weak\"", " rend=\" id=\"", "  part=\"I\"",
];
#[rustfmt::skip]
const CONTENTS: &[&str] = &[
    "sea", "sea", "sea", "Iı", "sea ", " sea", "", " ", "-", ",", "\"", "é", "e\u{301}", "a¬", "a\u{AD}b", "&amp;", "a\nb",
    "\u{A0}a", "a\u{200F}", "a<lb/>b", " id=\"c\"", " id=\"d\"", ">",
];
#[rustfmt::skip]
const BETWEEN: &[&str] = &[
    "", "", "", " ", "\n  ", "\t", "net", "har-", "har¬", "<lb/>", "<lb break=\"no\"/>", "<pause/>", "<c> </c>", "<!-- c -->",
];
#[rustfmt::skip]
const HOLDERS: &[&str] = &["p", "l", "hi", "name", "note", "choice", "subst", "q xml:lang=\"tr\"", "x xmlns=\"urn:x\""];

fn new_reader(avoids_fast_path: bool) -> TextReader {
    TextReader::with_settings(Settings { avoids_fast_path, ..Settings::default() })
}

fn content(random: &mut Random, depth: u32) -> String {
    let mut markup = String::new();
    for _ in 0..6 {
        let mut pick = |from: &[&'static str]| from[random.next_u64() as usize % from.len()];
        markup += pick(BETWEEN);
        let name = pick(&["w", "w", "w", "pc", ""]);
        if !name.is_empty() {
            markup += &format!(
                "<{name}{}{}>{}</{name}>",
                pick(ATTRIBUTES),
                pick(&["", "", "", "", " type=\"t\"", " id=\"z\""]),
                pick(CONTENTS)
            );
        } else if depth > 0 {
            let holder = pick(HOLDERS);
            let name = holder.split(' ').next().unwrap();
            markup += &format!("<{holder}>{}</{name}>", content(random, depth - 1));
        }
    }
    markup
}

/// All that the texts from `first` on hold, without the numbers of their types.
fn described(batch: &Batch, first: usize) -> Vec<String> {
    let token = |&id: &u32| {
        let values = batch.types.attributes().iter().map(|known| (&known.name, known.value(id)));
        let values =
            std::collections::BTreeMap::from_iter(values.filter(|(_, value)| !value.is_empty()));
        format!("{:?} {values:?}", batch.types.flags(id))
    };
    let text = |text: &crate::corpus::Text| {
        let tokens = Vec::from_iter(batch.tokens[text.tokens.indices()].iter().map(token));
        let regions = &batch.regions[text.regions.start as usize..text.regions.end as usize];
        format!("{text:?} {tokens:?} {regions:?}")
    };
    batch.texts[first..].iter().map(text).collect()
}

#[test]
fn tokens_that_are_known_by_their_bytes_are_read_as_any_other() {
    let mut random = Random::new(1);
    let [mut fast, mut general] = [false, true].map(new_reader);
    for _ in 0..3000 {
        let document = tei(&content(&mut random, 2));
        let [own, expected] = [&mut fast, &mut general].map(|reader| {
            let (first, mut problems) = (reader.batch.texts.len(), Vec::new());
            reader.read_bytes(&SOURCE, document.as_bytes(), &mut problems);
            (described(&reader.batch, first), problems)
        });
        assert_eq!(own, expected, "{document}");
    }
    assert!(fast.batch.texts.len() > 2000);
    // So many that never repeat that the cache is passed by.
    let document = tei(&String::from_iter((0..20_000).map(|n| format!("<w n=\"{n}\">a</w> "))));
    let [own, expected] = [false, true].map(|avoids_fast_path| {
        let mut reader = new_reader(avoids_fast_path);
        reader.read_bytes(&SOURCE, document.as_bytes(), &mut Vec::new());
        described(&reader.batch, 0)
    });
    assert!(own.len() == 1 && own == expected);
}
