//! The options that choose a part and its hits, by name. Every operation that has hits shares them.

use super::parameters::{Field, Options, Parameter, Scalar, Visitor, choices};
use crate::query::{
    Ambiguity, HitTable, Query, QueryList, RateBase, Scope, Step, Strategy, Syntax, WordList,
    is_list_name,
};

choices!(Ambiguity { "exact" => Exact, "first" => First, "any" => Any });
choices!(RateBase { "words" => Words, "tokens" => Tokens });
choices!(Syntax { "cql" => Cql, "simple" => Simple });
choices!(Strategy { "standard" => Standard, "shortest" => Shortest, "longest" => Longest, "all" => All });

impl Scalar for Step {
    fn parse(text: &str) -> Result<Step, String> {
        Ok(text.parse::<Step>()?)
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Scalar for HitTable {
    const IS_PATH: bool = true;

    fn parse(text: &str) -> Result<HitTable, String> {
        Ok(HitTable::file(text))
    }

    fn show(&self) -> String {
        self.path().display().to_string()
    }
}

impl Scalar for WordList {
    const IS_PATH: bool = true;

    fn parse(text: &str) -> Result<WordList, String> {
        match text.split_once('=') {
            Some((name, path)) if is_list_name(name) => Ok(WordList::file(name, path)),
            _ => Err("expected NAME=FILE, with a name that starts with a letter".into()),
        }
    }

    fn show(&self) -> String {
        format!("{}={}", self.name, self.path().display())
    }
}

impl Scalar for QueryList {
    const IS_PATH: bool = true;

    fn parse(text: &str) -> Result<QueryList, String> {
        Ok(QueryList::file(text))
    }

    fn show(&self) -> String {
        self.path().display().to_string()
    }
}

impl Field for Scope {
    fn visit_as(&mut self, _: Parameter, visit: Visitor<'_>) {
        let option = |name, help| Parameter::new(name, help).under("Choosing a part");
        let help = "Only where KEY=VALUE holds; also KEY!=VALUE, A,B, * and 1985..1993. See the operation `info` for the keys";
        visit(option("where", help).value("CONDITION"), &mut self.conditions);
        let help = "Also where this holds, whatever the option `where` says";
        visit(option("or_where", help).value("CONDITION"), &mut self.alternatives);
        let help = "Only inside divisions with a heading, or entries with a headword, that holds a hit of this query";
        visit(option("under", help).value("QUERY"), &mut self.under);
        let help =
            "Leave these elements out of the hits and of the words searched, such as note,stage";
        visit(option("without", help).list("ELEMENTS"), &mut self.without);
        let help = "Only inside these elements, such as head; rates are then over their words";
        visit(option("within", help).list("ELEMENTS"), &mut self.within);
    }
}

impl Options for Query {
    fn about(&self) -> &'static str {
        "Choose hits"
    }

    fn visit(&mut self, visitor: Visitor<'_>) {
        self.visit_as(Parameter::default(), visitor);
    }
}

impl Field for Query {
    fn visit_as(&mut self, parameter: Parameter, visit: Visitor<'_>) {
        visit(
            Parameter::new("query", "A query in CQL or in the simple syntax").positional("QUERY"),
            &mut self.text,
        );
        let option = |name, help| Parameter::new(name, help).under("Choosing hits");
        let help = "A lemma (headword). Like the next three, it takes * and ?, ignores case, and may be repeated to mean any of its values";
        visit(option("hw", help).any_of("VALUE").alias("lemma").with_hyphens(), &mut self.hw);
        visit(option("word", "A word form").any_of("VALUE").with_hyphens(), &mut self.word);
        visit(
            option("c5", "A C5 tag; the operation `tags` explains them").any_of("TAG"),
            &mut self.c5,
        );
        visit(
            option("pos", "A word class, such as SUBST or VERB; in a treebank, NOUN or VERB")
                .any_of("CLASS"),
            &mut self.pos,
        );
        let help = "Whether the tag NN1 also finds NN1-VVB (first), and VVB-NN1 (any)";
        visit(option("ambiguous", help).value("WHICH"), &mut self.ambiguity);
        visit(
            option("syntax", "The syntax of the query [default: told by its form]").value("SYNTAX"),
            &mut self.syntax,
        );
        visit(
            option("strategy", "Which of several overlapping matches count").value("STRATEGY"),
            &mut self.strategy,
        );
        visit(
            option("punctuation", "Count punctuation too, where the query does not name it"),
            &mut self.has_punctuation,
        );
        let help = "A list of values in a file, one to a line, for $NAME in the query";
        visit(option("list", help).value("NAME=FILE"), &mut self.lists);
        visit(option("per", "What rates are taken over").value("UNIT"), &mut self.per);
        let help = "Take the hits from a saved concordance; its other columns become keys";
        visit(option("hits", help).value("TABLE"), &mut self.hits);
        let help = "Leave out the rows of that table whose hits cannot be found again";
        visit(option("skip_lost", help), &mut self.skips_lost);
        visit(
            option("per_text", "Keep the first N hits of each text").value("N"),
            &mut self.per_text,
        );
        visit(option("sample", "Keep N hits, drawn at random").value("N"), &mut self.sample);
        visit(option("seed", "The seed of the sample").value("S"), &mut self.seed);
        self.scope.visit_as(parameter, visit);

        let option = |name, help| Parameter::new(name, help).under("Opening a row of statistics");
        let help = "Take the tokens within LEFT,RIGHT of the hits in their place, as collocates are counted";
        visit(option("around", help).value("LEFT,RIGHT"), &mut self.around);
        visit(
            option("ngram", "Take the n-grams that hold the hits in their place").value("N"),
            &mut self.ngram,
        );
        visit(
            option("match", "Keep the hits that are just this row of tokens, in CQL").value("CQL"),
            &mut self.matching,
        );
        let help = "After all else: sample=N[,SEED], per-text=N, around=LEFT,RIGHT, ngram=N, slot=LABEL, match=CQL, keep=NAME=VALUE or join=mw";
        visit(option("then", help).value("STEP"), &mut self.then);
    }
}
