//! `bncx info`

use std::io::IsTerminal;

use super::console::{Console, Units, print};
use super::index::size_in_bytes;
use super::present::{Screen, Shape};
use super::view::{open_index, present};
use super::{Common, Completion, account};
use crate::error::Result;
use crate::ops::{Info, KeyValue, RecipeInfo};
use crate::output::{Format, escape_controls, grouped};

/// The values of a key that a table names, the largest first.
const VALUES_SHOWN: u64 = 8;

pub(super) fn run(common: &Common, console: &Console) -> Result<Completion> {
    let index = open_index(common, console)?;
    let info = console.with_progress(Units::Work, || index.info())?;
    let json = match common.format {
        Format::Table => {
            return print(&describe(&info, common.limit.unwrap_or(VALUES_SHOWN)))
                .map(|()| Completion::Done);
        }
        Format::Tsv | Format::Csv | Format::Xlsx => {
            return present(common, console, Shape::WholeTable, |out| info.tabulate(out));
        }
        Format::Json => format!("{:#}\n", serde_json::json!(info)),
        Format::Jsonl => format!("{}\n", serde_json::json!(info)),
    };
    print(&if std::io::stdout().is_terminal() {
        escape_controls(&json, "\n")
    } else {
        json.as_str().into()
    })?;
    Ok(Completion::Done)
}

fn describe(info: &Info, values_shown: u64) -> String {
    let sizes = [
        ("texts", info.texts),
        ("tokens", info.tokens),
        ("words", info.words),
        ("punctuation", info.punctuation),
        ("sentences", info.sentences),
        ("divisions", info.divs),
        ("headings", info.heads),
    ];
    let elements: Vec<String> =
        info.elements.iter().map(|(name, &count)| format!("{name} ({})", grouped(count))).collect();
    let mut facts: Vec<(&str, String)> =
        sizes.iter().map(|&(name, size)| (name, grouped(size))).collect();
    facts.extend([
        ("attributes", info.attributes.join(", ")),
        ("elements", elements.join(", ")),
        ("size", size_in_bytes(info.bytes)),
        ("format", info.format.to_string()),
        ("fingerprint", info.fingerprint.clone()),
    ]);
    let keys: Vec<_> = info
        .metadata
        .iter()
        .map(|(key, shares)| (key.as_str(), values(shares, values_shown as usize)))
        .collect();
    let account: String = account::lines(&info.account)
        .iter()
        .map(|(label, text)| lines(&[(&format!("{label}:"), text.clone())]))
        .collect();
    format!(
        "{}\nHow it was made\n{}\nWhat was read\n{account}\nMetadata keys for --where, with the number of words for each value (--limit N shows more values):\n{}\nWhere the keys came from\n{}",
        lines(&facts),
        recipe(info.recipe.as_ref(), values_shown as usize),
        lines(&keys),
        lines(&account::key_sources(&info.account))
    )
}

fn recipe(recipe: Option<&RecipeInfo>, most: usize) -> String {
    let Some(recipe) = recipe else {
        return "This index has no recipe. It gains one when it is next updated.\n".to_owned();
    };
    let entries = recipe.entries();
    let listed = |values: &[String]| {
        let more = (values.len() > most)
            .then(|| format!("and {} more", grouped((values.len() - most) as u64)));
        Vec::from_iter(values.iter().take(most).cloned().chain(more)).join(", ")
    };
    lines(&Vec::from_iter(entries.iter().map(|(name, values)| (name.as_str(), listed(values)))))
}

fn values(shares: &[KeyValue], most: usize) -> String {
    let mut shares: Vec<&KeyValue> =
        shares.iter().filter(|share| !share.value.is_empty()).collect();
    shares.sort_by_key(|share| !share.words);
    let more = (shares.len() > most)
        .then(|| format!("and {} more", grouped((shares.len() - most) as u64)));
    shares
        .iter()
        .take(most)
        .map(|share| format!("{} ({})", share.value, grouped(share.words)))
        .chain(more)
        .collect::<Vec<_>>()
        .join(", ")
}

fn lines(facts: &[(&str, String)]) -> String {
    let screen = Screen::of_standard_output();
    let indent = facts.iter().map(|(name, _)| name.len() + 2).max().unwrap_or(0);
    let line = |(name, value): &(&str, String)| {
        let wrapped = screen.wrap(&escape_controls(value, ""), indent);
        format!(
            "{:indent$}{}\n",
            escape_controls(name, ""),
            wrapped.join(&format!("\n{:indent$}", ""))
        )
    };
    facts.iter().map(line).collect()
}
