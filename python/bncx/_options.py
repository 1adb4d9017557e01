"""The options of a build, as the native module takes them."""

from typing import NamedTuple

from ._work import Path


class Reading(NamedTuple):
    """How the native module is to read files."""

    kind: str | None
    also: list[str]
    encoding: str | None
    attributes: list[str]
    path_keys: str | None
    text_column: str | None
    treat: list[str]


class Build(NamedTuple):
    """The other options of a build."""

    update: bool
    strict: bool
    metadata: list[str]
    speakers: list[str]
    tagger: Path | None
    forget: list[str]
    relations: bool
    grammar: Path | None
