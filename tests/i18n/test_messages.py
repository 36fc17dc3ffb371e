"""Messages keep their templates and values until they are shown."""

import dataclasses
import datetime
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from riskfuncs import InputError, formulas, i18n
from riskfuncs.cache import cached
from riskfuncs.i18n import Message, Option, join, translate, using
from xlsx_templates import Text

KNOWN = "Use one of: {words}."


@pytest.mark.parametrize(
    ("template", "value", "english", "turkish"),
    [
        ("{x:,.2f}", -1234.5, "-1,234.50", "-1.234,50"),
        ("{x:,}", np.int64(1_000_000), "1,000,000", "1.000.000"),
        ("{x}", 2030, "2030", "2030"),
        ("{x:.1%}", 0.015, "1.5%", "%1,5"),
        ("{x:+.0%}", -0.3, "-30%", "-%30"),
        ("{x}", datetime.date(2030, 12, 31), "2030-12-31", "31.12.2030"),
        ("{x}", np.datetime64("2030-01-02"), "2030-01-02", "02.01.2030"),
        ("{x}", "decay=0.94", "decay=0.94", "decay=0.94"),
        ("{x}", "{a brace}", "{a brace}", "{a brace}"),
    ],
)
def test_values_are_written_as_the_language_writes_them(template, value, english, turkish):
    message = Message(template, x=value)
    assert (message, translate(message, "en"), translate(message, "tr")) == (english, english, turkish)


def test_a_text_without_values_is_not_a_template():
    assert str(InputError("A user's own {text}")) == "A user's own {text}"


def test_nested_messages_and_errors_are_translated_and_keep_their_codes():
    error = InputError(KNOWN, code="inner", words="a")
    joined = join(" | ", [Message("{error}", code="outer", error=error), error.message])
    assert joined == "Use one of: a. | Use one of: a."
    assert "Use" not in translate(joined, "tr")
    assert (joined.code, error.code, InputError("x").code) == ("outer inner", "inner", "invalid_input")


def test_a_subclass_may_keep_its_own_message_and_code():
    class Own(InputError):
        def __init__(self, message):
            super().__init__(message)
            self.message, self.code = message, 7

    assert (str(Own("mine")), Own("mine").code) == ("mine", 7)


def test_an_error_reaches_another_process_whole():
    error = InputError(KNOWN, code="kept", words=Message("{x:.1f}", x=0.5))
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), copy.code, str(copy)) == (InputError, "kept", "Use one of: 0.5.")
    assert "0,5" in translate(copy, "tr")


def test_a_cached_failure_serves_every_language():
    @cached
    def fail():
        raise InputError(KNOWN, words="a")

    for lang in ("tr", "en", "tr"):
        with using(lang), pytest.raises(InputError) as caught:
            fail()
        assert (translate(caught.value, lang) == "Use one of: a.") == (lang == "en")


def test_each_host_spells_options_in_its_own_way():
    message = Message("{inner}", inner=Message("{option}", option=Option("date_order", "dmy")))
    assert message == "date_order='dmy'"
    assert translate(message, spell=lambda option: f"<{option.name}>") == "<date_order>"


def test_the_setting_holds_for_every_thread_and_a_block_overrides_it():
    i18n.set_language("tr")
    try:
        assert ThreadPoolExecutor(1).submit(i18n.language).result() == "tr"
        with using("en"), pytest.raises(InputError, match="Unknown model"):
            formulas.RISK_VAR([0.01, -0.02, 0.03], "garhc")
        with pytest.raises(InputError, match="Bilinmeyen"):
            formulas.RISK_VAR([0.01, -0.02, 0.03], "garhc")
    finally:
        i18n.set_language("en")


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match=r"'xx'.*en,.* tr"):
        i18n.set_language("xx")


def test_a_label_takes_its_own_turkish_before_the_catalogues():
    assert Text("Summary").tr == "Özet"
    assert Text("Summary", "Hülasa").tr == "Hülasa"
    assert Text("Not in any catalogue").tr == "Not in any catalogue"
    assert dataclasses.replace(Text("a", "b"), tr="c") == Text("a", "c")
    assert Text(en="{n} days", tr="{n} gün").format(n=Text("Ten", "On")) == Text("Ten days", "On gün")
