"""The catalogues, and the choice of the current language."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

LOCALE = Path(__file__).with_name("locale")
ENGLISH = "en"
LANGUAGES = (ENGLISH, *sorted(path.parts[-3] for path in LOCALE.glob("*/LC_MESSAGES/riskfuncs.mo")))

_default = ENGLISH
_override: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    """The current language: that of the enclosing `using`, or else the last `set_language`, or English."""
    return _override.get() or _default


def set_language(lang: str) -> None:
    """Set the language of errors, warnings and statuses for the whole process: "en" or "tr"."""
    global _default
    _default = _known(lang)


@contextmanager
def using(lang: str | None) -> Iterator[None]:
    """Use another language inside a block. None keeps the current one."""
    token = _override.set(_known(lang) if lang else _override.get())
    try:
        yield
    finally:
        _override.reset(token)


def gettext(english: str, lang: str | None = None, *, context: str = "") -> str:
    """A fixed text in `lang`, by default the current language. Without a translation it stays English.

    `context` tells apart equal English texts that are translated differently.
    """
    if not english:  # the empty key holds the catalogue's header
        return ""
    catalogue = _catalogue(lang or language())
    return catalogue.pgettext(context, english) if context else catalogue.gettext(english)


def _known(lang: str) -> str:
    if lang not in LANGUAGES:
        raise ValueError(f"Unknown language {lang!r}. Use one of: {', '.join(LANGUAGES)}.")
    return lang


@functools.cache
def _catalogue(lang: str) -> NullTranslations:
    if lang == ENGLISH or lang not in LANGUAGES:
        return NullTranslations()
    with (LOCALE / lang / "LC_MESSAGES" / "riskfuncs.mo").open("rb") as file:
        return GNUTranslations(file)
