"""How a language writes numbers and dates. Its catalogue says so, so a new language needs no code."""

import datetime
import functools
from dataclasses import dataclass

from riskfuncs.i18n.languages import gettext


@dataclass(frozen=True)
class Conventions:
    name: str
    """The language's own name for itself."""
    decimal_mark: str
    thousands_mark: str
    percent_pattern: str
    date_pattern: str

    def number(self, digits: str) -> str:
        """Rewrite a number formatted in English, such as 1,234.5 or 2.5%."""
        local = digits.translate(str.maketrans(".,", self.decimal_mark + self.thousands_mark))
        if not local.endswith("%"):
            return local
        unsigned = local[:-1].lstrip("+-")
        return local[: -1 - len(unsigned)] + self.percent_pattern.format(number=unsigned)

    def date(self, day: datetime.date) -> str:
        return self.date_pattern.format(year=f"{day.year:04}", month=f"{day.month:02}", day=f"{day.day:02}")


@functools.cache
def conventions(lang: str) -> Conventions:
    return Conventions(
        gettext("English", lang, context="the name of this language"),
        gettext(".", lang, context="decimal mark"),
        gettext(",", lang, context="thousands mark"),
        gettext("{number}%", lang, context="percentage"),
        gettext("{year}-{month}-{day}", lang, context="date"),
    )
