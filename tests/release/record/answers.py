"""The release's answer to each call, and the words that its arguments offer."""

import re
import sys
from collections import defaultdict
from contextlib import contextmanager

from tests.release import calling
from tests.release.comparison import ABSENT, CLOSED_FORM, ESTIMATES, FITTED, PROSE, REFUSALS, or_prose
from tests.release.record.calls import CALLS

_OPTIMISED = re.compile("arch|gjr|fhs|jump|gpd|mle|student|kernel|VAR_BACKTEST", re.IGNORECASE)
_ESTIMATES = re.compile(r"RISK_FIT|\.summary\(")
_WHOLE_ROWS = 80
_SAMPLED_ROWS = 12


def record(release):
    """Gives {call: [tolerance, answer]}, and {argument: the words that it takes}."""
    answers, choices, answered, unanswered = {}, defaultdict(dict), set(), {}
    for call in CALLS:
        function = call.partition("(")[0]
        with _offered() as offers:
            answer = calling.answer(release, call.replace("EACH", "'no_such_key'"))
        keys = dict.fromkeys(word for what, words in offers if what == "output" for word in words)
        if function.isupper():
            choices[f"{function} output"] |= keys
        for what, words in offers:
            if what in ("model", "method") or what.endswith(" option"):
                choices["option" if " " in what else what] |= dict.fromkeys(words)
        if "EACH" not in call:
            answers[call] = answer
            continue
        assert keys, f"No keys were seen for {call}"
        for key in (key for key in keys if (function, key) not in answered):
            keyed = call.replace("EACH", repr(key))
            answer = calling.answer(release, keyed)
            # A key that has no value here is asked again of the function's next call.
            if answer in REFUSALS:
                unanswered[function, key] = keyed, answer
            else:
                answers[keyed] = answer
                answered.add((function, key))
    answers |= dict(refused for asked, refused in unanswered.items() if asked not in answered)
    recorded = {call: [_tolerance(call), _stored(answer, release.words)] for call, answer in answers.items()}
    return recorded, {what: list(words) for what, words in choices.items() if words}


@contextmanager
def _offered():
    """Every list of words that `choose` is shown. No public name lists a function's keys."""
    offers = []

    def watch(frame, event, _):
        if event == "call" and frame.f_code.co_name == "choose" and "known" in frame.f_locals:
            offers.append((frame.f_locals["what"], list(frame.f_locals["known"])))

    sys.setprofile(watch)
    try:
        yield offers
    finally:
        sys.setprofile(None)


def _tolerance(call):
    if not _OPTIMISED.search(call):
        return CLOSED_FORM
    return ESTIMATES if _ESTIMATES.search(call) else FITTED


def _stored(answer, words):
    if isinstance(answer, dict):
        return {key: _stored(value, words) for key, value in answer.items()}
    if isinstance(answer, list):
        return _stored_rows(answer, words)
    return float(f"{answer:.12g}") if isinstance(answer, float) else or_prose(answer, words)


def _stored_rows(rows, words):
    """A long table keeps a sample of its rows. Only a table of labelled rows may grow longer."""
    is_table = bool(rows) and isinstance(rows[0], list)
    if not is_table and len(rows) <= _WHOLE_ROWS:
        return [_stored(cell, words) for cell in rows]
    kept = range(len(rows))
    if len(rows) > _WHOLE_ROWS:
        filled = [at for at, row in enumerate(rows) if row != [""]] or [0]
        step = -(-len(filled) // _SAMPLED_ROWS)
        kept = sorted({0, 1, max(filled[0] - 1, 0), *filled[::step], *filled[-2:], len(rows) - 1})
    stored = {str(at + 1): _stored(rows[at], words) for at in kept}
    if not is_table:
        return stored | {str(len(rows) + 1): ABSENT}
    first, *others = stored[str(len(rows))]
    is_labelled = first == PROSE or (others and isinstance(first, str) and first)
    return stored if is_labelled else stored | {str(len(rows) + 1): [ABSENT]}
