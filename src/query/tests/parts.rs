//! `--where` and `--under`.

use super::{harbour, query};
use crate::query::keys::Key;
use crate::query::{Query, exactly};

#[test]
fn conditions_choose_texts_speakers_and_divisions() {
    let corpus = harbour();
    for (conditions, boats) in [
        (&["type=FICTION"][..], 3),
        (&["TYPE = fiction"], 3),
        (&["type!=FICTION"], 4),
        (&["type=news, convrsn"], 4),
        (&["type!=NEWS,CONVRSN"], 3),
        (&["id=N*"], 5),
        (&["id=N"], 0),
        (&["id=N.."], 0),
        (&["year=1985..1991"], 5),
        (&["year=1986.."], 2),
        (&["year=..1985,1991"], 5),
        (&["year!=1985..1991"], 2),
        (&["year="], 2),
        (&["title=salt, tar"], 3),
        (&[r"title=Salt\, Tar,The Packet"], 5),
        (&["mode=written", "year=1991"], 2),
        (&["speaker.sex=female"], 1),
        (&["speaker.sex!=female"], 1),
        (&["speaker.age_group=15-24,60+"], 2),
        (&["speaker.sex=male", "speaker.id=F"], 0),
        (&["div.type=chapter"], 2),
        (&["div.depth=0..1"], 5),
    ] {
        let query = conditions.iter().fold(query("{boat}"), |query, &it| query.filter(it));
        assert_eq!(corpus.count(&query), boats, "{conditions:?}");
    }
}

#[test]
fn a_hit_stays_inside_one_utterance_of_the_part() {
    let corpus = harbour();
    assert_eq!(corpus.count(&query("boat boat").filter("mode=spoken")), 1);
    assert_eq!(corpus.count(&query("boat boat").filter("speaker.id=F,M")), 0);
}

#[test]
fn the_size_of_a_part_leaves_out_punctuation() {
    let corpus = harbour();
    let words = |query: Query| corpus.index.search(&query).unwrap().words_searched().unwrap();
    assert_eq!(words(query("a")), corpus.count(&Query::every_word()));
    assert_eq!(words(query("a").filter("type=NEWS")), 13);
    assert_eq!(words(query("a").filter("speaker.sex=unknown")), 3);
    assert_eq!(words(query("a").under("{storm}")), 5);
}

#[test]
fn under_takes_divisions_by_their_own_heads_at_any_depth() {
    let corpus = harbour();
    let boats = |heading| corpus.count(&query("{boat}").under(heading));
    assert_eq!(boats("winter"), 2);
    assert_eq!(boats(r#"[hw="storm"]"#), 1);
    assert_eq!(boats("calm"), 1, "the word in the news is in no heading");
    assert_eq!(boats("stores"), 0, "that is the head of a list");
    assert_eq!(boats("winter storms"), 0, "those are two heads");
    assert_eq!(corpus.count(&query("{boat}").under("winter").under("calm")), 1);
}

#[test]
fn a_condition_that_fits_nothing_is_noted_and_a_bad_one_refused() {
    let corpus = harbour();
    let notes = |query: Query| {
        corpus
            .index
            .search(&query)
            .unwrap()
            .reading_notes()
            .iter()
            .map(|note| note.message.as_str())
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert!(notes(query("a").filter("type=FICTON")).ends_with("include: FICTION"));
    assert_eq!(notes(query("a").under("hook")), "no division has a heading with `hook`");
    let refusal = |condition| corpus.refusal(&query("a").filter(condition));
    assert!(refusal("type").contains("expected KEY=VALUE"));
    assert!(refusal("year=1991..1985").contains("smaller number first"));
    assert!(refusal("sex=male").contains("speaker.sex"));
}

#[test]
fn a_value_can_be_written_so_that_it_fits_only_itself() {
    let (corpus, title) = (harbour(), Key::Text("title".into()));
    let boats = |value| corpus.count(&query("{boat}").filter(exactly(&title.name(), value)));
    assert_eq!(["Salt, Tar", "*", "x,The Packet"].map(boats), [3, 0, 0]);
}

#[test]
fn a_speakers_record_is_found_without_a_search_through_all() {
    let people: String = (0..500).map(|id| format!("<person xml:id='P{id}' sex='f'/>")).collect();
    let turns: String = (0..500).map(|id| format!("<u who='P{id}'><w>yes</w></u>")).collect();
    let file = format!("<bncDoc><teiHeader>{people}</teiHeader><stext>{turns}</stext></bncDoc>");
    let corpus = super::indexed(&[file], 1 << 20);
    let query = super::query("yes").filter("speaker.sex=female");
    assert_eq!(crate::support::steps::steps_of(|| assert_eq!(corpus.count(&query), 500)), 500);
}

#[test]
fn one_nested_sentence_does_not_make_each_hit_search_all_the_others() {
    let divisions = "<div><s><w>a</w></s><w>b</w></div>".repeat(500);
    let file = format!(
        "<bncDoc><wtext><s n='1'><s n='2'><w>a</w></s><w>b</w></s>{divisions}</wtext></bncDoc>"
    );
    let corpus = super::indexed(&[file], 1 << 20);
    let steps = crate::support::steps::steps_of(|| {
        let hits = corpus.index.search(&super::query("b")).unwrap().concordance(0, 1000).unwrap();
        assert_eq!((hits.len(), &*hits[0].sentence, &*hits[1].sentence), (501, "1", ""));
    });
    assert!((500..2_000).contains(&steps), "{steps}");
}
