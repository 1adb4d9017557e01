"""The IMS Open Corpus Workbench: encoding the corpus, and counting with CQP."""

import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from .build import index_row
from .files import files_under, total_bytes, warm
from .process import BenchmarkError, Run, in_sequence, progress, run, run_build
from .programs import core_count
from .report import Table
from .workload import Workload

PROGRAMS = ("cwb-encode", "cwb-makeall", "cqp")
CORPUS_NAME = "COMPARED"
# CWB keeps each attribute's token stream as 32-bit numbers.
BYTES_PER_POSITION = 4


def is_installed() -> bool:
    return all(shutil.which(program) for program in PROGRAMS)


@dataclass(frozen=True)
class Cqp:
    registry: Path
    script: Path

    def count(self, query: str) -> Run:
        self.script.write_text(f"{CORPUS_NAME};\nHits = {query};\nsize Hits;\n")
        counted = run("cqp", "-r", self.registry, "-f", self.script)
        # After an error, CQP prints a size of 0 and exits with success.
        if "Error" in counted.errors:
            raise BenchmarkError(f"CQP refused {query}\n{counted.errors}")
        return counted


def measure(load: Workload, builds: dict[int, Run]) -> tuple[Table, Cqp]:
    """Encodes the corpus once; returns the table, and the way to query the result."""
    vertical = load.work / "corpus.vrt"
    data, registry = load.work / "cwb-data", load.work / "cwb-registry"
    data.mkdir()
    registry.mkdir()
    progress("exporting vertical text")
    load.bncx.ask(load.index, "export", "--to", "vrt", "-o", vertical)
    warm([vertical])

    progress("cwb-encode and cwb-makeall")
    entry = registry / CORPUS_NAME.lower()
    # cwb-encode reads no options after the first attribute.
    encode = run_build(
        "cwb-encode", "-d", data, "-R", entry, "-f", vertical, *declaration(vertical)
    )
    vertical.unlink()
    makeall = run_build("cwb-makeall", "-r", registry, CORPUS_NAME)
    encoded = (data / "word.corpus").stat().st_size // BYTES_PER_POSITION
    load.bncx.expect_tokens(load.index, encoded, "by CWB")

    whole = in_sequence([encode, makeall])
    rows = [
        index_row(load, "CWB", 1, whole, total_bytes(files_under(data))),
        *(
            index_row(
                load, "bncx", threads, build, total_bytes(files_under(load.index))
            )
            for threads, build in builds.items()
        ),
    ]
    summary = {
        "bncx against CWB, times as fast": whole.seconds / builds[core_count()].seconds,
        "Thread for thread": whole.seconds / builds[1].seconds,
        "`cwb-encode`, seconds": encode.seconds,
        "`cwb-makeall`, seconds": makeall.seconds,
    }
    note = (
        "CWB uses one thread. It is built once and left uncompressed, its fastest form, "
        "from vertical text whose export is not counted. MB/s refers to the XML."
    )
    table = Table("Build beside Corpus Workbench", rows, summary, note)
    return table, Cqp(registry, load.work / "query.cqp")


def declaration(vertical: Path) -> list[str]:
    """The arguments for cwb-encode that bncx puts on the file's first line."""
    with vertical.open(encoding="utf-8") as lines:
        comment = re.fullmatch(r"<!-- cwb-encode (.*) -->", lines.readline().strip())
    if not comment:
        raise BenchmarkError(f"{vertical} does not start with its cwb-encode arguments")
    return shlex.split(comment[1])
