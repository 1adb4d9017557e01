//! Remarks that go with a result. Logic tells them apart by [`NoteCode`], never by their wording.

use std::fmt;

use serde::{Serialize, Serializer};

/// A remark on a result.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Note {
    /// The broad group that its code belongs to.
    pub kind: NoteKind,
    /// Which remark it is. The wording may change between releases, but a code keeps its meaning.
    pub code: NoteCode,
    /// The remark for people, in the terms that [`Error`](crate::Error) describes.
    pub message: String,
    /// A wording of `message` for readers who know no CQL. Only a message that quotes CQL has one.
    #[serde(skip)]
    plain: Option<String>,
}

impl Note {
    pub(crate) fn new(code: NoteCode, message: impl Into<String>) -> Note {
        Note { kind: code.kind(), code, message: message.into(), plain: None }
    }

    /// Adds a wording for a reader who knows no CQL.
    pub(crate) fn plainly(self, plain: String) -> Note {
        Note { plain: Some(plain), ..self }
    }

    /// The wording that the web page shows.
    #[cfg(any(test, feature = "serve"))]
    pub(crate) fn plain_message(&self) -> &str {
        self.plain.as_deref().unwrap_or(&self.message)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NoteKind {
    /// How a name, a value or a condition was read.
    Reading,
    /// What the result leaves out, or where it could mislead.
    Caution,
    /// Why there is nothing to show, and what may have been meant.
    NothingFound,
}

/// Defines [`NoteCode`] from one table, which gives each code its name and its kind.
macro_rules! note_codes {
    ($($(#[doc = $doc:literal])+ $code:ident = $name:literal, $kind:ident;)*) => {
        /// Which remark a [`Note`] is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum NoteCode {
            $($(#[doc = $doc])+ $code,)*
        }

        impl NoteCode {
            /// The code as the web API and Python give it, such as `random-sample`.
            pub fn name(self) -> &'static str {
                match self { $(NoteCode::$code => $name,)* }
            }

            fn kind(self) -> NoteKind {
                match self { $(NoteCode::$code => NoteKind::$kind,)* }
            }
        }
    };
}

note_codes! {
    /// A name or a value fits nothing as it is written, and was read another way.
    ReadOtherwise = "read-otherwise", Reading;
    /// A name such as `text_genre` was read as a metadata key.
    ReadAsKey = "read-as-key", Reading;
    /// A value of `pos` was read as a word class, but also fits C5 tags.
    ClassOrTag = "class-or-tag", Reading;
    /// A form was searched as the several tokens that the corpus splits it into.
    FormSplit = "form-split", Reading;
    /// A form was searched as one token, though the corpus splits it.
    FormNotSplit = "form-not-split", Reading;
    /// A lone quotation mark was searched as any quotation mark.
    AnyQuotationMark = "any-quotation-mark", Reading;
    /// The shell left its quotes in the query.
    ShellQuotes = "shell-quotes", Reading;
    /// The query seems to be in another tool's syntax.
    OtherSyntax = "other-syntax", Reading;
    /// A query of only lists is CQL, in which case matters.
    CaseMatters = "case-matters", Reading;
    /// A label on a group names the group's first token.
    LabelOnGroup = "label-on-group", Reading;
    /// A condition or a heading chooses nothing.
    NothingFits = "nothing-fits", Reading;
    /// An element that was to be left out is not in the index.
    NoSuchElement = "no-such-element", Reading;
    /// A table of hits was read with a warning.
    TableWarning = "table-warning", Reading;
    /// A table of hits has one hit in several rows.
    RepeatedHits = "repeated-hits", Reading;
    /// Some rows of a table of hits are left out, since the query does not find them.
    RowsNotMatched = "rows-not-matched", Reading;
    /// Some rows of a table of hits were found again at other places.
    HitsMoved = "hits-moved", Reading;
    /// A column that was saved from a key differs from it now, and the key is used.
    KeyChanged = "key-changed", Reading;
    /// A column of codes has the name of a key, and is used in its place.
    CodeHidesKey = "code-hides-key", Reading;
    /// Rows of a table of hits that have no sure place were left out.
    HitsLost = "hits-lost", Caution;
    /// A workbook of hits was saved from another state of the index.
    IndexChanged = "index-changed", Caution;
    /// A file with the user's own columns was copied before it was replaced.
    BackedUp = "backed-up", Caution;
    /// A file's ending names another format than the one that was written.
    EndingDiffers = "ending-differs", Caution;
    /// The lines are a random sample of the hits.
    RandomSample = "random-sample", Caution;
    /// Only some hits were kept, and the figures are about those hits.
    Thinned = "thinned", Caution;
    /// Ambiguity tags would give more hits.
    AmbiguityTags = "ambiguity-tags", Caution;
    /// Many tokens have no value of an attribute that was asked for.
    MissingValues = "missing-values", Caution;
    /// A sentence was too long to be shown whole.
    ContextCut = "context-cut", Caution;
    /// Events were counted by a word, which they do not have.
    EventHasNoWord = "event-has-no-word", Caution;
    /// Rates are over all the words searched, and not over each row's own words.
    RatesOverAllWords = "rates-over-all-words", Caution;
    /// A text or speaker with several values counts in several rows.
    SeveralValues = "several-values", Caution;
    /// A key of speakers keeps the search to speech.
    OnlySpeech = "only-speech", Caution;
    /// A hit that crosses the edge of a unit is not counted.
    CrossesEdge = "crosses-edge", Caution;
    /// Rows are sorted by an effect size, with no test of significance.
    EffectSizeAlone = "effect-size-alone", Caution;
    /// The reference corpus includes some of the subcorpus that is studied.
    ReferenceOverlaps = "reference-overlaps", Caution;
    /// Speech is compared with writing.
    SpeechAgainstWriting = "speech-against-writing", Caution;
    /// Two indexes have different tagsets.
    TagsetsDiffer = "tagsets-differ", Caution;
    /// The two sides of a comparison give one form different headwords.
    HeadwordsDiffer = "headwords-differ", Caution;
    /// A transcription's placeholders, such as those for names, are among the first keywords.
    Placeholders = "placeholders", Caution;
    /// Another strategy would let `containing` keep more hits.
    StrategyDropsHits = "strategy-drops-hits", Caution;
    /// Expected counts are too small for a test of significance.
    SmallExpectedCounts = "small-expected-counts", Caution;
    /// The server answers from an earlier state of the index.
    StaleIndex = "stale-index", Caution;
    /// An export leaves something out.
    NotExported = "not-exported", Caution;
    /// The file system could not confirm that a file is on the disk.
    NotSynced = "not-synced", Caution;
    /// Tokens without a C5 tag took no part in training or testing a tagger.
    UntaggedLeftOut = "untagged-left-out", Caution;
    /// A tagger was trained on few tokens.
    LittleTrainingText = "little-training-text", Caution;
    /// A tagger was tested on texts that it was trained on.
    TestedOnTrainingText = "tested-on-training-text", Caution;
    /// Relations come from a grammar of tag patterns, and not from a parser.
    RelationsFromPatterns = "relations-from-patterns", Caution;
    /// The index does not store its relations, so they were found for this request.
    RelationsNotStored = "relations-not-stored", Caution;
    /// A table for people shows only the first rows of each group.
    FirstRowsOnly = "first-rows-only", Caution;
    /// No relation has the name that was asked for.
    NoSuchRelation = "no-such-relation", NothingFound;
    /// No token in the corpus passes one of the query's tests.
    NoSuchToken = "no-such-token", NothingFound;
    /// Each part of the query occurs, but the whole does not.
    NoMatch = "no-match", NothingFound;
    /// Every row is below the minimum count.
    TooRare = "too-rare", NothingFound;
    /// No n-gram is long enough to hold a hit.
    HitsTooLong = "hits-too-long", NothingFound;
    /// No heading has the type that was asked for.
    NoSuchHeadType = "no-such-head-type", NothingFound;
    /// A table of hits has no rows.
    EmptyTable = "empty-table", NothingFound;
    /// The subcorpus has no speech.
    NoSpeech = "no-speech", NothingFound;
}

impl Serialize for NoteCode {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The messages and, in the same order, the codes, for the results that give them as two lists.
pub(crate) fn messages_and_codes(notes: Vec<Note>) -> (Vec<String>, Vec<NoteCode>) {
    notes.into_iter().map(|note| (note.message, note.code)).unzip()
}
