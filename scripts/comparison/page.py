"""The web page in a real browser: from Enter to the first page of a concordance."""

import json
import shutil
import statistics
from pathlib import Path

from .process import progress, run
from .report import Row, Table
from .serve import serving
from .workload import Workload

BROWSER_TESTS = Path(__file__).resolve().parents[2] / "tests" / "browser"
ROUNDS = 7
QUERIES = [
    "{marmalade}",
    "of course",
    "the",
    "_AJ0 _NN1",
    '[hw="take"] []{0,3} [hw="account"] within s',
]


def measure(load: Workload) -> Table:
    title = "The page's first concordance"
    node = shutil.which("node")
    if not node or not (BROWSER_TESTS / "node_modules").exists():
        return Table(title, [], note="Left out: it needs `npm ci` in tests/browser.")
    progress("page: searching in Chromium")
    script = BROWSER_TESTS / "first-page.js"
    with serving(load) as server:
        timed = run(node, script, f"http://{server.address}/", ROUNDS, *QUERIES)
    rows: list[Row] = [
        {
            "query": search["query"],
            "hits": search["hits"],
            "median_ms": statistics.median(search["times"]),
            "slowest_ms": max(search["times"]),
        }
        for search in json.loads(timed.output)
    ]
    note = (
        f"From Enter until the lines are painted, in {ROUNDS} fresh loads of the page at "
        "1,440 by 900 px. Headless Chromium shares the server's cores."
    )
    return Table(title, rows, note=note)
