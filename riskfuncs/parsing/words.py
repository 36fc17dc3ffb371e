"""Matching the words that users type."""

import unicodedata
from collections.abc import Collection, Iterable
from typing import TypeVar

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, join

Word = TypeVar("Word", bound=str)

_ONE_I = str.maketrans({"İ": "i", "I": "i", "ı": "i", "\u0307": None})
_LONGEST_QUOTE = 40
_LONGEST_LIST = 20


def fold(text: str) -> str:
    """The form in which texts are compared: trimmed, lower case, with dotted and dotless i alike."""
    return text.strip().translate(_ONE_I).casefold()


def plain(text: str) -> str:
    """The folded text without accents, so that AOÛT, Août and aout are one word."""
    letters = unicodedata.normalize("NFKD", fold(text))
    if letters.isascii():
        return letters
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def quoted(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[: _LONGEST_QUOTE + 1])
    return f'"{text[:_LONGEST_QUOTE]}..."' if len(text) > _LONGEST_QUOTE else f'"{text}"'


def either(choices: Iterable[object]) -> Message:
    """The choices with "or" between them."""
    return join(Message(" or "), choices)


def choose(text: str, known: Collection[Word], what: str) -> Word:
    """The member of `known` that `text` names. Otherwise an error with the nearest ones.

    `what` is an argument's name, or a `Message` such as "date order".
    """
    wanted = fold(text)
    by_folded = {fold(word): word for word in known}
    if wanted in by_folded:
        return by_folded[wanted]

    from difflib import get_close_matches

    nearest = [by_folded[word] for word in get_close_matches(wanted[:_LONGEST_QUOTE], by_folded)]
    parts = [Message("Unknown {what} {text}.", what=what, text=quoted(text))]
    if nearest:
        parts.append(Message("Did you mean {words}?", words=either(nearest)))
    if not nearest or len(known) <= _LONGEST_LIST:
        listed = list(known)[: 2 * _LONGEST_LIST]
        words = ", ".join(listed) + (", .." if len(listed) < len(known) else "")
        parts.append(Message("Use one of: {words}.", words=words))
    raise InputError(join(" ", parts))
