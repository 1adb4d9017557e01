//! The tree as CQL, which parses back to the same query.

use std::fmt::{self, Display, Formatter};

use crate::index::roles::written_name;
use crate::query::ValuePattern;
use crate::query::syntax::constraint::{Comparison, Constraint, Reference, Standing, THIS};
use crate::query::syntax::tree::{Element, Expr, Extent, Node, Reach, Relation, Test};

/// A regular expression as a CQL string.
pub(crate) fn quoted(source: &str) -> String {
    let mut text = String::from('"');
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match c {
            '"' => text.push_str("\\\""),
            '\\' => text.extend([c].into_iter().chain(chars.next())),
            _ => text.push(c),
        }
    }
    text + "\""
}

fn flags(ignores_case: bool, ignores_accents: bool) -> &'static str {
    ["", "%c", "%d", "%cd"][usize::from(ignores_case) + 2 * usize::from(ignores_accents)]
}

fn equals(is_negated: bool) -> &'static str {
    if is_negated { "!=" } else { "=" }
}

/// `items` between separators, with brackets around those that need them.
fn list<T: Display>(
    f: &mut Formatter<'_>,
    items: &[T],
    separator: &str,
    is_loose: fn(&T) -> bool,
) -> fmt::Result {
    for (number, item) in items.iter().enumerate() {
        f.write_str(if number == 0 { "" } else { separator })?;
        if is_loose(item) { write!(f, "({item})")? } else { write!(f, "{item}")? }
    }
    Ok(())
}

impl Display for ValuePattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let value = if self.list.is_some() { self.source.clone() } else { quoted(&self.source) };
        write!(f, "{value}{}", flags(self.ignores_case, self.ignores_accents))?;
        f.write_str(if self.takes_values_as_one { "%w" } else { "" })
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Test::Any => f.write_str("word=\".*\""),
            Test::Punctuation => f.write_str("punctuation"),
            Test::Value { attribute, pattern } => {
                write!(f, "{}={pattern}", written_name(attribute))
            }
            Test::Equal { attributes, comparison } => {
                let [left, right] = attributes.each_ref().map(|column| written_name(column));
                write!(f, "{left}={right}{comparison}")
            }
            Test::Context(constraint) if matches!(**constraint, Constraint::Or(_)) => {
                write!(f, "({constraint})")
            }
            Test::Context(constraint) => write!(f, "{constraint}"),
            Test::Not(inner) => match inner.as_ref() {
                Test::Value { attribute, pattern } => {
                    write!(f, "{}!={pattern}", written_name(attribute))
                }
                Test::Punctuation => f.write_str("!punctuation"),
                _ => write!(f, "!({inner})"),
            },
            Test::And(tests) => list(f, tests, " & ", |test| matches!(test, Test::Or(_))),
            Test::Or(tests) => list(f, tests, " | ", |_| false),
        }
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.tests.iter().try_for_each(|test| {
            write!(f, " {}{}{}", test.attribute, equals(test.is_negated), test.pattern)
        })
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Token { test, labels } => {
                labels.iter().try_for_each(|label| write!(f, "{label}:"))?;
                if *test == Test::Any { f.write_str("[]") } else { write!(f, "[{test}]") }
            }
            Expr::Open(element) => write!(f, "<{element}>"),
            Expr::Close(name) => write!(f, "</{name}>"),
            Expr::Sequence(items) => list(f, items, " ", |item| matches!(item, Expr::Choice(_))),
            Expr::Choice(options) => list(f, options, " | ", |_| false),
            Expr::Repeat { inner, min, max } => {
                list(f, std::slice::from_ref(inner.as_ref()), "", |inner| {
                    !matches!(inner, Expr::Token { .. })
                })?;
                match (min, max) {
                    (0, Some(1)) => f.write_str("?"),
                    (0, None) => f.write_str("*"),
                    (1, None) => f.write_str("+"),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) if max == min => write!(f, "{{{min}}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
        }
    }
}

impl Display for Reference {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", qualifier(&self.label), written_name(&self.attribute))
    }
}

fn qualifier(label: &str) -> String {
    if label == THIS { String::new() } else { format!("{label}.") }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(flags(self.ignores_case, self.ignores_accents))
    }
}

impl Display for Extent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.element {
            Some(element) => write!(f, "{} {element}", self.count),
            None => write!(f, "{} words", self.count),
        }
    }
}

impl Display for Constraint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constraint::Equal { sides: [left, right], is_negated, comparison } => {
                write!(f, "{left} {} {right}{comparison}", equals(*is_negated))
            }
            Constraint::InRegion { label, element, standing } => match standing {
                Standing::First => write!(f, "lbound({}{element})", qualifier(label)),
                Standing::Last => write!(f, "rbound({}{element})", qualifier(label)),
                Standing::Anywhere => write!(f, "{}{element}", qualifier(label)),
            },
            Constraint::Matches { reference, is_negated, pattern } => {
                write!(f, "{reference} {} {pattern}", equals(*is_negated))
            }
            Constraint::Matched(label) => write!(f, "matched({label})"),
            Constraint::Compare { sides: [left, right], inequality } => {
                write!(f, "{left} {inequality} {right}")
            }
            Constraint::Not(inner) => write!(f, "!({inner})"),
            Constraint::And(parts) => {
                list(f, parts, " & ", |part| matches!(part, Constraint::Or(_)))
            }
            Constraint::Or(parts) => list(f, parts, " | ", |_| false),
        }
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let operand = |node: &Node| match node {
            Node::Regions(_)
            | Node::Union(_)
            | Node::Pattern { expr: Expr::Token { .. }, constraint: None }
            | Node::Related { relation: Relation::Near(_), .. } => node.to_string(),
            _ => format!("({node})"),
        };
        match self {
            Node::Pattern { expr, constraint: None } => write!(f, "{expr}"),
            Node::Pattern { expr, constraint: Some(constraint) } => {
                write!(f, "{expr} :: {constraint}")
            }
            Node::Arrows(pattern) => write!(f, "{pattern}"),
            Node::Regions(element) => write!(f, "<{element}/>"),
            Node::Bounded { hits, extent } => write!(f, "{hits} within {extent}"),
            Node::Expanded { hits, sides, extent } => {
                let side = match sides {
                    [true, false] => "left ",
                    [false, true] => "right ",
                    _ => "",
                };
                write!(f, "{hits} expand {side}to {extent}")
            }
            Node::Cut { hits, count } => write!(f, "{hits} cut {count}"),
            Node::Union(both) => write!(f, "(union {} {})", operand(&both[0]), operand(&both[1])),
            Node::Related { hits, relation, is_negated, other } => {
                let not = if *is_negated { "!" } else { "" };
                // After `within`, a label would be read as an element.
                let other =
                    if other.labels().is_empty() { operand(other) } else { format!("({other})") };
                match relation {
                    Relation::Within => write!(f, "{hits} {not}within {other}"),
                    Relation::Containing => write!(f, "{hits} {not}containing {other}"),
                    Relation::Near(Reach::Tokens(from, to)) => {
                        write!(f, "(meet {} {other} {from} {to})", operand(hits))
                    }
                    Relation::Near(Reach::Region(region)) => {
                        write!(f, "(meet {} {other} {region})", operand(hits))
                    }
                }
            }
        }
    }
}
