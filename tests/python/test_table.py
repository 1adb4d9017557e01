import subprocess
import sys

import bncx
import duckdb
import pandas
import polars
import pyarrow
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::bncx.Note")


def test_each_library_takes_a_table_with_typed_columns(corpus):
    table = corpus.freq(by="hw")
    frame = polars.DataFrame(table)
    assert frame.schema["hw"] == polars.String
    assert frame.schema["count"] == polars.Int64
    assert frame.schema["per_million"] == polars.Float64
    assert frame["hw"][0] == "the"
    assert pyarrow.table(table)["count"].to_pylist() == table["count"]
    assert pandas.DataFrame.from_arrow(table)["hw"].tolist() == table["hw"]
    assert pandas.DataFrame(table)["count"].tolist() == table["count"]
    words = duckdb.from_arrow(table).sum("count").fetchall()
    assert words == [(corpus.info()["words"],)]


def test_lists_and_missing_values_reach_arrow(corpus):
    for table in (corpus.query(hw="the"), corpus.texts(), corpus.heads()):
        arrow = pyarrow.table(table)
        arrow.validate(full=True)
        assert arrow.to_pylist() == list(table)


def test_hits_that_were_thinned_and_coded_in_a_frame_are_counted(corpus):
    hits = corpus.query(hw="storm")
    coded = (
        polars.DataFrame(hits)
        .head(3)
        .with_columns(sense=polars.Series(["a", "b", "a"]))
    )
    arrow = coded.to_arrow()
    for frame in (coded, arrow, arrow.to_pandas(), coded.to_dicts()):
        assert corpus.freq(hits=frame, by="sense")["count"] == [2, 1]
    assert corpus.query(hits=hits, count=True) == len(hits)


def test_rows_slices_and_columns(corpus):
    table = corpus.freq()
    rows = list(table)
    assert (table[0], table[-1], table[2:5]) == (rows[0], rows[-1], rows[2:5])
    assert table.to_dict()["word"] == [row["word"] for row in rows]
    with pytest.raises(IndexError):
        table[len(rows)]


def test_corpus_text_stays_text_when_shown(tmp_path):
    (tmp_path / "a.vrt").write_text(
        '<text title="\u202eb">\n&lt;img/src=x&gt;\tX\n</text>\n', "utf-8"
    )
    corpus = bncx.index(tmp_path / "a.vrt", tmp_path / "index")
    table = corpus.freq(punctuation=True)
    assert "<img/src=x>" in table["word"]
    assert "&lt;img" in table._repr_html_()
    assert "<img" not in table._repr_html_()
    assert "\\u202eb" in repr(corpus.texts())


def test_no_other_package_is_imported():
    code = "import bncx, sys; bncx.tags(); print(*sys.modules)"
    found = subprocess.run(
        [sys.executable, "-c", code], check=True, capture_output=True
    )
    assert not {b"polars", b"pandas", b"pyarrow", b"numpy"} & set(found.stdout.split())
