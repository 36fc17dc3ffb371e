"""Writing riskfuncs.xlam in the current language, with no Excel."""

import hashlib
import io
import re
import tempfile
import zipfile
from pathlib import Path

from addin.excel import places, vba
from addin.excel.ribbon import ribbon_xml
from addin.files import write_whole
from riskfuncs.errors import InputError
from riskfuncs.i18n import LANGUAGES, language

_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATION = (
    f'<Relationship Id="riskRibbon" Target="{_RIBBON_PART}" '
    'Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"/>'
)
_PROPERTIES_PART = "docProps/core.xml"
_PROPERTIES = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/">'
    "<dc:title>riskfuncs</dc:title><dc:creator>riskfuncs</dc:creator><dc:language>{lang}</dc:language>"
    "<cp:keywords>riskfuncs-1-{fingerprint}</cp:keywords>"
    "</cp:coreProperties>"
)


def write_add_in(path: Path) -> None:
    if path.suffix.lower() != ".xlam":
        raise InputError(
            "Excel needs the extension .xlam. Give a name such as {name}.", name=places.ADD_IN_NAME
        )
    write_whole(path, _with_ribbon(_with_vba()))


def fingerprint() -> str:
    """Changes with anything that calls for a new build: a function, a template, xlwings' version."""
    return hashlib.sha256("".join([*vba.modules().values(), ribbon_xml()]).encode()).hexdigest()[:16]


def fingerprint_of(path: Path) -> str | None:
    """None if the file is not an add-in of ours."""
    return _property(path, rb">riskfuncs-\d+-(\w+)<")


def language_of(path: Path) -> str:
    """The language that an add-in was built in. One that states none is English."""
    lang = _property(path, rb"<dc:language>(\w+)<")
    return lang if lang in LANGUAGES else "en"


def _property(path: Path, pattern: bytes) -> str | None:
    try:
        with zipfile.ZipFile(path) as package:
            found = re.search(pattern, package.read(_PROPERTIES_PART))
    except (FileNotFoundError, KeyError, zipfile.BadZipFile):
        return None
    return found[1].decode() if found else None


def _with_vba() -> bytes:
    from pyopenvba import ExcelFile, VBAModuleKind

    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, places.ADD_IN_NAME)
        with ExcelFile.create_new(Path(folder, "blank.xlam")) as add_in:
            project = add_in.vba_project()
            project.delete_module("Module1")
            for file_name, source in vba.modules().items():
                name, suffix = file_name.split(".")
                code = source.replace("\n", "\r\n")
                if name in project.module_names():
                    add_in.set_module(name, code)
                else:
                    kind = VBAModuleKind.standard if suffix == "bas" else VBAModuleKind.other
                    project.add_module(name, code, kind=kind)
            add_in.save(built)
        return built.read_bytes()


def _with_ribbon(content: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    end = b"</Relationships>"
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(end, _RIBBON_RELATION.encode() + end)
    parts[_RIBBON_PART] = ribbon_xml().encode()
    parts[_PROPERTIES_PART] = _PROPERTIES.format(fingerprint=fingerprint(), lang=language()).encode()

    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as package:
        for name, part in parts.items():
            package.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return output.getvalue()
