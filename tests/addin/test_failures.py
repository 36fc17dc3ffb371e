import dataclasses
from datetime import date
from pathlib import Path

import pytest

from addin.actions.flags import read_flags
from addin.cli.batch import batch
from addin.cli.report import report
from addin.failures import as_flag, explain
from riskfuncs import InputError, i18n
from riskfuncs.i18n import Option
from riskfuncs.prices import ReadOptions
from xlsx_templates import ReportOptions

FIELDS = [field.name for options in (ReadOptions, ReportOptions) for field in dataclasses.fields(options)]


@pytest.mark.parametrize("command", [report, batch])
@pytest.mark.parametrize("field", FIELDS)
def test_every_option_is_spelled_as_the_flag_that_sets_it(command, field):
    (parameter,) = (each for each in command.params if each.name == field)
    assert as_flag(Option(field)) in parameter.opts


@pytest.mark.parametrize(
    ("template", "field", "value"),
    [
        ("classic", "columns", ("Adj Close", 'The "A" share', "Şişecam's", "#3")),
        ("classic", "date_order", "dmy"),
        ("classic", "first", date(2024, 1, 31)),
        ("classic", "undo_rebasing", True),
        ("classic", "value", -1234567.5),
        ("apgarch", "periods", ((date(2020, 1, 1), date(2021, 1, 1)), (date(2022, 1, 1), date(2023, 1, 1)))),
        ("desk", "positions", Path(r"C:\My books\desk.csv")),
    ],
)
def test_a_flag_from_a_message_can_be_pasted(template, field, value):
    _, read, chosen = read_flags([("template", template)], as_flag(Option(field, value)))
    assert (vars(read) | vars(chosen))[field] == value


def test_flags_are_the_same_in_every_language():
    error = InputError("{a}, {b}", a=Option("first", date(2024, 1, 31)), b=Option("confidence", 0.975))
    with i18n.using("tr"):
        assert explain(error) == "--from 2024-01-31, --confidence 0.975"
