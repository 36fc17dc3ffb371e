"""Refusals that offer a choice of series, sheet or date column. Each choice is tried before it is offered."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, islice

from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.parsing.vocabulary import Role, meaning_of
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.assemble import NoPrices, assemble
from riskfuncs.prices.choice import MAX_LISTED, Named, listed
from riskfuncs.prices.detect.candidates import Candidate
from riskfuncs.prices.detect.date_columns import SeveralDateColumns, possible_date_columns
from riskfuncs.prices.detect.layout import why_no_block
from riskfuncs.prices.detect.numeric_dates import restored_dates
from riskfuncs.prices.options import ReadOptions
from riskfuncs.prices.sheets import all_candidates, naming
from riskfuncs.tables.table import Table

_MAX_DATE_COLUMNS = 10


def several_series(named: Named) -> InputError:
    by_sheet: dict[str, Named] = {}
    for name, each in named.items():
        by_sheet.setdefault(each.sheet, {})[name] = each
    if len(by_sheet) > 1:
        faults = {
            sheet: _common_fault(series.items()) for sheet, series in islice(by_sheet.items(), MAX_LISTED)
        }
        return _offer("Several sheets hold prices. Choose one with --sheet", by_sheet, faults)
    return _offer("There are several possible series. Choose one with --column", named, _faults(named))


def no_closing_price(named: Named) -> InputError:
    cause, faults = "No column is a closing price.", _faults(named)
    for name, fault in faults.items():
        if meaning_of(named[name].header).role is Role.CHANGE and "--returns:" in str(fault):
            return AmbiguousInput(f"{cause} {fault}")
    return _offer(f"{cause} Choose one with --column", named, faults)


def no_such_series(named: Named, word: str) -> InputError:
    named = dict(sorted(named.items(), key=lambda item: not item[1].preferred))
    titles = {each.title: each for each in named.values()}
    if len(titles) == len(named) and len({each.instrument for each in named.values()}) == 1:
        named = titles
    return _offer(f"There is no series {quoted(word)}. Give --column one of", named, _faults(named))


def no_prices(tables: list[Table], options: ReadOptions) -> InputError:
    if options.date_column is not None:
        cause = f"No column {quoted(options.date_column)} holds dates with numbers beside them."
        if not _final_fault(tables, replace(options, date_column=None)):
            return InputError(f"{cause} Leave out --date-column.")
    else:
        cause = "No table of dates with prices beside them was found."
        if len(tables) == 1:
            cause += f" {why_no_block(restored_dates(tables[0], options))}".rstrip()
    advice = _date_column_advice(chain(*map(possible_date_columns, tables)), tables, options)
    if any(table.sheet for table in tables):
        advice += " Formulas have values only once a spreadsheet program has saved them."
    return InputError(f"{cause} {advice}")


def unreadable_sheet(error: InputError, tables: list[Table], options: ReadOptions) -> InputError:
    """The error of a file's layout, with the flags that get past it."""
    message = str(error)
    if isinstance(error, SeveralDateColumns):
        message += f" {_date_column_advice(error.columns, tables, options)}"
    if len(tables) > 1:
        others = [table.sheet for table in tables[:MAX_LISTED] if not _final_fault([table], options)]
        message += f" Or read another sheet with --sheet: {listed(others)}." if others else ""
    return InputError(message)


def _offer(text: str, names: Iterable[str], faults: dict[str, InputError | None]) -> InputError:
    """The names that can be read, and why the first of the others cannot. Only that, if none can."""
    refused = {name: fault for name, fault in faults.items() if _is_final(fault)}
    usable = [name for name in names if name not in refused]
    if not usable:
        return InputError(str(next(iter(refused.values()))))
    damaged = ((name, fault) for name, fault in refused.items() if not isinstance(fault, NoPrices))
    reason = next((f" {quoted(name)} cannot be read. {fault}" for name, fault in damaged), "")
    return InputError(f"{text}: {listed(usable)}.{reason}")


def _is_final(fault: InputError | None) -> bool:
    return fault is not None and not isinstance(fault, AmbiguousInput)


def _fault(name: str, candidate: Candidate) -> InputError | None:
    try:
        with naming("", candidate.sheet):
            assemble(name, candidate, "")
    except InputError as error:
        return error
    return None


def _faults(named: Named) -> dict[str, InputError | None]:
    """Of as many as a message lists."""
    faults, usable = {}, 0
    for name, each in named.items():
        faults[name] = fault = _fault(name, each)
        usable += not _is_final(fault)
        if usable == MAX_LISTED:
            break
    return faults


def _common_fault(series: Iterable[tuple[str, Candidate]]) -> InputError | None:
    """The first series' error, unless one of them can be read."""
    faults = []
    for name, each in series:
        faults.append(_fault(name, each))
        if not _is_final(faults[-1]):
            return None
    return faults[0]


def _final_fault(tables: list[Table], options: ReadOptions) -> InputError | None:
    """Why no series can be read with these options, unless one can or a further flag would settle it."""
    try:
        candidates = all_candidates(tables, options)
    except InputError as error:
        return error if _is_final(error) else None
    if not candidates:
        return NoPrices("No numbers stand beside them.")
    return _common_fault((each.title, each) for each in candidates)


def _date_column_advice(columns: Iterable[int], tables: list[Table], options: ReadOptions) -> str:
    """The columns that give prices as --date-column, or else why the first does not."""
    faults = {
        index + 1: _final_fault(tables, replace(options, date_column=str(index + 1)))
        for index in sorted(set(columns))[:_MAX_DATE_COLUMNS]
    }
    if flags := [f"--date-column {number}" for number, fault in faults.items() if fault is None]:
        return f"Name the column of the prices' dates with {' or '.join(flags)}."
    damaged = (fault for fault in faults.values() if not isinstance(fault, NoPrices))
    return str(
        next(damaged, "Give the file a column of dates, such as 2024-01-31, with a price beside each.")
    )
