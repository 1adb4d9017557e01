//! Each layer of the source uses only those below it, as `docs/architecture.md` lists them, and
//! no files use one another in a circle.

use regex::Regex;

use crate::imports::{circles, import_graph, sources};

/// From the bottom up.
#[rustfmt::skip]
const LAYERS: [&str; 22] = [
    "error", "note", "support", "text", "corpus", "input", "markup", "tagger", "read", "index", "render", "query",
    "ranking", "analysis", "export", "generate", "output", "ops", "library", "web", "cli", "python",
];
const INDEX_LAYERS: [&str; 4] = ["store", "inverted", "write", "build"];

/// The place among `layers` of the folder or file under `root` that holds `file`.
fn layer_of(file: &str, root: &str, layers: &[&str]) -> Option<usize> {
    let folder = file.strip_prefix(root)?.split(['/', '.']).next()?;
    layers.iter().position(|layer| *layer == folder)
}

#[test]
fn no_layer_uses_one_above_it() {
    let graph = import_graph(&sources());
    assert!(graph["query/search/mod.rs"].contains("index/open.rs"));
    for (file, used) in &graph {
        assert!(
            !file.contains('/') || layer_of(file, "", &LAYERS).is_some(),
            "{file} has no layer"
        );
        for (root, layers) in [("", &LAYERS[..]), ("index/", &INDEX_LAYERS[..])] {
            let Some(own) = layer_of(file, root, layers) else { continue };
            for other in used {
                assert!(layer_of(other, root, layers) <= Some(own), "{file} uses {other}");
            }
        }
    }
}

/// A `mod.rs` and the files in its folder do one job together, so those files may use its types.
#[test]
fn no_files_use_one_another_in_a_circle() {
    let mut graph = import_graph(&sources());
    for (file, used) in &mut graph {
        used.retain(|other| !other.strip_suffix("mod.rs").is_some_and(|it| file.starts_with(it)));
    }
    let describe = |circle: &Vec<&str>| -> String {
        let within = |file: &str| {
            Vec::from_iter(graph[file].iter().filter(|used| circle.contains(&used.as_str())))
        };
        circle.iter().map(|file| format!("{file} uses {:?}\n", within(file))).collect()
    };
    let found: Vec<String> = circles(&graph).iter().map(describe).collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn only_the_command_line_names_clap_and_only_the_index_names_tantivy() {
    for (file, code) in sources() {
        assert!(file.starts_with("cli/") || !code.contains("clap"), "{file}");
        assert!(file.starts_with("index/") || !code.contains("tantivy"), "{file}");
    }
}

#[test]
fn no_message_of_the_library_names_a_flag_or_a_command() {
    let names_one = Regex::new(r#"[ "`(]--[a-z{]|`bncx "#).unwrap();
    for (file, code) in sources() {
        let is_front = ["cli/", "web/", "python/"].iter().any(|front| file.starts_with(front));
        assert!(is_front || !names_one.is_match(&code), "{file}: {:?}", names_one.find(&code));
    }
}
