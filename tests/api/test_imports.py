"""What each way in imports. The first cell must not wait for pandas."""

import subprocess
import sys

import pytest

import riskfuncs
from tests.needs import PROJECT

_CELL = "from riskfuncs.formulas.registry import evaluate; evaluate('VAR_NORMAL', [[1, -1] * 9])"
_STARTS = {
    "python": "import riskfuncs",
    "libreoffice": "import addin.libreoffice.worker",
    # xlwings imports both if it can, so addin.excel.server hides them from it in this way.
    "excel": "import sys; sys.modules.update(pandas=None, matplotlib=None); import xlwings; "
    "del sys.modules['pandas'], sys.modules['matplotlib']; import addin.udfs",
}


def imported_by(code):
    script = f"{code}\nimport sys; print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", script], cwd=PROJECT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return set(ran.stdout.split())


@pytest.mark.parametrize("start", _STARTS)
def test_a_first_cell_imports_neither_pandas_nor_the_api(start):
    assert not imported_by(f"{_STARTS[start]}; {_CELL}") & {"pandas", "matplotlib", "riskfuncs.api"}


def test_a_fit_to_a_list_needs_no_pandas():
    code = "import riskfuncs; fit = riskfuncs.fit([1, -1] * 9, 'ewma'); fit.var(), fit.path(), repr(fit)"
    assert not imported_by(code) & {"pandas", "matplotlib"}


def test_only_a_plot_imports_matplotlib():
    assert "matplotlib" not in imported_by("from riskfuncs import *")


def test_the_api_is_listed_and_other_names_are_not_found():
    assert set(riskfuncs.__all__) <= set(dir(riskfuncs))
    assert not hasattr(riskfuncs, "roling")
