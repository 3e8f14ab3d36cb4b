"""A sparse matrix that can only be multiplied. To import scipy.sparse would take as long as a whole push."""

from typing import NamedTuple

import numpy as np

from scam.arrays import Floats, Indices

# The places in a vector that a quantity reads, and its coefficient for each.
Row = tuple[Indices, Floats]


class Sparse(NamedTuple):
    """Entries in one place add up."""

    rows: Indices
    columns: Indices
    values: Floats
    shape: tuple[int, int]

    @classmethod
    def of(cls, rows: list[Row], width: int) -> "Sparse":
        columns, values = (np.concatenate([row[part] for row in rows] or [np.zeros(0, int)]) for part in (0, 1))
        numbers = np.arange(len(rows)).repeat([len(row[0]) for row in rows])
        return cls(numbers, columns.astype(np.intp), values.astype(float), (len(rows), width)).merged()

    def merged(self) -> "Sparse":
        """With one entry in a place, and none that is zero. By columns, so that no sum waits for the one before."""
        places, place_of = np.unique(self.columns * self.shape[0] + self.rows, return_inverse=True)
        values = np.bincount(place_of, self.values, len(places)).astype(float)
        columns, rows = np.divmod(places[values != 0], self.shape[0])
        return Sparse(rows, columns, values[values != 0], self.shape)

    def transposed(self) -> "Sparse":
        return Sparse(self.columns, self.rows, self.values, self.shape[::-1])

    def times(self, vector: Floats) -> Floats:
        return np.asarray(np.bincount(self.rows, self.values * vector.take(self.columns), self.shape[0]), float)

    def __matmul__(self, other: "Sparse") -> "Sparse":
        order = np.argsort(other.rows, kind="stable")
        starts = other.rows[order].searchsorted(np.arange(other.shape[0] + 1))
        counts = np.diff(starts)[self.columns]
        left = np.arange(len(counts)).repeat(counts)
        right = order[np.arange(len(left)) + (starts[self.columns] + counts - counts.cumsum())[left]]
        shape = self.shape[0], other.shape[1]
        return Sparse(self.rows[left], other.columns[right], self.values[left] * other.values[right], shape).merged()
