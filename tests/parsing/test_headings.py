"""How each policy compares headings, and the aliases files."""

import tomllib
import unicodedata

import pytest

from riskfuncs import i18n
from riskfuncs.i18n.languages import LOCALE
from riskfuncs.parsing.aliases import aliases, words_for
from riskfuncs.parsing.headings import JOB_SHEET, NOTE, TABLE, Headings


@pytest.mark.parametrize(
    ("text", "policies"),
    [
        (" KUPON SIKLIĞI ", [TABLE, NOTE, JOB_SHEET]),
        (unicodedata.normalize("NFD", "Kupon sıklığı"), [TABLE, NOTE, JOB_SHEET]),
        ("kupon_sikligi", [TABLE, NOTE]),
        ("Kupon\n sıklığı", [TABLE, NOTE]),
        ("Kupon sıklığı (yıllık)", [TABLE]),
        ("Kupon sıklığı %", [TABLE]),
        ("Kupon", []),
        (2, []),
    ],
)
def test_which_policies_find_a_heading(text, policies):
    words = {"frequency": ["kupon sıklığı"]}
    assert [each for each in (TABLE, NOTE, JOB_SHEET) if Headings("", words, each).find(text)] == policies


@pytest.mark.parametrize("current", i18n.LANGUAGES)
def test_every_languages_words_are_accepted_whatever_the_current_one(current):
    with i18n.using(current):
        assert "tahvil" in aliases("kinds")["bond"]


def test_one_languages_words():
    assert aliases("kinds", "tr")["bond"][0] == "tahvil"
    assert (aliases("kinds", "en"), words_for("kinds", "swap")) == ({}, ())


@pytest.mark.parametrize("path", sorted(LOCALE.glob("*/aliases.toml")), ids=lambda path: path.parent.name)
def test_an_aliases_file_holds_lists_of_words(path):
    """A bare text would be taken letter by letter, and an empty word would match anything."""
    for section in tomllib.loads(path.read_text("utf-8-sig")).values():
        for words in section.values():
            assert isinstance(words, list)
            assert all(isinstance(word, str) and word.strip() for word in words)
