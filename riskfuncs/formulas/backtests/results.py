"""Tests' results on their way to cells. Nothing is computed but what `output` asks for."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from riskfuncs.backtests.significance import LEVEL, TestResult
from riskfuncs.formulas.cells.outputs import TABLE, Output, pick
from riskfuncs.parsing.words import choose
from riskfuncs.results import Unavailable

Figure = Callable[[], object]

_COLUMNS = ("stat", "p", "exact_p", "verdict", "exact_verdict")


def verdict(p: float | Unavailable) -> str | Unavailable:
    if isinstance(p, Unavailable):
        return p
    return "reject" if p <= LEVEL else "accept"


def result_figures(finding: TestResult | Unavailable) -> dict[str, Figure]:
    if isinstance(finding, Unavailable):
        return dict.fromkeys(_COLUMNS, lambda: finding)
    return {
        "stat": lambda: finding.statistic,
        "p": finding.p,
        "exact_p": finding.exact_p,
        "verdict": lambda: verdict(finding.p()),
        "exact_verdict": lambda: verdict(finding.exact_p()),
    }


def pick_lazily(figures: Mapping[str, Figure], output: str) -> Output:
    key = choose(output, [TABLE, *figures], "output")
    return pick({name: figure() for name, figure in figures.items() if key in (TABLE, name)}, key)


def answer(
    tests: Sequence[str],
    run: Callable[[str], TestResult | Unavailable],
    output: str,
    special: Mapping[str, Figure] | None = None,
) -> Output:
    """A table with a row for each test, or the one figure that a key such as "pof.stat" names.

    `special` adds or replaces keys. Those of no test follow the tests as rows of their own.
    """
    found = cache(lambda test: result_figures(run(test)))

    def figure(test: str, column: str) -> object:
        return found(test)[column]()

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
