"""The methods, and the holding periods and confidence levels at which each is computed."""

from dataclasses import dataclass

from xlsx_templates.kit import Between, Calc, Input, Page, Table, Text, Words, common, formats, percent
from xlsx_templates.kit.common import CONFIDENCE, TAIL
from xlsx_templates.kit.phrases import plural

PERIODS = {"first_period": 1, "second_period": 5, "third_period": 20}
"""The input cells' names, and their initial values in days."""
SECOND_CONFIDENCE, PATHS, SEED = "second_confidence", "paths", "seed"
LEVELS = (SECOND_CONFIDENCE, CONFIDENCE)
COLUMNS = [(period, level) for period in PERIODS for level in LEVELS]

_DRAWS = f'paths="&{PATHS}&" seed="&{SEED}'


@dataclass(frozen=True)
class Method:
    label: Text
    model: str
    """A formula for the model text."""
    too_few: str = ""
    """For non-overlapping periods: a condition that holds when {count} of them are too few for {tail}."""


COVARIANCE = Method(Text("Variance-covariance"), '"normal"')
SEPARATE_COVARIANCE = Method(
    Text("Var.-covariance, separate periods"), '"normal multiday=nonoverlap"', too_few="{count}<10"
)
SEPARATE = Method(
    Text("Historical, separate periods"),
    '"historical rule=rank multiday=nonoverlap"',
    too_few="ROUND({count}*{tail},9)<1",
)
BOOTSTRAPPED = Method(Text("Historical, bootstrapped periods"), f'"bootstrap {_DRAWS}')
MONTE_CARLO = Method(Text("Monte Carlo"), f'"montecarlo {_DRAWS}')
KERNEL = Method(Text("Kernel density"), f'"kernel {_DRAWS}')
METHODS = (COVARIANCE, SEPARATE_COVARIANCE, SEPARATE, BOOTSTRAPPED, MONTE_CARLO, KERNEL)


def days(period: str) -> Text:
    """A formula for "1 day" or "5 days"."""
    return plural(period, Text("{count} day"), Text("{count} days"))


def valid(level: str) -> str:
    """A cell that holds a number only while this confidence input is valid."""
    return TAIL if level == CONFIDENCE else "second_tail"


def start_table(page: Page, corner: Words) -> Table:
    page.groups(("", 1), *((Calc(days(period)), len(LEVELS)) for period in PERIODS))
    return page.table(corner, *(Calc(percent(level, None)) for _, level in COLUMNS))


def write_inputs(page: Page) -> None:
    common.confidence_input(page, None)
    label = Text("Second confidence level")
    common.level_input(page, label, 0.95, SECOND_CONFIDENCE, valid(SECOND_CONFIDENCE))
    notes = (
        Text("In trading days. The figures at the top use this one."),
        Text("5 is a week."),
        Text("20 is a month."),
    )
    for number, ((name, length), note) in enumerate(zip(PERIODS.items(), notes, strict=True), 1):
        label = Text("Holding period {number}").format(number=number)
        page.line(label, Input(length, formats.COUNT, Between(1, 250, whole=True), name), note)
    page.line(
        Text("Simulated paths"),
        Input(100_000, formats.COUNT, Between(1000, 500_000, whole=True), PATHS),
        Text("Four times as many halve the simulation error."),
    )
    page.line(
        Text("Seed"),
        Input(1, "0", Between(1, 1_000_000_000, whole=True), SEED),
        Text("The same seed gives the same figures."),
    )
