"""The FRTB's desk-level backtest."""

import pytest

from riskfuncs.capital import frtb


@pytest.mark.parametrize(
    ("hypothetical", "actual", "missing_days", "count"),
    [(5, 3, 0, 5), (3, 5, 0, 5), (5, 3, 1, 5), (5, 3, 4, 7), (0, 0, 31, 31)],
)
def test_the_greater_count_stands_and_a_missing_day_is_an_actual_exception(
    hypothetical, actual, missing_days, count
):
    assert frtb.exception_count(hypothetical, actual, missing_days) == count


def test_a_desk_fails_above_12_exceptions_at_99_or_30_at_975():
    assert frtb.desk_passes(12, 30)
    assert not frtb.desk_passes(13, 13)
    assert not frtb.desk_passes(0, 31)
