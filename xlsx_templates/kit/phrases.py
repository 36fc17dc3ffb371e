"""Pieces of formulas that give words: sentences with live figures in them, and verdicts.

They avoid TEXT's date and number codes, which change with the language of the reader's Excel.
"""

from collections.abc import Mapping, Sequence
from string import Formatter

from riskfuncs.i18n import LANGUAGES
from xlsx_templates.kit.cells import Calc, Words
from xlsx_templates.kit.style import Tone
from xlsx_templates.wording import Text, say

_LITERAL_LETTERS = 250  # Excel refuses a file with a longer text than 255 inside a formula.

PASSED = Text("Passed")
FAILED = Text("Failed")
TOO_CAUTIOUS = Text("Too cautious")
ZONES = {
    "green": (Text("Green zone"), Tone.GOOD),
    "yellow": (Text("Yellow zone"), Tone.WARN),
    "red": (Text("Red zone"), Tone.BAD),
}


def printable(text: str) -> str:
    """`text` without the characters that a workbook cannot hold."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def compose(pattern: str, **parts: object) -> Text:
    """A formula or label with {placeholders} for pieces that may differ by language."""
    return Text.by_language(lambda _: pattern).format(**parts)


def quote(words: Words) -> Text:
    """Any words as a text inside a formula."""
    return Text(*(_literal(say(words, lang)) for lang in LANGUAGES))


def sentence(pattern: Words, **parts: object) -> Text:
    """A formula that gives `pattern` with each {placeholder} replaced by a piece of formula."""

    def joined(lang: str) -> str:
        pieces = []
        for words, key, _, _ in Formatter().parse(say(pattern, lang)):
            if words:
                pieces.append(_literal(words))
            if key:
                pieces.append(say(parts[key], lang))
        return "&".join(pieces)

    return Text(*map(joined, LANGUAGES))


def money(amount: Words) -> Text:
    """A whole number with thousands marked: 1,234 or 1.234."""
    pattern = Text('SUBSTITUTE(FIXED({amount},0),".",",")', 'SUBSTITUTE(FIXED({amount},0),",",".")')
    return pattern.format(amount=amount)


def number(value: str, places: int = 2) -> Text:
    digits = f"FIXED({value},{places},TRUE)"
    return _with_decimal_mark(digits)


def percent(share: str, places: int | None = 2) -> Text:
    """1.25% or %1,25. With `places` None it shows only the digits needed: 99%, 97.5%."""
    hundredths = f"100*({share})"
    digits = _with_decimal_mark(f"ROUND({hundredths},4)") if places is None else number(hundredths, places)
    return Text(f'{digits.en}&"%"', f'"%"&{digits.tr}')


def times(count: str) -> Text:
    """Once, or 3 times."""
    return Text(f'IF({count}=1,"once",{count}&" times")', f'{count}&" kez"')


def day(serial: str) -> Text:
    """2008-08-29 or 29.08.2008."""
    year, month, day_of_month = f"YEAR({serial})", f'TEXT(MONTH({serial}),"00")', f'TEXT(DAY({serial}),"00")'
    return Text(f'{year}&"-"&{month}&"-"&{day_of_month}', f'{day_of_month}&"."&{month}&"."&{year}')


def translated(key: str, names: Mapping[str, Words]) -> Text:
    """A formula for the words that stand for what the formula `key` gives. It fails on any other key."""
    keys = ",".join(map(_literal, names))
    listed = (",".join(_literal(say(words, lang)) for words in names.values()) for lang in LANGUAGES)
    return Text(*(f"CHOOSE(MATCH({key},{{{keys}}},0),{words})" for words in listed))


def verdict(needs: Sequence[str], *cases: tuple[str, Words, Tone | None]) -> Calc:
    """The coloured words of the first (condition, words, tone) that holds; MISSING if none does."""
    formula: Words = "NA()"
    for condition, words, _ in reversed(cases):
        formula = compose("IF({test},{words},{rest})", test=condition, words=quote(words), rest=formula)
    return Calc(formula, needs=needs, tones={words: tone for _, words, tone in cases if tone})


def passed(p_value: str) -> Calc:
    """A test's verdict at the 5% level, from the cell that holds its p value."""
    return verdict([p_value], (f"{p_value}>=0.05", PASSED, Tone.GOOD), ("TRUE", FAILED, Tone.BAD))


def coverage(p_value: str, seen: str, expected: str) -> Calc:
    """Kupiec's verdict at 5%. It also rejects too few exceptions, which must not read as a VaR too low."""
    return verdict(
        [p_value],
        (f"{p_value}>=0.05", PASSED, Tone.GOOD),
        (f"{seen}<{expected}", TOO_CAUTIOUS, Tone.WARN),
        ("TRUE", FAILED, Tone.BAD),
    )


def zone(light: str) -> Calc:
    """A Basel zone in words and colour, from a formula that gives green, yellow or red."""
    names = {key: words for key, (words, _) in ZONES.items()}
    return Calc(translated(light, names), tones=dict(ZONES.values()))


def _literal(text: str) -> str:
    text = printable(text)
    pieces = [text[start : start + _LITERAL_LETTERS] for start in range(0, len(text), _LITERAL_LETTERS)]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces or [""])


def _with_decimal_mark(digits: str) -> Text:
    return Text(f'SUBSTITUTE({digits},",",".")', f'SUBSTITUTE({digits},".",",")')
