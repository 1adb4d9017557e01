"""The whole build: the floor, the plain pipeline and bncx, in turns."""

import json
import statistics
from collections import defaultdict
from pathlib import Path

from .files import files_under, remove, total_bytes, warm
from .process import BenchmarkError, Run, progress, run, run_build, typical
from .programs import core_count
from .report import Row, Table
from .workload import Workload, build_row

FLOOR = "floor"


def measure(load: Workload, plain_program: Path) -> tuple[Table, dict[int, Run]]:
    """Returns the table, and bncx's builds by thread count."""
    cores = core_count()
    thread_counts = sorted({1, cores})
    floor_seconds: dict[int, list[float]] = defaultdict(list)
    plain_runs: list[Run] = []
    bncx_runs: dict[int, list[Run]] = defaultdict(list)
    index_bytes: dict[int, int] = {}
    for number in range(1, load.rounds + 1):
        progress(f"build, round {number} of {load.rounds}")
        for threads, seconds in time_floor(load).items():
            floor_seconds[threads].append(seconds)
        warm(load.files)
        plain_runs.append(time_plain(load, plain_program))
        plain_tokens = json.loads(plain_runs[-1].output)["tokens"]
        for threads in thread_counts:
            warm(load.files)
            build = load.bncx.index(load.corpus, load.index, "--threads", threads)
            bncx_runs[threads].append(build)
            load.bncx.expect_tokens(load.index, plain_tokens, "by the plain pipeline")
            index_bytes[threads] = total_bytes(files_under(load.index))

    floor = {
        threads: statistics.median(floor_seconds[threads])
        for threads in sorted(floor_seconds)
    }
    plain = typical(plain_runs)
    bncx = {threads: typical(runs) for threads, runs in bncx_runs.items()}
    rows = [
        *(floor_row(load, threads, seconds) for threads, seconds in floor.items()),
        index_row(
            load,
            "plain pipeline",
            cores,
            plain,
            json.loads(plain.output)["index_bytes"],
        ),
        *(
            index_row(load, "bncx", threads, build, index_bytes[threads])
            for threads, build in bncx.items()
        ),
    ]
    best, widest = bncx[cores], max(floor)
    summary = {
        "bncx against the plain pipeline, times as fast": plain.seconds / best.seconds,
        "bncx against the floor, times as long": best.seconds / floor[widest],
    }
    if cores > 1:
        summary[f"bncx, {cores} threads against 1"] = bncx[1].seconds / best.seconds
    if 1 in floor and widest > 1:
        summary[f"The floor, {widest} threads against 1"] = floor[1] / floor[widest]
    note = (
        f"Medians of {load.rounds}, in turns, with a warm page cache. The floor maps the "
        "files and counts `<`. Builds are whole processes, committed to disk. Peak "
        "memory is the resident set, mapped files included."
    )
    return Table("Build", rows, summary, note), bncx


def by_thread_count(load: Workload) -> dict[int, Run]:
    def build(threads: int) -> Run:
        return load.bncx.index(load.corpus, load.index, "--threads", threads)

    return {
        threads: typical([build(threads) for _ in range(load.rounds)])
        for threads in sorted({1, core_count()})
    }


def time_floor(load: Workload) -> dict[int, float]:
    """Seconds by thread count."""
    bench = run(
        load.bncx.program, "bench", load.corpus, "--stage", FLOOR, "--format", "json"
    )
    rows = [row for row in json.loads(bench.output) if row["stage"] == FLOOR]
    if not rows:
        raise BenchmarkError("bncx bench reported no floor")
    return {row["threads"]: row["seconds"] for row in rows}


def time_plain(load: Workload, program: Path) -> Run:
    index = load.work / "plain-index"
    build = run_build(program, load.corpus, index)
    remove(index)
    return build


def floor_row(load: Workload, threads: int, seconds: float) -> Row:
    row = build_row(FLOOR, Run(seconds, 0), total_bytes(load.files), load.tokens)
    del row["peak_mib"]
    return row | {"threads": threads}


def index_row(
    load: Workload, name: str, threads: int, build: Run, index_bytes: int
) -> Row:
    row = build_row(name, build, total_bytes(load.files), load.tokens)
    return row | {"threads": threads, "bytes_per_token": index_bytes / load.tokens}
