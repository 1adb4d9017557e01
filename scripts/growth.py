#!/usr/bin/env python3
"""Measures how time and memory grow on inputs of awkward shapes.

    scripts/growth.py

Each shape is written at one size and at ten times that size, then indexed and queried
under a cap on memory. Linear work takes at most about ten times as much at the second.
"""

import multiprocessing
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from comparison.options import new_parser, scratch_folder
from comparison.process import BenchmarkError, progress, run, typical
from comparison.programs import Bncx, cargo_build
from comparison.report import Report, Row, Table

ROUNDS = 3
MEMORY_CAP = 2 << 30


class Shape(NamedTuple):
    name: str
    size: int
    markup: Callable[[int], str]
    command: list[str]
    hits: Callable[[int], str] | None = None
    """A table for `--hits`."""
    file: str = "shape.xml"
    metadata: Callable[[int], str] | None = None
    """A table for `--metadata`."""


def tei(body: str, header: str = "") -> str:
    return f"<TEI><teiHeader>{header}</teiHeader><text><body>{body}</body></text></TEI>"


def nested(name: str, words: int) -> str:
    return f"<{name}>" * 240 + "tide " * words + f"</{name}>" * 240


def after_nested_sentence(count: int) -> str:
    return tei("<s><s>a</s></s>" + "<div><s>a</s> tide</div>" * count)


def many_speakers(count: int) -> str:
    people = "".join(f'<person xml:id="p{n}" sex="{1 + n % 2}"/>' for n in range(count))
    return tei("".join(f'<u who="#p{n}">tide</u>' for n in range(count)), people)


def many_words_in_sections(count: int) -> str:
    turns = (f'<u who="#a">tide w{n}</u><u who="#b">ebb</u>' for n in range(count))
    return tei("".join(f"<div>{turn}</div>" for turn in turns))


def many_asides(count: int) -> str:
    return tei("<p>ebb" + "<note>tide <del>x</del></note><pb/>" * count + "</p>")


def many_persons_in_parties(count: int) -> str:
    people = "".join(
        f'<person xml:id="p{n}"><affiliation ref="#o{n % 50}"/></person>'
        for n in range(count)
    )
    parties = "".join(f'<org xml:id="o{n}" role="politicalParty"/>' for n in range(50))
    texts = "".join(tei(f'<u who="#p{n}">tide</u>') for n in range(count))
    return f"<teiCorpus><teiHeader>{people}{parties}</teiHeader>{texts}</teiCorpus>"


def many_texts(count: int) -> str:
    texts = (
        tei(f"<p>on day {n} the tide fell at {n} past noon</p>") for n in range(count)
    )
    return f"<teiCorpus><teiHeader/>{''.join(texts)}</teiCorpus>"


def many_days(count: int) -> str:
    return tei(
        "".join(
            f"<p>on day {n} the tide came in at {n} past noon</p>" for n in range(count)
        )
    )


def hits_of_days(count: int, text: Callable[[int], str]) -> str:
    """Each is one token before its place in `many_days`."""
    rows = (
        f"{text(n)},{11 * n + 3},{11 * n + 4},on day {n} the,tide,came in at {n} past noon\n"
        for n in range(count)
    )
    return "text,start,end,left,match,right\n" + "".join(rows)


def hits_of_refrain(count: int) -> str:
    rows = (f"shape,{2 * n},{2 * n + 1},tide ebb,tide,ebb tide\n" for n in range(count))
    return "text,start,end,left,match,right\n" + "".join(rows)


def several_values(count: int) -> str:
    """Three keys of one text, with `count` combinations."""
    sizes = {"a": 100, "b": 100, "c": count // 10_000}
    lists = (
        f"{key}: [{', '.join(f'v{n}' for n in range(size))}]\n"
        for key, size in sizes.items()
    )
    return f"---\n{''.join(lists)}---\ntide\n"


FOUND = ["query", "--count", "--skip-lost"]


def texts_with_own_keys(count: int) -> str:
    return "".join(f'<text k{n}="v">\ntide\tN\n</text>\n' for n in range(count))


def fifty_texts(_: int) -> str:
    return "".join(f'<text id="t{n}">\ntide\tN\n</text>\n' for n in range(50))


def many_columns(count: int) -> str:
    header = "id" + "".join(f",q{n}" for n in range(count))
    return header + "".join(f"\nt{n}" + ",x" * count for n in range(50))


LINES = ["query", "tide", "--format", "tsv"]
COUNT = ["query", "tide", "--count"]
SHAPES = [
    Shape("divisions after a nested s", 50_000, after_nested_sentence, LINES),
    Shape(
        "speakers in one text",
        50_000,
        many_speakers,
        [*COUNT, "--where", "speaker.sex=female"],
    ),
    Shape(
        "words in 240 nested heads", 200_000, lambda n: tei(nested("head", n)), COUNT
    ),
    Shape(
        "words in 240 nested authors",
        200_000,
        lambda n: tei("tide", f"<titleStmt>{nested('author', n)}</titleStmt>"),
        COUNT,
    ),
    Shape("asides in a text of one word", 20_000, many_asides, LINES),
    Shape(
        "persons, each in a text",
        10_000,
        many_persons_in_parties,
        [*COUNT, "--where", "speaker.party=o7"],
    ),
    Shape(
        "sections, ranked in a part",
        50_000,
        many_words_in_sections,
        ["search", "tide", "--where", "speaker.id=a"],
    ),
    Shape(
        "saved hits that have all moved",
        5_000,
        many_days,
        FOUND,
        lambda n: hits_of_days(n, lambda _: "shape"),
    ),
    Shape(
        "saved hits of one wording",
        5_000,
        lambda n: tei("<p>so " + "tide ebb " * n + "</p>"),
        FOUND,
        hits_of_refrain,
    ),
    Shape(
        "saved hits of another index",
        1_000,
        many_texts,
        FOUND,
        lambda n: hits_of_days(n, lambda day: f"other{day}"),
    ),
    Shape(
        "combinations of several values",
        400_000,
        several_values,
        ["distribution", "tide", "--by", "a,b,c"],
        file="shape.md",
    ),
    Shape(
        "columns of metadata",
        1_000,
        fifty_texts,
        ["info"],
        file="shape.vrt",
        metadata=many_columns,
    ),
    Shape("keys in info", 10_000, texts_with_own_keys, ["info"], file="shape.vrt"),
]


def measure(bncx: Bncx, work: Path, shape: Shape, scale: int) -> Row:
    progress(f"{shape.name}, {scale} times")
    file, table, index = work / shape.file, work / "hits.csv", work / "index"
    metadata = work / "metadata.csv"

    def write() -> None:
        file.write_text(shape.markup(shape.size * scale), "utf-8")
        if shape.metadata:
            metadata.write_text(shape.metadata(shape.size * scale), "utf-8")
        if shape.hits:
            table.write_text(shape.hits(shape.size * scale), "utf-8")

    # A child's peak memory never reads lower than this script's, so the script holds
    # neither the markup nor the query's output.
    writer = multiprocessing.get_context("fork").Process(target=write)
    writer.start()
    writer.join()
    if writer.exitcode:
        raise BenchmarkError(f"could not write {file}")
    options = ["--metadata", str(metadata)] if shape.metadata else []
    build = typical([bncx.index(file, index, *options) for _ in range(ROUNDS)])
    query = [*shape.command, "--quiet", "--index", str(index)]
    if shape.hits:
        query += ["--hits", str(table)]
    answer = typical(
        [run(bncx.program, *query, keep_output=False) for _ in range(ROUNDS)]
    )
    return {
        "name": shape.name,
        "count": shape.size * scale,
        "index_seconds": build.seconds,
        "index_mib": build.peak_mib,
        "query_seconds": answer.seconds,
        "query_mib": answer.peak_mib,
    }


def main() -> None:
    arguments = new_parser(__doc__).parse_args()
    try:
        bncx = Bncx(arguments.bncx or cargo_build("bin", "bncx"))
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
        with scratch_folder(arguments.work) as work:
            rows = [
                measure(bncx, work, shape, scale)
                for shape in SHAPES
                for scale in (1, 10)
            ]
        table = Table("Growth", rows, note=f"Medians of {ROUNDS}.")
        Report("generated", arguments.json).add("growth", table)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"growth.py: {error}")


if __name__ == "__main__":
    main()
