#!/usr/bin/env python3
"""Measures how bncx's time per token and peak memory grow with a generated corpus.

    scripts/scale.py           # a billion tokens, in parts, then merged
    scripts/scale.py --whole   # a billion tokens in one command, on 51 GB of disk

A part of 100 million tokens is about 4.2 GB of XML. By default only one is on disk at
a time. Generating is never counted; merging is.
"""

import argparse
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from comparison.files import evict, files_under, remove, total_bytes
from comparison.options import new_parser, positive, scratch_folder
from comparison.process import (
    BenchmarkError,
    Run,
    in_sequence,
    in_warm_turns,
    progress,
    run,
    run_build,
    typical,
)
from comparison.programs import Bncx, cargo_build
from comparison.report import Report, Row, Table


@dataclass(frozen=True)
class Experiment:
    bncx: Bncx
    work: Path
    parts: int
    part_tokens: int
    rounds: int

    @property
    def tokens(self) -> int:
        return self.parts * self.part_tokens

    def generate(self, seed: int) -> Path:
        progress(f"part {seed} of {self.parts}")
        part = self.work / "corpus" / f"part-{seed:04}"
        run(
            self.bncx.program,
            "generate",
            part,
            "--tokens",
            self.part_tokens,
            "--seed",
            seed,
        )
        return part

    def index_part(self, part: Path, index: Path) -> Run:
        build = self.bncx.index(part, index)
        self.bncx.expect_tokens(index, self.part_tokens, "generated")
        return build

    def index_cold(self, corpus: Path, index: Path) -> Run:
        evict(files_under(corpus))
        return self.bncx.index(corpus, index)

    def rare_word(self, part: Path, whole: Path) -> list[Row]:
        """Times a rare lemma's count and first page, in one part and in the whole."""
        rare = ("--max-count", str(max(self.part_tokens // 300_000, 1)))
        options = ("--by", "hw", *rare, "--limit", "1", "--format", "tsv")
        lemma = self.bncx.ask(part, "freq", *options).output.split("\n")[1].split()[0]
        rows: list[Row] = []
        for name, flags in (("count", ("--count",)), ("first page", ())):
            arguments = ("query", "--hw", lemma, *flags)
            calls = [partial(self.bncx.ask, at, *arguments) for at in (part, whole)]
            small, large = (typical(runs).seconds for runs in in_warm_turns(calls, 9))
            times = {"part_ms": small * 1000, "whole_ms": large * 1000}
            rows.append({"name": name, **times, "slowdown": large / small})
        return rows

    def merged(self, first_part: Path, index: Path) -> list[Row]:
        indexes, builds = [], []
        for seed in range(1, self.parts + 1):
            part = first_part if seed == 1 else self.generate(seed)
            indexes.append(self.work / f"index-{seed:04}")
            builds.append(self.index_part(part, indexes[-1]))
            remove(part)
        progress("merging")
        merge = run_build(self.bncx.program, "merge", *indexes, "-i", index)
        return [
            cost_row("indexing each part", in_sequence(builds), self.tokens, *indexes),
            cost_row("merging", merge, self.tokens, index),
            cost_row("the whole", in_sequence([*builds, merge]), self.tokens, index),
        ]

    def at_once(self, first_part: Path, index: Path) -> list[Row]:
        builds = [self.index_cold(first_part, index) for _ in range(self.rounds)]
        one_part = cost_row("one part", typical(builds), self.part_tokens, index)
        for seed in range(2, self.parts + 1):
            self.generate(seed)
        progress("indexing the whole")
        build = self.index_cold(first_part.parent, index)
        return [one_part, cost_row("the whole", build, self.tokens, index)]

    def measure(self, whole: bool) -> Table:
        first_part, index = self.generate(1), self.work / "index"
        rows = (self.at_once if whole else self.merged)(first_part, index)
        self.bncx.expect_tokens(index, self.tokens, "generated")
        growth = float(rows[-1]["ns_per_token"]) / float(rows[0]["ns_per_token"]) - 1
        method = (
            f"One part is the median of {self.rounds}. Both are read from a cold page "
            "cache, since the whole would not fit in it."
            if whole
            else "The whole is each part indexed by itself, and then `bncx merge`."
        )
        summary = {"Growth in time per token, per cent": 100 * growth}
        return Table("Scale", rows, summary, method)


def cost_row(name: str, cost: Run, tokens: int, *indexes: Path) -> Row:
    index_bytes = sum(total_bytes(files_under(index)) for index in indexes)
    return {
        "name": name,
        "tokens": tokens,
        "seconds": cost.seconds,
        "ns_per_token": cost.seconds * 1e9 / tokens,
        "bytes_per_token": index_bytes / tokens,
        "peak_mib": cost.peak_mib,
    }


def parse_arguments() -> argparse.Namespace:
    parser = new_parser(__doc__)
    for option, default, meaning in (
        ("--parts", 10, "parts to generate"),
        ("--part-tokens", 100_000_000, "tokens in each part"),
        ("--rounds", 3, "with --whole, builds of one part for their median"),
    ):
        parser.add_argument(
            option,
            type=positive,
            default=default,
            metavar="N",
            help=f"{meaning} (default: {default:,})",
        )
    parser.add_argument(
        "--whole",
        action="store_true",
        help="keep all parts and index them in one command",
    )
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    parts, part_tokens = arguments.parts, arguments.part_tokens
    try:
        bncx = Bncx(arguments.bncx or cargo_build("bin", "bncx"))
        report = Report(
            f"generated, {parts} parts of {part_tokens:,} tokens", arguments.json
        )
        with scratch_folder(arguments.work) as work:
            experiment = Experiment(bncx, work, parts, part_tokens, arguments.rounds)
            report.add("scale", experiment.measure(arguments.whole))
            if not arguments.whole:
                rows = experiment.rare_word(work / "index-0001", work / "index")
                note = "Whole processes; medians of 9, each just after a warming run."
                report.add("rare_word", Table("A rare word", rows, {}, note))
    except (BenchmarkError, OSError) as error:
        sys.exit(f"scale.py: {error}")


if __name__ == "__main__":
    main()
