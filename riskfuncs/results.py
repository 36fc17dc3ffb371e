"""Named figures, some of which may not exist for the data at hand."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from riskfuncs.i18n import Message, join


@dataclass(frozen=True, init=False)
class Unavailable:
    """A figure that does not exist: blank in a table, and an error when asked for alone.

    It is made with the arguments of a `Message`, which gives the reason.
    """

    reason: Message

    def __init__(self, reason: str, /, **values: Any) -> None:
        object.__setattr__(
            self, "reason", reason if isinstance(reason, Message) else Message(reason, **values)
        )


Summary = dict[str, float | str | Unavailable]


def joined_status(notes: Iterable[object]) -> str:
    """One `status` from those of a fit's parts. "ok" is the same in every language."""
    return join("; ", (note for note in notes if note != "ok")) or "ok"
