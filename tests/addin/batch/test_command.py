"""`riskfuncs batch`, with real worker processes."""

import datetime
import os
import select
import signal
import sys
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import openpyxl
import psutil
import pytest
from click.testing import CliRunner

from addin.batch.jobs import Job, Request
from addin.batch.local import LocalWorkers
from addin.batch.run import Batch
from addin.cli import main
from riskfuncs.prices import ReadOptions, read_series, sample_path
from tests.addin.batch.support import (
    PATIENCE,
    finish,
    is_gone,
    price_folder,
    run_batch,
    start_batch,
    statuses,
    summary_rows,
    wait_for,
    workbooks,
    workers_of,
    write_prices,
)
from xlsx_templates import TEMPLATES, ReportOptions, build_report

CLASSIC = ("--template", "classic")  # The quickest to make.
# A test runner in the background ignores Ctrl+C, and would pass that on.
AS_IN_A_TERMINAL = {
    "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    "start_new_session": True,
}


def test_a_bad_series_is_reported_and_the_others_match_report(tmp_path):
    prices, out = price_folder(tmp_path / "İş klasörü", 2), tmp_path / "çıktı"
    write_prices(prices / "brief.csv", days=5)
    result = run_batch(prices, *CLASSIC, "-o", out, "--jobs", 2, "--value", 250000)
    assert result.returncode == 1
    assert "Failed: brief.csv" in result.stderr
    assert "3 series: 2 done, 1 failed." in result.stdout
    assert statuses(out) == {"brief": "Failed", "s0": "Done", "s1": "Done"}

    alone = build_report("classic", [read_series(prices / "s1.csv")], ReportOptions(value=250000))
    row = summary_rows(out)[2]
    assert len(alone.headlines) > 1
    for headline in alone.headlines:
        assert row[headline.label].value == pytest.approx(headline.value)


def test_every_template_in_one_run(tmp_path):
    positions = tmp_path / "my book.csv"
    positions.write_text("name,kind,amount,factor\nOur dollars,currency,1000,USDTRY\n")
    since = ReadOptions(first=datetime.date(2021, 1, 1))
    one_series = replace(since, columns=("EURUSD",))
    requests = [
        Request(sample_path(), name, one_series, ReportOptions()) for name in TEMPLATES if name != "desk"
    ]
    requests.append(Request(sample_path(), "desk", since, ReportOptions(positions=positions)))
    batch = Batch(requests, tmp_path)
    with closing(LocalWorkers(1)) as workers:
        assert [outcome.reason for outcome in batch.run(workers) if outcome] == [""] * len(TEMPLATES)
    batch.write_summary()

    for sheet, request in enumerate(requests, 1):
        (row,) = summary_rows(tmp_path, sheet)
        assert row["Template"].value == request.template
        assert any(isinstance(cell.value, int | float) for cell in row.values())
    desk = openpyxl.load_workbook(tmp_path / row["Workbook"].value, read_only=True)
    assert any("Our dollars" in cells for cells in desk["Positions"].values)


def test_a_worker_that_is_killed_costs_no_workbook(tmp_path):
    prices, out = price_folder(tmp_path / "prices", 2), tmp_path / "out"
    with start_batch(prices, *CLASSIC, "-o", out, "--jobs", 1) as process:
        wait_for(lambda: workbooks(out))
        for worker in wait_for(lambda: workers_of(process.pid)):
            with suppress(psutil.NoSuchProcess):
                worker.kill()
        assert finish(process).returncode == 0
    assert list(statuses(out).values()) == ["Done"] * 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import termios

    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text("no prices")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as errors:
        with start_batch(tmp_path, *CLASSIC, "-o", tmp_path / "out", stderr=errors):
            seen = b""
            while b"| 1/2" not in seen:
                assert select.select([shown], [], [], PATIENCE)[0], seen
                seen += shown.read(4096)
        assert b"50%|" in seen


class Fatal:
    """Ends the process that unpickles it, as a crash in compiled code would."""

    def __reduce__(self):
        return os._exit, (7,)


def test_a_job_that_kills_every_worker_fails_alone():
    results = {}
    with closing(LocalWorkers(2)) as workers:
        workers.submit(1, Fatal())
        workers.submit(2, Job("classic", (), ReportOptions(), version="0.0"))
        wait_for(lambda: results.update(workers.collect(1)) or len(results) == 2)
        assert workers.has_capacity()
    assert "ended unexpectedly, 2 times (exit code 7)" in results[1]
    assert "Install the same version" in results[2]


@pytest.mark.parametrize("how", ["killed", "interrupted"])
def test_a_run_that_is_cut_short_carries_on(tmp_path, how):
    if how == "interrupted" and sys.platform == "win32":
        pytest.skip("Windows sends Ctrl+C to a whole console")
    prices, out = price_folder(tmp_path / "prices", 2), tmp_path / "out"
    arguments = (prices, *CLASSIC, "-o", out, "--jobs", 1)
    with start_batch(*arguments, **(AS_IN_A_TERMINAL if how == "interrupted" else {})) as process:
        wait_for((out / ".riskfuncs" / "s0_classic.json").exists)
        workers = workers_of(process.pid)
        if how == "killed":
            process.kill()
        else:
            process.send_signal(signal.SIGINT)
            assert finish(process).returncode == 130
            assert statuses(out)["s1"] == "Stopped"
        assert workers
        wait_for(lambda: all(map(is_gone, workers)))
    written = (out / "s0_classic.xlsx").stat().st_mtime_ns

    assert run_batch(*arguments).returncode == 0
    assert (statuses(out)["s0"], statuses(out)["s1"]) == ("Unchanged", "Done")
    assert (out / "s0_classic.xlsx").stat().st_mtime_ns == written
    assert len(workbooks(out)) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="needs process groups and their memory maps")
@pytest.mark.parametrize("starting", ["command", "worker"])
def test_ctrl_c_during_a_start_prints_no_traceback(tmp_path, starting):
    prices = price_folder(tmp_path / "prices", 1)
    with start_batch(prices, *CLASSIC, "-o", tmp_path / "out", **AS_IN_A_TERMINAL) as process:
        pid = process.pid if starting == "command" else wait_for(lambda: workers_of(process.pid))[0].pid
        wait_for(lambda: "numpy" in Path(f"/proc/{pid}/maps").read_text())
        os.killpg(process.pid, signal.SIGINT)  # A terminal sends it to the workers too.
        result = finish(process)
    assert result.returncode == 130
    assert "Stopped." in result.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["absent.csv"], "There is no file or folder absent.csv"),
        (["."], "No price files were found"),
        ([str(sample_path()), "--simulate"], "does not take --simulate"),
        ([str(sample_path()), "--simulate", "--template", "basel"], "no place in a batch"),
        ([str(sample_path()), "--jobs", "0"], "--jobs"),
    ],
)
def test_a_command_that_cannot_work_writes_nothing(tmp_path, monkeypatch, arguments, said):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, ["batch", *CLASSIC, *arguments, "-o", "out"], catch_exceptions=False)
    assert result.exit_code != 0
    assert said in result.stderr
    assert not list(tmp_path.iterdir())
