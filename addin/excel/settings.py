"""The record of the interpreter, in the user's own registry, where VBA's GetSetting reads it.

No workbook can write there, and the add-in itself stays the same on every machine.
"""

import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

# Building the add-in imports this module on any system.
winreg: Any = import_module("winreg") if sys.platform == "win32" else None

VERSION = "1"
_PRODUCT_KEY = r"Software\VB and VBA Program Settings\riskfuncs"
KEY = rf"{_PRODUCT_KEY}\Excel"


@dataclass(frozen=True)
class Settings:
    python: Path
    libraries: Path

    def stored(self) -> dict[str, str]:
        return {"Version": VERSION, "Python": escaped(self.python), "Libraries": escaped(self.libraries)}


def escaped(text: str | Path) -> str:
    """VBA's settings and source are in the ANSI code page, so a letter is % and its UTF-16 code in hex."""
    codes = memoryview(str(text).encode("utf-16-le", "surrogatepass")).cast("H")
    return "".join(chr(code) if 32 <= code < 127 and chr(code) != "%" else f"%{code:04X}" for code in codes)


def unescaped(stored: str) -> Path:
    units = re.sub(r"%([0-9A-F]{4})", lambda code: chr(int(code[1], 16)), stored)
    return Path(units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass"))


def registry_value(key: str, name: str, *, machine: bool = False) -> object:
    """A value of the user's registry or the machine's, or None."""
    root = winreg.HKEY_LOCAL_MACHINE if machine else winreg.HKEY_CURRENT_USER
    with (
        suppress(OSError),
        winreg.OpenKey(root, key, access=winreg.KEY_READ | winreg.KEY_WOW64_64KEY) as opened,
    ):
        return winreg.QueryValueEx(opened, name)[0]
    return None


def read() -> Settings | None:
    version, python, libraries = (registry_value(KEY, name) for name in ("Version", "Python", "Libraries"))
    if version == VERSION and isinstance(python, str) and isinstance(libraries, str):
        return Settings(unescaped(python), unescaped(libraries))
    return None


def write(settings: Settings) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, KEY) as key:
        for name, value in settings.stored().items():
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)


def remove() -> bool:
    """Whether there was a record."""
    try:
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, KEY)
    except FileNotFoundError:
        return False
    with suppress(OSError):  # It stays if it holds another key.
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, _PRODUCT_KEY)
    return True
