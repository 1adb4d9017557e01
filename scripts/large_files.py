#!/usr/bin/env python3
"""Measures how bncx's time and memory grow within one file.

    scripts/large_files.py

It writes a BNC text the size of the largest real one, and a teiCorpus of small texts
with an xml:id on every token. Each is indexed at that size and at ten times that size.
"""

import sys
from collections.abc import Callable
from pathlib import Path

from comparison.files import remove, xml_files
from comparison.options import new_parser, scratch_folder
from comparison.process import BenchmarkError, progress, run, typical
from comparison.programs import Bncx, cargo_build
from comparison.report import Report, Row, Table

ROUNDS = 3
LONG_TEXT_TOKENS = 500_000
SMALL_TEXTS = 10_000
SMALL_TEXT_TOKENS = 30


def write_long_text(bncx: Bncx, file: Path, scale: int) -> int:
    """Joins the bodies of generated texts, and returns their number of tokens."""
    folder, tokens = file.with_suffix(""), LONG_TEXT_TOKENS * scale
    run(bncx.program, "generate", folder, "--tokens", tokens)
    with file.open("wb") as out:
        out.write(b'<bncDoc xml:id="long"><wtext>')
        for part in xml_files(folder):
            markup = part.read_bytes()
            start = markup.index(b"</teiHeader>") + len(b"</teiHeader>")
            out.write(markup[start : markup.rindex(b"</bncDoc>")])
        out.write(b"</wtext></bncDoc>")
    remove(folder)
    return tokens


def write_many_texts(_: Bncx, file: Path, scale: int) -> int:
    with file.open("w", encoding="utf-8") as out:
        out.write("<teiCorpus><teiHeader/>")
        for text in range(SMALL_TEXTS * scale):
            words = "".join(
                f'<w xml:id="w{text}.{at}" lemma="l{at}">f{text * at % 50_000}</w> '
                for at in range(SMALL_TEXT_TOKENS)
            )
            out.write(
                f'<TEI xml:id="t{text}"><teiHeader><fileDesc><titleStmt>'
                f"<title>Text {text}</title></titleStmt></fileDesc></teiHeader>"
                f'<text><body><p><s xml:id="s{text}">{words}</s></p></body></text></TEI>\n'
            )
        out.write("</teiCorpus>")
    return SMALL_TEXTS * scale * SMALL_TEXT_TOKENS


WRITERS: dict[str, Callable[[Bncx, Path, int], int]] = {
    "one BNC text": write_long_text,
    "one teiCorpus": write_many_texts,
}


def measure(bncx: Bncx, work: Path, name: str, scale: int) -> Row:
    progress(f"{name}, {scale} times")
    file, index = work / "large.xml", work / "index"
    tokens = WRITERS[name](bncx, file, scale)
    cost = typical([bncx.index(file, index) for _ in range(ROUNDS)])
    bncx.expect_tokens(index, tokens, "written")
    return {
        "name": name,
        "tokens": tokens,
        "megabytes": file.stat().st_size / 1e6,
        "seconds": cost.seconds,
        "ns_per_token": cost.seconds * 1e9 / tokens,
        "peak_mib": cost.peak_mib,
    }


def main() -> None:
    arguments = new_parser(__doc__).parse_args()
    try:
        bncx = Bncx(arguments.bncx or cargo_build("bin", "bncx"))
        with scratch_folder(arguments.work) as work:
            rows = [
                measure(bncx, work, name, scale)
                for name in WRITERS
                for scale in (1, 10)
            ]
        table = Table("Large files", rows, note=f"Medians of {ROUNDS}.")
        Report("generated", arguments.json).add("large_files", table)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"large_files.py: {error}")


if __name__ == "__main__":
    main()
