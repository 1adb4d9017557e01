"""A result's rows."""

import html
import json
from collections.abc import Iterator
from typing import Any, TypeAlias, overload

from . import _native
from .errors import warn_of

Row: TypeAlias = dict[str, Any]

ROWS_SHOWN = 20
ROWS_AT_A_TIME = 4096
WIDEST_CELL = 40


class Table:
    """The rows of a result, each a dict.

    Polars, pandas, pyarrow and DuckDB take it as it is, through Arrow's PyCapsule interface.
    """

    columns: list[str]
    """The names of its columns."""
    total: int
    """How many rows there are without `limit` and `offset`."""
    summary: str
    """The result in a sentence."""
    facts: dict[str, Any]
    """The figures of that sentence, such as `count` and `words`."""
    notes: list[str]
    """What one should know so as not to misread it. Each was also raised as a warning."""
    note_codes: list[str]
    """The code of each note, such as `random-sample`. It stays when a wording changes."""

    def __init__(self, rows: _native.Table, record: dict[str, Any]) -> None:
        self._rows = rows
        self.columns = [name for name, _, _ in rows.columns()]
        self.total = record["total"]
        self.summary = record["summary"]
        self.facts = record["facts"]
        self.notes = record["notes"]
        self.note_codes = record["note_codes"]
        warn_of(self.notes)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self), ROWS_AT_A_TIME):
            yield from self._between(start, start + ROWS_AT_A_TIME)

    @overload
    def __getitem__(self, key: int) -> Row: ...
    @overload
    def __getitem__(self, key: slice) -> list[Row]: ...
    @overload
    def __getitem__(self, key: str) -> list[Any]: ...
    def __getitem__(self, key: int | slice | str) -> Row | list[Row] | list[Any]:
        """A row by its number, some rows by a slice, or a column by its name."""
        if isinstance(key, str):
            if key not in self.columns:
                raise KeyError(
                    f"no column {key!r}; there are {', '.join(self.columns)}"
                )
            return self._values(self.columns.index(key), 0, len(self))
        if isinstance(key, slice):
            return [self[at] for at in range(len(self))[key]]
        at = range(len(self))[key]
        return self._between(at, at + 1)[0]

    def to_dict(self) -> dict[str, list[Any]]:
        """Each column's values, by its name."""
        return {name: self[name] for name in self.columns}

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._rows.arrow_stream()

    def __repr__(self) -> str:
        names, rows = self._shown()
        lines = [[_for_terminal(cell) for cell in row] for row in [names, *rows]]
        for line in lines:
            for at, (name, cell) in enumerate(zip(names, line)):
                if len(cell) > WIDEST_CELL:
                    kept = WIDEST_CELL - 1
                    line[at] = (
                        f"…{cell[-kept:]}" if name == "left" else f"{cell[:kept]}…"
                    )
        widths = [max(map(len, column)) for column in zip(*lines)]
        padded = (
            "  ".join(
                cell.rjust(width) if name == "left" else cell.ljust(width)
                for name, cell, width in zip(names, line, widths)
            ).rstrip()
            for line in lines
        )
        return "\n".join([*padded, _for_terminal(self._caption())])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            sides = ("left" if name == "right" else "right" for name in names)
            return "".join(
                f'<{tag} style="text-align: {side}">{html.escape(cell)}</{tag}>'
                for cell, side in zip(cells, sides)
            )

        names, rows = self._shown()
        body = "".join(f"<tr>{line('td', row)}</tr>" for row in rows)
        # The classes keep a notebook from reading `$5 and $6` as a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore"><table>'
            f"<thead><tr>{line('th', names)}</tr></thead><tbody>{body}</tbody></table>"
            f"<p>{html.escape(self._caption())}</p></div>"
        )

    def _values(self, column: int, start: int, end: int) -> list[Any]:
        values = self._rows.values(column, start, end)
        _, is_json, _ = self._rows.columns()[column]
        return [value and json.loads(value) for value in values] if is_json else values

    def _between(self, start: int, end: int) -> list[Row]:
        columns = (self._values(at, start, end) for at in range(len(self.columns)))
        return [dict(zip(self.columns, row)) for row in zip(*columns)]

    def _shown(self) -> tuple[list[str], list[list[str]]]:
        names = [name for name, _, is_hidden in self._rows.columns() if not is_hidden]
        rows = self._between(0, ROWS_SHOWN)
        if rows:
            names = [name for name in names if any(_as_text(row[name]) for row in rows)]
        return names, [[_as_text(row[name]) for name in names] for row in rows]

    def _caption(self) -> str:
        count = f"{len(self):,} row{'' if len(self) == 1 else 's'}"
        if len(self) > ROWS_SHOWN:
            count = f"The first {ROWS_SHOWN} of {count}"
        return ". ".join(filter(None, [count, self.summary]))


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}" if abs(value) >= 1 else f"{value:.4g}"
    if isinstance(value, list) and all(isinstance(title, str) for title in value):
        return " > ".join(value)
    return "" if value is None else str(value)


def _for_terminal(text: str) -> str:
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
