"""Headings and keywords: how they are compared, and which key each one names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from riskfuncs.parsing.words import choose, fold, plain

_LONGEST_HEADING = 200
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|%")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


@dataclass(frozen=True)
class HeadingPolicy:
    """What does not count when two headings are compared. Letter case never does."""

    ignores_accents: bool
    """Also underscores and repeated spaces."""
    ignores_asides: bool
    """Text in brackets, and percent signs."""


TABLE = HeadingPolicy(ignores_accents=True, ignores_asides=True)
"""Portfolio tables and position files, where "Coupon (%)" is the coupon."""

NOTE = HeadingPolicy(ignores_accents=True, ignores_asides=False)
"""Columns that are not read, where the aside in "Note (rate)" may show that one bears on a figure."""

JOB_SHEET = HeadingPolicy(ignores_accents=False, ignores_asides=False)
"""We write its labels ourselves, and a user's own column "File (old)" must not be taken for File."""


def normalised(text: str, policy: HeadingPolicy = TABLE) -> str:
    """The form in which a heading is compared."""
    text = _folded(text)
    if policy.ignores_asides:
        text = _ASIDE.sub(" ", text)
    return " ".join(plain(text).replace("_", " ").split()) if policy.ignores_accents else text


def asides(text: str) -> str:
    """What a heading says in brackets or with a percent sign, folded."""
    return " ".join(_ASIDE.findall(_folded(text)))


def words_of(text: str) -> list[str]:
    """The words of a price file's header. Vendors combine them freely, so they are matched one by one."""
    return _WORD.findall(plain(_CAMEL_HUMP.sub(" ", text[:_LONGEST_HEADING])))


class Headings:
    """Keys, and the words that name each. `what` names them in an error, as it does for `choose`."""

    def __init__(self, what: str, words: Mapping[str, Iterable[str]], policy: HeadingPolicy = TABLE) -> None:
        self._what, self._words, self._policy = what, words, policy
        self._keys = {normalised(word, policy): key for key, names in words.items() for word in names}

    def find(self, cell: object) -> str | None:
        return self._keys.get(normalised(cell, self._policy)) if isinstance(cell, str) else None

    def choose(self, text: str) -> str:
        """The key that `text` names. Otherwise an error with the nearest keys."""
        return self.find(text) or choose(text, self._words, self._what)


def _folded(text: str) -> str:
    # A Mac may store a letter and its accent as two characters.
    return fold(unicodedata.normalize("NFKC", text[:_LONGEST_HEADING]))
