"""The Excel add-in. Excel's Python process imports this package too, so its tools load only when used."""

from collections.abc import Iterator
from pathlib import Path

from addin.checks import Check


def build(output: Path) -> None:
    from addin.excel.xlam import write_add_in

    write_add_in(output)


def install() -> list[str]:
    from addin.excel import installation

    return installation.install()


def uninstall() -> list[str]:
    from addin.excel import installation

    return installation.uninstall()


def installed_language() -> str | None:
    from addin.excel import installation

    return installation.installed_language()


def checks() -> Iterator[Check]:
    from addin.excel import doctor

    return doctor.checks()
