//! The options that choose a subcorpus and its hits, by name. Every operation that has hits shares them.

use super::option_groups::OptionGroup;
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
        let option = |name, help| Parameter::new(name, help).under(OptionGroup::Subcorpus);
        let help = "Search only where a metadata key has a value, as in type=NEWS, type!=NEWS, type=NEWS,FICTION, genre=W* or year=1985..1993. If it is repeated, all must hold. The keys are listed by the operation `info`";
        visit(option("where", help).value("CONDITION"), &mut self.conditions);
        let help = "Also search where this condition holds, whatever the option `where` says";
        visit(option("or_where", help).value("CONDITION"), &mut self.alternatives);
        let help = "Search only the divisions whose heading, or dictionary entries whose headword, has a hit of this query";
        visit(option("under", help).value("QUERY"), &mut self.under);
        let help =
            "Leave these elements out of the hits and of the words searched, such as note,stage";
        visit(option("without", help).list("ELEMENTS"), &mut self.without);
        let help =
            "Search only inside these elements, such as head, and take rates over their words";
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
            Parameter::new("query", "A query in the simple syntax, such as '_AJ0 {day}', or in CQL, such as '[hw=\"day\"]'").positional("QUERY"),
            &mut self.text,
        );
        let option = |name, help| Parameter::new(name, help).under(OptionGroup::Token);
        let help = "A lemma (headword). This option and the next three ignore case and take the wildcards * and ?. Repeat one to find any of several values";
        visit(option("hw", help).any_of("VALUE").alias("lemma").with_hyphens(), &mut self.hw);
        visit(option("word", "A word form").any_of("VALUE").with_hyphens(), &mut self.word);
        visit(
            option("c5", "A C5 tag, such as NN1; the operation `tags` explains them").any_of("TAG"),
            &mut self.c5,
        );
        visit(
            option("pos", "A word class, such as SUBST or VERB; in a treebank, NOUN or VERB")
                .any_of("CLASS"),
            &mut self.pos,
        );
        let help = "Whether a C5 tag finds ambiguity tags too: with first, NN1 finds NN1-VVB, and with any, also VVB-NN1";
        visit(option("ambiguous", help).value("WHICH"), &mut self.ambiguity);

        let option = |name, help| Parameter::new(name, help).under(OptionGroup::Reading);
        visit(
            option("syntax", "The syntax of the query [default: recognised from the query]")
                .value("SYNTAX"),
            &mut self.syntax,
        );
        visit(
            option("strategy", "Which of several overlapping matches count as hits")
                .value("STRATEGY"),
            &mut self.strategy,
        );
        visit(
            option(
                "punctuation",
                "Count punctuation marks too, even if the query does not ask for them",
            ),
            &mut self.has_punctuation,
        );
        let help =
            "Read a list of values from a file, one on each line, for use as $NAME in the query";
        visit(option("list", help).value("NAME=FILE"), &mut self.lists);
        visit(
            option(
                "per",
                "Give rates per million words, or per million tokens including punctuation",
            )
            .value("UNIT"),
            &mut self.per,
        );

        let option = |name, help| Parameter::new(name, help).under(OptionGroup::Thinning);
        let help = "Take the hits from a saved concordance; you can then count and filter by the columns that you added to it";
        visit(option("hits", help).value("TABLE"), &mut self.hits);
        let help = "Leave out the rows of that table whose hits cannot be found again";
        visit(option("skip_lost", help), &mut self.skips_lost);
        visit(
            option("per_text", "Keep the first N hits of each text").value("N"),
            &mut self.per_text,
        );
        visit(option("sample", "Keep a random sample of N hits").value("N"), &mut self.sample);
        visit(
            option("seed", "The seed for drawing the sample; the same seed gives the same sample")
                .value("S"),
            &mut self.seed,
        );
        self.scope.visit_as(parameter, visit);

        let option = |name, help| Parameter::new(name, help).under(OptionGroup::Opening);
        let help = "Replace the hits with the tokens in this window around them, as collocates are counted";
        visit(option("around", help).value("LEFT,RIGHT"), &mut self.around);
        visit(
            option("ngram", "Replace the hits with the n-grams that contain them").value("N"),
            &mut self.ngram,
        );
        visit(
            option("match", "Keep the hits that are exactly this sequence of tokens, in CQL")
                .value("CQL"),
            &mut self.matching,
        );
        let help = "Apply one more step to the hits, after all other options: sample=N[,SEED], per-text=N, around=LEFT,RIGHT, ngram=N, slot=LABEL, match=CQL, keep=NAME=VALUE, near=LEFT,RIGHT,QUERY, not-near=LEFT,RIGHT,QUERY or join=mw";
        visit(option("then", help).value("STEP"), &mut self.then);
    }
}
