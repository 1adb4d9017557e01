"""The operations that read corpus files or write an index.

`index`, `threads` and `progress` are everywhere as in `bncx.open`.
"""

import json
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import Any, TypeAlias

from . import _cluster, _native
from ._options import Build, Reading
from ._work import Path, Progress, Work, as_list, whole_number
from .corpus import Corpus, Names, index_folder
from .errors import UsageError, warn_of
from .table import Table

Paths: TypeAlias = Path | Iterable[Path]


def _split(lists: Names) -> list[str]:
    return [name for names in as_list(lists) for name in names.split(",")]


def _opened(
    folder: str, record: str, threads: int | None, progress: Progress
) -> Corpus:
    corpus = Corpus(folder, threads, progress)
    report = json.loads(record)
    warn_of(report.pop("notes"))
    corpus.report = report
    return corpus


def index(
    paths: Paths | None = None,
    index: Path | None = None,
    *,
    update: bool = False,
    strict: bool = False,
    metadata: Paths | None = None,
    speakers: Paths | None = None,
    tagger: Path | None = None,
    relations: bool = False,
    grammar: Path | None = None,
    forget: Paths | None = None,
    as_: str | None = None,
    also: Names = None,
    encoding: str | None = None,
    attributes: Names = None,
    path_keys: str | None = None,
    text_column: str | None = None,
    treat: Names = None,
    executor: Executor | None = None,
    parts: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Corpus:
    """Build an index from files, folders and zips, and open it.

    A file that fails is left out, with a warning, and counted in the corpus's `report`.

    update: Keep the index, and run its recipe again with these paths and options, if any
    strict: Write nothing if a file fails
    metadata: Tables whose columns become keys of the texts
    speakers: Tables whose columns become keys of the speakers
    tagger: A model from `Corpus.tagger_train`, to split and tag untagged English
    relations: Store grammatical relations, for quick arrows, sketches and thesauruses
    grammar: Find relations with this grammar, and not with the one for English
    forget: Options, tables or paths that an update is to take out of the recipe
    as_: Read every file as this kind: xml, text, vertical, conllu or table
    also: Read these kinds too from a folder that holds BNC or TEI texts
    encoding: That of files which are not UTF-8 and declare none
    attributes: The columns of vertical text
    path_keys: Take keys from the end of each path, as in "{year}/{level}_{writer}.txt"
    text_column: Make a text of each row of a table, from this column
    treat: Read elements as TEI's, as in ["cb:div=div", "seg[type=gloss]=note"]
    executor: Build parts of the index on its workers, which must see the same files
    parts: How many parts those are; by default one for each 384 MiB, and 8 at least
    """
    folder = index_folder(index)
    if paths is None and not update:
        raise UsageError("name the files to index, or set `update=True`")
    if parts is not None and executor is None:
        raise UsageError("`parts=` needs `executor=`")
    tables = as_list(metadata), as_list(speakers)
    build = Build(update, strict, *tables, tagger, as_list(forget), relations, grammar)
    reading = Reading(
        as_,
        _split(also),
        encoding,
        _split(attributes),
        path_keys,
        text_column,
        as_list(treat),
    )
    with Work(threads, progress) as work:
        if executor is None:
            record = _native.build(folder, as_list(paths), build, reading, work)
        else:
            job = _cluster.Job.of(as_list(paths), build, reading, threads)
            record = _cluster.build(folder, job, executor, parts, work)
    return _opened(folder, record, threads, progress)


def remove(
    texts: str | Iterable[str],
    index: Path | None = None,
    *,
    threads: int | None = None,
    progress: Progress = None,
) -> Corpus:
    """Drop the texts with these ids from the index, and open it."""
    folder = index_folder(index)
    with Work(threads, progress) as work:
        record = _native.remove(folder, as_list(texts), work)
    return _opened(folder, record, threads, progress)


def merge(
    indexes: Paths,
    index: Path | None = None,
    *,
    threads: int | None = None,
    progress: Progress = None,
) -> Corpus:
    """Take other indexes into the index, and open it. They stay as they are."""
    folder = index_folder(index)
    with Work(threads, progress) as work:
        record = _native.merge(folder, as_list(indexes), work)
    return _opened(folder, record, threads, progress)


def upgrade(
    index: Path | None = None, *, threads: int | None = None, progress: Progress = None
) -> Corpus:
    """Bring an index of an earlier release to the current format, and open it."""
    folder = index_folder(index)
    with Work(threads, progress) as work:
        record = _native.upgrade(folder, work)
    return _opened(folder, record, threads, progress)


def check(
    paths: Paths,
    *,
    as_: str | None = None,
    also: Names = None,
    encoding: str | None = None,
    attributes: Names = None,
    path_keys: str | None = None,
    text_column: str | None = None,
    treat: Names = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Table:
    """Validate files without indexing them: a row for each fault. The options are `index`'s."""
    reading = Reading(
        as_,
        _split(also),
        encoding,
        _split(attributes),
        path_keys,
        text_column,
        as_list(treat),
    )
    with Work(threads, progress) as work:
        rows, summary = _native.check(as_list(paths), reading, work)
    return Table(rows, json.loads(summary))


def verify(index: Path | None = None, *, threads: int | None = None) -> list[str]:
    """Check every stored byte of the index, and say what is wrong with each damaged file."""
    with Work(threads, progress=False) as work:
        return _native.verify(index_folder(index), work)


def generate(
    folder: Path, *, tokens: int = 4_000_000, seed: int = 0, threads: int | None = None
) -> dict[str, Any]:
    """Write a synthetic corpus in the shape of the BNC into a new or empty folder."""
    size = whole_number("tokens", tokens)
    with Work(threads, progress=False) as work:
        record = _native.generate(folder, size, whole_number("seed", seed), work)
    made: dict[str, Any] = json.loads(record)
    return made
