"""Linear algebra and polynomial systems over Q_p, F_q((t)) and Q((t)), with tracked precision.

Start from a `Field`: it makes numbers, matrices, polynomials and systems. Every job takes the keywords of `Options`.
"""

from ._field import Field
from ._matrix import Invariants, Matrix
from ._native import Error, PrecisionError
from ._number import Number
from ._options import Labelled, LabelledList, Options, Order
from ._polynomial import Factor, Factorization, Multivariate, Polynomial, Root
from ._results import (
    Basis,
    Congruences,
    ConjugateClass,
    ExtensionPoint,
    HilbertSeries,
    InitialIdeal,
    NormalForm,
    Parametrization,
    Point,
    Search,
    Solutions,
    TateBasis,
)
from ._system import System

__all__ = [
    "Basis",
    "Congruences",
    "ConjugateClass",
    "Error",
    "ExtensionPoint",
    "Factor",
    "Factorization",
    "Field",
    "HilbertSeries",
    "InitialIdeal",
    "Invariants",
    "Labelled",
    "LabelledList",
    "Matrix",
    "Multivariate",
    "NormalForm",
    "Number",
    "Options",
    "Order",
    "Parametrization",
    "Point",
    "Polynomial",
    "PrecisionError",
    "Root",
    "Search",
    "Solutions",
    "System",
    "TateBasis",
]
