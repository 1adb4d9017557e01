//! What each syntax reads, and where it says that a query goes wrong.

use super::{recognise, split_form};
use crate::error::Error;
use crate::query::round_trip::{assert_prints_as_itself, parse};
use crate::query::{Syntax, ValuePattern, limits};

#[track_caller]
fn assert_reads(syntax: Syntax, cases: &[(&str, &str)]) {
    for &(query, cql) in cases {
        assert_eq!(parse(query, Some(syntax)).unwrap().to_string(), cql);
        assert_prints_as_itself(query, syntax);
    }
}

/// `‸` marks the place of the error in each query.
#[track_caller]
fn assert_refuses(syntax: Syntax, cases: &[(&str, &str)]) {
    for &(marked, cause) in cases {
        let place = marked.chars().position(|c| c == '‸');
        match parse(&marked.replace('‸', ""), Some(syntax)) {
            Err(Error::Syntax { position, message, .. }) => {
                assert_eq!(Some(position), place, "{marked}: {message}");
                assert!(message.contains(cause), "{marked}: {message}");
            }
            other => panic!("{marked}: {other:?}"),
        }
    }
}

#[test]
fn cql_is_read_and_printed() {
    assert_reads(
        Syntax::Cql,
        &[
            (r#""a"%c 'b' %d %c;"#, r#"[word="a"%c] [word="b"%cd]"#),
            (
                r#""a.?"%l "\"" """" 'it''s'"#,
                r#"[word="a\.\?"] [word="\""] [word="\""] [word="it's"]"#,
            ),
            (r#"[a="1"|b="2"&!c="3"]"#, r#"[a="1" | b="2" & c!="3"]"#),
            (
                r#"[!(a="1"|b="2")&(c="3"|punctuation)]"#,
                r#"[!(a="1" | b="2") & (c="3" | punctuation)]"#,
            ),
            ("[]{1,} []{,2} [] {3} []{0,1} @[]", "[]+ []{0,2} []{3} []? target:[]"),
            (r#"("a"|"b") ("c" []|[])*  "#, r#"[word="a" | word="b"] ([word="c"] [] | [])*"#),
            (r#"<div_type="x"> [] </div>"#, r#"<div type="x"> [] </div>"#),
            ("[] <mw/>", "[] <mw> []* </mw>"),
            (
                r#"[] within s not within <hi rend!="it">"#,
                r#"[] within <s/> !within <hi rend!="it"/>"#,
            ),
            ("<s/> containing [] [] within p", "<s/> containing ([] []) within <p/>"),
            ("a:[] b:[] within s :: a.hw=b.hw%c", "a:[] b:[] :: a.hw = b.hw%c within <s/>"),
            ("<s/> containing (a:[])", "<s/> containing (a:[])"),
            ("MU(meet (meet [] [] s) [] -1 +2)", "(meet (meet [] [] s) [] -1 2)"),
        ],
    );
}

#[test]
fn the_simple_syntax_is_printed_as_cql() {
    assert_reads(
        Syntax::Simple,
        &[
            ("Tea:C café:d 3:30", r#"[word="Tea"] [word="café"%cd] [word="3:30"%c]"#),
            (
                r"s?ng* +[ed,[ing,]] \?.",
                r#"[word="s.ng.*"%c] [word=".+(ed|(ing|))"%c] [word="\?\."%c]"#,
            ),
            ("{go/V} {go}_{N}", r#"[hw="go"%c & class="VERB"] [hw="go"%c & class="SUBST"]"#),
            ("can_!VM0 _NN*", r#"[word="can"%c & tag!="VM0"%c] [tag="NN.*"%c]"#),
            (r"\u\L \D\-\x", r#"[word="(?-i:\p{Lu})(?-i:\p{Ll})+"%c] [word="\pN+-x"%c]"#),
            ("!a {!go}_{!V} _N*:C", r#"[word!="a"%c] [hw!="go"%c & class!="VERB"] [tag="N.*"]"#),
            ("! !_PUN", r#"[word="!"%c] [word="!"%c & tag="PUN"%c]"#),
            ("+ * ++** (+){2,3}", "[] []? []{2,4} []{2,3}"),
            ("<s> (a | + +)+ </s>", r#"<s> ([word="a"%c] | [] [])+ </s>"#),
            ("+ <<5>> + <<2<< +", "(meet (meet [] [] -5 5) [] -2 -1)"),
            ("+ >>2,3>> (+ <<s>> +)", "(meet [] (meet [] [] s) 2 3)"),
            ("don't", r#"[word="do"%c] [word="n['’ʼ᾽]t"%c]"#),
            ("it's", r#"[word="it['’ʼ᾽]s"%c] | [word="it"%c] [word="['’ʼ᾽]s"%c]"#),
        ],
    );
}

#[test]
fn errors_in_cql_have_a_place_and_a_cause() {
    assert_refuses(
        Syntax::Cql,
        &[
            ("‸", "expected a token"),
            (r#""é" [hw="a"‸"#, "`]`, and found the end"),
            ("[hw=‸tak.* & (c5=NN1)]", r#"[hw="tak.*" & (c5="NN1")]"#),
            ("‸'[hw=take]'", r#""[hw=\"take\"]""#),
            ("a:[] [word=‸b.word]", "no token has `b:`"),
            ("[‸unify(word)]", "`unify` is not known"),
            ("[strlen(word)‸]", "`<`"),
            (r#"[hw ‸"a"]"#, "`=` or `!=`"),
            (r#"[hw=‸"a]"#, "closing quote"),
            (r#"[] ‸"a(""#, "regular expression"),
            (r#"‸"(.)\1""#, "backreferences"),
            (r#""a"%‸x"#, "flags"),
            ("[]‸{3,2}", "smaller number first"),
            ("([] | ‸)", "expected a token"),
            ("([] ‸", "`)`"),
            ("‸[]* []?", "no token at all"),
            ("‸<s> </s>", "no token at all"),
            ("[] within ‸0 s", "at least one region"),
            ("([] ‸cut 5)", "outside all brackets"),
            ("[] expand ‸s", "`to`"),
            ("a:[] :: ‸b.hw = a.hw", "no token has `b:`"),
            ("a:‸<s> []", "one token after the label"),
            ("[] ‸([] within s)", "a whole query"),
            ("(meet [] [] ‸2 1)", "smaller number first"),
            ("(meet [] [] ‸0 0)", "other than 0"),
            (r#"<div_‸="a"> []"#, "an attribute"),
        ],
    );
}

#[test]
fn errors_in_the_simple_syntax_have_a_place_and_a_cause() {
    assert_refuses(
        Syntax::Simple,
        &[
            (" ‸", "expected a word"),
            ("‸* *", "no token at all"),
            ("{take‸", "`}`"),
            ("{take/‸Q}", "a word class"),
            ("é‸[a, b]", "a `]`"),
            ("a‸]", "`[` before"),
            ("a_‸", "a word or tag"),
            ("a\\‸", "a character after"),
            ("a ‸) b", "or the end"),
            ("a ‸<<0>> b", "from 1 up"),
            ("a ‸<<2,5>> b", "one direction"),
            ("a <<5>> ‸", "expected a word"),
        ],
    );
}

#[test]
fn each_limit_refuses_a_query_just_past_it() {
    let nested = |open: &str, inner: &str, close: &str| {
        open.repeat(limits::NESTING) + inner + &close.repeat(limits::NESTING)
    };
    for (query, limit) in [
        ("a".repeat(limits::LENGTH + 1), "16384 characters"),
        (nested("(", "a", ")"), "40 levels"),
        (nested("[", "a", "]"), "40 levels"),
        (nested("(", "[]", ")"), "40 levels"),
        (nested("(meet [] ", "[]", " s)"), "40 levels"),
        (nested("", "[]", " within s"), "40 levels"),
        (nested("", "a", " <<s>> a"), "40 levels"),
        (format!("[{}]", nested("!", r#"a="b""#, "")), "40 levels"),
        ("[]{1001}".into(), "limit of 1000"),
        ("a <<99999999999>> b".into(), "limit of 1000"),
        ("a ".repeat(limits::REGEXES + 1), "500 values"),
        (r#""((.{99}){99}){99}""#.into(), "2 MiB"),
    ] {
        let message = parse(&query, None).unwrap_err().to_string();
        assert!(message.contains(limit), "{query}: {message}");
    }
    assert!(parse(&format!("{:1$}", "[]{1000}", limits::LENGTH), None).is_ok());
}

#[test]
fn the_syntax_is_told_by_the_form() {
    for query in [r#""a""#, "[]", "[ lemma = 'a']", "[!(c5!='a')]", "<s/>", "[punctuation]"] {
        assert_eq!(recognise(query, &|_| false), Syntax::Cql, "{query}");
    }
    for query in ["a", "[a,b]c", "{go/V}", "<s> a </s>", r#"\""#, "'n'", "and/or"] {
        assert_eq!(recognise(query, &|_| false), Syntax::Simple, "{query}");
    }
}

#[test]
fn regular_expressions_are_read_as_cqp_reads_them() {
    for (source, matching, other) in [
        ("a|b", "b", "ab"),
        ("[+--]", ",", "a"),
        ("[--/]", ".", "a"),
        (r"[\--/]", ".", "a"),
        ("[a-]", "-", "b"),
        ("[][()]", "[", "a"),
        ("[^][]", "a", "]"),
        ("[a&&b~~c]", "&", "d"),
        ("[[:upper:]][[:digit:]]", "É1", "é1"),
        ("[[:punct:]]+", "‘$—", "a"),
        (r"\w[\w.]\W", "½é-", "½é½"),
        (r"{\p{Lu}}\<\é", "{A}<é", "A"),
        ("e\u{301}", "é", "e"),
    ] {
        let pattern = ValuePattern::new(source, false, false).unwrap();
        assert!(pattern.matches(matching) && !pattern.matches(other), "{source}");
    }
}

#[test]
fn a_form_is_split_only_into_tokens_that_the_corpus_has() {
    let tokens = ["should", "n't", "'ve", "can", "not", "dogs", "'", "sea", "-", "dog", "o'clock"];
    let split = |form| split_form(form, &|part| tokens.contains(&part)).map(|it| it.join(" "));
    assert_eq!(split("shouldn't've").unwrap(), "should n't 've");
    assert_eq!(split("cannot").unwrap(), "can not");
    assert_eq!(split("dogs'").unwrap(), "dogs '");
    assert_eq!(split("sea-dog").unwrap(), "sea - dog");
    assert_eq!(["won't", "o'clock", "n't", "'"].map(split), [const { None }; 4]);
}
