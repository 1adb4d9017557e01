"""Hit counts as whole processes: bncx beside CQP."""

import statistics
from functools import partial

from .cwb import Cwb
from .process import in_warm_turns, progress, typical
from .report import Row, Table, against_peer, speedup
from .workload import Workload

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


def measure(load: Workload, cwb: Cwb | None) -> Table:
    progress("queries")
    rows = [time_query(load, cwb, query) for query in QUERIES]
    note = (
        f"Whole processes that count every hit; medians of {load.rounds}, in turns, "
        "each just after a warming run."
    )
    if not cwb:
        return Table("Queries", rows, note=note)
    summary = against_peer(rows, "CQP")
    summary["Thread for thread"] = statistics.geometric_mean(
        float(row["cwb_ms"]) / float(row["one_thread_ms"]) for row in rows
    )
    note += " CQP uses one thread, and is given `within text` where a sequence has no other limit."
    return Table("Queries", rows, summary, note)


def time_query(load: Workload, cwb: Cwb | None, query: str) -> Row:
    calls = [partial(load.bncx.count, load.index, query)]
    if cwb:
        calls.append(partial(load.bncx.count, load.index, query, "--threads", 1))
        calls.append(partial(cwb.count, for_cqp(query)))
    ours, *others = in_warm_turns(calls, load.rounds)
    row: Row = {"query": query, "hits": int(ours[0].output)}
    row["ms"] = typical(ours).seconds * 1000
    if others:
        on_one_thread, theirs = others
        row["one_thread_ms"] = typical(on_one_thread).seconds * 1000
        row["cqp_hits"] = int(theirs[0].output)
        row["cwb_ms"] = typical(theirs).seconds * 1000
        row |= speedup(ours, theirs)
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
