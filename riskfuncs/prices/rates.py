"""Telling interest rates from prices by their names. A rate may fall to a third, but it has no splits."""

import re

from riskfuncs.parsing.aliases import any_alias
from riskfuncs.parsing.headings import words_of
from riskfuncs.parsing.words import plain


def _aliases(key: str) -> str:
    """Other languages' words, as a further alternative of a pattern."""
    return "|" + any_alias("rate_names", key, plain)


_RATE_WORDS = re.compile(
    plain(
        r"interests?|yields?|ytm|overnight|repo|ois|irs|cds|fedfunds|effr|dff|dgs\d+(mo)?|dtb\d+|"
        r"(bist)?tlrefk?|sofr|sonia|estr|eonia|saron|tonar?|corra|selic|ruonia|\w+ibor|"
        r"\w*zins\w*|\w*rendite\w*|intérêts?|rendements?|interés|interesse|"
        r"rendimientos?|rendimento|rentabilidad|juros|\w*(?<!cor)rente|\w*ränta|\w*räntan|oprocentowanie|"
        r"rentowność|доходность|ставка|\w*(利率|金利|收益率|利回り)\w*"
    )
    + _aliases("rate")
    + rf"{_aliases('stem')}\w*"
)
# These name exchange rates too.
_LOOSE_WORDS = re.compile(
    r"rates?|taux|tasas?|tass[oi]|taxas?|stopa|\w*satz|%|percent|pct|prozent|bps?" + _aliases("loose")
)
_PRICE_WORDS = re.compile(
    r"exchange|fx|change|cambio|prices?|index|indices|etf|fund|fonds|nav|shares?|stock|inc|corp|plc|trust|"
    r"futures?" + _aliases("price")
)
_TENOR_UNIT = r"[dwmy]|wk|mo|yr|(?:week|month|year)s?" + _aliases("tenor")
_TENOR = re.compile(rf"(?:[a-z]{{3}} )?\d+(?:\.\d)? ?(?:{_TENOR_UNIT})")


def names_a_rate(label: str, strictly: bool = False) -> bool:
    """`strictly` is for a title or a file's name, where "rates" may be any kind of quotes."""
    words = words_of(label.replace("€STR", "ESTR"))
    if any(map(_PRICE_WORDS.fullmatch, words)):
        return False
    return any(
        _RATE_WORDS.fullmatch(word) or (not strictly and _LOOSE_WORDS.fullmatch(word)) for word in words
    )


def is_tenor(label: str) -> bool:
    return _TENOR.fullmatch(plain(label)) is not None
