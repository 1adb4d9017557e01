//! TEI P5, tagged and untagged, and Lex-0.

use super::{FileOutcome, listed, read, read_all, read_path, tei};
use crate::support::scratch::Scratch;

#[test]
fn a_lemma_is_the_headword_and_other_attributes_keep_their_names() {
    let reading = read(tei(r#"<s><w xml:id="a" lemma="row" msd="Past">rowed</w><c> </c>
        <w xml:id="b" lemma="out" join="right">out</w> <pc>.</pc></s>"#));
    assert_eq!(reading.line(), "rowed out.");
    assert_eq!(reading.values("hw"), ["row", "out", ""]);
    assert_eq!(reading.values("msd"), ["Past", "", ""]);
    assert_eq!(reading.values("xml:id"), ["", "", ""]);
    assert_eq!(reading.punctuation(), ["."]);
}

#[test]
fn markup_inside_a_tagged_word_is_part_of_it() {
    let reading = read(tei("<w>zum<w lemma='zu'/><w lemma='dem'/></w>
        <w>\n<m>un</m>\n<m>tie</m>\n</w> <w>har\n <lb break='no'/>\n bour</w>
        <w><choice><orig>shippe</orig><reg>ship</reg></choice></w>"));
    assert_eq!(reading.words(), ["zu", "dem", "untie", "harbour", "ship"]);
}

#[test]
fn plain_text_in_a_tagged_text_is_split_as_untagged_text_is() {
    let reading =
        read(tei("<head>Day one</head><p><w lemma='fog'>Fog</w> [torn] <w>lifts</w></p>"));
    assert_eq!(reading.line(), "Day one Fog [torn] lifts");
    assert_eq!(reading.values("hw"), ["", "", "fog", "", "", "", ""]);
}

#[test]
fn untagged_text_is_split_at_word_boundaries_in_any_script() {
    for (text, words) in [
        ("It's 3.5 miles—far!", "It's|3.5|miles|—|far|!"),
        ("Þæt scip wæs on ȳðum ⁊ fōr.", "Þæt|scip|wæs|on|ȳðum|⁊|fōr|."),
        ("배가 항구를 떠났다.", "배가|항구를|떠났다|."),
        ("フェリーは港へ。", "フェリー|は|港|へ|。"),
    ] {
        let reading = read(tei(&format!("<p>{text}</p>")));
        assert_eq!(reading.words().join("|"), words);
        assert_eq!(reading.line(), text);
    }
}

#[test]
fn decomposed_letters_and_soft_hyphens_make_no_other_word() {
    let reading = read(tei("<p>\u{1107}\u{1162} pie\u{300}ce har\u{AD}bour</p>"));
    assert_eq!(reading.words(), ["배", "pièce", "harbour"]);
}

#[test]
fn inline_elements_join_a_word_and_others_part_it() {
    let reading = read(tei("<l><hi>S</hi>ails a<supplied>lo</supplied>ft to
        <lb break='no'/> night<lb/>and</l><l>day<gloss>s</gloss><bibl>sic</bibl>break <name>Ann</name>, go</l>"));
    assert_eq!(reading.line(), "Sails aloft tonight and days sic break Ann, go");
    assert_eq!(reading.within("hi"), ["Sails"]);
    assert_eq!(reading.within("supplied"), ["aloft"]);
    assert_eq!(reading.within("lb"), ["", ""]);
}

#[test]
fn one_reading_of_a_choice_counts() {
    let reading = read(tei("<p><choice> <sic>nret</sic> <corr>tern</corr> </choice>s
        <choice><expan>Captain</expan><abbr>Capt</abbr></choice>
        <choice><unclear>mast</unclear><unclear>most</unclear></choice>
        <app><rdg>dusk</rdg><lem>dawn</lem></app></p>"));
    assert_eq!(reading.words(), ["terns", "Captain", "mast", "dawn"]);
}

#[test]
fn all_parts_of_a_text_are_regions_whatever_their_prefix() {
    let reading = read(
        "<x:TEI xmlns:x='urn:tei'><x:teiHeader><x:head>Unread</x:head></x:teiHeader><x:text>
        <x:front>a</x:front><x:group><x:text><x:body><x:div1><x:sp>b</x:sp><x:floatingText>
        <x:body>c</x:body></x:floatingText><x:trailer>d</x:trailer></x:div1></x:body></x:text>
        </x:group><x:back>e</x:back></x:text></x:TEI>",
    );
    let tree = "text(front group(text(body(div(sp floatingText(body) trailer)))) back)";
    assert_eq!(reading.tree(), tree);
    assert_eq!(reading.within("body"), ["b c d", "c"]);
    assert_eq!(reading.ids(), ["file"]);
}

#[test]
fn the_header_gives_title_author_date_and_language() {
    let reading = read(
        "<TEI><teiHeader><fileDesc><titleStmt><title>Sea <hi>Marks</hi></title>
        <author><forename>Una</forename><surname>Orr</surname></author></titleStmt>
        <publicationStmt><date when='2020'/></publicationStmt>
        <sourceDesc><date>May 1871</date></sourceDesc></fileDesc>
        <langUsage><language ident='sco'/></langUsage></teiHeader><text/></TEI>",
    );
    let expected =
        ["title=Sea Marks", "author=Una Orr", "date=1871-05", "year=1871", "language=sco"];
    assert_eq!(listed(&reading.batch.texts[0].metadata), expected);
}

#[test]
fn each_text_of_a_corpus_is_tagged_or_not_by_itself() {
    let reading = read(
        "<teiCorpus xml:lang='en'><teiHeader><person xml:id='ann'><sex value='F'/></person>
        </teiHeader><TEI xml:id='one'><text><u who='#ann'><w>a b</w></u></text></TEI>
        <teiCorpus><TEI xml:lang='ko'><text>c d</text></TEI><TEI><text/></TEI></teiCorpus>
        </teiCorpus>",
    );
    assert_eq!(reading.ids(), ["one", "file-2", "file-3"]);
    assert_eq!(reading.words(), ["a b", "c", "d"]);
    assert_eq!(reading.metadata("language"), ["en", "ko", "en"]);
    assert_eq!(listed(&reading.batch.texts[0].speakers[0]), ["id=ann", "sex=female"]);
    assert_eq!(reading.batch.texts[1].speakers, []);
}

#[test]
fn a_dictionary_s_entries_forms_and_senses_are_regions() {
    let reading = read(tei("<div><head place='margin'>C</head><entry xml:id='c'><form>\
        <orth>cleat</orth></form><pc>:</pc><sense><def>a peg for rope</def><figure>\
        <head>Two cleats</head></figure></sense><entry xml:id='c'><form><orth>jam cleat</orth>\
        </form></entry></entry></div>"));
    let tree = "text(body(div(head entry(form(orth) sense(def figure(head)) entry(form(orth))))))";
    assert_eq!(reading.tree(), tree);
    assert_eq!(reading.within("orth"), ["cleat", "jam cleat"]);
    assert_eq!(reading.within("def"), ["a peg for rope"]);
    assert_eq!(reading.region_values("head", "place"), ["margin", ""]);
}

#[test]
fn no_file_that_a_document_names_is_opened() {
    let scratch = Scratch::new();
    scratch.write("names.dtd", "<!ENTITY named 'opened'>");
    scratch.write("part.txt", "<p>opened</p>");
    let folder = scratch.root().display();
    let doctype = format!(
        "<!DOCTYPE TEI SYSTEM '{folder}/names.dtd' [<!ENTITY % names SYSTEM 'names.dtd'> %names;
        <!ENTITY part SYSTEM '{folder}/part.txt'>]>"
    );
    let text = tei("<p>&named; &part; &part;</p><xi:include href='part.txt'/>");
    let reading = read_path(&scratch.write("a.xml", doctype + &text));
    assert_eq!(reading.line(), "&named; &part; &part;");
    reading.assert_warns(&["&named; is unknown", "&part; names another file", "xi:include"]);
}

#[test]
fn other_markup_is_passed_over_in_a_folder_and_an_error_when_named() {
    let other = "<catalogue><item>rope</item></catalogue>";
    assert_eq!(read_all(&[other, "<html><body>a<br></html>"]).fates, [FileOutcome::PassedOver; 2]);
    let scratch = Scratch::new();
    assert_eq!(read_path(&scratch.write("a.xml", other)).fates, [FileOutcome::Failed]);
}

#[test]
fn rare_but_well_formed_prologs_are_read() {
    for (prolog, word) in [
        (r#"<?editor note="a>b"?><!DOCTYPE TEI [<!ENTITY e "one">]>"#, "one"),
        (r#"<!DOCTYPE TEI [<?tool a > b ] c ?><!ENTITY e "two">]>"#, "two"),
        (r#"<!DOCTYPE TEI [<!ATTLIST p rend (--|x) #IMPLIED><!ENTITY e "three">]>"#, "three"),
        ("<!DOCTYPE TEI [<!ENTITY e 'R&#38;#38;D'>]>", "R&D"),
        ("<!DOCTYPE TEI [<!ENTITY e '&#60;hi>A&#60;/hi>&#38;'>]>", "A&"),
    ] {
        assert_eq!(read(format!("{prolog}{}", tei("<w>&e;</w>"))).words(), [word]);
    }
}

#[test]
fn a_tab_in_a_value_is_a_space_unless_it_is_a_reference() {
    let reading = read(tei("<p n='a\tb'/><p n='a&#9;b'/>"));
    assert_eq!(reading.region_values("p", "n"), ["a b", "a\tb"]);
}
