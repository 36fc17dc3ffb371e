"""Template workbooks: prices in, a finished .xlsx with live formulas and stored values out."""

from riskfuncs.i18n import LANGUAGES
from xlsx_templates.catalogue import TEMPLATES, Template, find_template
from xlsx_templates.options import Period, ReportOptions
from xlsx_templates.report import Headline, Report, build_report
from xlsx_templates.wording import Text

__all__ = [
    "LANGUAGES",
    "TEMPLATES",
    "Headline",
    "Period",
    "Report",
    "ReportOptions",
    "Template",
    "Text",
    "build_report",
    "find_template",
]
