"""Inputs and labels that several templates share."""

from xlsx_templates.kit import formats
from xlsx_templates.kit.cells import Between, Calc, Input, OneOf, Words
from xlsx_templates.kit.checks import Rank
from xlsx_templates.kit.page import Page
from xlsx_templates.kit.phrases import compose, money, percent, quote, sentence, translated
from xlsx_templates.wording import Text

CONFIDENCE = "confidence"
VALUE = "position_value"
TAIL = "tail_share"
SIDE = "position_side"
"""The names of the cells that `confidence_input` and `value_input` make."""
TEST_DAYS = "test_days"
PICKED_MODEL, MODEL_NUMBER = "picked_model", "model_number"
"""The names of the cells that `days_input` and `model_input` make."""

VAR = Text("VaR")
ES = Text("Expected Shortfall")
EXCEPTIONS = Text("Exceptions")
LONG = Text("Long")
SHORT = Text("Short")
PAPER = Text("Paper")
LIVE = Text("Here")
INPUTS = Text("Inputs: change the yellow cells")
BACKTEST = Text("Backtest")
YES, NO = Text("Yes"), Text("No")
PUBLISHED_TITLE = Text("The paper's figures beside this workbook's")
TABLE = Text("Table {number}")
ONE_DAY_QUESTION = Text("How much can I lose in one day?")
HISTOGRAM_NOTE = Text(
    "The histogram spans five standard deviations each way. Its end bars also hold everything beyond."
)

VAR_NOTE = Calc(sentence(Text("One day, {level} confidence"), level=percent(CONFIDENCE, None)), needs=[TAIL])
ES_NOTE = Text("The mean loss when VaR is exceeded")
"""The small print of the two tiles."""

POSITION = {
    "side": translated(SIDE, {"long": Text("long"), "short": Text("short")}),
    "value": money(f"ABS({VALUE})"),
    "tail": percent(TAIL, None),
}
"""The parts of a sentence such as "a {side} position of {value} has a {tail} chance"."""

STATISTICS = {
    "n": (Text("Observations"), formats.COUNT),
    "mean": (Text("Mean"), formats.percent(3)),
    "min": (Text("Minimum"), formats.PERCENT),
    "max": (Text("Maximum"), formats.PERCENT),
    "sd": (Text("Standard deviation"), formats.PERCENT),
    "skewness": (Text("Skewness"), formats.decimals(4)),
    "kurtosis": (Text("Kurtosis"), formats.decimals(4)),
    "jb": (Text("Jarque-Bera"), formats.decimals(2)),
    "jb_p": (Text("Jarque-Bera p value"), formats.decimals(4)),
}
"""RISK_DESCRIBE's keys, each with its label and number format."""

NEGATIVE_VAR = Text(
    "A negative VaR or ES is a gain: the drift outweighs the spread of the moves, as for a long dollar while "
    "the lira slides steadily. It does not mean no risk: the data holds no reversal, so try a stress test."
)

_MAX_VALUE = 1e15


def confidence_input(page: Page, given: float | None, default: float = 0.99) -> str:
    """The main confidence level."""
    note = Text("At 99%, a loss beyond VaR is expected on one day in a hundred.")
    return level_input(page, Text("Confidence level"), given or default, CONFIDENCE, TAIL, note)


def level_input(page: Page, label: Text, level: float, name: str, tail: str, note: Words = "") -> str:
    """A confidence level. The cell named `tail` holds its tail probability while the level is valid."""
    probability = Calc(f"IF(AND({name}>0.5,{name}<1),1-{name},NA())", formats.PERCENT, tail, [name])
    page.book.calculation(compose("1 − {label}", label=label), probability)
    return page.line(label, Input(level, formats.PERCENT, Between(0.5001, 0.999999), name), note)


def value_input(page: Page, given: float | None, default: float = 1_000_000) -> str:
    """The position's value. The cell named SIDE holds "long" or "short", by its sign."""
    entry = Input(given or default, formats.MONEY, Between(-_MAX_VALUE, _MAX_VALUE), VALUE)
    note = Text("In any currency: losses come in the same one. Negative for a short position.")
    page.line(Text("Position value"), entry, note)
    side = Calc(f'IF({VALUE}<0,"short","long")', name=SIDE, needs=[VALUE])
    page.book.calculation(Text("Side of the position"), side)
    return VALUE


def days_input(page: Page, default: int, fewest: int) -> str:
    """The number of days that a rolling backtest covers, `fewest` at least."""
    return page.line(
        Text("Days to test"),
        Input(default, formats.COUNT, Between(fewest, 200_000, whole=True), TEST_DAYS),
        Text("The latest ones, or fewer if the data is short."),
    )


def model_input(page: Page, default: Words, labels: str, note: Words = "") -> str:
    """A pick list of the range `labels`. The cell named MODEL_NUMBER holds the row that is picked."""
    place = Calc(f"MATCH({PICKED_MODEL},{labels},0)", name=MODEL_NUMBER)
    page.book.calculation(Text("Row of the picked model"), place)
    entry = Input(default, rule=OneOf(labels), name=PICKED_MODEL)
    return page.line(Text("Model in the chart"), entry, note)


def warn_of_negative_var(page: Page, *figures: str) -> None:
    """Explain a negative VaR at the top of every page, while any of these cells or ranges holds one."""
    negative = "+".join(f'COUNTIF({figure},"<0")' for figure in figures)
    what = Text("The VaR is a loss")
    page.book.checks.add(what, f"{negative}>0", quote(NEGATIVE_VAR), Rank.WARNING)


def amount(loss: str, kind: str = "log", name: str = "", headline: Words = "") -> Calc:
    """The position's loss in money, from the cell `loss` that holds it as a log return."""
    return Calc(
        f'RISK_AMOUNT({loss},{VALUE},"{kind}")', formats.MONEY, name, [loss, VALUE], headline=headline
    )
