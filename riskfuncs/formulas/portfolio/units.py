"""Units in the cells and headings of the portfolio tables. None is ever applied, so each is refused."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.headed_tables import OtherUnit
from riskfuncs.formulas.cells.values import read_number, refuse_error
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.currencies import CURRENCIES

_SCALE = r"\b(bin|milyon|milyar|thousands?|millions?|billions?|k|m|mn|mm|mio|mln|bn)\b|000"
_PERCENT = r"[%％‰]|percent|per cent|yüzde|yuzde|\bpct\b"
_SIGNS = r"[$¢£¤¥֏؋৳฿៛\u20a0-\u20cf﷼＄￡￥]"
_OTHER_MONEY = (
    "tl ytl trl lira lirasi liras dolar dolari dollar dollars euro euros avro sterlin sterling pound pounds "
    "yen frank franc francs kr zł руб ars bhd clp cop dzd egp gel iqd irr jod kes lyd mad ngn omr pen pkr "
    "rmb rsd tnd twd uah uzs vnd"
)
_MONEY_WORDS = "|".join([*sorted(map(fold, CURRENCIES)), *_OTHER_MONEY.split()])
_MONEY = rf"(?<![^\W\d])({_MONEY_WORDS})(?![^\W\d])|{_SIGNS}"
_MEASURES = (
    r"\b(value|de[gğ]er|weight|a[gğ]irli[kgğ]|oran|ratio|fraction|proportion|allocation|da[gğ]ilim|kesir"
    r"|(share|part) (of|in)\b|of (the )?(book|portfolio|total|nav)|(book|portfolio) share"
    r"|(portf[oö]y|toplam|defter)\w* (i[cç]indeki )?pay)"
)

IN_FULL = OtherUnit(re.compile(_SCALE), "Write the figures in full")
IN_MONEY = OtherUnit(re.compile(f"{_SCALE}|{_PERCENT}"), "Write the figures in full, in the base currency")
IN_UNITS = OtherUnit(
    re.compile(f"{_SCALE}|{_PERCENT}|{_MONEY}|{_MEASURES}"),
    'Write amounts in full, in units or with "value" beside them in a column headed unit',
)
IN_PERCENT = OtherUnit(
    re.compile(r"\b(bps?|basis|baz|spread|margin|marj|ek getiri)\b"), "Write the whole rate in percent"
)
IN_BASIS_POINTS = OtherUnit(re.compile(_PERCENT), "Write the changes in basis points")
AS_SHARES = OtherUnit(re.compile(_PERCENT), "Write a rise of ten percent as 10% or 0.1")

_MARK = re.compile(f"{_PERCENT}|{_MONEY}")
_BESIDE_A_NUMBER = re.compile(rf"{_PERCENT}|{_SIGNS}|(?!(?<=[\d.,])e[-+]?\d)[^\W\d_]")
_TITLE_MONEY = "(tl|try|usd|eur|türk lirasi|lira)"
_SCALED_TITLE = re.compile(
    rf"\b(bin|milyon|milyar|thousands?|millions?|mn|mio)( of)? {_TITLE_MONEY}\b|\bin (thousands|millions)\b"
    rf"|\b{_TITLE_MONEY} ?(['’]?000|thousands?|millions?|mn|mio)\b"
)
_QUOTED = re.compile('"[^"]*"')


def names_a_unit(text: str) -> bool:
    """Whether it holds a currency's sign, code or name, or a percent sign."""
    return _MARK.search(fold(text)) is not None


def refuse_unit(cell: object, place: str, unit: OtherUnit) -> None:
    """For a number with a sign or a word beside it."""
    refuse_error(cell, place)
    if isinstance(cell, str) and any(map(str.isdigit, cell)) and _BESIDE_A_NUMBER.search(fold(cell)):
        raise InputError(
            f"{place} is {quoted(cell)}, but a currency, percent or word in a cell is never applied. "
            f"{unit.advice}, as bare numbers."
        )


def refuse_scaled(titles: Sequence[Sequence[Any]], name: str) -> None:
    """Banks' tables are often in thousands, and say so only in a title."""
    for number, row in enumerate(titles, 1):
        # A desk workbook's warning line may quote a position's name, which says nothing of the table.
        texts = (fold(_QUOTED.sub("", " ".join(cell.split()))) for cell in row if isinstance(cell, str))
        for found in filter(None, map(_SCALED_TITLE.search, texts)):
            raise InputError(
                f"Row {number} of {name} says {quoted(found[0])}, but a unit in a title is never applied. "
                "Write the amounts in full, and take it out of the title."
            )


def bare_number(unit: OtherUnit) -> Callable[[object, str], float]:
    def read(cell: object, place: str) -> float:
        refuse_unit(cell, place, unit)
        return read_number(cell, place)

    return read
