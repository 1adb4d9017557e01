//! The date of a work, from among the many that a TEI header has.

use crate::corpus::period::{Period, year_in, year_of};
use crate::markup::Node;
use crate::text::fold::fold_case;
use crate::text::months::month_named;

/// The date, and what it is the date of. The date of the XML file is never taken.
pub(crate) fn of_work(header: &Node<'_>, events: &[Node<'_>]) -> Option<(String, &'static str)> {
    let dates_in = |part: &str| header.all(part).flat_map(|part| part.all("date")).find_map(stated);
    let sent = || {
        header
            .all("correspAction")
            .filter(|action| action.attribute("type") == "sent")
            .flat_map(|action| action.all("date"))
            .find_map(stated)
    };
    let created = || {
        dates_in("creation")
            .or_else(|| header.all("creatDate").chain(header.all("creation")).find_map(stated))
    };
    let sources = source_dates(header);
    let of_kind = |kinds: &'static [&str]| {
        sources
            .iter()
            .filter(move |(kind, _)| kinds.iter().any(|known| kind.contains(known)))
            .map(|(_, date)| date.clone())
    };
    let earliest_event = || {
        let listed = events.iter().flat_map(|list| list.all("event")).filter_map(stated);
        let dates = listed.chain(of_kind(&["written", "premiere"]));
        // A play's first printing counts among its events.
        let dates = Vec::from_iter(dates);
        let printed = of_kind(&["print"]).filter(|_| !dates.is_empty());
        dates.iter().cloned().chain(printed).min_by_key(|date| year_of(date))
    };
    let found = |date: Option<String>, source| date.zip(Some(source));
    found(sent(), "correspAction")
        .or_else(|| {
            found(
                dates_in("recording").or_else(|| header.all("recording").find_map(stated)),
                "recording",
            )
        })
        .or_else(|| found(dates_in("setting"), "setting"))
        .or_else(|| found(dates_in("settingDesc"), "setting"))
        .or_else(|| found(created(), "creation"))
        .or_else(|| {
            found(
                header.all("origDate").find_map(stated).or_else(|| dates_in("origin")),
                "origDate",
            )
        })
        .or_else(|| found(earliest_event(), "the earliest event"))
        .or_else(|| found(of_kind(&["first", "original"]).next(), "the first edition"))
        .or_else(|| found(sources.first().map(|(_, date)| date.clone()), "sourceDesc"))
}

/// Each date of a source that is not digital, with its own `type` and those around it, in lower case.
fn source_dates(header: &Node<'_>) -> Vec<(String, String)> {
    fn gather(
        node: &Node<'_>,
        outer_kind: &str,
        is_digital: bool,
        dates: &mut Vec<(String, String)>,
    ) {
        let own = node.attribute("type").to_ascii_lowercase();
        let says = |words: &[&str]| words.iter().any(|word| own.contains(word));
        // A source with a licence was born digital.
        let has_licence = || {
            node.children()
                .any(|child| child.name == "publicationStmt" && child.find(&["licence"]).is_some())
        };
        let is_digital =
            says(&["digital", "electronic", "online", "access", "download", "retriev"])
                || has_licence()
                || (is_digital && !says(&["original", "first", "print"]));
        let kind = if own.is_empty() || outer_kind.contains("first") { outer_kind } else { &own };
        match node.name {
            "date" | "pubDate" | "docDate" if !is_digital => {
                dates.extend(stated(node).map(|date| (kind.to_owned(), date)))
            }
            // These have the dates of people, and of what became of the source.
            "author" | "editor" | "persName" | "person" | "respStmt" | "availability" | "note"
            | "provenance" | "acquisition" | "additional" => {}
            _ => node.children().for_each(|child| gather(child, kind, is_digital, dates)),
        }
    }
    let mut dates = Vec::new();
    header.all("sourceDesc").for_each(|source| gather(source, "", false, &mut dates));
    dates
}

/// What an element's attributes or text give, if that has a year. A span is `FROM/TO`.
pub(crate) fn stated(node: &Node<'_>) -> Option<String> {
    // A `-custom` date counts years as its `datingMethod` does, which may be from another era.
    let method = fold_case(node.attribute("datingMethod"));
    let is_own_era = method.is_empty() || method.contains("julian") || method.contains("gregorian");
    let suffixes = &["", "-iso", "-custom"][..if is_own_era { 3 } else { 2 }];
    let first_of = |names: &[&str]| {
        let is_date = |value: &&str| {
            Period::parse(value).is_some_and(|period| !matches!(period.first_year(), 0 | 9999..))
        };
        let names = suffixes
            .iter()
            .flat_map(|suffix| names.iter().map(move |name| format!("{name}{suffix}")));
        names.map(|name| node.attribute(&name)).find(is_date)
    };
    let from = first_of(&["from", "notBefore"]);
    let to = first_of(&["to", "notAfter"]);
    match (first_of(&["when", "value", "date"]), from, to) {
        (None, Some(from), Some(to)) if from != to => Some(format!("{from}/{to}")),
        (None, None, None) if !is_own_era => None,
        (None, None, None) => in_words(&node.text()),
        (when, from, to) => when.or(from).or(to).map(str::to_owned),
    }
}

/// A date as a person wrote it: in ISO's form where that is plain, and else as it stands.
fn in_words(text: &str) -> Option<String> {
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let plain = text.replace(['.', ' '], "").to_lowercase();
    let is_before_christ = ["bc", "bce", "vchr", "avj-c"].iter().any(|era| plain.ends_with(era));
    match numbers[..] {
        [year] if is_before_christ && !plain.contains("cent") => Some(format!("-{year:0>4}")),
        [from, to] if is_before_christ => Some(format!("-{from:0>4}/-{to:0>4}")),
        [from, to]
            if from.len() == 4 && to.len() == 4 && from < to && text.contains(['-', '–']) =>
        {
            Some(format!("{from}/{to}"))
        }
        [year, month, day] if text.len() == 10 && year.len() == 4 => {
            Some(format!("{year}-{month}-{day}"))
        }
        _ => with_named_month(text, &numbers).or_else(|| year_in(text).map(|_| text.to_owned())),
    }
}

/// ISO's form of a date such as `3. März 1850` or `March 1850`. `numbers` are those in `text`.
fn with_named_month(text: &str, numbers: &[&str]) -> Option<String> {
    let mut months = text.split(|c: char| !c.is_alphabetic()).filter_map(month_named);
    let (Some(month), None) = (months.next(), months.next()) else { return None };
    let date = match *numbers {
        [year] if year.len() == 4 => format!("{year}-{month:02}"),
        [day, year] | [year, day] if year.len() == 4 && day.len() <= 2 => {
            format!("{year}-{month:02}-{day:0>2}")
        }
        _ => return None,
    };
    Period::parse(&date).map(|_| date)
}
