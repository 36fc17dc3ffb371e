"""The results that were changed on purpose, as corrections.toml lists them."""

import tomllib

from tests.release.comparison import ABSENT, VALUE, agrees, differences
from tests.release.releases import HERE

CORRECTIONS = tomllib.loads((HERE / "corrections.toml").read_text(encoding="utf-8")).get("correction", [])
_LISTED = 12


def corrected_places(version, subject):
    """{place: new value} for a call or a workbook."""
    entries = (entry["now"].get(subject, {}) for entry in CORRECTIONS if entry["release"] == version)
    return {place: value for entry in entries for place, value in entry.items()}


def expected_places(released, corrected):
    changes_shape = corrected and (VALUE in corrected) != (VALUE in released)
    return corrected if changes_shape else released | corrected


def faults(released, corrected, today, tolerance):
    """A line for each place that has changed without a correction, and for each needless correction."""
    expected = expected_places(released, corrected)
    lines = [
        f"{place}: expected {expected.get(place, ABSENT)!r}, got {value!r}"
        for place, value in differences(expected, today, tolerance).items()
    ]
    lines += [
        f"{place}: the correction is the released value, so remove it"
        for place, value in corrected.items()
        if place in released and (value == released[place] or agrees(released[place], value, tolerance))
    ]
    return lines if len(lines) <= _LISTED else [*lines[:_LISTED], f"and {len(lines) - _LISTED} more"]
