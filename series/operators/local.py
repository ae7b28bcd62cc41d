"""What a differential operator says of its solutions at 0."""

from __future__ import annotations

from gmpy2 import mpq

from ...poly import dense
from ...poly.algebraic import irreducible_factors
from ...poly.dense import ONE, Dense
from ...poly.fractions import rational_term
from .ore import DifferentialOperator


def indicial_polynomial(operator: DifferentialOperator) -> Dense:
    """The polynomial whose roots are the exponents with which a series solution can start."""
    rows = operator.polynomials()
    lowest = min(dense.valuation(p) - i for i, p in enumerate(rows) if p)
    result: Dense = []
    falling = [ONE]
    for i, p in enumerate(rows):
        if p and dense.valuation(p) - i == lowest:
            result = dense.add(result, dense.scale(falling, p[lowest + i]))
        falling = dense.mul(falling, [mpq(-i), ONE])
    return result


def last_exponent(operator: DifferentialOperator) -> mpq | None:
    """A series solution that has no term up to and including this exponent is zero; None if there is no other.

    Of a symbolic or irrational exponent, the rational term counts.
    """
    factors = irreducible_factors(operator.field, indicial_polynomial(operator))
    return max((rational_term(-g[-2] / (len(g) - 1)) for g, _ in factors), default=None)
