# Written by scripts/python_stubs.py.

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, overload

from typing_extensions import Unpack

from . import _native
from ._work import Path, Work
from .table import Table

_Conditions: TypeAlias = str | Iterable[str] | Mapping[str, object]

class _Query(TypedDict, total=False):
    sort: str | Iterable[str] | None
    columns: str | Iterable[str] | None
    context: int | Literal["s", "sentence"] | None
    tags: bool | None
    show: str | Iterable[str] | None
    marks: bool | None
    turns: bool | None
    tokens: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Search(TypedDict, total=False):
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Heads(TypedDict, total=False):
    type: str | None
    of: str | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Outline(TypedDict, total=False):
    limit: int | None
    offset: int | None
    order_by: str | None

class _Show(TypedDict, total=False):
    at: int | None
    context: int | None
    tags: bool | None
    show: str | Iterable[str] | None
    marks: bool | None
    tokens: bool | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Texts(TypedDict, total=False):
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Speakers(TypedDict, total=False):
    with_open: bool | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Freq(TypedDict, total=False):
    by: str | Iterable[str] | None
    case: bool | None
    min_count: int | None
    min: int | None
    max_count: int | None
    min_range: int | None
    sort: Literal["count", "value", "range", "ll"] | None
    association: bool | None
    dispersion: bool | None
    unit: str | None
    multiwords: bool | None
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Count(TypedDict, total=False):
    by: str | Iterable[str] | None
    wide: bool | None
    unit: str | None
    list: Mapping[str, object] | str | Iterable[str] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    per: Literal["words", "tokens"] | None
    with_open: bool | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Profile(TypedDict, total=False):
    by: str | Iterable[str] | None
    types: str | None
    case: bool | None
    sttr_size: int | None
    mattr_size: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Ngrams(TypedDict, total=False):
    by: str | None
    case: bool | None
    min_count: int | None
    min: int | None
    max_count: int | None
    min_range: int | None
    sort: Literal["count", "value", "range", "ll"] | None
    dispersion: bool | None
    unit: str | None
    frames: bool | None
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Collocates(TypedDict, total=False):
    by: str | Iterable[str] | None
    case: bool | None
    window: int | tuple[int, int] | str | None
    slot: str | None
    tag: str | None
    min_count: int | None
    min: int | None
    max_p: float | None
    sort: Literal["count", "mi", "mi3", "t", "z", "ll", "log_dice", "log_ratio"] | None
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Sketch(TypedDict, total=False):
    pos: str | None
    relation: str | Iterable[str] | None
    min_count: int | None
    min: int | None
    per_relation: int | None
    against_word: str | None
    against: _Conditions | None
    with_open: bool | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Thesaurus(TypedDict, total=False):
    pos: str | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Keywords(TypedDict, total=False):
    by: str | Iterable[str] | None
    case: bool | None
    against: _Conditions | None
    against_query: str | None
    against_index: Path | None
    min_count: int | None
    min: int | None
    min_range: int | None
    unit: str | None
    multiwords: bool | None
    max_p: float | None
    sort: Literal["count", "ll", "log_ratio"] | None
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Distribution(TypedDict, total=False):
    by: str | Iterable[str] | None
    sort: Literal["value", "count", "per_million"] | None
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Dispersion(TypedDict, total=False):
    with_open: bool | None
    hw: str | Iterable[str] | None
    lemma: str | Iterable[str] | None
    word: str | Iterable[str] | None
    c5: str | Iterable[str] | None
    pos: str | Iterable[str] | None
    ambiguous: Literal["exact", "first", "any"] | None
    syntax: Literal["cql", "simple"] | None
    strategy: Literal["standard", "shortest", "longest", "all"] | None
    punctuation: bool | None
    list: Mapping[str, object] | str | Iterable[str] | None
    per: Literal["words", "tokens"] | None
    hits: object | None
    skip_lost: bool | None
    per_text: int | None
    sample: int | None
    seed: int | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    around: int | tuple[int, int] | str | None
    ngram: int | None
    match: str | None
    then: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _TaggerTest(TypedDict, total=False):
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None
    limit: int | None
    offset: int | None
    order_by: str | None

class _Export(TypedDict, total=False):
    each: Literal["s", "p", "u", "div", "text"] | None
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None

class _TaggerTrain(TypedDict, total=False):
    where: _Conditions | None
    or_where: _Conditions | None
    under: str | Iterable[str] | None
    without: str | Iterable[str] | None
    within: str | Iterable[str] | None

class Operations:
    _index: _native.Index
    def _work(self) -> Work: ...
    @overload
    def query(self, query: str | None = None, **options: Unpack[_Query]) -> Table:
        """Show a concordance, or count the hits of a query."""
    @overload
    def query(self, query: str | None = None, *, count: Literal[True], **options: Unpack[_Query]) -> int:
        """Show a concordance, or count the hits of a query."""
    @overload
    def query(self, query: str | None = None, *, explain: Literal[True], **options: Unpack[_Query]) -> str:
        """Show a concordance, or count the hits of a query."""
    def search(self, words: str | Iterable[str], **options: Unpack[_Search]) -> Table:
        """Rank sections of the texts by their relevance to some words."""
    @overload
    def heads(self, query: str | None = None, **options: Unpack[_Heads]) -> Table:
        """List the headings, or those that contain a hit."""
    @overload
    def heads(self, query: str | None = None, *, count: Literal[True], **options: Unpack[_Heads]) -> int:
        """List the headings, or those that contain a hit."""
    def outline(self, text: str, **options: Unpack[_Outline]) -> Table:
        """Show a text's divisions and headings as a tree."""
    def show(self, text: str, s: str | None = None, **options: Unpack[_Show]) -> Table:
        """Show a text, or the passage around one sentence."""
    def texts(self, **options: Unpack[_Texts]) -> Table:
        """List the texts with their metadata."""
    def speakers(self, **options: Unpack[_Speakers]) -> Table:
        """List the speakers with their metadata."""
    def freq(self, query: str | None = None, **options: Unpack[_Freq]) -> Table:
        """Make a frequency list of the corpus, or of the hits of a query."""
    def count(self, queries: object, **options: Unpack[_Count]) -> Table:
        """Count each of many queries, such as a list of words or of grammatical features."""
    def profile(self, **options: Unpack[_Profile]) -> Table:
        """Measure size, vocabulary and lexical diversity, overall or by a metadata key."""
    def ngrams(self, n: int, query: str | None = None, **options: Unpack[_Ngrams]) -> Table:
        """Count n-grams: sequences of N words."""
    def collocates(self, query: str | None = None, **options: Unpack[_Collocates]) -> Table:
        """List the words that occur near the hits, with measures of association."""
    def sketch(self, headword: str, **options: Unpack[_Sketch]) -> Table:
        """Show a word sketch: a lemma's collocates in each grammatical relation."""
    def thesaurus(self, headword: str, **options: Unpack[_Thesaurus]) -> Table:
        """List the words whose grammatical contexts are most like a lemma's."""
    def keywords(self, query: str | None = None, **options: Unpack[_Keywords]) -> Table:
        """List the words that are more frequent in a subcorpus than in a reference corpus."""
    def distribution(self, query: str | None = None, **options: Unpack[_Distribution]) -> Table:
        """Compare the frequency of the hits across genres, speakers or other metadata."""
    def dispersion(self, query: str | None = None, **options: Unpack[_Dispersion]) -> Table:
        """Plot where the hits lie in each text."""
    def tagger_test(self, model: Path, **options: Unpack[_TaggerTest]) -> Table:
        """Tag the index's tokens with a model, and measure how far the two agree."""
    def export(self, to: Literal["vrt", "conllu", "parquet", "text", "jsonl"], output: Path, **options: Unpack[_Export]) -> dict[str, Any]:
        """Write the corpus or a subcorpus in another tool's format."""
    def tagger_train(self, output: Path, **options: Unpack[_TaggerTrain]) -> dict[str, Any]:
        """Train a tagger on the index's C5 tags and lemmas."""
