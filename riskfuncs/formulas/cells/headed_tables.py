"""Whole tables whose columns are known by their headings, in English or Turkish and in any order."""

import hashlib
import pickle
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.ranges import read_rows
from riskfuncs.formulas.cells.values import is_blank, refuse_error
from riskfuncs.formulas.registry import Argument
from riskfuncs.parsing.words import choose, fold, quoted

# Headings that cannot bear on a figure. "Currency" or "Side" can, so not every unknown one is passed over.
_FREE_TEXT = "notes?|remarks?|comments?|description|not|notlar|aciklama"
_NOTE_WORDS = f"{_FREE_TEXT}|isin|id|ref|reference|trader|counterparty|issuer|referans|karsi taraf|ihracci"
_NOTE_HEADING = re.compile(rf"({_NOTE_WORDS})\b")
# What may follow such a word: "Issuer name" is a note, but "Issuer spread" and "Note rate" may not be.
_PRICING_WORDS = (
    "rate|spread|margin|price|yield|coupon|amount|value|currency|side|index|maturity"
    "|faiz|oran|marj|fiyat|getiri|kupon|tutar|miktar|deger|kur|doviz|yon|endeks|vade"
)
_SURELY_A_NOTE = re.compile(
    rf"({_FREE_TEXT})\b(?! \(?({_PRICING_WORDS})(s|i|u|si)?\b).*"
    rf"|(({_NOTE_WORDS}|name|no|number|code|lei|country|ulke|adi?|unvani?|kodu?|numarasi|\d+)\b[^\w%]*)+"
)
_ROWS_ABOVE_HEADINGS = 20
_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|%")
_WITHOUT_MARKS = str.maketrans("çğöşü_", "cgosu ")


@dataclass(frozen=True, eq=False)
class SentTable:
    """A range as it came. It is read only if the cache has not seen the same cells before."""

    sent: Any
    name: str

    @cached_property
    def fingerprint(self) -> tuple[str, bytes]:
        return self.name, hashlib.sha256(pickle.dumps(self.sent)).digest()

    def rows(self) -> Sequence[Sequence[Any]]:
        frame = self.sent
        if hasattr(frame, "reset_index") and hasattr(frame, "columns"):
            frame = frame.reset_index(drop=frame.index.name is None and frame.index.dtype.kind == "i")
            return [list(frame.columns), *frame.to_numpy(dtype=object).tolist()]
        return read_rows(self.sent, self.name)


def table(help: str) -> Argument:
    return Argument(SentTable, help, is_range=True)


def label_of(cell: object, place: str) -> str:
    """A cell as a name: 2027 is "2027"."""
    refuse_error(cell, place)
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    return " ".join(unicodedata.normalize("NFC", str(cell)).split())


class Vocabulary:
    """Keys, and the other words for each. Case, Turkish marks and anything in brackets do not count."""

    def __init__(self, what: str, words: Mapping[str, str]) -> None:
        self._what = what
        self._words = words
        self._keys = {
            _plain(word): key for key, others in words.items() for word in [key, *others.split(",")] if word
        }

    def find(self, cell: object) -> str | None:
        return self._keys.get(_plain(cell)) if isinstance(cell, str) else None

    def read(self, cell: object, place: str) -> Any:
        try:
            return self.find(cell) or choose(label_of(cell, place), self._words, self._what)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None


class OtherUnit(NamedTuple):
    """What a heading must not say in brackets, as "Amount (thousands)" does, and what to do instead."""

    words: re.Pattern[str]
    advice: str


@dataclass(frozen=True)
class Layout:
    """The columns that a table may have. The first is what a row is known by."""

    headings: Vocabulary
    readers: Mapping[str, Callable[[Any, str], Any]]
    required: tuple[str, ...]
    other_units: Mapping[str, OtherUnit]

    def heading_row(self, rows: Sequence[Sequence[Any]]) -> int | None:
        """Titles may stand above it."""
        known = [
            sum(self.headings.find(cell) is not None for cell in row) for row in rows[:_ROWS_ABOVE_HEADINGS]
        ]
        return known.index(max(known)) if max(known, default=0) >= 2 else None

    def find_headings(self, rows: Sequence[Sequence[Any]], name: str) -> tuple[int, dict[str, int]]:
        """The row of the headings, and each key's column. A column that is not understood is refused."""
        top = self.heading_row(rows)
        if top is None:
            raise InputError(f"{name} has no headings. Its first row must name: {', '.join(self.required)}.")
        columns: dict[str, int] = {}
        for column, cell in enumerate(rows[top]):
            place = f"Column {column + 1} of {name}"
            if is_blank(cell):
                if not all(is_blank(row[column]) for row in rows[top:]):
                    raise InputError(f"{place} is filled but has no heading. Give it one, such as Note.")
            elif not _NOTE_HEADING.match(_plain(label_of(cell, place))):
                key = self._key(cell, place)
                if columns.setdefault(key, column) != column:
                    raise InputError(f"{name} has two columns for {key}. Keep one.")
        for key in (key for key in self.required if key not in columns):
            raise InputError(f"{name} has no column headed {quoted(key)}. Add it.")
        return top, columns

    def unread_columns(self, rows: Sequence[Sequence[Any]], name: str) -> dict[int, str]:
        """The headings of the filled columns that pass as notes, though they may bear on a figure."""
        top, columns = self.find_headings(rows, name)
        return {
            column: label_of(cell, name)
            for column, cell in enumerate(rows[top])
            if column not in columns.values()
            and not all(is_blank(row[column]) for row in rows[top + 1 :])
            and not _SURELY_A_NOTE.fullmatch(" ".join(_folded(cell).translate(_WITHOUT_MARKS).split()))
        }

    def records(self, sent: SentTable) -> Iterator[dict[str, Any]]:
        """The filled cells of each row that has any, read and by key."""
        rows = sent.rows()
        top, columns = self.find_headings(rows, sent.name)
        for number, row in enumerate(rows[top + 1 :], top + 2):
            filled = {key: row[column] for key, column in columns.items() if not is_blank(row[column])}
            if not filled:
                continue
            title = filled.get(self.required[0])
            place = f"row {number} of {sent.name}" + (f" ({quoted(title)})" if isinstance(title, str) else "")
            for key in (key for key in self.required if key not in filled):
                raise InputError(f"The {key} in {place} is blank. Fill it in, or clear the whole row.")
            yield {key: self.readers[key](cell, f"The {key} in {place}") for key, cell in filled.items()}

    def _key(self, cell: object, place: str) -> str:
        try:
            key = self.headings.read(cell, place)
        except InputError as error:
            # Passing over a misspelt "fx" would value a foreign position as if it were at home.
            raise InputError(f'{error} To keep a column unread, start its heading with "Note".') from None
        other = self.other_units.get(key)
        if other and other.words.search(" ".join(_ASIDE.findall(_folded(str(cell))))):
            raise InputError(
                f"{place} is headed {quoted(cell)}, but a unit in a heading is never applied. "
                f"{other.advice}, and take it out of the heading."
            )
        return key


def _folded(text: str) -> str:
    """A Mac may store ö as o and two dots."""
    return fold(unicodedata.normalize("NFKC", text[:200]))


def _plain(text: str) -> str:
    return " ".join(_ASIDE.sub(" ", _folded(text)).translate(_WITHOUT_MARKS).split())
