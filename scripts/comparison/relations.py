"""Storing grammatical relations, and the sketches and thesaurus that read them."""

from functools import partial

from .files import files_under, remove, total_bytes
from .process import in_warm_turns, progress, typical
from .report import Row, Table
from .workload import Workload

WORD = "time"


def measure(load: Workload) -> Table:
    progress("relations")
    index = load.work / "relations-index"
    builds = [
        (
            load.bncx.index(load.corpus, index),
            load.bncx.index(load.corpus, index, "--relations"),
        )
        for _ in range(load.rounds)
    ]
    plain, with_relations = map(typical, zip(*builds, strict=True))
    added_bytes = total_bytes(files_under(index)) - total_bytes(files_under(load.index))
    commands = (["sketch", WORD], ["thesaurus", WORD], ["collocates", "--hw", WORD])
    calls = [partial(load.bncx.ask, index, *command) for command in commands]
    names = ["index", "index --relations", *map(" ".join, commands)]
    if load.baseline:
        load.baseline.index(load.corpus, old_index := load.work / "baseline-index")
        calls.append(partial(load.baseline.ask, old_index, *commands[-1]))
        names.append(f"{names[-1]}, by the baseline")
    costs = [plain, with_relations, *map(typical, in_warm_turns(calls, load.rounds))]
    remove(index)
    rows: list[Row] = [
        {"command": name, "ms": cost.seconds * 1000, "peak_mib": cost.peak_mib}
        for name, cost in zip(names, costs, strict=True)
    ]
    summary = {
        "Storing relations, in builds": with_relations.seconds / plain.seconds - 1,
        "Their bytes a token": added_bytes / load.tokens,
    }
    return Table("Relations", rows, summary, f"Medians of {load.rounds}, in turns.")
