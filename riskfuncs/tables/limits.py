"""How large a price file may be. Each limit is checked before the work that it bounds."""

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_CELLS = 10_000_000

_ADVICE = Message("Split it, or keep only the dates and prices that you need.")


def check_bytes(size: int, unpacked: bool = False) -> None:
    limit = MAX_UNPACKED_BYTES if unpacked else MAX_FILE_BYTES
    if size > limit:
        raise InputError(
            "The file unpacks to more than the limit of {limit} MB. {advice}"
            if unpacked
            else "The file has more than the limit of {limit} MB. {advice}",
            limit=limit // MEGABYTE,
            advice=_ADVICE,
        )


def check_shape(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        size = Message("{count:,} rows", count=MAX_ROWS)
    elif columns > MAX_COLUMNS:
        size = Message("{count:,} columns", count=MAX_COLUMNS)
    elif cells > MAX_CELLS:
        size = Message("{count:,} cells", count=MAX_CELLS)
    else:
        return
    raise InputError("The table has more than the limit of {size}. {advice}", size=size, advice=_ADVICE)
