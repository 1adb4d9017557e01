"""`bncx serve` under many clients at once, on loopback."""

import http.client
import json
import math
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from .process import BenchmarkError, progress, run
from .report import Row, Table
from .workload import Workload

CLIENTS = 32
SECONDS = 30
# Longer than the server's own limit, so that its refusal is what gets reported.
PATIENCE_SECONDS = 90
MEMORY_READINGS = 30

REQUESTS: dict[str, tuple[str, dict[str, str]]] = {
    "concordance": ("query", {"hw": "time", "tokens": "true"}),
    "sorted concordance": ("query", {"hw": "storm", "sort": "right"}),
    "count of a tag pair": ("query", {"query": "_AJ0 _NN1", "count": "true"}),
    "frequency breakdown": ("freq", {"hw": "take", "by": "word,c5"}),
    "collocates": ("collocates", {"hw": "tea"}),
    "distribution": ("distribution", {"hw": "say", "by": "type"}),
    "ranked search": ("search", {"words": "storm damage", "limit": "20"}),
    "passage": ("show", {"text": "{text}", "at": "0", "tokens": "true"}),
    "outline": ("outline", {"text": "{text}"}),
    "info": ("info", {}),
}


@dataclass(frozen=True)
class Server:
    pid: int
    address: str

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(self.address, timeout=PATIENCE_SECONDS)

    def memory_mib(self) -> float:
        """Where the system tells them apart, the index's mapped pages are left out."""
        status = Path(f"/proc/{self.pid}/status")
        for line in status.read_text().splitlines() if status.exists() else []:
            if line.startswith("RssAnon:"):
                return int(line.split()[1]) / 1024
        return int(run("ps", "-o", "rss=", "-p", self.pid).output) / 1024


@dataclass(frozen=True)
class Exchange:
    name: str
    ms: float
    error: str = ""


def measure(load: Workload, seconds: float = SECONDS) -> Table:
    progress(f"serve: {CLIENTS} clients for {seconds:g} s")
    with serving(load) as server, ThreadPoolExecutor(CLIENTS) as pool:
        targets = request_targets(server)
        started = time.perf_counter()
        clients = [
            pool.submit(client, server, targets, number, started + seconds)
            for number in range(CLIENTS)
        ]
        memory = []
        for _ in range(MEMORY_READINGS):
            time.sleep(seconds / MEMORY_READINGS)
            memory.append(server.memory_mib())
        exchanges = [exchange for each in clients for exchange in each.result()]
        elapsed = time.perf_counter() - started
    if failed := [each for each in exchanges if each.error]:
        raise BenchmarkError(
            f"{len(failed):,} of {len(exchanges):,} requests failed; "
            f"the first was {failed[0].name}: {failed[0].error}"
        )
    rows = [
        latencies(name, times)
        for name in REQUESTS
        if (times := [each.ms for each in exchanges if each.name == name])
    ]
    rows.append(latencies("all", [each.ms for each in exchanges]))
    third = MEMORY_READINGS // 3
    summary = {
        "Requests a second": len(exchanges) / elapsed,
        "The server's most MiB in the first third": max(memory[:third]),
        "The server's most MiB in the last third": max(memory[-third:]),
    }
    note = (
        f"{CLIENTS} clients for {seconds:g} s, with no error. Each asks again as soon as "
        "it has its answer, so the times are mostly spent in the queue. The clients share "
        "the server's cores. On Linux, memory leaves out mapped index pages."
    )
    return Table("Web server", rows, summary, note)


@contextmanager
def serving(load: Workload) -> Iterator[Server]:
    command = [load.bncx.program, "serve", "--port", "0", "--quiet", "-i", load.index]
    with subprocess.Popen(
        [str(part) for part in command], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            if not (url := process.stdout and process.stdout.readline().strip()):
                raise BenchmarkError("bncx serve did not start")
            yield Server(process.pid, urlsplit(url).netloc)
        finally:
            process.terminate()


def fetch(connection: http.client.HTTPConnection, target: str) -> bytes:
    connection.request("GET", target)
    reply = connection.getresponse()
    body = reply.read()
    if reply.status != http.client.OK:
        raise BenchmarkError(f"{target} gave {reply.status}: {body.decode().strip()}")
    return body


def request_targets(server: Server) -> list[tuple[str, str]]:
    """Each request's name and address. Each is tried once, which also warms the server."""
    with closing(server.connect()) as connection:
        text = json.loads(fetch(connection, "/api/texts?limit=1"))["rows"][0]["text"]
        targets = []
        for name, (view, parameters) in REQUESTS.items():
            filled = {key: value.format(text=text) for key, value in parameters.items()}
            target = f"/api/{view}?{urlencode(filled)}"
            fetch(connection, target)
            targets.append((name, target))
    return targets


def client(
    server: Server, targets: list[tuple[str, str]], first: int, deadline: float
) -> list[Exchange]:
    """Goes round the requests on one connection, until the deadline or an error."""
    exchanges = []
    with closing(server.connect()) as connection:
        for name, target in islice(cycle(targets), first, None):
            if (started := time.perf_counter()) >= deadline:
                break
            try:
                fetch(connection, target)
            except (BenchmarkError, OSError, http.client.HTTPException) as error:
                exchanges.append(Exchange(name, 0, repr(error)))
                break
            exchanges.append(Exchange(name, (time.perf_counter() - started) * 1000))
    return exchanges


def latencies(name: str, times: list[float]) -> Row:
    ordered = sorted(times)
    shares = {"median_ms": 0.5, "p95_ms": 0.95, "p99_ms": 0.99, "slowest_ms": 1}
    row: Row = {"name": name, "requests": len(ordered)}
    for key, share in shares.items():
        row[key] = ordered[math.ceil(share * len(ordered)) - 1]
    return row
