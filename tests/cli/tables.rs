//! `--metadata` and `--speakers`.

use crate::workdir::Workdir;

const TALK: &str = "<TEI xml:id='talk'><text><u who='#a'>aye</u><u who='#b'>no no</u></text></TEI>";

fn corpus() -> Workdir {
    Workdir::with_files(&[("one.xml", TALK), ("café.xml", "<TEI><text>tide</text></TEI>")])
}

#[test]
fn a_table_is_read_as_people_save_it() {
    let dir = corpus();
    let utf16: Vec<u8> = "\u{FEFF}id\tplace\r\ncafé\tÅ, B\r\ntalk\tC\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for table in [
        "id,place\ncafé,\"Å, B\"\ntalk,C\n".as_bytes(),
        "\u{FEFF}Our texts, 2024;;\r\n;;\r\nID;Place;\r\n\r\nCAFE\u{301}.XML; Å, B ;\r\ntexts\\one.xml;C;\r\n".as_bytes(),
        b"sep=;\rid;place\rcaf\xE9;\xC5, B\rone;C",
        &utf16,
    ] {
        dir.write("t.csv", table);
        dir.ok(&["index", "texts", "--metadata", "t.csv"]);
        assert_eq!(dir.column(&["texts"], "place"), ["Å, B", "C"], "{}", String::from_utf8_lossy(table));
    }
}

#[test]
fn a_doubtful_table_is_refused_with_its_line_and_cause() {
    let dir = corpus();
    for (table, cause) in [
        ("talk,1990\ncafé,1991\n", "t.csv:1:1: error: `talk` is a text"),
        ("id,year\n\ntalk,1990\ntalk,1991\n", "t.csv:4:1: error: `talk` has another row on line 3"),
        ("id,year,Year\ntalk,1,2\n", "two columns"),
        ("id,title\ncafé,Ebb\ntalk,Salt, tar\n", "t.csv:3:1: error: `tar` is in column 3"),
        ("id;a,b\ntalk;c,d\n", "the separator may be"),
        ("id,title\ntalk,\"Salt\ncafé,Ebb\n", "never closed"),
        ("talk\n", "two columns or more"),
    ] {
        dir.write("t.csv", table);
        let said = dir.refused(&["index", "texts", "--metadata", "t.csv"]);
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn keys_from_tables_reach_stored_texts_and_outlast_a_change_of_their_file() {
    let dir = corpus();
    dir.write("t.csv", "id,date\ntalk,1990-05-01\nnone,1991\n");
    dir.write("s.csv", "id,Sex,Age group\n#B,F,60+\n");
    let said =
        dir.run(&["index", "--update", "texts", "--metadata", "t.csv", "--speakers", "s.csv"]).err;
    assert!(said.contains("t.csv:3:1: warning: the row for `none` fits no text"), "{said}");
    assert!(said.contains("speakers with no record: 1, such as a"), "{said}");
    dir.write("texts/one.xml", TALK.replace("no no", "no no no"));
    dir.ok(&["index", "--update", "texts"]);
    assert_eq!(
        dir.count(&[
            "no",
            "--where",
            "year=1990",
            "--where",
            "speaker.sex=female",
            "--where",
            "speaker.age_group=60+"
        ]),
        3
    );
    assert_eq!(dir.json(&["info"])["account"]["key_sources"]["year"][0], "the table t.csv");
}

#[test]
fn dates_are_read_as_spreadsheets_write_them_and_never_guessed() {
    let dir = corpus();
    let index = |first: &str, second: &str| {
        dir.write("t.csv", format!("id;date\ncafé;{first}\ntalk;{second}\n"));
        dir.run(&["index", "texts", "--metadata", "t.csv"])
    };
    for (first, second) in [
        ("04/03/1999", "25/11/2001"),
        ("3/4/1999 10:30", "11/25/2001"),
        ("4.3.1999", "2001/11/25"),
        ("4 Mar 1999", "November 25th, 2001"),
        ("19990304", "２００１－１１－２５"),
    ] {
        assert!(!index(first, second).err.contains("warning"), "{first}");
        assert_eq!(dir.column(&["texts"], "date"), ["1999-03-04", "2001-11-25"]);
    }
    assert!(
        index("04/03/1999", "2001.0").err.contains("t.csv:2:1: warning: the date `04/03/1999`")
    );
    assert_eq!(dir.column(&["texts"], "date"), ["04/03/1999", "2001"]);
    assert!(index("1999", "37220").err.contains("t.csv:3:1: error: the date `37220`"));
}

#[test]
fn numbers_are_read_as_spreadsheets_write_them_and_never_guessed() {
    let dir = corpus();
    for (cells, values, is_doubtful) in [
        (["1 200,5", "-7,25"], ["1200.5", "-7.25"], false),
        (["1.200", "7,25"], ["1200", "7.25"], false),
        (["1,200", "7.25"], ["1200", "7.25"], false),
        (["1.200", "007"], ["1.200", "007"], false),
        (["1,2", "1,2,3"], ["1,2", "1,2,3"], false),
        (["1,200", "7"], ["1,200", "7"], true),
    ] {
        dir.write("t.csv", format!("id;score\ncafé;{}\ntalk;{}\n", cells[0], cells[1]));
        let said = dir.run(&["index", "texts", "--metadata", "t.csv"]).err;
        assert_eq!(said.contains("t.csv:2:1: warning: the comma"), is_doubtful, "{said}");
        assert_eq!(dir.column(&["texts"], "score"), values);
    }
}

#[test]
fn the_ids_may_follow_a_margin_or_row_numbers() {
    let dir = corpus();
    for table in
        ["Essays\n,,id,level\n,,café,B1\n,,talk,C2\n", "\"\",file,level\n1,café,B1\n2,talk,C2\n"]
    {
        dir.write("t.csv", table);
        dir.ok(&["index", "texts", "--metadata", "t.csv"]);
        assert_eq!(dir.column(&["texts"], "level"), ["B1", "C2"]);
    }
    dir.write("t.csv", "id,level\n");
    assert!(dir.run(&["index", "texts", "--metadata", "t.csv"]).err.contains("has no rows"));
}

#[test]
fn a_range_takes_numbers_with_fractions() {
    let dir = corpus();
    dir.write("t.csv", "id,score\ncafé,6.5\ntalk,7\n");
    dir.ok(&["index", "texts", "--metadata", "t.csv"]);
    let scores = |range| dir.column(&["texts", "--where", range], "score");
    assert_eq!(scores("score=6..7"), ["6.5", "7"]);
    assert_eq!(scores("score=6.75.."), ["7"]);
    assert_eq!(scores("score=..6.5"), ["6.5"]);
}

#[test]
fn author_and_genre_may_have_several_values() {
    let dir = corpus();
    dir.write("t.csv", "id,author,title\ncafé,Ann Lee; Bo Roy,Ebb; flow\ntalk,Bo Roy,Ebb\n");
    dir.ok(&["index", "texts", "--metadata", "t.csv"]);
    let texts = |condition| dir.column(&["texts", "--where", condition], "text");
    assert_eq!(texts("author=Bo Roy"), ["café", "talk"]);
    assert_eq!(texts("title=Ebb"), ["talk"]);
}

#[test]
fn each_row_of_a_table_is_a_text_in_any_format() {
    let dir = Workdir::new();
    let rows = [
        ["id", "Party", "date", "language", "body"],
        ["p1", "Green", "4 Mar 1999", "", "The tide rose.\n\nIt fell."],
        ["p2", "Blue", "", "", ""],
        ["", "Blue", "2001-11-25T10:30:00Z", "fr", "\"l'eau\", dit-il"],
    ];
    for (name, separator) in [("csv/posts.csv", ","), ("tsv/posts.tsv", "\t")] {
        let quoted = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
        dir.write(name, rows.map(|row| row.map(quoted).join(separator)).join("\r\n"));
    }
    let object = |row: &[&str; 5]| {
        let pairs = rows[0].iter().zip(row).map(|(key, cell)| (key.to_string(), (*cell).into()));
        format!("{}\n", serde_json::Value::Object(pairs.collect()))
    };
    dir.write("json/posts.jsonl", String::from_iter(rows[1..].iter().map(object)));
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
    dir.write("book/posts.xlsx", book.save_to_buffer().unwrap());

    let said = dir.run(&["index", "csv/posts.csv", "--text-column", "body"]).err;
    assert!(said.contains("posts.csv:5:1: warning: this row has no words"), "{said}");
    assert_eq!(dir.column(&["texts"], "text"), ["p1", "posts-3"]);
    assert_eq!(dir.column(&["texts"], "date"), ["1999-03-04", "2001-11-25"]);
    assert_eq!(dir.count(&["eau", "--where", "party=Blue", "--where", "year=2001"]), 1);
    assert_eq!(dir.json(&["info"])["elements"]["p"], 3);
    for path in ["tsv", "json", "book", "book/posts.xlsx"] {
        dir.ok(&["index", path, "--text-column", "Body", "-i", "other"]);
        assert_eq!(dir.fingerprint("other"), dir.fingerprint("bncx-index"), "{path}");
    }
    assert!(dir.refused(&["index", "csv", "--text-column", "post"]).contains("id, Party, date"));
    assert!(dir.run(&["index", "csv/posts.csv"]).err.contains("--text-column"));
}

#[test]
fn info_counts_a_joint_speech_for_the_value_of_each_speaker() {
    let speeches =
        "<sp who='#a #b'><l>aye aye</l></sp><sp who='#a'><l>so</l></sp><sp who='#c'><l>no</l></sp>";
    let dir = Workdir::with_files(&[("play.xml", &format!("<TEI><text>{speeches}</text></TEI>"))]);
    dir.write("s.csv", "id,house\na,York\nb,Lancaster\n");
    dir.ok(&["index", "--update", "--speakers", "s.csv"]);
    assert_eq!(
        dir.json(&["info"])["metadata"]["speaker.house"],
        serde_json::json!([
            {"value": "Lancaster", "texts": 1, "words": 2},
            {"value": "York", "texts": 1, "words": 3},
            {"value": "", "texts": 1, "words": 1},
        ])
    );
}
