"""The extension installed in Turkish, in a LibreOffice whose own interface is English."""

from addin import libreoffice
from addin.libreoffice.oxt import language_in
from riskfuncs.formulas.registry import functions
from riskfuncs.i18n import gettext
from tests.addin.libreoffice.office import private_environment, riskfuncs, running
from tests.addin.libreoffice.test_menu import opens


def test_an_extension_that_states_no_language_is_english():
    assert language_in("Description: Build 0123456789ab, calculating with /opt/tr/bin/python") == "en"


def test_the_menu_the_help_and_the_reasons_are_turkish_even_after_installing_again(tmp_path, monkeypatch):
    environment = private_environment(tmp_path)
    for flags in (["--lang", "tr"], []):
        installed = riskfuncs(environment, "install", "libreoffice", *flags)
        assert "için kuruldu" in installed.stdout, installed.stderr
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert {check.status for check in libreoffice.checks()} == {"ok"}

    with running(environment | {"RISKFUNCS_TIME_LIMIT": "30"}) as office:
        office.open()
        assert {"Bu Hatayı Açıkla", "Yeni İş Listesi > Türkçe"} <= set(office.menu())
        amount = functions()["RISK_AMOUNT"]
        description, arguments = office.wizard()["RISK_AMOUNT"]
        assert description == gettext(amount.help, "tr") != amount.help
        assert arguments[0][1] == gettext(amount.parameters[0].help, "tr")

        office.type("A1", '=RISK_AMOUNT("";1000)')
        office.type("C1:E3", "=RISK_ERRORS()")
        assert office.value("E2").startswith("var boş.")
        opens(office, "Öz Sınama")
        assert office.value("A1") and "self-test" not in office.value("A1").lower()

        # This reason comes from the extension's own Python.
        office.open()
        office.workers()[0].suspend()
        office.type("A1", "=RISK_AMOUNT(0.5;1000)")
        office.type("C1:E2", "=RISK_ERRORS()")
        office.recalculate()
        assert any("saniye içinde yanıt gelmedi" in str(cell) for cell in office.read("E1:E2")[1])
