"""A check that a message has no English left in it."""

import re

from riskfuncs.i18n import using

_ENGLISH = re.compile(
    r"\b(the|is|are|of|in|to|and|or|has|no|it|its|for|with|row|column|position|factor|days|this)\b"
    r"|\d{4}-\d\d-\d\d",
    re.IGNORECASE,
)


def assert_turkish(text):
    """`text` may be an error. What the user typed, and a list of keys to choose from, stay as they are."""
    with using("tr"):
        shown = str(text)
    assert shown
    assert not _ENGLISH.search(re.sub(r'"[^"]*"|: \w+(, \w+)+', "", shown)), shown
