"""The links between a Calc cell and our Python, checked in order."""

import math
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from addin.checks import Check
from addin.libreoffice.extension.client import Failure, Worker
from addin.libreoffice.installing import DEBIAN_PACKAGES, find_program, installed_listing, office_environment
from addin.libreoffice.oxt import WORKER_COMMAND, build_mark, language_in
from riskfuncs.i18n import Message, using

_SECONDS = 120
_INSTALL = Message("Close LibreOffice, and run: riskfuncs install libreoffice")
_EXTENSION = Message("Extension")
# A simple return's loss of 2% on 1,000.
_FUNCTION, _ARGUMENTS, _EXPECTED = "RISK_AMOUNT", [0.02, 1000, "simple"], 20.0
_FORMULA = '=RISK_AMOUNT(0.02,1000,"simple")'


def checks() -> Iterator[Check]:
    soffice = find_program("soffice")
    if soffice is None:
        fix = Message("Install it, then run: riskfuncs install libreoffice")
        yield Check("LibreOffice", "absent", Message("not found"), fix)
        return
    listing = installed_listing()
    if not listing:
        yield Check(_EXTENSION, "absent", Message("not installed"), _INSTALL)
        return
    yield Check("LibreOffice", "ok", soffice)
    yield _check_extension(listing)
    yield _check_worker()
    yield _check_cell(soffice)


def _check_extension(listing: str) -> Check:
    with using(language_in(listing)):
        mark = build_mark()
    if "is registered: yes" not in listing:
        return Check(_EXTENSION, "failed", Message("installed, but not enabled"), _INSTALL)
    if mark not in listing:
        found = Message("made by another version of riskfuncs, or another Python")
        return Check(_EXTENSION, "failed", found, _INSTALL)
    return Check(_EXTENSION, "ok", Message("installed, and up to date"))


def _check_worker() -> Check:
    name, worker = Message("Worker"), Worker(WORKER_COMMAND, _SECONDS)
    try:
        worker.ask("evaluate", _FUNCTION, _ARGUMENTS, [])
    except Failure:
        command = subprocess.list2cmdline(WORKER_COMMAND)
        fix = Message(
            "Install riskfuncs in this environment with pip. To see the error, run: {command}",
            command=command,
        )
        return Check(name, "failed", Message("it does not answer"), fix)
    finally:
        worker.stop()
    return Check(name, "ok", Message("it starts and answers"))


def _check_cell(soffice: str) -> Check:
    """The whole chain: LibreOffice itself opens an .xlsx and calculates one of our functions."""
    name = Message("A formula in Calc")
    shown = _calculated_by(soffice)
    if shown is None:
        found = Message("LibreOffice did not open the test file")
        return Check(name, "warning", found, Message("Close it, and try again."))
    if isinstance(shown, int | float) and math.isclose(shown, _EXPECTED):
        return Check(name, "ok", Message("{formula} gives {result:g}", formula=_FORMULA, result=shown))
    found = Message(
        "{formula} gives {result}, not {expected:g}", formula=_FORMULA, result=shown, expected=_EXPECTED
    )
    fix = Message(
        "{advice}. On Debian and Ubuntu it needs: apt install {packages}",
        advice=_INSTALL,
        packages=DEBIAN_PACKAGES,
    )
    return Check(name, "failed", found, fix)


def _calculated_by(soffice: str) -> object:
    import openpyxl

    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "check.xlsx"), Path(folder, "calculated", "check.xlsx")
        book = openpyxl.Workbook()
        book.worksheets[0]["A1"] = _FORMULA
        book.save(source)
        command = [soffice, "--headless", "--convert-to", "xlsx", "--outdir", str(result.parent), str(source)]
        try:
            subprocess.run(command, env=office_environment(), capture_output=True, timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            return None
        if not result.exists():
            return None
        return openpyxl.load_workbook(result, data_only=True).worksheets[0]["A1"].value
