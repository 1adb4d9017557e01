//! What kind of text each one is, and the `teiHeader` that says so.

use std::collections::BTreeMap;

use super::choice::{one_of, within};
use crate::support::random::Random;

/// The text type, a genre of that type, and the code of its domain.
const WRITTEN_KINDS: [(&str, &str, &str); 8] = [
    ("FICTION", "W fict prose", "WRIDOM1"),
    ("ACPROSE", "W ac:nat science", "WRIDOM2"),
    ("ACPROSE", "W ac:soc science", "WRIDOM4"),
    ("NEWS", "W newsp brdsht nat: report", "WRIDOM5"),
    ("NEWS", "W newsp other: commerce", "WRIDOM6"),
    ("NONAC", "W biography", "WRIDOM7"),
    ("OTHERPUB", "W pop lore", "WRIDOM9"),
    ("UNPUB", "W misc", "WRIDOM3"),
];
const SPOKEN_KINDS: [(&str, &str, &str); 2] =
    [("CONVRSN", "S conv", "SDECLA2"), ("OTHERSP", "S meeting", "SCGDOM2")];

pub(super) struct Profile {
    /// `wtext` or `stext`.
    pub(super) element: &'static str,
    pub(super) text_type: &'static str,
    /// The speakers' ids; a written text has none.
    pub(super) speakers: Vec<String>,
    id: String,
    genre: &'static str,
    year: u64,
    categories: String,
    participants: String,
}

impl Profile {
    pub(super) fn written(id: &str, random: &mut Random) -> Self {
        let (text_type, genre, domain) = one_of(random, WRITTEN_KINDS);
        let (year, period) = match within(random, 1975..1994) {
            year @ ..1985 => (year, "ALLTIM2"),
            year => (year, "ALLTIM3"),
        };
        let (age, sex, medium) = (random.below(7), random.below(4), within(random, 1..5));
        Self {
            element: "wtext",
            text_type,
            speakers: Vec::new(),
            id: id.to_owned(),
            genre,
            year,
            categories: format!("WRI {period} WRIAAG{age} WRIASE{sex} {domain} WRIMED{medium}"),
            participants: String::new(),
        }
    }

    pub(super) fn spoken(id: &str, random: &mut Random) -> Self {
        let (text_type, genre, context) = one_of(random, SPOKEN_KINDS);
        let speakers: Vec<String> =
            (1..within(random, 3..9)).map(|number| format!("{id}-PS{number}")).collect();
        let people: String = speakers.iter().map(|id| person(id, random)).collect();
        Self {
            element: "stext",
            text_type,
            speakers,
            id: id.to_owned(),
            genre,
            year: within(random, 1991..1994),
            categories: format!("SPO ALLTIM3 {context} SPOLOG2 SPOREG{}", within(random, 1..4)),
            participants: format!("<particDesc>{people}</particDesc>"),
        }
    }

    pub(super) fn header(&self, usage: &BTreeMap<&str, u64>) -> String {
        let Self { id, genre, year, categories, participants, .. } = self;
        let tag_usage: String = usage
            .iter()
            .map(|(name, count)| format!("<tagUsage gi=\"{name}\" occurs=\"{count}\"/>"))
            .collect();
        format!(
            "<teiHeader><fileDesc><titleStmt><title>Generated text {id}</title></titleStmt>\
             <publicationStmt><distributor>bncx generate</distributor>\
             <idno type=\"bnc\">{id}</idno></publicationStmt>\
             <sourceDesc><bibl><title>Random words in the shape of the BNC</title></bibl>\
             </sourceDesc></fileDesc>\
             <encodingDesc><tagsDecl><namespace name=\"\">{tag_usage}</namespace></tagsDecl>\
             </encodingDesc>\
             <profileDesc><creation date=\"{year}\">{year}</creation>{participants}\
             <textClass><catRef targets=\"{categories}\"/>\
             <classCode scheme=\"DLEE\">{genre}</classCode></textClass></profileDesc></teiHeader>"
        )
    }
}

fn person(id: &str, random: &mut Random) -> String {
    let age = random.below(6);
    let sex = one_of(random, ["f", "m"]);
    let class = one_of(random, ["AB", "C1", "C2", "DE", "UU"]);
    let dialect = one_of(random, ["XLO", "XNO", "NONE"]);
    format!(
        "<person ageGroup=\"Ag{age}\" xml:id=\"{id}\" role=\"unspecified\" sex=\"{sex}\" \
         soc=\"{class}\" dialect=\"{dialect}\"><persName>Speaker {id}</persName></person>"
    )
}
