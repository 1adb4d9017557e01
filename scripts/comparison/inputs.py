"""The same texts from a folder, from a zip, and as untagged TEI."""

import re
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .files import files_under, mirror, remove, total_bytes, warm
from .process import Run, progress, typical
from .report import Row, Table
from .workload import Workload, build_row

SAMPLE_BYTES = 600_000_000
# Comments go too, because some hold half a tag.
TOKEN_MARKUP = re.compile(rb"<!--.*?-->|</?(?:w|c|s|mw)(?:[\s/][^>]*)?>", re.DOTALL)
TEXT_ELEMENT = re.compile(rb"(</?)[ws]text\b")


def measure(load: Workload) -> Table:
    progress("preparing a zip and untagged TEI")
    base = load.work / "inputs"
    folder, archive, tei = base / "folder", base / "texts.zip", base / "tei"
    mirror(first_files(load.files), load.corpus, folder)
    files = files_under(folder)
    # In other processes: a child's peak memory starts from this process's own.
    with ProcessPoolExecutor() as pool:
        zipped = pool.submit(write_zip, files, folder, archive)
        list(
            pool.map(
                write_untagged,
                files,
                [tei / file.relative_to(folder) for file in files],
            )
        )
        zipped.result()
    tei_files = files_under(tei)
    warm([*files, archive, *tei_files])

    progress("inputs")
    index = base / "index"
    sources = {"folder": folder, "deflated zip": archive, "untagged TEI P5": tei}
    runs: dict[Path, list[Run]] = {source: [] for source in sources.values()}
    tokens: dict[Path, int] = {}
    for _ in range(load.rounds):
        for source, builds in runs.items():
            builds.append(load.bncx.index(source, index))
            if source == archive:
                load.bncx.expect_tokens(index, tokens[folder], "from the folder")
            tokens[source] = load.bncx.tokens(index)

    rows: list[Row] = []
    for name, source in sources.items():
        size = total_bytes(tei_files if source == tei else files)
        row = build_row(name, typical(runs[source]), size, tokens[source])
        rows.append(row | {"tokens": tokens[source], "megabytes": size / 1e6})
    remove(base)
    note = (
        f"The first {len(files):,} files; medians of {load.rounds}, in turns. Sizes are "
        "unpacked. The TEI is the same texts without `w`, `c`, `s` and `mw` tags."
    )
    return Table("Inputs", rows, note=note)


def first_files(files: list[Path]) -> list[Path]:
    size = 0
    for count, file in enumerate(files, 1):
        size += file.stat().st_size
        if size >= SAMPLE_BYTES:
            return files[:count]
    return files


def write_zip(files: list[Path], folder: Path, archive: Path) -> None:
    with zipfile.ZipFile(
        archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False
    ) as packed:
        for file in files:
            packed.write(file, file.relative_to(folder))


def write_untagged(source: Path, target: Path) -> None:
    xml = TEXT_ELEMENT.sub(rb"\1text", TOKEN_MARKUP.sub(b"", source.read_bytes()))
    xml = xml.replace(b"<bncDoc", b'<TEI xmlns="http://www.tei-c.org/ns/1.0"')
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(xml.replace(b"</bncDoc", b"</TEI"))
