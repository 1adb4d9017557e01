"""The build and two queries when their files are not in the page cache."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .files import evict, files_under
from .process import Run, progress, typical
from .queries import COMMON_HEADWORD, TAG_PAIR
from .report import Row, Table
from .workload import Workload

TITLE = "Cold page cache"


def measure(load: Workload) -> Table:
    if not hasattr(os, "posix_fadvise"):
        return Table(
            TITLE, [], note="Not measured: this system has no `posix_fadvise`."
        )
    progress("cold page cache")
    build = partial(load.bncx.index, load.corpus, load.index)
    rows = [cold_and_warm(load, "index", build, load.files)]
    for query in (COMMON_HEADWORD, TAG_PAIR):
        count = partial(load.bncx.count, load.index, query)
        rows.append(
            cold_and_warm(
                load, f"query --count '{query}'", count, files_under(load.index)
            )
        )
    note = (
        f"Medians of {load.rounds}. The corpus or index is evicted with `posix_fadvise`; "
        "the program, folder entries and any cache below the kernel stay warm."
    )
    return Table(TITLE, rows, note=note)


def cold_and_warm(
    load: Workload, command: str, action: Callable[[], Run], files: list[Path]
) -> Row:
    cold, warm = [], []
    for _ in range(load.rounds):
        evict(files)
        cold.append(action())
        warm.append(action())
    return {
        "command": command,
        "cold_ms": typical(cold).seconds * 1000,
        "warm_ms": typical(warm).seconds * 1000,
    }
