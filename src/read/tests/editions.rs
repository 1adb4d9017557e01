//! The habits of real TEI editions: levels of spelling, apparatus, sources and projects' own elements.

use super::*;
use crate::corpus::Account;
use crate::read::InputOptions;
use crate::read::treatments::Treatments;

fn read_treating(rules: &[&str], document: &str) -> Reading {
    let treat = rules.iter().map(|&rule| rule.to_owned()).collect();
    let options = InputOptions { treat, ..InputOptions::default() };
    let (mut reader, mut problems) = (TextReader::new(&Default::default(), &options), Vec::new());
    let fates = vec![reader.read_bytes(&SOURCE, document.as_bytes(), &mut problems)];
    assert_eq!(problems, []);
    Reading { fates, problems, batch: reader.batch }
}

fn advice(documents: &[String]) -> Vec<String> {
    let mut account = Account::default();
    account.add_batch(&read_all(documents).batch);
    account.advice()
}

#[test]
fn a_word_on_several_levels_has_the_most_edited_and_the_others_as_attributes() {
    let reading = read(tei("<p xmlns:me='urn:me'>
        <w> <me:facs>ſ<am>~</am>n</me:facs> <me:dipl>s<ex>u</ex>n</me:dipl> <me:norm>son</me:norm> </w>
        <w><choice><me:facs>oc</me:facs><me:dipl>ok</me:dipl><me:norm/></choice></w>
        <w><choice><orig>v</orig><reg>u</reg></choice>nd</w>
        <w><choice><orig>teh</orig><corr>the</corr></choice></w> <w><orig>ye</orig></w>
        <me:punct><me:facs>·</me:facs><me:dipl>.</me:dipl></me:punct></p>"));
    assert_eq!(reading.line(), "son ok und the ye .");
    assert_eq!(reading.values("facs"), ["ſ~n", "oc", "", "", "", "·"]);
    assert_eq!(reading.values("dipl"), ["sun", "ok", "", "", "", "."]);
    assert_eq!(reading.values("orig"), ["", "", "vnd", "", "", ""]);
    assert_eq!(reading.punctuation(), ["."]);
}

#[test]
fn a_mark_at_the_edge_of_a_word_is_a_token() {
    let reading = read(tei(
        "<w pos='N'><c>(</c>Hafen<c>)</c><c pos='P'>,</c> </w><w>a<c>-</c>b</w> <w><c>!</c></w>",
    ));
    assert_eq!(reading.words(), ["(", "Hafen", ")", ",", "a-b", "!"]);
    assert_eq!(reading.values("pos"), ["", "N", "", "P", "", ""]);
    assert_eq!(reading.line(), "(Hafen), a-b !");
}

#[test]
fn what_the_editor_takes_out_is_no_part_of_a_word() {
    let reading =
        read(tei("<expan><abbr>Aug<am>g</am></abbr><ex>usti</ex></expan> po<surplus>o</surplus>rt
        <w>d<choice><am>~</am><ex>omin</ex></choice>us</w> <abbr>M<am>r</am></abbr>"));
    assert_eq!(reading.words(), ["Augusti", "port", "dominus", "Mr", "g", "o"]);
    assert_eq!(reading.region_values("#aside", "found_by"), ["am", "surplus"]);
}

#[test]
fn ruby_in_typed_spans_is_ruby() {
    let reading =
        read(tei("<seg type='ruby'> <seg type='rb'>港</seg> <seg type='rt'>み</seg> </seg>の"));
    assert_eq!(reading.words(), ["港", "の", "み"]);
    assert_eq!(reading.within("rt"), ["み"]);
}

#[test]
fn an_apparatus_that_points_into_the_text_does_not_repeat_it() {
    for apparatus in [
        "<app from='#a'><lem>north</lem><rdg>forth</rdg></app>",
        "<listApp><app><lem>north</lem></app></listApp>",
        "<div type='apparatus'><app loc='1'><rdg>forth</rdg></app></div>",
    ] {
        assert_eq!(read(tei(&format!("<p>north</p>{apparatus}"))).words(), ["north"]);
    }
    assert_eq!(read(tei("<app loc='1'><lem>north</lem></app>")).words(), ["north"]);
}

#[test]
fn a_source_document_is_read_only_if_there_is_no_other_text() {
    let source = "<sourceDoc><surface><zone><line>the har-</line>\n<line>bour</line><line>wall</line></zone></surface></sourceDoc>";
    for text in ["", "<text><body><p/></body></text>"] {
        assert_eq!(read(format!("<TEI>{source}{text}</TEI>")).line(), "the harbour wall");
    }
    let text = "<text><p>edited</p></text>";
    for document in [format!("<TEI>{source}{text}</TEI>"), format!("<TEI>{text}{source}</TEI>")] {
        let reading = read_all(&[document]);
        assert_eq!(reading.words(), ["edited"]);
        reading.assert_warns(&["sourceDoc"]);
    }
    assert_eq!(read("<surface><line>a leaf</line></surface>").line(), "a leaf");
}

#[test]
fn the_editions_language_comes_before_the_headers() {
    let header = "<teiHeader><sourceDesc><textLang mainLang='la'/></sourceDesc></teiHeader>";
    let language = |body: &str| {
        let document = format!("<TEI xml:lang='en'>{header}<text><body>{body}</body></text></TEI>");
        read(document).metadata("language").concat()
    };
    assert_eq!(language("<div type='translation' xml:lang='en'/>"), "la");
    assert_eq!(
        language("<div type='edition' xml:lang='grc'/><div type='edition' xml:lang='he'/>"),
        "grc"
    );
}

#[test]
fn a_date_may_be_custom_or_in_words_or_that_of_the_corpus() {
    for (date, wanted) in [
        (
            "<origDate datingMethod='#julian' notBefore-custom='-0300' notAfter-custom='-0201'/>",
            "-0300/-0201",
        ),
        ("<origDate datingMethod='#saka' when-custom='1296'>1296 Śaka</origDate>", "1900"),
        ("<origDate>3. März 1850</origDate>", "1850-03-03"),
        ("<origDate>Sept. 21st, 1850</origDate>", "1850-09-21"),
        ("<origDate>mardi, août 1850</origDate>", "1850-08"),
        ("<origDate>May or June 1850</origDate>", "May or June 1850"),
        ("", "1900"),
    ] {
        let corpus = format!(
            "<teiCorpus><teiHeader><creation><date when='1900'/></creation></teiHeader><TEI><teiHeader>{date}</teiHeader><text/></TEI></teiCorpus>"
        );
        assert_eq!(read(corpus).metadata("date"), [wanted]);
    }
}

#[test]
fn persons_may_be_in_the_front_and_each_joint_speaker_has_a_record() {
    let reading = read(
        "<TEI><text><front><listPerson><person xml:id='a' sex='F'/>
        <person sex='M'><altGrp><alt type='CHI'/></altGrp></person></listPerson></front>
        <body><sp who='a CHI'>ho</sp></body></text></TEI>",
    );
    assert_eq!(reading.region_values("sp", "who"), ["#a #CHI"]);
    let speakers = Vec::from_iter(reading.batch.texts[0].speakers.iter().map(listed));
    assert_eq!(speakers, [["id=CHI", "sex=male"], ["id=a", "sex=female"]]);
}

#[test]
fn in_sgml_a_sign_that_starts_no_whole_tag_is_text() {
    let reading = read_all(&["<TEI.2><text><p>a <hi><o b</hi> c </ d<p>e</text></TEI.2>"]);
    assert_eq!(reading.within("p"), ["a <o b c </ d", "e"]);
    reading.assert_warns(&["starts no whole tag"]);
    assert_eq!(reading.problems[0].column, 23);
}

#[test]
fn a_projects_elements_can_be_treated_as_teis() {
    let rules = ["x:part=div", "seg[type='gloss']=note", "tok=w", "w[rend=cut]=del", "x:new=corr"];
    let reading = read_treating(&rules, "<TEI xmlns:x='urn:x'><x:part>a <seg type='gloss'>g</seg> <seg>b</seg>
        <tok lemma='be'>is</tok> <w rend=\"red cut\">no</w> <choice><sic>c</sic><x:new>d</x:new></choice></x:part></TEI>");
    assert_eq!(reading.within("div"), ["a b is d"]);
    assert_eq!(
        (reading.within("note"), reading.within("del")),
        (vec!["g".into()], vec!["no".into()])
    );
    assert_eq!(reading.values("hw")[2], "be");
    for (rule, cause) in [
        ("div", "is not such a rule"),
        ("a[b=c=p", "is not such a rule"),
        ("a=", "is not such a rule"),
        ("a=dvi", "unknown"),
    ] {
        assert!(Treatments::parse(&[rule.into()]).err().unwrap().contains(cause), "{rule}");
    }
}

#[test]
fn the_account_names_unknown_elements_that_hold_much_of_the_text() {
    let filler = "word ".repeat(100);
    let document = tei(&format!(
        "<x:div xmlns:x='urn:x'><x:div><bibl>{filler}</bibl></x:div></x:div><rare>one</rare>"
    ));
    let [advice] = &advice(&[document])[..] else { panic!("one element is large") };
    assert!(
        advice.contains("<x:div> holds 99%") && advice.contains("`treat=x:div=div`"),
        "{advice}"
    );
}

#[test]
fn the_account_says_when_most_texts_hold_their_words_twice() {
    let inscription = |edited: &str| {
        tei(&format!(
            "<div type='edition' subtype='diplomatic'>ΕΝΘΑΔΕΚΕΙΤΑΙΜΑΡΙΑ</div><div type='edition' subtype='edited'>{edited}</div>"
        ))
    };
    let [twice, other] = ["ἐνθάδε κεῖται Μαρία", "χαῖρε παροδῖτα καὶ σύ"].map(inscription);
    let said = advice(&[twice.clone(), twice.clone(), other.clone()]).concat();
    assert!(
        said.starts_with("2 of 3 texts") && said.contains("`where=div.subtype=edited`"),
        "{said}"
    );
    assert_eq!(advice(&[twice, other]), [""; 0]);
    // A condition tests the innermost division, so none would pick this version.
    let said = advice(&[inscription("<div type='part'>ἐνθάδε κεῖται Μαρία</div>")]).concat();
    assert!(
        !said.contains("where=") && said.contains("`treat=div[subtype=diplomatic]=del`"),
        "{said}"
    );
}
