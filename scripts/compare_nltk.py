#!/usr/bin/env python3
"""Compares bncx with NLTK: its BNC reader, and its perceptron tagger.

It needs the packages bncx and nltk. Times are CPU-seconds, with bncx on one thread.
"""

import argparse
import gc
import importlib
import random
import sys
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import bncx

Result = TypeVar("Result")

STREAMS = ("words", "tagged_words", "sents", "tagged_sents")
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


def first_tags(sentence: Iterable[tuple[str, str | None]]) -> list[tuple[str, str]]:
    return [(word, (tag or "")[:3]) for word, tag in sentence if word]


def compare_taggers(train: Path, test: Path, every: int, scratch: Path) -> None:
    """NLTK learns slowly, so both learn from the same few texts, and NLTK in one pass."""
    lessons = bncx.index(sorted(train.rglob("*.xml"))[::every], scratch / "train")
    exam = bncx.index(sorted(test.rglob("*.xml"))[::every], scratch / "test", threads=1)
    model = scratch / "c5.model"
    learnt = lessons.tagger_train(model)["tokens"]
    tagger = nltk.tag.PerceptronTagger(load=False)
    random.seed(0)
    sentences = map(first_tags, lessons.tagged_sents(c5=True))
    tagger.train([sentence for sentence in sentences if sentence], nr_iter=1)
    given = [first_tags(sentence) for sentence in exam.tagged_sents(c5=True)]
    words = [[word for word, _ in sentence] for sentence in given]
    theirs, slow = timed(lambda: [tagger.tag(sentence) for sentence in words])
    ours, fast = timed(lambda: exam.tagger_test(model)[0])
    tokens = sum(map(len, given))
    agreeing = sum(a == b for pair in zip(given, theirs) for a, b in zip(*pair))
    print(f"Learnt from {learnt:,} tokens, tested on {tokens:,}")
    print(
        f"NLTK: {tokens / slow:,.0f} tokens a second, {agreeing / tokens:.2%} agreement"
    )
    print(f"bncx: {tokens / fast:,.0f} tokens a second, {ours['tag']:.2%} agreement")
    print(f"{slow / fast:.0f} times as fast, with the loading of its model")


def compare_splitting(test: Path, model: Path, scratch: Path) -> None:
    """How far a corpus's counts survive being exported as text, and split and tagged afresh."""
    original = bncx.index(test, scratch / "test")
    original.export("text", scratch / "test.txt")
    again, seconds = timed(
        lambda: bncx.index(scratch / "test.txt", scratch / "again", tagger=model)
    )
    ours, theirs = (
        Counter(first_tags(one.tagged_words(c5=True))) for one in (again, original)
    )
    print(f"By word and first tag: {(ours & theirs).total() / theirs.total():.2%}")
    words = Counter(again.words()) & Counter(original.words())
    print(f"By word: {words.total() / theirs.total():.2%}")
    print(f"Split, tagged and indexed: {ours.total() / seconds:,.0f} tokens a second")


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
    options = parser.parse_args()
    corpus = options.corpus.resolve()
    warnings.simplefilter("ignore", bncx.Note)
    with tempfile.TemporaryDirectory() as scratch:
        if options.what == "streams":
            compare_streams(corpus, options.every, Path(scratch))
        elif options.what == "tagger" and options.train:
            compare_taggers(options.train, corpus, options.every, Path(scratch))
        elif options.what == "splitting" and options.model:
            compare_splitting(corpus, options.model, Path(scratch))
        else:
            sys.exit("`tagger` needs --train, and `splitting` needs --model")


if __name__ == "__main__":
    main()
