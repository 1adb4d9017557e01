"""The `bncx` program."""

import signal
import sys

from ._native import run_program


def main() -> None:
    # Python's own handler would wait for the program to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_program(["bncx", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
