"""The texts in the add-ins' VBA, XML and HTML files. Each is marked in place, as [[Some words.]]."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from riskfuncs.i18n import LANGUAGES, gettext, language

_PACKAGE = Path(__file__).parent
_SUFFIXES = (".bas", ".cls", ".html", ".xml")
_MARKED = re.compile(r"\[\[(.+?)\]\]", re.DOTALL)


def marked() -> Iterator[tuple[str, str]]:
    """Each marked text, with its file's path in the project."""
    for path in sorted(path for path in _PACKAGE.rglob("*") if path.suffix in _SUFFIXES):
        for text in _MARKED.finditer(path.read_text("utf-8")):
            yield _english(text), path.relative_to(_PACKAGE.parent).as_posix()


def translated(source: str, escape: Callable[[str], str]) -> str:
    """A file's content with its marked texts in the current language, escaped for that kind of file."""
    return _MARKED.sub(lambda text: escape(gettext(_english(text))), source)


def menu_languages() -> list[str]:
    """The languages that a menu offers, with the current one first."""
    return sorted(LANGUAGES, key=lambda lang: lang != language())


def _english(text: re.Match[str]) -> str:
    return " ".join(text[1].split())
