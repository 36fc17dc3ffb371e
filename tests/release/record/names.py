"""The release's public Python names."""

import ast
import dataclasses
import inspect
import re
from importlib import import_module
from pathlib import Path

from tests.release import interface

# Users are handed these and never construct them, so their constructors are free to change.
_RESULTS = {"FittedModel", "Failure", "Kept", "Recalculated", "Report", "Page", "Table", "Keyed"}
_TAUGHT = (
    "book.data.returns",
    "book.data.dates",
    "book.daily.column",
    "book.chart_data.thin",
    "book.tables.keyed",
)


def documented_template():
    page = Path("docs/workbooks.md").read_text(encoding="utf-8")
    [example] = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    return example


def record():
    names = {}
    for package in _packages():
        for name in getattr(import_module(package), "__all__", ()):
            names |= _with_members(f"{package}:{name}")
    return names | {name: interface.describe(interface.resolve(name)) for name in _TAUGHT}


def _packages():
    for top in ("addin", "riskfuncs", "xlsx_templates"):
        for file in sorted(Path(top).rglob("__init__.py")):
            if "__all__" in file.read_text(encoding="utf-8"):
                yield ".".join(file.parent.parts)


def _with_members(name):
    found = interface.resolve(name)
    names = {name: interface.describe(found)}
    if inspect.ismodule(found) and not hasattr(found, "__all__"):
        for member in _defined_in(found):
            names |= _with_members(f"{name}.{member}")
    elif inspect.isclass(found):
        if found.__name__ in _RESULTS:
            del names[name]["parameters"]
        for member in _members(found):
            names[f"{name}.{member}"] = interface.describe(interface.resolve(f"{name}.{member}"))
    return names


def _defined_in(module):
    """Its own public names, without those that it imports."""
    names = []
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names.append(statement.name)
        elif isinstance(statement, ast.Assign):
            names += [node.id for node in ast.walk(statement.targets[0]) if isinstance(node, ast.Name)]
    return [name for name in names if not name.startswith("_")]


def _members(kind):
    ours = [
        base for base in kind.__mro__ if base.__module__.startswith(("addin", "riskfuncs", "xlsx_templates"))
    ]
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    names = dict.fromkeys([*fields, *(name for base in ours for name in vars(base))])
    return [name for name in names if not name.startswith("_")]
