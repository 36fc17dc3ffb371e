"""Named figures, some of which may not exist for the data at hand."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Unavailable:
    """Stands for a figure that does not exist: blank in a table, an error when asked for alone."""

    reason: str


Summary = dict[str, float | str | Unavailable]


def joined_status(notes: Iterable[object]) -> str:
    """One `status` from those of a fit's parts."""
    return "; ".join(str(note) for note in notes if note != "ok") or "ok"
