"""The menu's message boxes and dialogs."""

from __future__ import annotations

from typing import Any

import uno
from com.sun.star.awt.MessageBoxButtons import BUTTONS_OK
from com.sun.star.awt.MessageBoxType import INFOBOX
from com.sun.star.ui.dialogs.TemplateDescription import FILEOPEN_SIMPLE

from .language import gettext
from .office import SETTINGS, service

_TITLE = "Risk"
_OK_BUTTON, _CANCEL_BUTTON = 1, 2
_WIDTH, _MARGIN, _LINE, _LETTERS_IN_A_LINE = 260, 8, 9, 62


def tell(frame: Any, message: str) -> None:
    box = service("awt.Toolkit").createMessageBox(frame.ContainerWindow, INFOBOX, BUTTONS_OK, _TITLE, message)
    box.execute()
    box.dispose()


def pick_price_file() -> str:
    """The file's path, or "" if the user cancels."""
    picker = service("ui.dialogs.FilePicker", FILEOPEN_SIMPLE)
    picker.setTitle(gettext("Choose a price file"))
    picker.appendFilter(gettext("Price files"), ";".join(f"*{suffix}" for suffix in SETTINGS["price_files"]))
    picker.appendFilter(gettext("All files"), "*")
    return uno.fileUrlToSystemPath(picker.getSelectedFiles()[0]) if picker.execute() else ""


def pick_one(frame: Any, question: str, choices: list[str]) -> str:
    """The choice, or "" if the user cancels."""
    field = _ask(frame, question, "ListBox", Height=80, StringItemList=tuple(choices), SelectedItems=(0,))
    return choices[field["SelectedItems"][0]] if field else ""


def ask_text(frame: Any, question: str, default: str) -> str:
    field = _ask(frame, question, "Edit", Height=13, Text=default)
    return field["Text"] if field else ""


def _ask(frame: Any, question: str, kind: str, **settings: Any) -> dict[str, Any]:
    """Show a question over one field. Gives the field's settings after OK, and none after Cancel."""
    model = service("awt.UnoControlDialogModel")

    def add(name: str, kind: str, **values: Any) -> Any:
        control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        for key, value in {"PositionX": _MARGIN, "Width": _WIDTH - 2 * _MARGIN, **values}.items():
            setattr(control, key, value)
        model.insertByName(name, control)
        return control

    text_height = _LINE * sum(len(line) // _LETTERS_IN_A_LINE + 1 for line in question.splitlines())
    field_top = text_height + 2 * _MARGIN
    buttons = {"PositionY": field_top + settings["Height"] + _MARGIN, "Width": 50, "Height": 14}
    add("question", "FixedText", PositionY=_MARGIN, Height=text_height, Label=question, MultiLine=True)
    field = add("field", kind, PositionY=field_top, **settings)
    add("ok", "Button", PositionX=_WIDTH - 112, PushButtonType=_OK_BUTTON, DefaultButton=True, **buttons)
    add("cancel", "Button", PositionX=_WIDTH - 58, PushButtonType=_CANCEL_BUTTON, **buttons)
    model.Title, model.Width, model.Height = _TITLE, _WIDTH, buttons["PositionY"] + 14 + _MARGIN
    dialog = service("awt.UnoControlDialog")
    dialog.setModel(model)
    dialog.createPeer(service("awt.Toolkit"), frame.ContainerWindow)
    try:
        return {key: getattr(field, key) for key in settings} if dialog.execute() else {}
    finally:
        dialog.dispose()
