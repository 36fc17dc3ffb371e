import os
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from addin.cli import COMMANDS, main
from riskfuncs import FitError


def python(*arguments, **variables):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | variables, timeout=120)


def test_help_lists_every_command_without_loading_the_heavy_libraries():
    result = python("-X", "importtime", "-m", "addin", "--help")
    listed = result.stdout.decode().partition("Commands:")[2].split()
    assert set(COMMANDS) <= set(listed)
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert "click" in imported
    assert not imported & {"numba", "scipy", "pandas", "arch", "distributed", "xlwings"}


@pytest.mark.parametrize(
    ("code_page", "shown"), [("cp1254", "Şişli_altın"), ("cp1252", "Sisli_altin"), ("cp437", "Sisli_altin")]
)
def test_output_survives_a_legacy_code_page(tmp_path, code_page, shown):
    prices = tmp_path / "Şişli_altın.csv"
    prices.write_text("date,close\n2024-01-02,1\n2024-01-03,2\n2024-01-04,3\n")
    result = python("-m", "addin", "inspect", prices, PYTHONIOENCODING=code_page)
    assert result.returncode == 0
    assert shown in result.stdout.decode(code_page)


@pytest.mark.parametrize(
    ("failure", "said"),
    [
        (FitError("The fit failed."), "Error: The fit failed.\n"),
        (PermissionError(13, "Permission denied", "a.csv"), "Error: a.csv: Permission denied.\n"),
        (KeyError("x"), "KeyError: 'x'"),
    ],
)
def test_failures_are_told_in_words(monkeypatch, failure, said):
    @click.command()
    def failing():
        raise failure

    monkeypatch.delenv("RISKFUNCS_DEBUG", raising=False)
    monkeypatch.setattr(main, "get_command", lambda context, name: failing)
    result = CliRunner().invoke(main, ["demo"], catch_exceptions=False)
    assert result.exit_code == 1
    assert said in result.stderr
    assert CliRunner().invoke(main, ["demo"], env={"RISKFUNCS_DEBUG": "1"}).exception is failure
