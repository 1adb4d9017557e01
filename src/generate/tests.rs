use std::collections::{BTreeMap, HashSet};
use std::fs;

use super::{Generated, generate};

/// Each file's name and contents.
type Files = BTreeMap<String, String>;

fn corpus(tokens: u64, seed: u64, threads: usize) -> (Generated, Files) {
    let dir = tempfile::tempdir().unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let generated = pool.build().unwrap().install(|| generate(dir.path(), tokens, seed));
    let files = fs::read_dir(dir.path()).unwrap().map(|entry| {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read_to_string(entry.path()).unwrap())
    });
    (generated.unwrap(), files.collect())
}

/// The start tag and text of every token.
fn tokens(files: &Files) -> impl Iterator<Item = &str> {
    let pieces = files.values().flat_map(|xml| xml.split('<'));
    pieces.filter(|piece| piece.starts_with("w ") || piece.starts_with("c "))
}

/// Checks nesting, the rules for `div` and `head`, and the header's counts.
fn assert_valid(xml: &str) {
    let (header, text) = xml.split_once("</teiHeader>").unwrap();
    // Each open element, with the name of its latest child.
    let mut open = vec![("bncDoc", "")];
    let mut counts = BTreeMap::new();
    for piece in text.split('<').skip(1) {
        let (tag, _) = piece.split_once('>').unwrap();
        if let Some(name) = tag.strip_prefix('/') {
            assert_eq!(open.pop().unwrap().0, name);
            continue;
        }
        let name = tag.split([' ', '/']).next().unwrap();
        let (parent, previous) = open.pop().unwrap();
        assert!(name != "head" || parent == "div" && matches!(previous, "" | "head"));
        assert!(previous != "div" || name == "div");
        assert!(parent != "head" || name == "s");
        open.push((parent, name));
        if let Some(level) = tag.strip_prefix("div level=\"") {
            assert!(level.starts_with(&(open.len() - 1).to_string()) && open.len() <= 5);
        }
        if !tag.ends_with('/') {
            open.push((name, ""));
        }
        if parent != "bncDoc" {
            *counts.entry(name).or_insert(0) += 1;
        }
    }
    assert!(open.is_empty());
    assert_eq!(header.matches("<tagUsage").count(), counts.len());
    for (name, count) in counts {
        assert!(header.contains(&format!("gi=\"{name}\" occurs=\"{count}\"")));
    }
}

#[test]
fn a_seed_gives_the_same_bytes_at_any_thread_count() {
    assert!(corpus(100_000, 7, 1) == corpus(100_000, 7, 3));
}

#[test]
fn a_text_cut_at_any_size_is_exact_and_valid() {
    for size in 0..150 {
        let (generated, files) = corpus(size, size % 3, 1);
        assert_eq!(generated.tokens, size);
        assert_eq!(tokens(&files).count() as u64, size);
        files.values().for_each(|xml| assert_valid(xml));
    }
}

#[test]
fn seeds_share_words_but_no_file_names() {
    let (first, second) = (corpus(20_000, 1, 1).1, corpus(20_000, 2, 1).1);
    assert!(first.keys().all(|name| !second.contains_key(name)));
    for files in [first, second] {
        for headword in ["the", "of", "be", "have", "say", "time", "take", "if"] {
            let attribute = format!("hw=\"{headword}\"");
            assert!(tokens(&files).any(|token| token.contains(&attribute)));
        }
    }
}

#[test]
fn the_corpus_has_the_shape_of_the_bnc() {
    let (generated, files) = corpus(250_000, 1, 2);
    files.values().for_each(|xml| assert_valid(xml));
    let xml: String = files.values().map(String::as_str).collect();
    assert_eq!(generated.texts, files.len() as u64);
    assert_eq!(generated.bytes, xml.len() as u64);
    assert_eq!(tokens(&files).count(), 250_000);
    assert!((40..44).contains(&(xml.len() / 250_000)));
    assert!((14..21).contains(&(250_000 / xml.matches("<s ").count())));
    let distinct = tokens(&files).collect::<HashSet<_>>().len();
    assert!((28_000..40_000).contains(&distinct), "{distinct}");
    for feature in ["<mw ", "<pb ", "<u who=", "<person ", "level=\"3\"", "NN1-VVB"] {
        assert!(xml.contains(feature), "{feature}");
    }
}

#[test]
fn a_folder_in_use_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("notes.txt"), "mine").unwrap();
    let error = generate(dir.path(), 10, 1).unwrap_err();
    assert!(error.to_string().contains("name a new or empty folder"));
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
}
