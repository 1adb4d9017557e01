"""Everyday bncx commands, as whole processes."""

import shlex
from functools import partial
from pathlib import Path

from .files import remove
from .process import Run, in_warm_turns, progress, typical
from .programs import Bncx
from .report import Row, Table, speedup
from .workload import Workload

COMMANDS = (
    "info",
    "freq --by hw",
    "freq --by hw --dispersion",
    "keywords --where type=NEWS --by hw",
    "collocates --hw the",
    "query --hw the --sort left",
    "ngrams 2",
    "ngrams 4 --min-count 20",
    "search storm damage",
    """query --count '[hw="the"] []* [word="zzz"]'""",
    "export --to parquet -o OUTPUT",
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
        rows.append(row_of(command, typical(own)))
        for old in baseline:
            rows[-1]["baseline_ms"] = typical(old).seconds * 1000
            rows[-1] |= speedup(own, old)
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
        calls = [(load.bncx, load.index, each) for each in commands]
        runs = [typical(each) for each in in_turns(load, calls)]
        for command, cost in zip(commands, runs, strict=True):
            ratio = {"slowdown": cost.seconds / runs[0].seconds}
            rows.append(row_of(shlex.join(command), cost) | ratio)
    note = (
        f"Each against `--by hw` on the same query; medians of {load.rounds}, in turns."
    )
    return Table("Tables by slots and keys", rows, note=note)


def in_turns(
    load: Workload, calls: list[tuple[Bncx, Path, list[str]]]
) -> list[list[Run]]:
    """A command's argument `OUTPUT` stands for a new path in the scratch folder."""
    output = load.work / "output"

    def ask(bncx: Bncx, index: Path, command: list[str]) -> Run:
        arguments = [output if each == "OUTPUT" else each for each in command]
        finished = bncx.ask(index, *arguments, keep_output=False)
        remove(output)
        return finished

    return in_warm_turns([partial(ask, *call) for call in calls], load.rounds)


def row_of(command: str, cost: Run) -> Row:
    return {"command": command, "ms": cost.seconds * 1000, "peak_mib": cost.peak_mib}
