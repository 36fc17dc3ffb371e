"""A batch run as a host sees it: started, polled and stopped, with no call that waits.

The work is done by `addin.actions.background`, in a process of its own. The two share only a private folder,
whose path is the run's handle.
"""

import json
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from addin.actions import places
from addin.files import write_whole
from riskfuncs import InputError
from riskfuncs.i18n import Message, translate

SHEET, PROGRESS, STOP = "sheet.pickle", "progress.json", "stop"
_PROCESS, _SHOWN, _LOG = "process.json", "shown.json", "log.txt"
_KEPT_SECONDS = 7 * 24 * 3600


def start_batch(
    rows: Sequence[Sequence[Any]], workbook_path: str | None = "", saved: bool | None = True
) -> str:
    """Start the job sheet whose cells, from A1, are `rows`. Gives the run's handle."""
    import psutil

    from addin.actions.job_rows import read_job_sheet
    from addin.actions.progress import first_progress

    sheet = read_job_sheet(rows, workbook_path or "", saved is None or bool(saved))
    folder = _new_folder()
    write_whole(folder / SHEET, pickle.dumps(sheet))
    write_whole(folder / PROGRESS, json.dumps(first_progress(sheet)).encode())
    with (folder / _LOG).open("wb") as log:
        # With -P and this folder as the current one, no Python file beside a workbook can be imported.
        flags = ["-E", "-P"] if sys.flags.ignore_environment else ["-P"]
        process = subprocess.Popen(
            [sys.executable, *flags, "-m", "addin.actions.background", str(folder)],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    started = {"pid": process.pid, "created": psutil.Process(process.pid).create_time(), "lang": sheet.lang}
    write_whole(folder / _PROCESS, json.dumps(started).encode())
    threading.Thread(target=process.wait, daemon=True).start()  # Leaves no zombie in a long-lived host.
    return str(folder)


def poll_batch(run: str) -> list[list[Any]]:
    """First [state, message, percent, summary's path], then [row, column, text, link] for each changed cell.

    The state is "running", "finished", "stopped" or "failed".
    """
    folder = _folder_of(run)
    process = _load(folder / _PROCESS)
    alive = _is_alive(process)  # Asked first: a run writes its last progress before it ends.
    progress = _load(folder / PROGRESS)
    head, cells = progress["head"], progress["cells"]
    if head[0] == "running" and not alive:
        died = Message(
            "The batch run ended unexpectedly. Start it again: finished workbooks are kept. Its log is {log}",
            log=folder / _LOG,
        )
        head = ["failed", translate(died, process["lang"]), head[2], ""]
        cells = progress["cells_if_cut_short"]
    shown = {tuple(cell) for cell in _load(folder / _SHOWN)} if (folder / _SHOWN).exists() else set()
    changed = [cell for cell in cells if tuple(cell) not in shown]
    if changed:
        write_whole(folder / _SHOWN, json.dumps(cells).encode())
    return [head, *changed]


def stop_batch(run: str) -> str:
    """Ask a run to stop. Poll on until its state changes."""
    (_folder_of(run) / STOP).touch()
    return ""


def _new_folder() -> Path:
    runs = places.scratch() / "runs"
    runs.mkdir(parents=True, exist_ok=True)
    for old in runs.iterdir():
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
                shutil.rmtree(old)
    return Path(tempfile.mkdtemp(prefix="run-", dir=runs))


def _folder_of(run: str) -> Path:
    if not run or not Path(run, _PROCESS).is_file():
        raise InputError("No such batch run is known. Start one from a job sheet.")
    return Path(run)


def _load(path: Path) -> Any:
    # On Windows a file cannot be opened in the instant that it is replaced.
    for _ in range(10):
        with suppress(PermissionError):
            return json.loads(path.read_bytes())
        time.sleep(0.02)
    return json.loads(path.read_bytes())


def _is_alive(started: dict[str, Any]) -> bool:
    import psutil

    try:
        process = psutil.Process(started["pid"])
        # The start time guards against a reused id. It shifts when the clock is set, hence the margin.
        same = abs(process.create_time() - started["created"]) < 60
        return same and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
