"""The errors and statuses of the functions on one series, of the backtests and of Basel, in Turkish."""

import re

import numpy as np
import pytest

from riskfuncs import RiskError, i18n
from riskfuncs import formulas as f
from riskfuncs.formulas.registry import evaluate
from tests.backtests.records import record, true_garch
from tests.formulas.case_files import column, dated_usd_try

RETURNS, VAR, ES, _ = true_garch(np.random.default_rng(1), 500, 0.01, nu=5)
PRICES = 100 * np.exp(np.cumsum(RETURNS))
DATES = np.busday_offset("2015-01-01", np.arange(500))
VARS = np.column_stack([VAR, 1.1 * VAR])
UNIFORM = np.random.default_rng(1).uniform(-1, 1, 500)
CRISIS = dated_usd_try()["2012":"2021-12"]
ENGLISH = re.compile(r"\b(the|a|is|are|of|and|has|no|to|Row|column|days|needs|counts|distribution)\b")

REFUSED = [
    (f.RISK_RETURNS, [1, -1]),
    (f.RISK_RETURNS, [1]),
    (f.RISK_AMOUNT, 2.5, 100),
    (f.RISK_AMOUNT, 50, 100, "log"),
    (f.RISK_DESCRIBE, PRICES),
    (f.RISK_PAD, [1, 2, 3], 2),
    (f.RISK_PAD, [1, "#N/A"], 2),
    (f.RISK_HISTOGRAM, RETURNS, 5, -1),
    (f.RISK_DENSITY, [0, 1], "t", 2),
    (f.RISK_DENSITY, [0, 1], "skewt", 5),
    (f.RISK_SIMULATE, 9, 1, 0.1, 0.8, "t", 5, 1, 0, 1.2),
    (f.RISK_BLOCK_MAXIMA, RETURNS[:10]),
    (f.RISK_FIT, RETURNS, "normal", "nu"),
    (f.RISK_CHECK_PRICES, [45000, None, 45003], [1, 2, 3]),
    (f.VAR_NORMAL, PRICES),
    (f.VAR_NORMAL, column("levels-through-zero")),
    (f.VAR_NORMAL, RETURNS, 0.01),
    (f.VAR_GARCH, RETURNS, "skew"),
    (f.VAR_BOOTSTRAP, RETURNS, 0.99, 1000, "long", "paths=5000000"),
    (f.KUPIEC, 251, 250),
    (f.KUPIEC, PRICES, VAR),
    (f.KUPIEC, RETURNS, -VAR),
    (f.KUPIEC, VAR, RETURNS),
    (f.KUPIEC, RETURNS, 100 * VAR),
    (f.KUPIEC, column("hit-column"), 0.02),
    (f.KUPIEC, np.append(RETURNS, np.zeros(50)), 0.02),
    (f.KUPIEC, np.append(RETURNS, -2 * VAR[:30]), np.append(VAR, np.full(30, np.nan))),
    (f.TRAFFIC_LIGHT, 10, 500, 0.99, "plus"),
    (f.VAR_BACKTEST, *record(250, []), 0.99, "tuff"),
    (f.VAR_BACKTEST, *record(250, []), 0.99, "duration.shape"),
    (f.ES_BACKTEST, *record(250, [9]), 0.025, 0.99, "residual"),
    (f.ES_BACKTEST, RETURNS, ES, VAR),
    (f.DU_ESCANCIANO, RETURNS),
    (f.VAR_COMPARE, RETURNS, VAR),
    (f.VAR_COMPARE, RETURNS, 1.2 * VARS, VARS),
    (f.VAR_COMPARE, RETURNS[:10], VARS[:10]),
    (f.BASEL_CHARGE, [1] * 59, 0),
    (f.BASEL_CHARGE, [-1] * 60, 0),
    (f.BASEL_STUDY, DATES[::-1], PRICES, "normal", 250),
    (f.BASEL_STUDY, DATES, PRICES, "normal", 499),
    (f.BASEL_STUDY, DATES, PRICES, "normal", 400, None, "charge"),
    (f.BASEL_STUDY, CRISIS.index.to_numpy(), np.exp(-CRISIS.to_numpy().cumsum()), "cornish-fisher", 250),
]


def in_turkish(function, *arguments):
    with i18n.using("tr"), pytest.raises(RiskError) as raised:
        function(*arguments)
    return i18n.translate(raised.value, "tr")


@pytest.mark.parametrize("call", REFUSED, ids=lambda call: call[0].__name__)
def test_no_english_is_left_in_an_error(call):
    assert not ENGLISH.search(in_turkish(*call))


def test_numbers_and_dates_are_written_in_the_turkish_way():
    assert "%2,5 kadarı için 0,975 girin" in in_turkish(f.VAR_NORMAL, RETURNS, 0.025)
    assert "29.11.2016" in in_turkish(f.BASEL_STUDY, DATES[::-1], PRICES, "normal", 250)


def test_the_log_of_errors_follows_the_language_of_the_add_in():
    with pytest.raises(RiskError):
        evaluate("RISK_AMOUNT", [2.5, 100], "Sheet1!B2")
    assert f.RISK_ERRORS()[1][2].startswith("A var of 2.5")
    with i18n.using("tr"):
        assert f.RISK_ERRORS()[1][2].startswith("var için verilen 2,5")


@pytest.mark.parametrize(
    "text",
    [
        lambda **lang: f.RISK_FIT(UNIFORM, "student", "status", **lang),
        lambda **lang: f.ROLLING_STATUS(CRISIS, "cornish-fisher", side="short", output="reason", **lang),
        lambda **lang: f.RISK_CHECK_PRICES(DATES[::-1], PRICES[::-1], "summary", **lang),
    ],
    ids=["RISK_FIT", "ROLLING_STATUS", "RISK_CHECK_PRICES"],
)
def test_a_status_is_in_lang_or_else_in_the_language_of_the_add_in(text):
    english, turkish = text(), text(lang="tr")
    assert ENGLISH.search(english) and not ENGLISH.search(turkish)
    with i18n.using("tr"):
        assert (text(), text(lang="en")) == (turkish, english)


@pytest.mark.parametrize("lang", i18n.LANGUAGES)
def test_a_fits_last_row_is_its_status_code_in_every_language(lang):
    assert f.RISK_FIT(RETURNS, "normal", lang=lang)[-2:] == [["status", "ok"], ["status_code", "ok"]]
    assert f.RISK_FIT(UNIFORM, "student", lang=lang)[-1] == ["status_code", "on_bound"]
