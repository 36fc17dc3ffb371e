"""The VBA between a cell and Python, on any system. test_windows.py runs it through the real DLL."""

import datetime
import math

import pytest

from riskfuncs.formulas.registry import functions
from tests.addin.excel.com_values import OMITTED
from tests.addin.excel.office import VALUE
from tests.addin.excel.stand_in import INSTALLED


def reason(office):
    return office.excel.evaluate("Bridge.FirstReason")


def test_python_starts_once_from_its_own_folder(office):
    for _ in range(2):
        office.excel.add_workbook()
        assert office.call("RISK_AMOUNT", 0.25, 1000.0, "simple") == 250

    windows = office.windows
    assert windows.starts == [
        ("C:\\Işık 100%\\env\\", '".\\python.exe" -E -P -m addin.excel.server $(CLSID) en')
    ]
    assert windows.folder == r"C:\mailed"
    (library,) = windows.libraries
    assert library.startswith(rf"{INSTALLED.libraries}\xlwings64-")


def test_an_omitted_argument_and_the_cell_s_address_reach_python(office):
    office.fill([[0.25]])
    office.caller = office.range("C7")
    assert office.call("RISK_AMOUNT", office.range("A1"), 1000.0) == pytest.approx(-1000 * math.expm1(-0.25))
    assert office.windows.calls == [("RISK_AMOUNT", (0.25, 1000.0, OMITTED, "[Book1]Sheet1!C7"))]


@pytest.mark.parametrize(
    ("address", "rows", "columns"),
    [("B:B", 4, 1), ("B2:B1048576", 3, 1), ("2:2", 1, 3), ("B1:B9", 9, 1), ("A:C", 4, 3)],
)
def test_only_whole_columns_and_rows_are_cut_and_only_at_their_end(office, address, rows, columns):
    office.fill([[None] * 3, *[[None, 1.0, 2.0]] * 3])
    office.call("RISK_RETURNS", office.range(address))
    sent = office.windows.calls[0][1][0]
    assert (len(sent), len(sent[0])) == (rows, columns)


def test_a_range_in_several_parts_is_refused(office):
    office.fill([[100.0 + day] for day in range(9)])
    assert office.call("RISK_RETURNS", office.range("A1:A3,A6:A9")) == VALUE
    assert "several separate parts" in reason(office)


def test_a_failed_start_gives_errors_and_is_tried_again_only_after_a_pause(office):
    noon = datetime.datetime(2026, 1, 5, 12)
    office.excel.freeze_clock(noon)
    office.windows.start_fault = "Could not create Python process."
    assert [office.call("RISK_AMOUNT", 0.25, 1000.0) for _ in range(3)] == [VALUE] * 3
    assert len(office.windows.starts) == 1
    assert "Could not create Python process." in reason(office)
    assert "riskfuncs doctor" in reason(office)

    office.windows.start_fault = ""
    office.excel.freeze_clock(noon + datetime.timedelta(seconds=21))
    assert office.call("RISK_AMOUNT", 0.25, 1000.0, "simple") == 250


def test_without_an_installation_nothing_is_loaded(office):
    office.windows.settings = {}
    assert office.call("RISK_AMOUNT", 0.25, 1000.0) == VALUE
    assert "not installed" in reason(office)
    assert office.windows.libraries == office.windows.starts == []


@pytest.mark.parametrize("refuses_hidden_macros", [False, True])
def test_the_wizard_gets_every_function_once_a_workbook_shows(office, refuses_hidden_macros):
    office.refuses_hidden_macros = refuses_hidden_macros
    office.run("ThisWorkbook.Workbook_Open")
    office.fire_timers()
    assert office.wizard == {}

    office.run("ExcelEvents.App_WorkbookActivate", office.excel.add_workbook())
    office.fire_timers()
    assert office.wizard == {
        f"'riskfuncs.xlam'!{name}": ("Risk", function.help, [p.help for p in function.parameters])
        for name, function in functions().items()
    }
    assert office.add_in.is_add_in
    assert office.windows.starts == []

    office.run("ExcelEvents.App_WorkbookActivate", office.excel.workbook)
    assert office.timers == []
