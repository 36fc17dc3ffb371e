"""Summary statistics, the Jarque-Bera test and the QQ plot."""

from xlsx_templates.kit import Calc, Chart, Column, Page, Plot, Text, Tone, formats, style, verdict
from xlsx_templates.kit.common import STATISTICS

NORMAL = Text("Normal")

_QQ_POINTS = 200
_HOW_TO_READ = Text(
    "Normal returns would lie along the line. Points below it on the left and above it on the right are "
    "heavy tails: large moves come more often than the normal distribution allows, and its VaR falls short "
    "far enough into the tail."
)


def qq_columns(page: Page, values: Column) -> list[Column]:
    """The normal quantiles, the values seen and their probabilities."""
    return page.book.chart_data.table(
        f"RISK_QQ({values},{_QQ_POINTS})",
        _QQ_POINTS,
        (NORMAL, formats.percent(1)),
        (Text("Observed"), formats.percent(1)),
        (Text("Probability"), formats.decimals(5)),
    )


def write(page: Page, returns: Column) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("Summary statistics of the log returns"))
    remarks = {
        "skewness": Text("0 for a normal distribution"),
        "kurtosis": Text("3 for a normal distribution"),
        "jb": Text("Above 5.99, normality is rejected at 5%"),
    }
    cells = {
        key: page.line(label, Calc(f'RISK_DESCRIBE({returns},"{key}")', fmt), remarks.get(key, ""))
        for key, (label, fmt) in STATISTICS.items()
    }
    page.line(
        Text("Normality"),
        verdict(
            [cells["jb_p"]],
            (f"{cells['jb_p']}<0.05", Text("Rejected"), Tone.WARN),
            ("TRUE", Text("Not rejected"), Tone.GOOD),
        ),
    )

    page.heading(Text("QQ plot"))
    page.paragraph(_HOW_TO_READ)
    expected, seen, _ = qq_columns(page, returns)
    chart = Chart(
        Text("Returns against a normal distribution"),
        expected,
        [Plot(seen, "points"), Plot(expected, colour=style.RED)],
        axis="numbers",
        x_title=Text("Normal quantile"),
        y_title=Text("Return"),
    )
    page.charts(chart, rows=24)
