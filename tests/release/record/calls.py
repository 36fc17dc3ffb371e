"""The calls to record, as Python expressions over the cell functions and the ranges of `inputs`.

`output=EACH` stands for a call with each key that the function offers there, less those already recorded.
"""

MODELS = (
    "normal", "student", "cornish-fisher", "historical", "bootstrap", "kernel", "ewma", "garch", "gjr",
    "tgarch", "pgarch", "apgarch", "aparch", "arch", "egarch", "figarch", "fhs", "montecarlo", "gev", "gpd",
    "jump",
)  # fmt: skip
WITH_OPTIONS = (
    "normal mean=zero",
    "normal mean=sample",
    "student nu=5 mean=zero",
    "cornish-fisher mean=zero",
    "historical rule=linear",
    "historical rule=rank",
    "historical rule=inner",
    "kernel bandwidth=0.002",
    "ewma decay=0,97",
    "garch dist=normal mean=zero",
    "garch dist=t fit=joint mean=constant",
    "garch dist=ged",
    "garch dist=skewt",
    "garch dist=ged fit=twostep",
    "garch dist=empirical rule=rank",
    "garch dist=gpd",
    "garch dist=gpd threshold=1.5 estimator=pwm",
    "gjr dist=gpd tail=0.15",
    "garch p=2 q=1",
    "arch p=3",
    "egarch dist=t",
    "montecarlo vol=moments paths=20000 seed=5",
    "montecarlo vol=ewma decay=0.9",
    "montecarlo vol=garch",
    "gev block=10 estimator=mle align=end basis=daily",
    "gev basis=block estimator=pwm align=start",
    "gpd tail=0.05 estimator=pwm",
    "gpd threshold=0.012 estimator=mle",
    "jump size=gamma c=6",
    "jump size=normal c=7",
)
OVER_TEN_DAYS = (
    "normal multiday=own",
    "normal multiday=sqrt",
    "historical multiday=nonoverlap",
    "garch multiday=variance",
    "gjr dist=t paths=20000 seed=2",
    "bootstrap block=5",
    "bootstrap block=10",
)
METHODS = (
    "historical rule=linear multiday=sqrt",
    "historical rule=rank",
    "historical rule=inner multiday=overlap",
    "covariance",
    "covariance cov=sample mean=sample",
    "covariance cov=ewma",
    "covariance cov=ewma decay=0.97 mean=zero",
    "covariance cov=shrunk",
    "montecarlo",
    "montecarlo cov=ewma decay=0.97 mean=sample paths=5000 seed=3",
    "fhs",
    "fhs vol=garch rule=rank",
    "fhs vol=gjr",
    "fhs vol=ewma",
    "pnl historical",
    "pnl fhs",
    "ewma",
    "garch dist=t",
    "gpd",
)


def measures():
    for model in MODELS:
        yield f"RISK_VAR(made, '{model}')"
        yield f"RISK_ES(eurusd, '{model}', 0.975, 1, 'short')"
        yield f"RISK_VAR(eurusd, '{model}', 95, 5)"
        yield f"RISK_FIT(made, '{model}')"
    for model in WITH_OPTIONS:
        yield f"RISK_VAR(made, '{model}')"
    for model in OVER_TEN_DAYS:
        yield f"RISK_ES(usdtry, '{model}', 0.975, 10, 'short')"
    for measure in ("VAR", "ES"):
        for name in ("NORMAL", "HISTORICAL", "BOOTSTRAP", "EWMA", "MONTECARLO", "FHS", "GEV", "GPD", "JUMP"):
            yield f"{measure}_{name}(usdtry)"
            yield f"{measure}_{name}(eurusd, 0.975, 10, 'short', 'multiday=sqrt')"
        for name in ("GARCH", "APGARCH"):
            yield f"{measure}_{name}(usdtry)"
            yield f"{measure}_{name}(usdtry, 't', 0.975, 10, 'short', 'multiday=variance')"
    yield from lines("""
        RISK_ES(usdtry, 'historical')
        RISK_VAR(usdtry, 'normal', 0.999, 250, 'long')
        RISK_VAR(percent, 'garch dist=t')
        RISK_VAR(pnl, 'gjr', 0.99, 2, 'short')
        RISK_VAR(usdtry, 'HİSTORİCAL', '', 0, 'SHORT')
        VAR_NORMAL(messy)
        VAR_NORMAL([usdtry[:100]])
        RISK_SIMULATION_SE(usdtry, 'montecarlo')
        RISK_SIMULATION_SE(usdtry, 'bootstrap', 0.975, 10, 'short', 'es')
        RISK_SIMULATION_SE(usdtry, 'normal', measure='var')
    """)


def fits():
    for model in (*MODELS, "garch p=2", "garch dist=gpd", "gev estimator=mle", "jump size=gamma c=6"):
        yield f"RISK_FIT(made, '{model}', output=EACH)"
    yield from lines("""
        RISK_FIT(usdtry, 'figarch', output=EACH)
        RISK_FIT(usdtry, 'gjr p=2 q=0', output=EACH)
        RISK_FIT(usdtry, 'garch q=2', output=EACH)
        RISK_FIT(usdtry, 'gjr dist=t')
        RISK_FIT(made, 'garch dist=ged fit=twostep')
        RISK_FIT(made, 'garch p=2')
        RISK_FIT(made, 'jump size=gamma c=6')
        RISK_FIT(usdtry, 'garch dist=gpd', 'table', 'short')
        RISK_FIT(usdtry, 'gev estimator=mle', 'table', 'short')
        RISK_FIT(usdtry, 'gpd estimator=pwm', 'table', 'short')
        RISK_PATH(usdtry, 'garch')
        RISK_PATH(usdtry, 'gjr dist=t', 0.975, output=EACH, side='short')
        RISK_PATH(messy, 'ewma')
        RISK_PATH(usdtry, 'historical', 0.95, 'es')
        fit(made, 'ewma').model
        fit(made, 'garch dist=t').var()
        fit(made, 'garch dist=t').es()
        fit(made, 'garch dist=t').summary()
        fit(made, 'garch dist=t').path()
        fit(made, 'garch dist=t').cdf(-0.02)
        fit(usdtry, 'normal').var(0.95, 10, 'short')
        fit(usdtry, 'normal').es(confidence=0.975, horizon=10, side='short')
        fit(usdtry, 'normal').cdf(-0.03, 10, 'short')
        fit(usdtry, 'ewma').path('es', 0.975, 'short')
        fit(usdtry, 'gpd').summary('short')
    """)


def rolling():
    for model in MODELS:
        # A row of Monte Carlo is slow, and its default window is short.
        yield f"ROLLING_VAR(made[:{255 if model == 'montecarlo' else 1003}], '{model}')"
    yield from lines("""
        ROLLING_VAR(usdtry, 'garch dist=t', 950, 0.975, 1, 'short', 20)
        ROLLING_VAR(usdtry, 'normal', 100, 0.95, 10)
        ROLLING_VAR(messy, 'ewma', 100)
        ROLLING_ES(usdtry, 'historical')
        ROLLING_ES(usdtry, 'gjr multiday=variance', 1000, 0.975, 10, 'short', 5)
        ROLLING_PROBABILITY(usdtry, 'ewma')
        ROLLING_PROBABILITY(usdtry, 'garch dist=t')
        ROLLING_PROBABILITY(usdtry, 'normal', 500, 10, 'short', 5)
        ROLLING_STATUS(usdtry, 'normal')
        ROLLING_STATUS(usdtry, 'garch', 1000, 0.975, 1, 'short', 5, output=EACH)
        RISK_SIMULATE(12, 1e-5, 0.09, 0.88)
        RISK_SIMULATE(12, 1e-5, 0.09, 0.88, 't', 6, 2, 0.001)
        RISK_SIMULATE(12, 1e-5, 0.09, 0.88, 'ged', 1.4)
        RISK_SIMULATE(12, 1e-5, 0.09, 0.88, 'skewt', 6, 3, 0, 0.8)
    """)


def backtests():
    for name in ("KUPIEC", "CHRISTOFFERSEN", "TRAFFIC_LIGHT", "VAR_BACKTEST"):
        yield f"{name}(tested, var)"
        yield f"{name}(tested, var, output=EACH)"
        yield f"{name}(tested, 0.011, 0.95, 'table', 'short')"
    for exceptions in (4, 5, 6, 7, 8, 9, 10):
        yield f"TRAFFIC_LIGHT({exceptions}, 250, 0.99, 'table')"
    yield from lines("""
        KUPIEC(12, 1242)
        KUPIEC(0, 500, 0.99, 'table')
        TRAFFIC_LIGHT(20, 500, 0.975, 'table')
        VAR_BACKTEST(tested[:250], 0.03)
        ES_BACKTEST(tested, var, es)
        ES_BACKTEST(tested, var, es, output=EACH)
        ES_BACKTEST(tested, 0.013, 0.016, 0.975, 'table', 'short')
        DU_ESCANCIANO(probabilities)
        DU_ESCANCIANO(probabilities, 0.975, output=EACH, lags=3)
        VAR_COMPARE(headed_returns, three_vars)
        VAR_COMPARE(headed_returns, three_vars, three_ess, output=EACH)
        VAR_COMPARE(tested, three_vars[1:], None, 0.99, 'table', 'short')
    """)


def capital():
    yield from lines("""
        BASEL_CHARGE(ten_day_vars, 3)
        BASEL_CHARGE(ten_day_vars, 7, stressed_vars)
        BASEL_STUDY(dates, prices, 'historical', 250)
        BASEL_STUDY(dates, prices, 'ewma', 250, 700, output=EACH)
        BASEL_STUDY(dates, prices, 'normal multiday=own', 100, 600)
        BASEL_PATH(dates, prices, 'historical', 250)
        BASEL_PATH(dates, prices, 'ewma', 250, 700, output=EACH)
        FRTB_ES([100, 80, 60, 40, 20])
        FRTB_ES([3, 4])
        FRTB_PLA(pnl[:300], risk_pnl)
        FRTB_PLA(pnl[:300], risk_pnl, output=EACH)
        FRTB_PLA(pnl[1:301], risk_pnl, 'table')
    """)


def data_and_charts():
    yield from lines("""
        RISK_RETURNS(prices[:12])
        RISK_RETURNS(['Close', 100, 101, '', 99, 102, ''], 'simple')
        RISK_RETURNS([0.5, 0.1, -0.2, 0, 0.3], 'change')
        RISK_AMOUNT(0.02, 1000000)
        RISK_AMOUNT(0.02, -1000000, 'log')
        RISK_AMOUNT(0.02, 1000000, 'simple')
        RISK_AMOUNT(2, -1000000, 'percent')
        RISK_DESCRIBE(usdtry)
        RISK_DESCRIBE(messy, output=EACH)
        RISK_ERRORS()[:1]
        RISK_CHECK_PRICES(dates, prices)
        RISK_CHECK_PRICES(dates, prices, 'summary')
        RISK_CHECK_PRICES(dates[:80], split_prices, output=EACH)
        RISK_CHECK_PRICES(dates[:80], split_prices, 1, 'tr')
        RISK_CHECK_PRICES(dates[:80], split_prices, 2, 'en')
        RISK_CHECK_PRICES(dates[:80], spiked_prices, 'table', 'tr')
        RISK_CHECK_PRICES(dates[:80], stale_prices)
        RISK_CHECK_PRICES(dates[:80][::-1], prices[:80][::-1])
        RISK_CHECK_PRICES(dates[1:40] + dates[:1], prices[1:40] + prices[:1])
        RISK_CHECK_PRICES(dates[:40] + dates[39:40], prices[:41])
        RISK_CHECK_PRICES(dates[:40] + dates[200:240], prices[:80])
        RISK_CHECK_PRICES(dates[:400:5], prices[:400:5])
        RISK_CHECK_PRICES(dates[:41], prices[:40] + [0])
        RISK_BLOCK_MAXIMA(usdtry[:210])
        RISK_BLOCK_MAXIMA(usdtry[:22], 5, 'short')
        RISK_MEAN_EXCESS(usdtry)
        RISK_MEAN_EXCESS(usdtry, 5, 'short')
        RISK_QQ(usdtry)
        RISK_QQ(usdtry[:12], 15)
        RISK_HISTOGRAM(usdtry)
        RISK_HISTOGRAM(usdtry, 7, 3)
        RISK_CHART_ROWS(usdtry, 12)
        RISK_DENSITY([-3, 0, 1.5])
        RISK_DENSITY([-3, 0, 1.5], 't', 5)
        RISK_DENSITY([-3, 0, 1.5], 'ged', 1.3)
        RISK_DENSITY([-3, 0, 1.5], 'skewt', 5, 0.8)
        RISK_PAD([[1, 'a'], [2, 'b']], 4)
    """)


def portfolios():
    for method in METHODS:
        yield f"PORTFOLIO_VAR(positions, market, '{method}')"
        yield f"PORTFOLIO_ES(positions, market, '{method}', 0.975, 10, 'books')"
    for name in ("VAR", "ES", "VALUE", "WORST", "BACKTEST", "BASEL", "FRTB", "CHECK"):
        yield f"PORTFOLIO_{name}(positions, market)"
        extra = ", actual=actual" if name in ("BACKTEST", "BASEL", "FRTB") else ""
        item = ", item='Dollars'" if name in ("VAR", "ES", "VALUE") else ""
        yield f"PORTFOLIO_{name}(positions, market, output=EACH{extra}{item})"
    # 39692 to 39752 are September and October 2008, and 40724 is 2011-06-30.
    yield from lines("""
        PORTFOLIO_VALUE(positions, market, 'table')
        PORTFOLIO_VALUE(positions, market, 'books')
        PORTFOLIO_VALUE(positions, market, 'pv01', 'book:Rates', 40724)
        PORTFOLIO_VALUE(pozisyonlar, market, 'table')
        PORTFOLIO_VALUE(synonyms, market, 'table')
        PORTFOLIO_VALUE(in_euros, market, 'table')
        PORTFOLIO_VAR(positions, market, output=EACH)
        PORTFOLIO_VAR(positions, market, output='standalone')
        PORTFOLIO_ES(positions, market, output=EACH)
        PORTFOLIO_VAR(positions, market, 'covariance', 0.95, 10, 'table', None, 500, 40724)
        PORTFOLIO_VAR(positions, market, 'montecarlo', 0.99, 1, 'component', 'position:Bars')
        PORTFOLIO_VAR(positions, market, 'ewma', 0.99, 1, 'component', 'Rates')
        PORTFOLIO_VAR(pozisyonlar, market, output='books')
        PORTFOLIO_VAR(in_euros, market)
        PORTFOLIO_ES(positions, market, 'fhs vol=ewma', 0.975, 1, 'dates', None, 300, 40724)
        PORTFOLIO_TRADE(positions, market, trades)
        PORTFOLIO_TRADE(positions, market, trades, output=EACH)
        PORTFOLIO_TRADE(positions, market, trades, 'covariance', 0.975, 10, 'table', 500, 40724)
        PORTFOLIO_STRESS(positions, market, shocks)
        PORTFOLIO_STRESS(positions, market, shocks, 'Devaluation', 'FX', 40724)
        PORTFOLIO_STRESS(pozisyonlar, market, soklar)
        PORTFOLIO_REPLAY(positions, market, 39692, 39752)
        PORTFOLIO_REPLAY(positions, market, 39692, 39752, output=EACH, item='FX', date=40724)
        PORTFOLIO_WORST(positions, market, 3, 'table', 'Equities', 500, 40724)
        PORTFOLIO_BACKTEST(pozisyonlar, market, 'covariance', 0.975, 'table', gerceklesen, 300)
        PORTFOLIO_BACKTEST(positions, market, 'ewma', date=40724)
        PORTFOLIO_BASEL(pozisyonlar, market, 'covariance', 'table', None, 300, 40724)
        PORTFOLIO_FRTB(pozisyonlar, market, 'covariance', 'table', None, 300, 40724)
        PORTFOLIO_CHECK(positions, market, 'summary', 'en', 40724, trades, shocks, actual)
        PORTFOLIO_CHECK(pozisyonlar, market, 'factors')
        PORTFOLIO_CHECK(far_strike, market, 'warnings', 'tr')
        PORTFOLIO_CHECK(no_such_factor, market)
    """)


def refusals():
    yield from lines("""
        VAR_NORMAL(prices)
        VAR_NORMAL(usdtry, 0.5)
        VAR_NORMAL(usdtry, 0.99, 1, 'flat')
        VAR_NORMAL(usdtry[:50] + ['closed'] + usdtry[50:])
        VAR_NORMAL(usdtry[:50] + ['1,234'])
        VAR_HISTORICAL(usdtry[:250], 0.999)
        VAR_GARCH(usdtry[:50])
        RISK_VAR(usdtry, 'no-such-model')
        RISK_VAR(usdtry, 'ewma decay=2')
        RISK_ES(made, 'egarch dist=t', 0.99, 10)
        RISK_FIT(usdtry, 'normal', 'no_such_key')
        RISK_RETURNS([100, 0, 101])
        RISK_AMOUNT(2.5, 100)
        RISK_PAD([1, 2, 3], 2)
        ROLLING_VAR(usdtry[:100], 'normal', 250)
        KUPIEC(300, 250)
        VAR_BACKTEST(tested[:250], 0.03, 0.99, 'tuff.stat')
        BASEL_CHARGE(ten_day_vars[:30], 3)
        PORTFOLIO_VAR(no_such_factor, market)
        PORTFOLIO_VAR(positions, market, 'covariance decay=0.9')
        PORTFOLIO_VALUE(positions, market, 'value', 'Nobody')
        fit(prices, 'normal')
    """)


def files_and_templates():
    yield from lines("""
        inspect_json('plain.csv')
        inspect_json('plain.csv --from 2009-04-01 --to 30.04.2009')
        inspect_json('two.csv --column Bolt --date-column Date')
        inspect_json('turkish.csv --encoding utf-8')
        inspect_json('slashes.csv --date-order dmy')
        inspect_json('commas.csv --decimal comma')
        inspect_json('split.csv')
        inspect_json('split.csv --undo-rebasing')
        inspect_json('returns.csv --returns log-percent')
        inspect_json('twice.csv --duplicates last')
        documented_template('en')
        documented_template('tr')
    """)


def lines(text):
    return [line.strip() for line in text.strip().splitlines()]


GROUPS = (
    measures,
    fits,
    rolling,
    backtests,
    capital,
    data_and_charts,
    portfolios,
    refusals,
    files_and_templates,
)
CALLS = list(dict.fromkeys(call for group in GROUPS for call in group()))
