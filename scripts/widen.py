#!/usr/bin/env python3
"""Makes the benchmarks' corpus `wide` from some texts of the BNC XML Edition.

    scripts/widen.py TEXTS wide

The texts are copied, each time under new ids, until they fill as many bytes as the
whole BNC. Plain copies would have a small vocabulary, which flatters word lists and
sorts. So in each later copy, every word that the texts have only once is given a new
ending, in its form and in its headword.
"""

import argparse
import itertools
import re
import string
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from comparison.files import xml_files
from comparison.options import positive

BNC_MEGABYTES = 4_500
TEXT_ID = re.compile(rb'<bncDoc\s+xml:id="([^"]+)"')
WORD = re.compile(rb'<w\s[^>]*?\bhw="(?P<headword>[^"]*)"[^>]*>(?P<form>[^<\s]+)')


def endings() -> Iterator[bytes]:
    """One for each copy: none for the first, and then qa, qb and so on."""
    yield b""
    for length in itertools.count(1):
        for letters in itertools.product(string.ascii_lowercase, repeat=length):
            yield f"q{''.join(letters)}".encode()


def cut_at_endings(xml: bytes, hapaxes: set[bytes]) -> list[bytes]:
    """Splits a text at each place where a copy puts its ending."""
    places = [found.end(1) for found in itertools.islice(TEXT_ID.finditer(xml), 1)]
    for word in WORD.finditer(xml):
        if word["form"].lower() in hapaxes:
            places += [word.end("headword"), word.end("form")]
    return [xml[start:end] for start, end in itertools.pairwise([0, *places, len(xml)])]


def widen(texts: dict[Path, bytes], target: Path, size: int) -> None:
    forms = Counter(
        word["form"].lower() for xml in texts.values() for word in WORD.finditer(xml)
    )
    hapaxes = {form for form, count in forms.items() if count == 1}
    pieces = {path: cut_at_endings(xml, hapaxes) for path, xml in texts.items()}
    for number, ending in enumerate(endings()):
        for path, own_pieces in pieces.items():
            if size <= 0:
                return
            copy = target / f"{number:03}" / path
            copy.parent.mkdir(parents=True, exist_ok=True)
            size -= copy.write_bytes(ending.join(own_pieces))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("source", type=Path, metavar="TEXTS")
    parser.add_argument("target", type=Path, metavar="NEW-FOLDER")
    parser.add_argument(
        "--megabytes",
        type=positive,
        default=BNC_MEGABYTES,
        metavar="N",
        help=f"the size to reach (default: {BNC_MEGABYTES})",
    )
    arguments = parser.parse_args()
    source, target = arguments.source, arguments.target
    if target.exists():
        sys.exit(f"widen.py: {target} exists; name a new folder")
    try:
        files = ((file, file.read_bytes()) for file in xml_files(source))
        texts = {
            file.relative_to(source): xml for file, xml in files if TEXT_ID.search(xml)
        }
        if not texts:
            sys.exit(f"widen.py: {source} has no texts of the BNC XML Edition")
        widen(texts, target, arguments.megabytes * 1_000_000)
    except OSError as error:
        sys.exit(f"widen.py: {error}")


if __name__ == "__main__":
    main()
