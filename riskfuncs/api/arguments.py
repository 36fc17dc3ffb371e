"""Arguments as a cell function reads them, so that a result records what was really used."""

from typing import Any

from riskfuncs.formulas.registry import functions


def as_read_by(function: str, **given: object) -> list[Any]:
    """For example, a confidence of 99 is 0.99, a side of "Short" is "short", and None is the default."""
    parameters = {each.name: each for each in functions()[function].parameters}
    return [parameters[name].read(value) for name, value in given.items()]
