"""A workbook's labels and formulas, in every language at once."""

from collections.abc import Callable
from dataclasses import dataclass, field

from riskfuncs.i18n import LANGUAGES, gettext, translate


@dataclass(frozen=True, init=False)
class Text:
    """A label. `Text("Summary")` takes its translations from the catalogue.

    A template from outside the project has no entries there, and gives its own Turkish: `Text(en, tr)`.
    `context` tells apart equal English labels that are translated differently.
    """

    en: str
    tr: str
    _words: dict[str, str] = field(init=False, repr=False, hash=False)

    def __init__(self, en: str, tr: str | None = None, *, context: str = "") -> None:
        own = {} if tr is None else {"tr": tr}
        self._fill(lambda lang: own.get(lang, gettext(en, lang, context=context)))

    @classmethod
    def by_language(cls, words: Callable[[str], str]) -> "Text":
        """The text that `words(lang)` gives in each language."""
        text = object.__new__(cls)
        text._fill(words)
        return text

    def _fill(self, words: Callable[[str], str]) -> None:
        every = {lang: words(lang) for lang in LANGUAGES}
        vars(self).update(en=every["en"], tr=every.get("tr", every["en"]), _words=every)

    def format(self, **parts: object) -> "Text":
        """Fill in {placeholders} now. A part may itself be a Text."""
        return Text.by_language(
            lambda lang: say(self, lang).format(**{key: say(part, lang) for key, part in parts.items()})
        )


MISSING = Text("n/a")
"""What a cell shows in place of a figure that could not be computed."""


def say(words: object, lang: str) -> str:
    """A Text or a Message in one language. Anything else reads the same in all."""
    if isinstance(words, Text):
        return words._words.get(lang, words.en)
    return translate(words, lang)
