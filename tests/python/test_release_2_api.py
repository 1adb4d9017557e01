"""A program that uses the whole Python API of release 2. It is never edited to suit a change."""

import inspect
import pickle
from collections.abc import Sequence
from pathlib import Path

import bncx
import pytest

HITS = (
    "hw lemma word c5 pos ambiguous syntax strategy punctuation "
    "hits per_text sample seed around ngram match then"
)
SCOPE = "where or_where under without"
PAGE = "limit offset"
READING = "as_ also encoding attributes"

# The positional parameters in their order, and then groups of keywords.
OPERATIONS = {
    "query": (
        "query",
        "sort columns context tags show marks turns tokens count explain",
        HITS,
        SCOPE,
        PAGE,
    ),
    "search": ("words", "", SCOPE, PAGE),
    "heads": ("query", "type of count", HITS, SCOPE, PAGE),
    "outline": ("text", "", PAGE),
    "show": ("text s", "at context tags show marks tokens", PAGE),
    "texts": ("", "", SCOPE, PAGE),
    "speakers": ("", "with_open", SCOPE, PAGE),
    "freq": (
        "query",
        "by case min_count min max_count min_range sort association dispersion with_open",
        HITS,
        SCOPE,
        PAGE,
    ),
    "ngrams": (
        "n query",
        "by case min_count min max_count min_range sort dispersion with_open",
        HITS,
        SCOPE,
        PAGE,
    ),
    "collocates": (
        "query",
        "by case window slot tag min_count min max_p sort with_open",
        HITS,
        SCOPE,
        PAGE,
    ),
    "keywords": (
        "query",
        "by case against against_query against_index min_count min max_p sort with_open",
        HITS,
        SCOPE,
        PAGE,
    ),
    "distribution": ("query", "by sort with_open", HITS, SCOPE, PAGE),
    "dispersion": ("query", "with_open", HITS, SCOPE, PAGE),
    "tagger_test": ("model", "", SCOPE, PAGE),
    "export": ("to output", "", SCOPE),
    "tagger_train": ("output", "", SCOPE),
}
METHODS = {
    "__init__": ("index threads progress",),
    "words": ("fileids strip_space stem", "where"),
    "sents": ("fileids strip_space stem", "where"),
    "tagged_words": ("fileids c5 strip_space stem", "where"),
    "tagged_sents": ("fileids c5 strip_space stem", "where"),
}
FUNCTIONS = {
    "open": ("index", "threads progress"),
    "index": (
        "paths index",
        "update strict metadata speakers tagger threads progress",
        READING,
    ),
    "remove": ("texts index", "threads progress"),
    "merge": ("indexes index", "threads progress"),
    "upgrade": ("index", "threads progress"),
    "check": ("paths", "threads progress", READING),
    "verify": ("index", "threads"),
    "generate": ("folder", "tokens seed threads"),
    "tags": ("tag",),
}
ALIASES = {"lemma", "min"}


def test_signatures() -> None:
    for owner, signatures in [(bncx.Corpus, OPERATIONS | METHODS), (bncx, FUNCTIONS)]:
        for name, (positional, *keywords) in signatures.items():
            parameters = inspect.signature(getattr(owner, name)).parameters
            names = [name for name in parameters if name != "self"]
            assert names[: len(positional.split())] == positional.split(), name
            assert set(" ".join(keywords).split()) - ALIASES <= set(names), name
    assert isinstance(bncx.__version__, str)


@pytest.mark.filterwarnings("ignore::bncx.Note")
def test_operations_keep_their_columns(corpus: bncx.Corpus) -> None:
    for table, columns in [
        (
            corpus.query(lemma="storm"),
            "text s start end left match right headings speaker page",
        ),
        (corpus.search("storm"), "text headings score snippet highlights s start end"),
        (corpus.heads(), "text head type of s start end headings"),
        (corpus.outline("NEW"), "depth label title type n s start end words"),
        (corpus.show("NEW", "2"), "text s start end element type focus content"),
        (corpus.texts(), "text tokens words type genre title"),
        (corpus.speakers(), "speaker.id words texts speaker.sex"),
        (
            corpus.freq(min=2, dispersion=True),
            "word count per_million range dp juilland_d",
        ),
        (corpus.ngrams(2), "ngram count per_million"),
        (
            corpus.collocates("the", window=(0, 1)),
            "word count expected mi mi3 t z ll log_dice log_ratio",
        ),
        (
            corpus.keywords(where={"type": "NEWS"}),
            "word count against_count ll log_ratio",
        ),
        (
            corpus.distribution("storm", with_open=True),
            "type count texts words per_million open",
        ),
        (corpus.dispersion("storm"), "text count words per_million title plot"),
        (bncx.tags("NN"), "tag pos meaning examples"),
    ]:
        assert isinstance(table, bncx.Table)
        assert set(columns.split()) <= set(table.columns) & set(table[0])
    assert corpus.query(hw="storm", count=True) == 14
    assert corpus.heads(count=True) == 38
    assert isinstance(corpus.query(hw="storm", explain=True), str)


def test_tables_and_streams(corpus: bncx.Corpus) -> None:
    table = corpus.query(hw="storm", limit=3, offset=1)
    assert (len(table), table.total, table.facts["count"], table.notes) == (
        3,
        14,
        14,
        [],
    )
    assert list(table) == table[:]
    assert table.to_dict()["start"] == table["start"]
    assert table.summary in repr(table) and "<table>" in table._repr_html_()
    assert table.__arrow_c_stream__() is not None
    coded = [{**row, "sense": "wind"} for row in table]
    assert corpus.query(hits=coded, where="sense=wind", count=True) == 3

    assert corpus.fileids()[1:] == ["FIC", "NEW", "REC"]
    assert len(corpus.words()) == corpus.info()["tokens"] == 2869
    assert isinstance(corpus.words(), bncx.Stream) and issubclass(bncx.Stream, Sequence)
    sentence = corpus.sents("NEW")[1]
    assert isinstance(sentence, bncx.Sentence) and sentence.num == "2"
    assert ("storm", "SUBST") in corpus.tagged_words("NEW", stem=True)
    assert ("Storm", "NN1") in corpus.tagged_sents("NEW", c5=True)[1]
    assert pickle.loads(pickle.dumps(corpus)).fileids() == corpus.fileids()


@pytest.mark.filterwarnings("ignore::bncx.Note")
def test_writing(sample: Path, tmp_path: Path) -> None:
    folder = tmp_path / "index"
    corpus = bncx.index(sample / "bnc", folder, strict=True, threads=1, progress=False)
    assert corpus.path == str(folder) and corpus.report is not None
    counts = "files_read files_failed files_passed_over files_unchanged bytes_read tokens_read"
    assert [corpus.report[key] for key in counts.split()] == [4, 0, 0, 0, 124729, 2869]
    assert {"seconds", "problems"} <= set(corpus.report)
    exported = corpus.export("vrt", tmp_path / "sample.vrt")
    assert {"texts", "tokens", "files", "declaration", "notes"} <= set(exported)
    model = corpus.tagger_train(tmp_path / "c5.model")
    assert {"id", "texts", "tokens", "bytes", "notes"} <= set(model)
    assert corpus.tagger_test(tmp_path / "c5.model")[0]["tokens"] == model["tokens"]

    assert len(bncx.remove("NEW", folder).fileids()) == 3
    assert len(bncx.merge(folder, tmp_path / "merged").fileids()) == 3
    assert len(bncx.index(sample / "bnc", folder, update=True).fileids()) == 4
    assert bncx.upgrade(folder).fileids() == bncx.open(folder).fileids()
    assert bncx.verify(folder) == []
    checked = bncx.check(sample / "bnc")
    assert {"path", "line", "column", "severity", "cause"} <= set(checked.columns)
    assert checked.facts["files"] == 4
    assert {"texts", "tokens", "bytes"} <= set(
        bncx.generate(tmp_path / "made", tokens=1000)
    )


def test_errors(corpus: bncx.Corpus, tmp_path: Path) -> None:
    for error, bases in [
        (bncx.UsageError, [bncx.Error, ValueError]),
        (bncx.QueryError, [bncx.UsageError]),
        (bncx.InputError, [bncx.Error]),
        (bncx.FileError, [bncx.Error, OSError]),
        (bncx.NoIndexError, [bncx.Error, FileNotFoundError]),
        (bncx.IndexFormatError, [bncx.Error]),
        (bncx.Note, [UserWarning]),
    ]:
        assert all(issubclass(error, base) for base in bases)
    with pytest.raises(bncx.QueryError) as syntax:
        corpus.query("[hw=")
    assert (syntax.value.query, syntax.value.position) == ("[hw=", 4)
    with pytest.raises(bncx.UsageError):
        corpus.query("a", where="no=key")
    with pytest.raises(bncx.NoIndexError):
        bncx.open(tmp_path / "none")
    (tmp_path / "bad.xml").write_text("<TEI>")
    for name in ["bad.xml", "missing.xml"]:
        with pytest.raises(bncx.InputError) as refusal:
            bncx.index(tmp_path / name, tmp_path / "index")
        assert name in refusal.value.problems[0]
    with pytest.warns(bncx.Note):
        corpus.query("stormm")
