"""The extension's own texts, in the language whose catalogue the build has put beside this file."""

from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from pathlib import Path

_FILE = Path(__file__).with_name("riskfuncs.mo")
_CATALOGUE = GNUTranslations(BytesIO(_FILE.read_bytes())) if _FILE.exists() else NullTranslations()


def gettext(template: str, **values: object) -> str:
    return _CATALOGUE.gettext(template).format(**values)
