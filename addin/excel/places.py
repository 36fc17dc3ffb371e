"""Where the add-in's files come from and where they go."""

import os
import sys
from importlib import metadata
from pathlib import Path

from riskfuncs.errors import InputError

ADD_IN_NAME = "riskfuncs.xlam"
OFFICE_BITS = (32, 64)
"""Both DLLs are installed. Python runs in a process of its own, so its bits need not match Excel's."""


def add_in() -> Path:
    """Excel loads what lies in this folder at each start, and trusts it by default."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADD_IN_NAME)


def libraries() -> Path:
    """Excel locks a DLL that it has loaded. It gets copies, so that pip can still upgrade xlwings."""
    return Path(os.environ["LOCALAPPDATA"], "riskfuncs", "excel")


def interpreter() -> Path:
    return Path(sys.executable)


def dll_name(bits: int) -> str:
    return f"xlwings{bits}-{metadata.version('xlwings')}.dll"


def dll_source(bits: int) -> Path:
    """The DLL that came with the installed xlwings."""
    name = dll_name(bits)
    listed = [Path(str(file.locate())) for file in metadata.files("xlwings") or () if file.name == name]
    for path in (*listed, Path(sys.prefix, name)):
        if path.is_file():
            return path
    raise InputError(
        'xlwings came without {file}. Run: "{python}" -m pip install --force-reinstall xlwings=={version}',
        file=name,
        python=interpreter(),
        version=metadata.version("xlwings"),
    )
