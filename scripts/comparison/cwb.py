"""The IMS Open Corpus Workbench: encoding the corpus, and putting questions to it."""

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

PROGRAMS = ("cwb-encode", "cwb-makeall", "cqp", "cwb-lexdecode", "cwb-scan-corpus")
CORPUS_NAME = "COMPARED"
# CWB keeps each attribute's token stream as 32-bit numbers.
BYTES_PER_POSITION = 4


def is_installed() -> bool:
    return all(shutil.which(program) for program in PROGRAMS)


@dataclass(frozen=True)
class Cwb:
    registry: Path
    script: Path

    def run_script(self, commands: str, keep_output: bool = True) -> Run:
        self.script.write_text(f"{CORPUS_NAME};\n{commands}\n")
        arguments = ("-r", self.registry, "-f", self.script)
        finished = run("cqp", *arguments, keep_output=keep_output)
        # After an error, CQP goes on with no hits, and exits with success.
        if "Error" in finished.errors:
            raise BenchmarkError(f"CQP refused {commands}\n{finished.errors}")
        return finished

    def count(self, query: str) -> Run:
        return self.run_script(f"Hits = {query};\nsize Hits;")

    def list_headwords(self) -> Run:
        # Sorting by bytes is the quickest form of `sort`.
        pipeline = 'cwb-lexdecode -r "$1" -f -P hw "$2" | LC_ALL=C sort -k1,1nr'
        arguments = ("sh", self.registry, CORPUS_NAME)
        return run("sh", "-c", pipeline, *arguments, keep_output=False)

    def count_trigrams(self, least: int) -> Run:
        options = ("-q", "-r", self.registry, "-f", least)
        words = ("word+0", "word+1", "word+2")
        return run("cwb-scan-corpus", *options, CORPUS_NAME, *words, keep_output=False)


def measure(load: Workload, builds: dict[int, Run]) -> tuple[Table, Cwb]:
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
    return table, Cwb(registry, load.work / "query.cqp")


def declaration(vertical: Path) -> list[str]:
    """The arguments for cwb-encode that bncx puts on the file's first line."""
    with vertical.open(encoding="utf-8") as lines:
        comment = re.fullmatch(r"<!-- cwb-encode (.*) -->", lines.readline().strip())
    if not comment:
        raise BenchmarkError(f"{vertical} does not start with its cwb-encode arguments")
    return shlex.split(comment[1])
