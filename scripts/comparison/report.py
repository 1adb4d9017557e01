"""Figures as Markdown tables and as JSON."""

import json
import os
import platform
import re
import statistics
from dataclasses import dataclass, field
from pathlib import Path

from .process import Run, typical
from .programs import core_count

Row = dict[str, str | float]

# Each key's column heading and number format; no format means text.
COLUMNS = {
    "name": ("", ""),
    "command": ("command", ""),
    "query": ("query", ""),
    "threads": ("threads", "d"),
    "tokens": ("tokens", ",d"),
    "megabytes": ("MB", ",.0f"),
    "seconds": ("seconds", ",.2f"),
    "baseline_seconds": ("baseline, s", ",.2f"),
    "mb_per_s": ("MB/s", ",.0f"),
    "million_tokens_per_s": ("M tokens/s", ",.2f"),
    "ns_per_token": ("ns a token", ",.1f"),
    "hits": ("bncx hits", ",d"),
    "cqp_hits": ("CQP hits", ",d"),
    "ms": ("bncx ms", ",.1f"),
    "one_thread_ms": ("on one thread", ",.1f"),
    "cwb_ms": ("CWB ms", ",.1f"),
    "baseline_ms": ("baseline, ms", ",.1f"),
    "part_ms": ("one part, ms", ",.1f"),
    "whole_ms": ("the whole, ms", ",.1f"),
    "speedup": ("times as fast", ",.2f"),
    "speedup_range": ("range", ""),
    "slowdown": ("times as long", ",.2f"),
    "cold_ms": ("cold ms", ",.1f"),
    "warm_ms": ("warm ms", ",.1f"),
    "requests": ("requests", ",d"),
    "median_ms": ("median ms", ",.0f"),
    "p95_ms": ("95% ms", ",.0f"),
    "p99_ms": ("99% ms", ",.0f"),
    "slowest_ms": ("slowest ms", ",.0f"),
    "bytes_per_token": ("index bytes a token", ".2f"),
    "peak_mib": ("peak MiB", ",.0f"),
    "count": ("how many", ",d"),
    "index_seconds": ("index, s", ",.2f"),
    "index_mib": ("index, MiB", ",.0f"),
    "query_seconds": ("query, s", ",.3f"),
    "query_mib": ("query, MiB", ",.0f"),
}


@dataclass
class Table:
    title: str
    rows: list[Row]
    # Figures drawn from the rows, each under the words that explain it.
    summary: dict[str, float] = field(default_factory=dict)
    note: str = ""

    def markdown(self) -> str:
        keys = [key for key in COLUMNS if any(key in row for row in self.rows)]
        grid = [
            [COLUMNS[key][0] for key in keys],
            ["---:" if COLUMNS[key][1] else "---" for key in keys],
            *([cell(row, key) for key in keys] for row in self.rows),
        ]
        blocks = [
            f"## {self.title}",
            "\n".join(f"| {' | '.join(line)} |" for line in grid if self.rows),
            "\n".join(
                f"- {label}: {value:,.2f}" for label, value in self.summary.items()
            ),
            self.note,
        ]
        return "\n\n".join(block for block in blocks if block)


def speedup(ours: list[Run], theirs: list[Run]) -> Row:
    """The ratio of the medians, and its range over every pairing of two runs."""
    ratios = [their.seconds / our.seconds for our in ours for their in theirs]
    return {
        "speedup": typical(theirs).seconds / typical(ours).seconds,
        "speedup_range": f"{min(ratios):,.1f} to {max(ratios):,.1f}",
    }


def against_peer(rows: list[Row], peer: str) -> dict[str, float]:
    """The summary of rows that have a time for bncx and one for Corpus Workbench."""
    mean = statistics.geometric_mean(float(row["speedup"]) for row in rows)
    losses = [float(row["ms"]) - float(row["cwb_ms"]) for row in rows]
    return {
        f"bncx against {peer}, geometric mean of times as fast": mean,
        f"Worst loss to {peer}, ms (0 if bncx is never slower)": max(0.0, *losses),
    }


def cell(row: Row, key: str) -> str:
    if key not in row:
        return ""
    text = format(row[key], COLUMNS[key][1]).replace("|", "\\|")
    return f"`{text}`" if key in ("command", "query") else text


class Report:
    """Prints and saves each table as it comes, so a late failure loses none."""

    def __init__(self, corpus: str, json_file: Path | None) -> None:
        self.machine = describe_machine()
        self.corpus = corpus
        self.json_file = json_file
        self.tables: dict[str, Table] = {}
        print(f"- Machine: {self.machine}\n- Corpus: {corpus}", flush=True)

    def add(self, section: str, table: Table) -> None:
        self.tables[section] = table
        print(f"\n{table.markdown()}", flush=True)
        if self.json_file:
            figures = {"machine": self.machine, "corpus": self.corpus, **self.tables}
            self.json_file.write_text(
                json.dumps(figures, indent=2, default=vars) + "\n"
            )


def describe_machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    details = cpu_info.read_text() if cpu_info.exists() else ""
    model = re.search(r"model name\s*: (.+)", details)
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / (1 << 30)
    return (
        f"{model[1] if model else platform.machine()}, {core_count()} cores, "
        f"{memory:.0f} GiB, {platform.system()}"
    )
