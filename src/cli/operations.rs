//! Makes a command of each of the library's operations, from the operation's own list of options.

use clap::builder::PossibleValuesParser;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};

use super::in_command_terms;
use super::present::Shape;
use crate::ops::framework::option_groups::OptionGroup;
use crate::ops::framework::parameters::{Arity, Options, Parameter, Signature};

/// What the command line adds to an operation: the shape of its table, and the end of its help.
#[rustfmt::skip]
const PRESENTATIONS: &[(&str, Shape, &str)] = &[
    ("query", Shape::Table, "Examples:
  bncx query --hw want
  bncx query 'of course'
  bncx query --count --c5 NN1 --ambiguous any
  bncx query '_AJ0 {plan}' --where type=NEWS --sort left
  bncx query '[hw=\"take\"] []{0,3} [hw=\"account\"] within s' --format csv
  bncx query --hw light --sample 200 --columns genre,R1.c5 -o light.xlsx"),
    ("search", Shape::Snippets, "Examples:
  bncx search storm damage
  bncx search '\"harbour wall\" repair' --where type=NEWS"),
    ("heads", Shape::Table, "Examples:
  bncx heads --where type=NEWS --type MAIN
  bncx heads --hw war
  bncx heads --count --of list"),
    ("outline", Shape::Tree, "Example:
  bncx outline FIC"),
    ("show", Shape::Prose, "Examples:
  bncx show REC
  bncx show FIC 12 --context 2 --tags"),
    ("texts", Shape::Table, "Examples:
  bncx texts
  bncx texts --where mode=spoken --format csv"),
    ("speakers", Shape::Table, "Examples:
  bncx speakers
  bncx speakers --where speaker.sex=female --format csv"),
    ("freq", Shape::Table, "Examples:
  bncx freq --by lemma
  bncx freq --by word,c5 --hw say
  bncx freq --by hw --pos ADJ --where type=FICTION --dispersion --format csv
  bncx freq 'a:[c5=\"AJ0\"] b:[c5=\"NN1\"]' --by a.hw,b.hw --association --sort ll"),
    ("count", Shape::Table, "Each query gets a row, in the file's order, even if it has no hits.

Examples:
  bncx count stimuli.txt
  bncx count features.tsv --by genre
  bncx count features.tsv --by id --wide -o matrix.csv"),
    ("profile", Shape::Table, "Examples:
  bncx profile --by genre
  bncx profile --by speaker.id --types hw --mattr-size 100"),
    ("ngrams", Shape::Table, "With a query, it counts the n-grams that contain a hit.

Examples:
  bncx ngrams 3
  bncx ngrams 2 --by c5 --where mode=spoken
  bncx ngrams 4 --hw end --min-count 5"),
    ("collocates", Shape::Table, "Examples:
  bncx collocates --hw tea --by hw
  bncx collocates '{heavy/A}' --window 0,1 --tag 'NN*' --sort log_dice
  bncx collocates '[hw=\"old\"] @[c5=\"NN.\"]' --slot target --by hw"),
    ("sketch", Shape::WholeTable, "Examples:
  bncx sketch risk --pos SUBST
  bncx sketch risk --relation object_of --per-relation 30
  bncx sketch clever --against-word intelligent
  bncx sketch get --where mode=spoken --against mode=written --format csv"),
    ("thesaurus", Shape::Table, "Example:
  bncx thesaurus risk --pos SUBST"),
    ("keywords", Shape::Table, "The study corpus is the subcorpus that you choose. With a query, only its hits are compared.

Examples:
  bncx keywords --where type=FICTION --by hw
  bncx keywords --where speaker.sex=female --against speaker.sex=male --pos ADJ
  bncx keywords --against-index other-index --sort log_ratio --max-p 0.001
  bncx keywords '{big} @_NN*' --against-query '{large} @_NN*' --by target.hw"),
    ("distribution", Shape::Table, "Examples:
  bncx distribution --hw say --by type
  bncx distribution --hw lovely --by speaker.sex,speaker.age_group
  bncx distribution --c5 VVB --by div.type --sort per_million"),
    ("dispersion", Shape::Table, "Each text with hits gets a row, and the text with the most hits comes first.

Example:
  bncx dispersion --hw storm"),
    ("tags", Shape::WholeTable, "Examples:
  bncx tags
  bncx tags NN1-VVB
  bncx tags VV"),
    ("export", Shape::WholeTable, "Examples:
  bncx export --to parquet -o bnc.parquet
  bncx export --to vrt -o bnc.vrt
  bncx export --to jsonl --each p -o paragraphs.jsonl
  bncx export --to conllu --where mode=spoken -o spoken.conllu"),
];

fn presentation(name: &str) -> (Shape, &'static str) {
    let found = PRESENTATIONS.iter().find(|(known, ..)| *known == name);
    found.map_or((Shape::Table, ""), |&(_, shape, examples)| (shape, examples))
}

pub(super) fn shape(name: &str) -> Shape {
    presentation(name).0
}

pub(super) fn command(name: &'static str, options: &mut dyn Options) -> Command {
    let mut parameters = options.parameters();
    // clap prints the headings in the order in which it meets them.
    parameters.sort_by_key(|(parameter, _)| parameter.group);
    let arguments =
        parameters.into_iter().map(|(parameter, signature)| argument(parameter, signature));
    Command::new(name).about(options.about()).after_help(presentation(name).1).args(arguments)
}

fn argument(parameter: Parameter, signature: Signature) -> Arg {
    let mut argument = Arg::new(parameter.name())
        .help(in_command_terms(parameter.help))
        .help_heading(parameter.group.map(OptionGroup::heading))
        .required(parameter.is_required)
        .short(parameter.short)
        .visible_aliases(parameter.alias);
    if !parameter.is_positional {
        argument = argument.long(parameter.name());
    }
    if signature.arity == Arity::Switch {
        return argument.action(ArgAction::SetTrue);
    }
    if !signature.choices.is_empty() {
        // For help and completion. Other spellings pass, and the library says what it expected.
        argument = argument.value_parser(Offered(PossibleValuesParser::new(signature.choices)));
    }
    argument
        .action(if signature.arity == Arity::Many { ArgAction::Append } else { ArgAction::Set })
        .value_name(parameter.placeholder)
        .allow_hyphen_values(parameter.takes_hyphens)
        .value_hint(if signature.is_path { ValueHint::AnyPath } else { ValueHint::Other })
        .default_values(signature.default.filter(|_| !parameter.is_required))
}

/// Takes any text, and lists the values that it is meant to have.
#[derive(Clone)]
struct Offered(PossibleValuesParser);

impl clap::builder::TypedValueParser for Offered {
    type Value = String;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<String, clap::Error> {
        Ok(value.to_string_lossy().into_owned())
    }

    fn possible_values(
        &self,
    ) -> Option<Box<dyn Iterator<Item = clap::builder::PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

/// Sets the options that the user gave.
pub(super) fn fill(options: &mut dyn Options, matches: &ArgMatches) -> crate::Result<()> {
    let mut given = Vec::new();
    for name in options.parameters().into_iter().map(|(parameter, _)| parameter.name()) {
        if matches.value_source(&name) == Some(ValueSource::CommandLine) {
            let values = matches.get_raw(&name).into_iter().flatten();
            given.extend(values.map(|value| (name.clone(), value.to_string_lossy().into_owned())));
        }
    }
    options.set_all(&given)
}
