"""Builds of corpora in any dialect, beside another bncx and as one large file."""

import json
import re
from pathlib import Path

from .files import files_under, remove, warm, xml_files
from .process import BenchmarkError, Run, progress, typical
from .programs import Bncx
from .report import Row, Table, speedup
from .workload import Workload, build_row

TEI_CORPUS_BYTES = 500_000_000
TEI_START = re.compile(rb"<TEI(?:\s[^>]*)?>")
ID = re.compile(rb'\sxml:id="[^"]*"')


def in_turns(load: Workload, builds: list[tuple[Bncx, Path]]) -> list[list[Run]]:
    """Leaves the index of the nth build in `index_of(load, n)`."""
    runs: list[list[Run]] = [[] for _ in builds]
    for _ in range(load.rounds):
        for number, (bncx, source) in enumerate(builds):
            warm(files_under(source) if source.is_dir() else [source])
            index = index_of(load, number)
            runs[number].append(bncx.index(source, index, "--format", "json"))
    return runs


def index_of(load: Workload, number: int) -> Path:
    return load.work / f"dialect-{number}"


def row_of(name: str, build: Run) -> Row:
    (summary,) = json.loads(build.output)
    size, tokens = summary["bytes_read"], summary["tokens"]
    return build_row(name, build, size, tokens) | {
        "tokens": tokens,
        "megabytes": size / 1e6,
        "bytes_per_token": summary["bytes"] / tokens,
    }


def measure(load: Workload, others: list[Path]) -> Table:
    programs = [load.bncx, *filter(None, [load.baseline])]
    rows = []
    for corpus in [load.corpus, *others]:
        progress(f"building {corpus.name}")
        own, *baseline = in_turns(load, [(bncx, corpus) for bncx in programs])
        rows.append(row_of(corpus.name, typical(own)))
        for old in baseline:
            rows[-1]["baseline_seconds"] = typical(old).seconds
            rows[-1] |= speedup(own, old)
    return Table("Dialects", rows, note=f"Medians of {load.rounds}, in turns.")


def measure_tei_corpus(load: Workload, texts: Path) -> Table:
    progress("one teiCorpus")
    base = load.work / "tei-corpus"
    folder, file = base / "folder", base / "corpus.xml"
    write_both(texts, folder, file)
    builds = in_turns(load, [(load.bncx, folder), (load.bncx, file)])
    apart, together = map(typical, builds)
    infos = (load.bncx.ask(index_of(load, n), "info", "--format=json") for n in (0, 1))
    if len({json.loads(info.output)["fingerprint"] for info in infos}) > 1:
        raise BenchmarkError("the teiCorpus and the folder have other fingerprints")
    remove(base)
    return Table(
        "One teiCorpus",
        [row_of("a folder", apart), row_of("one teiCorpus", together)],
        {
            "One file against the folder, times as long": together.seconds
            / apart.seconds
        },
        f"The texts of {texts.name}, repeated; medians of {load.rounds}, in turns. "
        "The fingerprints are equal.",
    )


def write_both(texts: Path, folder: Path, file: Path) -> None:
    """Repeats the TEI files of `texts`, each copy with an id of its own."""
    folder.mkdir(parents=True)
    count = 0
    with file.open("wb") as corpus:
        corpus.write(b'<teiCorpus xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/>')
        while corpus.tell() < TEI_CORPUS_BYTES:
            for source in xml_files(texts):
                markup = source.read_bytes()
                root = TEI_START.search(markup)
                if root and corpus.tell() < TEI_CORPUS_BYTES:
                    count += 1
                    start = ID.sub(b"", root[0][:-1]) + b' xml:id="t%06d">' % count
                    document = start + markup[root.end() :]
                    corpus.write(document)
                    (folder / f"t{count:06}.xml").write_bytes(document)
            if not count:
                raise BenchmarkError(f"no TEI P5 files in {texts}")
        corpus.write(b"</teiCorpus>")
