"""What `riskfuncs doctor` reports: one check for each link between a cell and Python."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["ok", "warning", "failed", "absent"]
"""A host whose add-in is not installed gives one check, "absent". A warning leaves the exit code at 0."""


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    found: str
    fix: str = ""
    """What to do about it, unless it is ok."""
