"""The paper's Table 1 beside the live figures."""

from xlsx_templates.jump.backtest import CUSHION, HITS, cell
from xlsx_templates.jump.forecasts import MODEL, MODELS
from xlsx_templates.jump.jumps import JUMP_COUNT
from xlsx_templates.kit import Calc, Page, Published, Text, formats
from xlsx_templates.kit.common import LIVE, PAPER

_TABLE_1 = ((4, 0.224), (3, 0.229), (7, 0.178), (7, 0.187), (9, 0.166), (9, 0.177), (6, 0.203))
_CLAIMED_SHARE = 0.05

_NEEDS = Text(
    'Yıldırak, "Jump Diffusion Processes and Market Risk", studies the ISE-100 from 2002-07-30 to '
    "2010-10-14, with a window of 1,000, 1,060 forecasts and c = 9, for a long position. Other data gives "
    "unrelated figures. Even on that data its table does not reproduce, and nothing here is tuned to match "
    "it."
)
_NOTE = Text(
    "The paper states no confidence level. Its extra capital is about three times a one-day figure at 99%, "
    "as if scaled to ten days by √10, which its text does not say. The one-day ES of the jump models is "
    "exact here, and simulated there."
)
_SHARE_NOTE = Text(
    "The paper says that c = 9 marks 5% of the days. On its data that marks under 1%, and c = 3.84 about 5%."
)


def write(page: Page) -> None:
    page.gap()
    page.paragraph(_NEEDS)
    page.heading(Text("Table 1: the methods compared"))
    page.groups(("", 1), (HITS, 2), (CUSHION, 3))
    table = page.table(MODEL, PAPER, LIVE, PAPER, LIVE, Text("Here, × √10"))
    fmt = formats.decimals(3)
    for row, ((label, _), (hits, cushion)) in enumerate(zip(MODELS, _TABLE_1, strict=True)):
        table.add(
            label,
            Published(hits, formats.COUNT),
            Calc(cell("hits", row), formats.COUNT),
            Published(cushion, fmt),
            Calc(cell("cushions", row), fmt),
            Calc(f"{cell('cushions', row)}*SQRT(10)", fmt),
        )
    page.note(_NOTE)
    page.heading(Text("How many days are jumps?"))
    page.table(None, PAPER, LIVE).add(
        Text("Share of the days"),
        Published(_CLAIMED_SHARE, formats.percent(1)),
        Calc(f"{JUMP_COUNT}/COUNT(studied)", formats.percent(1), "jump_share"),
    )
    page.note(_SHARE_NOTE)
