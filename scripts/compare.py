#!/usr/bin/env python3
"""Measures bncx on a folder of BNC XML, beside the plain pipeline and Corpus Workbench.

    scripts/compare.py CORPUS --json figures.json --chart chart.svg
    scripts/compare.py CORPUS --only cwb,jobs,queries
    scripts/compare.py CORPUS --only dialects --baseline OLD-BNCX --beside PLAYS

Prints Markdown, and fails if any token or hit counts differ. The cwb section needs
its programs on PATH; without that section, jobs and queries are timed on bncx alone.
"""

import argparse
import sys
from pathlib import Path

from comparison import (
    build,
    chart,
    cold,
    commands,
    cwb,
    dialects,
    inputs,
    jobs,
    page,
    queries,
    relations,
    serve,
    studies,
    update,
)
from comparison.files import total_bytes, warm, xml_files
from comparison.options import (
    new_parser,
    output_file,
    positive,
    program,
    scratch_folder,
)
from comparison.process import BenchmarkError, progress
from comparison.programs import Bncx, cargo_build
from comparison.report import Report
from comparison.workload import Workload

BNCX_ALONE = {
    "commands": commands.measure,
    "tables": commands.measure_tables,
    "studies": studies.measure,
    "relations": relations.measure,
    "update": update.measure,
    "inputs": inputs.measure,
    "cold": cold.measure,
    "serve": serve.measure,
    "page": page.measure,
}
SECTIONS = [
    "build",
    "cwb",
    "jobs",
    "queries",
    *BNCX_ALONE,
    "dialects",
    "tei-corpus",
    "chart",
]


def section_names(text: str) -> list[str]:
    names = text.split(",")
    if not set(names) <= set(SECTIONS):
        raise argparse.ArgumentTypeError(f"the sections are {', '.join(SECTIONS)}")
    return names


def parse_arguments() -> argparse.Namespace:
    parser = new_parser(__doc__)
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument(
        "--plain",
        type=program,
        metavar="PATH",
        help="the plain pipeline; default: built with cargo",
    )
    parser.add_argument(
        "--baseline", type=program, metavar="PATH", help="another bncx to compare with"
    )
    parser.add_argument(
        "--beside",
        type=Path,
        action="append",
        default=[],
        metavar="CORPUS",
        help="a further corpus, in any dialect, for the section dialects",
    )
    parser.add_argument(
        "--tei-corpus",
        type=Path,
        metavar="FOLDER",
        help="TEI files to repeat as one teiCorpus of 500 MB, and as a folder",
    )
    parser.add_argument(
        "--rounds",
        type=positive,
        default=3,
        metavar="N",
        help="runs for each median (default: 3)",
    )
    for option, meaning in (("--only", "run only"), ("--skip", "leave out")):
        parser.add_argument(
            option,
            type=section_names,
            action="extend",
            default=[],
            metavar="A,B",
            help=f"{meaning} some of: {', '.join(SECTIONS)}",
        )
    parser.add_argument(
        "--chart",
        type=output_file,
        metavar="FILE.svg",
        help="also draw build and query times",
    )
    return parser.parse_args()


def compare(arguments: argparse.Namespace, work: Path) -> None:
    sections = set(arguments.only or SECTIONS) - set(arguments.skip)
    corpus = arguments.corpus.resolve()
    if not (files := xml_files(corpus)):
        raise BenchmarkError(f"no XML files in {corpus}: name a folder of BNC texts")
    # The bench goes first: building it also builds bncx, with the tests' features.
    plain = None
    if "build" in sections:
        plain = arguments.plain or cargo_build("bench", "plain_pipeline")
    bncx = Bncx(arguments.bncx or cargo_build("bin", "bncx"))

    progress("warming up")
    warm(files)
    index = work / "index"
    bncx.index(corpus, index)
    baseline = Bncx(arguments.baseline) if arguments.baseline else None
    tokens = bncx.tokens(index)
    load = Workload(
        bncx, corpus, files, tokens, index, work, arguments.rounds, baseline
    )
    size = f"{len(files):,} files, {total_bytes(files) / 1e6:,.0f} MB, {load.tokens:,} tokens"
    report = Report(f"{corpus.name}, {size}", arguments.json)
    run_sections(load, sections, plain, report)
    if "dialects" in sections and (baseline or arguments.beside):
        report.add("dialects", dialects.measure(load, arguments.beside))
    if "tei-corpus" in sections and arguments.tei_corpus:
        report.add(
            "tei-corpus", dialects.measure_tei_corpus(load, arguments.tei_corpus)
        )

    if arguments.chart and "chart" not in arguments.skip:
        arguments.chart.write_text(chart.draw(report), encoding="utf-8")
    counts = report.tables.get("queries")
    if wrong := counts and queries.disagreements(counts):
        raise BenchmarkError("\n".join(["hit counts differ", *wrong]))


def run_sections(
    load: Workload, sections: set[str], plain: Path | None, report: Report
) -> None:
    builds, workbench = None, None
    if plain:
        table, builds = build.measure(load, plain)
        report.add("build", table)
    if "cwb" in sections and cwb.is_installed():
        table, workbench = cwb.measure(load, builds or build.by_thread_count(load))
        report.add("cwb", table)
    elif "cwb" in sections:
        progress(f"leaving CWB out: it needs {', '.join(cwb.PROGRAMS)} on PATH")
    if "jobs" in sections:
        report.add("jobs", jobs.measure(load, workbench))
    if "queries" in sections:
        report.add("queries", queries.measure(load, workbench))
    for section, measure in BNCX_ALONE.items():
        if section in sections:
            report.add(section, measure(load))


def main() -> None:
    arguments = parse_arguments()
    try:
        with scratch_folder(arguments.work) as work:
            compare(arguments, work)
    except (BenchmarkError, OSError) as error:
        sys.exit(f"compare.py: {error}")


if __name__ == "__main__":
    main()
