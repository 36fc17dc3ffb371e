"""The note that says why a VaR is negative. It is blank while none on its page is."""

from xlsx_templates.kit import Calc, Column, Page, Text, compose, quote

_WHY = Text(
    "A negative VaR or ES is a gain: the drift outweighs the spread of the moves, as for a long dollar while "
    "the lira slides steadily. It does not mean no risk: the window holds no reversal. See the stress tests.",
    "Negatif RMD veya BK kazançtır: eğilim oynaklığa ağır basıyor; lira düzenli değer kaybederken uzun dolar "
    "pozisyonunda olduğu gibi. Risk yok demek değildir: pencerede ters hareket yok. Stres testlerine bakın.",
)


def explain_negative(page: Page, *figures: Column | str) -> None:
    """`figures` are the ranges and cells that hold the page's VaR and ES."""
    lowest = f"MIN({','.join(map(str, figures))})"
    page.note(Calc(compose('IF(IFERROR({lowest},0)<0,{why},"")', lowest=lowest, why=quote(_WHY))), lines=2)
