"""The registry, the log of failures, the cache behind the cells, and the reference page."""

import subprocess
import sys
import weakref

import numpy as np
import pytest

from addin.reference import reference_page
from riskfuncs import FitError, InputError, cache, formulas
from riskfuncs.formulas.cells.outputs import to_cells
from riskfuncs.formulas.registry import evaluate, functions, last_failure
from tests.needs import PROJECT


def test_help_fits_a_function_wizard():
    for function in functions().values():
        assert all(
            0 < len(text) <= 255 for text in [function.help, *(each.help for each in function.parameters)]
        )


def test_the_reference_page_is_current():
    page = (PROJECT / "docs" / "functions.md").read_text(encoding="utf-8")
    assert page == reference_page(), "run: python -m addin.reference docs/functions.md"


def test_a_failure_is_listed_until_its_cell_is_fixed():
    with pytest.raises(InputError):
        evaluate("RISK_AMOUNT", [2.5, 100], "Sheet1!B2")
    assert formulas.RISK_ERRORS()[1][:2] == ["RISK_AMOUNT", "Sheet1!B2"]
    assert "percentage" in last_failure("Sheet1!B2").reason
    evaluate("RISK_AMOUNT", [0.025, 100], "Sheet1!B2")
    assert last_failure("Sheet1!B2") is None


def test_the_two_kinds_of_failure_are_the_two_cell_errors():
    assert (InputError.cell_error, FitError.cell_error) == ("#VALUE!", "#NUM!")


@pytest.mark.parametrize("output", [float("nan"), np.array([1, np.inf]), {"a": np.nan}])
def test_no_nan_or_infinity_reaches_a_cell(output):
    with pytest.raises(FitError):
        to_cells(output)


def test_the_cache_goes_by_content_and_remembers_failures():
    calls = []

    @cache.cached
    def total(values):
        calls.append(values.sum())
        if values.sum() < 0:
            raise FitError("negative")
        return values.sum()

    values = np.ones(3)
    assert total(values) == total(values.copy()) == 3
    values[1] = -5
    for _ in range(2):
        with pytest.raises(FitError, match="negative"):
            total(values)
    assert calls == [3, -3]


def test_the_cache_is_bounded():
    block = cache.cached(lambda number: np.zeros(2**20 // 8))
    alive = [weakref.ref(block(number)) for number in range(200)]
    assert 0 < sum(each() is not None for each in alive) <= cache.MAX_BYTES / 2**20


def test_a_first_cell_waits_on_no_heavy_import():
    code = (
        "import sys, riskfuncs; riskfuncs.formulas.VAR_NORMAL([1, -1] * 9); "
        "print(*{'arch', 'numba', 'openpyxl', 'pandas', 'scipy'} & set(sys.modules))"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code], cwd=PROJECT, capture_output=True, text=True, check=True
    )
    assert ran.stdout.strip() == ""
