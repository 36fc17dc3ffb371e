"""The lowest few of many residuals. A heap finds them in one pass; NumPy's partition takes several."""

from riskfuncs.arrays import FloatArray
from riskfuncs.models.compiled import kernel


@kernel
def _sift_down(heap: FloatArray, index: int, count: int) -> None:
    value = heap[index]
    while 2 * index + 1 < count:
        child = 2 * index + 1
        if child + 1 < count and heap[child + 1] > heap[child]:
            child += 1
        if heap[child] <= value:
            break
        heap[index] = heap[child]
        index = child
    heap[index] = value


@kernel
def lowest_first(rows: FloatArray, count: int) -> None:
    """Rearrange each row so that its lowest `count` values come first, sorted."""
    for i in range(len(rows)):
        row = rows[i]
        for index in range(count // 2 - 1, -1, -1):
            _sift_down(row, index, count)
        for t in range(count, len(row)):
            if row[t] < row[0]:
                row[0], row[t] = row[t], row[0]
                _sift_down(row, 0, count)
        for last in range(count - 1, 0, -1):
            row[0], row[last] = row[last], row[0]
            _sift_down(row, 0, last)
