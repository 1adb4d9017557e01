#!/usr/bin/env python3
"""Compares bncx with NLTK: its BNC reader, and its perceptron tagger.

It needs the package nltk. `streams` needs the package bncx too, and counts CPU-seconds on one
thread. `tagger` and `splitting` run the program, whose time is from its start to its exit.
"""

import argparse
import gc
import html
import importlib
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")

STREAMS = ("words", "tagged_words", "sents", "tagged_sents")
# The program's time is the median of so many.
RUNS = 9
# NLTK has no stubs.
nltk: Any = importlib.import_module("nltk")


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """As `timeit` does, it keeps the garbage collector out of the time."""
    gc.disable()
    started = time.process_time()
    result = work()
    seconds = time.process_time() - started
    gc.enable()
    return result, seconds


def read(corpus: object, stream: str) -> tuple[list[object], float]:
    # Given the stream itself, `list` would ask NLTK for its length, which reads it all twice.
    return timed(lambda: list(chain(getattr(corpus, stream)())))


def compare_streams(folder: Path, every: int, scratch: Path) -> None:
    import bncx

    warnings.simplefilter("ignore", bncx.Note)
    files = sorted(folder.rglob("*.xml"))[::every]
    corpus = bncx.index(files, scratch / "index", threads=1)
    nltk.data.path.append(str(folder))
    names = [path.relative_to(folder).as_posix() for path in files]
    reader = nltk.corpus.reader.BNCCorpusReader(str(folder), names)
    tokens = corpus.info()["tokens"]
    print(f"{len(files)} files, {tokens:,} tokens; tokens a second:\n")
    print(
        "| | NLTK | bncx | times as fast | items that differ |\n| --- | ---: | ---: | ---: | ---: |"
    )
    for name in STREAMS:
        theirs, slow = read(reader, name)
        ours, fast = read(corpus, name)
        differing = sum(a != b for a, b in zip(theirs, ours)) + abs(
            len(theirs) - len(ours)
        )
        rates = f"{tokens / slow:,.0f} | {tokens / fast:,.0f} | {slow / fast:.0f}"
        print(f"| `{name}` | {rates} | {differing} |", flush=True)
        del theirs, ours


def run(program: str, *arguments: object) -> str:
    done = subprocess.run(
        [program, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def tagged_sentences(program: str, index: Path) -> list[list[tuple[str, str]]]:
    """Each word with its tag, or with the first half of an ambiguity tag."""
    declaration, *lines = run(program, "export", "--to", "vrt", "-i", index).split("\n")
    c5 = 1 + re.findall(r"-P (\S+)", declaration).index("c5")
    sentences: list[list[tuple[str, str]]] = [[]]
    for line in lines:
        values = line.split("\t")
        if line == "</s>":
            sentences.append([])
        elif len(values) > c5 and values[0] not in ("", "__UNDEF__"):
            sentences[-1].append((html.unescape(values[0]), values[c5][:3]))
    return [sentence for sentence in sentences if sentence]


def compare_taggers(
    program: str, train: Path, test: Path, every: int, scratch: Path
) -> None:
    """NLTK learns slowly, so both learn from the same few texts, and NLTK in one pass."""
    lessons, exam, model = scratch / "train", scratch / "test", scratch / "c5.model"
    for folder, index in ((train, lessons), (test, exam)):
        run(program, "index", *sorted(folder.rglob("*.xml"))[::every], "-i", index)
    run(program, "tagger", "train", "-i", lessons, "-o", model)
    taught, given = (tagged_sentences(program, index) for index in (lessons, exam))
    tagger = nltk.tag.PerceptronTagger(load=False)
    random.seed(0)
    tagger.train(taught, nr_iter=1)
    words = [[word for word, _ in sentence] for sentence in given]
    theirs, slow = timed(lambda: [tagger.tag(sentence) for sentence in words])
    tokens = sum(map(len, given))
    agreeing = sum(a == b for pair in zip(given, theirs) for a, b in zip(*pair))
    print(f"Learnt from {sum(map(len, taught)):,} tokens, tested on {tokens:,}")
    print(
        f"NLTK: {tokens / slow:,.0f} tokens a second, {agreeing / tokens:.2%} agreement"
    )
    for threads in (1, 2):
        command = ("tagger", "test", model, "-i", exam, "--format", "jsonl")
        times = []
        for _ in range(RUNS):
            started = time.perf_counter()
            row = json.loads(run(program, *command, "--threads", threads))
            times.append(time.perf_counter() - started)
        fast = statistics.median(times)
        print(
            f"bncx --threads {threads}: {tokens / fast:,.0f} tokens a second, "
            f"{row['tag']:.2%} agreement, {slow / fast:.0f} times as fast"
        )


def compare_splitting(program: str, test: Path, model: Path, scratch: Path) -> None:
    """How far a corpus's counts survive being exported as text, and split and tagged afresh."""
    original, again, text = scratch / "test", scratch / "again", scratch / "test.txt"
    run(program, "index", test, "-i", original)
    run(program, "export", "--to", "text", "-i", original, "-o", text)
    run(program, "index", text, "--tagger", model, "-i", again)
    ours, theirs = (
        Counter(chain.from_iterable(tagged_sentences(program, index)))
        for index in (again, original)
    )
    print(f"By word and first tag: {(ours & theirs).total() / theirs.total():.2%}")
    our_words, their_words = (
        Counter(word for word, _ in counts.elements()) for counts in (ours, theirs)
    )
    print(f"By word: {(our_words & their_words).total() / theirs.total():.2%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["streams", "tagger", "splitting"])
    parser.add_argument(
        "corpus", type=Path, help="a folder of BNC XML to read or test on"
    )
    parser.add_argument(
        "--train", type=Path, help="for `tagger`: a folder to learn from"
    )
    parser.add_argument("--model", type=Path, help="for `splitting`: a model")
    parser.add_argument("--every", type=int, default=1, help="take only every Nth file")
    parser.add_argument("--program", default="bncx", help="the bncx to run")
    options = parser.parse_args()
    program, corpus = options.program, options.corpus.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        if options.what == "streams":
            compare_streams(corpus, options.every, Path(scratch))
        elif options.what == "tagger" and options.train:
            compare_taggers(
                program, options.train, corpus, options.every, Path(scratch)
            )
        elif options.what == "splitting" and options.model:
            compare_splitting(program, corpus, options.model, Path(scratch))
        else:
            sys.exit("`tagger` needs --train, and `splitting` needs --model")


if __name__ == "__main__":
    main()
