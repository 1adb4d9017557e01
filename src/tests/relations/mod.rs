//! Grammatical relations, from treebanks and from grammars, held to naive models.

mod arrows;
mod grammars;
mod statistics;
mod treebanks;

use super::pick;
use super::requests::{given, rows, try_run};
use crate::support::random::Random;
use crate::support::scratch::Scratch;
use crate::{BuildReport, Builder, Index};

/// Files in a folder, and their index, which has a segment for each file.
struct Corpus {
    folder: Scratch,
    index: Index,
    report: BuildReport,
}

impl Corpus {
    fn new(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Corpus {
        Corpus::built(files, |builder, _| builder).unwrap()
    }

    fn built(
        files: &[(impl AsRef<str>, impl AsRef<str>)],
        configure: impl Fn(Builder, &Scratch) -> Builder,
    ) -> crate::Result<Corpus> {
        let folder = Scratch::new();
        for (name, content) in files {
            folder.write(&format!("texts/{}", name.as_ref()), content.as_ref());
        }
        let builder = Builder::new(folder.path("index")).strict(true).segment_bytes(1);
        let report = configure(builder, &folder).build(&[folder.path("texts")])?;
        Ok(Corpus { index: Index::open(folder.path("index"))?, folder, report })
    }

    fn change(&mut self, change: impl FnOnce(Builder) -> crate::Result<BuildReport>) {
        change(Builder::new(self.folder.path("index"))).unwrap();
        self.index = Index::open(self.folder.path("index")).unwrap();
    }

    /// One column of a query's lines.
    #[track_caller]
    fn column(&self, query: &str, column: &str) -> Vec<String> {
        let lines = rows(&self.index, "query", &[("query", query)]);
        lines.iter().map(|line| line[column].as_str().unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn count(&self, query: &str) -> u64 {
        try_run(&self.index, "query", &given(&[("query", query), ("count", "")])).unwrap().1.total
    }
}

/// A token's lemma, which is also its word, and its C5 tag.
type Token = (&'static str, &'static str);

const TOKENS: [Token; 7] = [
    ("boat", "NN1"),
    ("net", "NN1"),
    ("sail", "NN1"),
    ("sail", "VVB"),
    ("mend", "VVB"),
    ("old", "AJ0"),
    ("of", "PRF"),
];

fn class((_, tag): Token) -> &'static str {
    match tag {
        "NN1" => "NOUN",
        "VVB" => "VERB",
        "AJ0" => "ADJ",
        _ => "ADP",
    }
}

/// A text as the models see it. An edge is a head, a relation and a dependent, and a root is its own head.
#[derive(Default)]
struct Text {
    tokens: Vec<Token>,
    sentences: Vec<std::ops::Range<usize>>,
    edges: Vec<(usize, &'static str, usize)>,
}

impl Text {
    /// Each sentence has a random tree, whose edges may cross.
    fn random(random: &mut Random) -> Text {
        let mut text = Text::default();
        for _ in 0..6 + random.below(6) {
            let sentence = text.tokens.len()..text.tokens.len() + 1 + random.below(12) as usize;
            let mut waiting = Vec::from_iter(sentence.clone());
            let mut attached = Vec::new();
            while !waiting.is_empty() {
                let word = waiting.remove(random.below(waiting.len() as u64) as usize);
                text.edges.push(if attached.is_empty() {
                    (word, "root", word)
                } else {
                    (
                        pick(random, &attached),
                        pick(random, &["obj", "amod", "nsubj", "nsubj:pass"]),
                        word,
                    )
                });
                attached.push(word);
                text.tokens.push(pick(random, &TOKENS));
            }
            text.sentences.push(sentence);
        }
        text.edges.sort_by_key(|&(.., dependent)| dependent);
        text
    }

    /// Each word's XPOS is its place in the text.
    fn conllu(&self) -> String {
        let mut file = String::new();
        for sentence in &self.sentences {
            for at in sentence.clone() {
                let (token @ (lemma, _), (head, relation, _)) = (self.tokens[at], self.edges[at]);
                let id = |word: usize| word - sentence.start + 1;
                let head = if head == at { 0 } else { id(head) };
                file += &format!(
                    "{}\t{lemma}\t{lemma}\t{}\t{at}\t_\t{head}\t{relation}\t_\t_\n",
                    id(at),
                    class(token)
                );
            }
            file += "\n";
        }
        file
    }

    /// It has no trees, and each word's `n` is its place in the text.
    fn vertical(&self) -> String {
        let mut file = "<!-- #vrt positional-attributes: word hw c5 pos n -->\n<text>\n".to_owned();
        for sentence in &self.sentences {
            let line = |at: usize| {
                let token @ (lemma, tag) = self.tokens[at];
                format!("{lemma}\t{lemma}\t{tag}\t{}\t{at}\n", class(token))
            };
            file += &format!("<s>\n{}</s>\n", String::from_iter(sentence.clone().map(line)));
        }
        file + "</text>\n"
    }
}

/// The files `0.ENDING`, `1.ENDING` and so on.
fn files(texts: &[Text], ending: &str, write: fn(&Text) -> String) -> Vec<(String, String)> {
    texts
        .iter()
        .enumerate()
        .map(|(number, text)| (format!("{number}.{ending}"), write(text)))
        .collect()
}
