"""The `key=value` options of a model text. A model declares each one as a dataclass field."""

import math
import re
from collections.abc import Callable
from dataclasses import Field, field, fields
from typing import Any

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.limits import MAX_PATHS
from riskfuncs.parsing.numbers import OPTION
from riskfuncs.parsing.words import choose, fold, quoted

DEFAULT_PATHS = 100_000
DEFAULT_SEED = 1
MAX_SEED = 2**32 - 1


def option(default: object, read: Callable[[str, str], object], accepts: str, key: str | None = None) -> Any:
    """A field that users may set, by its name or `key`. `read` gets their text and the key."""
    return field(default=default, metadata={"read": read, "accepts": accepts, "key": key})


def choice(*words: str, unset: bool = False, what: str | None = None, key: str | None = None) -> Any:
    """One of `words`. The default is the first, or None if `unset` is true. `what` is as for `choose`."""
    default = None if unset else words[0]
    return option(default, lambda text, name: choose(text, words, what or name), "|".join(words), key)


def number(default: float | None, above: float = -math.inf, below: float = math.inf) -> Any:
    """A number strictly between two bounds, with a decimal point or comma."""
    accepts = {
        (True, True): Message("a number above {above:g} and below {below:g}", above=above, below=below),
        (True, False): Message("a number above {above:g}", above=above),
        (False, True): Message("a number below {below:g}", below=below),
        (False, False): Message("a number"),
    }[math.isfinite(above), math.isfinite(below)]

    def read(text: str, key: str) -> float:
        value = OPTION.read(text, key)
        if value is None or not above < value < below:
            raise InputError(
                "Option {key} must be {accepts}, not {text}.", key=key, accepts=accepts, text=quoted(text)
            )
        return value

    return option(default, read, accepts)


def whole_number(default: int | None, least: int, most: int) -> Any:
    accepts = Message("a whole number from {least} to {most}", least=least, most=most)

    def read(text: str, key: str) -> int:
        # No separators: 10.000 is ten thousand in Istanbul and ten in London.
        value = OPTION.read(text, key) if text.isdigit() else None
        if value is None or not least <= value <= most:
            raise InputError(
                "Option {key} must be {accepts}, in plain digits, not {text}.",
                key=key,
                accepts=accepts,
                text=quoted(text),
            )
        return int(value)

    return option(default, read, accepts)


def paths_option() -> Any:
    return whole_number(DEFAULT_PATHS, 100, MAX_PATHS)


def seed_option() -> Any:
    return whole_number(DEFAULT_SEED, 0, MAX_SEED)


def rule_option() -> Any:
    return choice("linear", "rank", "inner")


def options_of(declaring_class: Any) -> dict[str, Field[Any]]:
    return {
        each.metadata["key"] or each.name: each for each in fields(declaring_class) if "read" in each.metadata
    }


def split_text(text: str) -> tuple[str, list[str]]:
    """A model text's name and its `key=value` settings."""
    name, *settings = "=".join(part.strip() for part in text.split("=")).split() or [""]
    return name, settings


def read_options(declaring_class: Any, name: str, settings: list[str]) -> dict[str, Any]:
    """The values that `settings` give to the options of a dataclass, which users know as `name`."""
    known = options_of(declaring_class)
    values: dict[str, Any] = {}
    for setting in settings:
        if not re.fullmatch("[^=]+=[^=]+", setting):
            raise InputError(
                "{text} is not an option. Write key=value, separated by spaces, with a key from: {keys}.",
                text=quoted(setting),
                keys=", ".join(known),
            )
        given_key, given_value = setting.split("=")
        key = choose(given_key, known, Message("{name} option", name=name))
        value = known[key].metadata["read"](fold(given_value), key)
        if (earlier := values.setdefault(known[key].name, value)) != value:
            raise InputError(
                "Option {key} is given twice, as {first} and as {second}. Keep one.",
                key=key,
                first=earlier,
                second=value,
            )
    return values
