"""Every catalogue is complete and current, and the checks that say so can fail."""

import functools

import pytest
from babel.messages import Catalog

from addin.translations import catalogues, extraction
from riskfuncs.formulas.cells.outputs import LONGEST_TEXT
from riskfuncs.formulas.registry import functions
from riskfuncs.i18n import LANGUAGES, gettext

UPDATE = "run: python -m addin.translations"
every_catalogue = pytest.mark.parametrize("lang", LANGUAGES[1:])


@functools.cache
def entries():
    return list(extraction.entries())


def test_turkish_is_shipped():
    assert "tr" in LANGUAGES


def test_every_template_in_the_source_can_be_translated():
    assert list(extraction.source_faults()) == []


@every_catalogue
def test_a_catalogue_has_no_gap_and_its_placeholders_match(lang):
    assert list(catalogues.faults(catalogues.updated(lang, entries()))) == [], UPDATE


@every_catalogue
def test_a_catalogue_and_its_compiled_form_are_current(lang):
    wanted = {(entry.english, entry.context) for entry in entries()}
    catalogue = catalogues.read(lang)
    assert {(each.id, each.context or "") for each in catalogue if each.id} == wanted, UPDATE
    compiled = {(english, context): gettext(english, lang, context=context) for english, context in wanted}
    assert compiled == {(each.id, each.context or ""): each.string for each in catalogue if each.id}, UPDATE


@every_catalogue
def test_translated_help_fits_excels_function_wizard(lang):
    helps = {each.help for function in functions().values() for each in (function, *function.parameters)}
    assert [text for text in helps if len(gettext(text, lang)) > LONGEST_TEXT] == []


@pytest.mark.parametrize(
    ("translation", "fault"),
    [("", "Not translated"), ("Satır {satır}", "placeholders"), ("Satır {row}", "placeholders")],
)
def test_a_gap_or_a_changed_placeholder_is_found(translation, fault):
    catalogue = Catalog("tr")
    catalogue.add("Row {row:,}", translation)
    [found] = catalogues.faults(catalogue)
    assert fault in found


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ('InputError(f"Row {row}")', "must be a literal"),
        ('Message("Row " + row)', "must be a literal"),
        ('InputError("Row {row}", line=3)', "no value for row"),
        ('Text("Summary", "Özet")', "belongs in the catalogue"),
    ],
)
def test_a_template_that_cannot_be_translated_is_found(source, fault, tmp_path, monkeypatch):
    (tmp_path / "riskfuncs").mkdir()
    (tmp_path / "riskfuncs" / "new.py").write_text(f"class InputError(RiskError): pass\n{source}", "utf-8")
    monkeypatch.setattr(extraction, "PROJECT", tmp_path)
    [found] = extraction.source_faults()
    assert found.startswith("riskfuncs/new.py:2: ") and fault in found
