"""The workbooks, job sheets and batch folders that a release wrote still work."""

import shutil
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

import riskfuncs
from tests.release import running, workbooks
from tests.release.corrections import corrected_places, faults
from tests.release.releases import RELEASES


@pytest.fixture(params=RELEASES, ids=lambda release: release.version)
def folder(request, tmp_path):
    """A copy of a release's folder, to run in."""
    return shutil.copytree(request.param.folder, tmp_path / request.param.version)


@pytest.fixture
def runs(folder):
    return next(release for release in RELEASES if release.version == folder.name).load("runs")


def sheet_rows(path, name=None):
    """The stored values of a sheet, by default the first."""
    with closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        return list(book[name or book.sheetnames[0]].values)


def missing_figures(figures, workbook):
    """Those that the first sheet does not show. A new workbook may lay them out differently."""
    shown = [cell for row in sheet_rows(workbook) for cell in row if isinstance(cell, float | int)]
    return [figure for figure in figures if pytest.approx(figure, rel=1e-7) not in shown]


@pytest.mark.parametrize(
    ("release", "name"),
    [
        pytest.param(release, name, id=f"{release.version}-{Path(name).stem}")
        for release in RELEASES
        for name in release.workbooks
    ],
)
def test_a_workbook_recalculates_to_its_stored_values(release, name):
    released, today, tolerance = workbooks.results(release, name)
    corrected = corrected_places(release.version, name)
    lines = faults(workbooks.sampled(released, corrected), corrected, today, tolerance)
    assert released
    assert not lines, "\n".join(lines)


def test_job_sheets_run(folder, runs):
    """The English sheet names the Turkish one's language and default output folder."""
    made = folder / "jobs-tr_output" / runs["workbook"]
    for lang in ("tr", "en"):
        filled = running.run_job_sheet(folder / f"jobs-{lang}.xlsx")
        assert sorted(map(list, filled)) == runs["job_cells"]
        assert (made.name, str(made)) in filled.values()
    assert missing_figures(runs["headlines"], made) == []


def test_a_desk_workbook_serves_as_the_positions_file(folder, runs):
    running.command(runs["positions"], folder)
    old, new = (sheet_rows(folder / name, "Pozisyonlar") for name in ("workbooks/desk-tr.xlsx", "desk.xlsx"))
    positions = [set(row) - {None} for row in old if isinstance(row[3], float | int)]
    assert positions
    assert [position for position in positions if not any(position <= set(row) for row in new)] == []


def test_a_batch_folder_is_resumed(folder, runs):
    """Its record must be understood: a workbook without one is taken for the user's, and put aside."""
    batch = folder / "batch"
    workbook, files = batch / runs["workbook"], set(batch.rglob("*"))
    released = workbook.read_bytes()
    running.command(runs["batch"], folder)
    assert not (batch / "replaced").exists()
    assert files <= set(batch.rglob("*"))
    # Another version makes the workbook again, since it may have corrected a figure.
    assert (workbook.read_bytes() == released) == (riskfuncs.__version__ == folder.name)
    assert missing_figures(runs["headlines"], workbook) == []
    assert missing_figures(runs["headlines"], batch / "summary.xlsx") == []
