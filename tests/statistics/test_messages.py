"""Refusals of too short a sample come out in Turkish."""

import numpy as np
import pytest

from riskfuncs.errors import InputError
from riskfuncs.i18n import using
from riskfuncs.statistics.chart_points import histogram
from riskfuncs.statistics.describe import moments
from riskfuncs.statistics.tail_points import mean_excesses


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (moments, "tanımlayıcı istatistikler için en az 2"),
        (lambda values: histogram(values, 10), "histogram için en az 2"),
        (lambda values: mean_excesses(values, 10), "ortalama aşım grafiği için"),
    ],
)
def test_too_few_rows(call, words):
    with using("tr"), pytest.raises(InputError, match=f"^Satır sayısı yetersiz: {words}"):
        call(np.array([0.01]))
