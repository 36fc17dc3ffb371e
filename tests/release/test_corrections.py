"""corrections.toml is well formed, and the comparison lets through only what it should."""

import pytest

from tests.release.comparison import FITTED, PROSE, places
from tests.release.corrections import CORRECTIONS, faults
from tests.release.releases import RELEASES
from tests.release.workbooks import sampled

TABLE = [["var", 0.025], ["date", 40724.0], ["zone", "green"], ["status", PROSE]]
TODAY = [*TABLE[:3], ["status", "on a bound: alpha"]]


def found(today, corrected=None, released=TABLE):
    return faults(places(released), corrected or {}, places(today), FITTED)


def with_row(number, row):
    return [row if at == number else old for at, old in enumerate(TODAY, 1)]


def test_every_correction_has_a_reason_and_a_released_subject():
    subjects = {release.version: {*release.answers, *release.workbooks} for release in RELEASES}
    assert subjects
    seen = []
    for correction in CORRECTIONS:
        assert correction["reason"].strip(), f"Give the reason for {list(correction['now'])}"
        assert set(correction["now"]) - subjects[correction["release"]] == set()
        seen += [
            (correction["release"], subject, place)
            for subject, now in correction["now"].items()
            for place in now
        ]
    assert len(seen) == len(set(seen)), "A place is corrected twice"


def test_rounding_rewording_and_appending_pass():
    assert found(with_row(1, ["var", 0.025001])) == []
    assert found(with_row(4, ["status", "alpha is at its bound"])) == []
    assert found([[*row, "new"] for row in [*TODAY, ["es", 0.03]]]) == []


@pytest.mark.parametrize(
    "today",
    [
        with_row(1, ["var", 0.025 * 1.005]),
        with_row(1, ["VaR", 0.025]),
        with_row(2, ["date", 40725.0]),
        with_row(3, ["zone", "yellow"]),
        with_row(4, ["status", "ok"]),
        with_row(4, ["status", ""]),
        [["es", 0.03], *TODAY],
        TODAY[:3],
        "<FitError>",
    ],
)
def test_any_other_change_fails(today):
    assert found(today)


def test_a_correction_replaces_the_released_value():
    assert found(with_row(1, ["var", 0.03]), {"1.2": 0.03}) == []
    assert found("<FitError>", {"value": "<FitError>"}) == []
    assert found([[0.03]], {"1.1": 0.03}, released="<FitError>") == []


def test_a_correction_that_no_longer_differs_fails():
    assert found(TODAY, {"1.2": 0.03})
    assert found(TODAY, {"1.2": 0.025})


def test_only_a_long_column_with_a_correction_is_sampled():
    released = {f"{column}{row}": 0.5 for column in ("Daily!A", "Daily!B") for row in range(1, 1001)}
    released |= {"Summary!B1": 0.5, "Summary!B2": 0.5}
    checked = sampled(released, {"Daily!B7": 0.6, "Summary!B1": 0.6})
    assert all(place.startswith("Daily!B") for place in released.keys() - checked.keys())
    assert {"Daily!B7", "Daily!B500", "Daily!B1000"} <= checked.keys()
    assert sum(place.startswith("Daily!B") for place in checked) < 20
