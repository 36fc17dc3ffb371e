"""The Risk tab. Its menus list every template in every language."""

from pathlib import Path
from string import Template
from xml.sax.saxutils import escape, quoteattr

from addin.host_texts import menu_languages, translated
from riskfuncs.i18n import conventions
from xlsx_templates import TEMPLATES
from xlsx_templates.wording import say


def ribbon_xml() -> str:
    source = Path(__file__).with_name("ribbon.xml").read_text(encoding="utf-8")
    return Template(translated(source, lambda text: escape(text, {'"': "&quot;"}))).substitute(
        from_selection=_template_menu("OnNewFromSelection"),
        from_file=_template_menu("OnNewFromFile"),
        job_sheet="".join(
            _button("OnNewJobSheet", lang, conventions(lang).name) for lang in menu_languages()
        ),
    )


def _template_menu(callback: str) -> str:
    items = []
    for lang in menu_languages():
        items.append(f'<menuSeparator id="risk{callback}_{lang}" title={quoteattr(conventions(lang).name)}/>')
        items += [_button(callback, f"{name} {lang}", say(t.title, lang)) for name, t in TEMPLATES.items()]
    return "".join(items)


def _button(callback: str, tag: str, label: str) -> str:
    shown = quoteattr(label.replace("&", "&&"))  # A single & marks a shortcut key.
    name = f"risk{callback}_{tag.replace(' ', '_')}"
    return f'<button id="{name}" tag="{tag}" label={shown} onAction="RiskButtons.{callback}"/>'
