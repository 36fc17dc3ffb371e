"""One-off and rolling fits beside arch and scivol, on the S&P 500 from 1999 to 2018."""

import functools
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import peers
from benchmarks.series import named_returns, sp500
from benchmarks.timing import Row, best_seconds, faster, uncached_seconds
from riskfuncs import formulas
from riskfuncs.arrays import FloatArray
from riskfuncs.models.garch.all_windows import daily_fits
from riskfuncs.models.garch.process import Equation
from riskfuncs.warm_up import compile_kernels

_WINDOW = 1000
_LOAD = "import sys, numpy; r = numpy.load(sys.argv[1]); "
_OUR_FIRST_CALL = _LOAD + "import riskfuncs; riskfuncs.formulas.VAR_APGARCH(r)"
_ARCH_FIRST_FIT = _LOAD + f"import arch; arch.arch_model(100 * r, **{peers.APARCH_SKEWT}).fit(disp='off')"


def rows() -> Iterator[Row]:
    compile_kernels()
    returns = sp500()
    yield from _rolling(returns)
    yield from _rolling_on_the_lira()
    yield _cold_start(returns)
    yield _new_process(returns[-_WINDOW:])
    yield from _repeated_call(returns[-2500:])


def _rolling(returns: FloatArray) -> Iterator[Row]:
    count = len(returns) - _WINDOW
    models = {
        "garch": Equation(),
        "garch dist=t": Equation(errors="t"),
        "apgarch": Equation("apgarch", "skewt"),
    }
    ours = {
        text: uncached_seconds(functools.partial(formulas.ROLLING_VAR, returns, text, _WINDOW), 5) / count
        for text in models
    }

    def peer(refit: peers.Refit, run: int = 50) -> float:
        return peers.seconds_per_window(refit, returns, _WINDOW, run)

    yield faster("Rolling GARCH, normal, a window", ours["garch"], "arch", peer(peers.arch_refit()), 250)
    for errors, text in (("normal", "garch"), ("t", "garch dist=t")):
        scivol = min(peer(peers.scivol_refit(errors, log_mode)) for log_mode in (False, True))
        yield faster(f"Rolling GARCH, {errors}, a window", ours[text], "scivol", scivol, 10)
    aparch = peer(peers.arch_refit(**peers.APARCH_SKEWT), 20)
    yield faster("Rolling APGARCH, skewed t, a window", ours["apgarch"], "arch", aparch, 100)
    for text, equation in models.items():
        evaluations = (
            sum(each.fits.evaluations for each in daily_fits(equation, returns[:-1], _WINDOW).segments)
            / count
        )
        each_evaluation = (
            f"{1e9 * ours[text] / (evaluations * _WINDOW):.1f} ns an observation in each, all else included"
        )
        yield Row(
            f"Likelihood evaluations, rolling `{text}`", f"{evaluations:.1f} a window; {each_evaluation}"
        )


def _rolling_on_the_lira() -> Iterator[Row]:
    """Its extreme days make competing local maxima, which cost evaluations to track."""
    for name, returns in named_returns().items():
        if name.endswith("TRY"):
            seconds = uncached_seconds(functools.partial(formulas.ROLLING_VAR, returns, "garch", _WINDOW))
            arch = peers.seconds_per_window(peers.arch_refit(), returns, _WINDOW, 50)
            work = f"Rolling GARCH, normal, a window of {name}"
            yield faster(work, seconds / (len(returns) - _WINDOW), "arch", arch, 250)


def _cold_start(returns: FloatArray) -> Row:
    samples = [returns[first : first + _WINDOW] for first in range(0, len(returns) - _WINDOW, 250)]
    refit = peers.arch_refit(**peers.APARCH_SKEWT)
    ours = uncached_seconds(lambda: [formulas.VAR_APGARCH(sample) for sample in samples])
    theirs = best_seconds(lambda: [refit(100 * sample, None) for sample in samples])
    work = "One skewed-t APGARCH fit of 1,000 returns, from a cold start"
    return faster(work, ours / len(samples), "arch", theirs / len(samples), 20)


def _new_process(returns: FloatArray) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "returns.npy"
        np.save(path, returns)
        ours, theirs = (
            best_seconds(functools.partial(subprocess.run, [sys.executable, "-c", code, path], check=True), 5)
            for code in (_OUR_FIRST_CALL, _ARCH_FIRST_FIT)
        )
    return faster("First `VAR_APGARCH` in a new process", ours, "importing arch and fitting once", theirs, 1)


def _repeated_call(returns: FloatArray) -> Iterator[Row]:
    for form, cells in (("rows", [[value] for value in returns.tolist()]), ("a flat list", returns.tolist())):
        ours = best_seconds(functools.partial(formulas.VAR_APGARCH, cells), 500)
        conversion = best_seconds(functools.partial(np.array, cells, np.float64), 500)
        result = f"{ours / conversion:.1f} times `numpy.array` of it ({1e6 * ours:.0f} µs)"
        yield Row(
            f"A repeated call on 2,500 cells, as {form}", result, "within 3 times", ours <= 3 * conversion
        )
