"""The one Python process behind every workbook: xlwings' COM server, started by xlwings' DLL."""

import os
import sys
from contextlib import suppress
from importlib import import_module

# -E and -P: neither PYTHONPATH nor the current folder may supply a module.
PYTHON_FLAGS = ("-E", "-P")
ARGUMENTS = " ".join([*PYTHON_FLAGS, "-m", "addin.excel.server", "$(CLSID)"])
"""What follows the interpreter on the command line. The DLL fills in the class id. The language follows."""

_UNUSED_BY_US = ("matplotlib", "pandas", "PIL", "plotly", "polars")


def serve(class_id: str, lang: str = "en") -> None:
    _fix_environment()
    # xlwings imports these for its converters if it can, while the first cell waits. None fails the import.
    hidden = [name for name in _UNUSED_BY_US if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    xlwings = import_module("xlwings")
    for name in hidden:
        del sys.modules[name]
    import_module("riskfuncs.i18n").set_language(lang)
    xlwings.serve(class_id)


def _fix_environment() -> None:
    """The DLL hands the environment on in the ANSI code page, which can spoil a user's name in TEMP."""
    import win32api
    import win32profile
    import win32security

    access = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
    with suppress(win32api.error):  # Most machines do not need this, so a refusal must not stop the start.
        token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), access)
        original = win32profile.CreateEnvironmentBlock(token, False)
        os.environ.update({name: value for name, value in original.items() if not value.isascii()})


if __name__ == "__main__":
    serve(*sys.argv[1:])
