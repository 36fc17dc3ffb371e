"""The process that runs a job sheet. `batch_runs` starts it, and reads the progress that it writes."""

import json
import pickle
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from addin.actions.batch_runs import PROGRESS, SHEET, STOP
from addin.actions.job_rows import JobSheet
from addin.actions.progress import progress
from addin.batch.inputs import requests_for
from addin.batch.local import LocalWorkers
from addin.batch.run import Batch
from addin.failures import explain
from addin.files import write_whole
from riskfuncs import InputError
from riskfuncs.i18n import set_language
from xlsx_templates.batch_summary import Outcome

_REPORT_EVERY_SECONDS = 0.5


def run_job_sheet(folder: Path) -> None:
    sheet: JobSheet = pickle.loads((folder / SHEET).read_bytes())
    set_language(sheet.lang)
    entries = [(request, [Outcome("", "", "")]) for request in sheet.requests]
    try:
        requests = requests_for(sheet.requests, sheet.output)
        batch = Batch(requests, sheet.output, [sheet.workbook] if sheet.workbook else [])
        entries = batch.entries
        state = _work(batch, sheet, folder)
        last = progress(sheet, entries, state, summary=batch.write_summary())
    except Exception as error:
        last = progress(sheet, entries, "failed", explain(error))
    _publish(folder, last)


def _work(batch: Batch, sheet: JobSheet, folder: Path) -> str:
    reported_at = 0.0
    with closing(LocalWorkers()) as workers:
        for _ in batch.run(workers):
            if (folder / STOP).exists():
                return "stopped"
            if time.monotonic() - reported_at > _REPORT_EVERY_SECONDS:
                with suppress(InputError):  # The host was reading the file. The next report will do.
                    _publish(folder, progress(sheet, batch.entries, "running"))
                reported_at = time.monotonic()
    return "finished"


def _publish(folder: Path, news: dict[str, Any]) -> None:
    write_whole(folder / PROGRESS, json.dumps(news).encode())


if __name__ == "__main__":
    run_job_sheet(Path(sys.argv[1]))
