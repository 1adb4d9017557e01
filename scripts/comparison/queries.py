"""Hit counts as whole processes: bncx beside CQP."""

import statistics

from .cwb import Cqp
from .process import progress, typical
from .report import Row, Table
from .workload import Workload

RUNS = 5

COMMON_HEADWORD = '[hw="time"]'
TAG_PAIR = '[c5="AJ0"] [c5="NN1"]'
QUERIES = (
    '[hw="lantern"]',
    COMMON_HEADWORD,
    '[c5="NN1"]',
    '[word="the"%c]',
    '[word=".*tion"]',
    '[word="of"] [word="the"]',
    '[hw="heavy"] [c5="NN.*"]',
    TAG_PAIR,
    '[hw="take"] []{0,3} [hw="account"] within s',
    '[hw="be"] [c5="AV0"]? [c5="VVN"] [word="by"]',
    'a:[c5="NN1"] [c5="PRP"] b:[c5="NN1"] :: a.hw = b.hw',
    '[c5="AT0"] [c5="AJ.*"]* [c5="NN.*"] within s',
)


def measure(load: Workload, cqp: Cqp | None) -> Table:
    progress("queries")
    rows = [time_query(load, cqp, query) for query in QUERIES]
    note = f"Whole processes that count every hit; medians of {RUNS} after a warm-up."
    if not cqp:
        return Table("Queries", rows, note=note)
    losses = [float(row["ms"]) - float(row["cqp_ms"]) for row in rows]
    summary = {
        "bncx against CQP, geometric mean of times as fast": statistics.geometric_mean(
            float(row["speedup"]) for row in rows
        ),
        "Worst loss to CQP, ms (0 if bncx is never slower)": max(0.0, *losses),
    }
    note += " The two run in turns. CQP uses one thread, and is given `within text` where a sequence has no other limit."
    return Table("Queries", rows, summary, note)


def time_query(load: Workload, cqp: Cqp | None, query: str) -> Row:
    bncx_runs, cqp_runs = [], []
    for _ in range(1 + RUNS):
        bncx_runs.append(load.bncx.count(load.index, query))
        if cqp:
            cqp_runs.append(cqp.count(for_cqp(query)))
    ours = typical(bncx_runs[1:])
    row: Row = {"query": query, "hits": int(ours.output), "ms": ours.seconds * 1000}
    if cqp:
        theirs = typical(cqp_runs[1:])
        row["cqp_hits"] = int(theirs.output)
        row["cqp_ms"] = theirs.seconds * 1000
        row["speedup"] = theirs.seconds / ours.seconds
    return row


def for_cqp(query: str) -> str:
    """bncx's hits never cross texts; CQP's do unless it is told."""
    is_sequence = query.count("[") > 1
    return f"{query} within text" if is_sequence and " within " not in query else query


def disagreements(table: Table) -> list[str]:
    return [
        f"{row['query']}: bncx counts {row['hits']}, CQP {row['cqp_hits']}"
        for row in table.rows
        if row.get("cqp_hits", row["hits"]) != row["hits"]
    ]
