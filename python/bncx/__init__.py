"""An indexer and query tool for the British National Corpus and other texts.

    import bncx

    corpus = bncx.index("BNC/Texts", index="bnc.index")   # later: bncx.open("bnc.index")
    corpus.collocates(hw="tea", by="hw")

Each command of the `bncx` program is a function here or a method of `Corpus`, with its
options as keywords.
"""

from ._native import VERSION

# Names are loaded when they are first used, so that the `bncx` command starts sooner.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from .building import check, generate, index, merge, remove, upgrade, verify
    from .corpus import Corpus, open, tags
    from .errors import (
        Error,
        FileError,
        IndexFormatError,
        InputError,
        NoIndexError,
        Note,
        QueryError,
        UsageError,
    )
    from .streams import Sentence, Stream
    from .table import Table
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'bncx' has no attribute {name!r}")
        from . import building, corpus, errors

        home = next(one for one in (errors, corpus, building) if name in vars(one))
        return vars(home)[name]

    def __dir__() -> list[str]:
        return __all__


__version__: str = VERSION

__all__ = [
    "Corpus",
    "Error",
    "FileError",
    "IndexFormatError",
    "InputError",
    "NoIndexError",
    "Note",
    "QueryError",
    "Sentence",
    "Stream",
    "Table",
    "UsageError",
    "check",
    "generate",
    "index",
    "merge",
    "open",
    "remove",
    "tags",
    "upgrade",
    "verify",
]
