"""Every recorded call gives its released answer, or the one in corrections.toml."""

import ast
import re

import pytest

from tests.release import calling
from tests.release.comparison import REFUSALS
from tests.release.corrections import corrected_places, faults
from tests.release.releases import RELEASES

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.version)


def function_of(call):
    return call.partition("(")[0]


def texts_of(calls):
    nodes = (node for call in calls for node in ast.walk(ast.parse(call)))
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


def answered(release):
    """A refusal shows nothing of a function's figures."""
    return [call for call, (_, answer) in release.answers.items() if answer not in REFUSALS]


@pytest.mark.parametrize(
    ("release", "function"),
    [
        pytest.param(release, function, id=f"{release.version}-{function}")
        for release in RELEASES
        for function in sorted(set(map(function_of, release.answers)))
    ],
)
def test_the_answers_stand(release, function):
    lines = []
    for call in (call for call in release.answers if function_of(call) == function):
        released, today, tolerance = calling.results(release, call)
        corrected = corrected_places(release.version, call)
        lines += [f"{call} {fault}" for fault in faults(released, corrected, today, tolerance)]
    assert not lines, "\n".join(lines)


@every_release
def test_every_cell_function_is_called(release):
    names = (name.partition(":") for name in release.load("names"))
    functions = {name for package, _, name in names if package == "riskfuncs.formulas"}
    assert functions
    assert functions - set(map(function_of, answered(release))) == set()


@every_release
def test_every_model_method_and_option_is_called(release):
    choices, calls = release.load("choices"), answered(release)

    def first_words(prefix):
        return {
            text.partition(" ")[0] for text in texts_of(call for call in calls if call.startswith(prefix))
        }

    for function in ("RISK_VAR", "RISK_ES", "RISK_FIT", "ROLLING_VAR"):
        assert set(choices["model"]) - first_words(function) == set(), function
    assert set(choices["method"]) - set(choices["model"]) - first_words("PORTFOLIO_VAR") == set()
    assert set(choices["option"]) - set(re.findall(r"(\w+)=", " ".join(texts_of(calls)))) == set()


@every_release
def test_every_output_key_is_asked_for(release):
    offered = {
        what.split()[0]: keys for what, keys in release.load("choices").items() if what.endswith(" output")
    }
    assert offered
    for function, keys in offered.items():
        asked = texts_of(call for call in release.answers if function_of(call) == function)
        assert set(keys) - asked == set(), function
