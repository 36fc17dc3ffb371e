"""Failures and other messages as users read them: on a screen, in a message box or in a status cell."""

import errno
import re

from riskfuncs.errors import RiskError
from riskfuncs.i18n import Message, Option, translate

_FLAGS = {"columns": "column", "first": "from", "last": "to", "periods": "period"}
"""The options whose flag is not named after the field."""
_NEEDS_NO_QUOTES = re.compile(r"[\w.:/+-]+")
_SYSTEM_ERRORS: dict[int | None, Message] = {
    errno.EACCES: Message("Permission denied"),
    errno.ENOENT: Message("No such file or directory"),
    errno.ENOSPC: Message("No space left on device"),
    errno.ENOTDIR: Message("Not a directory"),
    errno.EROFS: Message("Read-only file system"),
}


def say(text: object) -> str:
    """A message in the current language, with each option that it names written as a flag."""
    return translate(text, spell=as_flag)


def explain(error: BaseException) -> str:
    """Why something failed, in the current language."""
    return say(reason(error))


def reason(error: BaseException) -> Message:
    """Why something failed, as a message that can be translated later."""
    if isinstance(error, RiskError):
        return error.message
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return Message("{place}{cause}.", place=place, cause=system_cause(error))
    if isinstance(error, MemoryError):
        return Message("There is not enough memory. Close other programs, or use a shorter period.")
    return Message(
        "riskfuncs had an internal error ({kind}: {error}). Please report it.",
        kind=type(error).__name__,
        error=error,
    )


def system_cause(error: OSError) -> str:
    """The operating system's words for an error. The usual ones are translatable."""
    return _SYSTEM_ERRORS.get(error.errno) or (error.strerror or str(error)).rstrip(".")


def names_a_flag(error: BaseException) -> bool:
    """Whether an error names an option, so that a dialog can ask for it."""
    return explain(error) != translate(reason(error))  # Only options are spelled differently.


def as_flag(option: Option) -> str:
    """An option as it is typed on the command line or in a job sheet, such as `--date-order dmy`."""
    flag = "--" + _FLAGS.get(option.name, option.name.replace("_", "-"))
    if option.value is None or option.value is True:
        return flag
    values = option.value if isinstance(option.value, tuple | list) else [option.value]
    return " ".join(f"{flag} {_typed(value)}" for value in values)


def _typed(value: object) -> str:
    if isinstance(value, tuple):  # a period
        return ":".join(map(str, value))
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    if _NEEDS_NO_QUOTES.fullmatch(text):
        return text
    return f"'{text}'" if '"' in text else f'"{text}"'
