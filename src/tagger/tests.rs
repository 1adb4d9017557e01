use proptest::prelude::*;

use super::*;
use crate::support::monitor::Monitor;
use crate::text::spelling;

const LESSONS: [&str; 8] = [
    "The/AT0/the dogs/NN2/dog walked/VVD/walk home/AV0/home ./PUN/.",
    "The/AT0/the cats/NN2/cat jumped/VVD/jump home/AV0/home ./PUN/.",
    "The/AT0/the ladies/NN2/lady talked/VVD/talk ./PUN/.",
    "Then/AV0/then they/PNP/they can/VM0/can walk/VVI/walk ./PUN/.",
    "The/AT0/the walk/NN1/walk was/VBD/be nothing/PNI/nothing ./PUN/.",
    "I/PNP/i did/VDD/do i/CRD/i ./PUN/.",
    "He/PNP/he did/VDD/do n't/XX0/not walk/VVI/walk ./PUN/.",
    "Mr/NP0/mr Hay/NP0/hay was/VBD/be grey/AJ0/grey ./PUN/.",
];

fn model_file() -> Vec<u8> {
    let mut trainer = Trainer::new(0);
    for lesson in LESSONS.iter().cycle().take(LESSONS.len() * 4) {
        let example = |token: &str| {
            let [word, c5, headword] = token.split('/').collect::<Vec<_>>()[..] else { panic!() };
            trainer.example(word, Tag::named(c5).unwrap(), headword, "")
        };
        let sentence: Vec<Example> = lesson.split(' ').map(example).collect();
        trainer.add_sentence(&sentence);
    }
    trainer.finish("lessons", &["A"], &Monitor::default()).unwrap().1
}

static MODEL: std::sync::LazyLock<Model> =
    std::sync::LazyLock::new(|| Model::decode(&model_file()).unwrap());

/// The tokens with spaces between them, and `|` between sentences.
fn split(text: &str) -> String {
    let mut tagger = Tagger::new(&MODEL);
    tagger.tag(text);
    let shown = |token: &Token| {
        format!("{}{}", if token.starts_sentence { "| " } else { "" }, tagger.word(token))
    };
    tagger.tokens().iter().map(shown).collect::<Vec<_>>().join(" ")[2..].to_owned()
}

fn assert_splits(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(split(text), *expected, "{text}");
    }
}

#[test]
fn contractions_are_cut_as_in_the_bnc() {
    assert_splits(&[
        ("I don't, can’t and WON'T", "I do n't , ca n't and WO N'T"),
        ("she'd've Tom’s cannot gonna dunno", "she 'd 've Tom 's can not gon na du n no"),
        ("Let's see O'Neil at six o’clock", "Let's see O'Neil at six o'clock"),
        ("'Tis rock 'n' roll of the ’70s, get 'em", "'T is rock 'n' roll of the '70s , get 'em"),
        ("the U.S.'s view of the 1980's", "the U.S. 's view of the 1980's"),
    ]);
}

#[test]
fn an_apostrophe_is_told_from_a_quotation_mark() {
    assert_splits(&[
        ("the boys’ room", "the boys ' room"),
        ("the ‘boys’ room", "the ‘ boys ’ room"),
        ("‘The boys’ room isn’t here,’ he said", "‘ The boys ' room is n't here , ’ he said"),
        ("'cats' and 'dogs'", "‘ cats ’ and ‘ dogs ’"),
        ("“It's nothin’,” I said", "‘ It 's nothin' , ’ I said"),
        (r#""Say 'no'," he said--"now""#, "‘ Say ‘ no ’ , ’ he said — ‘ now ’"),
        ("``Yes,'' he said", "‘ Yes , ’ he said"),
        ("''Tis so, ‘tis so'", "‘ 'T is so , 't is so ’"),
    ]);
}

#[test]
fn compounds_and_numbers_stay_whole() {
    assert_splits(&[
        ("well-known and/or pre- and post-war", "well-known and/or pre- and post-war"),
        ("£1,000.50, 25%, -3.5 (1980–1) at 10:30", "£1,000.50 , 25% , -3.5 ( 1980–1 ) at 10:30"),
        ("R&D in 4(b), yes,no", "R&D in 4(b) , yes , no"),
        ("see https://example.org/a?b=1.", "see https://example.org/a?b=1 ."),
        ("one—two--three - four – five–six", "one — two — three — four — five — six"),
        ("so... and . . . so", "so … and … so"),
        ("ﬁne cafe\u{301} hy\u{AD}phen good👍🏽", "fine café hyphen good 👍🏽"),
    ]);
}

#[test]
fn a_full_stop_is_an_abbreviations_unless_it_ends_the_sentence() {
    assert_splits(&[
        ("Mr. Hay met Dr. J. R. Lee. He left.", "Mr. Hay met Dr. J. R. Lee . | He left ."),
        ("At 5 p.m. today, e.g. Tom, etc.", "At 5 p.m. today , e.g. Tom , etc ."),
        ("At 5 p.m. The end", "At 5 p.m . | The end"),
        ("No. 5 said no. So did I. Then", "No. 5 said no . | So did I . | Then"),
        ("St. Ives is in Baker St. The end", "St. Ives is in Baker St . | The end"),
        ("it ended.Then it began. and so on", "it ended . | Then it began . | and so on"),
    ]);
}

#[test]
fn a_sentence_keeps_its_closing_marks_and_its_speaker() {
    assert_splits(&[
        (
            "“Go.” “Why?” she asked. (Odd!) Yes",
            "‘ Go . ’ | ‘ Why ? ’ she asked . | ( Odd ! ) | Yes",
        ),
        ("‘Why?’ Tom asked. What?! No", "‘ Why ? ’ Tom asked . | What ? ! | No"),
        ("1. Stir\nwell.", "1 . Stir well ."),
    ]);
}

#[test]
fn context_decides_a_tag_and_analogy_a_new_headword() {
    let mut tagger = Tagger::new(&MODEL);
    tagger.tag("The walk was nothing. He didn't walk. The babies barked.");
    let shown = |token: &Token| format!("{}/{}/{}", tagger.headword(token), token.c5, token.pos);
    let tokens: Vec<String> = tagger.tokens().iter().map(shown).collect();
    assert_eq!(tokens[1], "walk/NN1/SUBST");
    assert_eq!(tokens[6..10], ["do/VDD/VERB", "not/XX0/ADV", "walk/VVI/VERB", "./PUN/STOP"]);
    assert_eq!(tokens[11..13], ["baby/NN2/SUBST", "bark/VVD/VERB"]);
}

#[test]
fn a_title_has_its_usual_headword_and_a_new_name_is_a_noun() {
    let mut tagger = Tagger::new(&MODEL);
    tagger.tag("Mr. Hay was Grimpen.");
    let [title, .., name, _] = tagger.tokens() else { panic!() };
    assert_eq!((tagger.word(title), tagger.headword(title)), ("Mr.", "mr"));
    assert_eq!(name.pos, "SUBST");
}

#[test]
fn an_american_spelling_is_tagged_as_the_british_one_and_keeps_its_headword() {
    assert_eq!(Profile::of("gray", &MODEL.lexicon), Profile::of("grey", &MODEL.lexicon));
    let mut tagger = Tagger::new(&MODEL);
    let token = tagger.tag("Mr Hay was gray.")[3].clone();
    assert_eq!((token.c5, tagger.headword(&token)), ("AJ0", "gray"));
}

#[test]
fn an_older_hyphen_changes_no_tag_and_stays_in_the_headword() {
    let mut tagger = Tagger::new(&MODEL);
    let token = tagger.tag("The no-thing walked.")[1].clone();
    let forms = ["no-thing", "nothing"].map(|word| tagger.form_of(word) as usize);
    assert_eq!(tagger.profiles[forms[0]], tagger.profiles[forms[1]]);
    assert_eq!(tagger.headword(&token), "no-thing");
}

#[test]
fn a_small_i_before_a_word_is_the_pronoun() {
    let mut tagger = Tagger::new(&MODEL);
    let tags: Vec<&str> = tagger.tag("i did i.").iter().map(|token| token.c5).collect();
    assert_eq!(tags, ["PNP", "VDD", "CRD", "PUN"]);
}

#[test]
fn only_marks_are_punctuation() {
    let marks: Vec<&str> = (0..Tag::COUNT as u8)
        .filter_map(Tag::numbered)
        .filter(|tag| tag.is_punctuation())
        .map(Tag::name)
        .collect();
    assert_eq!(marks, ["PUL", "PUN", "PUQ", "PUR"]);
}

#[test]
fn a_model_that_is_cut_or_altered_is_refused() {
    let file = model_file();
    assert_eq!(file, model_file());
    for at in (0..40).chain((40..file.len()).step_by(97)) {
        assert!(Model::decode(&file[..at]).is_err());
        let mut altered = file.clone();
        altered[at] ^= 1;
        assert!(Model::decode(&altered).is_err());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tokens_are_in_order_and_cover_all_but_spaces(
        text in "([ \n.,:'‘’ʼ`\"“”()/£&*–—…?éİ\u{301}\u{AD}snItd1-]|Mr|www\\.|n't|can|not|'t|is){0,24}"
    ) {
        let mut end = 0;
        let mut tagger = Tagger::new(&MODEL);
        for token in tagger.tag(&text) {
            prop_assert!(token.bytes.start < token.bytes.end);
            prop_assert_eq!(spelling::trim(&text[end..token.bytes.start]), "");
            end = token.bytes.end;
        }
        prop_assert_eq!(spelling::trim(&text[end..]), "");
    }
}
