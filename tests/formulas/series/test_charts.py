import numpy as np
import pytest
from scipy import stats

from riskfuncs import InputError
from riskfuncs.formulas import RISK_CHART_ROWS, RISK_DENSITY, RISK_HISTOGRAM, RISK_PAD
from riskfuncs.formulas.cells.values import ErrorCell


def test_padding_keeps_every_row_in_its_place():
    assert RISK_PAD([[None, "a"], [1, 2.5], [None, ""]], 4) == [["", "a"], [1.0, 2.5], ["", ""], ["", ""]]
    assert RISK_PAD([[1.0], [None], [None]], 1) == [[1.0]]


@pytest.mark.parametrize(
    ("values", "message"), [([1, 2, 3], "3 rows, more than 2"), ([1, ErrorCell("#N/A")], "Row 2 of values")]
)
def test_padding_hides_nothing(values, message):
    with pytest.raises(InputError, match=message):
        RISK_PAD(values, 2)


def test_a_short_series_keeps_every_filled_row():
    assert RISK_CHART_ROWS(["name", 5, None, 7, 6, ""], 5) == [[2], [4], [5], [5], [5]]


@pytest.mark.parametrize("seed", range(30))
def test_chosen_rows_are_in_order_and_keep_the_ends_and_extremes(seed):
    generator = np.random.default_rng(seed)
    values, points = generator.standard_t(3, generator.integers(1, 120)), int(generator.integers(4, 60))
    rows = np.ravel(RISK_CHART_ROWS(values, points)) - 1
    assert len(rows) == points
    assert list(rows) == sorted(rows)
    assert {0, len(values) - 1, values.argmin(), values.argmax()} <= set(rows)


def test_a_histogram_by_hand():
    assert RISK_HISTOGRAM([0, 1, 1, 4], 2) == [[1, 3, 0.375], [3, 1, 0.125]]


def test_the_end_bins_take_what_is_out_of_reach():
    values = [-100, *[-1, 1] * 500, 100, 101]
    centres, counts, densities = np.transpose(RISK_HISTOGRAM(values, 5, 4))
    assert list(counts) == [1, 0, 1000, 0, 2]
    assert densities.sum() * (centres[1] - centres[0]) == pytest.approx(1)


@pytest.mark.parametrize(
    ("shape", "distribution"),
    [
        ((), stats.norm()),
        (("t", 5), stats.t(5, scale=0.6**0.5)),
        (("skewt", 5, 1), stats.t(5, scale=0.6**0.5)),
        (("ged", 1), stats.laplace(scale=0.5**0.5)),
    ],
)
def test_densities_agree_with_scipy(shape, distribution):
    points = np.linspace(-4, 4, 9)
    assert np.ravel(RISK_DENSITY(points, *shape)) == pytest.approx(distribution.pdf(points))


@pytest.mark.parametrize("shape", [("t",), ("t", 2), ("skewt", 5), ("skewt", 5, -1), ("skewt", 5, 1e-200)])
def test_a_missing_or_impossible_shape_is_refused(shape):
    with pytest.raises(InputError, match="Take it from RISK_FIT"):
        RISK_DENSITY([0, 1], *shape)
