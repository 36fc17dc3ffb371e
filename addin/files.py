"""Writing users' files atomically, and never over an input."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from pathlib import Path

from addin.failures import system_cause
from riskfuncs.errors import InputError
from riskfuncs.parsing.words import fold

PARTIAL_PATTERN = ".riskfuncs-*.part"
"""A file that is still being written. One is left behind only if the process is killed."""

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\[\]#%]')  # Excel refuses brackets, and links break on # and %.
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_MAX_NAME = 80
_MAX_NAME_BYTES = 200
_REPLACE_WAITS = (0.05, 0.2, 0.5) if sys.platform == "win32" else ()


def write_whole(path: str | Path, content: bytes, inputs: Iterable[str | Path] = ()) -> None:
    """Put `content` at `path` in one step, making its folder if needed. On failure the old file stays."""
    path = Path(path)
    check_target(path, inputs)
    target = Path(os.path.realpath(path))  # A link stays a link.
    partial = target.with_name(PARTIAL_PATTERN.replace("*", secrets.token_hex(4)))
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, partial)
        _replace(partial, target)
    except OSError as error:
        raise _write_error(path, error) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def check_target(path: str | Path, inputs: Iterable[str | Path] = ()) -> None:
    """Refuse a path that must not be written. Call it ahead of long work, to fail early."""
    path = Path(path)
    if not os.path.exists(path):
        return
    if any(same_file(path, source) for source in inputs):
        raise InputError(
            "{path} is an input, and will not be written over. Choose another output name.", path=path
        )
    if path.is_dir():
        raise InputError("{path} is a folder. Give the name of a file.", path=path)
    if not path.is_file():
        raise InputError("{path} is not an ordinary file. Choose another output name.", path=path)
    if not os.access(path, os.W_OK):
        raise InputError(
            "{path} is read-only. Allow changes to it, or choose another output name.", path=path
        )
    if lock := _office_lock(path):
        raise InputError(
            "{path} is open in Excel or LibreOffice. Close it and try again. "
            "If it is not open, delete {lock} beside it.",
            path=path,
            lock=lock.name,
        )


def same_file(one: str | Path, other: str | Path) -> bool:
    """Whether two paths lead to one file, through links or in another letter case."""
    return file_identity(one) == file_identity(other)


def file_identity(path: str | Path) -> Hashable:
    """Equal for all the paths of one file."""
    with suppress(OSError):
        status = os.stat(path)
        if status.st_ino:  # Some network drives give every file the number 0.
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


def safe_file_name(text: str) -> str:
    """`text` as a file name, without extension, that every system and Excel accept."""
    printable = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    name = " ".join(_FORBIDDEN.sub("-", printable).split())[:_MAX_NAME]
    name = name.encode()[:_MAX_NAME_BYTES].decode(errors="ignore").strip(" .-~") or "series"
    return f"_{name}" if _DEVICE.fullmatch(name) else name


def name_key(name: str) -> str:
    """Equal for two names that some file system would take as one."""
    return fold(unicodedata.normalize("NFC", name))


def free_path(folder: Path, stem: str, suffix: str, taken: Callable[[Path], bool] = os.path.lexists) -> Path:
    """The first of "stem", "stem (2)", "stem (3)" and so on that is not taken."""
    path, number = folder / f"{stem}{suffix}", 1
    while taken(path):
        number += 1
        path = folder / f"{stem} ({number}){suffix}"
    return path


def _office_lock(path: Path) -> Path | None:
    """The file by which an office suite marks `path` as open. Windows needs none: it refuses the write."""
    if sys.platform == "win32":
        return None
    locks = (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#"))
    return next((lock for lock in locks if os.path.exists(lock)), None)


def _replace(partial: Path, target: Path) -> None:
    # Virus scanners and readers hold a file for a moment, and Windows then refuses to replace it.
    for wait in _REPLACE_WAITS:
        with suppress(PermissionError):
            os.replace(partial, target)
            return
        time.sleep(wait)
    os.replace(partial, target)


def _write_error(path: Path, error: OSError) -> InputError:
    if isinstance(error, PermissionError) and error.filename2:
        return InputError(
            "{path} cannot be replaced. It is probably open in Excel: close it and try again.", path=path
        )
    if isinstance(error, FileExistsError | NotADirectoryError):
        return InputError(
            "{path} cannot be written, because part of its path is a file. Choose another folder.", path=path
        )
    return InputError(
        "{path} cannot be written: {cause}. Free some space."
        if error.errno == errno.ENOSPC
        else "{path} cannot be written: {cause}. Choose another folder or name.",
        path=path,
        cause=system_cause(error),
    )
