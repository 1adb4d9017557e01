//! The command line that gives what a request asks for.

use crate::ops::ColumnOrder;
use crate::ops::framework::parameters::{Arity, Parameter, Scalar, Signature};
use crate::output::for_shell;

/// `given` are the request's parameters, which are among those `known`. `index` is the index's
/// folder, if the request chose one.
pub(super) fn line(
    name: &str,
    known: &[(Parameter, Signature)],
    given: &[(String, String)],
    order: Option<&ColumnOrder>,
    index: Option<&str>,
) -> String {
    let mut arguments = Vec::new();
    let mut flags = Vec::new();
    // These add a column that only a page can use.
    let is_shown = |(parameter, _): &&(Parameter, _)| {
        !["with-open", "tokens"].contains(&parameter.name().as_str())
    };
    for (parameter, signature) in known.iter().filter(is_shown) {
        for (_, value) in given.iter().filter(|(given, _)| parameter.is_called(given)) {
            if parameter.is_positional {
                arguments.push(value.as_str());
            } else if signature.arity != Arity::Switch {
                flags.push(flag(&parameter.name(), value));
            } else if !matches!(value.as_str(), "false" | "0") {
                flags.push(format!("--{}", parameter.name()));
            }
        }
    }
    flags.extend(order.map(|order| flag("order-by", &order.show())));
    flags.extend(index.map(|folder| flag("index", folder)));
    let has_hyphen = arguments.iter().any(|argument| argument.starts_with('-'));
    let arguments = Vec::from_iter(arguments.into_iter().map(for_shell));
    let words = if has_hyphen {
        [flags, vec!["--".into()], arguments]
    } else {
        [arguments, flags, Vec::new()]
    };
    [vec!["bncx".into(), name.into()], words.concat()].concat().join(" ")
}

fn flag(name: &str, value: &str) -> String {
    format!("--{name}{}{}", if value.starts_with('-') { '=' } else { ' ' }, for_shell(value))
}
