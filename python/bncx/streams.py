"""The corpus as sequences of words and sentences, as NLTK's `BNCCorpusReader` gives them."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, islice
from typing import NamedTuple, TypeVar, overload

Item = TypeVar("Item")


class Shape(NamedTuple):
    """What the native module makes of a token."""

    tag: str | None
    stem: bool
    strip_space: bool


class Sentence(list[Item]):
    """A list of tokens. `num` is the sentence's number in its text, as a string."""

    __slots__ = ("num",)
    num: str


class Stream(Sequence[Item]):
    """A sequence that is read from the index as it is needed, and never held whole."""

    def __init__(self, sizes: Iterable[int], read: Callable[[int], list[Item]]) -> None:
        self._starts = [0, *accumulate(sizes)]
        self._read = read
        self._last: tuple[int, list[Item]] = (-1, [])

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Item]:
        return self._from(0)

    @overload
    def __getitem__(self, key: int) -> Item: ...
    @overload
    def __getitem__(self, key: slice) -> list[Item]: ...
    def __getitem__(self, key: int | slice) -> Item | list[Item]:
        if isinstance(key, slice):
            wanted = range(len(self))[key]
            if wanted.step == 1:
                return list(islice(self._from(wanted.start), len(wanted)))
            return [self[at] for at in wanted]
        at = range(len(self))[key]
        chunk = bisect_right(self._starts, at) - 1
        return self._chunk(chunk)[at - self._starts[chunk]]

    def __add__(self, other: Iterable[Item]) -> list[Item]:
        return [*self, *other]

    def __radd__(self, other: Iterable[Item]) -> list[Item]:
        return [*other, *self]

    def __repr__(self) -> str:
        first = self[:6]
        return repr(first) if len(first) == len(self) else f"{repr(first)[:-1]}, ...]"

    def _chunk(self, chunk: int) -> list[Item]:
        last = self._last
        if last[0] != chunk:
            last = self._last = (chunk, self._read(chunk))
        return last[1]

    def _from(self, start: int) -> Iterator[Item]:
        first = bisect_right(self._starts, start) - 1
        chunks = map(self._chunk, range(first, len(self._starts) - 1))
        return islice(chain.from_iterable(chunks), start - self._starts[first], None)
