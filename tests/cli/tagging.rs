//! `bncx index --tagger`

use crate::workdir::{Workdir, in_repository};

/// Has two models, `a.model` and `b.model`.
fn with_models(files: &[(&str, &str)]) -> Workdir {
    let dir = Workdir::new();
    dir.ok(&["index", &in_repository("data-sample/bnc"), "-i", "bnc"]);
    dir.ok(&["tagger", "train", "-i", "bnc", "-o", "a.model"]);
    dir.ok(&["tagger", "train", "-i", "bnc", "--where", "type!=NEWS", "-o", "b.model"]);
    files.iter().for_each(|(name, content)| dir.write(name, content));
    dir
}

#[test]
fn plain_text_is_split_and_tagged_as_the_bnc_is() {
    let dir = with_models(&[(
        "a.md",
        "# The sea\n\nI don’t see the well-known wall. It fell.\n\n```\ndon't\n```\n",
    )]);
    dir.ok(&["index", "a.md", "--tagger", "a.model"]);
    assert_eq!(
        dir.count(&[r#""do" "n't" [] [c5="AT0" & hw="the" & pos="ART"] "well-known" within s"#]),
        1
    );
    assert_eq!(dir.count(&[r#""\." "It" within s"#]), 0);
    assert_eq!(dir.count(&[r#""don't" within code"#]), 1);
    assert_eq!(dir.column(&["query", "fell"], "left"), ["sea I don't see the well-known wall. It"]);
    let info = dir.json(&["info"]);
    assert_eq!([&info["sentences"], &info["heads"], &info["words"]], [3, 1, 11]);
    assert_eq!(info["account"]["model_labelled_words"], 11);
    assert!(dir.ok(&["info"]).contains("11 model-labelled"));
}

#[test]
fn tei_keeps_its_regions_and_asides_and_its_own_tags() {
    let tei = |language, body| {
        format!("<TEI xml:lang='{language}'><text><body>{body}</body></text></TEI>")
    };
    let verse = "<lg><l>We can't go<note>It's far.</note></l><l>home. The sea-<hi>wall</hi></l><l>fell.</l></lg>";
    let dir = with_models(&[
        ("texts/a.xml", &tei("en", verse)),
        ("texts/b.xml", &tei("fr", "<p>La mer</p>")),
        ("texts/c.xml", &tei("en", "<head>Nets</head><p><w pos='N'>a</w> <w pos='N'>b</w></p>")),
    ]);
    assert!(dir.run(&["index", "texts", "--tagger", "a.model"]).err.contains("`fr`"));
    for (query, count) in [
        (r#""ca" "n't" "go" "home" "\." within s"#, 1),
        (r#""go" "home" within l"#, 0),
        (r#""sea-wall" within hi"#, 1),
        (r#""It" "'s" within note"#, 1),
        (r#"[c5=".+"]"#, 14),
    ] {
        assert_eq!(dir.count(&[query]), count, "{query}");
    }
    let account = &dir.json(&["info"])["account"];
    assert_eq!(
        [&account["aside_words"]["note"], &account["untagged_words"], &account["tagged_words"]],
        [3, 3, 2]
    );
    let exported = dir.ok(&["export", "--to", "text"]);
    assert_eq!(exported.matches("sea-wall").count(), 1, "{exported}");
}

#[test]
fn an_update_never_mixes_tags_in_silence() {
    let dir = with_models(&[("texts/a.txt", "The sea fell."), ("texts/b.txt", "We don't.")]);
    let update = |path, model| ["index", path, "--update", "--tagger", model];
    dir.ok(&["index", "texts"]);
    assert_eq!(dir.column(&update("texts/a.txt", "a.model"), "files_read"), ["2"]);
    dir.write("texts/c.txt", "A wall.");
    assert_eq!(dir.column(&["index", "--update"], "files_read"), ["1"]);
    assert_eq!(dir.json(&["info"])["account"]["untagged_words"], 0);
    let before = dir.fingerprint("bncx-index");
    std::fs::rename(dir.path("texts/c.txt"), dir.path("c.txt")).unwrap();
    assert!(dir.refused(&update("texts", "b.model")).contains("beside those of another"));
    std::fs::rename(dir.path("c.txt"), dir.path("texts/c.txt")).unwrap();
    dir.write("texts/e.txt", "A boat.");
    std::fs::rename(dir.path("a.model"), dir.path("lent.model")).unwrap();
    assert!(dir.refused(&["index", "--update"]).contains("--tagger"));
    std::fs::rename(dir.path("lent.model"), dir.path("a.model")).unwrap();
    assert_eq!(dir.fingerprint("bncx-index"), before);
    std::fs::rename(dir.path("texts"), dir.path("moved")).unwrap();
    dir.ok(&update("moved", "b.model"));
    dir.ok(&["index", "moved", "--tagger", "b.model", "-i", "fresh"]);
    assert_eq!(dir.fingerprint("bncx-index"), dir.fingerprint("fresh"));
    dir.write("d.txt", "A net.");
    dir.ok(&["index", "d.txt", "--tagger", "a.model", "-i", "other"]);
    assert!(dir.run(&["merge", "other"]).err.contains("mixes the tags"));
    assert!(dir.refused(&["index", "d.txt", "--tagger", "d.txt"]).contains("not a tagger's model"));
}
