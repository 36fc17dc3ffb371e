"""The add-in built in Turkish."""

import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from addin.cli import main
from addin.excel import vba, xlam
from addin.excel.vba.wrappers import literal
from riskfuncs import i18n
from riskfuncs.formulas.registry import functions
from tests.addin.excel.office import VALUE, Office
from tests.addin.excel.stand_in import PlayedWindows
from tests.addin.excel.test_build import problems_in, ribbon_of


@pytest.fixture(scope="module")
def turkish(tmp_path_factory):
    path = tmp_path_factory.mktemp("turkish") / "riskfuncs.xlam"
    built = CliRunner().invoke(main, ["build", "excel", "-o", str(path), "--lang", "tr"])
    assert built.output == f"Yazıldı: {path}\n"
    return path


@pytest.fixture
def office(turkish):
    return Office(turkish, PlayedWindows())


@pytest.mark.parametrize("lang", i18n.LANGUAGES)
def test_the_vba_is_ascii_in_short_lines_with_no_mark_left(lang):
    with i18n.using(lang):
        code = "".join(vba.modules().values())
    assert code.isascii()
    assert max(map(len, code.splitlines())) <= 1023
    assert not re.search(r"\[\[|\]\]", code)


def test_static_analysis_finds_nothing(turkish):
    assert problems_in(turkish) == []


def test_any_text_of_255_letters_survives_as_vba(office):
    text = ('%99 "ğ"\n' + "ı" * 255)[:255]
    assert max(map(len, literal(text).splitlines())) < 800
    office.excel.add_module(f"Function Said()\n    Said = {literal(text)}\nEnd Function", name="Trial")
    assert office.run("Said") == text


def test_the_ribbon_is_turkish_and_offers_turkish_workbooks_first(turkish):
    ribbon = ribbon_of(turkish)
    assert {"Seçimden", "Hatayı açıkla", "Formülleri onar", "Yardım"} <= set(ribbon.xpath("//@label"))
    assert "Toplu çalıştırmayı durdurur. Biten çalışma kitapları korunur." in ribbon.xpath("//@supertip")
    assert ribbon.xpath("//*[@id='riskFromFile']/*/@title")[:2] == ["Türkçe", "English"]


def test_the_wizard_gets_each_whole_turkish_help(office):
    office.run("DescribeFunctions")
    for name, function in functions().items():
        _, description, arguments = office.wizard[f"'riskfuncs.xlam'!{name}"]
        helps = [function.help, *(parameter.help for parameter in function.parameters)]
        assert [description, *(arguments or ())] == [i18n.gettext(text, "tr") for text in helps]


def test_messages_from_vba_and_from_python_are_turkish(office):
    assert office.press("OnStopBatch") == ["Süren bir toplu çalıştırma yok."]
    office.fill([["=_xll.VAR_NORMAL(B:B)", "=1+1"]])
    assert office.press("OnRepairFormulas") == ["Yeniden girilen risk formülü sayısı: 1."]
    office.range("B1").vba_get("Select")
    assert office.press("OnExplainError") == ["Bu hücrede hata yok. Hata gösteren bir hücre seçin."]
    assert office.call("RISK_AMOUNT", office.range("Z9"), 1.0) == VALUE
    assert office.excel.evaluate("Bridge.FirstReason").startswith("RISK_AMOUNT: var boş.")


def test_help_and_the_self_test_are_turkish(office, documents):
    assert office.press("OnHelp") + office.press("OnSelfTest") == []
    page = Path(office.followed[0]).read_text("utf-8")
    assert '<html lang="tr">' in page
    assert "<h2>İlk formül</h2>" in page
    assert "[[" not in page
    assert functions()["RISK_VAR"].help[:40] not in page
    self_test = openpyxl.load_workbook(documents / office.excel.workbook.name, read_only=True)
    assert "Self-test" not in self_test.sheetnames


def test_the_file_states_its_language_and_an_older_one_is_english(turkish, tmp_path):
    assert xlam.language_of(turkish) == "tr"
    with zipfile.ZipFile(tmp_path / "older.xlam", "w") as older:
        older.writestr("docProps/core.xml", "<cp:keywords>riskfuncs-1-0123456789abcdef</cp:keywords>")
    assert xlam.language_of(tmp_path / "older.xlam") == xlam.language_of(tmp_path / "absent.xlam") == "en"
