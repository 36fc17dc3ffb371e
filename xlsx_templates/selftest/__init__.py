"""The workbook with which a user checks their own Excel or Calc: every function, on known inputs."""

from riskfuncs.i18n import language
from xlsx_templates.selftest.cases import GROUPS
from xlsx_templates.selftest.sheets import write_book

__all__ = ["build_selftest"]


def build_selftest(lang: str | None = None) -> bytes:
    """The .xlsx file, in `lang` or else the current language.

    It holds no results, so whatever it shows was calculated by the program that opened it.
    """
    return write_book(GROUPS, lang or language())
