"""What the sections of one comparison share."""

from dataclasses import dataclass
from pathlib import Path

from .process import Run
from .programs import Bncx
from .report import Row


@dataclass(frozen=True)
class Workload:
    bncx: Bncx
    corpus: Path
    files: list[Path]
    tokens: int
    # bncx's index of the corpus, whole between sections.
    index: Path
    work: Path
    rounds: int
    # Another bncx to compare with, such as an earlier release.
    baseline: Bncx | None = None


def build_row(name: str, build: Run, input_bytes: int, tokens: int) -> Row:
    return {
        "name": name,
        "seconds": build.seconds,
        "mb_per_s": input_bytes / 1e6 / build.seconds,
        "million_tokens_per_s": tokens / 1e6 / build.seconds,
        "peak_mib": build.peak_mib,
    }
