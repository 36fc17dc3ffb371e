"""The links between a cell in Excel and Python, checked in order."""

import math
import subprocess
import sys
from collections.abc import Iterator

from addin.checks import Check
from addin.excel import places, server, settings, xlam
from addin.excel.settings import Settings, registry_value
from addin.failures import reason
from addin.files import same_file
from riskfuncs.errors import RiskError
from riskfuncs.i18n import Message, join, using

_INSTALL = Message("Close Excel, and run: riskfuncs install excel")
_ASK_IT = Message("Ask your IT department to allow the add-in.")
_ADD_IN = Message("Add-in")
_IMPORT_SECONDS = 300

_OFFICE = (r"Software\Policies\Microsoft\Office\16.0", r"Software\Microsoft\Office\16.0")
_OFFICE_BLOCKS = {
    (r"Common", "VBAOff"): Message("VBA is turned off"),
    (r"Excel\Security", "DisableAllAddins"): Message("all add-ins are turned off"),
    (r"Excel\Security", "RequireAddinSig"): Message("add-ins must be signed, and this one is not"),
    (r"Excel\Security\Trusted Locations", "AllLocationsDisabled"): Message(
        "the XLSTART folder is not trusted"
    ),
}
_DEFENDER = r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_DEFENDER_BLOCKS = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": Message("Defender stops Office from starting other programs"),
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": Message("Defender stops macros from calling DLLs"),
}


def checks() -> Iterator[Check]:
    if sys.platform != "win32":
        yield Check(_ADD_IN, "absent", Message("formulas in Excel need Windows"))
        return
    recorded = settings.read()
    if recorded is None and not places.add_in().exists():
        yield Check(
            _ADD_IN,
            "absent",
            Message("not installed"),
            Message("Run: riskfuncs install {host}", host="excel"),
        )
        return
    yield _excel()
    yield _policies()
    yield _add_in()
    if recorded is None:
        yield Check("Python", "failed", Message("no interpreter is recorded"), _INSTALL)
        return
    # Each of these needs the one before.
    for link in (_dlls, _interpreter, _imports, _round_trip):
        check = link(recorded)
        yield check
        if check.status == "failed":
            return


def _excel() -> Check:
    key = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    program = registry_value(key, "", machine=True)
    if program:
        return Check("Excel", "ok", str(program))
    fix = Message(
        "Install desktop Excel 2016 or later. The Microsoft Store's edition may not load the add-in."
    )
    return Check("Excel", "warning", Message("not found"), fix)


def _policies() -> Check:
    blocks = [
        effect
        for (key, name), effect in _OFFICE_BLOCKS.items()
        if any(
            registry_value(rf"{office}\{key}", name, machine=machine) == 1
            for office in _OFFICE
            for machine in (False, True)
        )
    ]
    blocks += [
        Message("{effect} (rule {rule})", effect=effect, rule=rule)
        for rule, effect in _DEFENDER_BLOCKS.items()
        if str(registry_value(_DEFENDER, rule, machine=True)) == "1"
    ]
    title = Message("Security settings")
    if blocks:
        fix = Message("See File > Options > Trust Center. If the setting is locked: {advice}", advice=_ASK_IT)
        return Check(title, "warning", join("; ", blocks), fix)
    return Check(title, "ok", Message("none that is known to block the add-in"))


def _add_in() -> Check:
    path = places.add_in()
    if not path.exists():
        return Check(_ADD_IN, "failed", Message("{path} is missing", path=path), _INSTALL)
    built = xlam.fingerprint_of(path)
    if built is None:
        fix = Message("Move it away. {advice}", advice=_INSTALL)
        return Check(_ADD_IN, "failed", Message("{path} is damaged or not ours", path=path), fix)
    with using(xlam.language_of(path)):
        is_current = built == xlam.fingerprint()
    if not is_current:
        found = Message("{path} is for another version of riskfuncs or xlwings", path=path)
        return Check(_ADD_IN, "failed", found, _INSTALL)
    return Check(_ADD_IN, "ok", str(path))


def _dlls(recorded: Settings) -> Check:
    name = Message("xlwings' DLLs")
    for bits in places.OFFICE_BITS:
        dll = recorded.libraries / places.dll_name(bits)
        if not dll.is_file():
            return Check(name, "failed", Message("{path} is missing", path=dll), _INSTALL)
        if dll.read_bytes() != places.dll_source(bits).read_bytes():
            return Check(name, "failed", Message("{path} is damaged", path=dll), _INSTALL)
    return Check(name, "ok", str(recorded.libraries))


def _interpreter(recorded: Settings) -> Check:
    if not recorded.python.is_file():
        return Check("Python", "failed", Message("{path} is gone", path=recorded.python), _INSTALL)
    if not same_file(recorded.python, places.interpreter()):
        found = Message("Excel calls {path}, which is not this Python", path=recorded.python)
        return Check("Python", "warning", found, Message("To use this one: {advice}", advice=_INSTALL))
    return Check("Python", "ok", str(recorded.python))


def _imports(recorded: Settings) -> Check:
    """The DLL says only that Python has ended, so the cause is looked for here."""
    name = Message("Packages")
    code = "import addin.udfs, addin.excel.buttons, xlwings.com_server"
    try:
        done = subprocess.run(
            [recorded.python, *server.PYTHON_FLAGS, "-X", "utf8", "-c", code],
            cwd=recorded.python.parent,
            input="",
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_IMPORT_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Check(name, "failed", Message("Python does not run ({error})", error=error), _ASK_IT)
    if done.returncode != 0:
        cause = done.stderr.strip().rpartition("\n")[2] or Message(
            "Python ended with code {number}", number=done.returncode
        )
        fix = Message(
            "Install riskfuncs into that Python with pip: PYTHONPATH is not read. {advice}", advice=_INSTALL
        )
        return Check(name, "failed", cause, fix)
    return Check(name, "ok", Message("riskfuncs, xlwings and pywin32 load"))


def _round_trip(recorded: Settings) -> Check:
    from addin.excel.trial import trial_call

    name = Message("A call through the DLL")
    try:
        answer = trial_call(recorded, "RISK_AMOUNT", (0.25, 1000.0, "simple"))
    except (RiskError, OSError) as error:
        fix = Message("A virus scanner or a policy may block it. {advice}", advice=_ASK_IT)
        return Check(name, "failed", reason(error), fix)
    if not (isinstance(answer, float) and math.isclose(answer, 250)):
        return Check(
            name, "failed", Message("25% of 1000 came back as {answer}", answer=repr(answer)), _INSTALL
        )
    return Check(name, "ok", Message("answered"))
