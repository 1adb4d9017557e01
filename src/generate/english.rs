//! Real words for the top ranks of each open class, so that ordinary queries find hits.
//!
//! Irregular forms follow their stem: `noun/plural`, `verb/past/participle/-ing form`.

pub(super) const NOUNS: &str = "time year way day man/men thing child/children government work
    life/lives woman/women system case part group number world house area company problem service
    place hand party school country point week member end state word family fact head month side
    business night eye home question information power change interest development money book water
    form room level council policy market court effect result idea use study name job body report
    line law face friend authority road minister rate door hour office war mother person reason view
    term period centre figure society city need community price control action issue cost process
    course account language story music church table garden river letter paper picture window tree
    animal king doctor horse wind island village bridge weather damage storm corpus/corpora harbour
    café kitchen meadow lantern";

pub(super) const VERBS: &str = "say/said/said get/got/got/getting make/made/made go/went/gone
    see/saw/seen know/knew/known take/took/taken think/thought/thought come/came/come
    give/gave/given look use find/found/found want tell/told/told put/put/put/putting work
    become/became/become mean/meant/meant leave/left/left seem need feel/felt/felt ask
    show/showed/shown try call provide keep/kept/kept hold/held/held turn follow
    begin/began/begun/beginning bring/brought/brought like help start run/ran/run/running
    write/wrote/written move play pay/paid/paid hear/heard/heard include believe allow
    meet/met/met lead/led/led live stand/stood/stood happen carry talk appear produce offer
    consider suggest expect read/read/read require continue lose/lost/lost add change
    fall/fell/fallen remain remember buy/bought/bought speak/spoke/spoken open walk cause report
    account damage";

pub(super) const ADJECTIVES: &str = "other good new old great high small different large local
    social important long young national possible big right early public able late general full
    political real available special major economic likely certain particular whole difficult
    clear black white open strong free similar necessary true common main single easy short poor
    hard simple heavy dark cold beautiful quiet severe";

pub(super) const ADVERBS: &str = "so then now only more also very just well even still too here
    there however never again always really quite often rather already perhaps almost together
    probably yet ever actually sometimes usually simply quickly certainly slowly";

pub(super) const NAMES: &str = "mr london john britain england europe david scotland france paul
    peter america wales james oxford mary germany india ireland anne york thames";

pub(super) const NUMBERS: &str = "one two three four five six ten hundred seven eight twenty nine";
