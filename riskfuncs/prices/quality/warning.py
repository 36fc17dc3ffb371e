"""A warning on a price series, and the text of each kind.

The texts are written into workbooks, so they name options in plain words and fit 255 characters.
"""

import datetime
from dataclasses import dataclass, field

from riskfuncs.i18n import Message, translate

# Found from the dates and prices alone.
_ABOUT_PRICES = {
    "newest_first": Message(
        "The dates run newest first, which turns gains into losses. Sort the rows oldest first."
    ),
    "unsorted": Message("The dates are out of order, first at {date}. Sort the rows oldest first."),
    "repeated_dates": Message(
        "{date} has more than one row (surplus rows in all: {count:,}). Keep one price for each date."
    ),
    "not_positive": Message(
        "The price on {date} is {price:,.8g} (prices of zero or less in all: {count:,}), so log returns do "
        "not exist. That is fine for a yield. If it stands for no data, empty the cell."
    ),
    "rebasing": Message(
        "On {date} the price goes from {before:,.8g} to {after:,.8g}. This looks like a split or "
        "redenomination ({ratio}), not a market move. If so, rescale the earlier prices, as the option "
        '"undo rebasing" does.'
    ),
    "spike": Message(
        "On {date} the price jumps from {before:,.8g} to {price:,.8g}, and the next day it is back at "
        "{after:,.8g}. Check that price against another source."
    ),
    "jump": Message(
        "On {date} the price goes from {before:,.8g} to {after:,.8g} and stays there. If the market really "
        "moved so far, keep it. If a corporate action or a change of unit did it, use adjusted prices."
    ),
    "more": Message("Further suspect moves, not listed here: {count:,}. Check the source of the data."),
    "stale": Message(
        "The price is stale: it stays at {price:,.8g} for {rows:,} rows from {date} (such runs in all: "
        "{count:,}). Repeated prices make the risk look smaller. Remove the rows without trading."
    ),
    "unchanged": Message(
        "{percent}% of the prices are stale, repeating the one before, which distorts the risk. "
        "Remove filled-in weekends and holidays, or get prices with more decimals."
    ),
    "gap": Message(
        "There is a gap of {days:,} days from {start} to {date} (long gaps in all: {count:,}). The move "
        "across it counts as one day's. Fill the gap, or start after it."
    ),
    "not_daily": Message(
        "The data is not daily: from {start} to {date} the prices lie about {days:,} days apart. "
        "A one-day VaR needs daily prices."
    ),
}
# Known only while the file is read.
_ABOUT_FILE = {
    "rebasing_undone": Message(
        "As asked, the prices before {date} were rescaled to undo a split or redenomination ({ratio})."
    ),
    "duplicates_dropped": Message(
        "As asked, each date with several prices kept only one (rows left out: {count:,})."
    ),
    "returns_compounded": Message(
        "The file holds returns. The prices shown are an index of them, which starts at 100."
    ),
    "adjusted_differs": Message(
        'The column "{column}" gives other returns than the close that was read, as after a dividend. '
        'To read it instead, give its name in the option "column".'
    ),
    "utc_dates": Message("The times were read as days in UTC. They may be a day off the market's own dates."),
    "evening_bars": Message(
        "The bars are stamped on the evening before their trading day, so each was dated a day later "
        "(rows: {count:,}). If the market trades from Sunday to Thursday, write plain dates in the file."
    ),
    "undated_prices": Message(
        "Row {row}, column {column} holds a number with no date, which was left out (such numbers in all: "
        "{count:,}). If they are prices, fill in their dates."
    ),
}
_TEMPLATES = _ABOUT_PRICES | _ABOUT_FILE

Figure = float | int | str | datetime.date


@dataclass(frozen=True)
class PriceWarning:
    """A data-quality warning on a price series. `str()` gives its text in the current language.

    Attributes
    ----------
    kind : str
        What was found, such as "spike" or "gap". Programs test this, never the text.
    date : datetime.date or None
        Where it was found. None if it concerns the whole series.
    figures : dict
        The values that the text quotes, such as the prices `before` and `after` a jump.
    """

    kind: str
    date: datetime.date | None = None
    figures: dict[str, Figure] = field(default_factory=dict, hash=False)

    @property
    def from_file(self) -> bool:
        """Whether it tells how the file was read. `check_prices` cannot find such a warning again."""
        return self.kind in _ABOUT_FILE

    @property
    def message(self) -> Message:
        """The text before translation. Its `code` is `kind`."""
        return Message(_TEMPLATES[self.kind].template, code=self.kind, date=self.date, **self.figures)

    @property
    def en(self) -> str:
        """The text in English."""
        return self.text("en")

    @property
    def tr(self) -> str:
        """The text in Turkish."""
        return self.text("tr")

    def text(self, lang: str = "en") -> str:
        """The text in `lang`, one of `riskfuncs.i18n.LANGUAGES`."""
        return translate(self.message, lang)

    def __str__(self) -> str:
        return translate(self.message)
