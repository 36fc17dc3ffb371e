"""Comparing today's result with a released one, place by place.

A place is "value" for a lone value, "3.2" for row 3 and column 2, a key, or a workbook's cell. Only released
places are compared, so rows, columns and keys may be added after them.
"""

import math
import re

CLOSED_FORM = 1e-9
FITTED = 1e-4
ESTIMATES = 1e-3
"""Parameters and standard errors: a flat likelihood leaves them less certain than the VaR that they give."""

VALUE = "value"
ABSENT = "<absent>"
PROSE = "<text>"
REFUSALS = ("<InputError>", "<FitError>")
_NUMBERED_LABEL = re.compile(r"\w+ \d+")
_NOT_PROSE = ("", "ok", "n/a", "hesaplanamadı")


def or_prose(value, fixed_words):
    """PROSE for a message, whose wording is free. Keys, headings, verdicts and `fixed_words` stay."""
    is_message = isinstance(value, str) and " " in value.strip() and value != value.upper()
    is_free = is_message and value not in fixed_words and not _NUMBERED_LABEL.fullmatch(value)
    return PROSE if is_free else value


def places(result, prefix=""):
    if isinstance(result, dict):
        parts = result.items()
    elif isinstance(result, list):
        parts = enumerate(result, 1)
    else:
        return {prefix[:-1] or VALUE: result}
    return {place: value for key, part in parts for place, value in places(part, f"{prefix}{key}.").items()}


def agrees(expected, found, tolerance):
    if expected == PROSE:
        return isinstance(found, str) and found.strip() not in _NOT_PROSE and not found.startswith(("<", "#"))
    if isinstance(expected, str | bool) or isinstance(found, str | bool):
        return type(expected) is type(found) and expected == found
    if expected == round(expected) and expected != 0:  # a count or a date
        tolerance = CLOSED_FORM
    # Far in a tail a p-value has no stable digits, and a difference of equal figures has none at all.
    return math.isclose(
        found, expected, rel_tol=tolerance, abs_tol=1e-13 if tolerance <= CLOSED_FORM else 1e-10
    )


def differences(expected, today, tolerance):
    """{place: today's value} wherever it is not the expected one."""
    if (VALUE in expected) != (VALUE in today):  # a table has become a refusal, or the reverse
        return today
    found = {place: today.get(place, ABSENT) for place in expected}
    return {place: value for place, value in found.items() if not agrees(expected[place], value, tolerance)}
