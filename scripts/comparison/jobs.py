"""The pages, lists and tables that users wait for: bncx beside Corpus Workbench."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from .cwb import Cwb
from .process import Run, in_warm_turns, progress, typical
from .report import Row, Table, against_peer, speedup
from .workload import Workload

# What bncx shows unless told otherwise, which CQP is told to show too.
CONTEXT = "set Context 10 words; set PrintStructures 'text_id';"
FIRST_PAGE = "size Hits; cat Hits 0 24;"
SORT_BY_RIGHT = "sort Hits by word %c on matchend[1] .. matchend[5];"
NEXT_WORD = "--window 0,1 --min-count 1 --format tsv"


@dataclass(frozen=True)
class Job:
    name: str
    command: str
    by_cwb: Callable[[Cwb], Run]


def in_cqp(query: str, commands: str) -> Callable[[Cwb], Run]:
    script = f"{CONTEXT} Hits = {query}; {commands}"
    return lambda cwb: cwb.run_script(script, keep_output=False)


JOBS = (
    Job("the headword list", "freq --by hw --format tsv", Cwb.list_headwords),
    *(
        Job(
            f"the first page of *{word}*",
            f"query --hw {word}",
            in_cqp(f'[hw="{word}"]', FIRST_PAGE),
        )
        for word in ("lantern", "time")
    ),
    Job(
        "all lines of *time*",
        "query --hw time --format tsv",
        in_cqp('[hw="time"]', "cat Hits;"),
    ),
    *(
        Job(
            f"a sorted page of *{word}*",
            f"query --hw {word} --sort right",
            in_cqp(f'[hw="{word}"]', f"{SORT_BY_RIGHT} {FIRST_PAGE}"),
        )
        for word in ("time", "that")
    ),
    Job(
        "a sample of 100 nouns",
        "query --c5 NN1 --sample 100 --limit 100",
        in_cqp('[c5="NN1"]', "reduce Hits to 100; cat Hits;"),
    ),
    *(
        Job(
            f"the next word after *{word}*",
            f"collocates --hw {word} {NEXT_WORD}",
            in_cqp(f'[hw="{word}"]', "group Hits matchend[1] word;"),
        )
        for word in ("lantern", "time")
    ),
    Job(
        "adjective and noun pairs",
        """freq 'a:[c5="AJ0"] n:[c5="NN1"]' --by a.hw,n.hw --format tsv""",
        in_cqp('[c5="AJ0"] [c5="NN1"]', "group Hits matchend hw by match hw;"),
    ),
    Job(
        "*time* by genre",
        "distribution --hw time --by genre --format tsv",
        in_cqp('[hw="time"]', "group Hits match text_genre;"),
    ),
    Job(
        "trigrams seen 20 times",
        "ngrams 3 --min-count 20 --format tsv",
        partial(Cwb.count_trigrams, least=20),
    ),
)


def measure(load: Workload, cwb: Cwb | None) -> Table:
    rows = [time_job(load, cwb, job) for job in JOBS]
    note = (
        f"Whole processes with their output discarded; medians of {load.rounds}, in "
        "turns, each just after a warming run."
    )
    return Table("Jobs", rows, against_peer(rows, "CWB") if cwb else {}, note)


def time_job(load: Workload, cwb: Cwb | None, job: Job) -> Row:
    progress(job.name)
    arguments = shlex.split(job.command)
    calls = [lambda: load.bncx.ask(load.index, *arguments, keep_output=False)]
    if cwb:
        calls.append(partial(job.by_cwb, cwb))
    ours, *peers = in_warm_turns(calls, load.rounds)
    row: Row = {"name": job.name, "command": job.command}
    row["ms"] = typical(ours).seconds * 1000
    for theirs in peers:
        row |= {"cwb_ms": typical(theirs).seconds * 1000} | speedup(ours, theirs)
    return row
