"""Corpus and index folders: listing, linking, and the page cache."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path


def files_under(folder: Path) -> list[Path]:
    walk = os.walk(folder, followlinks=True)
    return sorted(Path(parent, name) for parent, _, names in walk for name in names)


def xml_files(folder: Path) -> list[Path]:
    return [file for file in files_under(folder) if file.suffix.lower() == ".xml"]


def total_bytes(files: Iterable[Path]) -> int:
    return sum(file.stat().st_size for file in files)


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def mirror(files: Iterable[Path], source: Path, target: Path) -> None:
    """Hard-links files where it can: replace them, and never write to them."""
    for file in files:
        twin = target / file.relative_to(source)
        twin.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(file.resolve(), twin)
        except OSError:
            shutil.copyfile(file, twin)


def warm(files: Iterable[Path]) -> None:
    """Reads files into the page cache, so that the first contender is not slowed."""
    buffer = bytearray(1 << 20)
    for file in files:
        with file.open("rb", buffering=0) as stream:
            while stream.readinto(buffer):
                pass


def evict(files: Iterable[Path]) -> None:
    """Drops files from the page cache, which needs no privileges."""
    # Dirty pages would stay.
    os.sync()
    for file in files:
        with file.open("rb") as stream:
            os.posix_fadvise(stream.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
