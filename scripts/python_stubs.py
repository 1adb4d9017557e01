#!/usr/bin/env python3
"""Writes python/bncx/_operations.pyi from the installed package's own list of operations.

Run it after an option or an operation has changed. With --check it only compares.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent
from typing import Any

STUB = Path(__file__).parent.parent / "python" / "bncx" / "_operations.pyi"

HEAD = """\
# Written by scripts/python_stubs.py.

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, overload

from typing_extensions import Unpack

from . import _native
from ._work import Path, Work
from .table import Table

_Conditions: TypeAlias = str | Iterable[str] | Mapping[str, object]
"""

TYPES = {
    "text": "str",
    "integer": "int",
    "real": "float",
    "switch": "bool",
    "path": "Path",
    "window": "int | tuple[int, int] | str",
    "context": 'int | Literal["s", "sentence"]',
}
CONDITIONS = {"where", "or_where", "against"}
# Switches under which the answer is no table.
ANSWERS = {"count": "int", "explain": "str"}


def type_of(option: Any) -> str:
    one = TYPES[option.kind]
    if option.choices:
        one = "Literal[" + ", ".join(f'"{name}"' for name in option.choices) + "]"
    if option.keyword in CONDITIONS:
        one = "_Conditions"
    elif option.keyword in ("hits", "queries"):
        one = "object"
    elif option.keyword == "list":
        one = "Mapping[str, object] | str | Iterable[str]"
    elif option.is_many:
        one = f"{one} | Iterable[{one}]"
    return one if option.is_required else f"{one} | None"


def keywords_name(operation: Any) -> str:
    return "_" + str(operation.name).title().replace("_", "")


def is_first(option: Any) -> bool:
    return bool(option.is_positional or option.is_required)


def keywords(operation: Any) -> Iterator[str]:
    yield f"\nclass {keywords_name(operation)}(TypedDict, total=False):"
    for option in operation.options:
        if not is_first(option) and option.keyword not in ANSWERS:
            for name in filter(None, [option.keyword, option.alias]):
                yield f"    {name}: {type_of(option)}"


def methods(operation: Any) -> Iterator[str]:
    first = "".join(
        f"{option.keyword}: {type_of(option)}{'' if option.is_required else ' = None'}, "
        for option in filter(is_first, operation.options)
    )
    switches = [one.keyword for one in operation.options if one.keyword in ANSWERS]
    results = [("", "Table" if operation.has_rows else "dict[str, Any]")]
    results += [(f"*, {name}: Literal[True], ", ANSWERS[name]) for name in switches]
    for switch, result in results:
        if switches:
            yield "    @overload"
        options = f"**options: Unpack[{keywords_name(operation)}]"
        yield f"    def {operation.name}(self, {first}{switch}{options}) -> {result}:"
        yield indent(f'"""{operation.about}."""', " " * 8)


def stub() -> str:
    # Its own stub hides this module's functions from a type checker.
    module: Any = __import__("bncx._operations")._operations
    operations = list(module.catalog())
    lines = [line for operation in operations for line in keywords(operation)]
    lines += ["\nclass Operations:", "    _index: _native.Index"]
    lines += ["    def _work(self) -> Work: ..."]
    lines += [line for operation in operations for line in methods(operation)]
    return HEAD + "\n".join(lines) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        STUB.write_text(stub(), encoding="utf-8")
    elif STUB.read_text(encoding="utf-8") != stub():
        sys.exit(f"{STUB} is out of date: run scripts/python_stubs.py")
