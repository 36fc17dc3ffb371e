"""The models' errors and reasons come out wholly in Turkish."""

import re

import numpy as np
import pytest

from riskfuncs.errors import RiskError
from riskfuncs.i18n import translate, using
from riskfuncs.models.catalogue import METHODS, parse_model
from riskfuncs.models.fitted import forecast, summarise
from riskfuncs.models.rolling import roll
from riskfuncs.results import Unavailable
from tests.models.real_returns import eur_try

RETURNS = np.random.default_rng(3).normal(0, 0.01, 1000)
NO_MEAN = np.random.default_rng(2).standard_t(0.5, 1003)
THIN = RETURNS[:500] * (np.arange(500) % 3 == 0)
ENGLISH = re.compile(r"\b(the|is|are|and|of|or|it|this|returns|losses|days|use|with|a)\b(?!=)", re.IGNORECASE)


def assert_turkish(text, words=""):
    assert words in text
    assert not ENGLISH.search(text), text


@pytest.mark.parametrize(
    ("model", "returns", "horizon", "words"),
    [
        ("garch", RETURNS[:50], 1, "bu model için en az 100 getiri gerekir, oysa 50"),
        ("normal", np.full(20, 0.5), 1, "sabit (hepsi 0,5)"),
        ("normal", np.append(RETURNS, np.zeros(1200)), 1, "Son 1.200 getiri"),
        ("normal", np.insert(RETURNS, 100, np.zeros(1000)), 1, "101 ile 1.100 arasındaki getiriler"),
        ("normal multiday=nonoverlap", RETURNS, 200, "200 günlük 5 ayrık dönem"),
        ("historical", RETURNS[:30], 1, "%97,5 kantili için en az 40"),
        ("historical", RETURNS[:5], 10, "yeniden örnekleme için"),
        ("cornish-fisher", np.append(RETURNS, -0.5), 1, "monoton değildir"),
        ("kernel bandwidth=1.5", RETURNS, 1, "1,5 bant genişliği"),
        ("gev", RETURNS.clip(-0.001, None), 1, "blok maksimumları üçten az"),
        ("gev basis=block", RETURNS, 10, "en kötü tek gününü"),
        ("gpd threshold=0.5", RETURNS, 1, "0,5 eşiğini"),
        ("gpd", NO_MEAN, 1, "BK sonsuz"),
        ("garch dist=t", THIN, 1, "%67 kadarı sıfır"),
        ("garch tail=0.2", RETURNS, 1, "tail seçeneği"),
        ("egarch dist=t paths=1000", RETURNS, 10, "kalın kuyruklu"),
        ("jump c=1.5", RETURNS + 1, 1, "c=1.5"),
    ],
)
def test_errors(model, returns, horizon, words):
    with pytest.raises(RiskError) as caught:
        forecast(parse_model(model), returns, horizon).es(0.975)
    with using("tr"):
        assert_turkish(str(caught.value), words)


@pytest.mark.parametrize("model", ["garch", "gjr p=2", "figarch", "gpd", "gev"])
def test_reasons_for_missing_figures(model):
    returns = NO_MEAN if model == "gev" else eur_try()[-500:]
    missing = [
        each for each in summarise(parse_model(model), returns).values() if isinstance(each, Unavailable)
    ]
    assert missing
    for each in missing:
        assert_turkish(translate(each.reason, "tr"))


def test_a_rolling_forecast_keeps_its_reasons_translatable_in_the_cache():
    padded = np.append(RETURNS, np.zeros(20))
    for lang in ("en", "tr"):
        with using(lang):
            failure = roll(parse_model("normal"), padded, 250, 0.99).failure
            es_failure = roll(parse_model("gpd"), NO_MEAN, 1000, 0.99).es_failure
        assert_turkish(translate(failure, "tr"), "Son 10 getiri")
        assert_turkish(translate(es_failure, "tr"), "BK sonsuz")
    with pytest.raises(RiskError) as caught:
        roll(parse_model("normal"), np.zeros(300), 250, 0.99)
    assert_turkish(translate(caught.value, "tr"), "Getiriler sabit")


def test_every_methods_title_is_translated():
    for method in METHODS.values():
        assert translate(method.title, "tr") != method.title
