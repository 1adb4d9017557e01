//! Makes categories of the folders that texts lie in, by a pattern for the option `path-keys`.

use crate::index::Recipe;

/// From the outermost to the folder that holds the text. They are named from the text outwards, so
/// that a key means the same in an upload with fewer levels.
const KEYS: [&str; 3] = ["{grandparent_folder}/", "{parent_folder}/", "{folder}/"];

/// The levels of folders that are categories in a corpus.
pub(super) fn levels_in(recipe: &Recipe) -> usize {
    let patterns = recipe.paths.values().filter_map(|options| options.path_keys.as_ref());
    patterns.map(|pattern| pattern.matches('{').count()).max().unwrap_or(0)
}

/// The pattern for texts with these paths in their upload.
///
/// It has a key for each level of folders that every text has, less the outer folders that all
/// share, but for no fewer than `earlier_levels` if the texts have that many.
pub(super) fn pattern(paths: &[&str], earlier_levels: usize) -> String {
    let first = paths.first().copied().unwrap_or_default();
    let depth = paths.iter().map(|path| path.matches('/').count()).min().unwrap_or(0);
    let is_shared =
        |&(slash, _): &(usize, &str)| paths.iter().all(|path| path.starts_with(&first[..=slash]));
    let shared = first.match_indices('/').take_while(is_shared).count();
    let levels = (depth - shared).max(earlier_levels.min(depth)).clamp(1, KEYS.len());
    KEYS[KEYS.len() - levels..].concat()
}

#[cfg(test)]
mod tests {
    use super::pattern;

    #[test]
    fn each_level_that_tells_texts_apart_is_a_key() {
        let (one, two) = ("{folder}/", "{parent_folder}/{folder}/");
        assert_eq!(pattern(&["a.txt"], 2), one);
        assert_eq!(pattern(&["c.zip/c/news/a.txt", "c.zip/c/new/b.txt"], 0), one);
        assert_eq!(pattern(&["c/2019/B1/a.txt", "c/2020/B1/b.txt"], 0), two);
        assert_eq!(pattern(&["c/news/a.txt", "c/fiction/short/b.txt"], 0), one);
        assert_eq!(pattern(&["2021/B1/a.txt"], 2), two);
    }
}
