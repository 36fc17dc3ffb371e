"""What the Excel ribbon and the LibreOffice menu do.

Actions take and give only texts, numbers and lists of rows, and fail with a `RiskError`. A blank optional
argument means its default, and a blank `lang` the add-in's language.
The host opens any path that it gets back.
"""

from collections.abc import Callable
from typing import Any

from addin.actions.batch_runs import poll_batch, start_batch, stop_batch
from addin.actions.help_page import help_page
from addin.actions.workbooks import columns, create_job_sheet, new_workbook, self_test, templates

ACTIONS: dict[str, Callable[..., Any]] = {
    action.__name__: action
    for action in (
        templates,
        columns,
        new_workbook,
        create_job_sheet,
        start_batch,
        poll_batch,
        stop_batch,
        self_test,
        help_page,
    )
}

__all__ = [
    "ACTIONS",
    "columns",
    "create_job_sheet",
    "help_page",
    "new_workbook",
    "poll_batch",
    "self_test",
    "start_batch",
    "stop_batch",
    "templates",
]
