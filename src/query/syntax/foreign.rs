//! What other tools' users write, which bncx lacks or would read in another way.

use std::sync::LazyLock;

use regex::Regex;

use crate::corpus::schemes::c5;

/// CQP's commands and its kinds of query that bncx lacks, with the way to do each here.
#[rustfmt::skip]
const CQP_COMMANDS: [(&str, &str); 9] = [
    ("TAB", "write the gaps out, as in \"a\" []{0,3} \"b\""),
    ("define", "give a list with the option `list=NAME=FILE`; there are no macros"),
    ("set", "use the option `strategy`, or mark the target with @"),
    ("sort", "use the option `sort`"),
    ("count", "use the operation `freq`"),
    ("group", "use the operation `freq`, with the option `by`"),
    ("reduce", "use the option `sample`"),
    ("tabulate", "use the option `columns`"),
    ("subset", "use the option `then=keep=NAME=VALUE`"),
];

/// The place and the cause, if a query uses a part of CQP that bncx lacks.
pub(super) fn missing_part_of_cqp(query: &str) -> Option<(usize, String)> {
    // Each of these is also an English word, which a simple query may start with.
    let is_cqp =
        query.contains('"') || query.trim_end().len() > 1 && query.trim_end().ends_with(';');
    let mut words = query.split_whitespace();
    if let (Some(first), Some(second)) = (words.next(), words.next())
        && let Some((name, way)) = CQP_COMMANDS.iter().find(|(name, _)| *name == first)
        && is_cqp
        && (second.starts_with(char::is_uppercase) && query.trim_end().ends_with(';')
            || matches!((first, second), ("define", "macro") | ("sort" | "count", "by"))
            || first == "define" && second.starts_with('$')
            || first == "TAB")
    {
        return Some((0, format!("bncx does not have CQP's `{name}`: {way}")));
    }
    if !query.contains('/') || !query.contains(['[', '(']) {
        return None;
    }
    static MACRO: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#""(?:[^"\\]|\\.)*"|(?:^|[\s(|\]])(/(\w+)\s*\[\s*(\w*))"#)
            .expect("the expression is a constant")
    });
    let found = MACRO.captures_iter(query).find(|found| found.get(1).is_some())?;
    let way = match (&found[2], &found[3]) {
        ("region", element) if !element.is_empty() => {
            format!("write <{element}/> for a whole region")
        }
        ("codist", _) => "use the operation `freq`, with the option `by`".to_owned(),
        _ => "write the pattern out".to_owned(),
    };
    let position = query[..found.get(1)?.start()].chars().count();
    Some((position, format!("bncx does not have CQP's macros, such as `/{}`: {way}", &found[2])))
}

/// The word classes that english-corpora.org names by a tag's first letter, as in `[n*]`.
#[rustfmt::skip]
const CLASSES_BY_TAG: [(&str, &str); 13] = [
    ("n*", "_{N}"), ("nn*", "_NN*"), ("np*", "_NP0*"), ("v*", "_{V}"), ("vv*", "_VV*"), ("j*", "_AJ*"),
    ("jj*", "_AJ*"), ("r*", "_{ADV}"), ("i*", "_{PREP}"), ("p*", "_{PRON}"), ("c*", "_{CONJ}"),
    ("a*", "_{ART}"), ("d*", "_D*"),
];
/// Those that it names in capitals.
#[rustfmt::skip]
const CLASSES_BY_NAME: [(&str, &str); 7] = [
    ("NOUN", "_{N}"), ("VERB", "_{V}"), ("ADJ", "_{A}"), ("ADV", "_{ADV}"), ("PREP", "_{PREP}"),
    ("PRON", "_{PRON}"), ("CONJ", "_{CONJ}"),
];

/// If a query in the simple syntax seems to be in another tool's: what that is, and its equivalent.
pub(crate) fn equivalent(query: &str) -> Option<(&'static str, String)> {
    let words = Vec::from_iter(query.split_whitespace());
    let rewritten = |rewrite: fn(&str) -> Option<String>| {
        let is_foreign = words.iter().any(|word| rewrite(word).is_some());
        let each = words.iter().map(|&word| rewrite(word).unwrap_or_else(|| word.to_owned()));
        is_foreign.then(|| Vec::from_iter(each).join(" "))
    };
    if let Some(meant) = rewritten(of_english_corpora) {
        return Some(("this looks like the syntax of english-corpora.org", meant));
    }
    let has_inner = |operator| words.len() > 2 && words[1..words.len() - 1].contains(&operator);
    if has_inner("OR") {
        let meant = format!("({})", words.join(" ").replace(" OR ", "|"));
        return Some(("`OR` is searched as the word", meant));
    }
    if has_inner("AND") {
        let meant = words.join(" ").replace(" AND ", " <<s>> ");
        return Some(("`AND` is searched as the word", meant));
    }
    let of_regex = |word: &str| {
        let meant = word.replace(".*", "*").replace(".+", "+");
        // `*.*` and `www.*` are good patterns for words that have a full stop.
        let is_meant = word.starts_with('*') || word.contains("\\.") || word.starts_with("www.");
        (meant != word && !is_meant).then_some(meant)
    };
    Some(("the simple syntax takes `.` for a full stop", rewritten(of_regex)?))
}

/// `[sing]` is a lemma there, `[n*]` a tag, and `[sing].[v*]` both.
fn of_english_corpora(word: &str) -> Option<String> {
    let in_brackets = |text: &'_ str| {
        let inner = text.strip_prefix('[')?.strip_suffix(']')?;
        let is_plain = inner.chars().all(|c| c.is_alphanumeric() || "*?-'".contains(c));
        (is_plain && !inner.is_empty()).then(|| inner.to_owned())
    };
    let tag = |inner: &str| {
        let class = CLASSES_BY_TAG.iter().find(|(theirs, _)| *theirs == inner);
        let capitals = inner.to_uppercase();
        let is_tag = inner.contains(['*', '?']) || c5::is_known(&capitals);
        class.map(|(_, ours)| (*ours).to_owned()).or_else(|| is_tag.then(|| format!("_{capitals}")))
    };
    if let Some((_, ours)) = CLASSES_BY_NAME.iter().find(|(theirs, _)| *theirs == word) {
        return Some((*ours).to_owned());
    }
    if let Some((form, rest)) = word.split_once('.') {
        let form = in_brackets(form).map_or(form.to_owned(), |lemma| format!("{{{lemma}}}"));
        return Some(form + &tag(&in_brackets(rest)?)?);
    }
    let inner = in_brackets(word)?;
    tag(&inner).or(Some(format!("{{{inner}}}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_tools_query_gets_its_equivalent_and_a_good_one_does_not() {
        for (theirs, ours) in [
            ("good [n*]", "good _{N}"),
            ("[sing]", "{sing}"),
            ("[sing].[v*] ADV", "{sing}_{V} _{ADV}"),
            ("light.[nn1]", "light_NN1"),
            ("cat OR dog", "(cat|dog)"),
            ("lov.*", "lov*"),
        ] {
            assert_eq!(equivalent(theirs).unwrap().1, ours);
        }
        for good in ["cat or dog", "[a,an] _{N}", "neighbo[u,]r", "Mr. *", "*.*", "OR", "_{ADJ}"] {
            assert_eq!(equivalent(good), None, "{good}");
        }
    }

    #[test]
    fn what_is_missing_of_cqp_is_named() {
        let cause = |query| missing_part_of_cqp(query).map(|(_, cause)| cause).unwrap_or_default();
        assert!(cause("/region[s]").contains("<s/>"));
        assert!(cause(r#""a" /np[]"#).contains("`/np`"));
        assert!(cause(r#"TAB "a" {0,3} "b""#).contains("`TAB`"));
        assert!(cause("sort Last by word;").contains("`sort`"));
        for good in ["set the table", r#"" /a[b]""#, "{light/N} [a,b]", "count ;", "and/or[s,]"] {
            assert_eq!(cause(good), "", "{good}");
        }
    }
}
