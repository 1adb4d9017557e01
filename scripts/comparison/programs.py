"""The programs under test: how to build them, and how to call bncx."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .files import remove
from .process import Argument, BenchmarkError, Run, run, run_build

REPOSITORY = Path(__file__).resolve().parents[2]


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def cargo_build(kind: str, name: str) -> Path:
    """Builds the `bin` or `bench` of that name, and returns its executable."""
    command = ["cargo", "build", "--release", f"--{kind}", name]
    built = subprocess.run(
        [*command, "--message-format=json-render-diagnostics"],
        cwd=REPOSITORY,
        stdout=subprocess.PIPE,
        check=False,
    )
    if built.returncode == 0:
        for message in map(json.loads, built.stdout.splitlines()):
            if message.get("executable") and message["target"]["name"] == name:
                return Path(message["executable"])
    raise BenchmarkError(f"{' '.join(command)} failed")


@dataclass(frozen=True)
class Bncx:
    program: Path

    def index(self, source: Path, index: Path, *options: Argument) -> Run:
        """Times a build from nothing."""
        remove(index)
        return run_build(
            self.program, "index", source, "-i", index, "--quiet", *options
        )

    def ask(self, index: Path, *command: Argument, keep_output: bool = True) -> Run:
        return run(self.program, *command, "-i", index, keep_output=keep_output)

    def count(self, index: Path, cql: str, *options: Argument) -> Run:
        return self.ask(index, "query", "--count", "--syntax", "cql", cql, *options)

    def tokens(self, index: Path) -> int:
        info = json.loads(self.ask(index, "info", "--format", "json").output)
        return int(info["tokens"])

    def expect_tokens(self, index: Path, expected: int, origin: str) -> None:
        if (tokens := self.tokens(index)) != expected:
            raise BenchmarkError(
                f"token counts differ: {tokens:,} indexed, {expected:,} {origin}"
            )
