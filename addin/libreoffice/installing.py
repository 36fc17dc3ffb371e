"""Adding and removing the extension, through LibreOffice's own unopkg."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from addin.libreoffice.oxt import IDENTIFIER, build, language_in
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message

_UNOPKG_SECONDS = 180
_SYSTEM_PROGRAMS = "/usr/bin"
DEBIAN_PACKAGES = "libreoffice-calc python3-uno libreoffice-script-provider-python"


def install() -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        extension = Path(folder, "riskfuncs.oxt")
        build(extension)
        _change("add", "--force", str(extension))
    return [
        Message(
            "Installed the LibreOffice extension for all users."
            if _is_root()
            else "Installed the LibreOffice extension for this user."
        ),
        Message(
            "It calculates with {python}, so keep that environment where it is, and readable by all."
            if _is_root()
            else "It calculates with {python}, so keep that environment where it is.",
            python=sys.executable,
        ),
        Message("Restart LibreOffice, and choose Risk > Self-Test in Calc."),
        *_terminal_advice(),
    ]


def uninstall() -> list[str]:
    if find_program("unopkg") and _listed(shared=_is_root()):
        _change("remove", IDENTIFIER)
        return [Message("Removed the LibreOffice extension. Restart LibreOffice if it is open.")]
    if installed_listing():
        raise InputError("The extension is installed for all users. Run this command as root to remove it.")
    return [Message("The LibreOffice extension is not installed. Nothing was changed.")]


def installed_language() -> str:
    return language_in(installed_listing())


def installed_listing() -> str:
    """What unopkg says of the extension in use, or "". A user's own hides the one for all users."""
    if find_program("unopkg") is None:
        return ""
    return ("" if _is_root() else _listed(shared=False)) or _listed(shared=True)


def find_program(name: str) -> str | None:
    """One of LibreOffice's programs. Outside Linux they are seldom on the PATH."""
    folders = [os.environ.get("PATH", "")]
    for launcher in filter(None, map(shutil.which, ("soffice", "libreoffice"))):
        folders.append(str(Path(launcher).resolve().parent))
    for root in filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)"))):
        folders.append(str(Path(root, "LibreOffice", "program")))
    for home in (Path("/"), Path.home()):
        folders.append(str(home / "Applications/LibreOffice.app/Contents/MacOS"))
    folders += map(str, sorted(Path("/opt").glob("libreoffice*/program"), reverse=True))
    return shutil.which(name, path=os.pathsep.join(folders))


def _is_root() -> bool:
    """unopkg refuses to make an installation for root alone."""
    return sys.platform != "win32" and os.geteuid() == 0


def _listed(shared: bool) -> str:
    run = _unopkg("list", IDENTIFIER, shared=shared)
    return run.stdout if run.returncode == 0 and IDENTIFIER in run.stdout else ""


def _change(*arguments: str) -> None:
    run = _unopkg(*arguments, shared=_is_root())
    if run.returncode:
        said = re.sub(r"\s+", " ", run.stderr or run.stdout).strip()
        raise InputError(
            "LibreOffice refused the change ({reason}). Close LibreOffice and try again. "
            "It needs its Python support: on Debian and Ubuntu, apt install {packages}",
            reason=said,
            packages=DEBIAN_PACKAGES,
        )


def _unopkg(command: str, *arguments: str, shared: bool) -> subprocess.CompletedProcess[str]:
    program = find_program("unopkg")
    if program is None:
        raise InputError(
            "LibreOffice was not found. Install it, or put its program folder on the PATH. A Flatpak or "
            "Snap will not do: its sandbox cannot start our Python."
        )
    try:
        return subprocess.run(
            [program, command, *(["--shared"] if shared else []), *arguments],
            env=office_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_UNOPKG_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise InputError("LibreOffice's unopkg did not finish. Close LibreOffice and try again.") from error


def office_environment() -> dict[str, str]:
    """Our environment variables, without those that mislead LibreOffice's Python.

    In a Linux distribution's build it takes the library of the first python3 on the PATH. That of pyenv,
    conda or a virtual environment has no `uno`, and Calc then opens no document.
    """
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    if sys.platform == "linux":
        environment["PATH"] = f"{_SYSTEM_PROGRAMS}:{environment.get('PATH', os.defpath)}"
    return environment


def _terminal_advice() -> list[str]:
    python = shutil.which("python3")
    if sys.platform != "linux" or python is None or Path(python).parent.samefile(_SYSTEM_PROGRAMS):
        return []
    command = f"PATH={_SYSTEM_PROGRAMS}:$PATH soffice"
    return [
        Message(
            "In this terminal, {python} may confuse it. Start it with: {command}",
            python=python,
            command=command,
        )
    ]
