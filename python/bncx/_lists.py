"""Lists of values and of queries that are in memory, as the files that the library reads."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any


def records(table: Any) -> list[Any]:
    """The rows of a data frame as dictionaries, or the items of anything else."""
    if hasattr(table, "to_dicts"):  # Polars
        return list(table.to_dicts())
    if hasattr(table, "to_pylist"):  # pyarrow
        return list(table.to_pylist())
    if hasattr(table, "iloc"):  # pandas
        table = table.astype(object).where(table.notna(), None)
        return list(table.to_dict("records") if table.ndim == 2 else table)
    return list(table)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _line(cells: Iterable[object]) -> str:
    """Every cell is quoted, so that a query's own quotation marks stay in it."""
    texts = ("" if cell is None else " ".join(str(cell).splitlines()) for cell in cells)
    quoted = ('"' + text.replace('"', '""').replace("\t", " ") + '"' for text in texts)
    return "\t".join(quoted) + "\n"


def _query_lines(queries: Any) -> Iterator[str]:
    if isinstance(queries, Mapping):
        queries = [{"name": name, "query": query} for name, query in queries.items()]
    rows = [
        row if isinstance(row, Mapping) else {"query": row} for row in records(queries)
    ]
    names = list(dict.fromkeys(name for row in rows for name in row)) or ["query"]
    if "query" not in (str(name).lower() for name in names):
        raise ValueError(
            f"the table of queries has no column 'query', but only {names}"
        )
    yield _line(names)
    yield from (_line(map(row.get, names)) for row in rows)


def _value_lines(name: str, values: Any) -> Iterator[str]:
    for value in records(values):
        if isinstance(value, Mapping):
            if len(value) != 1:
                raise ValueError(f"the list {name!r} has several columns; give one")
            (value,) = value.values()
        if value is not None and value != "":
            yield _line([value])


@contextmanager
def lists_in_files(options: dict[str, Any]) -> Iterator[None]:
    """Replaces the options `queries` and `list` with paths, whose files last while it is open."""
    with ExitStack() as stack:

        def written(name: str, lines: Iterable[str]) -> str:
            # Imported here, since the `bncx` command starts sooner without it.
            import tempfile

            path = os.path.join(
                stack.enter_context(tempfile.TemporaryDirectory()), name
            )
            with open(path, "w", encoding="utf-8", newline="") as file:
                file.writelines(lines)
            return path

        queries = options.get("queries")
        if queries is not None and not _is_path(queries):
            options["queries"] = written("queries.tsv", _query_lines(queries))
        if isinstance(options.get("list"), Mapping):
            options["list"] = {
                name: values
                if _is_path(values)
                else written("list.txt", _value_lines(name, values))
                for name, values in options["list"].items()
            }
        yield
