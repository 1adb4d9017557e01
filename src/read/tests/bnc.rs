//! The BNC's XML, with the oddities that its texts have.

use super::{FileOutcome, assert_refused, bnc, listed, read, read_all};

#[test]
fn attributes_come_in_any_order_and_any_quotes() {
    let reading =
        read(bnc("<w c5=\"AJ0\" hw=\"low\">Low </w><w hw = 'tide'\n c5='NN1' >tide</w >"));
    assert_eq!(reading.values("hw"), ["low", "tide"]);
    assert_eq!(reading.values("c5"), ["AJ0", "NN1"]);
}

#[test]
fn a_mark_is_its_own_headword() {
    let reading = read(bnc(r#"<w hw="ahoy" pos="INTERJ">Ahoy</w><c c5="PUN">! </c>"#));
    assert_eq!(reading.values("hw"), ["ahoy", "!"]);
    assert_eq!(reading.values("pos"), ["INTERJ", "STOP"]);
    assert_eq!(reading.punctuation(), ["!"]);
}

#[test]
fn empty_tokens_count_and_empty_regions_do_not() {
    let reading = read(bnc(r#"<s><w hw=""/><pause/><w hw=" "> </w><gap/><c c5="PUQ"/></s>"#));
    assert_eq!(reading.words(), ["", "", ""]);
    assert_eq!(reading.values("hw"), ["", "", ""]);
    assert_eq!(reading.tree(), "wtext(s(pause gap))");
}

#[test]
fn tokens_keep_their_spacing_at_any_depth() {
    let reading = read(bnc("<w n='1'>We</w><w n='1'>'ll </w>
        <hi><mw><w n='1'>set </w><corr sic='of'><w n='1'>off</w></corr></mw></hi>
        <c n='1'> (</c><w n='1'>soon</w>"));
    assert_eq!(reading.line(), "We'll set off (soon");
    assert_eq!(reading.within("mw"), ["set off"]);
    assert_eq!(reading.region_values("corr", "sic"), ["of"]);
}

#[test]
fn a_comment_may_hold_half_a_tag() {
    let word = r#"<w hw="oar">oar </w>"#;
    assert_eq!(read(bnc(&format!("{word}<!--{word}<w hw=\"oar\"-->{word}"))).words(), ["oar"; 2]);
}

#[test]
fn values_are_decoded_trimmed_and_composed() {
    let reading = read(bnc("<w hw=' p&amp;o>&#10;'>P&amp;O </w><w hw='e\u{301}'>e&#x301;</w>"));
    assert_eq!(reading.words(), ["P&O", "é"]);
    assert_eq!(reading.values("hw"), ["p&o>", "é"]);
}

#[test]
fn regions_nest_as_in_the_source() {
    let reading = read(bnc("<div><head/><head/><p><p><s n='12_1'>loose</s></p></p><div/></div>"));
    assert_eq!(reading.tree(), "wtext(div(head head p(p(s(#text))) div))");
    assert_eq!(reading.region_values("s", "n"), ["12_1"]);
    assert_eq!(reading.fillers(), ["loose"]);
}

#[test]
fn the_header_gives_metadata_in_words_and_no_tokens() {
    let reading = read(
        r#"<bncDoc xml:id="KZ9"><teiHeader><fileDesc>
        <titleStmt><title>Net mending. Sample of 9 words</title></titleStmt>
        <sourceDesc><bibl><title>Net mending</title><author>Orr, A</author></bibl></sourceDesc>
        </fileDesc><profileDesc><creation date="1991-04"><w>unread</w></creation><particDesc>
        <person xml:id="PS9" sex="f" ageGroup="Ag3" soc="UU"><persName>Ada</persName></person>
        </particDesc><textClass><catRef targets="SPO sporeg3 ALLTIM3"/>
        <classCode>S  demonstratn</classCode></textClass></profileDesc></teiHeader>
        <stext type="OTHERSP"><u who="PS9"><w hw="knot">Knots</w></u></stext></bncDoc>"#,
    );
    assert_eq!((reading.ids(), reading.words()), (vec!["KZ9"], vec!["Knots"]));
    let text = &reading.batch.texts[0];
    assert_eq!(
        listed(&text.metadata).join("; "),
        "title=Net mending; mode=spoken; type=OTHERSP; genre=S demonstratn; year=1991; \
         date=1991-04; author=Orr, A; region=North; period=1985-1993"
    );
    assert_eq!(listed(&text.speakers[0]), ["id=PS9", "sex=female", "age_group=35-44", "name=Ada"]);
}

#[test]
fn one_file_s_entities_mean_nothing_in_the_next() {
    let plain = bnc(r#"<w hw="x">&sect;&boat;</w>"#);
    let declaring = format!("<!DOCTYPE bncDoc [<!ENTITY sect 'S'><!ENTITY boat 'B'>]>{plain}");
    let reading = read_all(&[&plain, &declaring, &plain]);
    assert_eq!(reading.words(), ["§&boat;", "SB", "§&boat;"]);
    reading.assert_warns(&["&boat;", "&boat;"]);
}

#[test]
fn a_file_that_fails_leaves_its_neighbours_whole() {
    let good = bnc(r#"<s n="1"><w hw="a">a</w></s>"#);
    let reading = read_all(&[&good, &bnc(r#"<s n="1"><w hw="b">b</w><w hw="a">a</w>"#), &good]);
    assert_eq!(reading.fates, [FileOutcome::Read, FileOutcome::Failed, FileOutcome::Read]);
    assert_eq!(reading.within("s"), ["a", "a"]);
}

#[test]
fn the_sgml_editions_are_named_and_refused() {
    assert_refused("<bncDoc id=KZ9><text><s n=1><w NN1>rope</text></bncDoc>", "SGML edition");
    assert_refused("<bncDoc id=\"KZ9\"><s n=\"1\"><w NN1>rope</bncDoc>", "SGML edition");
}
