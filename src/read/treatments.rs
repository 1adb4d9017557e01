//! The option `treat`, which reads a project's own element as one of TEI's.

use crate::corpus::Record;
use crate::corpus::schemes::elements::{is_known, plain_name};
use crate::markup::{Parsed, Reader, Tag, name_length};

/// The rules of a run, in the order given. The first that fits an element applies.
#[derive(Default)]
pub(super) struct Treatments(Vec<Treatment>);

/// `NAME=ELEMENT`, `NAME[ATTRIBUTE]=ELEMENT` or `NAME[ATTRIBUTE=VALUE]=ELEMENT`.
struct Treatment {
    /// Without a prefix, it fits an element with any prefix.
    name: String,
    /// An attribute that the element must have, and the value that it must have, if any.
    condition: Option<(String, Option<String>)>,
    element: String,
}

impl Treatment {
    fn parse(rule: &str) -> Result<Treatment, String> {
        let malformed = || {
            format!(
                "takes a rule such as cb:div=div or seg[type=gloss]=note, and `{rule}` is not such a rule"
            )
        };
        let is_name = |name: &str| !name.is_empty() && name_length(name.as_bytes()) == name.len();
        let (selector, element) = rule.rsplit_once('=').ok_or_else(malformed)?;
        let (selector, element) = (selector.trim(), plain_name(element.trim()));
        let (name, condition) =
            match selector.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
                None => (selector, None),
                Some((name, condition)) => {
                    let (attribute, value) = condition.split_once('=').unzip();
                    let attribute = attribute.unwrap_or(condition).trim().trim_start_matches('@');
                    let value =
                        value.map(|value| value.trim().trim_matches(['"', '\'']).to_owned());
                    (name, Some((attribute.to_owned(), value)))
                }
            };
        let is_sound = |(attribute, value): &(String, Option<String>)| {
            is_name(attribute) && value.as_ref().is_none_or(|value| !value.contains("]["))
        };
        if !is_name(name) || !is_name(element) || !condition.as_ref().is_none_or(is_sound) {
            return Err(malformed());
        }
        if !is_known(element) {
            return Err(format!(
                "must name one of TEI's elements, such as div, p, hi, note or del; `{element}` in `{rule}` is unknown"
            ));
        }
        Ok(Treatment { name: name.to_owned(), condition, element: element.to_owned() })
    }

    fn holds_for(&self, attributes: &Record) -> bool {
        let Some((attribute, wanted)) = &self.condition else { return true };
        match (attributes.get(attribute), wanted) {
            // Attributes such as `rend` are lists of values.
            (Some(value), Some(wanted)) => {
                value == wanted || value.split(' ').any(|one| one == wanted)
            }
            (value, _) => value.is_some(),
        }
    }
}

impl Treatments {
    /// The error says what is wrong with the option, without naming it.
    pub fn parse(rules: &[String]) -> Result<Treatments, String> {
        rules.iter().map(|rule| Treatment::parse(rule)).collect::<Result<_, _>>().map(Treatments)
    }

    /// Whether a rule may change what a `w` or a `pc` is.
    pub fn concern_tokens(&self) -> bool {
        self.0.iter().any(|rule| rule.name == "w" || rule.name == "pc")
    }

    /// The element that `tag` is to be read as, if not as itself. `reader` has just read the tag.
    pub fn element_for<'a>(&self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<Option<&str>> {
        let name = tag.name();
        let mut rules =
            self.0.iter().filter(|rule| rule.name == tag.full_name || rule.name == name).peekable();
        let may_be_ruby =
            matches!(name, "span" | "seg") && (tag.raw.contains("\"r") || tag.raw.contains("'r"));
        if rules.peek().is_none() && !may_be_ruby {
            // Menota had its own element for punctuation before TEI had one.
            return Ok((tag.full_name == "me:punct").then_some("pc"));
        }
        let mut attributes = Record::default();
        reader.attributes(tag, &mut attributes)?;
        if let Some(rule) = rules.find(|rule| rule.holds_for(&attributes)) {
            return Ok(Some(&rule.element));
        }
        // Before TEI had elements for ruby, Japanese editions wrote their names as types.
        let is_type = |part: &&str| may_be_ruby && attributes.get("type") == Some(part);
        Ok(["ruby", "rb", "rt", "rp"].into_iter().find(is_type))
    }
}
