"""Our functions in real Calc: typed by hand, and in files from elsewhere."""

import io
import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from riskfuncs.formulas.registry import functions
from tests.addin.libreoffice.office import wait_for
from tests.xlsx_templates.recalc.books import parts, saved, with_cells, workbook
from tests.xlsx_templates.recalc.samples import NORMAL_VAR, RETURNS, SPELLINGS
from xlsx_templates.recalc import recalculate

DATA = {"A1": ["Getiri", *RETURNS]}


def opened(office, folder, book, read_only=False):
    path = folder / "Kitap ş.xlsx"
    path.write_bytes(book if isinstance(book, bytes) else saved(book))
    office.open(path, read_only)


def test_the_wizard_has_every_function_with_its_help(office):
    wizard = office.wizard()
    for name, function in functions().items():
        assert wizard[name] == [function.help, [[p.name, p.help, p.optional] for p in function.parameters]]


@pytest.mark.parametrize(
    "formula",
    [
        "=VAR_NORMAL(A2:A301)",
        "=var_normal(A1:A500;99)",
        "=VAR_NORMAL(A:A)",
        '=RISK_VAR(A1:A301;"NORMAL";Z1;;Z2)',
        '=NORMSINV(0.99)*RISK_DESCRIBE(A1:A301;"sd")-RISK_DESCRIBE(A1:A301;"mean")',
    ],
)
def test_a_formula_typed_by_hand(office, tmp_path, formula):
    opened(office, tmp_path, workbook(DATA))
    office.type("C1", formula)
    assert office.value("C1") == pytest.approx(NORMAL_VAR)


def test_a_column_keeps_its_blanks(office, tmp_path):
    opened(office, tmp_path, workbook({"A1": [10, 12, 11]}))
    office.type("B1:B3", '=RISK_RETURNS(A1:A3;"change")')
    assert office.read("B1:B3") == [[""], [2], [-1]]


def test_a_text_result_can_be_compared(office, tmp_path):
    formulas = ["=TRAFFIC_LIGHT(12,250)", '=C1="RED"', '=C1="green"', '=KUPIEC(12,250,,"verdict")<>"reject"']
    chosen = [
        '=IF(C1="","",TRAFFIC_LIGHT(12,250))',
        "=D1=C1",
        "=TRAFFIC_LIGHT(12,250)=C1",
        "=C1<>TRAFFIC_LIGHT(12,250)",
    ]
    opened(office, tmp_path, workbook({"C1": formulas, "D1": chosen}))
    assert office.read("C1:D4") == [["red", "red"], [1, 1], [0, 1], [0, 0]]
    office.click("Repair Formulas")
    assert [office.formula(cell).count("INDEX") for cell in ("C1", "D1", "D3", "D4")] == [1] * 4


@pytest.mark.parametrize(
    ("address", "formula", "shown"),
    [
        ("C1", "=TRAFFIC_LIGHT(12;250)", "red"),
        ("C1:D10", "=RISK_DESCRIBE(A1:A301)", "n"),
        ("C1:C301", '=RISK_RETURNS(A1:A301;"change")', ""),
    ],
)
def test_so_can_one_that_was_just_typed(office, tmp_path, address, formula, shown):
    opened(office, tmp_path, workbook({**DATA, "F1": f'=C1="{shown}"'}))
    office.select("C2")  # Where Enter leaves the cursor.
    office.type(address, formula)
    wait_for(lambda: office.value("C1") == shown and office.value("F1") == 1, 30)


def test_an_array_formula_s_texts_and_blanks_can_be_compared_and_looked_up(office, tmp_path):
    cells = {
        **DATA,
        "C2:D13": '=IFERROR(RISK_PAD(RISK_DESCRIBE(A1:A301,"table"),12),")")',
        "F1": [
            '=VLOOKUP("n",C2:D13,2,FALSE)',
            '=SUMPRODUCT(1*(C2:C13=""))',
            "=1*(C2=C3)",
            '=COUNTIF(H1:H10,"sd")',
        ],
    }
    opened(office, tmp_path, workbook(cells))
    office.type("H1:I10", "=RISK_DESCRIBE(A1:A301)")  # Away from the cursor, as if pasted.
    for _ in range(2):
        office.click("Repair Formulas")
        assert office.read("F1:F4") == [[300], [2], [0], [1]]
        assert office.formula("H1").count("INDEX") == office.formula("C2").count("INDEX") == 1


@pytest.mark.parametrize("mistake", ["word", "=NA()", "=D3", "=B1", '=VLOOKUP("sd";C1:D10;2;0)'])
def test_a_table_keeps_its_shape_through_bad_input_and_a_circular_reference(office, tmp_path, mistake):
    cells = {
        "A1": [0.01, -0.02, 0.04],
        "B1": '=VLOOKUP("max",C1:D10,2,FALSE)',
        "C1:D10": '=IFERROR(RISK_DESCRIBE(A1:A3),"")',
    }
    opened(office, tmp_path, workbook(cells))
    for largest in (0.05, 0.06):
        office.type("A3", mistake)
        office.value("B1")
        office.recalculate()
        office.type("A3", str(largest))
        assert office.value("B1") == largest
        assert office.read("C6:D6") == [["max", largest]]


def test_an_error_cell_is_never_read_as_a_blank(office, tmp_path):
    opened(office, tmp_path, workbook({"A1": [*RETURNS, "=NA()"], "C1": "=VAR_NORMAL(A1:A301)"}))
    assert office.value("C1") == "Err:504"


def test_bad_input_gives_a_true_error_and_risk_errors_follows_with_the_reason(office, tmp_path):
    opened(office, tmp_path, workbook(DATA))
    office.type("E1:G2", "=RISK_ERRORS()")
    office.type("C1", "=VAR_NORMAL(A1:A301;0.05)")
    office.type("C2", '=ISERROR(RISK_DESCRIBE(A1:A301;"skewnes"))*ISERROR(C1)')
    assert office.read("C1:C2") == [["#VALUE!"], [1]]
    wait_for(lambda: office.value("E2") == "RISK_DESCRIBE", 30)
    assert "skewness" in office.value("G2")


@pytest.mark.parametrize("read_only", [False, True])
def test_every_saved_spelling_calculates_on_opening(office, tmp_path, read_only):
    formulas = [f"={spelling}(A1:A301)" for spelling in SPELLINGS] + ["=risk", "=own_risk"]
    cells = {
        **DATA,
        "C1": formulas,
        "D1:D2": "=_xll.VAR_NORMAL(1*A2:A301)",
        "E1": '="KUPIEC("&KUPIEC(0,1,,"n")',
    }
    book = workbook(cells, {"risk": "_xll.VAR_NORMAL(S!$A$1:$A$301)"})
    book["S"].defined_names["own_risk"] = DefinedName("own_risk", attr_text="VAR_NORMAL(S!$A$1:$A$301)")
    book["S"].protection.sheet = True
    opened(office, tmp_path, book, read_only)
    found = office.read(f"C1:C{len(formulas)}") + office.read("D1:D2")
    assert found == [[pytest.approx(NORMAL_VAR)]] * (len(formulas) + 2)
    assert office.value("E1") == "KUPIEC(1"
    assert not office.is_modified()
    assert not office.can_undo()
    assert office.is_protected()


def test_a_document_without_our_functions_is_left_alone(office, tmp_path):
    content = saved(workbook({"A1": [0, '="VAR_NORMAL(1)"']}))
    opened(office, tmp_path, with_cells(content, A1="><f>MY_VAR_NORMAL(1)</f><v>7</v>"))
    assert office.read("A1:A2") == [[7], ["VAR_NORMAL(1)"]]
    assert not office.is_modified()


@pytest.mark.parametrize(("name", "kind"), [("a.ods", "calc8"), ("a.xlsx", "Calc MS Excel 2007 XML")])
def test_what_calc_saves_is_live_when_opened_again(office, tmp_path, name, kind):
    opened(office, tmp_path, workbook({**DATA, "B1": 0.95, "C1": "=VAR_NORMAL(A1:A301,B1)"}))
    office.save_as(tmp_path / name, kind)
    office.open(tmp_path / name)
    office.paste({"B1": [[0.99]]})
    assert office.value("C1") == pytest.approx(NORMAL_VAR)


def test_recalc_reads_what_calc_saves(office, tmp_path):
    formulas = ["=VAR_NORMAL(A1:A301,B1)", "=IF(B1>0,TRAFFIC_LIGHT(12,250,B1))"]
    opened(
        office, tmp_path, workbook({**DATA, "B1": 0.95, "C1": formulas, "E1:F10": "=RISK_DESCRIBE(A1:A301)"})
    )
    office.save_as(tmp_path / "saved.xlsx")
    result = recalculate(with_cells((tmp_path / "saved.xlsx").read_bytes(), B1="><v>0.99</v>"))
    assert not result.kept
    found = [result.values["S"][cell] for cell in ("C1", "C2", "F1", "E6", "F6")]
    assert found == [pytest.approx(NORMAL_VAR), "red", 300, "max", pytest.approx(max(RETURNS))]


def test_the_copy_for_excel_has_plain_names_and_stored_values(office, tmp_path):
    cells = {**DATA, "C1": ["=VAR_NORMAL(A1:A301)", "=risk"], "E1:F3": "=RISK_DESCRIBE(A1:A301)"}
    opened(office, tmp_path, workbook(cells, {"risk": "VAR_NORMAL(S!$A$1:$A$301)"}))
    office.click("Save a Copy for Excel")
    content = (tmp_path / "Kitap ş_excel.xlsx").read_bytes()
    assert not any(re.search(rb"(?i)org\.riskfuncs", part) for part in parts(content).values())
    copy = openpyxl.load_workbook(io.BytesIO(content))
    assert copy["S"]["C1"].value == "=VAR_NORMAL(A1:A301)"
    assert copy["S"]["E1"].value.text == "=RISK_DESCRIBE(A1:A301)"
    assert copy.defined_names["risk"].attr_text == "VAR_NORMAL(S!$A$1:$A$301)"
    values = openpyxl.load_workbook(io.BytesIO(content), data_only=True)["S"]
    assert values["C2"].value == pytest.approx(NORMAL_VAR)
