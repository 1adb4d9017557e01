"""Everyday bncx commands, as whole processes."""

import shlex
from pathlib import Path

from .files import remove
from .process import Run, progress, typical
from .programs import Bncx
from .report import Row, Table
from .workload import Workload

COMMANDS = (
    "info",
    "query --hw time",
    "query --hw the",
    "query --c5 NN1",
    "freq --by hw --format tsv",
    "freq --by hw --dispersion",
    "collocates --hw time",
    "ngrams 2",
    "ngrams 2 --format tsv",
    "ngrams 3 --format tsv",
    "search storm damage",
    """query --count '[hw="the"] []* [word="zzz"]'""",
)

# Each query, with what its hits are counted by: first as a plain list, then by slots and keys.
TABLES = {
    'a:[c5="AJ0"] n:[c5="NN1"]': ("hw", "a.hw", "a.hw,n.hw", "n.hw,type", "L1.c5"),
    'v:[hw="give"] [pos="PRON"] [c5="AT0"] n:[c5="NN1"]': ("hw", "n.hw", "n.hw,type"),
}


def measure(load: Workload) -> Table:
    progress("commands")
    programs = [(load.bncx, load.index)]
    baseline_index = load.work / "baseline-index"
    if load.baseline:
        load.baseline.index(load.corpus, baseline_index)
        programs.append((load.baseline, baseline_index))
    rows = []
    for command in COMMANDS:
        arguments = shlex.split(command)
        own, *baseline = in_turns(load, [(*each, arguments) for each in programs])
        rows.append(row_of(command, own))
        for old in baseline:
            rows[-1]["baseline_ms"] = old.seconds * 1000
            rows[-1]["speedup"] = old.seconds / own.seconds
    remove(baseline_index)
    note = (
        f"Whole processes with their output discarded; medians of {load.rounds}. A query "
        "prints its first page and its count. Peak memory includes mapped index pages, "
        "and never reads lower than that of this script, about 20 MiB."
    )
    return Table("Commands", rows, note=note)


def measure_tables(load: Workload) -> Table:
    progress("tables by slots and keys")
    rows = []
    for query, fields in TABLES.items():
        commands = [["freq", query, "--by", by] for by in fields]
        runs = in_turns(load, [(load.bncx, load.index, each) for each in commands])
        for command, cost in zip(commands, runs, strict=True):
            ratio = {"slowdown": cost.seconds / runs[0].seconds}
            rows.append(row_of(shlex.join(command), cost) | ratio)
    note = (
        f"Each against `--by hw` on the same query; medians of {load.rounds}, in turns."
    )
    return Table("Tables by slots and keys", rows, note=note)


def in_turns(load: Workload, calls: list[tuple[Bncx, Path, list[str]]]) -> list[Run]:
    rounds = [
        [bncx.ask(index, *command, keep_output=False) for bncx, index, command in calls]
        for _ in range(load.rounds)
    ]
    return [typical(runs) for runs in zip(*rounds, strict=True)]


def row_of(command: str, cost: Run) -> Row:
    return {"command": command, "ms": cost.seconds * 1000, "peak_mib": cost.peak_mib}
