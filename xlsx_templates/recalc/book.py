"""What a workbook holds, read from its XML: values, formulas, names and tables."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from lxml import etree
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, to_excel

from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.values import ErrorCell
from riskfuncs.i18n import Message
from xlsx_templates.recalc.areas import Area, Place, cell_name, cell_place, parse_area
from xlsx_templates.recalc.package import Package, damaged
from xlsx_templates.recalc.spellings import unwrapped
from xlsx_templates.recalc.values import Value, unescape

MAX_FORMULA_CELLS = 2_000_000


@dataclass(eq=False)
class Formula:
    sheet: "Sheet"
    area: Area
    """The cells that show its result."""
    text: str
    kind: Literal["plain", "array", "spill", "dataTable"] = "plain"
    shift: Place = (0, 0)
    """How far this cell lies from the one that holds the text, for a shared formula."""

    @property
    def place(self) -> Place:
        return self.area.top, self.area.left

    @property
    def address(self) -> str:
        return f"{self.sheet.name}!{cell_name(*self.place)}"


@dataclass(eq=False)
class Sheet:
    name: str
    part: str
    root: etree._Element
    rows: dict[int, etree._Element] = field(default_factory=dict)
    cells: dict[Place, etree._Element] = field(default_factory=dict)
    values: dict[Place, Value] = field(default_factory=dict)
    formulas: dict[Place, Formula] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def hides_rows(self) -> bool:
        return any(_is_true(row.get("hidden")) for row in self.rows.values())

    def merged_areas(self) -> list[Area]:
        return [_area(merge) for merge in self.root.iterfind("{*}mergeCells/{*}mergeCell")]


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    area: Area
    header_rows: int
    total_rows: int
    columns: list[str]


@dataclass
class Book:
    """Names, tables and table columns are keyed in lower case, as letter case does not tell them apart."""

    counts_from_1904: bool
    sheets: list[Sheet] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    def sheet(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.name.lower() == name.lower()), None)

    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets for formula in sheet.formulas.values()]


def read_book(package: Package) -> Book:
    try:
        book = _read_book(package)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        raise damaged(f"{type(error).__name__}: {error}") from error
    check_capacity(book)
    return book


def check_capacity(book: Book) -> None:
    cells = sum(formula.area.size for formula in book.formulas())
    if cells > MAX_FORMULA_CELLS:
        raise InputError(
            "The workbook's formulas fill {cells:,} cells, and the limit is {limit:,}. "
            "Shorten its array formulas, or recalculate it in Excel or LibreOffice.",
            cells=cells,
            limit=MAX_FORMULA_CELLS,
        )


def _read_book(package: Package) -> Book:
    main = next(iter(package.related("", "officeDocument").values()), "xl/workbook.xml")
    root = package.read_xml(main)
    if etree.QName(root).localname != "workbook":
        raise damaged(Message("it holds another kind of document"))
    if root.find("{*}calcPr") is not None and root.find("{*}calcPr").get("fullPrecision") in ("0", "false"):
        raise InputError(
            'The workbook has "precision as displayed" on, which rounds every result. '
            "Turn it off, or recalculate the workbook in Excel or LibreOffice."
        )
    book = Book(any(_is_true(settings.get("date1904")) for settings in root.iterfind("{*}workbookPr")))
    strings = [
        _rich_text(entry)
        for part in package.related(main, "sharedStrings").values()
        for entry in package.read_xml(part).iterfind("{*}si")
    ]
    parts = package.related(main, "worksheet")
    names_by_position = {}
    for position, entry in enumerate(root.iterfind("{*}sheets/{*}sheet")):
        part = next((parts.get(value) for key, value in entry.items() if key.endswith("}id")), None)
        if part is not None:  # A chart sheet has no cells.
            sheet = Sheet(unescape(entry.get("name")), part, package.read_xml(part))
            _read_cells(sheet, strings, MAC_EPOCH if book.counts_from_1904 else WINDOWS_EPOCH)
            book.sheets.append(sheet)
            book.tables.update(_read_tables(package, sheet))
            names_by_position[str(position)] = sheet.names
    for name in root.iterfind("{*}definedNames/{*}definedName"):
        scope = names_by_position.get(name.get("localSheetId"), book.names)
        scope[name.get("name").lower()] = name.text or "#REF!"
    return book


def _read_cells(sheet: Sheet, strings: list[str], epoch: datetime) -> None:
    shared: dict[str, Formula] = {}
    row = 0
    for row_element in sheet.root.iterfind("{*}sheetData/{*}row"):
        row, column = int(row_element.get("r", row + 1)), 0
        sheet.rows[row] = row_element
        for cell in row_element.iterchildren("{*}c"):
            column = cell_place(cell.get("r"))[1] if cell.get("r") else column + 1
            place = row, column
            sheet.cells[place] = cell
            for child in cell.iterchildren("{*}f", "{*}v", "{*}is"):
                if child.tag.endswith("}f"):
                    if formula := _read_formula(sheet, place, child, shared):
                        sheet.formulas[place] = formula
                elif (value := _read_value(child, cell.get("t", "n"), strings, epoch)) is not None:
                    sheet.values[place] = value


def _read_value(element: etree._Element, kind: str, strings: list[str], epoch: datetime) -> Value | None:
    if element.tag.endswith("}is"):
        return _rich_text(element)
    text = element.text or ""
    if kind == "str":
        return unescape(text)
    if not text:
        return None
    match kind:
        case "s":
            return strings[int(text)]
        case "b":
            return _is_true(text)
        case "e":
            return ErrorCell(text)
        case "d":
            return float(to_excel(datetime.fromisoformat(text).replace(tzinfo=None), epoch))
    return float(text)


def _read_formula(
    sheet: Sheet, place: Place, element: etree._Element, shared: dict[str, Formula]
) -> Formula | None:
    kind, text = element.get("t"), unwrapped(unescape(element.text or ""))
    if kind == "array" and element.getparent().get("cm"):
        return Formula(sheet, _area(element), text, "spill")
    if kind in ("array", "dataTable"):
        return Formula(sheet, _area(element), text, kind)
    formula = Formula(sheet, Area(*place, *place), text)
    if kind == "shared":
        first = shared.setdefault(element.get("si"), formula)
        if not text:
            formula.text, formula.shift = first.text, (place[0] - first.place[0], place[1] - first.place[1])
        return formula
    return formula if text else None  # Excel leaves an empty <f> in the cells of a volatile array.


def _read_tables(package: Package, sheet: Sheet) -> dict[str, Table]:
    return {
        root.get("displayName", "").lower(): Table(
            sheet,
            _area(root),
            int(root.get("headerRowCount", 1)),
            int(root.get("totalsRowCount", 0)),
            [unescape(column.get("name")).lower() for column in root.iterfind(".//{*}tableColumn")],
        )
        for root in map(package.read_xml, package.related(sheet.part, "table").values())
    }


def _area(element: etree._Element) -> Area:
    area = parse_area(element.get("ref", ""))
    if area is None:
        raise damaged(Message("{text} is not a range", text=repr(element.get("ref"))))
    return area


def _rich_text(element: etree._Element) -> str:
    runs = [*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t")]
    return unescape("".join(run.text or "" for run in runs))


def _is_true(flag: str | None) -> bool:
    return flag in ("1", "true")
