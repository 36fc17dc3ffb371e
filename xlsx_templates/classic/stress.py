"""Price shocks that the user may edit, compared with VaR and with past returns."""

from xlsx_templates.kit import Between, Calc, Column, Input, Page, Text, formats
from xlsx_templates.kit.common import VALUE

LARGEST_LOSS = "largest_stress_loss"

_SHOCKS = (
    (Text("Sharp fall"), -0.05),
    (Text("Crash"), -0.20),
    (Text("Sharp rise"), 0.05),
    (Text("Surge, as in a devaluation"), 0.20),
    (None, None),
    (None, None),
)
_NOTE = Text(
    "VaR says nothing of what lies beyond it, so the paper checks it against stress scenarios. A negative "
    "loss is a gain. The last two columns set the loss against the historical VaR above, and count the days "
    "that moved at least as far the same way."
)


def write(page: Page, returns: Column, var: str) -> None:
    """`var` is a cell with a VaR in money."""
    table = page.table(
        Text("Scenario"),
        Text("Price change"),
        Text("Loss"),
        Text("Times the VaR"),
        Text("Such days in the data"),
        spans=(1, 1, 1, 2, 2),
    )

    def results() -> list[Calc]:
        """Blank beside a blank change. A failed VaR means that the data or the inputs are wrong."""
        change, loss = table.ahead(1), table.ahead(2)
        # The tolerance lets the worst day count itself, despite rounding.
        move = f"LN(1+{change})*(1-1E-9)"
        formulas = (
            (f"-{VALUE}*{change}", formats.MONEY),
            (f'IF({loss}>0,{loss}/{var},"–")', formats.decimals(1)),
            (f'COUNTIF({returns},IF({change}<0,"<=",">=")&{move})', formats.COUNT),
        )
        valid = f"AND(ISNUMBER({change}),{change}>-1)"
        return [
            Calc(f'IF({change}="","",IF({valid},{formula},NA()))', fmt, needs=[var])
            for formula, fmt in formulas
        ]

    for number, (name, change) in enumerate(_SHOCKS, 1):
        entry = Input(change, formats.percent(1), Between(-0.9999, 100), f"shock_{number}", optional=True)
        table.add(Input(name, optional=True), entry, *results(), lines=1)
    worst = f"EXP(IF({VALUE}<0,MAX({returns}),MIN({returns})))-1"
    label = Text("The position's worst day so far")
    table.add(label, Calc(worst, formats.percent(1), needs=[var]), *results(), lines=1)
    changes, losses = table.column(1), table.column(2)
    page.book.calculation(
        Text("Largest stress loss"),
        Calc(f"IF(COUNT({losses})=COUNTA({changes}),MAX({losses}),NA())", formats.MONEY, LARGEST_LOSS, [var]),
    )
    page.note(_NOTE)
