"""A run's progress, as the texts and cells that a host shows."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from addin.actions.job_rows import JobSheet
from addin.batch.jobs import Request
from riskfuncs.formulas.cells.outputs import shortened
from xlsx_templates import Text
from xlsx_templates.batch_summary import Outcome, Status, tally
from xlsx_templates.wording import say

Entries = Iterable[tuple[Request, Sequence[Outcome]]]

_STARTING = Text("Starting the batch run")


def first_progress(sheet: JobSheet) -> dict[str, Any]:
    entries = [(request, [Outcome("", "", "")]) for request in sheet.requests]
    return progress(sheet, entries, "running", _STARTING)


def progress(
    sheet: JobSheet, entries: Entries, state: str, message: Text | str = "", summary: Path | None = None
) -> dict[str, Any]:
    """The state of a run as JSON data, including the cells to show if its process dies."""
    by_row: dict[int, list[Outcome]] = defaultdict(list)
    for request, outcomes in entries:
        by_row[request.row] += outcomes
    everything = [outcome for outcomes in by_row.values() for outcome in outcomes]
    ended = sum(outcome.status.is_settled for outcome in everything)
    words = _short(say(message or tally(everything), sheet.lang))
    cut_short = {row: list(map(_stopped, outcomes)) for row, outcomes in by_row.items()}
    return {
        "head": [state, words, 100 * ended // len(everything), str(summary or "")],
        "cells": _cells(sheet, by_row if state == "running" else cut_short, summary),
        "cells_if_cut_short": _cells(sheet, cut_short, None),
    }


def _stopped(outcome: Outcome) -> Outcome:
    return outcome if outcome.status.is_settled else replace(outcome, status=Status.STOPPED)


def _cells(sheet: JobSheet, by_row: dict[int, list[Outcome]], summary: Path | None) -> list[list[Any]]:
    cells = []
    for row, outcomes in by_row.items():
        # A row with several workbooks leads to the summary, which has a link to each.
        link = outcomes[0].workbook if len(outcomes) == 1 else summary
        cells.append([row, sheet.status_column, _short(_status(outcomes, sheet.lang)), ""])
        cells.append([row, sheet.link_column, link.name if link else "", str(link or "")])
    return cells


def _status(outcomes: Sequence[Outcome], lang: str) -> str:
    if len(outcomes) == 1:
        (only,) = outcomes
        remarks = only.remarks
        return say(only.verdict, lang) + (f": {remarks}" if remarks else "")
    reasons = [f"{outcome.series}: {outcome.reason}" for outcome in outcomes if outcome.reason]
    return " ".join([say(tally(outcomes), lang), *reasons])


def _short(text: str) -> str:
    """One line that Excel can take in an array. The summary has the rest."""
    return shortened(" ".join(text.split()))
