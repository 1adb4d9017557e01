"""Replacing one text in an index, against building it again."""

from pathlib import Path

from .files import mirror, remove, warm, xml_files
from .process import BenchmarkError, progress, run_build, typical
from .report import Row, Table
from .workload import Workload

MARKER = "benchmarkrevision"


def measure(load: Workload) -> Table:
    progress("update")
    copy, index = load.work / "update-corpus", load.work / "update-index"
    mirror(load.files, load.corpus, copy)
    files = xml_files(copy)
    warm(files)
    rebuilds, updates = [], []
    for number in range(load.rounds):
        rebuilds.append(load.bncx.index(copy, index))
        marker = f"{MARKER}{number}x"
        revise(files[len(files) // 2], marker)
        updates.append(
            run_build(
                load.bncx.program, "index", "--update", copy, "-i", index, "--quiet"
            )
        )
        load.bncx.expect_tokens(index, load.tokens, "before the update")
        if int(load.bncx.count(index, f'[word=".*{marker}"]').output) != 1:
            raise BenchmarkError("the update did not take in the changed text")
    remove(copy)
    remove(index)

    rebuild, update = typical(rebuilds), typical(updates)
    rows: list[Row] = [
        {"name": name, "seconds": cost.seconds, "peak_mib": cost.peak_mib}
        for name, cost in (("rebuild", rebuild), ("update one text", update))
    ]
    summary = {
        "The update, per cent of a rebuild": 100 * update.seconds / rebuild.seconds
    }
    note = (
        f"Medians of {load.rounds}, in turns. One word of the middle text is changed."
    )
    return Table("Update", rows, summary, note)


def revise(file: Path, marker: str) -> None:
    """Adds the marker to the first word."""
    revised = file.read_bytes().replace(b"</w>", f"{marker}</w>".encode(), 1)
    # The file may be a hard link to the user's corpus.
    file.unlink()
    file.write_bytes(revised)
