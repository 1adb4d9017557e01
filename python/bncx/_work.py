"""How one call runs: on how many threads, and with what sign of progress."""

import os
import sys
import time
from collections.abc import Callable, Iterable
from typing import TypeAlias

from .errors import UsageError

Path: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = bool | Callable[[int, int], object] | None

BAR_WIDTH = 30
SECONDS_BEFORE_BAR = 0.5
MOST_THREADS = 1024


def as_list(values: Path | Iterable[Path] | None) -> list[str]:
    """One value or several, as a list."""
    if isinstance(values, str | os.PathLike):
        return [os.fspath(values)]
    return [] if values is None else [os.fspath(value) for value in values]


def whole_number(name: str, value: float, most: int = 2**63) -> int:
    """R has no other numbers than floats, so a whole one of those will do."""
    if isinstance(value, str) or not 0 <= value <= most or value != int(value):
        raise UsageError(
            f"`{name}=` takes a whole number from 0 to {most}, not {value!r}"
        )
    return int(value)


class Work:
    """The native module calls `report` while it works. Leaving the block clears the bar."""

    def __init__(self, threads: int | None = None, progress: Progress = None) -> None:
        self.threads = whole_number("threads", threads or 0, MOST_THREADS)
        self._progress = progress
        self._started = time.monotonic()
        self._line = ""

    def __enter__(self) -> "Work":  # noqa: PYI034 (`Self` needs Python 3.11)
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)

    def report(self, done: int, total: int) -> None:
        if callable(self._progress):
            self._progress(done, total)
        elif self._progress or (self._progress is None and _is_watched()):
            self._draw(min(done / total, 1) if total else 0)

    def _draw(self, share: float) -> None:
        seconds = time.monotonic() - self._started
        bar = "#" * int(share * BAR_WIDTH)
        line = f"{bar:.<{BAR_WIDTH}} {share:4.0%}, {seconds:.0f} s so far"
        if seconds >= SECONDS_BEFORE_BAR and line != self._line:
            self._line = line
            print("\r" + line, end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
