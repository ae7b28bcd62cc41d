"""Cauchy products of holonomic sequences, through the product of their generating functions."""

from __future__ import annotations

from ...core.expr import Symbol, as_integer, factors_of, mul
from ...core.substitution import substitute
from ...poly.dense import ZERO
from ...special.binders import Sum
from ...special.factorials import binomial, factorial
from ..equations.minimization import past_singularities
from ..equations.sequences import least_recurrence
from ..equations.terms import Terms
from ..kernels.field import KernelField
from ..operators.conversion import de_to_re, re_to_de
from ..operators.ore import DifferentialOperator, ShiftOperator
from .kernels import Reading, homogeneous
from .strip import Strip

_X = Symbol("$x")


def convolution(strip: Strip, least_order: int = 1) -> Reading | None:
    """The sum of a(k)*b(n - k), perhaps times binomial(n, k), if a and b have that order at least; else None."""
    n, k = strip.tail.n, strip.k
    low, gap = as_integer(strip.low), as_integer(n - strip.high)
    if low is None or gap is None:
        return None
    body, weighted = strip.body, False
    for choice in (binomial(n, k), binomial(n, n - k)):
        if choice in factors_of(body) and min(low, gap) >= 0 and not weighted:
            body, weighted = body / (choice * factorial(k) * factorial(n - k)), True
    left = mul(*[factor for factor in factors_of(body) if n not in factor.free_symbols])
    sides = substitute(left, {k: k + low}), substitute(body / left, {k: n - k - gap})
    if n in sides[1].free_symbols:
        return None
    field = KernelField(strip.tail.field.local, (*strip.tail.field.integers, k))
    sequences = [Terms(field, side, k) for side in sides]
    recurrences = [least_recurrence(type(strip.tail), terms, 0) for terms in sequences]
    if min(operator.order for operator, _ in recurrences) < least_order:
        return None
    if weighted:
        return factorial(n) * Sum(body, (k, strip.low, strip.high))
    a, b = (_generating_equation(terms, *recurrence) for terms, recurrence in zip(sequences, recurrences))
    operator = de_to_re(a.symmetric_product(b), n)
    operator = operator.at(operator.x.value - low - gap)
    return homogeneous(strip.tail, operator.primitive(), past_singularities(operator, low + gap))


def _generating_equation(terms: Terms, operator: ShiftOperator, start: int) -> DifferentialOperator:
    """The recurrence is made true for all integers, with zeros at the negative ones, by a factor for each exception."""
    failing = [i for i in range(-operator.order, start) if operator.apply(lambda j: terms[j] if j >= 0 else ZERO, i)]
    return re_to_de(operator.silenced_at(failing), _X).primitive()
