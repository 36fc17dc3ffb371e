import numpy as np
import pytest
from scipy import stats

from riskfuncs import FitError, InputError
from riskfuncs.formulas import KUPIEC, TRAFFIC_LIGHT, VAR_BACKTEST
from tests.backtests.records import record


@pytest.mark.parametrize(
    ("exceptions", "days", "confidence", "lr", "p"),
    [
        (8, 1242, 0.99, 1.8180, 0.1776),  # the APGARCH paper's Table 4
        (12, 1242, 0.99, 0.0145, 0.9041),
        (8, 1258, 0.99, 1.9342, 0.1643),
        (16, 1258, 0.99, 0.8648, 0.3524),
        (57, 1043, 0.95, 0.46147, 0.49694),  # MATLAB's varbacktest pages
        (17, 1043, 0.99, 3.5118, 0.060933),
        (0, 250, 0.99, 5.02517, 0.02498),
    ],
)
def test_kupiec_gives_published_figures_from_counts_and_from_ranges(exceptions, days, confidence, lr, p):
    for given in ((exceptions, days), record(days, range(1, exceptions + 1))):
        assert KUPIEC(*given, confidence, "lr") == pytest.approx(lr, abs=1e-4)
        assert KUPIEC(*given, confidence) == pytest.approx(p, abs=1e-4)


def test_kupiec_table():
    table = dict(KUPIEC(0, 250, output="table"))
    assert (table["exceptions"], table["n"], table["rate"], table["expected"]) == (0, 250, 0, 2.5)
    assert (table["verdict"], table["exact_verdict"]) == ("reject", "accept")
    assert (table["decision"], table["exact_decision"]) == ("rejected", "not rejected")


@pytest.mark.parametrize(("days", "tail"), [(1, 0.01), (20, 0.25), (100, 0.05), (250, 0.01)])
def test_exact_p_values_equal_sums_over_every_count(days, tail):
    counts = np.arange(days + 1)
    chances = stats.binom.pmf(counts, days, tail)
    ratio = stats.binom.logpmf(counts, days, counts / days) - stats.binom.logpmf(counts, days, tail)
    for count in counts[:25]:
        given = (*record(days, range(1, count + 1)), 1 - tail)
        for key, distance in (("pof", ratio), ("binomial", np.abs(counts - days * tail))):
            expected = chances[distance >= distance[count] - 1e-9].sum()
            assert VAR_BACKTEST(*given, f"{key}.exact_p") == pytest.approx(expected, rel=1e-9)


def test_on_250_days_chi_square_rejects_too_often_and_the_exact_test_does_not():
    def size(key):
        return sum(stats.binom.pmf(k, 250, 0.01) for k in range(40) if KUPIEC(k, 250, 0.99, key) == "reject")

    assert size("verdict") == pytest.approx(0.09, abs=0.005)
    assert 0 < size("exact_verdict") <= 0.05


def test_traffic_light_gives_the_basel_committees_table():
    cumulative = [8.11, 28.58, 54.32, 75.81, 89.22, 95.88, 98.63, 99.60, 99.89, 99.97, 99.99]
    plus = [0, 0, 0, 0, 0, 0.40, 0.50, 0.65, 0.75, 0.85, 1]
    zones = ["green"] * 5 + ["yellow"] * 5 + ["red"]
    for count in range(11):
        table = dict(TRAFFIC_LIGHT(count, 250, 0.99, "table"))
        assert 100 * table["probability"] == pytest.approx(cumulative[count], abs=0.005)
        assert (table["zone"], table["plus"], table["multiplier"]) == (
            zones[count],
            plus[count],
            3 + plus[count],
        )
    assert TRAFFIC_LIGHT(250, 250, 0.99, "multiplier") == 4


def test_traffic_light_on_other_samples():
    assert TRAFFIC_LIGHT(57, 1043, 0.95) == "green"
    assert TRAFFIC_LIGHT(57, 1043, 0.95, "probability") == pytest.approx(0.77913, abs=1e-5)
    assert TRAFFIC_LIGHT(0, 3) == "green"
    assert TRAFFIC_LIGHT(4, 500, 0.99, "plus") == 0
    with pytest.raises(FitError, match="99% only"):
        TRAFFIC_LIGHT(57, 1043, 0.95, "plus")
    with pytest.raises(FitError, match="250 days"):
        TRAFFIC_LIGHT(10, 500, 0.99, "multiplier")


def test_traffic_light_looks_at_the_last_250_rows():
    table = dict(TRAFFIC_LIGHT(*record(400, [*range(130, 151), 151, 400]), 0.99, "table"))
    assert (table["zone"], table["exceptions"], table["n"]) == ("green", 2, 250)


@pytest.mark.parametrize("counts", [(251, 250), (2.5, 250), (-1, 250), (0, 0), (-0.01, 0.02)])
def test_impossible_counts_are_refused(counts):
    with pytest.raises(InputError, match="two counts"):
        KUPIEC(*counts)
