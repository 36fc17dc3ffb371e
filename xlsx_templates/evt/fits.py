"""The model texts that follow the inputs, and the table of four fits for the GEV and the GPD."""

from collections.abc import Callable

from xlsx_templates.kit import Calc, Column, Page, Table, Text, Tone, Words, compose, formats, quote, verdict
from xlsx_templates.kit.common import CONFIDENCE, SIDE
from xlsx_templates.kit.table import Weight

BLOCK, TAIL_FRACTION, ESTIMATOR = "block_days", "threshold_share", "estimator"
"""The names of input cells."""

SIDES = {"long": Text("Long position: falls"), "short": Text("Short position: rises")}
ESTIMATORS = {"pwm": Text("Weighted moments"), "mle": Text("Maximum likelihood")}
FAMILY = Text("Family")
SCALE, SHAPE = Text("σ, scale"), Text("ξ, shape")
LOCATION = Text("μ, location")
PARAMETER = formats.decimals(5)

_FIT_ROWS = 40
_INFINITE = Text("infinite")
_STANDARD_ERROR = Text("standard error")


def gev(estimator: str = "", basis: str = "daily") -> str:
    """A formula for the model text. With no `estimator` it follows the input."""
    chosen = f'{estimator}"' if estimator else f'"&{ESTIMATOR}'
    return f'"gev block="&{BLOCK}&" basis={basis} estimator={chosen}'


def gpd(estimator: str) -> str:
    return f'"gpd estimator={estimator} tail="&{TAIL_FRACTION}'


def position_loss(function: str, returns: Column, model: str) -> str:
    """One day's VaR or ES at the confidence and on the side of the inputs."""
    return f"{function}({returns},{model},{CONFIDENCE},1,{SIDE})"


def kupiec(returns: Column, var: str, key: str) -> str:
    return f'KUPIEC({returns},{var},{CONFIDENCE},"{key}",{SIDE})'


def unless_infinite(shape: str, es: Words) -> Text:
    """The formula `es`, or the word "infinite" while the formula `shape` gives 1 or more."""
    return compose("IF({shape}>=1,{infinite},{es})", shape=shape, infinite=quote(_INFINITE), es=es)


def gev_quantile(mu: str, sigma: str, xi: str, probability: str) -> str:
    return f"{mu}+{sigma}/{xi}*((-LN({probability}))^(-{xi})-1)"


class FourFits:
    """A table with a column for each side and estimator."""

    def __init__(self, page: Page, returns: Column, model: Callable[[str], str]) -> None:
        self.fits = {
            (side, estimator): page.book.tables.fit(
                compose(f"{page.cells.title}, {{side}}: {{name}}", side=SIDES[side], name=name),
                returns,
                model(estimator),
                side,
                _FIT_ROWS,
            )
            for side in SIDES
            for estimator, name in ESTIMATORS.items()
        }
        self.cells: dict[tuple[str, str, str], str] = {}
        """By key, side and estimator."""
        page.groups(("", 1), *((name, 2) for name in SIDES.values()))
        self.table: Table = page.table("", *(ESTIMATORS[estimator] for _, estimator in self.fits))

    def row(self, label: Words, key: str, number_format: str = PARAMETER, weight: Weight = "normal") -> None:
        """A figure that a fit lacks, such as the standard error of a parameter on its bound, shows a dash."""
        figures = [
            Calc(f'IF({fit.text(key)}="","–",{fit.text(key)})', number_format) for fit in self.fits.values()
        ]
        _, *cells = self.table.add(label, *figures, weight=weight, lines=1)
        self.cells |= {(key, *column): cell for column, cell in zip(self.fits, cells, strict=True)}

    def estimate(self, label: Words, key: str) -> None:
        self.row(label, key)
        self.row(_STANDARD_ERROR, f"{key}.se", weight="quiet")

    def remarks(self) -> None:
        """A row with a short warning for each fit, from its status code."""
        verdicts = [_warning(self.cells["xi", *at], fit.text("status_code")) for at, fit in self.fits.items()]
        self.table.add(Text("Warning"), *verdicts, lines=1)


def _warning(xi: str, code: str) -> Calc:
    return verdict(
        [xi],
        (f'{code}="ok"', Text("None"), Tone.GOOD),
        (f'{code}="worst_loss_left_out"', Text("Worst loss left out"), Tone.WARN),
        (f"{xi}>=1", Text("ES is infinite"), Tone.BAD),
        (f"{xi}>=0.5", Text("ξ may be too low"), Tone.WARN),
        ("TRUE", Text("Tail cut short"), Tone.WARN),
    )
