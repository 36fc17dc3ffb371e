"""The VBA that is generated from the registry: a wrapper for each cell function, and its help."""

from collections.abc import Iterable

from addin.excel.names import argument_name
from addin.excel.settings import escaped
from riskfuncs.formulas.cells.outputs import shortened
from riskfuncs.formulas.registry import CellFunction
from riskfuncs.i18n import gettext

_GENERATED = "' Generated from the registry of cell functions.\nOption Explicit\n"
_LETTERS_A_LINE = 130  # An escaped letter takes five of the 1,023 characters that a line may have.


def wrappers(functions: Iterable[CellFunction]) -> str:
    return "\n".join([_GENERATED, *map(_wrapper, functions)])


def catalogue(functions: Iterable[CellFunction]) -> str:
    """The functions' names, and their texts for the function wizard."""
    listed = list(functions)
    names = "".join(f'    listed = listed & " {function.name}"\n' for function in listed)
    calls = "".join(f"    Describe_{function.name}\n" for function in listed)
    return "\n".join(
        [
            f"{_GENERATED}Option Private Module\n",
            "Public Function FunctionNames() As Variant\n"
            f"    Dim listed As String\n{names}"
            '    FunctionNames = Split(Mid$(listed, 2), " ")\n'
            "End Function\n",
            f"Public Sub DescribeFunctions()\n{calls}End Sub\n",
            # One procedure each, since VBA limits a procedure's size.
            *map(_description, listed),
        ]
    )


def literal(text: str) -> str:
    """A VBA expression for a text. Modules are stored in a code page, so only ASCII is written as it is."""
    if text.isascii() and text.isprintable():
        return _quoted(text)
    pieces = (text[start : start + _LETTERS_A_LINE] for start in range(0, len(text), _LETTERS_A_LINE))
    return " & _\n        ".join(f"Bridge.Unescaped({_quoted(escaped(piece))})" for piece in pieces)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _wrapper(function: CellFunction) -> str:
    names = [argument_name(parameter.name) for parameter in function.parameters]
    declared = [
        f"{'Optional ' if parameter.optional else ''}{name} As Variant"
        for name, parameter in zip(names, function.parameters, strict=True)
    ]
    volatile = "    Application.Volatile\n" if function.volatile else ""
    return (
        f"Public Function {function.name}({', '.join(declared)}) As Variant\n{volatile}"
        f'    {function.name} = Bridge.CellResult("{function.name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _description(function: CellFunction) -> str:
    lines = [f"Private Sub Describe_{function.name}()"]
    register = (
        f"""    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!{function.name}", """
        f"Category:={literal(gettext('Risk'))}, Description:={_help(function.help)}"
    )
    if function.parameters:
        lines.append(f"    Dim texts(1 To {len(function.parameters)}) As String")
        for position, parameter in enumerate(function.parameters, start=1):
            lines.append(f"    texts({position}) = {_help(parameter.help)}")
        register += ", ArgumentDescriptions:=texts"
    return "\n".join([*lines, register, "End Sub\n"])


def _help(english: str) -> str:
    return literal(shortened(gettext(english)))
