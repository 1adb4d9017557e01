//! Reads the crate's source, and finds which file uses which.
//!
//! A name is followed through re-exports to the file that defines it, so `use crate::Index`,
//! `use crate::{index::Index}` and `use super::Index` all lead to `index/open.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

use crate::workdir::in_repository;

type ModulePath = Vec<String>;

/// Each file under `src/` that is no test, with its code less tests and comments.
pub fn sources() -> BTreeMap<String, String> {
    fn walk(folder: &Path, found: &mut BTreeMap<String, String>) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.file_stem().is_some_and(|stem| stem == "tests") {
                continue;
            }
            if path.is_dir() {
                walk(&path, found);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
                let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
                let code: Vec<&str> = lines.filter(|line| !line.trim().starts_with("//")).collect();
                let name = path.strip_prefix(in_repository("src")).unwrap().to_string_lossy();
                found.insert(name.replace('\\', "/"), code.join("\n"));
            }
        }
    }
    let mut found = BTreeMap::new();
    walk(Path::new(&in_repository("src")), &mut found);
    found
}

fn module_of(file: &str) -> ModulePath {
    let parts = file.trim_end_matches(".rs").split('/');
    parts.filter(|part| !["mod", "lib"].contains(part)).map(String::from).collect()
}

/// The paths of one `use`, with its braces multiplied out.
fn flatten(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.trim().to_owned()] };
    let mut depth = 0;
    let items = rest[..rest.rfind('}').unwrap()].split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let items = items.filter(|item| !item.trim().is_empty()).flat_map(flatten);
    items.map(|item| format!("{}{item}", prefix.trim())).collect()
}

fn absolute(path: &str, from: &[String]) -> ModulePath {
    let mut whole = from.to_vec();
    for part in path.split("::") {
        match part {
            "crate" => whole.clear(),
            "super" => drop(whole.pop()),
            "self" => {}
            _ => whole.push(part.to_owned()),
        }
    }
    whole
}

/// For each file, the files that define what it uses. A re-export is not a use.
pub fn import_graph(sources: &BTreeMap<String, String>) -> BTreeMap<String, BTreeSet<String>> {
    let statement = Regex::new(r"(?m)^\s*(pub(?:\([a-z: ]+\))? )?use ([^;]+);").unwrap();
    let inline_path = Regex::new(r"\b[a-z_0-9]+(?:::\w+)+").unwrap();
    let files: BTreeMap<ModulePath, &String> =
        sources.keys().map(|file| (module_of(file), file)).collect();
    // What each imported name stands for, under the module that imports it.
    let mut aliases: BTreeMap<ModulePath, ModulePath> = BTreeMap::new();
    let mut used: Vec<(&String, ModulePath)> = Vec::new();
    for (module, &file) in &files {
        for found in statement.captures_iter(&sources[file]) {
            for item in flatten(&found[2]) {
                let (path, alias) = item.split_once(" as ").unzip();
                let target = absolute(path.unwrap_or(&item), module);
                let name = alias.unwrap_or(target.last().unwrap());
                aliases.insert(absolute(name, module), target.clone());
                if found.get(1).is_none() {
                    used.push((file, target));
                }
            }
        }
        let code = statement.replace_all(&sources[file], "");
        let paths = inline_path.find_iter(&code).map(|path| absolute(path.as_str(), module));
        used.extend(paths.map(|path| (file, path)));
    }
    let defining_file = |mut path: ModulePath| loop {
        let depth = (0..=path.len()).rfind(|&depth| files.contains_key(&path[..depth])).unwrap();
        match path
            .get(..=depth)
            .and_then(|name| aliases.get(name).filter(|to| !to.starts_with(name)))
        {
            Some(target) => path = [target, &path[depth + 1..]].concat(),
            None => return files[&path[..depth]].clone(),
        }
    };
    let mut graph: BTreeMap<String, BTreeSet<String>> =
        sources.keys().map(|file| (file.clone(), BTreeSet::new())).collect();
    for (file, path) in used {
        let target = defining_file(path);
        if target != *file {
            graph.get_mut(file).unwrap().insert(target);
        }
    }
    graph
}

/// The groups of files in which each file uses each other one, directly or not.
pub fn circles(graph: &BTreeMap<String, BTreeSet<String>>) -> BTreeSet<Vec<&str>> {
    let reachable = |start: &String| {
        let (mut seen, mut waiting) = (BTreeSet::new(), Vec::from_iter(&graph[start]));
        while let Some(file) = waiting.pop() {
            if seen.insert(file.as_str()) {
                waiting.extend(&graph[file]);
            }
        }
        seen
    };
    let reach: BTreeMap<&str, BTreeSet<&str>> =
        graph.keys().map(|file| (file.as_str(), reachable(file))).collect();
    let circle_of = |file: &&str| -> Vec<&str> {
        reach[file].iter().copied().filter(|other| reach[other].contains(file)).collect()
    };
    reach.keys().map(circle_of).filter(|circle| !circle.is_empty()).collect()
}

#[test]
fn a_use_is_seen_through_braces_and_re_exports() {
    let sources = [
        ("lib.rs", "pub use high::Top;"),
        ("high/mod.rs", "pub use top::Top;"),
        ("high/top.rs", "use crate::by_name::Low;"),
        ("by_name.rs", "use crate::Top;"),
        ("in_braces.rs", "use crate::{by_name::{self, Low}, high::Top as Other};"),
        ("inline.rs", "fn new() -> crate::Top { todo!() }"),
    ];
    let graph = import_graph(&sources.map(|(file, code)| (file.into(), code.into())).into());
    for file in ["by_name.rs", "in_braces.rs", "inline.rs"] {
        assert!(graph[file].contains("high/top.rs"), "{file}");
    }
    assert_eq!(circles(&graph), [vec!["by_name.rs", "high/top.rs"]].into());
}
