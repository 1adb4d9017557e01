import json
import subprocess
import sys
from pathlib import Path

import bncx
import pytest

SAMPLE = Path(__file__).parents[2] / "data-sample"


@pytest.fixture(scope="session")
def sample():
    return SAMPLE


@pytest.fixture(scope="session")
def corpus(tmp_path_factory):
    return bncx.index(SAMPLE / "bnc", tmp_path_factory.mktemp("sample") / "index")


@pytest.fixture(scope="session")
def program(corpus):
    """The rows that the `bncx` program prints for the sample."""

    def rows(*arguments):
        command = [sys.executable, "-m", "bncx", *arguments]
        command += ["--index", corpus.path, "--format", "json"]
        return json.loads(
            subprocess.run(command, check=True, capture_output=True).stdout
        )

    return rows
