//! Dates, numbers, tables and lists as people write them: each is read as it was meant, or a message says why not.

use crate::workdir::Workdir;

fn essays() -> Workdir {
    Workdir::with_files(&["a.txt", "b.txt", "c.txt", "d.txt"].map(|name| (name, "It was light.")))
}

fn texts_where(dir: &Workdir, condition: &str) -> String {
    dir.column(&["query", "light", "--where", condition], "text").join(" ")
}

/// What indexing with this table of metadata says.
fn index_with(dir: &Workdir, table: &str) -> String {
    dir.write("m.csv", table);
    let run = dir.run(&["index", "texts", "--metadata", "m.csv"]);
    assert_eq!(run.status, Some(0), "{}", run.err);
    run.err
}

#[test]
fn dates_in_front_matter_are_converted_and_an_unclear_one_is_in_no_month() {
    let dir = Workdir::new();
    for (id, date) in
        [("a", "25/11/2001"), ("b", "25 November 2001"), ("c", "2001-11-25"), ("d", "03/04/2001")]
    {
        dir.write(&format!("texts/{id}.md"), format!("---\ndate: {date}\n---\nlight"));
    }
    let said = dir.run(&["index", "texts"]).err;
    assert!(said.contains("`03/04/2001`") && said.matches("not clear").count() == 1, "{said}");
    assert_eq!(texts_where(&dir, "date=2001-11-25"), "a b c");
    assert_eq!(texts_where(&dir, "date=2001-01-01..2001-01-31"), "");
    assert_eq!(texts_where(&dir, "date=2001-01-01..2001-12-31"), "a b c d");
    assert_eq!(texts_where(&dir, "year=2001.."), "a b c d");
}

#[test]
fn a_missing_value_leaves_decimal_commas_readable() {
    let dir = essays();
    for missing in ["NA", "-", "absent"] {
        index_with(&dir, &format!("id;score\na;1,5\nb;2\nc;{missing}\nd;1,75\n"));
        assert_eq!(texts_where(&dir, "score=1..2"), "a b d");
    }
    assert!(index_with(&dir, "id;score\na;1,5\nb;2\nc;about 3\n").contains("comma of `1,5`"));
}

#[test]
fn rows_that_go_by_a_repeated_id_are_warned_of() {
    let dir = Workdir::with_files(&[("2023/essay.txt", "light"), ("2024/essay.txt", "light")]);
    for row in ["essay", "essay-2"] {
        assert!(index_with(&dir, &format!("id,level\n{row},B1\n")).contains("rows by path"));
    }
    assert!(!index_with(&dir, "id,level\n2024/essay.txt,B1\n").contains("rows by path"));
    assert_eq!(texts_where(&dir, "level=B1"), "essay-2");
}

#[test]
fn a_title_as_wide_as_the_table_is_no_header() {
    let dir = essays();
    for title in ["Essay metadata,2024\n\n", "Essay metadata,2024\n", "By,Ann\nFor,Bo\n,\n", ""] {
        index_with(&dir, &format!("{title}id,level\n\na,B1\nb,C1\n"));
        assert_eq!(texts_where(&dir, "level=B1"), "a", "{title}");
    }
    assert!(index_with(&dir, "By,Ann\n\nessay,level\na,B1\n").contains("if it is a title"));
}

#[test]
fn separators_in_a_list_are_refused_or_noted() {
    let dir = essays();
    let query = ["query", "[word=$L]", "--list", "L=l.txt"];
    for list in ["light,\nbag,\ntable,\n", "word,freq\nlight,12\nbag,3\n", "light;1.5\n"] {
        dir.write("l.txt", list);
        assert!(dir.refused(&query).contains("found a separator"), "{list}");
    }
    dir.write("l.txt", "light\nbag,\ntable\n");
    assert!(dir.run(&query).err.contains("`bag,` is read as one value"));
    dir.write("l.txt", "light\n,\n1,000\n\"bag,\"\n");
    assert!(!dir.run(&query).err.contains("separator"));
    for file in ["q.txt", "q.csv"] {
        dir.write(file, "was;\ncafé;\n");
        assert!(dir.run(&["count", file]).err.contains("each line ends in `;`"), "{file}");
    }
}

#[test]
fn messages_name_the_true_cause() {
    let dir = Workdir::with_files(&[("a.txt", "It was light."), ("b.txt", "So dark.")]);
    dir.write("q.txt", "[word=“was”]\n");
    let said = dir.refused(&["count", "q.txt"]);
    assert!(said.contains("straight quotation") && said.contains(r#"[word="was"]"#), "{said}");
    let said = dir.run(&["query", "light", "--where", "id=b"]).err;
    assert!(said.contains("but not in the subcorpus"), "{said}");
    std::fs::rename(dir.path("texts/b.txt"), dir.path("texts/c.txt")).unwrap();
    assert!(dir.run(&["index", "--update"]).err.contains("counted twice"));
}

#[test]
fn plain_text_beside_xml_is_pointed_out_and_has_no_tags() {
    let dir = Workdir::with_texts(&[("A", "NEWS", "a storm"), ("B", "NEWS", "a light")]);
    dir.write("texts/README.md", "About it.");
    assert!(!dir.run(&["index", "texts"]).err.contains("--also"));
    dir.write("texts/c.md", "so dark");
    assert!(dir.run(&["index", "texts"]).err.contains("--also text"));
    dir.ok(&["index", "texts", "--also", "text"]);
    let table = dir.ok(&["ngrams", "2", "--by", "tag", "--min-count", "1", "--format", "table"]);
    assert!(table.contains("(none) (none)"), "{table}");
}
