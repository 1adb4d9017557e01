//! The results that are no tables: an outline, a text, and ranked snippets.

use unicode_width::UnicodeWidthStr;

use super::screen::{Ink, cut, shown};
use super::{Collected, Screen};
use crate::ops::Summary;
use crate::output::{Cell, counted, escape_controls};

fn count(cell: &Cell) -> u64 {
    if let Cell::Count(count) = cell { *count } else { 0 }
}

fn is_true(cell: &Cell) -> bool {
    *cell == Cell::Json(true.into())
}

pub(super) fn title(summary: &Summary, screen: &Screen) -> String {
    let id = &summary.facts["text"];
    let title = &summary.facts["metadata"]["title"];
    let line = [id, title].iter().filter_map(|value| value.as_str()).collect::<Vec<_>>().join(": ");
    screen.paint(
        &cut(&escape_controls(&line, ""), screen.width.unwrap_or(usize::MAX), false),
        Ink::Bold,
    ) + "\n"
}

pub(super) fn tree(divs: &Collected, screen: &Screen) -> String {
    // Going backwards, each depth knows whether a later division continues its line.
    let mut continues = Vec::new();
    let mut lines = Vec::new();
    for row in (0..divs.rows.len()).rev() {
        continues.resize(count(divs.cell(row, "depth")).max(1) as usize, false);
        let depth = continues.len() - 1;
        let trunk: String =
            continues[..depth].iter().map(|&goes_on| if goes_on { "│  " } else { "   " }).collect();
        let branch =
            if std::mem::replace(&mut continues[depth], true) { "├─ " } else { "└─ " };
        let sentence =
            Some(shown(divs.cell(row, "s"))).filter(|n| !n.is_empty()).map(|n| format!("s {n}, "));
        let size = format!(
            "  {}{}",
            sentence.unwrap_or_default(),
            counted(count(divs.cell(row, "words")), "word")
        );
        let room = screen.width.map_or(usize::MAX, |width| {
            width.saturating_sub(trunk.width() + 3 + size.width()).max(8)
        });
        lines.push(format!(
            "{trunk}{branch}{}{}\n",
            cut(&shown(divs.cell(row, "label")), room, false),
            screen.paint(&size, Ink::Faint)
        ));
    }
    lines.into_iter().rev().collect()
}

pub(super) fn text(lines: &Collected, screen: &Screen) -> String {
    let rows = 0..lines.rows.len();
    let has_focus = rows.clone().any(|row| is_true(lines.cell(row, "focus")));
    let margin = |row| {
        let speaker = if row == 0 || is_true(lines.cell(row, "starts_paragraph")) {
            shown(lines.cell(row, "speaker"))
        } else {
            String::new()
        };
        let pointer = if is_true(lines.cell(row, "focus")) { ">" } else { "" };
        [pointer.to_owned(), speaker, shown(lines.cell(row, "s"))]
            .iter()
            .filter(|part| !part.is_empty())
            .map(|part| format!("{part} "))
            .collect()
    };
    let margins: Vec<String> = rows.clone().map(margin).collect();
    let indent = margins.iter().map(|margin| margin.width()).max().unwrap_or(0);
    let path = rows
        .clone()
        .find(|&row| is_true(lines.cell(row, "focus")))
        .map(|row| shown(lines.cell(row, "headings")));
    let mut out = path
        .filter(|path| has_focus && !path.is_empty())
        .map(|path| screen.paint(&path, Ink::Faint) + "\n")
        .unwrap_or_default();
    for (row, margin) in rows.zip(margins) {
        let element = shown(lines.cell(row, "element"));
        let is_in_run = row > 0
            && ["u", "l", "item"].contains(&element.as_str())
            && shown(lines.cell(row - 1, "element")) == element;
        if row == 0 || is_true(lines.cell(row, "starts_paragraph")) && !is_in_run {
            out.push('\n');
        }
        let ink = match element.as_str() {
            _ if is_true(lines.cell(row, "focus")) => Ink::Hit,
            "head" => Ink::Bold,
            _ => Ink::Plain,
        };
        for (number, line) in
            screen.wrap(&shown(lines.cell(row, "content")), indent).iter().enumerate()
        {
            let margin = if number == 0 { margin.as_str() } else { "" };
            out += &format!(
                "{}{}{}\n",
                " ".repeat(indent - margin.width()),
                screen.paint(margin, Ink::Faint),
                screen.paint(line, ink)
            );
        }
    }
    out
}

pub(super) fn snippets(sections: &Collected, screen: &Screen) -> String {
    const INDENT: usize = 4;
    let draw = |row| {
        let [text, sentence, path, score] =
            ["text", "s", "headings", "score"].map(|column| shown(sections.cell(row, column)));
        let named = ["entry", "ref"]
            .iter()
            .map(|column| shown(sections.cell(row, column)))
            .find(|name| !name.is_empty());
        let place = format!("{text} {}", named.unwrap_or(sentence));
        let room = screen.width.map_or(usize::MAX, |width| {
            width.saturating_sub(place.width() + score.width() + 4).max(8)
        });
        let first = format!(
            "{}  {}  {}",
            screen.paint(&score, Ink::Faint),
            screen.paint(place.trim_end(), Ink::Bold),
            cut(&path, room, true)
        );
        let snippet = highlighted(
            &sections.cell(row, "snippet").as_text(),
            sections.cell(row, "highlights"),
            screen,
        );
        screen
            .wrap(&snippet, INDENT)
            .iter()
            .fold(first.trim_end().to_owned() + "\n", |all, line| {
                format!("{all}{:INDENT$}{line}\n", "")
            })
    };
    (0..sections.rows.len()).map(draw).collect::<Vec<_>>().join("\n")
}

/// Without colour, guillemets mark the matches.
fn highlighted(snippet: &str, highlights: &Cell, screen: &Screen) -> String {
    let ranges: Vec<[usize; 2]> = serde_json::from_str(&highlights.as_text()).unwrap_or_default();
    let mut chars = snippet.chars();
    let mut taken = 0;
    let mut up_to = |end: usize| {
        let count = end.saturating_sub(std::mem::replace(&mut taken, end));
        escape_controls(&chars.by_ref().take(count).collect::<String>(), "").into_owned()
    };
    let mut out = String::new();
    for [start, end] in ranges {
        out += &up_to(start);
        out += &if screen.has_colour {
            screen.paint(&up_to(end), Ink::Hit)
        } else {
            format!("«{}»", up_to(end))
        };
    }
    out + &up_to(usize::MAX)
}
