import re
from pathlib import Path

import openpyxl
import pytest

from addin import actions
from riskfuncs import InputError, i18n
from riskfuncs.formulas.registry import functions
from riskfuncs.prices import sample_path
from tests.addin.batch.support import write_prices
from xlsx_templates import TEMPLATES


def values(path, sheet):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    return {cell for row in book[sheet].values for cell in row}


def test_templates_in_both_languages():
    assert [name for name, _ in actions.templates(None)] == list(TEMPLATES)
    assert dict(actions.templates("TR"))["classic"] == "Üç klasik RMD yöntemi"


def test_a_column_is_picked_from_a_file_that_has_several(tmp_path):
    file = str(tmp_path / "wide.csv")
    prices = write_prices(Path(file), "USD/TRY", "Altın")
    assert actions.columns(file, "apgarch") == ["USD/TRY", "Altın"]
    assert actions.columns(str(sample_path()), "desk") == []
    with pytest.raises(InputError, match="Altın"):
        actions.new_workbook(file, "apgarch")
    made = actions.new_workbook(file, "apgarch", "tr", "Altın", None, "--value 7654321")
    assert 7654321 in values(made, "Özet")
    assert prices[-1, 1] in values(made, "Veri")
    assert prices[-1, 0] not in values(made, "Veri")


def test_a_selection_of_serials_and_prices_with_no_header(tmp_path):
    prices = write_prices(tmp_path / "unused.csv")[:, 0]
    rows = [[42009.0 + day // 5 * 7 + day % 5, float(price)] for day, price in enumerate(prices)]
    made = actions.new_workbook([*rows, [None, None]], "apgarch", name="Gram/Altın")
    assert Path(made).name.startswith("Gram-Altın_apgarch_")
    assert set(prices) <= values(made, "Data")


@pytest.mark.parametrize("source", [None, "", 1.5, [[1.5]]])
def test_nothing_useful_selected(source):
    with pytest.raises(InputError, match="Select the dates and the prices"):
        actions.new_workbook(source, "apgarch")


def test_a_blank_language_is_the_add_in_s(tmp_path):
    write_prices(tmp_path / "gold.csv")
    with i18n.using("tr"):
        assert "İş listesi biçimi" in values(actions.create_job_sheet(), "İşler")
        assert values(actions.new_workbook(str(tmp_path / "gold.csv"), "classic"), "Özet")


def test_a_new_file_never_replaces_an_old_one():
    assert actions.create_job_sheet() != actions.create_job_sheet()


def test_the_self_test_calls_every_function():
    book = openpyxl.load_workbook(actions.self_test())
    cells = (cell for sheet in book for row in sheet.values for cell in row)
    formulas = " ".join(str(getattr(cell, "text", cell)) for cell in cells)
    assert [name for name in functions() if f"{name}(" not in formulas] == []


def test_help_covers_every_function_and_needs_no_network():
    page = Path(actions.help_page()).read_text(encoding="utf-8")
    anchors = set(re.findall(r'id="(\w+)"', page))
    assert anchors == set(functions())
    assert {f"#{name}" for name in anchors} == set(re.findall(r'(?:href|src)="([^"]*)"', page))
    assert "RISK_VAR(returns, model, [confidence], [horizon], [side])" in page
