"""The law of interfaces: Python has the command line's options, and gives its rows.

The other laws are in `src/tests`.
"""

import json
import random
import re
import subprocess
import sys

import bncx
import pytest
from bncx._operations import catalog

pytestmark = pytest.mark.filterwarnings("ignore::bncx.Note")

OPERATIONS = [one for one in catalog() if one.has_rows and one.name != "tagger_test"]
# Python sets these on the corpus, or has no use for them.
ONLY_IN_A_TERMINAL = {
    "index",
    "format",
    "output",
    "threads",
    "quiet",
    "verbose",
    "help",
}
VALUES = {
    "query": ["{storm}", "_AJ0 _{N}", '[tag="VVD"] []? [class="SUBST"]'],
    "text": ["FIC"],
    "words": ["storm"],
    "headword": ["storm"],
    "queries": ["tests/fixtures/lists/queries.tsv"],
    "n": [2, 3],
    "where": ["type=FICTION", "mode=written"],
    "min_count": [1, 2],
    "then": [" sample=9,1", "slot=R1"],
    "limit": [3],
    "offset": [1],
    "order_by": ["count:desc", "text"],
}


def run(*arguments):
    command = [sys.executable, "-m", "bncx", *map(str, arguments)]
    return subprocess.run(command, check=False, capture_output=True, text=True)


def draw(chance, operation):
    for option in operation.options:
        values = VALUES.get(option.keyword) or option.choices
        if option.kind == "switch":
            values = [True]
        if option.keyword in ("count", "explain", "syntax", "ambiguous"):
            continue
        is_usual = option.is_required or option.keyword in ("query", "where")
        if is_usual or (values and chance.random() < 0.2):
            yield option, chance.choice(values)


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda one: one.name)
def test_an_operation_has_the_options_of_its_command(operation):
    usage = run(operation.name, "--help").stdout
    flags = set(re.findall(r"^  (?:-\w, |    )--([a-z0-9-]+)", usage, re.MULTILINE))
    options = [option for option in operation.options if not option.is_positional]
    names = {option.name.replace("_", "-") for option in options}
    assert flags - ONLY_IN_A_TERMINAL == names


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda one: one.name)
def test_random_options_give_the_rows_or_the_refusal_of_the_command(corpus, operation):
    chance = random.Random(operation.name)
    for _ in range(4):
        drawn = list(draw(chance, operation))
        arguments = [operation.name, "--index", corpus.path, "--format=json"]
        for option, value in drawn:
            flag = "--" + option.name.replace("_", "-")
            named = flag if value is True else f"{flag}={value}"
            arguments.append(value if option.is_positional else named)
        printed = run(*arguments)
        keywords = {option.keyword: value for option, value in drawn}
        if printed.returncode:
            with pytest.raises(bncx.Error):
                getattr(corpus, operation.name)(**keywords)
        else:
            rows = list(getattr(corpus, operation.name)(**keywords))
            assert rows == json.loads(printed.stdout), keywords


def test_streams_have_the_tags_and_sentences_that_commands_give(tmp_path, sample):
    treebank = tmp_path / "a.conllu"
    treebank.write_text("1\tBoats\tboat\tNOUN\tNNS\t_\t_\t_\t_\t_\n\n")
    corpus = bncx.index([treebank, sample / "tei"], tmp_path / "index")
    columns = ["first.tag", "first.class"]
    for text in corpus.fileids():
        lines = list(corpus.query("[]", where=f"id={text}", columns=columns))
        lines.sort(key=lambda line: line["start"])
        for column, c5 in zip(columns, [True, False], strict=True):
            streamed = [tag or "" for _, tag in corpus.tagged_words(text, c5=c5)]
            assert streamed == [line[column] for line in lines]
    assert list(corpus.tagged_words("a", c5=True)) == [("Boats", "NNS")]


def test_a_list_means_any_of_its_values(corpus):
    each = [corpus.query(hw=lemma, count=True) for lemma in ("storm", "tea")]
    assert min(each) > 0
    assert corpus.query(hw=["storm", "tea"], count=True) == sum(each)
    with pytest.raises(ValueError, match="empty list"):
        corpus.query(hw=[], where="type=NEWS")


def test_a_note_has_its_code_beside_it(corpus):
    table = corpus.query(hw="the", sample=2)
    assert table.note_codes == ["random-sample"]
    assert len(table.notes) == 1
