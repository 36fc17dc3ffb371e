"""Translation. The source holds English, and `locale` holds a gettext catalogue for each other language.

Code makes a `Message`, and whatever shows it to a user calls `translate`. So a cached result serves
every language.
"""

from riskfuncs.i18n.conventions import Conventions, conventions
from riskfuncs.i18n.languages import LANGUAGES, gettext, language, set_language, using
from riskfuncs.i18n.messages import Message, Option, join, translate

__all__ = [
    "LANGUAGES",
    "Conventions",
    "Message",
    "Option",
    "conventions",
    "gettext",
    "join",
    "language",
    "set_language",
    "translate",
    "using",
]
