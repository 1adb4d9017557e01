"""Pickles, missing input, and writers that harm nothing."""

import pickle
from pathlib import Path

import bncx
import pyarrow
import pytest


@pytest.fixture
def small(tmp_path: Path) -> bncx.Corpus:
    (tmp_path / "a.txt").write_text("The storm broke over the harbour at dusk.")
    return bncx.index(tmp_path / "a.txt", tmp_path / "index")


def test_a_pickled_corpus_opens_the_same_state_or_raises(
    small: bncx.Corpus, tmp_path: Path
) -> None:
    saved = pickle.dumps(small)
    assert list(pickle.loads(saved).words()) == list(small.words())
    (tmp_path / "a.txt").write_text("Rain.")
    bncx.index(tmp_path / "a.txt", small.path)
    for stale in [saved, pickle.dumps(small)]:
        with pytest.raises(bncx.UsageError, match="has changed"):
            pickle.loads(stale)


@pytest.mark.filterwarnings("ignore::bncx.Note")
def test_a_pickled_table_keeps_its_values_and_types(corpus: bncx.Corpus) -> None:
    for table in [
        corpus.query("storm", tokens=True),
        corpus.query("stormm"),
        corpus.show("NEW"),
        corpus.dispersion("storm", with_open=True),
    ]:
        copy = pickle.loads(pickle.dumps(table))
        assert (list(copy), repr(copy)) == (list(table), repr(table))
        assert (copy.total, copy.notes) == (table.total, table.notes)
        assert pyarrow.table(copy).equals(pyarrow.table(table))


def test_a_missing_input_is_an_os_error(tmp_path: Path) -> None:
    missing = tmp_path / "missing"
    with pytest.raises(FileNotFoundError) as raised:
        bncx.index(missing, tmp_path / "index")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert isinstance(copy, bncx.InputError) and copy.filename == str(missing)
    assert str(copy) == str(raised.value) and "missing" in str(copy)
    with pytest.raises(FileNotFoundError):
        bncx.check(missing)


def test_an_export_replaces_no_file_of_the_corpus(
    small: bncx.Corpus, tmp_path: Path
) -> None:
    for path in [tmp_path / "a.txt", tmp_path / "index" / "all.txt"]:
        with pytest.raises(bncx.UsageError):
            small.export("text", path)


def test_rows_in_memory_follow_an_edit(small: bncx.Corpus, tmp_path: Path) -> None:
    coded = [{**row, "sense": "wind"} for row in small.query("storm")]
    (tmp_path / "a.txt").write_text(
        "A storm. The storm broke over the harbour at dusk."
    )
    with pytest.warns(bncx.Note, match="found again"):
        rows = bncx.index(tmp_path / "a.txt", small.path).query(hits=coded)
    assert (rows["start"], rows["sense"]) == ([4], ["wind"])
