"""CI passes without the reference data, but not with a part of it."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.needs import PROJECT

TEST = "from tests.needs import shared_file\ndef test_it():\n    shared_file('data/absent.csv')\n"


@pytest.mark.parametrize(
    ("has_folder", "exit_code", "said"),
    [(False, 0, "reference data: 1 tests skipped"), (True, 1, "needs ../shared/data/absent.csv")],
)
def test_a_missing_file_under_ci(has_folder, exit_code, said, tmp_path):
    tests = tmp_path / "checkout" / "tests"
    tests.mkdir(parents=True)
    for name in ("__init__.py", "conftest.py", "needs.py"):
        shutil.copy(PROJECT / "tests" / name, tests)
    (tests / "test_it.py").write_text(TEST)
    if has_folder:
        (tmp_path / "shared").mkdir()
    command, env = [sys.executable, "-m", "pytest"], os.environ | {"CI": "true"}
    run = subprocess.run(command, cwd=tests.parent, env=env, capture_output=True, text=True)
    assert run.returncode == exit_code
    assert said in run.stdout
