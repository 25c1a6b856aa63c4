"""Matrices."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from itertools import chain
from typing import TYPE_CHECKING, Any

from . import _native, _sage
from ._number import Number, compact, numbers
from ._options import Labelled, Options
from ._polynomial import Polynomial
from ._text import latex, rows_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._field import Field


@dataclass(frozen=True)
class Invariants:
    """The valuations of the invariant factors that are certainly nonzero. The others have at least `precision`."""

    valuations: list[int]
    precision: int
    certainty: str


def written(rows: list[list[Any]]) -> str:
    return "[" + "; ".join(", ".join(map(compact, row)) for row in rows) + "]"


class Matrix:
    """A matrix, which stays exact if its entries are. Make one with `Field.matrix`.

    One that a job has given has that job's `certainty`. The rows of a matrix span its lattice.
    """

    __slots__ = ("_entries", "_native", "_source", "certainty", "field")

    def __init__(self, field: Field, rows: object, certainty: str = "proved") -> None:
        self.field = field
        self.certainty = certainty
        self._entries: list[Number] | None = None
        if isinstance(rows, Matrix):
            rows = rows._source
        self._source: str | list[list[Any]] = rows if isinstance(rows, str) else [list(row) for row in rows_of(rows)]
        self._native = self._read(self._source)

    def _read(self, source: str | list[list[Any]]) -> _native.Matrix:
        field = self.field._native
        if isinstance(source, str):
            return _native.Matrix.read(field, source)
        columns = len(source[0]) if source else 0
        if any(len(row) != columns for row in source):
            raise _native.Error("the rows differ in length")
        entries = list(chain.from_iterable(source))
        kinds = set(map(type, entries))
        if kinds == {Number}:
            return _native.Matrix.of_numbers(field, [entry._native for entry in entries], len(source), columns)
        if kinds <= {int}:
            try:
                return _native.Matrix.of_integers(field, entries, len(source), columns)
            except OverflowError:
                pass
        return _native.Matrix.read(field, written(source))

    @staticmethod
    def _of(field: Field, entries: _native._Entries, certainty: str = "proved") -> Matrix:
        natives, rows, columns = entries
        matrix = Matrix.__new__(Matrix)
        matrix.field = field
        matrix.certainty = certainty
        matrix._entries = numbers(natives)
        matrix._source = [matrix._entries[row * columns : (row + 1) * columns] for row in range(rows)]
        matrix._native = _native.Matrix.of_numbers(field._native, natives, rows, columns)
        return matrix

    def _other(self, other: object) -> _native.Matrix:
        return (other if isinstance(other, Matrix) else Matrix(self.field, other))._native

    def _unary(self, name: str, options: Options) -> Matrix:
        return Matrix._of(self.field, *self._native.unary(name, options))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._native.shape()

    @property
    def is_exact(self) -> bool:
        """Whether its jobs can give all N digits."""
        return self._native.is_exact()

    def _all(self) -> list[Number]:
        if self._entries is None:
            self._entries = numbers(self._native.entries())
        return self._entries

    def rows(self) -> list[list[Number]]:
        """Its entries, to N digits."""
        rows, columns = self.shape
        return [self._all()[row * columns : (row + 1) * columns] for row in range(rows)]

    def determinant(self, **options: Unpack[Options]) -> Number:
        """The determinant."""
        return Number(*self._native.determinant(options))

    def charpoly(self, **options: Unpack[Options]) -> Polynomial:
        """The characteristic polynomial."""
        coefficients, certainty = self._native.charpoly(options)
        return Polynomial(self.field, numbers(coefficients), certainty)

    def invariants(self, **options: Unpack[Options]) -> Invariants:
        """The diagonal of the Smith form."""
        return Invariants(*self._native.invariants(options))

    def transform(self, which: str, **options: Unpack[Options]) -> Matrix:
        """P or Q of the Smith form P·A·Q: "left", "right", "left_inverse" or "right_inverse"."""
        return self._unary(which, options)

    def inverse(self, **options: Unpack[Options]) -> Matrix:
        """The inverse."""
        return self._unary("inverse", options)

    def kernel(self, **options: Unpack[Options]) -> Matrix:
        """A matrix whose columns are a basis of the kernel."""
        return self._unary("kernel", options)

    def solve(self, right_sides: object, **options: Unpack[Options]) -> Matrix:
        """The X with A·X = B."""
        return Matrix._of(self.field, *self._native.solve(self._other(right_sides), options))

    def hermite(self, **options: Unpack[Options]) -> Matrix:
        """The Hermite form of the rows."""
        return self._unary("hermite", options)

    def hermite_transform(self, **options: Unpack[Options]) -> Matrix:
        """The unimodular U for which U·A is that form."""
        return self._unary("hermite_transform", options)

    def howell(self, **options: Unpack[Options]) -> Matrix:
        """The Howell form of the rows, modulo π^N."""
        return self._unary("howell", options)

    def kernel_modulo(self, **options: Unpack[Options]) -> Matrix:
        """Generators of the kernel modulo π^N."""
        return self._unary("kernel_modulo", options)

    def solve_modulo(self, right_side: object, **options: Unpack[Options]) -> tuple[list[Number], Matrix]:
        """One solution of A·x = b modulo π^N, and generators of the kernel."""
        one, kernel = self._native.solve_modulo(self._other(right_side), options)
        return numbers(one), Matrix._of(self.field, kernel)

    def lattice_sum(self, other: object, **options: Unpack[Options]) -> Matrix:
        """The Hermite basis of the sum of two lattices."""
        return Matrix._of(self.field, *self._native.lattice_sum(self._other(other), options))

    def lattice_intersection(self, other: object, **options: Unpack[Options]) -> Matrix:
        """The Hermite basis of their intersection."""
        return Matrix._of(self.field, *self._native.lattice_intersection(self._other(other), options))

    def lattice_contains(self, vectors: object, **options: Unpack[Options]) -> Labelled[bool]:
        """Whether the lattice holds all these rows."""
        return Labelled(*self._native.lattice_contains(self._other(vectors), options))

    def lattice_index(self, sublattice: object, **options: Unpack[Options]) -> Labelled[int]:
        """The length of the quotient by a sublattice."""
        return Labelled(*self._native.lattice_index(self._other(sublattice), options))

    def to_sage(self) -> Any:
        """The same balls in Sage."""
        entries = [entry.to_sage() for entry in self._all()]
        return _sage.sage("matrix.constructor", "matrix")(self.field.to_sage(), *self.shape, entries)

    def __pari__(self) -> Any:
        return import_module("cypari2").Pari().matrix(*self.shape, [entry.__pari__() for entry in self._all()])

    def __matmul__(self, other: object) -> Matrix:
        return Matrix._of(self.field, self._native.product(self._other(other), {}))

    def __getitem__(self, place: tuple[int, int]) -> Number:
        rows, columns = self.shape
        return self._all()[range(rows)[place[0]] * columns + range(columns)[place[1]]]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return (self.field, self.shape, self._all()) == (other.field, other.shape, other._all())

    def __hash__(self) -> int:
        return hash((self.shape, *self._all()))

    def _text(self) -> str:
        return self._source if isinstance(self._source, str) else written(self._source)

    def __reduce__(self) -> tuple[object, ...]:
        if 0 in self.shape:
            return Matrix._of, (self.field, ([], *self.shape), self.certainty)
        return Matrix, (self.field, self._text(), self.certainty)

    def __str__(self) -> str:
        return written(self.rows()).replace("; ", ";\n ")

    def __repr__(self) -> str:
        return f"{self.field!r}.matrix({self._text()!r})"

    def _repr_latex_(self) -> str:
        rows = r" \\ ".join(" & ".join(latex(compact(entry)) for entry in row) for row in self.rows())
        return rf"$\begin{{pmatrix}} {rows} \end{{pmatrix}}$"
