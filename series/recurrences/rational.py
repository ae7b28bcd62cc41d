"""Rational solutions of a recurrence with a parametrised right side, by Abramov's universal denominator."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.limits import require_at_most
from ...poly import dense
from ...poly.dense import ONE, ZERO, Scalar
from ...poly.fractions import common_denominator
from ..operators.ore import ShiftOperator
from .polynomial import MAX_SOLUTION_DEGREE, Weighted, polynomial_solutions
from .shift_classes import shift_classes


def universal_denominator(operator: ShiftOperator) -> Scalar:
    """A multiple of the denominator of every rational y for which operator(y) is a polynomial.

    The coefficients are polynomials. Poles come in from the left only at zeros of the last, and from the right only
    at zeros of the first.
    """
    field, polynomials = operator.field, operator.polynomials()
    low = next(i for i, p in enumerate(polynomials) if p)
    ends = [dense.shift(polynomials[i], -i) for i in (operator.order, low)]
    result = [ONE]
    for factor, (last, first) in shift_classes(field, ends):
        for j in range(min(last), max(first) + 1) if last and first else ():
            order = min(sum(m for i, m in last.items() if i <= j), sum(m for i, m in first.items() if i >= j))
            result = dense.mul(result, dense.power(dense.shift(factor, -j), order))
            require_at_most(len(result), MAX_SOLUTION_DEGREE, "the degree of a denominator")
    return field.polynomial(result, operator.x)


def rational_solutions(operator: ShiftOperator, right_sides: Sequence[Scalar] = ()) -> list[Weighted]:
    """As `polynomial_solutions`, for rational functions y."""
    field = operator.field
    cleared = [field.fraction(a) for a in common_denominator([*operator.coefficients, *right_sides])[0]]
    operator, targets = operator.like(cleared[: operator.order + 1]), cleared[operator.order + 1 :]
    denominator = shifted = universal_denominator(operator)
    coefficients = []
    for c in operator.coefficients:
        coefficients.append(c / shifted if c else ZERO)
        shifted = operator.sigma(shifted)
    return [(y / denominator, weights) for y, weights in polynomial_solutions(operator.like(coefficients), targets)]
