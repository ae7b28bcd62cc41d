"""The Taylor coefficients of table functions and power sums, as lists of constants."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, perm

from ...core.calculus import diff
from ...core.expr import Call, Expr, Symbol, num
from ...core.limits import checkpoint
from ...core.substitution import substitute
from ...poly.dense import ONE, ZERO, Dense, Scalar, require_room
from ...special.spec import ARGUMENT
from ..kernels.field import KernelField


def hypergeometric(upper: Sequence[Scalar], lower: Sequence[Scalar], n: int) -> Dense:
    """The coefficients of pFq at 0."""
    result = [ONE]
    for k in range(n - 1):
        checkpoint()
        require_room(result[-1], k)
        ratio = ONE / (k + 1)
        for a in upper:
            ratio *= a + k
        for b in lower if ratio and result[-1] else ():
            ratio /= b + k
        result.append(result[-1] * ratio)
    return result


def by_formula(field: KernelField, coefficient: Expr, k: Symbol, n: int) -> Dense:
    """The values of a formula at k = 0, 1, ..."""
    return [field.from_expr(substitute(coefficient, {k: num(i)})) for i in range(n)]


def by_derivatives(field: KernelField, call: Call, centre: Expr, n: int) -> Dense:
    """The coefficients at the centre, by differentiating the table's formula again and again."""
    derivative: Expr = Call(call.head, (*call.args[:-1], ARGUMENT))
    result = []
    for i in range(n):
        if i:
            derivative = diff(derivative, ARGUMENT)
            if derivative.size > 60:  # the normal form keeps repeated derivatives from swelling
                derivative = field.to_expr(field.from_expr(derivative), factored=False)
        result.append(field.from_expr(substitute(derivative, {ARGUMENT: centre})) / factorial(i))
    return result


def by_equation(equation: Sequence[Dense], rhs: Dense, initial: Dense, n: int) -> Dense:
    """The power series solution at an ordinary point, from as many first coefficients as the order."""
    order, result = len(equation) - 1, list(initial)
    terms = [(i, j, c) for i, p in enumerate(equation) for j, c in enumerate(p) if c and (i, j) != (order, 0)]
    inverse = 1 / equation[-1][0]
    for k in range(n - order):
        checkpoint()
        known = sum((c * perm(k - j + i, i) * result[k - j + i] for i, j, c in terms if j <= k), ZERO)
        result.append(((rhs[k] if k < len(rhs) else ZERO) - known) * inverse / perm(k + order, order))
    return result[:n]
