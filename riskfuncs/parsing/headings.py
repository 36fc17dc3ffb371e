"""The forms in which headings are compared. Letter case never counts."""

import re
import unicodedata

from riskfuncs.parsing.words import fold, plain

LONGEST_HEADING = 200
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|%")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")


def folded(text: str) -> str:
    """For a job sheet, where a user's own column "File (old)" must not be taken for File."""
    # A Mac may store a letter and its accent as two characters.
    return fold(unicodedata.normalize("NFKC", text[:LONGEST_HEADING]))


def normalised(text: str, keep_asides: bool = False) -> str:
    """For portfolio tables, where "Coupon (%)" is the coupon: no accents, underscores or repeated spaces.

    Asides are texts in brackets and percent signs. In "Note (rate)" one shows that a note bears on a figure.
    """
    text = folded(text) if keep_asides else _ASIDE.sub(" ", folded(text))
    return " ".join(plain(text).replace("_", " ").split())


def asides(text: str) -> str:
    """What a heading says in brackets or with a percent sign, folded."""
    return " ".join(_ASIDE.findall(folded(text)))


def words_of(text: str) -> list[str]:
    """The words of a price file's header. Vendors combine them freely, so they are matched one by one."""
    return _WORD.findall(plain(_CAMEL_HUMP.sub(" ", text[:LONGEST_HEADING])))
