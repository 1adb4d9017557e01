"""Runs whole processes and measures their time and peak memory."""

import os
import shlex
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

Argument = str | int | Path

MEBIBYTE = 1 << 20
# A run of this length varies little, and repeating it would hold up the whole script.
LONG_SECONDS = 10
# ru_maxrss counts bytes on macOS and kibibytes elsewhere.
MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


class BenchmarkError(Exception):
    """A measurement could not be made, or would be wrong."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    output: str = ""
    errors: str = ""


def run(*command: Argument, keep_output: bool = True) -> Run:
    """Times a command from spawn to exit, and fails if it does."""
    argv = [str(argument) for argument in command]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        # Files, not pipes: the child never waits for this process to read.
        redirections = [
            (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1)
            if keep_output
            else (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
            (os.POSIX_SPAWN_DUP2, errors.fileno(), 2),
        ]
        started = time.perf_counter()
        child = os.posix_spawnp(argv[0], argv, os.environ, file_actions=redirections)
        _, status, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        errors.seek(0)
        finished = Run(
            seconds,
            usage.ru_maxrss * MAXRSS_UNIT / MEBIBYTE,
            output.read().decode(errors="replace"),
            errors.read().decode(errors="replace"),
        )
    if code := os.waitstatus_to_exitcode(status):
        raise BenchmarkError(
            f"{shlex.join(argv)} ended with status {code}\n{finished.errors}"
        )
    return finished


def run_build(*command: Argument) -> Run:
    """Like `run`, but first flushes earlier writes, which would slow this one."""
    os.sync()
    return run(*command)


def in_warm_turns(calls: Sequence[Callable[[], Run]], rounds: int) -> list[list[Run]]:
    """The runs of each call. Each comes just after a warming run of the same call.

    A call that takes longer than LONG_SECONDS is run only once.
    """
    runs: list[list[Run]] = [[] for _ in calls]
    for _ in range(rounds):
        for call, own in zip(calls, runs, strict=True):
            if not own or own[0].seconds < LONG_SECONDS:
                first = call()
                own.append(call() if first.seconds < LONG_SECONDS else first)
    return runs


def typical(runs: Sequence[Run]) -> Run:
    """The median time, with the highest peak."""
    return Run(
        statistics.median(each.seconds for each in runs),
        max(each.peak_mib for each in runs),
        runs[-1].output,
    )


def in_sequence(runs: Sequence[Run]) -> Run:
    """The cost of runs made one after another."""
    return Run(sum(each.seconds for each in runs), max(each.peak_mib for each in runs))


def progress(message: str) -> None:
    print(f"{message}...", file=sys.stderr, flush=True)
