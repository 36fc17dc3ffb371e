"""The ranges and files that the calls name. They are stored, so a newer sample or NumPy changes none.

Exchange rates are stretches of the shipped sample. Everything else is made up.
"""

import datetime

import numpy as np

from riskfuncs.formulas import RISK_RETURNS, RISK_SIMULATE, ROLLING_ES, ROLLING_PROBABILITY, ROLLING_VAR
from riskfuncs.prices import ReadOptions, read_series, sample_path

_DAY_ZERO = np.datetime64("1899-12-30")
_MARKET_SEED = 40
"""With most seeds two years tie for a stress period, and the CPU's rounding picks one. Not with this."""


def serial(day):
    return int((np.datetime64(day, "D") - _DAY_ZERO).astype(int))


def sample(column, first, last):
    first, last = map(datetime.date.fromisoformat, (first, last))
    return read_series(sample_path(), ReadOptions(columns=(column,), first=first, last=last))


def flat(column):
    """Six digits keep the stored file small."""
    return [cell if cell == "" else float(f"{cell:.6g}") for [cell] in column]


def table(*lines):
    def cell(text):
        if len(text) == 10 and text[4] == text[7] == "-":
            return serial(text)
        try:
            return float(text)
        except ValueError:
            return text

    rows = [[cell(text) for text in line.split(",")] for line in lines]
    return [row + [""] * (len(rows[0]) - len(row)) for row in rows]


def inputs():
    return {"ranges": series_ranges() | portfolio_ranges(), "files": price_files()}


def series_ranges():
    dollar, euro = sample("USDTRY", "2006-01-01", "2009-12-31"), sample("EURUSD", "2010-01-01", "2013-12-31")
    made = flat(RISK_SIMULATE(1010, 2e-6, 0.08, 0.9, "skewt", 7, 11, 2e-4, 0.9))
    eurusd = flat(RISK_RETURNS(euro.prices))[1:]
    tested = eurusd[:750]
    models = ("historical", "normal", "ewma")
    var, es = (
        {model: flat(rolling(tested, model)) for model in models} for rolling in (ROLLING_VAR, ROLLING_ES)
    )
    days, prices = [serial(day) for day in dollar.dates], dollar.prices.tolist()
    noise = np.random.default_rng(3).normal(0, 0.001, 300)
    return {
        "dates": days,
        "prices": prices,
        "usdtry": flat(RISK_RETURNS(prices))[1:],
        "eurusd": eurusd,
        "made": made,
        "percent": [round(100 * value, 4) for value in eurusd[:500]],
        "pnl": [round(1e6 * value, 2) for value in eurusd[:500]],
        "messy": ["Getiri", *made[:20], "", str(made[20]), *made[21:120], "", ""],
        "tested": tested,
        "var": var["normal"],
        "es": es["normal"],
        "probabilities": flat(ROLLING_PROBABILITY(tested, "normal")),
        "headed_returns": ["return", *tested],
        "three_vars": [list(models), *map(list, zip(*var.values(), strict=True))],
        "three_ess": [list(models), *map(list, zip(*es.values(), strict=True))],
        "ten_day_vars": [round(1e6 * 10**0.5 * value) for value in var["ewma"][-70:]],
        "stressed_vars": [round(2e6 * 10**0.5 * value) for value in var["historical"][-70:]],
        "risk_pnl": [round(1e6 * value, 2) for value in (eurusd[:300] + noise).tolist()],
        "split_prices": [price / (100 if row >= 40 else 1) for row, price in enumerate(prices[:80])],
        "spiked_prices": [price * (10 if row == 30 else 1) for row, price in enumerate(prices[:80])],
        "stale_prices": [*prices[:30], *[prices[30]] * 15, *prices[45:80]],
    }


def portfolio_ranges():
    dollar, euro = (sample(name, "2007-01-01", "2011-12-30") for name in ("USDTRY", "EURTRY"))
    days = [serial(day) for day in dollar.dates]
    random = np.random.default_rng(7)

    def walk(start, sd, seed):
        returns = np.ravel(RISK_SIMULATE(len(days), 0.04 * sd**2, 0.08, 0.88, "t", 8, _MARKET_SEED + seed))
        return np.round(start * np.exp(returns.cumsum()), 3).tolist()

    columns = {
        "USDTRY": dollar.prices.tolist(),
        "EURTRY": euro.prices.tolist(),
        "XAUUSD": walk(900, 0.011, 1),
        "XU100": walk(40_000, 0.016, 2),
        "ACME": walk(25, 0.02, 3),
        "TR6M": walk(12, 0.008, 4),
        "TR2Y": walk(14, 0.009, 5),
        "US10Y": walk(4, 0.012, 6),
    }
    for holiday in (-400, -90, -33):
        columns["XU100"][holiday] = ""
    market = [["Date", *columns], *map(list, zip(days, *columns.values(), strict=True))]
    positions = (
        "Dollars,FX,currency,1250000,,USDTRY",
        "Euros,FX,currency,-300000,,EURTRY",
        "Hedge,FX,forward,-400000,,USDTRY,,2012-06-15,,,,1.97,TR6M,1.1",
        "Bars,Metals,gold,500,,XAUUSD,USDTRY",
        "BIST,Equities,index,1500000,value,XU100",
        "Acme,Equities,equity,20000,,ACME,,,,,,,,,60",
        "Bill,Rates,bill,3000000,,TR6M,,2012-05-16",
        "Lira bond,Rates,bond,2000000,,TR2Y,,2013-12-04,10,2,annual",
        "Treasury,Rates,bond,700000,,US10Y,USDTRY,2021-08-15,4.25,2",
    )
    english = (
        "name,book,kind,amount,unit,factor,fx,maturity,coupon,frequency,compounding,strike,quote yield,"
        "foreign yield,liquidity"
    )
    turkish = (
        "ad,portföy,tür,miktar,birim,faktör,kur,vade,kupon,kupon sayısı,faiz türü,vadeli kur,karşı faiz,"
        "döviz faizi,likidite"
    )
    shocks = (
        "Devaluation,USDTRY,0.2",
        "Devaluation,EURTRY,15%",
        "Devaluation,TR2Y,,300",
        "Selloff,XU100,-0.25",
        "Selloff,ACME,-0.3",
        "Selloff,XAUUSD,0.05",
        "Selloff,US10Y,,-50",
        "Selloff,TR6M,,100",
    )
    booked = [
        [day, round(gain), round(0.9 * gain + error), 95_000, 78_000]
        for day, gain, error in zip(
            days[-260:], random.normal(0, 45_000, 260), random.normal(0, 5_000, 260), strict=True
        )
    ]
    return {
        "market": market,
        "positions": table(english, *positions),
        "pozisyonlar": table(
            turkish,
            "Dolar,Döviz,döviz,1250000,adet,USDTRY",
            "Vadeli,Döviz,vadeli,-400000,,USDTRY,,2012-06-15,,,,1.97,TR6M,1.1",
            "Külçe,Maden,altın,15000,,XAUUSD/31.1035,USDTRY",
            "BİST,Hisse,endeks,1500000,değer,XU100",
            "Işık,Hisse,hisse,20000,,ACME,,,,,,,,,40",
            "Bono,Faiz,bono,3000000,nominal,TR6M,,2012-05-16,,,basit",
            "Tahvil,Faiz,tahvil,2000000,,TR2Y,,2013-12-04,10,4,bileşik",
        ),
        "synonyms": table(
            "Position,Type,Quantity,Amount in,Risk factor,Maturity date,Coupon rate,"
            "Coupons a year,Compounding,Note",
            "Cash,fx,100000,units,USDTRY,,,,,spot",
            "Shares,stock,5000,,ACME",
            "Half-yearly,bond,1000000,face,TR2Y,2013-12-04,9,1,semiannual",
            "Quarterly,bond,1000000,,TR2Y,2014-03-05,9,12,quarterly",
            "Simple,bill,1000000,,TR6M,2012-04-04,,,simple",
        ),
        "in_euros": table(
            "name,kind,amount,factor",
            "Dollars,currency,1000000,USDTRY/EURTRY",
            "Lira,currency,500000,1/EURTRY",
        ),
        "far_strike": table(english, "Hedge,FX,forward,-400000,,USDTRY,,2012-06-15,,,,19.7,TR6M,1.1"),
        "no_such_factor": table("name,kind,amount,factor", "Yen,currency,1000000,JPYTRY"),
        "trades": table("name,book,kind,amount,factor", "Sale,FX,currency,-500000,USDTRY"),
        "shocks": table("scenario,factor,price change,yield change", *shocks),
        "soklar": table("senaryo,faktör,fiyat değişimi,faiz değişimi", *shocks),
        "actual": [["date", "actual", "hypothetical", "var 99", "var 97.5"], *booked],
        "gerceklesen": [["tarih", "gerçekleşen", "varsayımsal", "rmd 99", "rmd 97.5"], *booked],
    }


def price_files():
    series = sample("USDTRY", "2009-03-02", "2009-05-29")
    days = list(zip(series.dates.tolist(), series.prices.tolist(), strict=True))

    def lines(header, row, chosen=days):
        return "\n".join([header, *(row(day, price) for day, price in chosen)]) + "\n"

    return {
        "plain.csv": lines("Date,Close", lambda day, price: f"{day},{price}"),
        "two.csv": lines("Date,Acme,Bolt", lambda day, price: f"{day},{price},{100 / price:.4f}"),
        "turkish.csv": lines(
            "Tarih;Kapanış",
            lambda day, price: f"{day:%d.%m.%Y};" + f"{1000 * price:.2f}".replace(".", ","),
            days[::-1],
        ),
        "slashes.csv": lines("Date,Close", lambda day, price: f"{day:%d/%m/%Y},{price}", days[:9]),
        "commas.csv": lines("Date;Close", lambda day, price: f"{day};{price:.3f}".replace(".", ",")),
        "split.csv": lines(
            "Date,Close", lambda day, price: f"{day},{price * (100 if day.month == 3 else 1):.5f}"
        ),
        "returns.csv": lines("Date,Return", lambda day, price: f"{day},{np.sin(1000 * price):.3f}"),
        "twice.csv": lines("Date,Close", lambda day, price: f"{day},{price}", [*days, (days[-1][0], 1.6)]),
    }
