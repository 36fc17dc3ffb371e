"""Installing and uninstalling the add-in for the current user. Neither needs admin rights."""

import shutil
import sys
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from addin.excel import places, settings, xlam
from addin.files import write_whole
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.models.compiled import cache_folder

_DLLS = "xlwings[36][24]-*.dll"
_KERNELS = "kernels-" + "[0-9a-f]" * 12


def install() -> list[str]:
    if sys.platform != "win32":
        raise InputError(
            "Formulas in Excel need Windows. Here, use LibreOffice (riskfuncs install libreoffice), "
            "or make workbooks with riskfuncs report, which any Excel can read."
        )
    if "WindowsApps" in Path(sys.base_prefix).parts:
        raise InputError(
            "This Python comes from the Microsoft Store, which keeps what it writes to AppData out of "
            "Excel's sight. Install Python from python.org, and install riskfuncs there."
        )
    add_in, libraries = places.add_in(), places.libraries()
    if add_in.exists() and xlam.fingerprint_of(add_in) is None:
        raise InputError(
            "{path} is damaged or was not made by riskfuncs. Move it away, and try again.", path=add_in
        )
    dlls = {libraries / dll.name: dll.read_bytes() for dll in map(places.dll_source, places.OFFICE_BITS)}

    # First, since a running Excel refuses it, and then nothing else has changed.
    xlam.write_add_in(add_in)
    for dll, content in dlls.items():
        if not dll.exists() or dll.read_bytes() != content:
            write_whole(dll, content)
    settings.write(settings.Settings(places.interpreter(), libraries))
    for older in set(libraries.glob(_DLLS)) - set(dlls):
        with suppress(PermissionError):
            older.unlink()
    return [
        Message("Installed {path}", path=add_in),
        Message("It calls {python}", python=places.interpreter()),
        Message("Restart Excel, and press Self-test on the Risk tab."),
    ]


def installed_language() -> str | None:
    return xlam.language_of(places.add_in()) if sys.platform == "win32" else None


def uninstall() -> list[str]:
    if sys.platform != "win32":
        return [Message("The Excel add-in is not installed: it is for Windows only.")]
    add_in, libraries = places.add_in(), places.libraries()
    ours = [add_in] if xlam.fingerprint_of(add_in) else []
    lines: list[str] = []
    for path in (*ours, *libraries.glob(_DLLS)):
        try:
            path.unlink()
        except PermissionError:
            raise InputError(
                "{path} is in use. Close every Excel window, and try again.", path=path
            ) from None
        lines.append(Message("Removed {path}", path=path))
    if lines and (kernels := cache_folder()):
        # Each installed version has compiled into a folder of its own.
        for version in kernels.parent.glob(_KERNELS):
            shutil.rmtree(version, ignore_errors=True)
            lines.append(Message("Removed {path}", path=version))
    for folder in (libraries, user_cache_path("riskfuncs", appauthor=False), libraries.parent):
        with suppress(OSError):  # It stays if it holds anything else.
            folder.rmdir()
    if settings.remove():
        lines.append(Message("Removed {path}", path=rf"HKEY_CURRENT_USER\{settings.KEY}"))
    if add_in.exists():
        lines.append(Message("Left {path}, which riskfuncs did not make.", path=add_in))
    return lines or [Message("The Excel add-in is not installed.")]
