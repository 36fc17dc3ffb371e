"""The lowest few of many residuals. A heap finds them in one reading; NumPy's partition takes several."""

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel


@kernel
def _sink(heap: FloatArray, place: int, count: int) -> None:
    value = heap[place]
    while 2 * place + 1 < count:
        child = 2 * place + 1
        if child + 1 < count and heap[child + 1] > heap[child]:
            child += 1
        if heap[child] <= value:
            break
        heap[place] = heap[child]
        place = child
    heap[place] = value


@kernel
def lowest_first(rows: FloatArray, count: int) -> None:
    """Rearrange each row so that its lowest `count` values stand in order at the front."""
    for i in range(len(rows)):
        row = rows[i]
        for place in range(count // 2 - 1, -1, -1):
            _sink(row, place, count)
        for t in range(count, len(row)):
            if row[t] < row[0]:
                row[0], row[t] = row[t], row[0]
                _sink(row, 0, count)
        for last in range(count - 1, 0, -1):
            row[0], row[last] = row[last], row[0]
            _sink(row, 0, last)
