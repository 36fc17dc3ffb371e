"""Telling interest rates from prices by their names. A rate may fall to a third, but it has no splits."""

import re

from riskfuncs.parsing.vocabulary import plain, words_of

_RATE_WORDS = re.compile(
    plain(
        r"interests?|yields?|ytm|overnight|repo|ois|irs|cds|fedfunds|effr|dff|dgs\d+(mo)?|dtb\d+|"
        r"(bist)?tlrefk?|sofr|sonia|estr|eonia|saron|tonar?|corra|selic|ruonia|\w+ibor|"
        r"faiz\w*|gecelik|verimi?|aofm|\w*zins\w*|\w*rendite\w*|intérêts?|rendements?|interés|interesse|"
        r"rendimientos?|rendimento|rentabilidad|juros|\w*(?<!cor)rente|\w*ränta|\w*räntan|oprocentowanie|"
        r"rentowność|доходность|ставка|\w*(利率|金利|收益率|利回り)\w*"
    )
)
# These name exchange rates too.
_LOOSE_WORDS = re.compile(
    plain(r"rates?|oran(ı|ları)?|taux|tasas?|tass[oi]|taxas?|stopa|\w*satz|%|percent|pct|yüzde|prozent|bps?")
)
_PRICE_WORDS = re.compile(
    plain(
        r"exchange|fx|change|cambio|döviz|kuru?|prices?|fiyatı?|index|indices|endeksi?|etf|fund|fonu?|fonds|"
        r"nav|shares?|hisse|stock|inc|corp|plc|trust|futures?|faizsiz"
    )
)
_TENOR = re.compile(r"(?:[a-z]{3} )?\d+(?:\.\d)? ?(?:[dwmy]|wk|mo|yr|(?:week|month|year)s?|ay|yil)")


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
