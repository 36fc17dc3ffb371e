"""A help page that needs no network and no checkout, written from the registry of functions."""

from __future__ import annotations

import re
from collections import defaultdict
from html import escape
from importlib.resources import files
from string import Template
from typing import TYPE_CHECKING

import riskfuncs
from addin.actions import places
from addin.files import write_whole
from addin.host_texts import translated
from riskfuncs.i18n import gettext, language
from xlsx_templates import TEMPLATES
from xlsx_templates.wording import say

if TYPE_CHECKING:
    from riskfuncs.formulas.registry import CellFunction


def help_page() -> str:
    """Write the page in the current language, and return its path."""
    from riskfuncs.formulas.registry import functions
    from riskfuncs.models.catalogue import METHODS

    families: dict[str, list[CellFunction]] = defaultdict(list)
    for function in functions().values():
        families[gettext(function.category)].append(function)
    layout = translated(files(__package__).joinpath("help.html").read_text(encoding="utf-8"), _prose)
    page = Template(layout).substitute(
        lang=language(),
        version=riskfuncs.__version__,
        templates="\n".join(
            _row(f"<code>{name}</code>", escape(say(entry.title, language())))
            for name, entry in TEMPLATES.items()
        ),
        models=", ".join(f"<code>{name}</code>" for name in METHODS),
        index="\n".join(
            _row(escape(family), " ".join(f'<a href="#{one.name}">{one.name}</a>' for one in members))
            for family, members in families.items()
        ),
        functions="\n".join(
            f"<h2>{escape(family)}</h2>\n" + "\n".join(map(_entry, members))
            for family, members in families.items()
        ),
    )
    path = places.scratch() / "help.html"
    write_whole(path, page.encode())
    return str(path)


def _entry(function: CellFunction) -> str:
    names = ", ".join(f"[{one.name}]" if one.optional else one.name for one in function.parameters)
    paragraphs = [gettext(function.help), *filter(None, gettext(function.details).split("\n\n"))]
    arguments = [_row(f"<code>{one.name}</code>", _prose(gettext(one.help))) for one in function.parameters]
    return "\n".join(
        [
            f'<h3 id="{function.name}">{function.name}({names})</h3>',
            *(f"<p>{_prose(paragraph)}</p>" for paragraph in paragraphs),
            "<table>",
            *arguments,
            "</table>",
        ]
    )


def _prose(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text))


def _row(*cells: str) -> str:
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"
