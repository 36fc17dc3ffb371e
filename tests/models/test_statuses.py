"""A fit's status has a code, and is translated only when it is shown."""

import re

import numpy as np
import pytest

from riskfuncs.formulas import RISK_FIT
from riskfuncs.i18n import translate, using
from riskfuncs.models.catalogue import parse_model
from riskfuncs.models.fitted import summarise
from tests.formulas.case_files import dated_usd_try
from tests.models.real_returns import eur_try
from tests.needs import PROJECT

CALM = 0.01 * np.random.default_rng(10).uniform(-1, 1, 1000)
NO_MEAN = np.random.default_rng(7).standard_t(0.6, 2000)
CRASHED = np.append(np.random.default_rng(1).normal(0, 0.01, 1000), -0.3)
SHOCKED = dated_usd_try()[:"2025-03-19"][-1000:].to_numpy()
CAPPED = np.concatenate([-np.sqrt(np.linspace(0.01, 1, 20)), np.linspace(0, 1, 180)])
THIN = np.random.default_rng(2).normal(0, 0.01, 500) * (np.arange(500) % 3 == 0)

CASES = {
    "on_bound": ("gpd", CAPPED, "sınırda: xi"),
    "not_stationary": ("garch dist=t", SHOCKED, "süreklilik 1,5"),
    "implausible_volatility": ("egarch dist=t", SHOCKED, "oynaklık inandırıcı değil"),
    "residual_drift": ("fhs", eur_try()[:577], "hataların ortalaması"),
    "contradicted": ("garch dist=t", THIN, "500 günün"),
    "infinite_es": ("gpd", NO_MEAN, "BK sonsuz"),
    "xi_understated": ("gev", NO_MEAN, "düşük tahmin eder"),
    "outside_support": ("gpd estimator=pwm", np.append(CAPPED, -1.2), "tanım aralığı dışında"),
    "worst_loss_left_out": ("gev", CRASHED, "en büyük kayıp"),
    "no_jumps": ("jump", CALM, "sıçrama yok"),
    "few_jumps": ("jump", np.insert(CALM, 500, -0.08), "gözlenen 1 sıçramadan"),
}


@pytest.mark.parametrize("code", CASES)
def test_a_status_keeps_its_code_and_its_translation_in_the_cache(code):
    model, returns, turkish = CASES[code]
    for _ in range(2):
        status = summarise(parse_model(model), returns)["status"]
        assert code in status.code.split()
        assert turkish in translate(status, "tr")
        assert not re.search(r"\b(is|a|so|use|of)\b", translate(status, "tr"))


def test_the_manual_lists_every_code():
    section = (
        (PROJECT / "docs/methods.md").read_text("utf-8").split("## The status of a fit")[1].split("##")[0]
    )
    assert set(re.findall(r"^\| `(\w+)`", section, re.MULTILINE)) == set(CASES)


def test_the_words_that_saved_workbooks_test_for_start_the_gev_status_in_turkish_too():
    assert RISK_FIT(CRASHED, "gev", "status").startswith("the worst loss is among")
    with using("tr"):
        assert RISK_FIT(CRASHED, "gev", "status").startswith("the worst loss (en büyük kayıp)")
        assert RISK_FIT(CRASHED[:-1], "gev", "status") == "ok"
