"""Exact and Monte Carlo p-values reject a true model no more often than their level."""

from collections import defaultdict

import numpy as np
import pytest
from scipy import stats

from riskfuncs.backtests import significance
from riskfuncs.formulas import DU_ESCANCIANO, ES_BACKTEST, VAR_BACKTEST
from tests.backtests.records import by_test, true_garch

SAMPLES = 500


@pytest.mark.parametrize(("days", "confidence", "nu"), [(250, 0.99, None), (500, 0.975, 4)])
def test_a_true_garch_model_is_seldom_rejected(days, confidence, nu, monkeypatch):
    # The level holds for any number of simulations, so a few keep this quick. Each sample has its own.
    monkeypatch.setattr(significance, "_MAX_SIMULATIONS", 199)
    generator = np.random.default_rng(days)
    p_values = defaultdict(list)
    for sample in range(SAMPLES):
        monkeypatch.setattr(significance, "_SEED", sample)
        returns, var, es, probabilities = true_garch(generator, days, 1 - confidence, nu)
        for table in (
            VAR_BACKTEST(returns, var, confidence),
            ES_BACKTEST(returns, var, es, confidence),
            DU_ESCANCIANO(probabilities, confidence),
        ):
            for test, row in by_test(table).items():
                if row["exact_p"] != "":
                    p_values[test].append(row["exact_p"])
    assert len(p_values) == 15
    for test, found in p_values.items():
        for level in (0.01, 0.05, 0.10):
            assert np.sum(np.array(found) <= level) <= stats.binom.ppf(0.999, len(found), level), test
        assert min(found) <= 0.05, test
