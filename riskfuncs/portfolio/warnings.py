"""What aligning dropped, and the slips of unit or direction that would give a plausible wrong number."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.capital.basel import BACKTEST_DAYS
from riskfuncs.models.checks import zero_runs
from riskfuncs.parsing.words import fold, quoted
from riskfuncs.portfolio.currencies import codes_in, currency_named, is_exchange_rate, is_of_pairs, pair_of
from riskfuncs.portfolio.legs import Leg
from riskfuncs.portfolio.market import LONGEST_HOLIDAY
from riskfuncs.portfolio.positions import DEBT_KINDS, Position, may_be_percents
from riskfuncs.portfolio.staleness import standstills
from riskfuncs.portfolio.stress_search import StressSearch
from riskfuncs.portfolio.valuation import Portfolio

# Each text fits a cell's 255 characters.
_TEXTS = {
    "bases": (
        "{name} seems to be valued in {code}, but {other} in {other_code}. All positions must come out in "
        "one base currency: check their factor and fx.",
        "{name} {code} cinsinden, {other} ise {other_code} cinsinden değerleniyor gibi. Tüm pozisyonlar aynı "
        "raporlama para biriminde olmalı: faktör ve kur sütunlarını denetleyin.",
    ),
    "chain": (
        "The currencies in the factor and fx of {name} do not cancel out. A rate may be upside down: write "
        "1/NAME to turn it.",
        "{name} pozisyonunun faktör ve kurundaki para birimleri sadeleşmiyor. Bir kur ters olabilir: "
        "çevirmek için 1/AD yazın.",
    ),
    "strike": (
        "The strike of {name} is far from its spot rate. Check that both are quoted the same way round.",
        "{name} pozisyonunun vadeli kuru spot kurdan çok uzak. İkisinin aynı yönde kote edildiğini "
        "denetleyin.",
    ),
    "coupon": (
        "The coupon of {name} is tiny beside its yield. Coupons are in percent: 12.5 for 12.5%, not 0.125.",
        "{name} pozisyonunun kuponu faizine göre çok küçük. Kupon yüzde olarak yazılır: %12,5 için 12,5.",
    ),
    "fraction": (
        "A yield of {name} is never as much as 1%. Yields are in percent: 4.5 for 4.5%. For a column of "
        "fractions, write NAME*100.",
        "{name} pozisyonunun bir faizi hiç %1'e ulaşmıyor. Faiz yüzde olarak yazılır: %4,5 için 4,5. Sütun "
        "ondalık kesirse AD*100 yazın.",
    ),
    "price": (
        "A yield of {name} looks like a price, or like basis points. Bills, bonds and forwards are priced "
        "from yields in percent: 4.5 for 4.5%.",
        "{name} pozisyonunun bir faizi fiyata veya baz puana benziyor. Bono, tahvil ve vadeli işlemler yüzde "
        "olarak yazılan faizle fiyatlanır: %4,5 için 4,5.",
    ),
    "leap": (
        "The yield {name} leaps from {before} to {after} on {date}. If the market did not move so, mend the "
        "cell, or clear it if there was no quote.",
        "{name} faizi {date} tarihinde {before} iken {after} oluyor. Piyasa böyle oynamadıysa hücreyi "
        "düzeltin; kotasyon yoksa boşaltın.",
    ),
    "frozen": (
        "The yield {name} has not moved since {date}, which makes its risk look smaller. Check that it is "
        "still updated.",
        "{name} faizi {date} tarihinden beri değişmiyor; bu, riskini küçük gösterir. Güncellendiğini "
        "denetleyin.",
    ),
    "stale": (
        "The price {name} does not move from {start} to {date}, which makes its risk look smaller. Check "
        "that its quotes are real.",
        "{name} fiyatı {start} ile {date} arasında değişmiyor; bu, riskini küçük gösterir. Kotasyonlarının "
        "gerçek olduğunu denetleyin.",
    ),
    "percents": (
        "The amounts add up to 100, as weights in percent do, but are read as units. Give market values, "
        'with "value" in a column headed unit. If they are units, write "units" there.',
        "Miktarların toplamı, yüzde ağırlıklar gibi 100 ediyor; ancak adet olarak okunuyorlar. Piyasa "
        'değerlerini girip birim sütununa "değer" yazın. Adet iseler oraya "adet" yazın.',
    ),
    "once sparse": (
        "{name} is quoted so seldom around {date} that the worst days and capital take several days' "
        "move for one day's. Give it daily quotes, or clear the sparse ones.",
        "{name} {date} dolayında çok seyrek kote edildiğinden en kötü günler ve sermaye birkaç günün "
        "hareketini tek günlük sayıyor. Günlük kotasyon girin veya seyrek olanları silin.",
    ),
    "hidden": (
        "{name} has no quote on {date}, so the worst days and capital miss that day's large move in the "
        "other factors. Fill in its quotes around that day.",
        "{name} {date} tarihinde kote edilmediğinden en kötü günler ve sermaye, diğer faktörlerin o günkü "
        "büyük hareketini içermiyor. O günün çevresindeki kotasyonlarını girin.",
    ),
    "unshocked": (
        "No scenario moves {name}, so their results leave out its risk. Add it to the shocks, with 0 if it "
        "is meant to stand still.",
        "Hiçbir senaryo {name} faktörünü oynatmıyor; sonuçları bu riski içermez. Faktörü şoklara ekleyin; "
        "sabit kalacaksa 0 yazın.",
    ),
    "old": (
        "The figures are for {date}, not {last}: no later day has quotes for every factor in use.",
        "Rakamlar {last} değil, {date} tarihine ait: daha sonraki hiçbir günde tüm faktörler kote edilmemiş.",
    ),
    "gap": (
        "No day between {start} and {date} has every factor in use. The move across the gap counts as one "
        "day's.",
        "{start} ile {date} arasında tüm faktörlerin bulunduğu gün yok. Aradaki hareket tek günlük sayılır.",
    ),
    "start": (
        "The common history starts on {date}, as {name} has no unbroken quotes before. Earlier crises "
        "cannot be replayed. In the worst days and in capital it follows a proxy, or else stands still.",
        "{name} daha önce kesintisiz kote edilmediğinden ortak geçmiş {date} tarihinde başlıyor. Önceki "
        "krizler tarihsel senaryolara girmez; en kötü günlerde ve sermayede bu faktör bir vekili izler veya "
        "sabit kalır.",
    ),
    "sparse": (
        "{name} is quoted so seldom that the changes span several days each, which overstates one-day "
        "figures. Give it daily quotes.",
        "{name} çok seyrek kote edildiğinden her değişim birkaç günü kapsıyor; bu, günlük rakamları büyük "
        "gösterir. Günlük kotasyon girin.",
    ),
    "unread": (
        "The column {name} is not read, so no figure allows for it. If it bears on a price, the figures "
        'are wrong. If not, put "Note:" before its heading.',
        "{name} sütunu okunmuyor; hiçbir rakam onu içermez. Fiyatı etkiliyorsa rakamlar yanlıştır. "
        'Etkilemiyorsa başlığının önüne "Not:" yazın.',
    ),
}
_FAR_STRIKE = 3.0
HIGHEST_YIELD = 75.0
_LEAST_LEAP = 1.5  # in points; a leap must also halve or double the yield
_FROZEN_DAYS = 20
_SPARSE_STEPS = 10  # in a row, each longer than a weekend
_HIDDEN_MOVE = 1.2  # times the largest move that is left
_LONGEST_USUAL_STEP = np.timedelta64(3, "D")
_FIRST_CRISIS = np.datetime64("2001-01-31")


@dataclass(frozen=True)
class InputWarning:
    kind: str
    parts: Mapping[str, object]

    def text(self, lang: str) -> str:
        turkish = lang == "tr"
        shown = {key: _shown(part, turkish) for key, part in self.parts.items()}
        return _TEXTS[self.kind][turkish].format(**shown)


def _shown(part: object, turkish: bool) -> str:
    if isinstance(part, float):
        return f"{part:g}".replace(".", "," if turkish else ".")
    return f"{part.item():%d.%m.%Y}" if turkish and isinstance(part, np.datetime64) else str(part)


def dropped_dates(portfolio: Portfolio) -> list[tuple[np.datetime64, list[str]]]:
    """The days in the common history on which only some factors are quoted, each with the missing ones."""
    market = portfolio.market
    missing = np.isnan(market.levels)
    partial = missing.any(axis=1) & ~missing.all(axis=1) & (market.dates > portfolio.history.dates[0])
    return [
        (market.dates[row], [market.names[column] for column in np.flatnonzero(missing[row])])
        for row in np.flatnonzero(partial)
    ]


def find_warnings(portfolio: Portfolio) -> list[InputWarning]:
    return [
        *_of_currencies(portfolio),
        *_of_units(portfolio),
        *_of_yields(portfolio),
        *_of_prices(portfolio),
        *_of_history(portfolio),
        *_of_dropped_days(portfolio),
    ]


def unshocked(portfolio: Portfolio, shocked: Collection[str]) -> list[InputWarning]:
    """The factors in use that no scenario names, as when a new position brings a new one."""
    named = set(map(fold, shocked))
    missed = [name for name in portfolio.history.names if named and fold(name) not in named]
    return [InputWarning("unshocked", {"name": quoted(name)}) for name in missed]


def _of_currencies(portfolio: Portfolio) -> Iterator[InputWarning]:
    pairs = portfolio.holdings.pairs
    bases: dict[str, str] = {}
    for position, leg in zip(portfolio.positions, portfolio.holdings.legs, strict=False):
        chain = leg.price * leg.fx if is_of_pairs(leg.price, pairs) else leg.fx
        pair = pair_of(chain, pairs)
        own = None if is_of_pairs(leg.price, pairs) else _own_currency(position, leg)
        if pair and own in (None, pair[0]):
            bases.setdefault(pair[1], quoted(position.name))
        elif is_of_pairs(chain, pairs):
            yield InputWarning("chain", {"name": quoted(position.name)})
        elif own and not chain.powers:
            bases.setdefault(own, quoted(position.name))
    if len(bases) > 1:
        (code, name), (other_code, other), *_ = bases.items()
        yield InputWarning("bases", {"name": name, "code": code, "other": other, "other_code": other_code})


def _own_currency(position: Position, leg: Leg) -> str | None:
    """The currency that the position is priced in, if the name of its one column tells."""
    quote = leg.rate if leg.rate and position.kind in DEBT_KINDS else leg.price
    if position.kind in ("currency", "forward") or len(quote.names) != 1:
        return None
    name = quote.names[0]
    # A share's name starts with its ticker, which may spell a currency, as in "NOK US Equity".
    return currency_named(re.sub("^[A-Za-z]+", "", name) if position.kind == "equity" else name)


def _of_units(portfolio: Portfolio) -> Iterator[InputWarning]:
    if may_be_percents(portfolio.positions):
        yield InputWarning("percents", {})
    history = portfolio.history
    today = dict(zip(history.names, portfolio.levels, strict=True))
    highest = dict(zip(history.names, np.abs(history.levels).max(axis=0), strict=True))
    for row, leg in enumerate(portfolio.holdings.legs):
        position = portfolio.positions[leg.owner]
        name = {"name": quoted(position.name)}
        if position.strike and row == leg.owner:
            ratio = position.strike / leg.price.at(today)
            if max(ratio, 1 / ratio) > _FAR_STRIKE:
                yield InputWarning("strike", name)
        if leg.rate and 0 < abs(leg.rate.at(highest)) < 1:
            yield InputWarning("fraction", name)
        elif leg.rate and (leg.rate.at(today) > HIGHEST_YIELD or any(map(_is_a_pair, leg.rate.names))):
            yield InputWarning("price", name)
        elif leg.rate and position.coupon and position.coupon < min(1, leg.rate.at(today) / 20):
            yield InputWarning("coupon", name)


def _is_a_pair(name: str) -> bool:
    """A tenor makes it the pair's implied yield, as in "USDTRY 3M"."""
    return is_exchange_rate(name) and len(codes_in(name)) == 2 and not any(map(str.isdigit, name))


def _of_yields(portfolio: Portfolio) -> Iterator[InputWarning]:
    """The checks on prices do not suit yields, which may be zero, and double in a day when they are low."""
    history = portfolio.history
    scales = {
        name: leg.rate.constant for leg in portfolio.holdings.legs if leg.rate for name in leg.rate.names
    }
    for name, scale in scales.items():
        levels = history.levels[:, history.names.index(name)]
        steps, sizes = np.abs(np.diff(levels)), np.maximum(np.abs(levels[:-1]), np.abs(levels[1:]))
        leaps = np.flatnonzero((steps * abs(scale) > _LEAST_LEAP) & (steps > sizes / 2))
        for row in leaps[~np.isin(leaps - 1, leaps)][-1:]:  # the latest, but not the way back from a slip
            leap = {"before": levels[row], "after": levels[row + 1], "date": history.dates[row + 1]}
            yield InputWarning("leap", {"name": quoted(name), **leap})
        moved = max(np.flatnonzero(steps) + 1, default=0)
        if len(steps) - moved >= _FROZEN_DAYS:
            yield InputWarning("frozen", {"name": quoted(name), "date": history.dates[moved]})


def _of_prices(portfolio: Portfolio) -> Iterator[InputWarning]:
    for each in standstills(portfolio, BACKTEST_DAYS):
        if not portfolio.history.is_yield[each.column]:
            name = quoted(portfolio.history.names[each.column])
            yield InputWarning("stale", {"name": name, "start": each.first, "date": each.last})


def _of_dropped_days(portfolio: Portfolio) -> Iterator[InputWarning]:
    """A material factor's holidays are dropped, which joins other days' moves, or cancels them."""
    if not portfolio.days or not np.isnan(portfolio.market.levels).any():
        return
    search = StressSearch(portfolio)
    market = search.portfolio.market
    dates, moves, _ = market.spliced_moves(search.material)
    slopes = np.abs(portfolio.pricer.sensitivities(portfolio.levels).sum(axis=0))
    rows = np.flatnonzero(~np.isin(market.dates, dates) & (market.dates > dates[0]))
    if not len(rows):
        return
    runs = zero_runs((np.diff(dates) <= _LONGEST_USUAL_STEP).astype(np.float64))
    if runs[-1] < _SPARSE_STEPS <= runs.max():  # one that is still sparse has its own warning
        end = runs.argmax() + 1
        within = (market.dates > dates[end - runs.max()]) & (market.dates < dates[end])
        blanks = np.isnan(market.levels[within]).sum(axis=0) * search.material
        yield InputWarning("once sparse", {"name": quoted(market.names[blanks.argmax()]), "date": dates[end]})
    # Into and out of each dropped day, and factor by factor, since half of a hedge is no loss.
    levels = market.levels
    into, out = (np.abs(market.shocks(levels[rows + step - 1], levels[rows + step])) for step in (0, 1))
    sizes = np.nan_to_num(np.fmax(into, out) * slopes).max(axis=1)
    if sizes.max() > _HIDDEN_MOVE * (np.abs(moves) * slopes).max():
        row = rows[sizes.argmax()]
        missing = np.where(np.isnan(levels[row]), slopes, -1).argmax()
        yield InputWarning("hidden", {"name": quoted(market.names[missing]), "date": market.dates[row]})


def _of_history(portfolio: Portfolio) -> Iterator[InputWarning]:
    dates: DateArray = portfolio.history.dates
    if portfolio.wanted_date - portfolio.date > np.timedelta64(4, "D"):
        yield InputWarning("old", {"date": portfolio.date, "last": portfolio.wanted_date})
    if portfolio.days and np.median(np.diff(dates[-BACKTEST_DAYS:])) > _LONGEST_USUAL_STEP:
        missing = np.isnan(portfolio.market.levels[portfolio.market.dates >= dates[-BACKTEST_DAYS:][0]])
        yield InputWarning("sparse", {"name": quoted(portfolio.market.names[missing.sum(axis=0).argmax()])})
    for row in np.flatnonzero(np.diff(dates) > LONGEST_HOLIDAY)[-1:]:
        yield InputWarning("gap", {"start": dates[row], "date": dates[row + 1]})
    quoted_dates = portfolio.market.dates[~np.isnan(portfolio.market.levels).all(axis=1)]
    if dates[0] > _FIRST_CRISIS and dates[0] - quoted_dates[0] > np.timedelta64(365, "D"):
        latest = portfolio.market.names[int(portfolio.market.starts().argmax())]
        yield InputWarning("start", {"date": dates[0], "name": quoted(latest)})
