"""The eleven rows of the study, as inputs."""

from xlsx_templates.kit import Between, Calc, Input, Page, Text, Words, common, formats

LABELS, TEXTS, WINDOWS = "model_labels", "model_texts", "windows"
"""The names of the table's columns."""
MODEL = Text("Model")

_VOLATILITY = Text("Historical volatility")
_SIMULATION = Text("Historical simulation", context="as the Basel paper names it")
ROWS: tuple[tuple[Words, str, int], ...] = (
    (_VOLATILITY, "normal", 250),
    (_VOLATILITY, "normal", 1000),
    (_SIMULATION, "historical rule=inner", 250),
    (_SIMULATION, "historical rule=inner", 1000),
    ("EWMA", "ewma", 250),
    ("GARCH", "garch", 1000),
    ("GARCH", "garch", 2000),
    ("GARCH-bootstrap", "garch dist=empirical", 1000),
    ("GARCH-bootstrap", "garch dist=empirical", 2000),
    ("GARCH-GED", "garch dist=ged fit=twostep", 1000),
    ("GARCH-GED", "garch dist=ged fit=twostep", 2000),
)
SIMPLE_ROWS = 5
"""The number of simple models. They come first, and the advanced ones follow."""

_NOTE = Text(
    "These are the paper's eleven rows. Any model text of riskfuncs will do, such as apgarch dist=skewt. "
    "Add multiday=own to a text to base its regulatory charge on the model's own ten-day VaR, which is "
    "slower."
)


def label(row: int) -> Calc:
    """The name and window of a row, counted from zero."""
    return Calc(f"INDEX({LABELS},{row + 1})")


def write(page: Page) -> None:
    page.heading(common.INPUTS)
    table = page.table(
        Text("Kind"), MODEL, Text("Model text"), Text("Window, in returns"), Text("Shown as"), text_columns=3
    )
    for row, (name, text, window) in enumerate(ROWS):
        shown = Calc(f'{table.ahead(1)}&" "&{table.ahead(3)}')
        table.add(
            Text("Simple") if row < SIMPLE_ROWS else Text("Advanced"),
            Input(name),
            Input(text, name=f"model_{row + 1}"),
            Input(window, formats.COUNT, Between(100, 100_000, whole=True), f"window_{row + 1}"),
            shown,
        )
    for column, column_name in ((2, TEXTS), (3, WINDOWS), (4, LABELS)):
        table.column(column, column_name)
    page.note(_NOTE)
