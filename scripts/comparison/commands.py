"""Everyday bncx commands, as whole processes."""

import shlex

from .process import progress, typical
from .report import Row, Table
from .workload import Workload

COMMANDS = (
    "query --hw time",
    "query --hw the",
    "query --c5 NN1",
    "freq --by hw --format tsv",
    "collocates --hw time",
    "ngrams 2 --format tsv",
    "ngrams 3 --format tsv",
    "search storm damage",
    """query --count '[hw="the"] []* [word="zzz"]'""",
)


def measure(load: Workload) -> Table:
    progress("commands")
    note = (
        f"Whole processes with their output discarded; medians of {load.rounds}. A query "
        "prints its first page and its count. Peak memory includes mapped index pages, "
        "and never reads lower than that of this script, about 20 MiB."
    )
    return Table("Commands", [time_command(load, each) for each in COMMANDS], note=note)


def time_command(load: Workload, command: str) -> Row:
    arguments = shlex.split(command)
    cost = typical(
        [
            load.bncx.ask(load.index, *arguments, keep_output=False)
            for _ in range(load.rounds)
        ]
    )
    return {"command": command, "ms": cost.seconds * 1000, "peak_mib": cost.peak_mib}
