"""The LibreOffice Calc extension. `extension` runs inside Calc, and `worker` does its work in our Python."""

from addin.libreoffice.doctor import checks
from addin.libreoffice.installing import install, installed_language, uninstall
from addin.libreoffice.oxt import build

__all__ = ["build", "checks", "install", "installed_language", "uninstall"]
