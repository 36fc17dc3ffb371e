"""The Turkish quick start's formulas, typed as it prints them into a Calc with Turkish regional settings."""

import re

import pytest

from riskfuncs.formulas.cells.values import to_serials
from tests.addin.libreoffice.office import install, private_environment, running
from tests.needs import PROJECT
from tests.xlsx_templates.recalc.books import saved, workbook
from tests.xlsx_templates.workbooks import sample
from xlsx_templates.recalc import recalculate

TURKISH_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>tr-TR</value></prop></item></oor:items>"""


def test_each_formula_gives_what_its_english_spelling_does(tmp_path):
    typed = re.findall(r"\| `(=.+)` \|", (PROJECT / "docs/hizli-baslangic.md").read_text("utf-8"))
    assert len(typed) > 5
    [series] = sample("apgarch", 1000)
    prices = {"A2": to_serials(series.dates).tolist()[::-1], "B2": series.prices.tolist()[::-1]}
    english = [formula.replace(",", ".").replace(";", ",") for formula in typed]
    expected = recalculate(saved(workbook({**prices, "D1": english})))
    assert not expected.failures

    environment = private_environment(tmp_path)
    install(environment)
    (tmp_path / "profile/user").mkdir(parents=True, exist_ok=True)
    (tmp_path / "profile/user/registrymodifications.xcu").write_text(TURKISH_SETTINGS)
    (tmp_path / "prices.xlsx").write_bytes(saved(workbook({**prices, "E1": "=risk_returns(B2:B3)"})))
    with running(environment) as office:
        office.open(tmp_path / "prices.xlsx")
        # In Turkish the capital of i is İ, which must not get into a name such as RISK_RETURNS.
        assert office.formula("E1") == "=RISK_RETURNS(B2:B3)"
        assert office.value("E1") == ""
        for row, formula in enumerate(typed, 1):
            office.type(f"D{row}", formula)
            assert office.value(f"D{row}") == pytest.approx(expected.values["S"][f"D{row}"]), formula
