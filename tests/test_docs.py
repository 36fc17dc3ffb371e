"""The manual's links lead somewhere, and its examples run."""

import inspect
import re

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

import riskfuncs
from riskfuncs import formulas
from riskfuncs.formulas.cells.values import to_serials
from tests.needs import PROJECT
from tests.xlsx_templates.recalc.books import saved, workbook
from tests.xlsx_templates.workbooks import sample
from xlsx_templates.recalc import recalculate

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
CHANGELOG = PROJECT / "CHANGELOG.md"


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, CHANGELOG], ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_changelog_starts_with_this_version():
    assert re.findall(r"^## (.+)$", CHANGELOG.read_text("utf-8"), re.MULTILINE)[0] == riskfuncs.__version__


def test_the_readmes_formulas_run_on_a_newest_first_download():
    returns, forecasts, var, backtest = re.findall(
        r"^(?:\w\d:|   ) (=.+\))  ", PAGES[0].read_text("utf-8"), re.MULTILINE
    )
    [series] = sample("apgarch", 2500)
    cells = {"A2": to_serials(series.dates).tolist()[::-1], "B2": series.prices.tolist()[::-1]}
    cells |= {"C2:C2501": returns, "D2:D2501": forecasts, "E2": [var, backtest]}
    result = recalculate(saved(workbook(cells)))
    assert not result.failures
    right = np.diff(np.log(series.prices))
    assert result.values["S"]["E2"] == pytest.approx(formulas.VAR_APGARCH(right), rel=1e-4)
    rolled = formulas.ROLLING_VAR(right, "garch dist=t")
    assert result.values["S"]["E3"] == pytest.approx(formulas.KUPIEC(right, rolled))


def test_the_python_examples_run(tmp_path, monkeypatch, capsys):
    matplotlib.use("Agg")
    monkeypatch.chdir(tmp_path)
    text = (PROJECT / "docs" / "python.md").read_text(encoding="utf-8")
    names = {}
    try:
        for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
            exec(example, names)
    finally:
        riskfuncs.set_language("en")
        pyplot.close("all")
    assert 0 < names["model"].var(0.99) < names["model"].es(0.975, horizon=10, side="short")
    assert 0 < names["p_value"] <= 1
    assert "Trafik ışığı" in capsys.readouterr().out
    assert (tmp_path / "backtest.png").exists()


def test_the_python_page_names_everything_that_is_exported():
    text = (PROJECT / "docs" / "python.md").read_text(encoding="utf-8")
    results = (riskfuncs.FittedModel, riskfuncs.RollingForecast, riskfuncs.Backtest, riskfuncs.Portfolio)
    members = [name for each in results for name in [*dir(each), *inspect.get_annotations(each)]]
    public = {name for name in [*riskfuncs.__all__, *members] if not name.startswith("_")}
    assert [name for name in public if not re.search(rf"[`.]{name}\b", text)] == []
