"""The note that says why a VaR is negative. It is blank while none on its page is."""

from xlsx_templates.kit import Calc, Column, Page, compose, quote
from xlsx_templates.kit.common import NEGATIVE_VAR


def explain_negative(page: Page, *figures: Column | str) -> None:
    """`figures` are the ranges and cells that hold the page's VaR and ES."""
    lowest = f"MIN({','.join(map(str, figures))})"
    page.note(
        Calc(compose('IF(IFERROR({lowest},0)<0,{why},"")', lowest=lowest, why=quote(NEGATIVE_VAR))), lines=2
    )
