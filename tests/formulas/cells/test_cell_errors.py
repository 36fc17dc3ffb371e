"""Errors about cells keep their code and their translation, however they are wrapped."""

import pytest

from riskfuncs import InputError, formulas, i18n
from riskfuncs.formulas.cells.headed_tables import SentTable
from riskfuncs.formulas.cells.ranges import read_dates, read_numbers
from riskfuncs.formulas.cells.values import ErrorCell, read_date, read_text
from riskfuncs.formulas.portfolio.tables import POSITIONS
from riskfuncs.i18n import Message
from riskfuncs.models.catalogue import parse_model

HEADINGS = ["name", "kind", "amount", "maturity"]


def records(*rows):
    return list(POSITIONS.records(SentTable(rows, "positions")))


@pytest.mark.parametrize("error", [ErrorCell("#REF!"), "#N/A", "#YOK", "Err:502"])
@pytest.mark.parametrize(
    "read",
    [
        lambda error: read_text(error, "side"),
        lambda error: read_date(error, "date"),
        lambda error: read_numbers([error, 1.0], "returns"),
        lambda error: read_numbers(["r", 1.0, error], "returns"),
        lambda error: read_dates([error, 45000], "dates"),
        lambda error: read_dates(["31.12.2030", error], "dates"),
        lambda error: formulas.RISK_RETURNS([[45000, 1], [error, 2], [45002, 3]]),
        lambda error: records([*HEADINGS, error]),
        lambda error: records(HEADINGS, ["A", error, 1, None]),
        lambda error: records(HEADINGS, ["A", "bill", error, None]),
        lambda error: records(HEADINGS, ["A", "bill", 1, error]),
    ],
)
def test_a_spreadsheet_error_has_its_code(read, error):
    with pytest.raises(InputError) as caught:
        read(error)
    assert caught.value.code == "cell_error"


@pytest.mark.parametrize(
    ("read", "turkish"),
    [
        (
            lambda: read_numbers([0.1, "#N/A"], "returns"),
            "Satır 2 (returns) #N/A hatasını içeriyor. O hücreyi düzeltin veya boşaltın.",
        ),
        (
            lambda: read_numbers([0.1, "1.234"], "returns"),
            'Satır 2 (returns) içindeki "1.234" metni belirsiz: 1,234 veya 1234 anlamına gelebilir. '
            "Sayı olarak girin.",
        ),
        (
            lambda: formulas.RISK_RETURNS([["03/04/2030", 1], ["04/04/2030", 2], ["05/04/2030", 3]]),
            'Satır 1 (prices aralığının ilk sütunu) içindeki "03/04/2030" belirsiz: tarihler önce gün veya '
            "önce ay düzeninde okunabilir. Tarihleri YYYY-AA-GG biçiminde yazın. İki sütun verilirse ilki "
            "tarihleri, ikincisi fiyatları içermelidir.",
        ),
        (
            lambda: records(HEADINGS, ["A", "bill", None, None]),
            'Satır 2 (positions), amount alanı ("A") boş. Doldurun veya satırın tamamını silin.',
        ),
        (
            lambda: parse_model("ewma decay=2"),
            'decay seçeneği 0 ile 1 arasında (sınırlar hariç) bir sayı olmalıdır; verilen değer: "2".',
        ),
    ],
)
def test_errors_are_wholly_turkish(read, turkish):
    with pytest.raises(InputError) as caught:
        read()
    with i18n.using("tr"):
        assert str(caught.value) == turkish


def test_cells_that_can_be_read_build_no_message(monkeypatch):
    rows = [["A", "bill", "1,5", "31.12.2030"]] * 500
    records(HEADINGS, *rows)  # which imports the grammar of dates
    built, new = [], Message.__new__
    monkeypatch.setattr(Message, "__new__", lambda *args, **values: built.append(1) or new(*args, **values))
    read_numbers(["n/a"] * 500 + ["0,5"] * 500, "returns")
    read_dates(["31.12.2030"] * 500, "dates")
    records(HEADINGS, *rows)
    assert len(built) == len(HEADINGS)
