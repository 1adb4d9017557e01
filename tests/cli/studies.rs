//! Lists, many queries, profiles, units, and the notes on what could mislead.

use serde_json::{Value, json};

use crate::workdir::Workdir;

fn words(command: &str) -> Vec<&str> {
    command.split(' ').collect()
}

fn two_texts() -> Workdir {
    Workdir::with_texts(&[("A", "NEWS", "a b a c . | B d"), ("B", "FICTION", "a x c , e e")])
}

#[test]
fn a_list_is_a_set_of_values() {
    let dir = two_texts();
    dir.write(
        "l.txt",
        String::from_iter((0..3000).map(|n| format!("w{n}\r\n"))) + "b\r\n.\r\né\r\n",
    );
    dir.write("r.txt", "[ab]\nd\n");
    for (query, hits) in [
        ("[word=$l]", 2),
        ("$l%c", 3),
        ("[word=$l%cd]", 5),
        ("[hw!=$l]", 10),
        ("a $l", 1),
        ("[word=RE($r)]", 5),
        ("[word=$r]", 1),
    ] {
        let rows = dir.rows(&["query", query, "--list", "l=l.txt", "--list", "r=r.txt"]);
        assert_eq!(rows.len(), hits, "{query}");
    }
    assert!(dir.refused(&words("query [hw=$week]")).contains("--list"));
}

#[test]
fn each_row_of_many_queries_is_that_of_the_querys_own_distribution() {
    let dir = Workdir::with_sample();
    let queries = [
        "the",
        "The:C",
        "{be}",
        "{light/N}",
        "_NN?",
        "(tea|storm)",
        "*ing",
        "zyzzyva",
        "[!punctuation]",
        "_AJ0 _{N}",
        "don't",
        "[] []",
        "<vocal/>",
        "<s/>",
        "\"the\" cut 3",
    ];
    dir.write("q.txt", queries.join("\n"));
    for key in ["id", "speaker.sex", "div.type,type"] {
        let all = dir.rows(&["count", "q.txt", "--by", key]);
        for query in queries {
            let has_hits = |row: &&Value| row["count"] != 0;
            let own = all.iter().filter(|row| row["name"] == query).filter(has_hits);
            let own =
                Vec::from_iter(own.map(|row| json!([row["count"], row["words"], row["range"]])));
            let alone = dir.rows(&["distribution", query, "--by", key]);
            let alone = alone.iter().filter(has_hits);
            let alone =
                Vec::from_iter(alone.map(|row| json!([row["count"], row["words"], row["texts"]])));
            assert_eq!(own, alone, "{query} by {key}");
        }
    }
    assert_eq!(dir.column(&words("count q.txt"), "name"), queries);
}

#[test]
fn a_table_of_queries_keeps_its_columns_and_names_a_bad_row() {
    let dir = two_texts();
    dir.write("q.csv", "name;query;count\nwords;a;x\npair;e e;y\n");
    let row = &dir.rows(&words("count q.csv"))[0];
    assert_eq!(json!([row["count"], row["range"], row["file.count"]]), json!([3, 2, "x"]));
    assert!((row["zipf"].as_f64().unwrap() - (3e9f64 / 11.0).log10()).abs() < 1e-6);
    let matrix = dir.rows(&words("count q.csv --by id --wide"));
    assert_eq!(matrix[1], json!({"id": "B", "words": 5, "query.words": 1, "pair": 1}));
    dir.write("bad.txt", "a\n\n[hw=\"a\"\n");
    assert!(dir.refused(&words("count bad.txt")).contains("line 3"));
}

#[test]
fn a_profile_has_the_figures_worked_out_on_paper() {
    let dir = two_texts();
    let row = &dir.rows(&words("profile --sttr-size 4 --mattr-size 5"))[0];
    let counts = ["texts", "words", "sentences", "types", "hapaxes"].map(|name| &row[name]);
    assert_eq!(json!(counts), json!([2, 11, 3, 6, 2]));
    // The runs are `a b a c` and `a x c e`. The windows have 3, 4 and 4 types.
    for (name, value) in [("sttr", 7.0 / 8.0), ("mattr", 11.0 / 15.0), ("lexical_density", 1.0)] {
        assert!((row[name].as_f64().unwrap() - value).abs() < 1e-6, "{name}");
    }
    assert_eq!(dir.rows(&words("profile --by id"))[0]["sttr"], Value::Null);
}

#[test]
fn rates_follow_the_elements_searched_and_the_choice_of_tokens() {
    let dir = Workdir::with_sample();
    let size = |options: &str| {
        dir.rows(&words(&format!("profile {options}")))[0]["words"].as_u64().unwrap()
    };
    assert_eq!(size("--within head") + size("--without head"), size("--case"));
    assert_eq!(size("--within head"), size("--where head.type=*"));
    assert_eq!(size("--without head"), size("--where head.type!=*"));
    assert!(dir.run(&["query", "\"The\" within head"]).err.contains("--within head"));
    let row = &two_texts().rows(&words("distribution a --by type --per tokens"))[0];
    assert_eq!(json!([row["tokens"], row["count"]]), json!([6, 1]));
    assert!((row["share"].as_f64().unwrap() - 1.0 / 3.0).abs() < 1e-6);
    assert_eq!(two_texts().column(&words("freq <s/> --by length"), "length"), ["2", "4", "5"]);
}

#[test]
fn a_unit_takes_the_place_of_texts() {
    let dir = Workdir::with_sample();
    for command in ["freq --by hw", "ngrams 2"] {
        let by_texts = dir.rows(&words(&format!("{command} --dispersion")));
        assert_eq!(dir.rows(&words(&format!("{command} --unit id"))), by_texts);
    }
    let speakers = dir.rows(&words("distribution the --by speaker.id"));
    let range = speakers.iter().filter(|row| row["count"] != 0).count();
    assert_eq!(dir.rows(&words("freq the --unit speaker.id"))[0]["range"], range);
    dir.write("q.txt", "the\n");
    assert_eq!(dir.rows(&words("count q.txt --unit speaker.id"))[0]["range"], range);
    let keywords = two_texts().rows(&words("keywords --where id=A"));
    assert_eq!(
        json!([keywords[0]["word"], keywords[0]["range"], keywords[0]["against_range"]]),
        json!(["b", 1, 0])
    );
    assert!(two_texts().rows(&words("keywords --where id=A --min-range 2")).is_empty());
}

#[test]
fn a_frame_counts_its_n_grams_and_a_multiword_is_one_word() {
    let frames = Workdir::with_texts(&[("A", "NEWS", "a b c . a b c . a x c")])
        .rows(&words("ngrams 3 --frames"));
    assert_eq!(
        json!([frames.len(), frames[0]["frame"], frames[0]["count"], frames[0]["variants"]]),
        json!([1, "a * c", 3, 2])
    );
    let of_course = r#"<w c5="PRF" pos="PREP">of </w><w c5="NN1" pos="SUBST">course </w>"#;
    let text = format!(
        r#"<bncDoc xml:id="A"><wtext><s><mw c5="AV0">{of_course}</mw>{of_course}</s></wtext></bncDoc>"#
    );
    let dir = Workdir::with_files(&[("A.xml", &text)]);
    let rows = dir.rows(&words("freq --multiwords --by word,c5,pos"));
    let row = |row: &Value| {
        json!([row["word"], row["c5"], row["pos"], row["per_million"].as_f64().unwrap().round()])
    };
    assert_eq!(row(&rows[2]), json!(["of course", "AV0", "ADV", 333_333.0]));
    assert_eq!(rows.len(), 3);
}

#[test]
fn json_lines_have_running_text_with_its_speaker_and_gaps() {
    let text = r#"<bncDoc xml:id="A"><teiHeader><person xml:id="P" sex="f"/></teiHeader><stext type="CONVRSN">
        <u who="P"><s n="1"><w>Ask </w><gap desc="name"/><pause/><w>now</w></s><s n="2"><w>Go</w></s></u>
        <u who="Q"><s n="3"><w>No</w></s></u></stext></bncDoc>"#;
    let dir = Workdir::with_files(&[("A.xml", text)]);
    let export = |each: &str| {
        let output = dir.ok(&["export", "--to", "jsonl", "--each", each]);
        Vec::from_iter(output.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()))
    };
    let first = &export("u")[0];
    let found = json!([first["text"], first["speaker"]["sex"], first["keys"]["type"]]);
    assert_eq!(found, json!(["Ask <gap name> now Go", "female", "CONVRSN"]));
    assert_eq!(["s", "p", "u", "div"].map(|each| export(each).len()), [3, 2, 2, 1]);
    assert_eq!(export("text")[0]["text"], "Ask <gap name> now Go\nNo");
}

#[test]
fn look_ahead_labels_on_groups_and_functions_find_what_their_long_forms_do() {
    let dir = Workdir::with_sample();
    for (short, long) in [
        (r#"[c5="AJ0"]* [c5="NN."]+ [: c5!="NN." :]"#, r#"[c5="AJ0"]* [c5="NN."]+ [c5!="NN."]"#),
        (r#""the" [c5="AJ0"]? [: c5="NN1" :]"#, r#""the" [c5="AJ0"]? [c5="NN1"]"#),
        (r#"a:([c5="AJ0"]? [c5="NN1"]) "of" :: a.c5="AJ0""#, r#"[c5="AJ0"] [c5="NN1"] "of""#),
        ("[strlen(word) > 9]", r#"".{10,}""#),
    ] {
        let starts = |query| dir.column(&["query", query], "start");
        assert!(!starts(long).is_empty());
        assert_eq!(starts(short), starts(long), "{short}");
    }
    let hapaxes = dir.rows(&words("freq --by hw --punctuation --max-count 1")).len();
    assert_eq!(dir.rows(&["query", "[f(hw) = 1]"]).len(), hapaxes);
}

#[test]
fn what_could_mislead_gets_a_note_and_a_good_query_gets_none() {
    let dir = Workdir::new();
    dir.ok(&["index", &crate::workdir::in_repository("data-sample/bnc")]);
    let notes = |query| dir.run(&["query", query]).err;
    assert!(notes(r#"[tag="J.*"]{0,3} [tag="N.*"]"#).contains("AJ0|AJC|AJS"));
    assert!(notes(r#"[tag="NNS|NN1"]"#).contains("NN2"));
    assert!(notes(r#"[tag="N.*"]{1,10} containing [][]"#).contains("--strategy longest"));
    assert!(notes("good [n*]").contains("good _{N}"));
    for good in ["n't", "_AJ0 _{N}", r#"[hw="take"] []{0,8} [hw="account"] within s"#] {
        assert!(!notes(good).contains("note"), "{good}: {}", notes(good));
    }
    let word = |form: &str, lemma: &str| {
        format!(r#"<w pos="APPGE" lemma="{lemma}" class="PRON">{form}</w>"#)
    };
    let utterance = word("my", "my") + &word("--ANONnameM", "--anonnamem");
    dir.write("other/S.xml", format!(r#"<text id="S"><u n="1" who="S1">{utterance}</u></text>"#));
    dir.write(
        "bnc/B.xml",
        r#"<bncDoc><wtext><w c5="DPS" hw="i" pos="PRON">my</w></wtext></bncDoc>"#,
    );
    dir.ok(&words("index other -i other.index"));
    dir.ok(&words("index bnc -i bnc.index"));
    let said = dir.run(&words("keywords -i other.index --against-index bnc.index --by hw")).err;
    assert!(said.contains("different rules") && said.contains("placeholder"), "{said}");
}

#[test]
fn each_study_with_lists_in_the_guide_runs_on_the_sample() {
    let dir = Workdir::with_sample();
    let mut sections = include_str!("../../docs/guide.md").split("\n## ");
    let section = sections.find(|section| section.starts_with("Studies with lists")).unwrap();
    let mut commands = 0;
    for line in section.lines().filter(|line| line.starts_with("bncx ")) {
        let mut arguments = crate::manual::arguments(line);
        for argument in &mut arguments {
            *argument = argument.replace("examples/", &crate::workdir::in_repository("examples/"));
        }
        assert!(
            !dir.rows(&Vec::from_iter(arguments.iter().map(String::as_str))).is_empty(),
            "{line}"
        );
        commands += 1;
    }
    assert!(commands >= 8);
}

#[test]
fn what_a_list_would_miss_is_said() {
    let dir = Workdir::with_files(&[("a.txt", "The cat did n't go")]);
    dir.write("l.txt", "the\ndidn't\n");
    let said = dir.run(&["query", "$l", "--list", "l=l.txt"]).err;
    assert!(said.contains("case matters") && said.contains("no token is `didn't`"), "{said}");
}

#[test]
fn a_row_of_count_opens_with_its_query_as_an_argument() {
    let dir = two_texts();
    dir.write("q.txt", "a b\n");
    assert!(dir.ok(&words("count q.txt --with-open --format tsv")).ends_with("\t'a b'\n"));
}

#[test]
fn a_contraction_that_is_found_gets_no_note_that_it_is_missing() {
    let words = "1-2\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n1\tde\tde\tADP\t_\t_\t_\t_\t_\t_\n2\tel\tel\tDET\t_\t_\t_\t_\t_\t_\n\n";
    let dir = Workdir::with_files(&[("a.conllu", words)]);
    let found = dir.run(&["query", "\"del\""]);
    assert!(found.err.contains("1 hit") && !found.err.contains("note"), "{}", found.err);
}

#[test]
fn a_merge_keeps_the_grammar_of_the_index_that_is_merged_into() {
    let dir = two_texts();
    dir.write("other.xml", crate::workdir::bnc_text("OTH", "NEWS", "one more text"));
    dir.write("g.txt", "=next\n1:[] 2:[]\n");
    dir.ok(&words("index other.xml --grammar g.txt -i other"));
    assert!(dir.run(&words("merge other")).err.contains("another grammar"));
    assert_eq!(dir.count(&["_ -next-> _"]), 0);
}

#[test]
fn a_result_does_not_replace_the_indexs_grammar() {
    let dir = two_texts();
    dir.write("g.txt", "=next\n1:[] 2:[]\n");
    dir.ok(&words("index --update --grammar g.txt"));
    assert!(dir.refused(&words("query a -o g.txt")).contains("is made from that file"));
}
