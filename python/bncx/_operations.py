"""Makes a method of each of the library's operations, from its own list of options.

`scripts/python_stubs.py` writes their types to `_operations.pyi`.
"""

import difflib
import inspect
import json
import os
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from . import _native
from ._lists import lists_in_files, records
from ._work import Work, whole_number
from .errors import warn_of
from .table import Table


class Option(NamedTuple):
    name: str
    keyword: str
    alias: str | None
    help: str
    kind: str
    choices: list[str]
    default: str | None
    is_many: bool
    is_any_of: bool
    is_positional: bool
    is_required: bool


class Operation(NamedTuple):
    name: str
    about: str
    has_rows: bool
    options: list[Option]


def _paging(name: str, text: str, kind: str = "integer") -> Option:
    return Option(name, name, None, text, kind, [], None, False, False, False, False)


PAGING = [
    _paging("limit", "Give at most this many rows; without it, all"),
    _paging("offset", "Skip the first N rows"),
    _paging(
        "order_by", "A column to sort by; COLUMN:desc puts the highest first", "text"
    ),
]


def catalog() -> Iterator[Operation]:
    for entry in json.loads(_native.catalog()):
        options = [Option(**option) for option in entry["options"]]
        options.sort(
            key=lambda option: not (option.is_positional or option.is_required)
        )
        paging = PAGING if entry["has_rows"] else []
        yield Operation(
            entry["name"], entry["about"], entry["has_rows"], options + paging
        )


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    return str(value)


def _as_texts(option: Option, value: object) -> list[str]:
    """Several values are the option several times, but a window's two are one."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [_as_text(value)]
    if isinstance(value, dict):
        return [f"{key}={_joined(one)}" for key, one in value.items()]
    if not option.is_many:
        return [_joined(value)]
    texts = [_as_text(one) for one in value]
    if option.is_any_of and not texts:
        raise ValueError(
            f"{option.keyword}= is an empty list, which no token could match"
        )
    return texts


def _joined(value: object) -> str:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return _as_text(value)
    return ",".join(map(_as_text, value))


@contextmanager
def _in_file(hits: Any) -> Iterator[object]:
    """A table of hits as a path. Rows in memory are written to a file while it is needed."""
    if hits is None or isinstance(hits, str | os.PathLike):
        yield hits
        return
    # Imported here, since the `bncx` command starts sooner without them.
    import csv
    import tempfile

    rows = records(hits)
    names = list(dict.fromkeys(name for row in rows for name in row))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "hits.csv")
        with open(path, "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_ALL)
            writer.writerow(names or ["text", "start", "end"])
            for row in rows:
                cells = map(row.get, names)
                writer.writerow("" if cell is None else _joined(cell) for cell in cells)
        yield path


def _signature(operation: Operation) -> inspect.Signature:
    parameter = inspect.Parameter
    parameters = [parameter("self", parameter.POSITIONAL_ONLY)]
    for option in operation.options:
        is_first = option.is_positional or option.is_required
        kind = parameter.POSITIONAL_OR_KEYWORD if is_first else parameter.KEYWORD_ONLY
        default = parameter.empty if option.is_required else None
        parameters.append(parameter(option.keyword, kind, default=default))
    return inspect.Signature(parameters)


def docstring(operation: Operation) -> str:
    lines = [f"{operation.about}.", ""]
    for option in operation.options:
        choices = f". One of: {', '.join(option.choices)}" if option.choices else ""
        default = f" [default: {option.default}]" if option.default else ""
        text = f"{option.keyword}: {option.help}{choices}{default}"
        lines += textwrap.wrap(text, 80, subsequent_indent="    ")
    return "\n".join(lines)


def _named(operation: Operation, keywords: dict[str, Any]) -> dict[str, Any]:
    """The keywords, with each alias under its option's own name."""
    known = {option.keyword: option.keyword for option in operation.options}
    # A row's `open` has the names with hyphens.
    keywords = {name.replace("-", "_"): value for name, value in keywords.items()}
    known |= {
        option.alias: option.keyword for option in operation.options if option.alias
    }
    for name in keywords:
        if name not in known:
            near = difflib.get_close_matches(name, known, 3) or known
            raise TypeError(
                f"{operation.name}() has no option {name!r}. Try: {', '.join(near)}"
            )
    named = {known[name]: value for name, value in keywords.items()}
    if len(named) < len(keywords):
        raise TypeError(f"{operation.name}() got one option under both its names")
    return named


class Operations:
    """The methods of `Corpus` that the library defines."""

    _index: _native.Index

    def _work(self) -> Work:
        raise NotImplementedError


def _method(operation: Operation) -> Callable[..., Any]:
    signature = _signature(operation)

    def method(self: Operations, /, *positional: Any, **keywords: Any) -> Any:
        values = signature.bind(
            self, *positional, **_named(operation, keywords)
        ).arguments
        limit = values.pop("limit", None)
        limit = None if limit is None else whole_number("limit", limit)
        offset = whole_number("offset", values.pop("offset", None) or 0)
        order_by = values.pop("order_by", None)
        with (
            self._work() as work,
            _in_file(values.get("hits")) as values["hits"],
            lists_in_files(values),
        ):
            given = [
                (option.name, text)
                for option in operation.options
                if values.get(option.keyword) is not None
                for text in _as_texts(option, values[option.keyword])
            ]
            if not operation.has_rows:
                record = json.loads(getattr(self._index, operation.name)(given, work))
                warn_of(record["notes"])
                return record
            rows, summary = self._index.tabulate(
                operation.name, given, (limit, offset, order_by), work
            )
        record = json.loads(summary)
        table = Table(rows, record)
        if record["answer"] is None:
            return table
        return table.total if values.get("count") else record["answer"]

    method.__name__ = operation.name
    method.__qualname__ = f"Corpus.{operation.name}"
    method.__doc__ = docstring(operation)
    method.__dict__["__signature__"] = signature
    return method


for _operation in catalog():
    setattr(Operations, _operation.name, _method(_operation))
