from collections import Counter
from xml.etree import ElementTree

import bncx
import pytest


def in_xml(folder, token):
    """Each sentence's number and tokens, as NLTK's reader takes them from the files."""
    return [
        (s.get("n"), [token(w) for w in s.iter() if w.tag in ("w", "c")])
        for path in sorted(folder.rglob("*.xml"))
        for s in ElementTree.parse(path).iter("s")
    ]


@pytest.mark.parametrize(
    ("method", "options", "token"),
    [
        ("", {}, lambda w: w.text.strip()),
        ("", {"strip_space": False}, lambda w: w.text),
        ("", {"stem": True}, lambda w: w.get("hw", w.text.strip())),
        ("tagged_", {}, lambda w: (w.text.strip(), w.get("pos", w.get("c5")))),
        ("tagged_", {"c5": True}, lambda w: (w.text.strip(), w.get("c5"))),
    ],
)
def test_streams_give_the_tokens_of_the_xml(corpus, sample, method, options, token):
    expected = in_xml(sample / "bnc", token)
    sentences = getattr(corpus, method + "sents")(**options)
    assert [(sentence.num, sentence) for sentence in sentences] == expected
    words = getattr(corpus, method + "words")(**options)
    assert list(words) == [word for _, sentence in expected for word in sentence]


def test_texts_and_parts(corpus):
    news = list(corpus.words("NEW"))
    assert (
        list(corpus.words("news/NEW.xml"))
        == list(corpus.words(where="type=NEWS"))
        == news
    )
    assert list(corpus.words(["REC", "NEW"])) == corpus.words("REC") + news
    assert list(corpus.sents([])) == []
    with pytest.raises(bncx.UsageError, match="Near it: NEW"):
        corpus.words("NEX")


def test_a_long_stream_is_a_sequence(tmp_path):
    bncx.generate(tmp_path / "texts", tokens=50_000)
    corpus = bncx.index(tmp_path / "texts", tmp_path / "index")
    for stream in (corpus.words(), corpus.sents()):
        whole = list(stream)
        assert len(stream) == len(whole)
        assert (stream[-1], stream[1000]) == (whole[-1], whole[1000])
        for cut in (
            slice(900, 40_000),
            slice(-3, None),
            slice(None, None, -997),
            slice(9, 2),
        ):
            assert stream[cut] == whole[cut]
    assert Counter(corpus.words())["the"] == corpus.query('[word="the"]', count=True)
