"""A program that uses what release 3 added to the Python API. It is never edited to suit a change."""

import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import bncx
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::bncx.Note")

HITS = "list per skip_lost within order_by"
SCOPE = "where or_where under without within"
PAGE = "limit offset order_by"
READING = "path_keys text_column treat"

# The positional parameters in their order, and then groups of keywords.
METHODS = {
    "count": (
        "queries",
        "by wide unit list syntax strategy per with_open",
        SCOPE,
        PAGE,
    ),
    "profile": ("", "by types case sttr_size mattr_size", SCOPE, PAGE),
    "sketch": (
        "headword",
        "pos relation min_count per_relation against_word against with_open",
        SCOPE,
        PAGE,
    ),
    "thesaurus": ("headword", "pos", SCOPE, PAGE),
    "query": ("query", HITS),
    "heads": ("query", HITS),
    "freq": ("query", "unit multiwords", HITS),
    "ngrams": ("n query", "unit frames", HITS),
    "collocates": ("query", HITS),
    "keywords": ("query", "min_range unit multiwords", HITS),
    "distribution": ("query", HITS),
    "dispersion": ("query", HITS),
    "search": ("words", "within order_by"),
    "texts": ("", "within order_by"),
    "speakers": ("", "within order_by"),
    "outline": ("text", "order_by"),
    "show": ("text s", "order_by"),
    "tagger_test": ("model", "within order_by"),
    "tagger_train": ("output", "within"),
    "export": ("to output", "each within"),
}
FUNCTIONS = {
    "index": ("paths index", "relations grammar forget executor parts", READING),
    "check": ("paths", READING),
}


def test_signatures() -> None:
    for owner, signatures in [(bncx.Corpus, METHODS), (bncx, FUNCTIONS)]:
        for name, (positional, *keywords) in signatures.items():
            parameters = inspect.signature(getattr(owner, name)).parameters
            names = [name for name in parameters if name != "self"]
            assert names[: len(positional.split())] == positional.split(), name
            assert set(" ".join(keywords).split()) <= set(names), name


def test_operations_keep_their_columns(corpus: bncx.Corpus) -> None:
    for table, columns in [
        (corpus.count(["storm"]), "name count words per_million range zipf"),
        (
            corpus.count({"storms": "{storm}"}, by="type", wide=True),
            "type words storms",
        ),
        (
            corpus.profile(by="type"),
            "type texts words sentences types hapaxes words_per_sentence word_length lexical_density ttr sttr mattr mtld",
        ),
        (
            corpus.sketch("cup", min=1, with_open=True),
            "relation collocate class count log_dice wording open",
        ),
        (corpus.sketch("cup", against_word="tea"), "against_count against_log_dice"),
        (corpus.thesaurus("tea"), "word class similarity shared contexts"),
        (corpus.ngrams(3, frames=True), "frame count variants"),
        (corpus.keywords(where="type=NEWS"), "range against_range"),
        (corpus.distribution("storm"), "share"),
    ]:
        assert set(columns.split()) <= set(table.columns) & set(table[0])
    assert {"chi_squared", "df", "p", "cramers_v"} <= set(
        corpus.distribution("storm").facts
    )
    assert {"roles", "recipe", "has_relations"} <= set(corpus.info())


def test_lists_and_tables(corpus: bncx.Corpus) -> None:
    both = corpus.query(hw=["storm", "tea"], count=True)
    assert (
        both == corpus.query("[hw=$w]", list={"w": ["storm", "tea"]}, count=True) == 29
    )
    assert corpus.texts(order_by="words:desc")[0]["text"] == "FIC"
    sample = corpus.query(hw="storm", sample=3)
    assert "random-sample" in sample.note_codes
    assert list(pickle.loads(pickle.dumps(sample))) == list(sample)


def test_building(sample: Path, tmp_path: Path) -> None:
    folder = tmp_path / "index"
    with ThreadPoolExecutor(2) as executor:
        corpus = bncx.index(
            sample / "bnc", folder, relations=True, executor=executor, parts=2
        )
    assert corpus.info()["recipe"]["relations"] and corpus.info()["texts"] == 4
    exported = corpus.export("jsonl", tmp_path / "texts.jsonl", each="text")
    assert exported["texts"] == 4

    corpus = bncx.index(index=folder, update=True, forget="relations")
    assert not corpus.info()["recipe"]["relations"] and corpus.report is not None
    for key in ["texts_kept", "texts_removed", "texts_dropped"]:
        assert corpus.report[key] == []

    (tmp_path / "posts.csv").write_text("id,body\nfirst,A storm came.\n")
    posts = bncx.index(tmp_path / "posts.csv", folder, text_column="body")
    assert posts.fileids() == ["first"]
    with pytest.raises(FileNotFoundError):
        bncx.index(tmp_path / "missing.xml", folder)
