"""What can go wrong, and what one should know about a result."""

import errno
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """Any failure of bncx."""


class UsageError(Error, ValueError):
    """The request makes no sense for this index, or passes a limit."""


class QueryError(UsageError):
    """A query could not be parsed. `position` counts characters of `query`."""

    def __init__(self, message: str, query: str, position: int) -> None:
        super().__init__(message, query, position)
        self.query = query
        self.position = position

    def __str__(self) -> str:
        return f"{self.args[0]}\n  {self.query}\n  {' ' * self.position}^"


class InputError(Error):
    """Input left nothing to do. `problems` names each fault with its file and line."""

    def __init__(self, message: str, problems: list[str]) -> None:
        super().__init__(message, problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join([self.args[0], *self.problems[:10]])


class UnreadableInputError(InputError, OSError):
    """An input file or folder could not be read. `filename` names the first such."""

    def __init__(self, message: str, problems: list[str], filename: str) -> None:
        super().__init__(message, problems)
        self.errno = errno.ENOENT if isinstance(self, FileNotFoundError) else None
        self.strerror = message
        self.filename = filename

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.strerror, self.problems, self.filename)


class MissingInputError(UnreadableInputError, FileNotFoundError):
    """An input file or folder is not there."""


class FileError(Error, OSError):
    """A file or folder could not be read or written."""

    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}"


class NoIndexError(Error, FileNotFoundError):
    """The folder holds no index."""


class IndexFormatError(Error):
    """The index is damaged, or a newer bncx wrote it."""


class Note(UserWarning):
    """How a name was read, what was left out, or where a result could mislead."""


def warn_of(notes: Iterable[str]) -> None:
    """Raises each note as a warning, at the caller's line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    for note in notes:
        warnings.warn(note, Note, stacklevel=level)
