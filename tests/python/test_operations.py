import inspect
import multiprocessing
import pickle
import shutil
import signal
import subprocess
import sys
import sysconfig

import bncx
import pyarrow
import pytest
from bncx._operations import catalog

pytestmark = pytest.mark.filterwarnings("ignore::bncx.Note")

CALLS = {
    "query": (["{storm}"], {"tags": True}, ["{storm}", "--tags"]),
    "search": ([["storm", "wall"]], {}, ["storm", "wall"]),
    "heads": ([], {"where": {"type": "NEWS"}}, ["--where", "type=NEWS"]),
    "outline": (["FIC"], {}, ["FIC"]),
    "show": (["FIC", 12], {"context": 2}, ["FIC", "12", "--context", "2"]),
    "texts": ([], {"limit": 2, "offset": 1.0}, ["--limit", "2", "--offset", "1"]),
    "freq": (
        [],
        {"by": ["hw", "c5"], "dispersion": True},
        ["--by", "hw,c5", "--dispersion"],
    ),
    "ngrams": ([3], {"min_count": 2}, ["3", "--min-count", "2"]),
    "collocates": (
        [],
        {"lemma": "the", "window": (0, 2)},
        ["--hw", "the", "--window", "0,2"],
    ),
    "keywords": ([], {"where": "type=FICTION"}, ["--where", "type=FICTION"]),
    "distribution": ([], {"hw": "say", "by": "type"}, ["--hw", "say", "--by", "type"]),
    "dispersion": ([], {"hw": "storm"}, ["--hw", "storm"]),
    "speakers": ([], {}, []),
    "profile": ([], {"by": "type"}, ["--by", "type"]),
    "sketch": (["storm"], {"min_count": 1}, ["storm", "--min-count", "1"]),
    "thesaurus": (["storm"], {"pos": "SUBST"}, ["storm", "--pos", "SUBST"]),
}


@pytest.mark.parametrize("name", CALLS)
def test_an_operation_gives_the_rows_of_its_command(corpus, program, name):
    positional, keywords, arguments = CALLS[name]
    rows = list(getattr(corpus, name)(*positional, **keywords))
    assert rows
    assert rows == program(name, *arguments)


@pytest.mark.parametrize("name", CALLS)
def test_a_table_with_no_rows_has_the_same_types(corpus, name):
    positional, keywords, _ = CALLS[name]
    method = getattr(corpus, name)
    empty = pyarrow.table(method(*positional, **keywords | {"limit": 0}))
    assert empty.num_rows == 0
    assert empty.schema == pyarrow.table(method(*positional, **keywords)).schema


def test_every_command_is_there_but_those_of_the_terminal():
    script = shutil.which("bncx", path=sysconfig.get_path("scripts"))
    usage = subprocess.run(
        [script, "--help"], check=True, capture_output=True, text=True
    )
    listing = usage.stdout.split("Commands:\n")[1].split("\n\n")[0]
    commands = {line.split()[0] for line in listing.splitlines() if line[2] != " "}
    missing = commands - set(dir(bncx)) - set(dir(bncx.Corpus))
    assert missing == {"app", "serve", "bench", "completions", "help", "tagger"}


def test_each_option_is_in_the_signature_and_the_docstring():
    for operation in catalog():
        method = getattr(bncx.Corpus, operation.name)
        for option in operation.options:
            assert option.keyword in inspect.signature(method).parameters
            assert f"\n{option.keyword}: " in method.__doc__


def test_a_count_is_a_number_and_info_a_dict(corpus, program):
    hits = corpus.query(hw="storm", limit=1)
    assert (
        corpus.query(hw="storm", count=True)
        == hits.total
        == hits.facts["count"]
        > len(hits)
    )
    assert "Plan" in corpus.query(hw="storm", explain=True)
    assert corpus.info() == program("info")
    assert list(bncx.tags("VV")) == program("tags", "VV")


def test_errors_have_their_cause_in_pythons_terms(corpus, tmp_path):
    with pytest.raises(bncx.QueryError) as caught:
        corpus.query('[hw="a"')
    assert pickle.loads(pickle.dumps(caught.value)).position == 7
    with pytest.raises(ValueError, match="`min_count=` cannot be `-1`"):
        corpus.freq(min_count=-1)
    with pytest.raises(ValueError, match="`limit=`"):
        corpus.freq(limit=-1)
    with pytest.raises(TypeError, match="Try: min_count"):
        corpus.freq(mincount=2)
    with pytest.raises(FileNotFoundError, match=r"`index\(\)`"):
        bncx.open(tmp_path)
    with pytest.raises(bncx.FileError, match=r"none\.model"):
        corpus.tagger_test(tmp_path / "none.model")


def test_a_note_is_a_warning_at_the_callers_line(corpus):
    with pytest.warns(bncx.Note, match="storm") as caught:
        table = corpus.query(hw="storrm")
    assert caught[0].filename == __file__
    assert table.notes == [str(warning.message) for warning in caught]


def test_building_and_editing(sample, tmp_path):
    whole, part = tmp_path / "whole", tmp_path / "é part"
    assert bncx.index(sample / "bnc/NEW.xml", part).fileids() == ["NEW"]
    bncx.index([sample / "bnc/FIC.xml"], whole, threads=1)
    assert (
        bncx.index(sample / "bnc/REC.xml", whole, update=True).report["files_read"] == 1
    )
    assert bncx.merge(part, whole).fileids() == ["FIC", "NEW", "REC"]
    assert bncx.remove("FIC", whole).fileids() == ["NEW", "REC"]
    assert bncx.verify(whole) == []
    exported = bncx.open(part).export("text", tmp_path / "new.txt")
    assert exported["texts"] == 1
    assert "harbour wall" in (tmp_path / "new.txt").read_text(encoding="utf-8")


def test_an_index_of_release_1_opens_and_is_upgraded(sample, tmp_path):
    index = shutil.copytree(
        sample.parent / "tests/fixtures/format-1", tmp_path / "index"
    )
    old = bncx.open(index)
    assert old.info()["format"] == 1
    words = list(old.words())
    new = bncx.upgrade(index)
    assert new.info()["format"] > 1
    assert list(new.words()) == words


def test_a_file_that_fails_is_named(sample, tmp_path):
    bad = tmp_path / "bad.xml"
    bad.write_text("<bncDoc><wtext><s><w>cut")
    assert bncx.check(bad)[0]["severity"] == "error"
    with pytest.warns(bncx.Note, match=r"bad\.xml:1"):
        corpus = bncx.index([bad, sample / "bnc/NEW.xml"], tmp_path / "index")
    assert corpus.report["files_failed"] == 1
    with pytest.raises(bncx.InputError, match=r"bad\.xml:1"):
        bncx.index(bad, tmp_path / "index")


def test_tagging(corpus, tmp_path):
    model = tmp_path / "c5.model"
    assert corpus.tagger_train(model)["texts"] == 4
    assert corpus.tagger_test(model)[0]["tag"] > 0.97
    (tmp_path / "essay.txt").write_text("The storm didn't stop.")
    essay = bncx.index(tmp_path / "essay.txt", tmp_path / "index", tagger=model)
    assert essay.tagged_words(c5=True)[2:4] == [("did", "VDD"), ("n't", "XX0")]


@pytest.fixture
def ctrl_c_heard():
    """A background job starts with SIGINT ignored, and Python leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("ctrl_c_heard")
def test_ctrl_c_stops_long_work_and_leaves_no_file(tmp_path):
    bncx.generate(tmp_path / "texts", tokens=300_000)

    def interrupt(done, total):
        if done:
            signal.raise_signal(signal.SIGINT)

    bncx.index(tmp_path / "texts", tmp_path / "index")
    with pytest.raises(KeyboardInterrupt):
        bncx.open(tmp_path / "index", progress=interrupt).tagger_train(
            tmp_path / "c5.model"
        )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["index", "texts"]


def count_storms(corpus):
    return corpus.query(hw="storm", count=True)


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_a_forked_child_can_query(corpus):
    expected = count_storms(corpus)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_storms, [corpus]).get(120) == expected


def test_lists_and_queries_come_from_memory(corpus):
    each = [corpus.query(hw=lemma, count=True) for lemma in ("storm", "tea")]
    lists = {"w": ["storm", "tea"]}
    assert corpus.query("[hw=$w]", list=lists, count=True) == sum(each)
    queries = ['"The"', '"the" "storm"', "{tea}", "zyzzyva"]
    wanted = [corpus.query(query, count=True) for query in queries]
    for given in (
        queries,
        dict(enumerate(queries)),
        [{"query": one} for one in queries],
    ):
        assert [row["count"] for row in corpus.count(given)] == wanted
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"query": queries, "kind": list("abcd")})
    assert [row["kind"] for row in corpus.count(frame)] == list("abcd")
    column = {"w": pandas.Series(lists["w"])}
    assert corpus.query("[hw=$w]", list=column, count=True) == sum(each)
