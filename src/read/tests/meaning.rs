//! TEI as its editors mean it: words, dates and people.

use super::{listed, read, read_all, tei};

#[track_caller]
fn assert_words(content: &str, words: &str) {
    assert_eq!(read(tei(content)).words().join("|"), words, "{content}");
}

#[test]
fn a_word_broken_over_a_line_or_page_is_one_word() {
    for broken in [
        "an-<lb/>\nchor",
        "an- <pb/>\n<lb/> chor",
        "an-<lb break='no'/>chor",
        "an\n<pb/>\n<lb break='no'/>chor",
        "an¬\nchor",
        "<l>an¬</l><l>chor</l>",
        "<p>an¬</p><pb/><p>chor</p>",
        "an&#xAD; <lb/>chor",
        "an<pc force='weak'>-</pc><lb/>chor",
        "<name>an-</name><lb/><name>chor</name>",
        "an-<lb/><figure/><pb/>chor",
        "<w>an-<lb/>chor</w>",
        "<w>an\n<lb/>\nchor</w>",
        "<c>a</c>n<subst>\n<add>ch</add>\n</subst>or",
    ] {
        assert_words(broken, "anchor");
    }
    assert_words("AN-<lb/>CHOR", "ANCHOR");
}

#[test]
fn a_hyphen_that_belongs_to_the_text_stays() {
    assert_words("life-<lb/>boat Life-boat", "life|-|boat|Life|-|boat");
    assert_words("life-<lb/>boat life-boat lifeboat", "lifeboat|life|-|boat|lifeboat");
    assert_words("North-<lb/>East North-<lb break='no'/>East", "North|-|East|North|-|East");
    assert_words("1914-<lb/>18 a -<lb/>b ¬p", "1914|-|18|a|-|b|¬|p");
    assert_eq!(read(tei("Ost-<lb/>und Westwind")).line(), "Ost- und Westwind");
}

#[test]
fn the_corrected_text_counts_and_the_rest_is_an_aside_or_on_the_account() {
    let reading = read(tei("m<del>i</del><add>a</add>st <restore><del>rope</del></restore>
        <app><note>see</note><rdgGrp><rdg>oar</rdg></rdgGrp><rdgGrp><rdg>tar</rdg><lem>spar</lem></rdgGrp></app>"));
    assert_eq!(reading.words(), ["mast", "rope", "spar", "i", "see"]);
    let account = [
        "aside.note=1",
        "left_out.rdg=3",
        "left_out.rdgGrp=3",
        "unsearched.del=1",
        "unsearched_tokens=1",
        "untagged=4",
    ];
    assert_eq!(listed(&reading.batch.texts[0].provenance), account);
}

#[test]
fn an_element_of_another_namespace_has_no_meaning_of_teis() {
    let reading = read(tei(
        "<x:note xmlns:x='urn:x'>a <x:w lemma='z'>b</x:w></x:note><eg xmlns='urn:x'><head>c</head></eg><head>d</head>",
    ));
    assert_eq!(reading.tree(), "text(body(x:note(x:w) eg(other:head) head))");
    assert_eq!(reading.values("hw"), [""; 4]);
}

#[test]
fn elision_follows_the_language() {
    assert_words(
        "<p xml:lang='fr-CA'>L’île qu'il presqu'île <q xml:lang='en'>d'Arcy</q></p>",
        "L'|île|qu'|il|presqu'île|d'Arcy",
    );
    assert_words("<p xml:lang='it'>dell'onda un po' c'è</p>", "dell'|onda|un|po'|c'|è");
    assert_words("<p xml:lang='cat'>l'ona porta'l</p>", "l'|ona|porta|'l");
    assert_words("ἐπ’ αὐτῷ ‘λόγος’", "ἐπ'|αὐτῷ|‘|λόγος|’");
}

fn with_header(header: &str, key: &str) -> String {
    read(format!("<TEI><teiHeader>{header}</teiHeader><text/></TEI>")).metadata(key).concat()
}

#[test]
fn the_date_is_the_first_that_there_is_of_the_works_own() {
    let dates = [
        (
            "<correspAction type='received'><date when='1'/></correspAction><correspAction type='sent'><date when='1848-03-02'/></correspAction>",
            "1848-03-02",
        ),
        ("<creation><date notBefore='1840' notAfter='1845'/></creation>", "1840/1845"),
        ("<origDate>63 B.C.</origDate>", "-0063"),
        (
            "<sourceDesc><bibl><date>1990</date></bibl><bibl type='firstEdition'><date>1851</date></bibl></sourceDesc>",
            "1851",
        ),
        (
            "<sourceDesc><bibl type='digitalSource'><date>2009</date><bibl type='originalSource'><date>1902</date></bibl></bibl></sourceDesc>",
            "1902",
        ),
        (
            "<sourceDesc><bibl><author><date>1801</date></author><date>1903</date></bibl></sourceDesc>",
            "1903",
        ),
        (
            "<sourceDesc><biblFull><publicationStmt><licence/><date>2015</date></publicationStmt></biblFull></sourceDesc>",
            "",
        ),
        ("<publicationStmt><date when='2020'/></publicationStmt>", ""),
    ];
    for first in 0..dates.len() {
        let header: String = dates[first..].iter().map(|(markup, _)| *markup).collect();
        assert_eq!(with_header(&header, "date"), dates[first].1, "{header}");
    }
    assert_eq!(with_header(dates[2].0, "year"), "-63");
}

#[test]
fn a_title_is_the_works_and_each_author_has_one_name() {
    let header = "<titleStmt><title level='s'>Series</title><title type='sub'>A tale</title><title>Ebb<note>1</note></title>
        <author><persName>Una Orr</persName><persName>U. O.</persName></author><author>Ida Roe <idno>7</idno></author></titleStmt>
        <taxonomy><category xml:id='g'><catDesc>ballad</catDesc></category></taxonomy><textClass><catRef target='#g'/></textClass>";
    assert_eq!(
        ["title", "author", "genre"].map(|key| with_header(header, key)),
        ["Ebb", "Una Orr\u{1F}Ida Roe", "ballad"]
    );
}

#[test]
fn sgml_end_tags_outrank_inferred_ones() {
    let reading = read(
        "<TEI.2><text><lg><lg><l>a</lg><lg><l>b</lg></lg><p>c<list><item>d<list><item>e</list><item>f</list><lg><lg><l>g<p>h</text></TEI.2>",
    );
    assert_eq!(reading.tree(), "text(lg(lg(l) lg(l)) p(list(item(list(item)) item)) lg(lg(l)) p)");
}

#[test]
fn i5_is_tei_under_other_names() {
    let reading = read("<idsCorpus><idsDoc><idsText><idsHeader><titleStmt><textSigle>A/1</textSigle><t.title>Ebbe</t.title></titleStmt>
        <creation><creatDate>1999.03.05</creatDate></creation></idsHeader><text>Boot</text></idsText></idsDoc></idsCorpus>");
    assert_eq!(reading.ids(), ["A/1"]);
    assert_eq!(
        listed(&reading.batch.texts[0].metadata),
        ["title=Ebbe", "date=1999-03-05", "year=1999"]
    );
}

#[test]
fn a_list_of_persons_gives_no_warning_unless_it_is_broken() {
    assert_eq!(read_all(&["<listPerson><person/></listPerson>"]).problems, []);
    assert!(
        read_all(&["<listPerson><person></listPerson>"]).problems[0]
            .cause
            .contains("well formed are used")
    );
}

#[test]
fn content_beside_the_header_is_one_text_with_its_asides_last() {
    let reading = read("<talk><teiHeader/><u>a<note>n</note></u><turn><u>b</u></turn></talk>");
    assert_eq!((reading.ids().len(), reading.words()), (1, vec!["a", "b", "n"]));
}

#[test]
fn a_corpus_header_is_not_searched_anew_for_each_text() {
    let steps = |count: usize| {
        let people = "<person xml:id='ann'/>".repeat(count);
        let texts = "<TEI><text><u who='#ann'>tide</u></text></TEI>".repeat(count);
        let corpus = format!("<teiCorpus><teiHeader>{people}</teiHeader>{texts}</teiCorpus>");
        crate::support::steps::steps_of(|| assert_eq!(read(&corpus).batch.texts.len(), count))
    };
    let (few, many) = (steps(30), steps(300));
    assert!(few >= 30 && many <= 11 * few, "{few} steps, then {many}");
}
