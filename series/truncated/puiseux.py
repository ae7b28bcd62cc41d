"""A truncated Laurent-Puiseux series in one small positive variable t.

Its coefficients may hold log(t) and the other factors of `scales`, which no power of t can express.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import lcm

from gmpy2 import mpq

from ...core.limits import MAX_TERMS, require_at_most
from ...poly import dense
from ...poly.dense import ZERO, Dense, Scalar


def ceiling(r: mpq) -> int:
    return -int(-r // 1)


class Puiseux:
    """sum(coefficients[i] * t**(valuation + i/ramification)) + O(t**order). Immutable.

    The first coefficient is not zero. A series with no known term has its order as its valuation.
    """

    __slots__ = ("coefficients", "order", "ramification", "valuation")

    def __init__(self, coefficients: Sequence[Scalar], valuation: mpq, ramification: int, order: mpq) -> None:
        kept = dense.trimmed(coefficients[: max(ceiling(mpq(order - valuation) * ramification), 0)])
        skipped = dense.valuation(kept) if kept and not kept[0] else 0
        self.coefficients: Dense = kept[skipped:]
        self.valuation = valuation + mpq(skipped, ramification) if kept else mpq(order)
        self.ramification = ramification if len(self.coefficients) > 1 else 1
        self.order = mpq(order)

    @classmethod
    def monomial(cls, coefficient: Scalar, exponent: mpq, order: mpq) -> Puiseux:
        return cls([coefficient], exponent, 1, order)

    @classmethod
    def from_terms(cls, terms: Iterable[tuple[mpq, Scalar]], order: mpq) -> Puiseux:
        """The sum of (exponent, coefficient) pairs."""
        kept = [(e, c) for e, c in terms if e < order]
        low = min((e for e, _ in kept), default=order)
        q = lcm(*{int((e - low).denominator) for e, _ in kept})
        length = int((max((e for e, _ in kept), default=low) - low) * q) + 1
        require_at_most(length, MAX_TERMS, "the number of terms of a series")
        coefficients = [ZERO] * length
        for e, c in kept:
            coefficients[int((e - low) * q)] += c
        return cls(coefficients, low, q, order)

    def __bool__(self) -> bool:
        """Whether any term is known."""
        return bool(self.coefficients)

    def terms(self) -> Iterator[tuple[mpq, Scalar]]:
        """The (exponent, coefficient) pairs, without zeros."""
        return ((self.valuation + mpq(i, self.ramification), c) for i, c in enumerate(self.coefficients) if c)

    def coefficient(self, exponent: mpq) -> Scalar:
        assert exponent < self.order
        i = (exponent - self.valuation) * self.ramification
        return self.coefficients[int(i)] if i.denominator == 1 and 0 <= i < len(self.coefficients) else ZERO

    def truncated(self, order: mpq) -> Puiseux:
        return self if order >= self.order else Puiseux(self.coefficients, self.valuation, self.ramification, order)

    def times(self, coefficient: Scalar, exponent: mpq = ZERO) -> Puiseux:
        """The product with a monomial."""
        scaled = self.coefficients if coefficient == 1 else dense.scale(self.coefficients, coefficient)
        return Puiseux(scaled, self.valuation + exponent, self.ramification, self.order + exponent)

    def on_grid(self, start: mpq, q: int) -> Dense:
        """The coefficients of t**(start + i/q); all terms must lie on that grid."""
        if not self or (start == self.valuation and q == self.ramification):
            return self.coefficients
        offset, step = int((self.valuation - start) * q), q // self.ramification
        length = offset + (len(self.coefficients) - 1) * step + 1
        require_at_most(length, MAX_TERMS, "the number of terms of a series")
        result = [ZERO] * length
        result[offset::step] = self.coefficients
        return result

    def __add__(self, other: Puiseux) -> Puiseux:
        order = min(self.order, other.order)
        a, b = self.truncated(order), other.truncated(order)
        if not a or not b:
            return a or b
        start = min(a.valuation, b.valuation)
        q = lcm(a.ramification, b.ramification, int((a.valuation - b.valuation).denominator))
        return Puiseux(dense.add(a.on_grid(start, q), b.on_grid(start, q)), start, q, order)

    def __mul__(self, other: Puiseux) -> Puiseux:
        order = min(self.order + other.valuation, other.order + self.valuation)
        start, q = self.valuation + other.valuation, lcm(self.ramification, other.ramification)
        a, b = self.on_grid(self.valuation, q), other.on_grid(other.valuation, q)
        return Puiseux(dense.mul(a, b, ceiling((order - start) * q)), start, q, order)

    def as_power_series(self) -> tuple[Dense, int, int]:
        """For a valuation of at least 0: the coefficients of t**(i/q), that q, and how many of them are known."""
        q = lcm(self.ramification, int(self.valuation.denominator)) if self else 1
        n = ceiling(self.order * q)
        require_at_most(n, MAX_TERMS, "the number of terms of a series")
        return self.on_grid(ZERO, q), q, n
