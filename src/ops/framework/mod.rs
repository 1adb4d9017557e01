//! What all operations share: their options, their reports, and the catalogue that lists them.

pub(crate) mod appearance;
pub(crate) mod catalog;
pub(crate) mod column_order;
pub(crate) mod cost;
pub(crate) mod drill_down;
pub(crate) mod multiwords;
pub(crate) mod option_groups;
pub(crate) mod parameters;
pub(crate) mod report;
pub(crate) mod running;
pub(crate) mod selection;
mod setters;
pub(crate) mod significance;
pub(crate) mod unit;

pub(crate) use setters::setter;

/// A doc example that runs on an index of the sample, which it calls `index`.
macro_rules! example {
    ($code:literal) => {
        concat!(
            "```\n",
            "# use bncx::{Query, ops};\n",
            "# let folder = tempfile::tempdir().unwrap();\n",
            "# bncx::Builder::new(folder.path().join(\"index\")).build(&[\"data-sample/bnc\"])?;\n",
            "# let index = bncx::Index::open(folder.path().join(\"index\"))?;",
            $code,
            "# bncx::Result::Ok(())\n```"
        )
    };
}
pub(crate) use example;

/// Serialises named values as an object, in their order.
pub(super) fn as_object<S: serde::Serializer>(
    pairs: &[(String, impl serde::Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
