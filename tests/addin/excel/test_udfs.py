import datetime
import inspect
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS

from addin import udfs
from addin.excel import settings
from addin.excel.cells import from_excel, to_excel
from addin.excel.names import argument_name
from riskfuncs.formulas.cells.values import ErrorCell
from riskfuncs.formulas.registry import functions


def test_every_function_is_there_with_its_arguments():
    for name, function in functions().items():
        *arguments, _ = inspect.signature(getattr(udfs, name)).parameters
        assert [argument.rstrip("_") for argument in arguments] == [p.name for p in function.parameters]


def test_a_call_and_a_failure():
    assert udfs.RISK_AMOUNT(0.25, 1000.0, kind="simple") == 250
    assert udfs.RISK_AMOUNT(0.25, 1000.0, "simpel").startswith('#VALUE! Unknown kind "simpel"')


@pytest.mark.parametrize(
    ("sent", "read"),
    [
        (-2146826246, ErrorCell("#N/A")),
        (-2146826281, ErrorCell("#DIV/0!")),
        (-2146826243, ErrorCell("#SPILL!")),
        (-2146826238, ErrorCell("#CALC!")),
        (-2146826246.0, -2146826246.0),  # A loss of two billion is a number.
        (Decimal("1.25"), 1.25),
        (datetime.datetime(2024, 3, 1, tzinfo=datetime.UTC), datetime.datetime(2024, 3, 1)),
        ((1.0, None), [[1.0, None]]),
        (((1.0,), (-2146826246,)), [[1.0], [ErrorCell("#N/A")]]),
    ],
)
def test_cells_arrive_as_what_they_are(sent, read):
    assert from_excel(sent) == read


def test_a_long_text_in_a_table_is_cut_to_what_excel_takes():
    assert to_excel([["x" * 255, "y" * 256]]) == [["x" * 255, "y" * 252 + "..."]]


def test_xlwings_own_route_reads_a_range_unrounded():
    cells = SimpleNamespace(Value=Decimal("0.2718"), Value2=0.271828)
    context = SimpleNamespace(range=SimpleNamespace(api=cells), value=None)
    udfs._Unconverted.reader({})(context)
    assert context.value == 0.271828


def test_no_reserved_word_becomes_an_argument():
    words = {word for word in RESERVED_IDENTIFIERS if not word.startswith("vb_")}
    assert words.isdisjoint(map(argument_name, words))


def test_a_recorded_path_is_ascii_and_comes_back_whole():
    path = Path("C:/Işık İnan/100%0041 😀/python.exe")
    assert settings.escaped(path).isascii()
    assert settings.unescaped(settings.escaped(path)) == path
