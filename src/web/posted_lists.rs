//! The lists of a request, which come as the body of a POST and never as paths.
//!
//! The body is the file of queries for `count`, or the list that `list=NAME` names. If a request
//! needs several files, the body is a JSON object with the text of each under its name.

use std::any::Any;
use std::collections::HashMap;

use super::Refusal;
use crate::error::{Error, Result};
use crate::ops::framework::parameters::Options;
use crate::query::{QueryList, WordList, is_list_name};

const QUERIES: &str = "queries";
const LIST: &str = "list";

/// The names of the files that the body holds.
#[derive(Default)]
pub(super) struct PostedLists(Vec<String>);

impl PostedLists {
    /// Takes each `list=NAME` out of the parameters of a POST.
    pub fn take(
        options: &mut dyn Options,
        parameters: &mut Vec<(String, String)>,
    ) -> std::result::Result<PostedLists, Refusal> {
        let known = options.parameters();
        let takes = |name| known.iter().any(|(parameter, _)| parameter.is_called(name));
        let mut names = Vec::from_iter(takes(QUERIES).then(|| QUERIES.to_owned()));
        for (_, name) in parameters.extract_if(.., |(name, _)| name == LIST && takes(LIST)) {
            if !is_list_name(&name) || name == QUERIES || names.contains(&name) {
                return Err(Refusal::bad_request(
                    "`list` takes no path here, but a name of its own for the list in the body",
                ));
            }
            names.push(name);
        }
        Ok(PostedLists(names))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The options that a command line would give. [`PostedLists::fill`] replaces their files.
    pub fn as_parameters(&self) -> impl Iterator<Item = (String, String)> {
        self.0.iter().map(|name| match name.as_str() {
            QUERIES => (QUERIES.to_owned(), format!("{name}.txt")),
            _ => (LIST.to_owned(), format!("{name}={name}.txt")),
        })
    }

    pub fn fill(&self, options: &mut dyn Options, body: &[u8]) -> Result<()> {
        let mut files = HashMap::<String, String>::new();
        if self.0.len() > 1 {
            files = serde_json::from_slice(body).unwrap_or_default();
        }
        let content = |name: &str| match files.get(name) {
            Some(text) => Ok(text.as_bytes()),
            None if self.0.len() == 1 => Ok(body),
            None => Err(Error::Invalid(format!(
                "expected a JSON object as the body, with the text of each of these files: {}",
                self.0.join(", ")
            ))),
        };
        let mut outcome = Ok(());
        options.visit(&mut |_, value| {
            let value = value as &mut dyn Any;
            if outcome.is_err() {
                return;
            }
            if let Some(Some(queries)) = value.downcast_mut::<Option<QueryList>>() {
                outcome = content(QUERIES).and_then(|bytes| queries.set_content(bytes));
            } else if let Some(lists) = value.downcast_mut::<Vec<WordList>>() {
                outcome =
                    lists.iter_mut().try_for_each(|list| list.set_content(content(&list.name)?));
            }
        });
        outcome
    }
}
