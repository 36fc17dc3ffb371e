import numpy as np
import pytest

from riskfuncs import InputError
from riskfuncs.formulas import RISK_CHECK_PRICES
from riskfuncs.formulas.cells.values import to_serials
from tests.prices.samples import random_walk

DATES, PRICES = random_walk()
SERIALS = to_serials(DATES)
REBASED = np.where(np.arange(len(PRICES)) < 150, 1e6, 1) * PRICES


def test_clean_prices_with_a_header_and_blanks():
    dates, prices = ["Date", *SERIALS, "", None], ["Close", *PRICES, "", None]
    prices[20] = None
    assert RISK_CHECK_PRICES(dates, prices) == [["kind", "date", "warning"]]
    assert [RISK_CHECK_PRICES(dates, prices, key) for key in ("count", "summary", 1)] == [0, "", ""]


def test_newest_first_leads_and_does_not_hide_the_rest():
    def check(*more):
        return RISK_CHECK_PRICES(SERIALS[::-1], REBASED[::-1], *more)

    _, order, rebasing = check()
    assert (order[:2], rebasing[:2]) == (["newest_first", ""], ["rebasing", str(DATES[150])])
    assert check("COUNT") == 2
    assert check("summary") == f"{order[2]} (+1)"
    assert [check(1), check("2"), check(3)] == [order[2], rebasing[2], ""]
    assert check(1, "tr").startswith("Tarihler yeniden eskiye")


@pytest.mark.parametrize("lang", ["en", "tr"])
def test_every_text_fits_a_cell_of_an_array(lang):
    prices = REBASED * 1234567.891
    prices[30] *= 3
    prices[60:] *= 0.4
    prices[200:280] = prices[200]
    prices[290] = -1.2345678e-7
    rows = np.r_[0:100, 120:200, 199:300]
    table = RISK_CHECK_PRICES(SERIALS[rows], prices[rows], "table", lang)[1:]
    assert {row[0] for row in table} == {
        *("repeated_dates", "not_positive", "rebasing", "spike", "jump", "gap", "stale", "unchanged")
    }
    assert max(len(row[2]) for row in table) <= 255


def test_bad_input():
    with pytest.raises(InputError, match="Row 3 of prices has no date"):
        RISK_CHECK_PRICES([45000, 45001, None, 45003], [1, 2, 3, 4])
    with pytest.raises(InputError, match="same length"):
        RISK_CHECK_PRICES(SERIALS, PRICES[:-5])
    with pytest.raises(InputError, match="Did you mean summary"):
        RISK_CHECK_PRICES(SERIALS, PRICES, "sumary")


@pytest.mark.parametrize(("header", "kind"), [("AKBNK", "rebasing"), ("Gecelik faiz", "jump")])
def test_a_header_that_names_an_interest_rate_rules_out_a_split(header, kind):
    prices = np.where(np.arange(len(PRICES)) < 150, 3, 1) * PRICES
    assert [row[0] for row in RISK_CHECK_PRICES(["Date", *SERIALS], [header, *prices])[1:]] == [kind]
