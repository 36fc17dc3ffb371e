"""The words of other languages that are accepted as input, from `i18n/locale/<language>/aliases.toml`.

Every language's words are always accepted, whatever the current language is.
"""

import functools
import re
from collections.abc import Callable

from riskfuncs.i18n.languages import LOCALE


@functools.cache
def aliases(section: str, lang: str | None = None) -> dict[str, tuple[str, ...]]:
    """For each English key of a section, its words in every language, or in `lang` alone.

    The words are as the files spell them, so fold them before comparing. English has no file.
    """
    merged: dict[str, tuple[str, ...]] = {}
    for language, sections in _files().items():
        if lang in (None, language):
            for key, words in sections.get(section, {}).items():
                merged[key] = (*merged.get(key, ()), *words)
    return merged


def words_for(section: str, key: str) -> tuple[str, ...]:
    """Every language's words for one key. It is empty if no language has the key."""
    return aliases(section).get(key, ())


def any_alias(section: str, key: str, form: Callable[[str], str] = str) -> str:
    """A pattern for any of `words_for`, each in the given `form`. Without words it matches nothing."""
    words = "|".join(re.escape(form(word)) for word in words_for(section, key))
    return f"(?:{words or '(?!)'})"


@functools.cache
def _files() -> dict[str, dict[str, dict[str, list[str]]]]:
    import tomllib

    paths = sorted(LOCALE.glob("*/aliases.toml"))
    return {path.parent.name: tomllib.loads(path.read_text(encoding="utf-8-sig")) for path in paths}
