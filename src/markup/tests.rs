//! Entities, SGML's short forms, and the places of faults.

use std::path::Path;

use super::{Fault, Parsed, Prolog, Reader, locate, sgml};

fn text_of(document: &str) -> Parsed<String> {
    let prolog = Prolog::parse(document)?;
    let (mut reader, mut text) = (Reader::new(document, &prolog), String::new());
    reader.next()?;
    reader.text_of(&mut text)?;
    reader.finish().map(|()| text)
}

fn as_xml(document: &str) -> String {
    sgml::to_xml(document, &Prolog::parse(document).unwrap()).unwrap().0.text
}

#[test]
fn numbers_and_the_names_of_html_and_iso_are_decoded() {
    let text = text_of("<p>&#254;&#xF0;&quot;&apos;&amp;lt;&frac12;&agr;&OHgr;&eeacgr;</p>");
    assert_eq!(text.unwrap(), "þð\"'&lt;½αΩή");
}

#[test]
fn a_line_break_and_its_indent_are_one_space() {
    assert_eq!(text_of("<p>a \r\n\t b\rc<![CDATA[\r\n&d]]></p>").unwrap(), "a b c &d");
}

#[test]
fn the_first_declaration_of_an_entity_binds() {
    let document = r#"<!DOCTYPE p [<!-- ]> --><!ATTLIST p n CDATA "]>">
        <!ENTITY boat "the &name;"><!ENTITY name 'Tern'><!ENTITY name 'Gull'>
        <!ENTITY firm CDATA "Rope & Sons" -- a comment with a > in it -->
        <!ENTITY eacute SDATA "[eacute]">]><p>&boat;, &firm;, &eacute;</p>"#;
    assert_eq!(text_of(document).unwrap(), "the Tern, Rope & Sons, é");
}

#[test]
fn comments_and_instructions_may_stand_around_the_root() {
    let document = "<?xml version='1.0'?><?a b > c?><!-- <q> --><p>a<?b?></p><!-- z -->\n\x1A";
    assert_eq!(text_of(document).unwrap(), "a");
}

#[test]
fn sgml_gets_its_quotes_its_case_and_its_end_tags() {
    for (sgml, xml) in [
        ("<TEXT><P N=1 Rend='a\"b'>x</p></text>", r#"<text><p n="1" rend="a&#34;b">x</p></text>"#),
        ("<body><p>a<PB n=2>b<p>c</body>", r#"<body><p>a<pb n="2"/>b</p><p>c</p></body>"#),
        ("<p><hi>a</> < b & c &eacute d</p>", "<p><hi>a</hi> &#60; b &#38; c &eacute; d</p>"),
        (
            "<list><item>a<list><item>b<item>c</list><item>d</list>",
            "<list><item>a<list><item>b</item><item>c</item></list></item><item>d</item></list>",
        ),
        (
            "<body><lg><lg><l>a<l>b</lg></lg></body>",
            "<body><lg><lg><l>a</l><l>b</l></lg></lg></body>",
        ),
    ] {
        assert_eq!(as_xml(sgml), xml);
    }
}

#[test]
fn lines_end_in_any_way_and_columns_count_characters() {
    let text = "a\nb\r\nc\rþæt!";
    let faults = [text.len() - 1, 2, 99].map(|offset| Fault::error("bad-tag", offset, "")).into();
    let places = locate(Path::new("a"), text, faults).into_iter().map(|at| (at.line, at.column));
    assert_eq!(places.collect::<Vec<_>>(), [(2, 1), (4, 4), (4, 5)]);
}
