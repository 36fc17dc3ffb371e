"""The files that a user of the release has saved: workbooks, job sheets and a batch run's folder."""

import csv
import datetime
import json
import shutil
import tempfile
from functools import partialmethod
from pathlib import Path
from unittest.mock import patch

import openpyxl

from addin import actions
from tests.release import running
from tests.release.record.inputs import sample
from xlsx_templates import TEMPLATES
from xlsx_templates.kit import Book
from xlsx_templates.recalc import recalculate
from xlsx_templates.selftest import build_selftest

_REPORTS = {
    "apgarch-tr": (
        "usdtry.csv -t apgarch --lang tr --period 2006-01-02:2008-11-28 --confidence 97,5 --value -2000000"
    ),
    "basel-en": "eurusd.csv -t basel --from 2006-01-01",
    # The worst loss falls after the last whole block: the workbook reads that from the fit's status.
    "evt-en": "eurusd.csv -t evt --from 2007-01-10",
    "jump-tr": "eurusd.csv -t jump --lang tr",
    "desk-tr": "market.csv -t desk --lang tr --positions positions.csv",
}
_BATCH = (
    "batch prices.csv -t classic -o batch --jobs 1 "
    "--column USDTRY --from 2010-01-01 --to 2011-06-30 --value 5000000"
)
_JOB = (
    "prices.csv",
    None,
    "USDTRY",
    "classic",
    datetime.date(2010, 1, 1),
    datetime.date(2011, 6, 30),
    None,
    "--value 5000000",
)
_FIRST_JOB_ROW = 10


def record(release):
    """Writes the files, and gives what the tests need to repeat each run."""
    folder = release.folder
    market = [row[:3] + row[4:5] + row[7:8] for row in release.ranges["market"]]
    _write_csv(folder / "prices.csv", [market[0], *market[-540:]], "Date")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        _write_workbooks(release, scratch)
        for lang in ("en", "tr"):
            _write_job_sheet(folder / f"jobs-{lang}.xlsx", lang, scratch)
        shutil.copytree(folder, scratch / "jobs")
        filled = running.run_job_sheet(scratch / "jobs" / "jobs-tr.xlsx")
    running.command(_BATCH, folder)
    [made] = (folder / "batch" / ".riskfuncs").glob("*classic*.json")
    headlines = [headline["value"] for headline in json.loads(made.read_bytes())["headlines"]]
    return {
        "batch": _BATCH,
        "workbook": f"{made.stem}.xlsx",
        "headlines": headlines,
        "job_cells": sorted(filled),
        "positions": "report prices.csv -t desk --lang tr --positions workbooks/desk-tr.xlsx -o desk.xlsx",
    }


def _write_workbooks(release, scratch):
    (release.folder / "workbooks").mkdir()
    for name, *span in (("EURUSD", "2004-11-08", "2008-12-22"), ("USDTRY", "2006-01-02", "2008-11-28")):
        series = sample(name, *span)
        _write_csv(
            scratch / f"{name.lower()}.csv", [("Date", name), *zip(series.dates, series.prices, strict=True)]
        )
    shutil.copy(release.folder / "prices.csv", scratch / "market.csv")
    held = [row for row in release.ranges["positions"] if row[0] not in ("Bars", "Acme", "Bill", "Treasury")]
    held = [["TR2Y" if cell == "TR6M" else cell for cell in row] for row in held]
    _write_csv(scratch / "positions.csv", held, "maturity")
    # With the usual 5,000 spare rows these workbooks are much larger and slower.
    with patch.object(Book, "__init__", partialmethod(_with_few_spare_rows, Book.__init__)):
        for name, flags in _REPORTS.items():
            running.command(f"report {flags} -o {name}.xlsx", scratch)
            shutil.copy(scratch / f"{name}.xlsx", release.folder / "workbooks")
    assert {name.partition("-")[0] for name in _REPORTS} | {"classic"} == set(TEMPLATES)
    (release.folder / "workbooks" / "selftest-en.xlsx").write_bytes(recalculate(build_selftest()).content)


def _with_few_spare_rows(book, initialise, lang, series, room=None, *args, **kwargs):
    initialise(book, lang, series, 1, *args, **kwargs)


def _write_job_sheet(path, lang, scratch):
    with patch("platformdirs.user_documents_path", return_value=scratch):
        book = openpyxl.load_workbook(actions.create_job_sheet(lang))
    for column, entry in enumerate(_JOB, 1):
        book.active.cell(_FIRST_JOB_ROW, column).value = entry
    if lang == "en":  # The same work as the Turkish sheet's, so that the test waits for one workbook only.
        book.active["B4"], book.active["B5"] = "jobs-tr_output", "tr"
    book.save(path)


def _write_csv(path, rows, dated=None):
    """The column headed `dated` holds serials, and is written as dates."""
    rows = [list(row) for row in rows]
    if dated:
        column = rows[0].index(dated)
        for row in rows[1:]:
            row[column] = row[column] and datetime.date(1899, 12, 30) + datetime.timedelta(row[column])
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
