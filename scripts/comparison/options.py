"""The options that both scripts take."""

import argparse
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .programs import REPOSITORY


def positive(text: str) -> int:
    if (number := int(text)) < 1:
        raise argparse.ArgumentTypeError("must be 1 or more")
    return number


def program(text: str) -> Path:
    if not (found := shutil.which(text)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable file")
    return Path(found).absolute()


def output_file(text: str) -> Path:
    """Refuses at once a file that could not be written at the end of a long run."""
    path = Path(text)
    if path.is_dir() or not path.parent.is_dir():
        raise argparse.ArgumentTypeError("must be a file in a folder that exists")
    return path


def new_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--bncx", type=program, metavar="PATH", help="default: built with cargo"
    )
    parser.add_argument(
        "--work",
        type=Path,
        metavar="DIR",
        # Not the system's temporary folder, which is often held in memory.
        default=REPOSITORY / "target",
        help="where to make a scratch folder, removed at the end (default: target)",
    )
    parser.add_argument(
        "--json", type=output_file, metavar="FILE", help="also save the figures"
    )
    return parser


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="benchmark-", dir=parent) as folder:
        yield Path(folder).resolve()
