"""The seven models, and their daily forecasts over rolling windows."""

from dataclasses import dataclass

from xlsx_templates.kit import Book, Calc, Column, Text, Words, compose, formats, money, sentence
from xlsx_templates.kit.common import CONFIDENCE, ES, SIDE, TEST_DAYS, VAR
from xlsx_templates.kit.daily_columns import return_dates, side_by_side

WINDOW, THRESHOLD = "window", "jump_threshold"
"""The names of the inputs."""
DAYS_TESTED, RETURN_DATES = "days_tested", "return_dates"
MIN_TEST_DAYS = 50
MODEL = Text("Model")

MODELS: tuple[tuple[Words, str], ...] = (
    (Text("Jump, normal sizes"), f'"jump size=normal c="&{THRESHOLD}'),
    (Text("Jump, gamma sizes"), f'"jump size=gamma c="&{THRESHOLD}'),
    ("Monte Carlo, EWMA", '"montecarlo vol=ewma"'),
    ("Monte Carlo, GARCH", '"montecarlo vol=garch"'),
    (Text("Monte Carlo, moments"), '"montecarlo vol=moments"'),
    (Text("Historical"), '"historical"'),
    (Text("Filtered historical"), '"fhs"'),
)
"""Each one's label, and a formula for its model text."""
JUMP_MODELS = 2
"""The number of jump models. They come first."""
WITHOUT_JUMPS = 3
"""The index of the model that is like the jump models, but without their jump component."""

_TOO_SHORT = Text(
    "There are {count} returns, and a backtest with a window of {window} needs at least {needed}. Paste a "
    "longer history, or shorten the window."
)


@dataclass(frozen=True)
class Forecast:
    label: Words
    text: str
    """A formula for the model text."""
    var: Column
    es: Column


@dataclass(frozen=True)
class Forecasts:
    studied: Column
    """The returns of the tested days, and of the first window before them."""
    latest: Column
    """The last window, which the next day's figures are fitted to."""
    models: list[Forecast]


def add_forecasts(book: Book) -> Forecasts:
    returns = book.data.returns()
    return_dates(book, returns, RETURN_DATES)
    count, needed = f"COUNT({returns})", f"{WINDOW}+{MIN_TEST_DAYS}"
    days = f"IF(AND({count}>{WINDOW},{TEST_DAYS}>=1),MIN({TEST_DAYS},{count}-{WINDOW}),NA())"
    book.calculation(Text("Days tested"), Calc(days, formats.COUNT, DAYS_TESTED, [WINDOW, TEST_DAYS]))
    book.checks.add(
        Text("The history is long enough"),
        f"{count}<{needed}",
        sentence(_TOO_SHORT, count=money(count), window=money(WINDOW), needed=money(needed)),
    )

    def last_returns(header: Text, name: str, how_many: str) -> Column:
        first = Calc(f"LARGE({RETURN_DATES},MIN({count},{how_many}))", formats.DATE, f"{name}_from", [WINDOW])
        start = book.calculation(compose("{header}: {first}", header=header, first=Text("first day")), first)
        inside = f'IF(({returns}<>"")*({RETURN_DATES}>={start}),{returns},"")'
        return book.daily.derived(header, f'IF(ISNUMBER({start}),{inside},"")', name=name)

    studied = last_returns(Text("Returns studied"), "studied", f"{WINDOW}+{TEST_DAYS}")
    latest = last_returns(Text("Latest window"), "latest", WINDOW)

    def rolling(measure: str, words: Text) -> list[Column]:
        """Side by side, so that they also make one table."""
        columns = [
            book.daily.column(
                compose("{words}: {label}", words=words, label=label),
                f"ROLLING_{measure.upper()}({studied},{text},{WINDOW},{CONFIDENCE},1,{SIDE})",
                name=f"{measure}_{number}",
            )
            for number, (label, text) in enumerate(MODELS, 1)
        ]
        side_by_side(book, columns, f"{measure}_table")
        return columns

    labels, texts = zip(*MODELS, strict=True)
    return Forecasts(
        studied, latest, list(map(Forecast, labels, texts, rolling("var", VAR), rolling("es", ES)))
    )
