//! Random texts, and the same texts as files of each format.

use std::path::PathBuf;

use super::pick;
use crate::support::random::Random;
use crate::support::scratch::Scratch;
use crate::{Builder, Index, InputKind, InputOptions};

#[derive(Clone, Copy, PartialEq)]
pub struct Token {
    pub word: &'static str,
    pub lemma: &'static str,
    pub tag: &'static str,
    /// The word class as the BNC names it, and as Universal Dependencies do.
    pub classes: [&'static str; 2],
}

const fn token(
    word: &'static str,
    lemma: &'static str,
    tag: &'static str,
    classes: [&'static str; 2],
) -> Token {
    Token { word, lemma, tag, classes }
}

/// Forms share lemmas, tags and spellings in each way that could confuse a count.
#[rustfmt::skip]
pub const WORDS: [Token; 10] = [
    token("boat", "boat", "NN1", ["SUBST", "NOUN"]), token("boats", "boat", "NN2", ["SUBST", "NOUN"]),
    token("sail", "sail", "NN1", ["SUBST", "NOUN"]), token("sail", "sail", "VVB", ["VERB", "VERB"]),
    token("Sailed", "sail", "VVD", ["VERB", "VERB"]), token("sailed", "sail", "VVD", ["VERB", "VERB"]),
    token("old", "old", "AJ0", ["ADJ", "ADJ"]), token("naïve", "naïve", "AJ0", ["ADJ", "ADJ"]),
    token("she", "she", "PNP", ["PRON", "PRON"]), token("far", "far", "AV0", ["ADV", "ADV"]),
];
const STOP: Token = token(".", ".", "PUN", ["STOP", "PUNCT"]);

pub struct Text {
    pub genre: &'static str,
    /// Each sentence is a turn of the speaker `A` or `B`.
    pub sentences: Vec<(&'static str, Vec<Token>)>,
}

pub fn random_texts(random: &mut Random) -> Vec<Text> {
    let sentence = |random: &mut Random| {
        let words = (0..2 + random.below(14)).map(|_| pick(random, &WORDS));
        let tokens = words.chain([STOP]).collect();
        (pick(random, &["A", "B"]), tokens)
    };
    let text = |genre| Text {
        genre,
        sentences: (0..3 + random.below(6)).map(|_| sentence(random)).collect(),
    };
    ["news", "talk", "news"].map(text).into()
}

/// A way to write texts that bncx reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialect {
    Bnc,
    Bnc2014,
    Tei,
    Vertical,
    Conllu,
    UntaggedTei,
    PlainText,
    Markdown,
    Table,
}

impl Dialect {
    /// A new kind of input does not compile until it has a dialect here, and so joins every law.
    pub fn all() -> Vec<Dialect> {
        let of_kind = |kind| match kind {
            InputKind::Xml => {
                vec![Dialect::Bnc, Dialect::Bnc2014, Dialect::Tei, Dialect::UntaggedTei]
            }
            InputKind::Text => vec![Dialect::PlainText, Dialect::Markdown],
            InputKind::Vertical => vec![Dialect::Vertical],
            InputKind::Conllu => vec![Dialect::Conllu],
            InputKind::Table => vec![Dialect::Table],
        };
        InputKind::ALL.into_iter().flat_map(of_kind).collect()
    }

    pub fn tagged() -> Vec<Dialect> {
        Dialect::all().into_iter().filter(|dialect| dialect.is_tagged()).collect()
    }

    pub fn is_tagged(self) -> bool {
        !matches!(
            self,
            Dialect::UntaggedTei | Dialect::PlainText | Dialect::Markdown | Dialect::Table
        )
    }

    /// The file's name and its content.
    fn write(self, id: &str, text: &Text) -> (String, String) {
        let genre = text.genre;
        let body = |token: &dyn Fn(usize, &Token) -> String,
                    sentence: &dyn Fn(&str, String) -> String|
         -> String {
            let tokens = |tokens: &[Token]| {
                tokens.iter().enumerate().map(|(at, own)| token(at + 1, own)).collect()
            };
            text.sentences.iter().map(|(who, own)| sentence(who, tokens(own))).collect()
        };
        let in_turn = |who: &str, tokens| format!("<u who=\"{who}\"><s>{tokens}</s></u>");
        let tei = |body| {
            format!("<TEI xml:lang=\"en\" xml:id=\"{id}\"><text><body>{body}</body></text></TEI>")
        };
        let spaced = |_, token: &Token| format!("{} ", token.word);
        let (ending, content) = match self {
            Dialect::Bnc => {
                let token = |_, &Token { word, lemma, tag, classes: [class, _] }: &Token| match word
                {
                    "." => format!("<c c5=\"{tag}\">{word} </c>"),
                    _ => format!("<w c5=\"{tag}\" hw=\"{lemma}\" pos=\"{class}\">{word} </w>"),
                };
                let header = format!(
                    "<teiHeader><classCode>{genre}</classCode><person xml:id=\"A\" sex=\"f\"/><person xml:id=\"B\" sex=\"m\"/></teiHeader>"
                );
                let body = body(&token, &in_turn);
                (
                    ".xml",
                    format!(
                        "<bncDoc xml:id=\"{id}\">{header}<stext type=\"CONVRSN\"><div>{body}</div></stext></bncDoc>"
                    ),
                )
            }
            Dialect::Bnc2014 => {
                let token = |_, &Token { word, lemma, tag, classes: [class, _] }: &Token| {
                    format!(
                        "<w pos=\"{tag}\" lemma=\"{lemma}\" class=\"{class}\" usas=\"Z9\">{word}</w>\n"
                    )
                };
                ("-tgd.xml", format!("<text id=\"{id}\">{}</text>", body(&token, &in_turn)))
            }
            Dialect::Tei => {
                let token = |_, &Token { word, lemma, tag, classes: [_, class] }: &Token| {
                    let name = if word == "." { "pc" } else { "w" };
                    format!(
                        "<{name} lemma=\"{lemma}\" xpos=\"{tag}\" pos=\"{class}\">{word}</{name}> "
                    )
                };
                (".xml", tei(body(&token, &in_turn)))
            }
            Dialect::Vertical => {
                let token = |_, &Token { word, lemma, tag, classes: [class, _] }: &Token| {
                    format!("{word}\t{tag}\t{class}\t{lemma}\n")
                };
                let body = body(&token, &|who, tokens| {
                    format!("<u who=\"{who}\">\n<s>\n{tokens}</s>\n</u>\n")
                });
                (
                    ".vrt",
                    format!(
                        "<!-- #vrt positional-attributes: word tag class lemma -->\n<text id=\"{id}\" genre=\"{genre}\">\n{body}</text>\n"
                    ),
                )
            }
            Dialect::Conllu => {
                let token = |number, &Token { word, lemma, tag, classes: [_, class] }: &Token| {
                    let features = if tag == "NN2" { "Case=Nom|Number=Plur" } else { "_" };
                    format!("{number}\t{word}\t{lemma}\t{class}\t{tag}\t{features}\t_\t_\t_\t_\n")
                };
                let body = body(&token, &|who, tokens| format!("# speaker = {who}\n{tokens}\n"));
                (".conllu", format!("# newdoc id = {id}\n{body}"))
            }
            Dialect::UntaggedTei => {
                let speech = |who: &str, words: String| {
                    format!(
                        "<sp who=\"#{who}\"><ab>{}</ab></sp>",
                        broken_over_lines(&words, "<lb/>")
                    )
                };
                (".xml", tei(body(&spaced, &speech)))
            }
            Dialect::PlainText | Dialect::Markdown => {
                let ending = if self == Dialect::Markdown { ".md" } else { ".txt" };
                (ending, body(&spaced, &|_, words| broken_over_lines(&words, "\n") + "\n\n"))
            }
            Dialect::Table => {
                let body = body(&spaced, &|_, words| broken_over_lines(&words, "\n") + "\n\n");
                (".csv", format!("id,genre,body\n{id},{genre},\"{body}\"\n"))
            }
        };
        (format!("{id}{ending}"), content)
    }
}

/// Breaks the first *boats* with a hyphen, and puts a hyphen that must stay before the first *she*.
fn broken_over_lines(words: &str, line_break: &str) -> String {
    let broken = words.replacen(" boats ", &format!(" boats bo-{line_break}ats "), 1);
    broken.replacen(" she ", &format!(" pre-{line_break}and post-war approx. 40 she "), 1)
}

/// Files and their index, which last as long as this does.
pub struct Written {
    pub index: Index,
    pub folder: Scratch,
}

impl Written {
    /// Writes every text in each dialect. The first text of the first dialect has the id `T00`.
    pub fn new(texts: &[Text], dialects: &[Dialect]) -> Written {
        let folder = Scratch::new();
        let mut bytes = 0;
        for (number, text) in texts.iter().enumerate() {
            for (place, dialect) in dialects.iter().enumerate() {
                let (name, content) = dialect.write(&format!("T{number}{place}"), text);
                bytes += content.len() as u64;
                folder.write(&format!("texts/{name}"), content);
            }
        }
        Written::of_files(folder, bytes / 2)
    }

    /// Indexes the folder `texts`, in segments of about this many bytes.
    pub fn of_files(folder: Scratch, segment_bytes: u64) -> Written {
        let mut files: Vec<PathBuf> = std::fs::read_dir(folder.path("texts"))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
        files.sort();
        Builder::new(folder.path("index"))
            .strict(true)
            .input(InputOptions { text_column: Some("body".into()), ..InputOptions::default() })
            .segment_bytes(segment_bytes)
            .build(&files)
            .unwrap();
        Written { index: Index::open(folder.path("index")).unwrap(), folder }
    }
}

/// An index of each tagged dialect alone, and one that mixes every dialect.
pub fn each_and_mixed(random: &mut Random) -> Vec<Written> {
    let texts = random_texts(random);
    let alone = Dialect::tagged().into_iter().map(|dialect| Written::new(&texts, &[dialect]));
    alone.chain([Written::new(&texts, &Dialect::all())]).collect()
}
