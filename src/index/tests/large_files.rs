//! A file that is cut into pieces gives what it gives whole.

use std::io::Write;

use crate::read::PieceSizes;
use crate::support::scratch::Scratch;
use crate::{BuildReport, Builder, Index};

fn in_pieces(scratch: &Scratch, piece: usize) -> Builder {
    let builder = Builder::new(scratch.root().join("pieces")).segment_bytes(3000);
    builder.piece_sizes(PieceSizes { piece, text: 2000 })
}

fn opened(scratch: &Scratch, name: &str) -> Index {
    Index::open(scratch.root().join(name)).unwrap()
}

fn repeated(text: impl Fn(usize) -> String) -> String {
    (0..150).map(text).collect()
}

fn vertical() -> String {
    let text = |n| {
        let id = if n % 3 == 0 { String::new() } else { format!(" id=\"t{n}\"") };
        let part = if n % 20 == 0 { format!("<part n=\"{n}\">\n") } else { String::new() };
        format!("{part}<doc{id}>\n<text>\n<s>\nnet{n}\tN\n<doc>\tSYM\n</s>\n</text>\n</doc>\n")
    };
    format!("<!-- #vrt positional-attributes: word pos -->\n<corpus>\n{}</corpus>", repeated(text))
}

/// Files with other columns, joined, and with several tags to a line.
fn joined_vertical() -> String {
    repeated(|n| {
        let columns = ["word pos lemma", "word lemma pos"][n / 7 % 2];
        let comment = format!("<!-- #vrt positional-attributes: {columns} -->\n");
        let comment = if n % 7 == 0 { comment.as_str() } else { "" };
        format!("{comment}<text><s>\na\tb\tc\n</s></text><text n=\"{n}\">\nd\te\tf\n</text>\n")
    })
}

fn from_cwb_decode() -> String {
    let text = |n| format!("<text_id t{n}>\n<text_n {n}>\nnet\ntide\nsea\n</text_n>\n</text_id>\n");
    format!("<!-- #vrt positional-attributes: word -->\n{}", repeated(text))
}

fn treebank() -> String {
    let sentence =
        |n: usize| format!("# sent_id = {n}\n# newdoc id = d{}\n1\tnewdoc{n}\tX\n\n", n / 3);
    format!("# global.columns = ID FORM UPOS\n{}", repeated(sentence))
}

fn tei_corpus() -> String {
    let document = |n| {
        let person = if n == 1 {
            "<listPerson><person xml:id='bo'><sex>M</sex></person></listPerson>"
        } else {
            ""
        };
        let speaker = if n < 5 { "ann" } else { "bo" };
        let (open, close) = match n % 50 {
            10 => ("<teiCorpus xml:lang='fr'><teiHeader/>", ""),
            40 => ("", "</teiCorpus>"),
            _ => ("", ""),
        };
        format!(
            "{open}<TEI xml:id='t{n}'><teiHeader>{person}</teiHeader><text><u who='#{speaker}'>l'eau{n} sea-<lb/>wall\
             <!-- </TEI><TEI> --><![CDATA[<TEI>]]></u></text></TEI>{close}\n"
        )
    };
    let header = "<teiHeader><person xml:id='ann' sex='F'/></teiHeader><facsimile>lost</facsimile>";
    format!("<teiCorpus>{header}{}</teiCorpus>", repeated(document))
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(text.as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn pieces_of_any_size_give_the_same_texts_and_account() {
    for (name, content) in [
        ("a.vrt", vertical()),
        ("b.vrt", joined_vertical()),
        ("c.vrt", from_cwb_decode()),
        ("a.conllu", treebank()),
        ("a.xml", tei_corpus()),
    ] {
        let forms =
            [content.clone().into_bytes(), content.replace('\n', "\r\n").into(), gzipped(&content)];
        for (form, ending) in forms.into_iter().zip(["", "", ".gz"]) {
            let scratch = Scratch::new();
            let file = [scratch.write(&format!("{name}{ending}"), form)];
            let report = Builder::new(scratch.root().join("whole")).build(&file).unwrap();
            let whole = opened(&scratch, "whole");
            for piece in [4, 90, 700] {
                let own = in_pieces(&scratch, piece).build(&file).unwrap();
                let index = opened(&scratch, "pieces");
                assert!(index.segments().len() > 1, "{name} {piece}");
                assert_eq!(
                    index.fingerprint().unwrap(),
                    whole.fingerprint().unwrap(),
                    "{name} {piece}"
                );
                assert_eq!(index.account().unwrap(), whole.account().unwrap(), "{name} {piece}");
                let counts = |of: &BuildReport| (of.files_read, of.bytes_read, of.tokens_read);
                assert_eq!((counts(&own), &own.problems), (counts(&report), &report.problems));
            }
        }
    }
}

#[test]
fn a_fault_in_a_late_piece_has_its_place_and_fails_the_whole_file() {
    let treebank = (treebank(), ("newdoc140\tX", "newdoc140"));
    let corpus = (tei_corpus().replace('\n', ""), ("eau140", "eau<140"));
    for (name, (content, (good, bad))) in [("a.conllu", treebank), ("a.xml", corpus)] {
        let scratch = Scratch::new();
        let files = [scratch.write(name, &content), scratch.write("b.txt", "tide")];
        let builder = in_pieces(&scratch, 90);
        builder.build(&files).unwrap();
        let before = opened(&scratch, "pieces").fingerprint().unwrap();
        scratch.write(name, content.replace(good, bad));
        let whole = Builder::new(scratch.root().join("whole")).build(&files).unwrap();
        assert_eq!(builder.update(&files).unwrap().problems[0], whole.problems[0]);
        assert_eq!(opened(&scratch, "pieces").fingerprint().unwrap(), before);
        assert_eq!(builder.build(&files).unwrap().files_failed, 1);
        assert_eq!(opened(&scratch, "pieces").text_count(), 1);
    }
}

#[test]
fn a_file_in_many_segments_is_updated_moved_and_merged_as_one() {
    let scratch = Scratch::new();
    let file = [scratch.write("old/a.conllu", treebank())];
    let builder = in_pieces(&scratch, 90);
    builder.build(&file).unwrap();
    let before = opened(&scratch, "pieces").fingerprint().unwrap();
    let is_as_before = || opened(&scratch, "pieces").fingerprint().unwrap() == before;
    assert_eq!(builder.update(&file).unwrap().files_unchanged, 1);
    builder.remove(&Vec::from_iter((20..50).map(|n| format!("d{n}")))).unwrap();
    assert!(builder.update(&file).unwrap().files_read == 1 && is_as_before());
    Builder::new(scratch.root().join("whole")).build(&file).unwrap();
    assert!(builder.merge(&[scratch.root().join("whole")]).is_ok() && is_as_before());
    builder.build(&file).unwrap();
    std::fs::rename(scratch.root().join("old"), scratch.root().join("new")).unwrap();
    assert!(builder.update(&[scratch.root().join("new")]).is_ok() && is_as_before());
}

#[test]
fn an_endless_text_is_cut_between_sentences() {
    let sentence = "1\tnet\t_\t_\t_\t_\t_\t_\t_\t_\n2\ttide\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    let treebank = format!("# newdoc id = t\n# meta::year = 1999\n{}", sentence.repeat(500));
    let vertical =
        format!("<text id='t' year='1999'>\n{}</text>\n", "<s>\nnet\ntide\n</s>\n".repeat(500));
    for (name, content) in [("a.conllu", treebank), ("a.vrt", vertical)] {
        let scratch = Scratch::new();
        let report = in_pieces(&scratch, 90).build(&[scratch.write(name, content)]).unwrap();
        assert!(
            report.problems.len() == 1 && report.problems[0].cause.contains("as several"),
            "{report:?}"
        );
        let index = opened(&scratch, "pieces");
        assert!(index.find_texts(&["t", "t-2", "t-3"]).is_ok());
        let query = crate::Query::cql(r#""net" "tide" within s"#).filter("year=1999");
        assert_eq!(index.search(&query).unwrap().count().unwrap(), 500);
    }
}
