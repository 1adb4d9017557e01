//! No letter of a TEI text is lost unannounced.

use super::{read, tei};
use crate::corpus::{Span, provenance};
use crate::support::random::Random;

#[rustfmt::skip]
const ELEMENTS: [&str; 34] = [
    "div", "head", "p", "l", "s", "sp", "speaker", "stage", "note", "fw", "del", "add", "subst", "hi",
    "name", "choice", "sic", "corr", "app", "rdgGrp", "rdg", "lem", "w", "pc", "c", "figure", "desc",
    "gap", "binaryObject", "m:w", "entry", "orth", "rt", "unheardOf",
];
#[rustfmt::skip]
const PIECES: [&str; 20] = [
    "tide", "Sea", "é", "l'eau", "学", " ", "\n", ".", "-", "¬", "&#xAD;", "a-b", "har-<lb/>bour", "<lb/>",
    "<pb/>", "<lb break='no'/>", "<pc force='weak'>-</pc>", "<note/>", "<hi xml:lang='fr'>d'or</hi>", "-<lb/>und",
];

fn letters(text: &str) -> Vec<char> {
    text.chars().filter(|c| c.is_alphabetic()).collect()
}

/// Appends markup, and the text in it.
fn generate(random: &mut Random, depth: u64, markup: &mut String, text: &mut String) {
    for _ in 0..random.below(6) {
        if depth > 0 && random.below(5) < 2 {
            let name = ELEMENTS[random.below(ELEMENTS.len() as u64) as usize];
            markup.extend(["<", name, " xmlns:m='urn:m'>"]);
            generate(random, depth - 1, markup, text);
            markup.extend(["</", name, ">"]);
        } else {
            let piece = PIECES[random.below(PIECES.len() as u64) as usize];
            markup.push_str(piece);
            text.extend(piece.replace("&#xAD;", "").split(['<', '>']).step_by(2));
        }
    }
}

#[test]
fn each_letter_is_in_a_token_or_on_the_account_and_regions_nest() {
    let mut left_out = 0;
    for seed in 0..3_000 {
        let (mut markup, mut text) = (String::new(), String::new());
        generate(&mut Random::new(seed), 5, &mut markup, &mut text);
        let reading = read(tei(&markup));
        let batch = &reading.batch;
        let accounted =
            provenance::total(batch.texts[0].provenance.packed(), provenance::LETTERS_LEFT_OUT);
        let mut missing = letters(&text);
        for letter in letters(&reading.words().concat()) {
            let at = missing.iter().position(|&known| known == letter);
            missing.swap_remove(at.unwrap_or_else(|| panic!("`{letter}` is not in {markup}")));
        }
        assert_eq!(missing.len() as u64, accounted, "{markup}");
        left_out += accounted;

        assert!(batch.regions.is_sorted_by_key(|region| region.span.start), "{markup}");
        let mut open = vec![Span::new(0, batch.position())];
        for region in &batch.regions {
            open.truncate(region.depth as usize + 1);
            assert!(region.span.start <= region.span.end, "{markup}");
            assert!(open[region.depth as usize].contains(region.span), "{markup}");
            open.push(region.span);
        }
        assert_eq!(reading.regions("#anchor").count(), reading.regions("#aside").count());
    }
    assert!(left_out > 100);
}
