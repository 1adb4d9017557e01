//! Splits a form as a corpus does: `don't` into `do n't`.

use unicode_segmentation::UnicodeSegmentation;

use crate::text::clitics::{fused, without_clitics};
use crate::text::fold::APOSTROPHES;

/// The tokens of `form`, if it is several in a corpus with the forms that `has_form` knows.
pub(crate) fn split_form<'a>(
    form: &'a str,
    has_form: &dyn Fn(&str) -> bool,
) -> Option<Vec<&'a str>> {
    let is_usable = |parts: &Vec<&str>| parts.len() > 1 && parts.iter().all(|part| has_form(part));
    // A text that was tokenised here is split at word boundaries, hyphens among them.
    let at_boundaries = || (!has_form(form)).then(|| form.split_word_bounds().collect());
    fused(form)
        .or_else(|| Some(without_clitics(form)))
        .filter(is_usable)
        .or_else(|| Some(at_elisions(form)).filter(is_usable))
        .or_else(|| at_boundaries().filter(is_usable))
}

/// `l'amour` as `l'` and `amour`.
fn at_elisions(form: &str) -> Vec<&str> {
    form.split_inclusive(APOSTROPHES).collect()
}

/// Whether it is a form such as `gonna`, which is split though it has no apostrophe.
pub(crate) fn is_fused(form: &str) -> bool {
    fused(form).is_some()
}

/// Whether the corpus has a form whole, as it has `n't` and `o'clock`, and the only sign of a split
/// is that both sides of its apostrophe are tokens too.
pub(crate) fn is_doubtful_split(form: &str, has_form: &dyn Fn(&str) -> bool) -> bool {
    has_form(form) && fused(form).is_none() && without_clitics(form).len() < 2
}
