//! Turns a request into a tree whose names are those of an index.

pub(crate) mod contractions;
pub(crate) mod diagnose;
pub(crate) mod names;
mod near_values;
mod pitfalls;
pub(crate) mod published;
mod reading;

use std::collections::BTreeSet;

use super::syntax::tree::{Expr, Node, Test, joined};
use super::syntax::{self, Annotation};
use super::{Ambiguity, Query, Strategy, Syntax, ValuePattern, WordList, limits, value};
use crate::corpus::WORD;
use crate::corpus::schemes::c5;
use crate::error::{Error, Result};
use crate::index::roles::{C5, Role, WordClass};
use crate::index::{Index, NamedAttribute};
use crate::note::Note;
use crate::text::fold::{near_spellings, to_nfc, with_each_apostrophe};
use names::Names;

/// A query as it was read.
#[derive(Default)]
pub(super) struct Resolved {
    /// None if it has neither a text nor a token.
    pub node: Option<Node>,
    pub strategy: Option<Strategy>,
    pub notes: Vec<Note>,
    /// Whether a value of `pos` was read as a word class, and fits C5 tags too.
    pub also_fits_c5: bool,
    /// The token attributes that it names.
    pub attributes: Vec<NamedAttribute>,
}

pub(super) fn tree(index: &Index, query: &Query) -> Result<Resolved> {
    let Some((mut resolved, _)) = parse_with_names(index, query)? else {
        return Ok(Resolved::default());
    };
    if let Some(node) = &mut resolved.node {
        contractions::add_written_forms(index, node)?;
    }
    Ok(resolved)
}

/// The query's own tree, and its syntax. Returns `None` if it has neither a text nor a token.
fn parse_with_names(index: &Index, query: &Query) -> Result<Option<(Resolved, Syntax)>> {
    let mut parsed = match (&query.text, query.token().is_empty()) {
        (None, true) => return Ok(None),
        (Some(text), true) if query.ambiguity == Ambiguity::Exact => parse(index, text, query.syntax, &query.lists)?,
        (Some(_), true) => return Err(Error::Invalid(
            "the option `ambiguous` goes with the option `c5`. In a query, write _*NN1* or [c5=\".*NN1.*\"]".into(),
        )),
        (None, false) => {
            let test = |(option, globs)| option_test(index, option, globs, query.ambiguity);
            let tests = query.token().into_iter().map(test).collect::<Result<_>>()?;
            let node = Node::pattern(Expr::token(joined(tests, Test::And)));
            syntax::Parsed { node, syntax: Syntax::Cql, strategy: None, notes: Vec::new() }
        }
        (Some(text), false) => {
            let phrase = format!("{} {text}", query.token()[0].1[0]);
            return Err(Error::Invalid(format!(
                "give either a query, or options for one token such as the option `hw`, but not both. A phrase is a query in quotes, such as the query `{phrase}`"
            )));
        }
    };
    let mut names = Names {
        index,
        query: query.text.as_deref().unwrap_or(""),
        published: Some(parsed.syntax),
        prefers_c5: query.prefers_c5,
        lists: &query.lists,
        notes: parsed.notes,
        also_fits_c5: false,
        attributes: Vec::new(),
    };
    names.node(&mut parsed.node)?;
    let resolved = Resolved {
        node: Some(parsed.node),
        strategy: parsed.strategy,
        notes: names.notes,
        also_fits_c5: names.also_fits_c5,
        attributes: names.attributes,
    };
    Ok(Some((resolved, parsed.syntax)))
}

/// CQL that names stored values, as a row of statistics gives it.
pub(super) fn exact_tree(index: &Index, text: &str) -> Result<Node> {
    let mut node = parse(index, text, Some(Syntax::Cql), &[])?.node;
    Names {
        index,
        query: text,
        published: None,
        prefers_c5: false,
        lists: &[],
        notes: Vec::new(),
        also_fits_c5: false,
        attributes: Vec::new(),
    }
    .node(&mut node)?;
    Ok(node)
}

fn parse(
    index: &Index,
    text: &str,
    syntax: Option<Syntax>,
    lists: &[WordList],
) -> Result<syntax::Parsed> {
    let has_list = |name: &str| lists.iter().any(|list| list.name == name);
    let has_value = |attribute: &str, value: &str| has_value(index, attribute, value);
    let has_form = |form: &str| has_form(index, form);
    syntax::parse(
        text,
        syntax,
        &Annotation { has_value: &has_value, has_form: &has_form, has_list: &has_list },
    )
}

/// In any case. Damage is left for the search itself to report.
pub(crate) fn has_value(index: &Index, attribute: &str, value: &str) -> bool {
    // A damaged lexicon is passed over, since the segments give the same answer.
    if let Ok(Some(entries)) = index.lexicon_entries(attribute)
        && let Ok(alike) = entries.values.starting_with(&crate::text::fold::fold_case(value), true)
    {
        return !alike.is_empty();
    }
    let mut columns = index.segments().iter().filter_map(|it| it.attribute(attribute).ok());
    columns.any(|column| !column.spelt_like(value).is_empty())
}

/// With any kind of apostrophe.
pub(crate) fn has_form(index: &Index, form: &str) -> bool {
    with_each_apostrophe(&to_nfc(form)).iter().any(|spelling| has_value(index, WORD, spelling))
}

/// The test that one of the options `hw`, `word`, `c5` and `pos` stands for.
fn option_test(
    index: &Index,
    option: &str,
    globs: &[String],
    ambiguity: Ambiguity,
) -> Result<Test> {
    let attribute = index.attribute_named(option)?;
    let pattern = glob_pattern(index, &attribute, globs, ambiguity)?;
    // The option `pos` asks for a word class, also in a dialect whose own `pos` is a tag.
    if option == Role::Pos.name()
        && let Some(class) = index.column_of(Role::Class)?
        && class != attribute.column
        && published::has_match(index, class, &pattern)?
    {
        return Ok(Test::value(Role::Class.name(), pattern));
    }
    Ok(Test::value(option, pattern))
}

/// A pattern for any of some values, each with `*` and `?` as wildcards, in any case.
pub(crate) fn glob_pattern(
    index: &Index,
    attribute: &NamedAttribute,
    globs: &[String],
    ambiguity: Ambiguity,
) -> Result<ValuePattern> {
    let option = &attribute.name;
    if globs.iter().map(|glob| glob.chars().count()).sum::<usize>() > limits::LENGTH {
        return Err(Error::Invalid(format!(
            "the option `{option}` is past the limit of {} characters",
            limits::LENGTH
        )));
    }
    let compile = |source: &str| {
        ValuePattern::new(source, true, false)
            .map_err(|cause| Error::Invalid(format!("the option `{option}`: {cause}")))
    };
    let mut sources = Vec::new();
    for glob in globs {
        let source = value::from_glob(glob, "*?");
        let is_c5 = attribute.column == C5;
        if is_c5 {
            check_tag(index, glob, &compile(&source)?)?;
        }
        sources.push(match ambiguity {
            Ambiguity::First if is_c5 => format!("{source}(-.+)?"),
            Ambiguity::Any if is_c5 => format!("{source}(-.+)?|.+-{source}"),
            _ => source,
        });
    }
    compile(&sources.join("|"))
}

fn check_tag(index: &Index, glob: &str, pattern: &ValuePattern) -> Result<()> {
    if c5::all().any(|tag| pattern.matches(tag)) {
        return Ok(());
    }
    let mut known: BTreeSet<&str> = c5::all().collect();
    for segment in index.segments() {
        known.extend(segment.attribute(C5)?.values.iter());
    }
    if known.iter().any(|tag| pattern.matches(tag)) {
        return Ok(());
    }
    if let Some(class) = WordClass::spelt_like(glob).filter(|_| glob.len() > 1) {
        return Err(Error::Invalid(format!(
            "`{glob}` is a word class and not a C5 tag: give the option `pos={}`",
            class.values[0]
        )));
    }
    let mut near = near_spellings(glob, known.iter().map(|&tag| (tag, 0)));
    if near.is_empty() {
        let start =
            |tag: &str| tag.chars().take(2).flat_map(char::to_uppercase).collect::<String>();
        near.extend(
            known.iter().filter(|tag| start(tag) == start(glob) && !tag.contains('-')).take(5),
        );
    }
    let hint =
        if near.is_empty() { String::new() } else { format!("Near it: {}. ", near.join(", ")) };
    Err(Error::Invalid(format!(
        "`{glob}` is not a C5 tag. {hint}See the operation `tags` for them all"
    )))
}
