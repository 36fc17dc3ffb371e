"""The Python side of the Risk tab. Each action gives a flat list of values, which VBA reads by position."""

import datetime
from collections.abc import Callable, Sequence
from typing import Any

import xlwings as xw

from addin import actions
from addin.excel.cells import failure_text, from_excel, rows_from_excel
from addin.failures import explain, names_a_flag, say
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.values import ErrorCell
from riskfuncs.formulas.registry import last_failure
from riskfuncs.i18n import Message, gettext, join

Values = list[Any]
Rows = list[list[object]]

# An input box shows about a thousand characters.
_SERIES_LISTED, _MAX_NAME = 25, 30


@xw.func
@xw.arg("action", "raw")
@xw.arg("args", "raw")
@xw.ret("raw")
def run(action: str, args: Sequence[object] | None) -> list[Values]:
    """The one entry point. It gives one row, which xlwings unwraps. A failure is a text, as in a cell."""
    try:
        return [_ACTIONS[action](*(args or ())) or [""]]
    except Exception as error:
        return [[failure_text(error, explain(error))]]


def new_workbook(source: Any, template_and_language: str, sheet: str, choice: str, flags: str) -> Values:
    """["path", the new workbook], or a question for the user: ["series" or "options", prompt, default]."""
    template, lang = template_and_language.split()
    prices = source if isinstance(source, str) else _side_by_side(source)
    try:
        names = actions.columns(prices, template, flags)
        numbered = {str(number): name for number, name in enumerate(names, start=1)}
        if len(names) > 1 and choice.strip() not in numbered:
            return ["series", _series_prompt(names), "1"]
        column = numbered[choice.strip()] if len(names) > 1 else ""
        return ["path", actions.new_workbook(prices, template, lang, column, sheet, flags)]
    except InputError as error:
        if not (flags or names_a_flag(error)):
            raise
        return ["options", explain(error) + "\n\n" + gettext("Type the options here:"), flags]


def start_batch(shown: object, exact: object, workbook_path: str, saved: bool) -> Values:
    return [actions.start_batch(_with_dates(shown, exact), workbook_path, saved)]


def poll_batch(run_handle: str) -> Values:
    return [value for row in actions.poll_batch(run_handle) for value in row]


def rebind(formulas: object, spill: bool) -> Values:
    """Row, column and new formula of each cell of a block that calls our functions, column by column."""
    from addin.excel.rebinding import rebound

    edits: Values = []
    for column, cells in enumerate(zip(*rows_from_excel(formulas), strict=True), start=1):
        bound = {formula: rebound(str(formula), spill) for formula in set(cells)}
        for row, formula in enumerate(cells, start=1):
            if bound[formula]:
                edits += [row, column, bound[formula]]
    return edits


def explain_cell(formula: str, value: object) -> Values:
    """Advice for a cell in which no risk function failed when it was recalculated."""
    return [say(_advice(formula, from_excel(value)))]


def _advice(formula: str, shown: object) -> Message:
    from addin.excel.rebinding import rebound

    if not isinstance(shown, ErrorCell):
        return Message("This cell shows no error. Select one that does.")
    if shown.text == "#SPILL!":
        return Message(
            "The result needs more cells than are free. Clear the cells below and beside this one."
        )
    if rebound(formula) and shown.text == "#NAME?":
        return Message(
            "Excel does not know a name in this formula. Press Repair formulas, or check its spelling."
        )
    if rebound(formula):
        return Message(
            "No risk function failed here, so the {error} is Excel's own. Check that each function "
            "has its required arguments, and that an array formula is no larger than its result.",
            error=shown.text,
        )
    advice = Message(
        "This cell calls no risk function. Follow its {error} back with Formulas > Trace Error.",
        error=shown.text,
    )
    if failure := last_failure():
        latest = Message(
            "The latest risk function to fail was {function} in {cell}: {reason}",
            function=failure.function,
            cell=failure.cell,
            reason=failure.reason,
        )
        return join("\n\n", [advice, latest])
    return advice


def _one_value(name: str) -> Callable[..., Values]:
    return lambda *args: [actions.ACTIONS[name](*args)]


_ACTIONS: dict[str, Callable[..., Values]] = {
    **{name: _one_value(name) for name in ("create_job_sheet", "stop_batch", "self_test", "help_page")},
    "new_workbook": new_workbook,
    "start_batch": start_batch,
    "poll_batch": poll_batch,
    "rebind": rebind,
    "explain_cell": explain_cell,
}


def _series_prompt(names: Sequence[str]) -> str:
    lines = [f"{number}   {name[:_MAX_NAME]}" for number, name in enumerate(names, start=1)]
    more = say(Message("... up to {count}, from left to right", count=len(names)))
    listed = [*lines[:_SERIES_LISTED], more] if len(names) > _SERIES_LISTED else lines
    return "\n".join([gettext("Which series? Type its number."), "", *listed])


def _side_by_side(blocks: Sequence[Any]) -> Rows:
    """A selection's blocks as one table. Each is its top row, its left column, its Value and its Value2."""
    ordered = sorted(blocks, key=lambda block: block[1])
    tables = [_with_dates(shown, exact) for _, _, shown, exact in ordered]
    if len({(block[0], len(table)) for block, table in zip(ordered, tables, strict=True)}) > 1:
        raise InputError("The selected blocks cover different rows. Select the same rows in each column.")
    return [[cell for part in parts for cell in part] for parts in zip(*tables, strict=True)]


def _with_dates(shown: object, exact: object) -> Rows:
    """Dates from a range's Value, and all else from its Value2."""
    return [
        [date if isinstance(date, datetime.datetime) else cell for date, cell in zip(*rows, strict=True)]
        for rows in zip(rows_from_excel(shown), rows_from_excel(exact), strict=True)
    ]
