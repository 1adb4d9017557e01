//! The rules of `bncx check`.

use super::{bnc, read, tei};

use crate::input::discover;
use crate::support::scratch::Scratch;

/// Each finding as `line:column: severity: cause`.
fn check(file: &str) -> Vec<String> {
    let scratch = Scratch::new();
    let problems = {
        let mut problems = Vec::new();
        let source = &discover(&[scratch.write("a.xml", file)]).sources[0];
        crate::read::TextReader::default().checking().read(source, &mut problems);
        problems
    };
    let shown = problems.iter().map(|problem| problem.to_string());
    shown.map(|line| line.split_once("a.xml:").unwrap().1.to_owned()).collect()
}

#[test]
fn a_text_that_keeps_the_rules_has_no_findings() {
    let text =
        bnc("<div level='1'><pb/><head type='MAIN'> <s><w c5='NN1-VVB'>a</w></s><gap/></head>
        <head type='BYLINE'><s/></head><list><head><s/></head></list><div level='2'/></div>");
    assert_eq!(check(&text), [""; 0]);
}

#[test]
fn each_rule_names_its_place_and_none_stops_indexing() {
    for (markup, finding) in [
        ("<div><head type='TOP'/></div>", "2:6: error: the head type `TOP`"),
        ("<div><head>loose</head></div>", "2:12: error: a <head> holds text"),
        ("<div><head><p/></head></div>", "2:12: error: a <head> holds only"),
        ("<div><p/><head/></div>", "2:10: error: a <head> follows the text"),
        ("<div><div/><p/></div>", "2:12: error: <p> follows a subdivision"),
        ("<div level='5'/>", "2:1: error: the level `5`"),
        ("<div level='2'/>", "2:1: warning: a <div> has level 2 but lies at depth 1"),
        ("<w c5='NN9'/><w c5='NN9'/>", "2:1: warning: `NN9` is not a C5 tag"),
        ("<p xml:id='T'/>", "2:1: warning: the id `T` is repeated"),
    ] {
        let file = bnc(&format!("\n{markup}"));
        let findings = check(&file);
        assert!(matches!(findings.as_slice(), [one] if one.starts_with(finding)), "{findings:?}");
        read(file);
    }
}

#[test]
fn tag_usage_is_held_against_the_text() {
    let findings = check(
        "<bncDoc><teiHeader><tagUsage gi='w' occurs='1'/><p/><tagUsage gi='p' occurs='0'/>
<tagUsage gi='c' occurs='2'/></teiHeader><wtext><w>a</w><c>.</c></wtext></bncDoc>",
    );
    assert_eq!(
        findings,
        ["2:1: warning: the header's tagUsage declares 2 <c>, and the text has 1"]
    );
}

#[test]
fn tei_is_held_to_its_form_and_its_ids_only() {
    let findings =
        check(&tei("<div><p xml:id='a'/><head type='x'>a</head>\n<p xml:id='a'/></div>"));
    assert_eq!(findings, ["2:1: warning: the id `a` is repeated"]);
    assert_eq!(check(&tei("\n<p>")), ["2:4: error: found </body> where </p> was expected"]);
}

#[test]
fn harmless_breaches_of_xml_are_read_with_a_warning() {
    for (markup, finding) in [
        ("<p>a ]]> b</p>", "2:6: warning: XML allows no `]]>`"),
        ("<!-- a -- b -->", "2:8: warning: XML allows no `--`"),
        ("<p xmlns:m='u' m:k='v'/><p m:k='v'/>", "2:25: warning: the prefix `m`"),
    ] {
        let file = tei(&format!("\n{markup}"));
        assert!(matches!(&check(&file)[..], [only] if only.starts_with(finding)), "{markup}");
        read(file);
    }
}
