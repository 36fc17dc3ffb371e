"""Each factor's FRTB risk class and liquidity horizon. If it is unclear, the longer horizon is taken."""

from typing import Literal, NamedTuple

from riskfuncs.portfolio.currencies import LIQUID, MAJOR_RATES, asset_columns, codes_in, pair_of
from riskfuncs.portfolio.legs import Holdings, Leg
from riskfuncs.portfolio.positions import DEBT_KINDS

RiskClass = Literal["fx", "rates", "equity", "commodity"]


class Liquidity(NamedTuple):
    risk_class: RiskClass
    horizon: int


_BY_KIND = {
    "gold": Liquidity("commodity", 20),
    "equity": Liquidity("equity", 20),  # as a small company
    "index": Liquidity("equity", 10),
}


def factor_liquidity(holdings: Holdings) -> dict[str, Liquidity]:
    """By factor. A horizon stated for a position overrides the default. Of several, the longest is used."""
    defaults: dict[str, list[Liquidity]] = {name: [] for name in holdings.users}
    stated: dict[str, list[int]] = {name: [] for name in holdings.users}
    converting = {name for leg in holdings.legs for name in leg.fx.names}
    for row, leg in enumerate(holdings.legs):
        position = holdings.positions[leg.owner]
        own = [] if position.kind not in DEBT_KINDS or leg.rate is None else leg.rate.names
        assets = asset_columns([name for name in leg.price.names if name not in converting])
        for name in leg.price.names:
            if position.kind in _BY_KIND and name in assets:
                defaults[name].append(_BY_KIND[position.kind])
            else:
                defaults[name].append(_of_currency(name))
            if position.kind not in _BY_KIND or defaults[name][-1].risk_class != "fx":
                own.append(name)
        for name in leg.fx.names:
            defaults[name].append(_of_currency(name))
        for name in leg.rate.names if leg.rate else ():
            defaults[name].append(_of_yield(leg, holdings))
        if position.liquidity is not None and row == leg.owner:
            for name in own or leg.price.names:
                stated[name].append(int(position.liquidity))
    longest = {name: max(found, key=lambda each: each.horizon) for name, found in defaults.items()}
    return {
        name: Liquidity(default.risk_class, max(stated[name], default=default.horizon))
        for name, default in longest.items()
    }


def _of_currency(name: str) -> Liquidity:
    codes = codes_in(name)
    return Liquidity("fx", 10 if codes and LIQUID.issuperset(codes) else 20)


def _of_yield(leg: Leg, holdings: Holdings) -> Liquidity:
    conversion = leg.price * leg.fx
    pair = pair_of(conversion, holdings.pairs)
    is_domestic_or_major = not conversion.powers or (pair is not None and pair[0] in MAJOR_RATES)
    return Liquidity("rates", 10 if is_domestic_or_major else 20)
