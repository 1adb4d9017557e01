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


# Further kinds of query, which keep a speed-up from serving only those above.
MORE_QUERIES = (
    '[word="Whitstable"]',
    '[word="Canterbury"]',
    '[word="un.*able"%c]',
    '[hw="lantern"] [c5="VV.*"]',
    '[word="in"] [word="spite"] [word="of"]',
    '[word=".*ly"] [word=".*ed"]',
    '[c5="PRP"] [c5="AT0"] [c5="NN1"] [c5="PRF"]',
    '[c5="AJ0"]{2,} [c5="NN.*"]',
    '[c5="VM0"] [c5="XX0"]? [c5="AV0"]* [c5="V.I"]',
    '[hw="if"] []* [hw="then"] within s',
    '[c5="AJ0"] [c5="NN1"] within head',
)


def measure(
    load: Workload, cqp: Cqp | None, queries: tuple[str, ...] = QUERIES
) -> Table:
    progress("queries")
    rows = [time_query(load, cqp, query) for query in queries]
    note = f"Whole processes that count every hit; medians of {RUNS} after a warm-up."
    if not cqp:
        return Table("Queries", rows, note=note)
    losses = [float(row["ms"]) - float(row["cqp_ms"]) for row in rows]
    summary = {
        "bncx against CQP, geometric mean of times as fast": statistics.geometric_mean(
            float(row["speedup"]) for row in rows
        ),
        "Thread for thread": statistics.geometric_mean(
            float(row["cqp_ms"]) / float(row["one_thread_ms"]) for row in rows
        ),
        "Worst loss to CQP, ms (0 if bncx is never slower)": max(0.0, *losses),
    }
    note += " The two run in turns. CQP uses one thread, and is given `within text` where a sequence has no other limit."
    return Table("Queries", rows, summary, note)


def time_query(load: Workload, cqp: Cqp | None, query: str) -> Row:
    bncx_runs, one_thread_runs, cqp_runs = [], [], []
    for _ in range(1 + RUNS):
        bncx_runs.append(load.bncx.count(load.index, query))
        if cqp:
            cqp_runs.append(cqp.count(for_cqp(query)))
            one_thread_runs.append(load.bncx.count(load.index, query, "--threads", 1))
    ours = typical(bncx_runs[1:])
    row: Row = {"query": query, "hits": int(ours.output), "ms": ours.seconds * 1000}
    if cqp:
        theirs = typical(cqp_runs[1:])
        row["one_thread_ms"] = typical(one_thread_runs[1:]).seconds * 1000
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
