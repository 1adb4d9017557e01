//! The abbreviations of each language, for the sentence splitter and the tagger.
//!
//! Each list is in lower case, without final full stops, and with spaces between its entries.
//! Initials and dotted forms such as *U.S.* are known by their shape, and need no entry.

use super::language::primary_code;

/// What an abbreviation says about the full stop after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Abbreviation {
    /// It stands before a name or a phrase, so it ends no sentence: *Mr.*, *cf.*
    Leading,
    /// It is also a word, and an abbreviation only before a number: *No. 5*.
    BeforeNumber,
    /// It may also end a sentence: *etc.*, *Baker St.*
    Trailing,
}

pub(crate) struct Abbreviations {
    leading: &'static str,
    before_number: &'static str,
    trailing: &'static str,
    /// Common first words of a sentence, which are no names.
    sentence_openers: &'static str,
    /// Whether a full stop after a number makes it an ordinal: *am 3. Oktober*.
    pub has_dotted_ordinals: bool,
}

pub(crate) const ENGLISH: Abbreviations = Abbreviations {
    leading: "mr mrs ms messrs mme mlle dr prof rev revd hon capt col gen lt lieut maj sgt insp \
        supt cllr coun gov sen mt e.g i.e eg ie cf viz v vs approx sra bzw vgl",
    before_number: "no nos fig figs art op sec chap para tel mar ref",
    trailing: "st etc al ibid p pp c ca nr ch vol vols ed eds co ltd inc corp bros dept esq jr sr \
        fr rep rd ave ft lb lbs oz jan feb apr jun jul aug sep sept oct nov dec",
    sentence_openers: "the a an this that these those there it he she we they i you his her its \
        our their my but and then in on at if when what so as after however",
    has_dotted_ordinals: false,
};

/// What most languages of Europe share.
const COMMON: Abbreviations = Abbreviations {
    leading: "dr prof mr mrs cf vs",
    before_number: "no nr art fig tel",
    trailing: "etc p pp ca vol st",
    sentence_openers: "",
    has_dotted_ordinals: false,
};
const WITH_ORDINALS: Abbreviations = Abbreviations { has_dotted_ordinals: true, ..COMMON };

#[rustfmt::skip]
const BY_LANGUAGE: &[(&[&str], Abbreviations)] = &[
    (&["de"], Abbreviations {
        leading: "dr prof hr hrn fr frl dipl ing bzw vgl ggf evtl inkl exkl zzgl sog bspw insb \
            geb gest hl st ca ehem gem lt hrsg mr mrs vs",
        before_number: "nr art abs abb bd kap tab tel anm ziff rd",
        trailing: "usw etc usf mio mrd jh jhd str aufl ebd ff jan feb aug sept okt nov dez",
        sentence_openers: "der die das den dem ein eine er sie es wir ich ihr man doch aber und \
            dann da danach im in am auf als wenn so dies diese dieser",
        ..WITH_ORDINALS
    }),
    (&["fr"], Abbreviations {
        leading: "m mm mme mmes mlle mlles mgr dr pr st ste cf env ex av apr vs",
        before_number: "no art chap fig tél",
        trailing: "etc p pp vol éd bd ibid janv févr oct nov déc",
        sentence_openers: "le la les l un une il elle ils elles on nous je ce c mais et en",
        ..COMMON
    }),
    (&["es", "gl", "ca"], Abbreviations {
        leading: "sr sra srta sres dr dra prof lic ing dña sto sta av avda excmo ej cf aprox vs",
        before_number: "no núm art cap fig tel",
        trailing: "etc ud uds vd vds p pp pág págs vol ee uu",
        sentence_openers: "el la los las un una en pero y no es se",
        ..COMMON
    }),
    (&["pt"], Abbreviations {
        leading: "sr sra srta srs dr dra prof profa eng exmo exma sto sta av ex cf aprox vs",
        trailing: "etc p pp pág págs vol cap séc ltda",
        sentence_openers: "o a os as um uma em mas e não ele ela",
        ..COMMON
    }),
    (&["it"], Abbreviations {
        leading: "sig sigg dott dr prof avv ing on mons geom rag cfr es vs",
        trailing: "ecc etc p pp pag pagg vol cap sec",
        sentence_openers: "il lo la i gli le un una in ma e non",
        ..COMMON
    }),
    (&["nl"], Abbreviations {
        leading: "dhr mevr mw dr drs prof mr ir ing ds bijv bv resp vgl zgn ca st vs",
        trailing: "enz etc blz p pp",
        sentence_openers: "de het een hij zij ze wij we ik maar en in dat",
        ..COMMON
    }),
    (&["sv"], Abbreviations { leading: "dr prof hr ca jfr resp dvs t.ex bl.a pga kl", ..COMMON }),
    (&["da", "no", "nb", "nn"], Abbreviations {
        leading: "dr prof hr fr frk ca jf jfr dvs f.eks bl.a pga evt kl",
        ..WITH_ORDINALS
    }),
    (&["pl"], Abbreviations {
        leading: "dr prof mgr inż ks św ul al np tzw tj tzn m.in por zob gen płk im",
        before_number: "nr art ust ok str godz tel",
        ..WITH_ORDINALS
    }),
    (&["cs", "sk"], Abbreviations {
        leading: "dr prof doc ing mgr mudr judr phdr sv ul např napr tzv tj resp srov",
        before_number: "č čl odst str tel",
        ..WITH_ORDINALS
    }),
    (&["fi"], Abbreviations { leading: "dr prof esim mm ns ks vrt", ..WITH_ORDINALS }),
    (&["hu"], Abbreviations { leading: "dr prof id ifj pl kb ill ún vö", ..WITH_ORDINALS }),
    (&["tr"], Abbreviations { leading: "dr prof doç av sn bkz örn", ..WITH_ORDINALS }),
    (&["sl", "hr", "sr", "bs", "et", "lv", "is", "fo", "eu"], WITH_ORDINALS),
    (&["ru", "uk", "be", "bg"], Abbreviations {
        leading: "проф акад доц ул вул им ім св тов ср напр т.е т.к т.н",
        before_number: "с стр рис табл гл ст т д см ок",
        trailing: "др пр гг вв руб тыс млн млрд",
        ..COMMON
    }),
    (&["el"], Abbreviations { leading: "κ κα δρ καθ αγ π.χ δηλ βλ", before_number: "σελ αρ", ..COMMON }),
];

impl Abbreviations {
    /// Those of a language, given by its tag or its English name. The default is English.
    pub fn of(language: &str) -> &'static Abbreviations {
        let code = primary_code(language);
        let found = BY_LANGUAGE.iter().find(|(codes, _)| codes.contains(&code.as_str()));
        found.map_or(&ENGLISH, |(_, abbreviations)| abbreviations)
    }

    /// What kind of abbreviation `word` is, if it is one. It is given without its last full stop.
    pub fn kind_of(&self, word: &str) -> Option<Abbreviation> {
        let lists = [
            (self.leading, Abbreviation::Leading),
            (self.before_number, Abbreviation::BeforeNumber),
            (self.trailing, Abbreviation::Trailing),
        ];
        let entry = as_entry(word)?;
        lists.into_iter().find(|(list, _)| has(list, &entry)).map(|(_, kind)| kind)
    }

    /// Whether `word` has its capital because it starts a sentence, and not because it is a name.
    pub fn opens_sentence(&self, word: &str) -> bool {
        as_entry(word).is_some_and(|entry| has(self.sentence_openers, &entry))
    }
}

/// `word` in lower case, unless it is too long to be in any list.
fn as_entry(word: &str) -> Option<String> {
    const LONGEST_ENTRY: usize = 8;
    (1..=LONGEST_ENTRY).contains(&word.len()).then(|| word.to_lowercase())
}

fn has(list: &str, entry: &str) -> bool {
    list.contains(entry) && list.split(' ').any(|known| known == entry)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_can_be_found() {
        for language in BY_LANGUAGE.iter().map(|(_, language)| language).chain([&ENGLISH]) {
            for list in [language.leading, language.before_number, language.trailing] {
                for entry in list.split(' ') {
                    assert!(language.kind_of(&entry.to_uppercase()).is_some(), "{entry}");
                }
            }
        }
    }
}
