"""The output folder, and its record of what is finished.

Beside each workbook, in a hidden subfolder, lies a record of what it was made from and of its own checksum.
Each is written whole just after its workbook, so a run may be killed at any moment.
"""

import hashlib
import json
import tempfile
import time
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from addin.failures import say, system_cause
from addin.files import PARTIAL_PATTERN, check_target, free_path, write_whole
from riskfuncs import InputError
from xlsx_templates import Headline, Report

RECORD_FORMAT = 1
RECORDS = ".riskfuncs"
REPLACED = "replaced"
_ABANDONED_SECONDS = 60


def prepare(folder: Path) -> None:
    """Make the folder, check that it is writable, and delete the partial files of a killed run."""
    try:
        (folder / RECORDS).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder / RECORDS).close()
    except OSError as error:
        raise InputError(
            "Workbooks cannot be written into {folder}: {cause}. Choose another output folder.",
            folder=folder,
            cause=system_cause(error),
        ) from error
    for partial in [*folder.glob(PARTIAL_PATTERN), *(folder / RECORDS).glob(PARTIAL_PATTERN)]:
        with suppress(OSError):
            if time.time() - partial.stat().st_mtime > _ABANDONED_SECONDS:
                partial.unlink()


def finished(path: Path, fingerprint: str) -> Report | None:
    """The workbook at `path`, if it was made from the same inputs and has not changed since."""
    record = _record(path)
    if record.get("inputs") != fingerprint:
        return None
    with suppress(OSError, KeyError, TypeError):
        content = path.read_bytes()
        if record["workbook"] == _checksum(content):
            headlines = tuple(Headline(**headline) for headline in record["headlines"])
            return Report(content, headlines, tuple(record["warnings"]))
    return None


def store(path: Path, report: Report, fingerprint: str = "") -> Path | None:
    """Write a workbook and its record. If it replaces an edited or unknown file, return the backup."""
    check_target(path)
    kept = _keep_if_changed(path)
    try:
        write_whole(path, report.content)
    except InputError:
        if kept:
            kept.unlink()
        raise
    record = {
        "format": RECORD_FORMAT,
        "inputs": fingerprint,
        "workbook": _checksum(report.content),
        "headlines": [asdict(headline) for headline in report.headlines],
        "warnings": [say(warning) for warning in report.warnings],
    }
    write_whole(_record_path(path), json.dumps(record).encode())
    return kept


def _keep_if_changed(path: Path) -> Path | None:
    if not path.exists():
        return None
    try:
        content = path.read_bytes()
    except PermissionError as error:
        raise InputError(
            "{path} cannot be read. If it is open in Excel, close it and try again.", path=path
        ) from error
    if _record(path).get("workbook") == _checksum(content):
        return None
    copy = free_path(path.parent / REPLACED, path.stem, path.suffix)
    write_whole(copy, content)
    return copy


def _record(path: Path) -> dict[str, Any]:
    """A workbook's record. It is empty if missing, damaged or of another format, so the work is redone."""
    try:
        record = json.loads(_record_path(path).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) and record.get("format") == RECORD_FORMAT else {}


def _record_path(path: Path) -> Path:
    return path.parent / RECORDS / f"{path.stem}.json"


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
