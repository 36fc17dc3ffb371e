"""What formulas give. The expected values are worked out by hand from Excel's documented rules."""

import datetime
import math

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.values import ErrorCell
from tests.xlsx_templates.recalc.books import saved, stored, with_cells, workbook
from tests.xlsx_templates.recalc.samples import NORMAL_VAR, RETURNS, SPELLINGS
from xlsx_templates.recalc import recalculate

DATA = {"A1": [1, -2, 4, None, 8], "B1": ["a", 2, "#N/A", True], "C1": datetime.date(2020, 1, 2), "C2": 3}
NAMES = {
    "fixed": "S!$A$1:$A$3",
    "count": "S!$C$2",
    "growing": "INDEX(S!$A:$A,1):INDEX(S!$A:$A,count)",
    "moved": "OFFSET(S!$A$1,1,0,count-1,1)",
    "largest": "MAX(ABS(growing))",
    "same_row": "S!$A1",
    "loop": "loop+1",
}
NOT_AVAILABLE = ErrorCell("#N/A")


def values(cells, names=None):
    result = recalculate(saved(workbook(cells, names)))
    assert not result.kept
    return result.values["S"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("A4", 0.0),
        ('A4&""', ""),
        ("C1+1", 43833.0),
        ("A1>0", True),
        ("1/A4", ErrorCell("#DIV/0!")),
        ("B3+1", NOT_AVAILABLE),
        ('0.1+0.2&" "&1/3', "0.3 0.333333333333333"),
        ("-A2^2+10%", 4.1),
        ("SUM(growing)+ROWS(moved)", 5.0),
        ("largest", 4.0),
        ("same_row", -2.0),
        ("fixed*10", -20.0),
        ("SUM(ABS(fixed))", 2.0),
        ("SUMPRODUCT(ABS(growing))", 7.0),
        ("SUMPRODUCT(--ISNUMBER(A1:B3))", 4.0),
        ('SUMPRODUCT(MAX((A:A<>"")*ROW(A:A)))', 5.0),
        ("SUM(IF(A1>0,growing,moved))", 3.0),
        ("ISNUMBER(STDEV(B2:B3))", False),
        ("_xlfn.IFNA(MATCH(5,fixed,0),-1)", -1.0),
        ("_xlfn.LET(_xlpm.x,fixed,SUM(ABS(_xlpm.x)))", 7.0),
        ("RISK_AMOUNT(0.02,1000,)", pytest.approx(1000 * (1 - math.exp(-0.02)))),
    ],
)
def test_a_plain_formula_in_row_2(formula, expected):
    found = values({**DATA, "E2": f"={formula}"}, NAMES)["E2"]
    assert found == expected
    assert isinstance(found, bool) == isinstance(expected, bool)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("7", [7, 7, 7, 7]),
        ("fixed", [1, -2, 4, NOT_AVAILABLE]),
        ("A1:A5", [1, -2, 4, 0]),
        ("ROW()", [1, 2, 3, 4]),
        ("IFERROR(SQRT(growing),0)", [1, 0, 2, NOT_AVAILABLE]),
        ('IF(ROW(A1:A4)<=count,growing*2,"")', [2, -4, 8, ""]),
        ("IFERROR(A1:A4*fixed,-1)", [1, 4, 16, -1]),
        ("STDEV(B2:B3)", [NOT_AVAILABLE] * 4),
    ],
)
def test_an_array_formula_of_four_rows(formula, expected):
    found = values({**DATA, "E1:E4": f"={formula}"}, NAMES)
    assert [found[f"E{row}"] for row in range(1, 5)] == expected


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_our_functions(spelling):
    found = values({"A1": ["Return", *RETURNS], "C1": f"={spelling}(A:A)", "C2": "=risk"}, {"risk": "S!$C$1"})
    assert found["C1"] == found["C2"] == pytest.approx(NORMAL_VAR)


def test_an_array_of_more_than_10000_cells_is_ready_before_its_readers():
    prices = [100 + day % 7 for day in range(12_000)]
    found = values({"A1": "=SUM(C:C)", "B1": prices, "C1:C12000": '=RISK_RETURNS(B:B,"change")'})
    assert found["A1"] == prices[-1] - prices[0]


def test_cells_reached_only_through_offset_are_ready_before_their_readers():
    cells = {
        "A1": "=AVERAGE(RISK_PAD(B1:B5,5))",
        "B1:B5": "=OFFSET(C1,0,1,5,1)*2",
        "D1:D5": "=OFFSET(C1,0,2,5,1)*3",
        "E1": [0, "=E1+1", "=E2+1", "=E3+1", "=E4+1"],
    }
    found = values(cells)
    assert [found[f"B{row}"] for row in range(1, 6)] == [0, 6, 12, 18, 24]
    assert found["A1"] == 12


def test_shared_formulas_move_their_relative_references():
    content = with_cells(
        saved(workbook({"A1": [1, 2, 3], "B1": [0, 0, 0]})),
        B1='><f t="shared" ref="B1:B3" si="0">SUM($A$1:A1)*10</f><v>0</v>',
        B2='><f t="shared" si="0"/><v>0</v>',
        B3='><f t="shared" si="0"/><v>0</v>',
    )
    assert [cell.value for cell in stored(recalculate(content).content)["B"]] == [10, 30, 60]


def test_tables_and_names_of_one_sheet():
    book = workbook(
        {"A1": ["Getiri", 1, 2], "B1": ["Twice", "=T[[#This Row],[Getiri]]*2", "=SUM(T[getiri])*k"]},
        {"k": "100"},
    )
    book["S"].add_table(Table(displayName="T", ref="A1:B3"))
    book["S"].defined_names["k"] = DefinedName("k", attr_text="10")
    book.create_sheet("Döviz 'a' b")["A1"] = "=k+S!k+SUM(T[])"
    book["S"]["D1"] = "='Döviz ''a'' b'!A1"
    found = recalculate(saved(book)).values["S"]
    assert (found["B2"], found["B3"], found["D1"]) == (2, 30, 145)


def test_a_failure_names_its_cell_and_reason_even_under_iferror():
    cells = {
        "A1": RETURNS,
        "B1": "=RISK_ERRORS()",
        "C1": ["=VAR_NORMAL(A:A,0.3)", '=IFERROR(VAR_GARCH(A:A,"nosuch"),"")', "=IF(1,0,VAR_NORMAL(1))"],
        "E1:G3": "=RISK_ERRORS()",
    }
    result = recalculate(saved(workbook(cells)))
    assert [(f.cell, f.function) for f in result.failures] == [("S!C1", "VAR_NORMAL"), ("S!C2", "VAR_GARCH")]
    assert "confidence" in result.failures[0].reason
    assert result.values["S"]["C1"] == ErrorCell("#VALUE!")
    assert {"S!C1", "S!C2"} <= set(result.values["S"].values())


@pytest.mark.parametrize(
    "formula",
    [
        "BDP(A1)",
        "IFERROR(_xll.OTHER(A1),0)",
        "[1]Prices!A1",
        "other.xlam!KUPIEC(1,250)",
        "SUM(S:S!A1)",
        "IFERROR(SUM((A1,A2)),0)",
        'INDIRECT("fixed")',
        "SUMPRODUCT(COUNTIF(fixed,fixed))",
        "ISNA(STDEV(B2:B3))",
        "undefined",
        "loop",
        "1+",
    ],
)
def test_what_cannot_be_evaluated_is_kept_and_reported(formula):
    content = saved(workbook({**DATA, "E1": [0, "=E1*2"]}, NAMES))
    result = recalculate(with_cells(content, E1=f"><f>{formula}</f><v>21</v>"))
    assert [kept.cell for kept in result.kept] == ["S!E1"]
    assert [cell.value for cell in stored(result.content)["E"][:2]] == [21, 42]


def test_an_unevaluable_formula_with_no_value_is_not_read_as_a_blank():
    assert recalculate(saved(workbook({"A1": "=BDP(1)"}))).values["S"] == {}
    with pytest.raises(InputError, match=r"S!A1 calls BDP.*no stored value"):
        recalculate(saved(workbook({"A1": "=BDP(1)", "B1": "=SUM(A:A)"})))


def test_a_circular_reference_is_refused():
    with pytest.raises(InputError, match="S!A1 is part of a circular reference"):
        recalculate(saved(workbook({"A1": ["=A2+1", "=IFERROR(A1,0)"]})))
