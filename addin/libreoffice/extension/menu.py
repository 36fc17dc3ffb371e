"""The Risk menu's commands."""

from __future__ import annotations

import functools
import tempfile
import threading
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.sheet.FormulaResult import ERROR
from com.sun.star.table.CellContentType import FORMULA
from com.sun.star.task import XJobExecutor

from . import dialogs, functions, rebinding
from .batch_run import BatchRun
from .cells import selected_rows
from .client import Failure
from .language import gettext
from .office import WORKER, is_spreadsheet, open_workbook, path_of, properties, service, when_idle

_PRECEDENTS_TRIED = 20


class Menu(unohelper.Base, XJobExecutor):
    def __init__(self, context: Any) -> None:
        pass

    def trigger(self, command: str) -> None:
        name, *arguments = command.split("/")
        frame = service("frame.Desktop").CurrentFrame
        if frame and is_spreadsheet(frame.Controller.Model) and not name.startswith("_"):
            _showing_failure(frame, getattr(Commands(frame), name), *arguments)


def _showing_failure(frame: Any, work: Callable[..., None], *arguments: Any) -> None:
    """LibreOffice would swallow the exception."""
    try:
        work(*arguments)
    except Failure as failure:
        dialogs.tell(frame, str(failure))
    except Exception as error:
        kind = type(error).__name__
        dialogs.tell(
            frame,
            gettext(
                "riskfuncs had an internal error ({kind}: {error}). Please report it.", kind=kind, error=error
            ),
        )


class Commands:
    _batch: BatchRun | None = None

    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self._document = frame.Controller.Model

    def new_from_selection(self, template: str, lang: str) -> None:
        name = self._frame.Controller.ActiveSheet.Name
        self._new_workbook(selected_rows(self._document), template, lang, name)

    def new_from_file(self, template: str, lang: str) -> None:
        if path := dialogs.pick_price_file():
            self._new_workbook(path, template, lang, "")

    def new_job_sheet(self, lang: str) -> None:
        self._in_background(["create_job_sheet", lang], open_workbook)

    def run_batch(self) -> None:
        if Commands._batch and Commands._batch.is_running:
            raise Failure(gettext("A batch is running. Wait for it, or choose Risk > Stop Batch."))
        Commands._batch = BatchRun(self._frame)

    def stop_batch(self) -> None:
        if not (Commands._batch and Commands._batch.is_running):
            raise Failure(gettext("No batch is running."))
        Commands._batch.stop()

    def explain_error(self) -> None:
        """Calculates the cell again, so that the reason is its own, and is true now."""
        selection = self._document.CurrentSelection
        if not selection.supportsService("com.sun.star.sheet.SheetCellRange"):
            raise Failure(gettext("Select the cell that shows the error first."))
        cell = selection.getCellByPosition(0, 0)
        sources = cell.queryPrecedents(True).queryFormulaCells(ERROR)
        suspects = [cell, *(block.getCellByPosition(0, 0) for block in islice(sources, _PRECEDENTS_TRIED))]
        for suspect in suspects:
            if reason := self._reason_in(suspect):
                raise Failure(f"{suspect.AbsoluteName.replace('$', '')}\n\n{reason}")
        if not cell.getError():
            raise Failure(gettext("This cell shows no error."))
        raise Failure(
            gettext(
                "No risk function has failed here. Calc does not call one if a required argument is missing, "
                "or if a cell that it reads shows an error. Tools > Detective > Trace Error finds that cell."
            )
        )

    def repair_formulas(self) -> None:
        count, left = rebinding.rebind(self._document)
        if left:
            raise Failure(
                gettext(
                    "Formulas not repaired: {count}. Unprotect their sheets, and repair again.", count=left
                )
            )
        report = gettext("Formulas repaired: {count}." if count else "No formula needed repair.", count=count)
        dialogs.tell(self._frame, report)

    def save_for_excel(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            saved = str(Path(folder, "saved.xlsx"))
            excel = properties(FilterName="Calc MS Excel 2007 XML")
            self._document.storeToURL(uno.systemPathToFileUrl(saved), excel)
            copy = WORKER.ask("copy_for_excel", saved, path_of(self._document))
        dialogs.tell(self._frame, gettext("The copy for Excel is {path}", path=copy))

    def self_test(self) -> None:
        self._in_background(["self_test"], lambda path: open_workbook(path).calculateAll())

    def help(self) -> None:
        page = uno.systemPathToFileUrl(WORKER.ask("help_page"))
        service("system.SystemShellExecute").execute(page, "", 0)

    def _reason_in(self, cell: Any) -> str:
        if cell.Type != FORMULA:
            return ""
        functions.reasons.clear()
        with rebinding.unnoticed(self._document):
            rebinding.enter_again(cell)
            self._document.calculate()
        return functions.reasons[0] if functions.reasons else ""

    def _new_workbook(self, source: Any, template: str, lang: str, name: str, flags: str = "") -> None:
        def choose_series(columns: list[str]) -> None:
            question = gettext("Which series?")
            column = dialogs.pick_one(self._frame, question, columns) if len(columns) > 1 else ""
            if column or len(columns) < 2:
                request = ["new_workbook", source, template, lang, column, name, flags]
                self._in_background(request, open_workbook, ask_for_flags)

        def ask_for_flags(failure: Failure) -> None:
            """A reason that names a flag, such as --date-order, can be answered here."""
            if not (flags or failure.names_flag):
                raise failure
            question = f"{failure}\n\n" + gettext("Type the options here:")
            if typed := dialogs.ask_text(self._frame, question, flags):
                self._new_workbook(source, template, lang, name, typed)

        self._in_background(["columns", source, template, flags], choose_series, ask_for_flags)

    def _in_background(
        self,
        request: list[Any],
        on_answer: Callable[[Any], Any],
        on_failure: Callable[[Failure], None] | None = None,
    ) -> None:
        """Ask the worker without freezing the window. The handlers run in LibreOffice's main thread."""
        progress = self._frame.createStatusIndicator()
        progress.start("Risk: " + gettext("working..."), 0)

        def ask() -> None:
            try:
                handling = functools.partial(on_answer, WORKER.ask(*request))
            except Failure as failure:
                handling = functools.partial(on_failure or _raise, failure)
            when_idle(progress.end)
            when_idle(lambda: _showing_failure(self._frame, handling))

        threading.Thread(target=ask, daemon=True).start()


def _raise(failure: Failure) -> None:
    raise failure
