"""Test results as cells. Only the figures that `output` asks for are computed."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from riskfuncs.backtests.significance import TestResult, decision, verdict
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick
from riskfuncs.parsing.words import choose
from riskfuncs.results import Unavailable

Figure = Callable[[], object]

VERDICTS = ("verdict", "exact_verdict", "decision", "exact_decision")
_COLUMNS = ("stat", "p", "exact_p", *VERDICTS)


def result_figures(result: TestResult | Unavailable) -> dict[str, Figure]:
    if isinstance(result, Unavailable):
        return dict.fromkeys(_COLUMNS, lambda: result)
    p, exact_p = cache(result.p), cache(result.exact_p)
    return {
        "stat": lambda: result.statistic,
        "p": p,
        "exact_p": exact_p,
        "verdict": lambda: verdict(p()),
        "exact_verdict": lambda: verdict(exact_p()),
        "decision": lambda: decision(p()),
        "exact_decision": lambda: decision(exact_p()),
    }


def pick_lazily(figures: Mapping[str, Figure], output: str) -> Output:
    key = choose(output, [TABLE, *figures], "output")
    return pick({name: figure() for name, figure in figures.items() if key in (TABLE, name)}, key)


def table_or_figure(
    tests: Sequence[str],
    run: Callable[[str], TestResult | Unavailable],
    output: str,
    special: Mapping[str, Figure] | None = None,
) -> Output:
    """A table with a row for each test, or the one figure that a key such as "pof.stat" names.

    `special` adds or replaces keys. Its keys without a dot become rows below the tests.
    """
    figures_of = cache(lambda test: result_figures(run(test)))

    def figure(test: str, column: str) -> object:
        return figures_of(test)[column]()

    figures: dict[str, Figure] = {test: partial(figure, test, "p") for test in tests}
    figures |= {f"{test}.{column}": partial(figure, test, column) for test in tests for column in _COLUMNS}
    figures |= special or {}
    if choose(output, [TABLE, *figures], "output") != TABLE:
        return pick_lazily(figures, output)
    return [
        ("test", *_COLUMNS),
        *((test, *(figures[f"{test}.{column}"]() for column in _COLUMNS)) for test in tests),
        *((key, figures[key]()) for key in special or {} if "." not in key),
    ]
