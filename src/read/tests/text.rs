//! Plain text and Markdown.

use super::*;

fn try_named(name: &str, content: &str) -> Reading {
    read_path(&Scratch::new().write(name, content))
}

#[track_caller]
fn read_named(name: &str, content: &str) -> Reading {
    let reading = try_named(name, content);
    assert_eq!(reading.problems, []);
    reading
}

#[test]
fn sentences_end_at_stops_but_not_at_abbreviations() {
    let sentences = [
        "1. Mr. J. Lee saw No. 5, e.g. Ann.",
        "“Go!” she said.",
        "It cost 3.50 . . . or less?",
        "So did I.",
        "(Yes.)",
        "海だ。",
        "行く。",
    ];
    assert_eq!(read_named("a.txt", &sentences.join("\n")).within("s"), sentences);
}

#[test]
fn long_lines_are_paragraphs_unless_they_are_wrapped() {
    let long = "tide ".repeat(18);
    assert_eq!(
        read_named("a.txt", &format!("Title\r{long}ends.\r{long}ends.")).within("p").len(),
        3
    );
    assert_eq!(
        read_named("a.txt", &format!("{long}\n{long}\nends.\n \nNext.")).within("p").len(),
        2
    );
}

#[test]
fn emphasis_and_unseen_characters_are_no_part_of_a_word() {
    let reading =
        read_named("a.txt", "_The_ _“old sea”_ snake_case ___ har\u{AD}bour\u{C}wall\u{1A}");
    assert_eq!(reading.line(), "The “old sea” snake_case ___ harbour wall");
}

#[test]
fn emphasis_may_be_on_a_part_of_a_word() {
    let reading = read_named("a.txt", "_any_body her_self_, _snake_case_ a_b_c");
    assert_eq!(reading.line(), "anybody herself, snake_case a_b_c");
}

#[test]
fn a_hyphen_at_a_lines_end_goes_by_the_texts_own_spelling() {
    let line = |text: &str| read_named("a.txt", text).line();
    assert_eq!(
        line("a sea-\r\n  wall, pre-\nand post, har\u{AD}\nbour -\nso sea wall"),
        "a sea-wall, pre- and post, harbour - so sea wall"
    );
    assert_eq!(
        line("Harbour har-\nbour, tide ti-\nde, sea-wall sea-\nwall, ves-\nsel, Anglo-\nFrench"),
        "Harbour harbour, tide tide, sea-wall sea-wall, vessel, Anglo-French"
    );
}

#[test]
fn untagged_tei_plain_text_and_markdown_give_the_same_words() {
    for (lines, words) in [
        ("pre-\nand post-war Holl-\nand, in Holland", "pre - and post - war Holland , in Holland"),
        ("Engl-\nand. Ost-\nund West", "England . Ost - und West"),
        ("a-b a-\nb c-d c-\nd half-\nmast", "a - b a - b c - d c - d half - mast"),
        ("ves-\nsel ti¬\nde HAR-\nBOUR Anglo-\nFrench", "vessel tide HARBOUR Anglo - French"),
        ("\u{202B}ﬁr\u{2060}st\u{200F}, don’t \u{200E} a\u{200B}b", "first , don't a b"),
        ("ሐመረ፡ንጉሥ፡ ባሕር። བོད་ཡིག", "ሐመረ ንጉሥ ባሕር ። བོད ཡིག"),
    ] {
        assert_eq!(read(tei(&lines.replace('\n', "<lb/>"))).words().join(" "), words);
        for name in ["a.txt", "a.md"] {
            assert_eq!(read_named(name, lines).words().join(" "), words, "{name}");
        }
    }
}

#[test]
fn a_chain_of_lines_that_end_in_hyphens_makes_no_endless_word() {
    let reading = read_named("a.txt", &"abc-\n".repeat(20_000));
    assert_eq!(reading.words().concat().replace('-', ""), "abc".repeat(20_000));
    assert!(reading.words().iter().all(|word| word.len() < 70));
}

#[test]
fn front_matter_is_no_text_however_it_is_typed() {
    for (front, keys) in [
        ("---\n_edit: 3\nog:image:\ta.png\nlevel:B1\n---", "_edit=3|og:image=a.png|level=B1"),
        (
            "---\ntags: [\n  a, # one\n  b\n]\ntitle: \"A #1\n  b\" # c\n---",
            "tags=a\u{1F}b|title=A #1 b",
        ),
        ("---\nby:\n- name: A\n  at: U\n- name: B\n  at: V\n...", "by=A\u{1F}B|by.at=U\u{1F}V"),
        (
            "---\nto:\n  - \"a: b\"\n  - http://c\nn: 'Tis\n  so\n---",
            "to=a: b\u{1F}http://c|n='Tis so",
        ),
        (
            "+++\ntitle = \"A = b\"\nby = [\n  \"A\",\n  \"B\",\n]\n\n[extra]\nnote = \"\"\"\nc\n\"\"\"\n+++",
            "title=A = b|by=A\u{1F}B|extra.note=c",
        ),
    ] {
        let reading = try_named("a.md", &format!("{front}\nx"));
        assert_eq!(listed(&reading.batch.texts[0].metadata).join("|"), keys);
        assert_eq!(reading.words(), ["x"]);
    }
}

#[test]
fn markdown_gives_what_a_reader_sees() {
    let reading = read_named(
        "a.md",
        "<div align=center>A &amp; B<!-- no --></div>\n\n# One\n\n### Two\n\n- [li**nk**](x.html) ![alt](y.png)\n\n## Three\n\n> # Four\n\n| a | b |\n|---|---|\n\n```\ncode\n```\n",
    );
    assert_eq!(reading.line(), "A & B One Two link Three Four a b code");
    assert_eq!(
        reading.tree(),
        "p(s) div(head(s) div(head(s) list(item(s))) div(head(s) quote(head(s)) table(row(cell(s) cell(s))) #anchor)) #aside(code)"
    );
}

#[test]
fn the_top_of_a_file_may_be_metadata() {
    let front = "---\nid: e1\nTitle: Nets: a history\ndate: 1999-05-01 # sent\nauthor:\n  - Ann\n  - 'Bo'\ntags: [a, \"b, c\"]\nnote: >\n  one: two\n  three\n---\nx";
    let reading = try_named("a.md", front);
    reading.assert_warns(&["not valid YAML"]);
    assert_eq!(reading.problems[0].line, 3);
    assert_eq!((reading.words(), reading.batch.texts[0].id.as_str()), (vec!["x"], "e1"));
    assert_eq!(
        listed(&reading.batch.texts[0].metadata),
        [
            "title=Nets: a history",
            "date=1999-05-01",
            "author=Ann\u{1F}Bo",
            "tags=a\u{1F}b, c",
            "note=one: two three",
            "year=1999"
        ]
    );
    let reading = read_named("a.txt", "<Student ID: 7>\n<Language: fr>\n<End Header>\n\nl'eau");
    assert_eq!(listed(&reading.batch.texts[0].metadata), ["student_id=7", "language=fr"]);
    assert_eq!(reading.words(), ["l'", "eau"]);
    assert_eq!(read_named("a.md", "---\nJust prose\n\n---\n").words(), ["Just", "prose"]);
}

#[test]
fn project_gutenberg_is_on_the_account_and_not_in_the_text() {
    let book = "Title: Tides\n       of Kent\nAuthor: Lee\n\n***START OF THIS PROJECT GUTENBERG EBOOK TIDES\nOF KENT***\n\nProduced by Ann\nand Bo\n\nSea.\n\n\
        End of Project Gutenberg's Tides\n\n*** END OF THIS PROJECT GUTENBERG EBOOK ***\nLicence";
    assert_eq!(read_named("a.txt", &[book; 2].join("\n")).line(), "Sea. Sea.");
    let older = book.replace("Produced", "This Project Gutenberg Etext Prepared");
    for book in [book.to_owned(), book.replace('\n', "\r\n"), older] {
        let reading = read_named("a.txt", &book);
        let text = &reading.batch.texts[0];
        assert_eq!(reading.line(), "Sea.");
        assert_eq!(listed(&text.metadata), ["title=Tides of Kent", "author=Lee"]);
        let left_out = crate::corpus::provenance::total(text.provenance.packed(), "left_out.");
        assert_eq!(left_out + 3, book.matches(char::is_alphabetic).count() as u64);
    }
}

#[test]
fn what_is_no_text_is_refused() {
    let scratch = Scratch::new();
    for (content, cause) in [("%PDF-1.4", "PDF"), ("text\0\0", "zero byte"), (" \n", "empty")] {
        let reading = read_path(&scratch.write("a.txt", content));
        assert!(
            reading.fates == [FileOutcome::Failed] && reading.problems[0].cause.contains(cause)
        );
    }
}

#[test]
fn valid_front_matter_is_read_by_its_standard() {
    for (front, keys) in [
        (
            "---\nby: ['Lee, Ann', \"Zo\\xEB\"]\nQ&A: 007\nnone: ~\n---",
            "by=Lee, Ann\u{1F}Zoë|q&a=007",
        ),
        ("---\na: &x {n: 1, m: 2}\nb: {<<: *x, n: 3}\n---", "a.n=1|a.m=2|b.n=3|b.m=2"),
        (
            "+++\nz = \"\\u00eb\"\nday = 1999-05-01\n[[by]]\nname = 'A'\n[[by]]\nname = 'B'\n+++",
            "z=ë|day=1999-05-01|by=A\u{1F}B",
        ),
    ] {
        let reading = read_named("a.md", &format!("{front}\nx"));
        assert_eq!(listed(&reading.batch.texts[0].metadata).join("|"), keys);
    }
}

#[test]
fn aliases_and_nesting_in_front_matter_are_bounded() {
    let doubling = (0..30).map(|n| format!("a{}: &a{} [*a{n}, *a{n}]\n", n + 1, n + 1));
    let aliases = format!("a0: &a0 {}\n{}", "x".repeat(999), String::from_iter(doubling));
    for front in [aliases, format!("a: {}{}", "[".repeat(99), "]".repeat(99))] {
        let reading = try_named("a.md", &format!("---\n{front}\n---\nx"));
        assert_eq!(
            (reading.fates[0], reading.problems[0].code),
            (FileOutcome::Failed, "front-matter-limit")
        );
    }
}

#[test]
fn html_in_markdown_gives_what_a_browser_shows() {
    for (markdown, shown) in [
        ("un<mark>d</mark>o<!-- c -->ne<br>it", "undone it"),
        ("a <STYLE>p{x:1}</STYLE> b <span hidden>no <span>no</span> no</span> c", "a b c"),
        ("<div><img alt=\"a > no\"> b<script>if (a<b) no\n\nno</script> c</div>", "b c"),
        ("<ul><li hidden>no<li>a</ul>\n\nb\n\n<ul><li>c</li></ul>", "a b c"),
        ("a <style> b\n\nc `</style>` d", "a b c </style> d"),
        ("the <script> tag, unclosed", "the tag, unclosed"),
        ("<ruby>港<rt>みなと</rt></ruby>へ", "港へ"),
        ("a\n\n```\rx\r```\rb\r\r\nc", "a b c x"),
    ] {
        assert_eq!(read_named("a.markdown", markdown).line(), shown);
    }
}

#[test]
fn pandocs_and_quartos_markup_is_no_text() {
    let reading = read_named(
        "a.Rmd",
        "# Tides {#sec-a .unnumbered}\n\n::: {.note title=\"A b\"}\n[Sm]{.sc}all ![no](a.png){width=50%} `f{x=1}`{.r}\n:::\n\n\
         See @fig-one [@lee99, p. 4] `r 1 + 1` $x_i$ {{< video a >}} {a, b} at ann@fig-tree.org",
    );
    assert_eq!(reading.line(), "Tides Small f{x=1} See {a, b} at ann@fig-tree.org");
    assert_eq!(read_named("a.qmd", "From $5-$10 [see @lee99] up").line(), "From $5-$10 up");
}

#[test]
fn a_wrapper_never_takes_the_book_with_it() {
    let small_print = "***START**THE SMALL PRINT!**FOR PUBLIC DOMAIN ETEXTS**START***\nNobody is liable.\n*END THE SMALL PRINT! FOR PUBLIC DOMAIN ETEXTS*END*\n";
    let header = "The Project Gutenberg Etext of Tides\n\nTitle: Tides\n\nAuthor: Lee\n\n";
    let (short, long) = ("The tide rose.", "The tide rose. ".repeat(900));
    for (book, after) in [(short, ""), (long.trim(), "Portions are copyright.")] {
        let reading = try_named("a.txt", &format!("{header}{book}\n\n{small_print}{after}"));
        assert_eq!((reading.line(), reading.metadata("author")), (book.into(), vec!["Lee"]));
        reading.assert_warns(&["before its small print"]);
    }
    assert_eq!(read_named("a.txt", &format!("{header}{small_print}{short}")).line(), short);
    let ended = format!("{header}{short}\n\nEnd of the Project Gutenberg Etext\n{small_print}");
    assert_eq!(read_named("a.txt", &ended).line(), short);
    let reading = try_named("a.txt", &format!("End of Project Gutenberg's header\n\n{short}"));
    assert!(reading.line().ends_with(short));
    reading.assert_warns(&["the whole file"]);
}

#[test]
fn an_apostrophe_is_stored_in_one_form_and_shown_as_in_the_source() {
    let reading = read_named("a.txt", "don’t don't");
    assert_eq!((reading.words(), reading.line()), (vec!["don't"; 2], "don’t don't".into()));
}
