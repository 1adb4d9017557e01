//! TEI P4, and P3 in SGML.

use super::{assert_refused, read, read_all, refusal};

fn p3(content: &str) -> String {
    format!("<TEI.2><text><body>{content}</body></text></TEI.2>")
}

#[test]
fn p4_entities_come_from_the_subset_and_the_iso_sets() {
    let reading = read_all(&[r#"<?xml version="1.0"?><!DOCTYPE TEI.2 SYSTEM "absent.dtd" [
        <!ENTITY port "Saint Brannock"><!ENTITY sign "<signed>&port; Pilot</signed>">]>
        <TEI.2 id="log"><text><body><div1
          n="&port;"><p>&THORN;orn &house; &house;</p>&sign;</div1></body></text></TEI.2>"#]);
    assert_eq!(reading.line(), "Þorn &house; &house; Saint Brannock Pilot");
    assert_eq!(reading.tree(), "text(body(div(p signed)))");
    assert_eq!(reading.region_values("div", "n"), ["Saint Brannock"]);
    reading.assert_warns(&["&house;"]);
    assert_eq!((reading.problems[0].line, reading.problems[0].column), (4, 36));
}

#[test]
fn a_book_with_a_headed_list_a_section_and_a_trailer() {
    let reading = read(p3("<div1 type=book n='IV'><head>Here opens the fourth\n book</head>
        <list><head>Contents</head><!-- left out --></list>
        <div2 type=section><head>Of herring</head><p>They come in autumn ...<p>They go.
        <trailer>Here it shuts.</trailer></div2></div1>"));
    assert_eq!(reading.tree(), "text(body(div(head list(head) div(head p p trailer))))");
    assert_eq!(reading.within("head"), ["Here opens the fourth book", "Contents", "Of herring"]);
    assert_eq!(reading.region_values("div", "type"), ["book", "section"]);
}

#[test]
fn a_numbered_division_ends_those_of_its_rank_and_below() {
    let reading = read(p3("<DIV0><Head>A<div1><head>B<p>b<div2><p>c<div1><p>d<div0><p>e"));
    assert_eq!(reading.tree(), "text(body(div(head div(head p div(p)) div(p)) div(p)))");
    assert_eq!(reading.within("div"), ["A B b c d", "B b c", "c", "d", "e"]);
}

#[test]
fn a_list_stays_inside_its_paragraph() {
    let reading =
        read(p3("<p>Take: <list><head>Knots<item>reef<item>bowline<item></list> too<p>Go"));
    assert_eq!(reading.tree(), "text(body(p(list(head item item item)) p))");
    assert_eq!(reading.within("item"), ["reef", "bowline", ""]);
}

#[test]
fn verse_and_drama_close_their_own_lines() {
    let reading = read(p3("<sp><speaker>Mate<l>Haul<lb>away<l>Again<sp><speaker>Crew<p>No"));
    assert_eq!(
        reading.tree(),
        "text(body(sp(#anchor l(lb) l) sp(#anchor p))) #aside(speaker) #aside(speaker)"
    );
}

#[test]
fn a_header_without_end_tags_under_another_root() {
    let reading = read(
        "<!doctype ETS [<!entity co CDATA 'Orr & Co' -- printers -->]><ETS><TEIHEADER><FILEDESC>
        <TITLESTMT><TITLE>Tides<AUTHOR>&co;<PUBLICATIONSTMT><P>None<TEXT><BODY><P>Ebb</ETS>",
    );
    assert_eq!([reading.metadata("title"), reading.metadata("author")], [["Tides"], ["Orr & Co"]]);
    assert_eq!(reading.words(), ["Ebb"]);
}

#[test]
fn only_sgml_may_omit_tags_and_it_must_close_its_root() {
    assert_refused(format!("<?xml version='1.0'?>{}", p3("<p>a<p>b")), "</p> was expected");
    assert_refused("<TEI.2><text><body><p>a<p>b", "ends inside <TEI.2>");
    assert_refused(p3("<p>a</hi>"), "no <hi> is open");
}

#[test]
fn a_fault_is_placed_in_the_source_and_not_in_its_rewriting() {
    let problem = refusal(p3("<div1 n=1><p>a & b\n<p n=2>c<p>d &#0; e"));
    assert_eq!((problem.line, problem.column), (2, 14));
}
