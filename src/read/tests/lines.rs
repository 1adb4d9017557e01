//! Vertical text and CoNLL-U.

use super::*;

fn vertical(columns: &str, lines: &str) -> String {
    format!("<!-- #vrt positional-attributes: {columns} -->\n{lines}")
}

/// Rows of an id, a form, a lemma, a universal tag, features and MISC.
fn conllu(lines: &str) -> String {
    let row = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [id, form, lemma, tag, features, misc] if id != "#" => {
            format!("{id}\t{form}\t{lemma}\t{tag}\t_\t{features}\t_\t_\t_\t{misc}\n")
        }
        _ => format!("{line}\n"),
    };
    lines.lines().map(row).collect()
}

#[test]
fn only_one_whole_tag_is_a_tag() {
    let lines = "<text id=a>\n<b>\tSYM\n<3\n<i>x</i>\n#x\tHT\n<!-- no -->\n\n  <s n='1'>\t\nR&D&amp;&#65;&eacute;\n</s>\n</text>";
    let reading = read(vertical("word pos", lines));
    assert_eq!(reading.words(), ["<b>", "<3", "<i>x</i>", "#x", "R&D&A&eacute;"]);
    assert_eq!(reading.values("pos"), ["SYM", "", "", "HT", ""]);
    assert_eq!((reading.batch.texts[0].id.as_str(), reading.tree().as_str()), ("a", "s"));
}

#[test]
fn a_text_has_its_attributes_however_they_are_quoted() {
    let reading =
        read(vertical("word", "<doc title=\"A \"big\" > b\" datefrom=19900131 words='1'>\nx"));
    assert_eq!(
        listed(&reading.batch.texts[0].metadata),
        ["title=A \"big\" > b", "datefrom=19900131", "file.words=1", "year=1990"]
    );
}

#[test]
fn columns_have_no_value_one_or_several() {
    let lines = "1\tsie\ter|sie\t|a|b|\n2\t|\t|\t|\n3\tx\t<unknown>\t__UNDEF__\n4\ta|b\ta|b\tc|d";
    let reading = read(vertical("ref word lemma lex/", lines));
    assert_eq!(reading.words(), ["sie", "|", "x", "a|b"]);
    assert_eq!(reading.values("hw"), ["er|sie", "|", "", "a|b"]);
    assert_eq!(reading.values("hw#values"), ["er\u{1F}sie", "", "", ""]);
    assert_eq!(reading.values("lex#values"), ["a\u{1F}b", "", "", ""]);
    let own = read("<!-- cwb-encode -xsB -P hw -->\nsie\ter|sie");
    assert_eq!([own.values("hw"), own.values("hw#values")], [["er|sie"], [""]]);
}

#[test]
fn punctuation_goes_by_a_tagset_that_has_a_tag_for_it() {
    let universal = read(vertical("word pos", "%\tSYM\n<g/>\n.\tPUNCT\nSTOP\tVERB"));
    assert_eq!((universal.punctuation(), universal.line().as_str()), (vec!["."], "%. STOP"));
    assert_eq!(read(vertical("word pos", "%\tSYM\n.\tSENT\nx\tSYM")).punctuation(), ["%", "."]);
}

#[test]
fn tags_need_not_nest() {
    let lines = "<corpus>\n<text>\n<page>\n<s>\na\n</page>\n<page>\nb\n</s>\nc\n</text>\n<text>\n<s>\nd\n<s>\ne\n</page>\n</text>\n</corpus>";
    let reading = read_all(&[vertical("word", lines)]);
    assert_eq!(reading.within("s"), ["a b", "d", "e"]);
    assert_eq!(reading.within("page"), ["a", "b c"]);
    assert_eq!(reading.within("corpus"), ["a b c", "d e"]);
    assert_eq!(Vec::from_iter(reading.problems.iter().map(|problem| problem.line)), [8]);
}

#[test]
fn a_long_row_is_reported_with_its_line() {
    let problems = read_all(&[vertical("word pos", "a\tX\t\nb\tY\tZ\nc\tY\tZ")]).problems;
    assert!(problems.len() == 1 && problems[0].line == 3 && !problems[0].is_error, "{problems:?}");
}

#[test]
fn a_tag_may_have_any_space_and_a_broken_one_is_reported() {
    let reading = read_all(&[vertical("word", "<text\u{A0}id=\"a\">\nx\n<s n=\"1\"\ny")]);
    assert_eq!(reading.batch.texts[0].id, "a");
    assert!(reading.problems.len() == 1 && reading.problems[0].line == 4, "{:?}", reading.problems);
}

#[test]
fn the_words_of_a_multiword_token_are_the_tokens() {
    let reading = read(conllu(
        "1-2 del _ _ _ SpaceAfter=No\n1 de de ADP _ _\n2 el el DET A=1|B=2 _\n2.1 es ser AUX _ _\n3 _ _ SYM _ _\n4 ! ! _ _ _",
    ));
    assert_eq!((reading.line().as_str(), reading.punctuation()), ("deel_ !", vec!["!"]));
    assert_eq!(reading.values("hw"), ["de", "el", "", "!"]);
    assert_eq!(reading.values("contraction"), ["del", "del", "", ""]);
    assert_eq!(reading.values("feats#values")[1], "A=1\u{1F}B=2");
}

#[test]
fn comments_give_texts_paragraphs_and_speakers() {
    let word = "1 x x X _ _";
    let reading = read(conllu(&format!(
        "# meta::date = 2001-02-03\n# newdoc id = a\n# newpar\n# speaker = ann\n{word}\n\n# newdoc id = a\n# speaker = ann\n{word}\n\
         # speaker = bob\n{word}\n\n# newdoc\n# sent_id = 9\n{word}"
    )));
    assert_eq!(reading.tree(), "p(u(s s) u(s)) s");
    assert_eq!(reading.region_values("s", "n"), ["", "", "", "9"]);
    assert_eq!(Vec::from_iter(reading.batch.texts.iter().map(|text| &text.id)), ["a", "file-2"]);
    assert_eq!(listed(&reading.batch.texts[0].metadata), ["date=2001-02-03", "year=2001"]);
}

#[test]
fn global_columns_are_obeyed() {
    let reading = read("# global.columns = FORM PARSEME:MWE UPOS\r\n#tide\t1:VID\tX\r\n");
    assert_eq!([reading.words(), reading.values("parseme_mwe")], [["#tide"], ["1:VID"]]);
}

#[test]
fn a_bad_row_is_named_by_its_line() {
    for (row, cause) in
        [("2\tx\t_", "found 3"), ("two x x X _ _", "`two` is not an id"), ("2 x", "tabs")]
    {
        let problem = refusal(conllu(&format!("# text = x\n1 x x X _ _\n{row}")));
        assert!(problem.line == 3 && problem.cause.contains(cause), "{problem}");
    }
    let problems = read_all(&[conllu("1 x x X _ _\n3 x x X _ _")]).problems;
    assert!(problems[0].line == 2 && problems[0].cause.contains("lost"), "{problems:?}");
}

#[test]
fn any_jumble_of_lines_is_read_or_refused_with_a_cause() {
    #[rustfmt::skip]
    const PARTS: &[&str] = &[
        "\n", "\n", "\n", "\r", "\t", " ", "é", "a", "_", "|", "&#0;", "\"", "'", "=", "<", ">", "/", ": ", "- ", "---\n", "# ", "```\n",
        "> ", ". ", "\u{FEFF}", "\u{A0}", "\u{1F}", "\n<text>\n", "\n</text>\n", "\n<s>\n", "\n</s>\n", "\n<p a=", "\n</p>\n", "\n<div>\n",
        "\n<head>\n", "\n<g/>\n", "\n# newdoc\n", "\n# speaker = a\n", "\n1\ta\t_\t_\t_\t_\t_\t_\t_\t_\n",
        "\n1-2\ta\t_\t_\t_\t_\t_\t_\t_\t_\n", "\n*** START OF THE PROJECT GUTENBERG", "\nEnd of Project Gutenberg",
    ];
    let scratch = Scratch::new();
    let sources = ["a.vrt", "a.conllu", "a.txt", "a.md"]
        .map(|name| discover(&[scratch.write(name, "")]).sources.remove(0));
    let mut random = crate::support::random::Random::new(1);
    for source in sources.iter().cycle().take(12_000) {
        let file =
            String::from_iter((0..14).map(|_| PARTS[random.next_u64() as usize % PARTS.len()]));
        let (mut reader, mut problems) = (TextReader::default(), Vec::new());
        let outcome = reader.read_bytes(source, file.as_bytes(), &mut problems);
        let batch = &reader.batch;
        assert!(outcome == FileOutcome::Read || !problems.is_empty(), "{file:?}");
        assert_eq!(
            batch.texts.last().map_or(0, |text| text.tokens.end),
            batch.position(),
            "{file:?}"
        );
        let mut open = vec![Span::new(0, batch.position())];
        for region in &batch.regions {
            open.truncate(region.depth as usize + 1);
            assert!(open[region.depth as usize].contains(region.span), "{file:?}");
            open.push(region.span);
        }
    }
}

#[test]
fn texts_and_regions_may_have_sets_and_share_a_line() {
    let reading = read(vertical(
        "word",
        "<text id=\"|a|\" topic=\"|sea|law|\" none=\"|\"><p by=\"|A|B|\"> <s>\nx\n</s></p></text>",
    ));
    assert_eq!((reading.ids(), reading.tree().as_str()), (vec!["|a|"], "p(s)"));
    assert_eq!(listed(&reading.batch.texts[0].metadata), ["topic=sea\u{1F}law"]);
    assert_eq!(reading.region_values("p", "by"), ["A\u{1F}B"]);
}

#[test]
fn a_later_declaration_of_columns_holds_from_there_on() {
    let files = ["word pos lemma", "word lemma pos"]
        .map(|columns| vertical(columns, "<text>\na\tb\tc\n</text>\n"));
    assert_eq!(read(files.concat()).values("hw"), ["c", "b"]);
}

#[test]
fn the_tags_of_cwb_decode_are_attributes() {
    let text = |id: &str| {
        format!(
            "<text_id {id}>\n<text_title A = b>\n<s>\n<s_n 7>\n<named_entity X>\nx\n</named_entity>\n</s_n>\n</s>\n</text_title>\n</text_id>\n"
        )
    };
    for [start, end] in [["<text>\n", "</text>\n"], ["", ""]] {
        let reading = read(vertical(
            "word",
            &["A1", "A2"].map(|id| format!("{start}{}{end}", text(id))).concat(),
        ));
        assert_eq!(
            (reading.ids(), reading.metadata("title")),
            (vec!["A1", "A2"], vec!["A = b"; 2])
        );
        assert_eq!(reading.region_values("s", "n"), ["7", "7"]);
        assert_eq!(reading.tree(), "s(named_entity) s(named_entity)");
    }
}
