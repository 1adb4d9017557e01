"""Many queries at once, and profiles, each beside the nearest job that they replace."""

from collections.abc import Callable
from functools import partial

from .process import Argument, Run, in_warm_turns, progress, typical
from .report import Row, Table
from .workload import Workload

WORDS = 10_000
FIRST_TAGS = ("AT0", "AJ0", "NN1", "NN2", "PRP", "PNP", "AV0", "VVD", "VM0", "CJC")
SECOND_TAGS = ("NN1", "AJ0", "V.*", "PRP", "AT0")
PATTERNS = [
    f'[c5="{first}"] [c5="{second}"]' for first in FIRST_TAGS for second in SECOND_TAGS
]


def measure(load: Workload) -> Table:
    progress("studies")

    def ask(*command: Argument) -> Run:
        return load.bncx.ask(load.index, *command, "--format=tsv", keep_output=False)

    def one_by_one() -> Run:
        runs = [ask("distribution", pattern, "--by", "id") for pattern in PATTERNS]
        seconds = sum(run.seconds for run in runs)
        return Run(seconds, max(run.peak_mib for run in runs))

    listed = load.bncx.ask(load.index, "freq", "--limit", 2 * WORDS, "--format=tsv")
    forms = [line.split("\t")[0] for line in listed.output.splitlines()[1:]]
    words, patterns = load.work / "words.txt", load.work / "patterns.txt"
    chosen = [form for form in forms if form.isalpha()][:WORDS]
    words.write_text("\n".join(chosen), encoding="utf-8")
    patterns.write_text("\n".join(PATTERNS), encoding="utf-8")
    jobs: list[tuple[str, Callable[[], Run], str, Callable[[], Run]]] = [
        (
            f"count of the {len(chosen):,} commonest words",
            partial(ask, "count", words),
            "freq --dispersion",
            partial(ask, "freq", "--dispersion"),
        ),
        (
            f"count of {len(PATTERNS)} tag patterns --by id",
            partial(ask, "count", patterns, "--by", "id"),
            f"{len(PATTERNS)} times distribution --by id",
            one_by_one,
        ),
        (
            "profile --by genre",
            partial(ask, "profile", "--by", "genre"),
            "ngrams 2, its first page",
            partial(ask, "ngrams", 2, "--limit", 20),
        ),
    ]
    rows: list[Row] = []
    for name, job, other_name, other_job in jobs:
        own, other = map(typical, in_warm_turns([job, other_job], load.rounds))
        rows.append(
            {
                "name": name,
                "command": f"beside {other_name}",
                "ms": own.seconds * 1000,
                "peak_mib": own.peak_mib,
                "baseline_ms": other.seconds * 1000,
                "slowdown": own.seconds / other.seconds,
            }
        )
    note = f"Whole processes with their output discarded; medians of {load.rounds}."
    return Table("Studies", rows, note=note)
