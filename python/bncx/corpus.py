"""An open index."""

import json
import os
from collections.abc import Iterable
from pathlib import PurePath
from typing import Any, TypeAlias

from . import _native
from ._operations import Operations
from ._work import Path, Progress, Work, as_list
from .errors import UsageError, warn_of
from .streams import Sentence, Shape, Stream
from .table import Table

Names: TypeAlias = str | Iterable[str] | None
Tagged: TypeAlias = tuple[str, str | None]


def index_folder(index: Path | None) -> str:
    return (
        os.environ.get("BNCX_INDEX", "bncx-index")
        if index is None
        else os.fspath(index)
    )


class Corpus(Operations):
    """An index, as it was when it was opened. Threads may share it.

    `words`, `sents`, `tagged_words` and `tagged_sents` take NLTK's arguments: `fileids` is a
    text's id or several, `stem` gives headwords, and `c5` gives tags in place of word classes.
    `where` chooses a part, as it does everywhere.
    """

    path: str
    """The index's folder."""
    report: dict[str, Any] | None = None
    """What was read and left out, if this corpus came from `index`, `remove` or `merge`."""

    def __init__(
        self,
        index: Path | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> None:
        self.path = index_folder(index)
        self._absolute_path = os.path.abspath(self.path)
        self._threads = threads
        self._progress = progress
        self._index = _native.Index(self.path, self._work())

    def __repr__(self) -> str:
        texts, tokens, _ = self._index.sizes()
        return f"<bncx.Corpus {self.path!r}: {texts:,} texts, {tokens:,} tokens>"

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"fingerprint": self._fingerprint(), "report": self.report}
        return Corpus, (self._absolute_path, self._threads), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["fingerprint"] != self._fingerprint():
            raise UsageError(
                f"the index in {self.path} has changed since this corpus was opened, "
                "so a copy would give other answers. Open it again with `bncx.open()`"
            )
        self.report = state["report"]

    def _fingerprint(self) -> str:
        with Work(self._threads, progress=False) as work:
            return self._index.fingerprint(work)

    def info(self) -> dict[str, Any]:
        """Describe the index: its sizes, attributes and metadata."""
        with self._work() as work:
            info: dict[str, Any] = json.loads(self._index.info(work))
        return info

    def fileids(self) -> list[str]:
        """The ids of the texts, in the order of their files."""
        return self._index.text_ids()

    def words(
        self,
        fileids: Names = None,
        strip_space: bool = True,
        stem: bool = False,
        *,
        where: Names = None,
    ) -> Stream[str]:
        """Each word and punctuation mark."""
        return self._words(fileids, where, Shape(None, bool(stem), bool(strip_space)))

    def tagged_words(
        self,
        fileids: Names = None,
        c5: bool = False,
        strip_space: bool = True,
        stem: bool = False,
        *,
        where: Names = None,
    ) -> Stream[Tagged]:
        """Each word and punctuation mark, paired with its tag."""
        shape = Shape("tag" if c5 else "class", bool(stem), bool(strip_space))
        return self._words(fileids, where, shape)

    def sents(
        self,
        fileids: Names = None,
        strip_space: bool = True,
        stem: bool = False,
        *,
        where: Names = None,
    ) -> Stream[Sentence[str]]:
        """Each sentence, as a list of words."""
        return self._sentences(
            fileids, where, Shape(None, bool(stem), bool(strip_space))
        )

    def tagged_sents(
        self,
        fileids: Names = None,
        c5: bool = False,
        strip_space: bool = True,
        stem: bool = False,
        *,
        where: Names = None,
    ) -> Stream[Sentence[Tagged]]:
        """Each sentence, as a list of words paired with their tags."""
        shape = Shape("tag" if c5 else "class", bool(stem), bool(strip_space))
        return self._sentences(fileids, where, shape)

    def _work(self) -> Work:
        return Work(self._threads, self._progress)

    def _stream(self, fileids: Names, where: Names) -> _native.Stream:
        ids = None
        if fileids is not None:
            # NLTK names a text by its file, such as A/A0/A00.xml.
            known = set(self.fileids())
            ids = [
                name if name in known else PurePath(name).stem
                for name in as_list(fileids)
            ]
        with self._work() as work:
            stream, notes = self._index.stream(ids, as_list(where), work)
        warn_of(notes)
        return stream

    def _words(self, fileids: Names, where: Names, shape: Shape) -> Stream[Any]:
        stream = self._stream(fileids, where)
        sizes = (tokens for tokens, _ in stream.sizes())
        return Stream(sizes, lambda chunk: stream.words(chunk, shape))

    def _sentences(self, fileids: Names, where: Names, shape: Shape) -> Stream[Any]:
        stream = self._stream(fileids, where)
        sizes = (sentences for _, sentences in stream.sizes())
        return Stream(sizes, lambda chunk: stream.sentences(chunk, shape, Sentence))


def open(
    index: Path | None = None, *, threads: int | None = None, progress: Progress = None
) -> Corpus:
    """Open the index in this folder; without one, in `$BNCX_INDEX` or `bncx-index`.

    threads: How many to work on [default: one for each core]
    progress: Whether long work draws a bar [default: in a terminal or a notebook]; or a
        function to call with the units done and the units in all
    """
    return Corpus(index, threads, progress)


def tags(tag: str | None = None) -> Table:
    """Explain the C5 tagset, or the tags that start as `tag` does."""
    rows, summary = _native.tags(tag, Work())
    return Table(rows, json.loads(summary))
