"""Texts for users that keep their template and values, so that they can be translated later."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Real
from string import Formatter
from typing import Any

import numpy as np

from riskfuncs.i18n.conventions import conventions
from riskfuncs.i18n.languages import ENGLISH, gettext, language


@dataclass(frozen=True)
class Option:
    """A setting that a message tells the user to give. Each host spells it in its own way."""

    name: str
    value: object = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value!r}"


Spelling = Callable[[Option], str]


class Message(str):
    """An English text that can be translated: `Message("Row {row} is blank.", row=3)`.

    The template must be a literal, which the catalogue is made from. Numbers and dates among the values are
    written as the language writes them, and messages and errors among them are translated too. String
    operations give a plain English `str`, so compose with placeholders or `join` only.

    `code` names the message for sheets and programs that test for it.
    """

    template: str
    values: dict[str, Any]
    code: str

    def __new__(cls, template: str, /, *, code: str = "", **values: Any) -> "Message":
        # An error's traceback would keep its arrays alive, and its text depends on the current language.
        values = {key: _text_of(value) for key, value in values.items()}
        self = super().__new__(cls, _filled(template, values, ENGLISH, str))
        self.template, self.values, self.code = template, values, code
        return self

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), self.values


def join(separator: str, parts: Iterable[object]) -> Message:
    """Join texts and keep them translatable. `separator` may be a `Message`. Their codes are joined too."""
    values = {f"part{index}": part for index, part in enumerate(parts)}
    codes = dict.fromkeys(code for part in values.values() if (code := getattr(part, "code", "")))
    template = "{separator}".join(f"{{{key}}}" for key in values)
    return Message(template, code=" ".join(codes), separator=separator, **values)


def translate(text: object, lang: str | None = None, spell: Spelling = str) -> str:
    """A `Message` or an error as plain text in `lang`, by default the current language.

    Anything else is given as `str` gives it. `spell` writes each `Option` that the message names.
    """
    text = _text_of(text)
    if not isinstance(text, Message):
        return str(text)
    lang = lang or language()
    return _filled(gettext(text.template, lang), text.values, lang, spell)


def _text_of(value: object) -> object:
    if not isinstance(value, BaseException):
        return value
    return value.args[0] if value.args and isinstance(value.args[0], Message) else str(value)


def _filled(template: str, values: dict[str, Any], lang: str, spell: Spelling) -> str:
    return _Localiser(lang, spell).vformat(template, (), values) if values else template


@dataclass
class _Localiser(Formatter):
    lang: str
    spell: Spelling

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return translate(value, self.lang, self.spell)
        if isinstance(value, Option):
            return self.spell(value)
        if isinstance(value, np.datetime64) and isinstance(
            day := value.astype("M8[D]").item(), datetime.date
        ):
            value = day
        if isinstance(value, datetime.date) and not format_spec:
            return conventions(self.lang).date(value)
        if isinstance(value, Real):
            return conventions(self.lang).number(format(value, format_spec))
        return format(value, format_spec)
