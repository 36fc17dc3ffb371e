"""Naming a file's series, and finding those that a user asks for."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from riskfuncs.i18n import Message
from riskfuncs.parsing.words import fold, plain
from riskfuncs.prices.detect.candidates import Candidate

_MAX_NAME_LENGTH = 200
MAX_LISTED = 50

Named = dict[str, Candidate]


def printable(text: str) -> str:
    """The text without control characters, which would break a workbook's XML or affect the terminal."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def by_name(candidates: Sequence[Candidate], fallback: str) -> Named:
    """Each candidate under its shortest unique name. `fallback` replaces a bare "Close"."""
    several_sheets = len({each.sheet for each in candidates}) > 1
    offers = Counter(id(each.block) for each in candidates if each.preferred)

    def short(each: Candidate) -> str:
        # Among several series, one headed "Rate" does not take the file's name.
        by_header = each.has_own_name or offers[id(each.block)] > 1
        owner = each.instrument or ("" if by_header else each.sheet if several_sheets else fallback)
        return owner if owner and each.preferred else f"{owner} {each.title}"

    longer: list[Callable[[str, Candidate], str]] = [
        lambda name, each: name if each.title in name else f"{each.instrument} {each.title}",
        lambda name, each: f"{each.sheet} {name}" if several_sheets else name,
        lambda name, each: f"{name} ({each.column + 1})",
    ]
    names = [printable(short(each))[:_MAX_NAME_LENGTH] or each.title for each in candidates]
    for lengthen in longer:
        counts = Counter(map(fold, names))
        names = [
            printable(lengthen(name, each)) if counts[fold(name)] > 1 else name
            for name, each in zip(names, candidates, strict=True)
        ]
    return dict(zip(names, candidates, strict=True))


def listed(names: Iterable[str]) -> str:
    """The names in quotes. They are not shortened, since an option needs a name in full."""
    every = list(names)
    shown = ", ".join(f'"{printable(name)}"' for name in every[:MAX_LISTED])
    more = len(every) - MAX_LISTED
    return Message("{names} and {count:,} more", names=shown, count=more) if more > 0 else shown


def matches(named: Named, word: str) -> list[str]:
    """The names of the candidates that a user's word stands for."""
    if word in named:
        return [word]
    spellings: list[Callable[[str, Candidate], Sequence[str]]] = [
        lambda name, each: (name, f"{each.instrument} {each.header}", f"{each.header} {each.instrument}"),
        lambda name, each: (each.title, each.instrument),
        lambda name, each: each.labels,
        lambda name, each: (str(each.column + 1),),
        lambda name, each: each.codes,
    ]
    wanted = plain(printable(word))
    for spell in spellings if wanted else ():
        found = [
            name
            for name, each in named.items()
            if any(plain(printable(text)) == wanted for text in spell(name, each))
        ]
        if found:
            return [name for name in found if named[name].preferred] or found
    return []
