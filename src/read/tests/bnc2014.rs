//! Spoken BNC2014, from the layout of its download.

use super::{listed, read, read_path};
use crate::support::scratch::Scratch;

const TAGGED: &str = r#"<text id="SZ01">
<u n="1" who="S9100">
<w pos="VV0" lemma="row" class="VERB">row</w>
<pause dur="short"/>
<w pos="YQUE" lemma="PUNC" class="STOP">?</w>
</u>
</text>"#;

const UNTAGGED: &str = r#"<text id="SZ01"><header><rec_year>2013</rec_year><speakerInfo>
<speaker id="S9100"><gender>M</gender></speaker></speakerInfo></header>
<body><u n="1" who="S9100">row?</u></body></text>"#;

#[test]
fn a_tagged_text_takes_its_metadata_from_the_tables() {
    let scratch = Scratch::new();
    scratch.write("spoken/tagged/SZ01-tgd.xml", TAGGED);
    scratch.write("spoken/untagged/SZ01.xml", UNTAGGED);
    scratch.write(
        "spoken/metadata/bnc2014spoken-textdata.tsv",
        "SZ011\t\t\t1999\r\nSZ01\t0:01\t2013-02-03\t2013\tQ1\t1\tS9100\tA boat\t\t\tRowing\r\n",
    );
    let speaker = format!("S9100\t70\t60plus\t70_79\tM{}\tD\r\n", "\t".repeat(15));
    scratch.write("spoken/metadata/bnc2014spoken-speakerdata.tsv", speaker);

    let reading = read_path(scratch.root());
    reading.assert_warns(&[]);
    assert_eq!(reading.ids(), ["SZ01"]);
    assert_eq!(reading.values("pos"), ["VV0", "YQUE"]);
    assert_eq!(reading.punctuation(), ["?"]);
    assert_eq!(reading.tree(), "text(u(pause))");
    let metadata = ["title", "year", "mode"].map(|key| reading.metadata(key)[0]);
    assert_eq!(metadata, ["Rowing", "2013", "spoken"]);
    let speaker = listed(&reading.batch.texts[0].speakers[0]);
    assert_eq!(speaker[..5], ["id=S9100", "sex=male", "age_group=60+", "class=DE", "age=70"]);
}

#[test]
fn a_speaker_whom_the_text_does_not_list_has_their_row_of_the_table() {
    let scratch = Scratch::new();
    scratch.write("spoken/tagged/SZ01-tgd.xml", TAGGED);
    scratch.write("spoken/metadata/bnc2014spoken-textdata.tsv", "SZ01\t\t\t2013\t\t1\tS9001\n");
    scratch.write("spoken/metadata/bnc2014spoken-speakerdata.tsv", "S9100\t\t\t\tF\n");
    let speaker = listed(&read_path(scratch.root()).batch.texts[0].speakers[0]);
    assert_eq!(speaker[..2], ["id=S9100", "sex=female"]);
}

#[test]
fn a_speaker_whom_an_untagged_header_lacks_has_their_row_of_the_table() {
    let scratch = Scratch::new();
    scratch.write("spoken/untagged/SZ01.xml", UNTAGGED.replace("who=\"S9100", "who=\"UNKFEMALE"));
    scratch.write("spoken/metadata/bnc2014spoken-speakerdata.tsv", "UNKFEMALE\t\t\t\tF\n");
    let speaker = listed(&read_path(scratch.root()).batch.texts[0].speakers[1]);
    assert_eq!(speaker[..2], ["id=UNKFEMALE", "sex=female"]);
}

#[test]
fn an_untagged_text_takes_its_metadata_from_its_header() {
    let reading = read(UNTAGGED);
    assert_eq!(reading.words(), ["row", "?"]);
    assert_eq!(reading.metadata("year"), ["2013"]);
    assert_eq!(reading.batch.texts[0].speakers[0].get("sex"), Some("male"));
}

#[test]
fn a_tagged_text_without_its_tables_is_read_with_a_warning() {
    let scratch = Scratch::new();
    let reading = read_path(&scratch.write("SZ01-tgd.xml", TAGGED));
    assert_eq!(reading.words(), ["row", "?"]);
    reading.assert_warns(&["no metadata"]);
}
