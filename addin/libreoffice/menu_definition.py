"""The Risk menu, as LibreOffice's Addons.xcu. Each command is a method of `extension.menu.Commands`."""

from xml.sax.saxutils import escape

from addin.host_texts import menu_languages
from riskfuncs.i18n import conventions, language
from xlsx_templates import LANGUAGES, TEMPLATES
from xlsx_templates.wording import Text, say

_MENU_URL = "service:org.riskfuncs.Menu?"
_IN_CALC = '<prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>'
_SEPARATOR = '<prop oor:name="URL"><value>private:separator</value></prop>'


def _entries() -> list[str]:
    job_sheets = [_command(conventions(lang).name, "new_job_sheet", lang) for lang in menu_languages()]
    return [
        _submenu(Text("New Workbook from ~Selection"), _templates("new_from_selection")),
        _submenu(Text("New Workbook from ~File"), _templates("new_from_file")),
        _SEPARATOR,
        _submenu(Text("New ~Job Sheet"), job_sheets),
        _command(Text("~Run Batch"), "run_batch"),
        _command(Text("S~top Batch"), "stop_batch"),
        _SEPARATOR,
        _command(Text("~Explain This Error"), "explain_error"),
        _command(Text("Re~pair Formulas"), "repair_formulas"),
        _command(Text("Save a ~Copy for Excel"), "save_for_excel"),
        _SEPARATOR,
        _command(Text("Se~lf-Test"), "self_test"),
        _command(Text("~Help"), "help"),
    ]


def _templates(command: str) -> list[str]:
    """Every template in each language. A title's language is the workbook's."""
    entries = []
    for lang in menu_languages():
        entries += [
            _command(say(entry.title, lang), command, name, lang) for name, entry in TEMPLATES.items()
        ]
        entries.append(_SEPARATOR)
    return entries[:-1]


def menu_xml() -> str:
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    oor:name="Addons" oor:package="org.openoffice.Office">
<node oor:name="AddonUI"><node oor:name="OfficeMenuBar">
<node oor:name="org.riskfuncs.menu" oor:op="replace">{_IN_CALC}{_submenu("Ris~k", _entries())}</node>
</node></node>
</oor:component-data>
"""


def _submenu(title: Text | str, entries: list[str]) -> str:
    # LibreOffice orders the entries by their nodes' names.
    nodes = "".join(
        f'\n<node oor:name="entry{position:02}" oor:op="replace">{entry}</node>'
        for position, entry in enumerate(entries)
    )
    return f'{_title(title)}<node oor:name="Submenu">{nodes}</node>'


def _command(title: Text | str, *words: str) -> str:
    """`words` are the method's name and its arguments."""
    return f'{_title(title)}<prop oor:name="URL"><value>{_MENU_URL}{"/".join(words)}</value></prop>'


def _title(title: Text | str) -> str:
    """LibreOffice takes the title in its own interface language if we have it, and else the en-US one."""
    languages = {"en-US": language()} | {lang: lang for lang in LANGUAGES[1:]}
    values = (
        f'<value xml:lang="{tag}">{escape(say(title, lang))}</value>' for tag, lang in languages.items()
    )
    return f'<prop oor:name="Title">{"".join(values)}</prop>'
