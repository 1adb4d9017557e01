//! `bncx tags`, which needs no index.

use super::{Column, Look, Output, Summary};
use crate::corpus::c5;
use crate::corpus::fold::near_spellings;
use crate::error::{Error, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bncx tags\n  bncx tags NN1-VVB\n  bncx tags VV")]
pub(crate) struct TagsOptions {
    /// A tag, or the start of some
    tag: Option<String>,
}

impl TagsOptions {
    pub fn run(&self, out: &mut Output<'_>) -> Result<Summary> {
        let wanted = self.tag.as_deref().unwrap_or("");
        let start = wanted.trim_end_matches('*').to_ascii_uppercase();
        let tags: Vec<_> = c5::all()
            .filter(|tag| tag.starts_with(&start))
            .filter_map(|tag| Some(tag).zip(c5::explain(tag)))
            .collect();
        if tags.is_empty() {
            let near = near_spellings(wanted, c5::all().map(|tag| (tag, 0)));
            let hint = if near.is_empty() {
                "`bncx tags` lists them all".into()
            } else {
                format!("Near it: {}", near.join(", "))
            };
            return Err(Error::Invalid(format!("`{wanted}` is no C5 tag. {hint}")));
        }
        let mut columns = Column::plain(["tag", "pos", "meaning"]);
        columns.push(Column::new("examples", Look::IfAny));
        out.list(columns, tags.len(), |row| {
            let (tag, (class, meaning, examples)) = &tags[row];
            Ok([*tag, class, meaning, examples].map(Into::into).to_vec())
        })
    }
}
