"""Print what differs from the releases, as entries for corrections.toml.

`python -m tests.release.changes [TEXT...]` takes only the calls and workbooks whose names hold such a text.
"""

import json
import sys

from tests.release import calling, workbooks
from tests.release.comparison import differences, or_prose
from tests.release.corrections import corrected_places, expected_places
from tests.release.releases import RELEASES


def changed_call(release, call):
    released, today, tolerance = calling.results(release, call)
    expected = expected_places(released, corrected_places(release.version, call))
    return _lines(expected, differences(expected, today, tolerance), release.words)


def changed_workbook(release, name):
    released, today, tolerance = workbooks.results(release, name)
    corrected = corrected_places(release.version, name)
    changed = differences(workbooks.sampled(released, corrected) | corrected, today, tolerance)
    one_to_a_column = {workbooks.column_of(place): place for place in changed}.values()
    checked = workbooks.sampled(released, {*corrected, *one_to_a_column})
    listed = {place: value for place, value in changed.items() if place in checked}
    return _lines(released | corrected, listed, workbooks.own_words(release.folder / name))


def _lines(expected, changed, words):
    return [
        f"{_toml(place)} = {_toml(or_prose(value, words))}"
        + (f"  # was {_toml(expected[place])}" if place in expected else "")
        for place, value in changed.items()
    ]


def _toml(value):
    return json.dumps(float(f"{value:.12g}") if isinstance(value, float) else value, ensure_ascii=False)


def main(texts):
    for release in RELEASES:
        heading = f'\n[[correction]]\nrelease = "{release.version}"\nreason = ""\n'
        for subjects, changed in ((release.answers, changed_call), (release.workbooks, changed_workbook)):
            for subject in subjects:
                if any(text in subject for text in texts or [""]) and (lines := changed(release, subject)):
                    print(f"{heading}\n[correction.now.{_toml(subject)}]", *lines, sep="\n")
                    heading = ""


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    main(sys.argv[1:])
