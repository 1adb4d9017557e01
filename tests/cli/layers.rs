//! Each layer of the source uses only those below it, as `docs/architecture.md` lists them.

use std::fs;
use std::path::Path;

use regex::Regex;

use crate::workdir::in_repository;

/// From the bottom up.
#[rustfmt::skip]
const LAYERS: [&str; 19] = [
    "error", "support", "corpus", "input", "markup", "tagger", "dialect", "index", "render", "query", "ranking",
    "analysis", "export", "generate", "output", "ops", "web", "cli", "python",
];
const INDEX_LAYERS: [&str; 4] = ["store", "inverted", "write", "build"];

/// Each source file under `folder` that is no test, with its code less tests and comments.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.file_stem().is_some_and(|stem| stem == "tests") {
        } else if path.is_dir() {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let name = path
                .strip_prefix(in_repository("src"))
                .unwrap()
                .to_string_lossy()
                .replace('\\', "/");
            found.push((
                name,
                code.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"),
            ));
        }
    }
    found
}

fn assert_uses_only_lower(layers: &[&str], root: &str, path: &str) {
    let uses = Regex::new(&format!(r"{path}::([a-z_]+)")).unwrap();
    let mut checked = 0;
    for (file, code) in sources(Path::new(&in_repository(&format!("src/{root}")))) {
        let folder = file[root.len()..].split(['/', '.']).next().unwrap();
        let Some(own) = layers.iter().position(|layer| *layer == folder) else { continue };
        for used in uses.captures_iter(&code) {
            assert!(!layers[own + 1..].contains(&&used[1]), "{file} uses {}", &used[0]);
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
fn no_layer_uses_one_above_it() {
    assert_uses_only_lower(&LAYERS, "", "crate");
    assert_uses_only_lower(&INDEX_LAYERS, "index/", "(?:crate::index|super)");
    for entry in fs::read_dir(in_repository("src")).unwrap().map(|entry| entry.unwrap()) {
        assert!(
            !entry.path().is_dir() || LAYERS.contains(&entry.file_name().to_str().unwrap()),
            "{entry:?} is in no layer"
        );
    }
}

#[test]
fn only_the_command_line_names_clap_and_only_the_index_names_tantivy() {
    for (file, code) in sources(Path::new(&in_repository("src"))) {
        assert!(file.starts_with("cli/") || !code.contains("clap"), "{file}");
        assert!(file.starts_with("index/") || !code.contains("tantivy"), "{file}");
    }
}

#[test]
fn no_message_of_the_library_names_a_flag_or_a_command() {
    let names_one = Regex::new(r#"[ "`(]--[a-z{]|`bncx "#).unwrap();
    for (file, code) in sources(Path::new(&in_repository("src"))) {
        let is_front = ["cli/", "web/", "python/"].iter().any(|front| file.starts_with(front));
        assert!(is_front || !names_one.is_match(&code), "{file}: {:?}", names_one.find(&code));
    }
}
