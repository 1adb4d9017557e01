//! The indexing report, which says what was read and what was left out.

use std::collections::BTreeMap;

use crate::Account;
use crate::output::{counted, grouped};

/// Each line's label and text. A line with nothing to say is left out.
pub(super) fn lines(account: &Account) -> Vec<(&'static str, String)> {
    let by_element = |counts: &BTreeMap<String, u64>| {
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        counts
            .iter()
            .map(|(element, count)| format!("{element} {}", grouped(**count)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let if_any = |count: u64, text: String| if count > 0 { text } else { String::new() };
    let unknown = &account.speakers_without_record;
    let examples: Vec<&str> = unknown.iter().take(3).map(String::as_str).collect();
    let older = account.texts_by_older_rules;
    let labelled = account.model_labelled_words;
    let models = account.models.iter().map(|(id, source)| format!("{id}, learnt from {source}"));
    let lines = [
        (
            "words",
            format!(
                "{}{} tagged, {} untagged",
                if_any(labelled, format!("{} model-labelled, ", grouped(labelled))),
                grouped(account.tagged_words),
                grouped(account.untagged_words)
            ),
        ),
        ("tagger's model", Vec::from_iter(models).join("; ")),
        ("of those, in asides", by_element(&account.aside_words)),
        ("more words, found only by naming their element", by_element(&account.unsearched_words)),
        ("letters left out", by_element(&account.letters_left_out)),
        (
            "texts with no date",
            if_any(account.texts_without_date, grouped(account.texts_without_date)),
        ),
        (
            "speakers with no record",
            if_any(
                unknown.len() as u64,
                format!("{}, such as {}", grouped(unknown.len() as u64), examples.join(", ")),
            ),
        ),
        (
            "read by older rules",
            if_any(
                older,
                format!("{}; `bncx index --update` reads them again", counted(older, "text")),
            ),
        ),
    ];
    let advice =
        account.advice().into_iter().map(|text| ("advice", super::in_command_terms(&text)));
    lines.into_iter().filter(|(_, text)| !text.is_empty()).chain(advice).collect()
}

/// Each source of metadata, with the keys that came from it.
pub(super) fn key_sources(account: &Account) -> Vec<(&str, String)> {
    let mut keys: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (key, sources) in &account.key_sources {
        sources.iter().for_each(|source| keys.entry(source).or_default().push(key));
    }
    keys.into_iter().map(|(source, keys)| (source, keys.join(", "))).collect()
}
