"""Updating, checking and compiling the catalogue of one language."""

import datetime
import io
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from addin.translations.extraction import Entry, placeholders
from riskfuncs.i18n.languages import LOCALE

_DATE = datetime.datetime(2026, 1, 1, tzinfo=datetime.UTC)  # fixed, so that equal texts give equal files


def po_path(lang: str) -> Path:
    return LOCALE / lang / "LC_MESSAGES" / "riskfuncs.po"


def read(lang: str) -> Catalog:
    return read_po(io.BytesIO(po_path(lang).read_bytes() if po_path(lang).exists() else b""))


def updated(lang: str, entries: Iterable[Entry]) -> Catalog:
    """A catalogue of just these entries, with the translations and translators' comments that they have."""
    old = read(lang)
    new = Catalog(
        lang,
        header_comment="# Translate each empty msgstr, then run: python -m addin.translations",
        project="riskfuncs",
        version="",
        msgid_bugs_address=" ",
        last_translator=" ",
        language_team=" ",
        creation_date=_DATE,
        revision_date=_DATE,
        fuzzy=False,
    )
    for entry in entries:
        context = entry.context or None
        known = old.get(entry.english, context)
        string, comments = (known.string, known.user_comments) if known else ("", ())
        new.add(entry.english, string, [(entry.file, 0)], user_comments=comments, context=context)
        added = new.get(entry.english, context)
        assert added is not None
        # Babel would flag a text such as "99% sure" as a % format.
        added.flags = {"fuzzy"} if known and known.fuzzy else set()
    return new


def faults(catalogue: Catalog) -> Iterator[str]:
    for message in catalogue:
        english, translation = str(message.id), str(message.string)
        if english and (not translation or message.fuzzy):
            yield f"Not translated: {english!r}"
        elif english and placeholders(english) != placeholders(translation):
            yield f"The placeholders differ: {english!r} and {translation!r}"


def compiled(catalogue: Catalog) -> bytes:
    file = io.BytesIO()
    write_mo(file, catalogue)
    return file.getvalue()


def write(lang: str, catalogue: Catalog) -> None:
    path = po_path(lang)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=110, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(catalogue))
