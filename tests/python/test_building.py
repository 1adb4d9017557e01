"""The recipe, tables of texts, and builds on an executor."""

import os
import signal
import warnings
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import bncx
import pytest
from distributed import Client, LocalCluster

OPTIONS = {"metadata": "levels.csv", "path_keys": "{year}/*"}


@pytest.fixture
def essays(tmp_path, monkeypatch):
    """Namesakes in every part, whose rows can be told only once all parts are joined."""
    monkeypatch.chdir(tmp_path)
    for year in range(2000, 2012):
        Path(f"essays/{year}").mkdir(parents=True)
        Path(f"essays/{year}/essay.txt").write_text(f"Voici l'orage de {year}.")
    rows = "id,level,language\nessay,A1,\nessay-7,B2,fr\nessay-12,C1,\n"
    Path("levels.csv").write_text(rows)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bncx.Note)
        yield bncx.index("essays", "alone", **OPTIONS).info()


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def die_once(marker, work, *arguments):
    """The first worker to build a part is killed before it can answer."""
    part = work(*arguments)
    try:
        Path(marker).touch(exist_ok=False)
    except FileExistsError:
        return part
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


class Deadly(Executor):
    def __init__(self, executor, marker):
        self.executor, self.marker = executor, marker

    def submit(self, work, /, *arguments):
        return self.executor.submit(die_once, self.marker, work, *arguments)


class Losing(Executor):
    """Loses the first `losses` tasks that it is given."""

    def __init__(self, losses):
        self.losses = losses

    def submit(self, work, /, *arguments):
        future = Future()
        self.losses -= 1
        if self.losses >= 0:
            future.set_exception(ConnectionError("the worker has gone"))
        else:
            future.set_result(work(*arguments))
        return future


def assert_same(corpus, alone):
    info = corpus.info()
    for key in ("fingerprint", "recipe", "account"):
        assert info[key] == alone[key]
    assert corpus.report["files_read"] == 12
    assert corpus.report["tokens_read"] > 0
    assert not [name for name in os.listdir() if name.startswith(".")]


def test_an_update_runs_the_recipe_again(essays):
    assert essays["recipe"]["inputs"][0]["options"]["path_keys"] == "{year}/*"
    Path("essays/2011/new.txt").write_text("storm")
    Path("essays/2010/essay.txt").unlink()
    corpus = bncx.index(index="alone", update=True, forget="metadata")
    assert corpus.report["texts_kept"] == ["essay-11"]
    assert len(corpus.query("storm", where="year=2011")) == 1
    assert "level" not in corpus.info()["metadata"]
    with pytest.raises(bncx.UsageError):
        bncx.index(index="alone")


def test_a_table_gives_a_text_for_each_row(tmp_path):
    posts = tmp_path / "posts.csv"
    posts.write_text("id,party,body\np1,Green,The tide rose.\np2,Blue,No tide came.\n")
    corpus = bncx.index(posts, tmp_path / "index", text_column="body")
    assert len(corpus.query("tide", where="party=Green")) == 1


def test_a_dask_cluster_builds_the_same_index(essays, client):
    seen = []
    corpus = bncx.index(
        "essays",
        "shared",
        executor=client.get_executor(),
        progress=lambda done, total: seen.append((done, total)),
        **OPTIONS,
    )
    assert_same(corpus, essays)
    assert seen[-1] == (8, 8)


def test_a_part_is_built_again_when_its_dask_worker_is_killed(essays, client, tmp_path):
    executor = Deadly(client.get_executor(), str(tmp_path / "killed"))
    assert_same(bncx.index("essays", "shared", executor=executor, **OPTIONS), essays)
    assert (tmp_path / "killed").exists()


def test_a_lost_part_is_tried_again_and_a_failure_leaves_the_old_index(essays):
    corpus = bncx.index("essays", "shared", executor=Losing(2), parts=1, **OPTIONS)
    assert_same(corpus, essays)
    with pytest.raises(bncx.Error, match="failed 3 times"):
        bncx.index("essays/2000", "shared", executor=Losing(3))
    assert bncx.open("shared").info()["fingerprint"] == essays["fingerprint"]
    assert not [name for name in os.listdir() if name.startswith(".")]


def test_a_file_that_fails_is_reported_once(essays):
    Path("essays/2005/broken.txt").write_bytes(b"a\0b")
    with ThreadPoolExecutor(2) as pool:
        corpus = bncx.index("essays", "shared", executor=pool, parts=20, **OPTIONS)
        assert_same(corpus, essays)
        assert corpus.report["files_failed"] == 1
        assert sum("broken.txt" in line for line in corpus.report["problems"]) == 1
        with pytest.raises(bncx.InputError):
            bncx.index("essays", "shared", executor=pool, strict=True)
