//! Headwords: a known form's from the lexicon, and a new form's by analogy with forms that end alike.

use foldhash::HashMap;

use super::Tag;
use super::lexicon::Lexicon;
use crate::text::abbreviations::{Abbreviation, ENGLISH};

const LONGEST_ENDING: usize = 5;
/// The tags under which a headword may be other than the form.
const INFLECTED: [&str; 7] = ["AJC", "AJS", "NN2", "VVD", "VVG", "VVN", "VVZ"];

/// Takes `cut` bytes off a form, and adds `added`: `ies` to `y` is 3 and "y".
#[derive(Clone, PartialEq, Eq)]
struct Rule {
    cut: usize,
    added: Box<str>,
}

/// Rules with the number of forms that follow each, the commonest first.
type Rules = Vec<(Rule, u32)>;

/// The rules for each tag and ending.
pub(super) struct Inflections(HashMap<(Tag, Box<str>), Rules>);

/// From the longest, each with at least one letter before it.
fn endings(form: &str) -> impl Iterator<Item = &str> {
    let starts = form.len().saturating_sub(LONGEST_ENDING).max(1)..form.len();
    starts.filter_map(|start| form.get(start..))
}

/// `Mr` for `Mr.`, where that is how the corpus mostly writes it. The BNC gives each its own
/// headword, which would make `mr.` a keyword of every text that writes the stop.
fn usual_title<'a>(lexicon: &Lexicon, form: &'a str, tag: Tag) -> Option<&'a str> {
    let count = |form| {
        let readings = lexicon.readings(form).iter();
        readings.filter(|one| one.tag == tag).map(|one| u64::from(one.count)).sum::<u64>()
    };
    let is_leading = |bare: &str| ENGLISH.kind_of(bare) == Some(Abbreviation::Leading);
    let is_title =
        |bare: &&str| tag.name() == "NP0" && bare.len() > 1 && (is_leading(bare) || *bare == "St");
    let bare = form.strip_suffix('.').filter(is_title)?;
    (count(bare) > count(form)).then_some(bare)
}

impl Inflections {
    pub fn learn(lexicon: &Lexicon) -> Inflections {
        let mut rules: HashMap<_, Rules> = HashMap::default();
        for (form, readings) in lexicon.entries().filter(|(form, _)| form.is_ascii()) {
            for reading in readings.iter().filter(|one| INFLECTED.contains(&one.tag.name())) {
                let form = form.to_ascii_lowercase();
                let headword = lexicon.headwords.get(reading.headword);
                let shared = form.bytes().zip(headword.bytes()).take_while(|(a, b)| a == b).count();
                let rule = Rule { cut: form.len() - shared, added: headword[shared..].into() };
                for ending in endings(&form).filter(|ending| ending.len() >= rule.cut) {
                    let known = rules.entry((reading.tag, ending.into())).or_default();
                    match known.iter_mut().find(|(other, _)| *other == rule) {
                        Some((_, forms)) => *forms += 1,
                        None => known.push((rule.clone(), 1)),
                    }
                }
            }
        }
        for known in rules.values_mut() {
            known.sort_by_key(|&(_, forms)| std::cmp::Reverse(forms));
        }
        Inflections(rules)
    }

    /// The headword and word class of a form with this tag.
    pub fn analyse(&self, lexicon: &Lexicon, form: &str, tag: Tag) -> (String, &'static str) {
        if tag.is_punctuation() {
            return (form.to_owned(), tag.class());
        }
        let form = usual_title(lexicon, form, tag).unwrap_or(form);
        let lower = form.to_lowercase();
        let mut readings =
            lexicon.readings(form).iter().chain(lexicon.readings_in_any_case(&lower));
        match readings.find(|reading| reading.tag == tag) {
            Some(reading) => (
                lexicon.headwords.get(reading.headword).to_owned(),
                if reading.is_unclassified { "UNC" } else { tag.class() },
            ),
            None => (self.guess(lexicon, &lower, tag).unwrap_or(lower), tag.class()),
        }
    }

    /// By the commonest rule of the longest ending, unless another gives a known headword.
    fn guess(&self, lexicon: &Lexicon, lower: &str, tag: Tag) -> Option<String> {
        let by_ending = endings(lower).filter_map(|ending| self.0.get(&(tag, ending.into())));
        let candidates: Vec<String> = by_ending
            .flat_map(|rules| rules.iter().take(2).filter(|(_, forms)| forms * 5 >= rules[0].1))
            .map(|(rule, _)| format!("{}{}", &lower[..lower.len() - rule.cut], rule.added))
            .collect();
        let is_known = |stem: &&String| *stem != lower && lexicon.headwords.find(stem).is_some();
        candidates.iter().find(is_known).or(candidates.first()).cloned()
    }
}
