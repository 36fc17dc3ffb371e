"""Refusals that offer a choice of series, sheet or date column. Each choice is tried before it is offered."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, islice

from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.i18n import Message, Option, join
from riskfuncs.parsing.vocabulary import Role, meaning_of
from riskfuncs.parsing.words import either, quoted
from riskfuncs.prices.assemble import NoPrices
from riskfuncs.prices.choice import MAX_LISTED, Named, listed
from riskfuncs.prices.detect.candidates import Candidate
from riskfuncs.prices.detect.date_columns import SeveralDateColumns, possible_date_columns
from riskfuncs.prices.detect.layout import why_no_block
from riskfuncs.prices.detect.numeric_dates import restored_dates
from riskfuncs.prices.options import ReadOptions
from riskfuncs.prices.sheets import all_candidates, series_or_error
from riskfuncs.tables.table import Table

_MAX_DATE_COLUMNS = 10
_SHEET, _COLUMNS, _DATE_COLUMN = Option("sheet"), Option("columns"), Option("date_column")


def several_series(named: Named) -> InputError:
    by_sheet: dict[str, Named] = {}
    for name, each in named.items():
        by_sheet.setdefault(each.sheet, {})[name] = each
    if len(by_sheet) > 1:
        faults = {
            sheet: _common_fault(series.items()) for sheet, series in islice(by_sheet.items(), MAX_LISTED)
        }
        return _offer(Message("Several sheets hold prices."), _SHEET, by_sheet, faults)
    return _offer(Message("There are several possible series."), _COLUMNS, named, _faults(named))


def no_closing_price(named: Named) -> InputError:
    cause, faults = Message("No column is a closing price."), _faults(named)
    for name, fault in faults.items():
        is_change = meaning_of(named[name].header).role is Role.CHANGE
        if is_change and fault and fault.code == "looks_like_returns":
            return AmbiguousInput(_sentences(cause, fault.message))
    return _offer(cause, _COLUMNS, named, faults)


def no_such_series(named: Named, word: str) -> InputError:
    named = dict(sorted(named.items(), key=lambda item: not item[1].preferred))
    titles = {each.title: each for each in named.values()}
    if len(titles) == len(named) and len({each.instrument for each in named.values()}) == 1:
        named = titles
    cause = Message("There is no series {name}.", name=quoted(word))
    return _offer(cause, _COLUMNS, named, _faults(named))


def no_prices(tables: list[Table], options: ReadOptions) -> InputError:
    detail = None
    if options.date_column is not None:
        cause = Message(
            "No column {name} holds dates with numbers beside them.", name=quoted(options.date_column)
        )
        if not _final_fault(tables, replace(options, date_column=None)):
            return InputError("{cause} Leave out the option {option}.", cause=cause, option=_DATE_COLUMN)
    else:
        cause = Message("No table of dates with prices beside them was found.")
        if len(tables) == 1:
            detail = why_no_block(restored_dates(tables[0], options))
    parts = [cause, detail, _date_column_advice(chain(*map(possible_date_columns, tables)), tables, options)]
    if any(table.sheet for table in tables):
        parts.append(Message("Formulas have values only once a spreadsheet program has saved them."))
    return InputError(_sentences(*parts))


def unreadable_sheet(error: InputError, tables: list[Table], options: ReadOptions) -> InputError:
    """An error in a file's layout, with the options that avoid it."""
    message = error.message
    if isinstance(error, SeveralDateColumns):
        message = _sentences(message, _date_column_advice(error.columns, tables, options))
    sheets = tables[:MAX_LISTED] if len(tables) > 1 else []
    if not (others := listed(table.sheet for table in sheets if not _final_fault([table], options))):
        return InputError(message)
    advice = Message("Or read another sheet with the option {option}: {names}.", option=_SHEET, names=others)
    return InputError(_sentences(message, advice))


def _sentences(*parts: Message | None) -> Message:
    return join(" ", filter(None, parts))


def _offer(
    cause: Message, option: Option, names: Iterable[str], faults: dict[str, InputError | None]
) -> InputError:
    """An error that lists the readable names, and says why the first damaged one is not among them."""
    refused = {name: fault for name, fault in faults.items() if fault and _is_final(fault)}
    usable = [name for name in names if name not in refused]
    if not usable:
        return InputError(next(iter(refused.values())).message)
    choice = Message("Choose one with the option {option}: {names}.", option=option, names=listed(usable))
    damaged = (
        Message("{name} cannot be read. {cause}", name=quoted(name), cause=fault)
        for name, fault in refused.items()
        if not isinstance(fault, NoPrices)
    )
    return InputError(_sentences(cause, choice, next(damaged, None)))


def _is_final(fault: InputError | None) -> bool:
    """Whether it is an error that no option settles."""
    return fault is not None and not isinstance(fault, AmbiguousInput)


def _fault(name: str, candidate: Candidate) -> InputError | None:
    return outcome if isinstance(outcome := series_or_error(name, candidate), InputError) else None


def _faults(named: Named) -> dict[str, InputError | None]:
    """Each series' error or None, for as many series as a message lists."""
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
    """Why no series can be read with these options. None if one can, perhaps with a further option."""
    try:
        candidates = all_candidates(tables, options)
    except InputError as error:
        return error if _is_final(error) else None
    if not candidates:
        return NoPrices("No numbers stand beside them.")
    return _common_fault((each.title, each) for each in candidates)


def _date_column_advice(columns: Iterable[int], tables: list[Table], options: ReadOptions) -> Message:
    """Advice that names the columns that work as `date_column`, or else says why the first does not."""
    numbers = [str(index + 1) for index in sorted(set(columns))[:_MAX_DATE_COLUMNS]]
    faults = {number: _final_fault(tables, replace(options, date_column=number)) for number in numbers}
    if usable := [Option("date_column", number) for number, fault in faults.items() if fault is None]:
        return Message("Name the column of the prices' dates with {options}.", options=either(usable))
    damaged = (fault.message for fault in faults.values() if fault and not isinstance(fault, NoPrices))
    return next(
        damaged, Message("Give the file a column of dates, such as 2024-01-31, with a price beside each.")
    )
