"""The few figures that the paper's surviving text gives, beside the live ones."""

from xlsx_templates.kit import Calc, Column, Page, Published, Text, formats, verdict
from xlsx_templates.kit.common import LIVE, NO, PAPER, YES

_NEEDS = Text(
    "The paper compares the three methods on the ISE index (now BIST 100) over a day, a week and a month. "
    "The text that we have breaks off before its data and its tables, so its VaR figures cannot be set "
    "beside these. What it does state is below, for a long position."
)
_NOTE = Text(
    "Periods here are 5 and 20 trading days, so 1,330 days give 266 and 66. The paper's counts look like "
    "calendar weeks and months. Its 65 months cannot hold a 99% quantile, which needs 100: hence its "
    "bootstrap. It takes money VaR to be the return times the value; here a log return is converted "
    "exactly, which gives less for a long position."
)


def write(page: Page, returns: Column) -> None:
    page.fit_on_one_sheet_of_paper()
    page.gap()
    page.paragraph(_NEEDS)
    table = page.table("", PAPER, LIVE)
    for label, printed, days in (
        (Text("Daily returns"), 1330, 1),
        (Text("Weekly returns"), 275, 5),
        (Text("Monthly returns"), 65, 20),
    ):
        table.add(
            label, Published(printed, formats.COUNT), Calc(f"INT(COUNT({returns})/{days})", formats.COUNT)
        )
    historical = f'RISK_VAR({returns},"historical rule=rank",0.95)'
    table.add(
        Text("Rank of the daily historical VaR at 95%, from the worst"),
        Published(1330 * 0.05, formats.decimals(1)),
        Calc(f"RANK(-{historical},{returns},1)", formats.COUNT),
    )
    without_mean = f'RISK_VAR({returns},"normal mean=zero")'
    table.add(
        Text("Standard deviations in the 99% variance-covariance VaR"),
        Published(2.326, formats.decimals(3)),
        Calc(f"{without_mean}/STDEV({returns})", formats.decimals(3)),
    )
    table.add(
        Text("VaR is higher without the mean"),
        Published(YES),
        verdict([], (f'{without_mean}>RISK_VAR({returns},"normal")', YES, None), ("TRUE", NO, None)),
        lines=1,
    )
    page.gap()
    page.note(_NOTE)
