import functools
import math

import numpy as np
import pytest
from openpyxl.utils.datetime import from_excel

from riskfuncs import InputError
from riskfuncs.formulas import RISK_FIT
from riskfuncs.prices import PriceSeries, ReadOptions, read_series
from tests.capital.paper import assert_reproduces, ise100, published
from tests.needs import shared_file
from tests.xlsx_templates.workbooks import built, recalculated, sample, set_inputs
from xlsx_templates import TEMPLATES, ReportOptions, build_report
from xlsx_templates.basel import paper
from xlsx_templates.kit import MISSING

KEYS = ("exceptions", "yellow", "red", "multiplier", "mean_var", "charge_1day", "charge")


@functools.cache
def papers_book():
    gold = read_series(shared_file("data/gold_usd.csv"), ReadOptions())
    index = ise100()
    return built("basel", [index, gold.between(np.datetime64("1994-01-01"), index.dates[-1])], value=250_000)


def study(book, number):
    columns = [book.values(f"{key}_{number}") for key in KEYS]
    return [dict(zip(KEYS, row, strict=True)) for row in zip(*columns, strict=True)]


def test_the_study_sheet_gives_table_2_with_both_charges():
    for found, row in zip(study(papers_book(), 1), published(2), strict=True):
        assert_reproduces(found, row)
        assert found["charge"] == pytest.approx(math.sqrt(10) * found["charge_1day"])


def test_gold_on_other_trading_days_comes_near_table_4():
    for found, row in zip(study(papers_book(), 2), published(4), strict=True):
        assert 100 * found["charge_1day"] == pytest.approx(float(row["charge_pct"]), rel=0.06)


def test_the_statistics_are_table_1s():
    book = papers_book()
    printed = {"mean": (0.00135, 2e-5), "sd": (0.0277, 5e-5), "min": (-0.1998, 5e-5), "max": (0.1777, 5e-5)}
    for key, (value, tolerance) in (printed | {"kurtosis": (7.26, 0.02)}).items():
        assert book.values(f"statistic_{key}")[0] == pytest.approx(value, abs=tolerance)


def test_the_answer_is_the_papers():
    """EWMA is cheapest, then the two plain GARCH rows, and three simple rows reach the red zone."""
    book = papers_book()
    assert (book["advanced_needs_less"], book["cheapest_model"]) == ("No", "EWMA 250")
    assert book["least_capital"] == pytest.approx(250_000 * 0.12682 * math.sqrt(10), rel=0.005)
    assert book.values("rank_1")[4:7] == [1, 2, 3]
    assert "3 of the simple models and 0 of the advanced" in book["red_zone_answer"]
    assert "(GARCH 1000)" in book["answer"] and "(EWMA 250)" in book["answer"]


def test_the_ranking_counts_places_across_series():
    book = papers_book()
    ranks = np.argsort(np.argsort([book.values("charge_1"), book.values("charge_2")])) + 1
    for place, name in enumerate(("firsts", "seconds", "thirds"), 1):
        assert book.values(name) == np.sum(ranks == place, axis=0).tolist()
    assert book.values("firsts")[4] == 2  # the paper has EWMA first on both


def test_the_published_sheet_holds_the_papers_figures_and_recounts_its_ranking():
    tables = [published(printed.table) for printed in paper.REAL + paper.SIMULATED]
    for printed, rows in zip(paper.REAL + paper.SIMULATED, tables, strict=True):
        typed = [[float(cell) if cell else None for cell in list(row.values())[4:]] for row in rows]
        assert list(map(list, printed.results)) == typed
    ranks = np.argsort(np.argsort([[float(row["charge_pct"]) for row in rows] for rows in tables])) + 1
    beside_ise, *_, placings = papers_book().rows("Published", "EWMA 250")
    assert beside_ise[::2] == [29, 6, 0, 3.096, 0.12682, 1560.992]
    assert beside_ise[1::2] == pytest.approx(beside_ise[::2], rel=0.005)
    assert placings[:6] == [2, 2, 2, *(np.sum(ranks[:, 4] == place) for place in (1, 2, 3))]


def drawn(book, name):
    return [value for value in book.values(name) if value not in (None, "")]


def test_picking_a_model_and_a_series_moves_the_chart_and_the_answer():
    book = recalculated(set_inputs(papers_book(), picked_model="Historical simulation 1000"))
    assert (drawn(book, "path_exceptions")[-1], max(drawn(book, "path_multiplier"))) == (
        19,
        4,
    )  # its Figure 3
    assert f"{from_excel(book['first_day_1']):%F}" == "2003-01-08"

    book = recalculated(set_inputs(book, picked_series="gold_usd"))
    assert book["answer"].startswith("On gold_usd")
    assert book.values("summary_charges") == book.values("charge_2")
    assert drawn(book, "path_exceptions")[-1] == book.values("exceptions_2")[3]
    assert drawn(book, "picked_returns") == drawn(book, "returns_2")


def test_a_row_whose_window_is_too_long_says_so_and_the_others_work():
    book = built("basel", sample("basel", 1700))
    assert book["check_warnings"] == 0, book["check_status"]
    assert book["days_1"] == 699
    for window, charge, remark in zip(*map(book.values, ("windows", "charge_1", "remark_1")), strict=True):
        assert (remark == "Too few prices: needs 2,501") == (window == 2000) == isinstance(charge, str)

    book = recalculated(set_inputs(book, window_7=500, model_7="gjr", test_days=600))
    assert book["days_1"] == 600 and book.values("model_labels")[6] == "GARCH 500"
    assert sorted(rank for rank in book.values("rank_1") if rank != "–") == list(range(1, 10))


def test_with_too_few_prices_for_an_advanced_model_the_answer_says_so():
    book = built("basel", sample("basel", 900))
    assert book["advanced_needs_less"] == "Too few prices"
    assert "too short to set simple models against advanced" in book["answer"]


def test_models_that_did_not_run_are_not_said_to_have_stayed_out_of_the_red():
    """The index's last 1,400 days hold 2008, which puts the paper's historical volatility 250 in the red."""
    index = ise100()
    book = built("basel", [index.between(index.dates[-1400], index.dates[-1])])
    assert book["red_zone_answer"].endswith("replaced: 1 of the 3 that ran.")


def test_a_history_too_short_for_any_charge_gives_a_warning_and_no_answer():
    report = build_report("basel", sample("basel", 300))
    assert {headline.value for headline in report.headlines} == {MISSING.en}
    assert "299 returns, and the study needs about 750" in report.warnings[0]


def test_the_simulated_series_follow_the_papers_recipe():
    series = TEMPLATES["basel"].pick([], ReportOptions(simulate=True))
    for one, shape in zip(series, (2, 1.8, 1.6, 1.4, 1.2, 1), strict=True):
        assert (len(one), one.prices[0]) == (4238, 100)
        fit = dict(RISK_FIT(np.diff(np.log(one.prices)), "garch dist=ged"))
        for key, true in {"omega": 0.00001228, "alpha": 0.09357, "beta": 0.8764, "nu": shape}.items():
            assert abs(fit[key] - true) < 3.5 * fit[f"{key}.se"], (one.name, key)


def test_on_simulated_series_the_papers_pattern_recurs():
    """GARCH, the true model, needs less capital than the unconditional ones. Tables 6 to 11 stand by."""
    book = built("basel", [], simulate=True)
    charges = np.mean([book.values(f"charge_1day_{number}") for number in range(1, 7)], axis=0)
    assert charges[5:7].max() < charges[:4].min()
    assert [row[0] for row in book.rows("Published", "EWMA 250")[:6]] == [28, 38, 30, 32, 40, 44]
    assert sum(book.values("firsts")) == 6 and book["check_warnings"] == 0


def test_a_short_position_and_too_many_series_are_refused():
    [one] = sample("basel", 10)
    with pytest.raises(InputError, match="long position"):
        build_report("basel", [one], ReportOptions(value=-5))
    with pytest.raises(InputError, match="30 series at most"):
        build_report("basel", [PriceSeries(str(index), one.dates, one.prices) for index in range(31)])
