"""The Risk tab. Its menus list every template in every language."""

from pathlib import Path
from string import Template
from xml.sax.saxutils import quoteattr

from xlsx_templates import LANGUAGES, TEMPLATES, Text
from xlsx_templates.wording import say

_LANGUAGE = Text("In English")


def ribbon_xml() -> str:
    layout = Template(Path(__file__).with_name("ribbon.xml").read_text(encoding="utf-8"))
    return layout.substitute(
        from_selection=_template_menu("OnNewFromSelection"),
        from_file=_template_menu("OnNewFromFile"),
        job_sheet="".join(_button("OnNewJobSheet", lang, say(_LANGUAGE, lang)) for lang in LANGUAGES),
    )


def _template_menu(callback: str) -> str:
    items = []
    for lang in LANGUAGES:
        items.append(f'<menuSeparator id="risk{callback}_{lang}" title={quoteattr(say(_LANGUAGE, lang))}/>')
        items += [_button(callback, f"{name} {lang}", say(t.title, lang)) for name, t in TEMPLATES.items()]
    return "".join(items)


def _button(callback: str, tag: str, label: str) -> str:
    shown = quoteattr(label.replace("&", "&&"))  # A single & marks a shortcut key.
    name = f"risk{callback}_{tag.replace(' ', '_')}"
    return f'<button id="{name}" tag="{tag}" label={shown} onAction="RiskButtons.{callback}"/>'
