"""Builds an index in parts on the workers of an executor, and joins the parts.

The executor does all the scheduling. The native module divides the files, and its last
step makes the index and its errors those of a build on one machine.
"""

import json
import os
import shutil
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import NamedTuple

from . import _native
from ._options import Build, Reading
from ._work import Work, whole_number
from .errors import Error, UsageError

ATTEMPTS = 3
MOST_PARTS = 100_000
SECONDS_BETWEEN_REPORTS = 0.2
SECONDS_FOR_RUNNING_PARTS = 5


class Job(NamedTuple):
    """What every worker is told. Its paths are absolute, since workers start elsewhere."""

    paths: list[str]
    options: Build
    reading: Reading
    threads: int | None

    @staticmethod
    def of(
        paths: list[str], options: Build, reading: Reading, threads: int | None
    ) -> "Job":
        if options.update:
            raise UsageError(
                "an update runs on one machine, so it takes no `executor=`"
            )
        options = options._replace(
            metadata=[os.path.abspath(path) for path in options.metadata],
            speakers=[os.path.abspath(path) for path in options.speakers],
            tagger=options.tagger and os.path.abspath(options.tagger),
        )
        return Job([os.path.abspath(path) for path in paths], options, reading, threads)


class Part(NamedTuple):
    folder: str
    record: str


def build_part(job: Job, shared: str, number: int, count: int) -> Part:
    """Runs on a worker. Each attempt has its own folder, as an earlier one may live on."""
    if not os.path.isdir(shared):
        raise UsageError(
            f"a worker cannot see {shared}. The corpus and the index must be on a file "
            "system that all the machines share, at the same paths"
        )
    folder = os.path.join(shared, f"{number}-{os.urandom(8).hex()}")
    os.mkdir(folder)
    with Work(job.threads, progress=False) as work:
        record = _native.build_part(
            folder, job.paths, job.options, job.reading, (number, count), work
        )
    return Part(folder, record)


def build(
    folder: str, job: Job, executor: Executor, count: int | None, work: Work
) -> str:
    """Returns the build's report as JSON. The old index stays until the last step commits."""
    started = time.monotonic()
    with Work(job.threads, progress=False) as unwatched:
        usual = _native.count_parts(job.paths, job.options, job.reading, unwatched)
        count = whole_number("parts", usual if count is None else count, MOST_PARTS)
        # Beside the index, so that the parts' segments can be linked and not copied.
        parent, name = os.path.split(os.path.realpath(folder))
        os.makedirs(parent, exist_ok=True)
        # The dot keeps the parts from being taken for texts, if the corpus is around them.
        shared = os.path.join(parent, f".{name}.parts-{os.urandom(8).hex()}")
        os.mkdir(shared)
        try:
            parts = _run_parts(job, shared, count, executor, work)
            folders = [part.folder for part in parts]
            record = _native.build_from_parts(
                folder, job.paths, job.options, job.reading, folders, unwatched
            )
        finally:
            shutil.rmtree(shared, ignore_errors=True)
    report = json.loads(record)
    for part in reversed(parts):
        own = json.loads(part.record)
        for key in ("bytes_read", "tokens_read", "problems", "notes"):
            report[key] = own[key] + report[key]
    report["seconds"] = time.monotonic() - started
    return json.dumps(report)


def _run_parts(
    job: Job, shared: str, count: int, executor: Executor, work: Work
) -> list[Part]:
    """The parts in order. Progress is the number of them that are done."""
    running: dict[Future[Part], tuple[int, int]] = {}
    done: dict[int, Part] = {}

    def submit(number: int, attempt: int) -> None:
        try:
            future = executor.submit(build_part, job, shared, number, count)
        except RuntimeError as error:
            raise Error(f"the executor takes no more work: {error}") from error
        running[future] = (number, attempt)

    try:
        for number in range(count):
            submit(number, 1)
        while running:
            finished, _ = wait(running, SECONDS_BETWEEN_REPORTS, FIRST_COMPLETED)
            for future in finished:
                number, attempt = running.pop(future)
                try:
                    done[number] = future.result()
                except Error:
                    raise
                # Each executor has its own exception for a worker that has died.
                except Exception as error:
                    if attempt == ATTEMPTS:
                        raise Error(
                            f"part {number + 1} of {count} failed {ATTEMPTS} times, so "
                            f"nothing was written: {error!r}"
                        ) from error
                    submit(number, attempt + 1)
            work.report(len(done), count)
    finally:
        # A part that is still being written could keep its folder from being removed.
        started = [future for future in running if not future.cancel()]
        wait(started, SECONDS_FOR_RUNNING_PARTS)
    return [done[number] for number in range(count)]
