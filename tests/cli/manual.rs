//! The examples and links in the README and the manual.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::workdir::{PROGRAM, Run, Workdir, in_repository};

/// Splits at spaces outside quotes, as a shell does, and drops the program's name.
pub fn arguments(command: &str) -> Vec<String> {
    let mut arguments = vec![String::new()];
    let mut quote = None;
    for c in command.chars() {
        match (c, quote) {
            ('\'' | '"', None) => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            (' ', None) => arguments.push(String::new()),
            _ => arguments.last_mut().unwrap().push(c),
        }
    }
    arguments.into_iter().filter(|argument| !argument.is_empty()).skip(1).collect()
}

/// Codes a saved sample as its reader would: `noun` for a hit after a determiner, and `other` for the rest.
fn code_in_a_spreadsheet(dir: &Workdir, file: &str) {
    let mut rows = crate::coding::sheet(dir, file, "results");
    let left = rows[0].iter().position(|name| name == "left").unwrap();
    for (number, row) in rows.iter_mut().enumerate() {
        row.push(
            if number == 0 {
                "sense"
            } else if row[left].ends_with("the") {
                "noun"
            } else {
                "other"
            }
            .into(),
        );
    }
    crate::coding::save_workbook(dir, file, &rows);
}

#[test]
fn each_study_of_the_guide_runs_on_the_sample() {
    let dir = Workdir::with_sample();
    let commands = Vec::from_iter(
        include_str!("../../docs/guide.md")
            .split("\n## ")
            .find(|section| section.starts_with("Five studies"))
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("bncx ")),
    );
    assert!(commands.len() >= 12);
    for command in commands {
        let arguments = arguments(command);
        let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
        match arguments.iter().position(|argument| *argument == "-o").map(|at| arguments[at + 1]) {
            None => assert!(!dir.rows(&arguments).is_empty(), "{command}"),
            Some(file) => {
                dir.ok(&arguments);
                if file.ends_with(".xlsx") {
                    code_in_a_spreadsheet(&dir, file);
                } else {
                    assert!(
                        fs::read_to_string(dir.path(file)).unwrap().lines().count() > 1,
                        "{command}"
                    );
                }
            }
        }
    }
}

#[test]
fn each_query_has_the_hits_that_it_states() {
    let dir = Workdir::with_sample();
    let blocks = code_blocks(include_str!("../../docs/queries.md"), "sh");
    let examples = Vec::from_iter(blocks.iter().flat_map(|block| block.lines()));
    assert!(examples.len() > 30);
    for example in examples {
        let (command, stated) = example.rsplit_once(" # ").expect(example);
        let stated: usize = stated.split([' ', ',']).next().unwrap().parse().expect(example);
        let arguments = arguments(command);
        assert_eq!(
            dir.rows(&Vec::from_iter(arguments.iter().map(String::as_str))).len(),
            stated,
            "{example}"
        );
    }
}

/// The contents of a page's code blocks in one language.
fn code_blocks(page: &str, language: &str) -> Vec<String> {
    let mut blocks = Vec::new();
    let mut events = Parser::new(page);
    while let Some(event) = events.next() {
        if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) = event
            && &*name == language
        {
            blocks.push(text_until(&mut events, |end| end == TagEnd::CodeBlock));
        }
    }
    blocks
}

fn text_until(events: &mut Parser<'_>, is_end: impl Fn(TagEnd) -> bool) -> String {
    let mut text = String::new();
    for event in events {
        match event {
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::End(end) if is_end(end) => break,
            _ => {}
        }
    }
    text
}

/// Runs a command of the manual in a terminal of 100 columns, and checks that it succeeds.
fn run_example(dir: &Workdir, command: &str) -> Run {
    let mut arguments = arguments(command.split(" # ").next().unwrap());
    for argument in &mut arguments {
        if argument.starts_with("data-sample") {
            *argument = in_repository(argument);
        }
    }
    let run = Run::of(dir.command(PROGRAM, &[]).args(arguments).env("COLUMNS", "100"));
    assert_eq!(run.status, Some(0), "{command}: {}", run.err);
    run
}

#[test]
fn the_commands_of_the_readme_print_what_it_shows_and_no_notes() {
    let readme = include_str!("../../README.md");
    let dir = Workdir::new();
    let mut runs = Vec::new();
    for block in code_blocks(readme, "sh") {
        for command in block.lines().flat_map(|line| line.split(" && ")) {
            if command != "cargo test" {
                let run = run_example(&dir, &command.replace("cargo run --", "bncx"));
                assert!(!run.err.contains("note:"), "{command}: {}", run.err);
                runs.push(run);
            }
        }
    }
    let [_index, first_query, others @ ..] = &runs[..] else { panic!("too few commands") };
    assert_eq!(code_blocks(readme, "text"), [format!("{}{}", first_query.out, first_query.err)]);
    assert!(others.len() >= 3 && others.iter().all(|run| run.out.lines().count() > 1));
}

#[test]
fn the_first_steps_of_the_guide_give_results_on_the_sample() {
    let (first_steps, _) =
        include_str!("../../docs/guide.md").split_once("## Five studies").unwrap();
    let blocks = code_blocks(first_steps, "sh");
    let commands = Vec::from_iter(blocks.iter().flat_map(|block| block.lines()));
    assert!(commands.len() > 20);
    let dir = Workdir::new();
    run_example(&dir, commands[0]);
    for command in &commands[1..] {
        assert!(!run_example(&dir, command).out.is_empty(), "{command}");
    }
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    let mut events = Parser::new(page);
    while let Some(event) = events.next() {
        if let Event::Start(Tag::Heading { .. }) = event {
            let heading = text_until(&mut events, |end| matches!(end, TagEnd::Heading(_)));
            let mut anchor = heading.to_lowercase().replace(' ', "-");
            anchor.retain(|c| c.is_alphanumeric() || "-_".contains(c));
            anchors.push(anchor);
        }
    }
    anchors
}

/// The targets of a page's links and pictures inside the repository.
fn links(page: &str) -> Vec<String> {
    let mut links = Vec::new();
    for event in Parser::new_ext(page, Options::ENABLE_TABLES) {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
            && !dest_url.contains("://")
        {
            links.push(dest_url.into_string());
        }
    }
    links
}

#[test]
fn each_link_leads_to_a_file_and_a_heading_and_the_readme_lists_each_page() {
    let read = |path: &Path| fs::read_to_string(path).unwrap();
    let docs = fs::read_dir(in_repository("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages = Vec::from_iter(docs.filter(|path| path.extension() == Some("md".as_ref())));
    let listed = links(include_str!("../../README.md"));
    let mut faults = Vec::new();
    for page in &pages {
        if !listed.iter().any(|link| page.ends_with(link)) {
            faults.push(format!("the README does not list {}", page.display()));
        }
    }
    pages.extend(["README.md", "CONTRIBUTING.md"].map(|name| PathBuf::from(in_repository(name))));
    for page in &pages {
        for link in links(&read(page)) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_anchor = || anchors(&read(&target)).iter().any(|known| known == anchor);
            if !(target.exists() && (anchor.is_empty() || has_anchor())) {
                faults.push(format!("{} links to {link}", page.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
