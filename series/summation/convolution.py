"""Cauchy products of holonomic sequences, through the product of their generating functions."""

from __future__ import annotations

from gmpy2 import mpq

from ...core.expr import Expr, Symbol, as_integer, factors_of, mul
from ...core.heads import is_call
from ...core.substitution import substitute
from ...poly import dense
from ...poly.dense import ONE
from ...special.binders import Sum
from ...special.factorials import factorial
from ..equations.minimization import past_singularities
from ..equations.sequences import least_recurrence
from ..equations.terms import Terms
from ..kernels.field import KernelField
from ..operators.conversion import de_to_re, re_to_de
from ..operators.ore import DifferentialOperator
from .kernels import Reading, homogeneous
from .strip import Strip

_X = Symbol("$x")


def convolution(strip: Strip) -> Reading | None:
    """The sum of a(k)*b(n - k), perhaps times binomial(n, k); None for any other sum."""
    n, k = strip.tail.n, strip.k
    low, gap = as_integer(strip.low), as_integer(n - strip.high)
    if low is None or gap is None:
        return None
    left, right = [], []
    for factor in factors_of(strip.body):
        if is_call(factor, "binomial") and factor.args in ((n, k), (n, n - k)) and min(low, gap) >= 0:
            body = strip.body / (factor * factorial(k) * factorial(n - k))
            return factorial(n) * Sum(body, (k, strip.low, strip.high))
        if n not in factor.free_symbols:
            left.append(substitute(factor, {k: k + low}))
        elif n not in (mirrored := substitute(factor, {k: n - k - gap})).free_symbols:
            right.append(mirrored)
        else:
            return None
    field = KernelField(strip.tail.field.local, (*strip.tail.field.integers, k))
    a, b = (_generating_equation(strip, field, mul(*side)) for side in (left, right))
    operator = de_to_re(a.symmetric_product(b), n)
    operator = operator.at(operator.x.value - low - gap)
    return homogeneous(strip.tail, operator.primitive(), past_singularities(operator, low + gap))


def _generating_equation(strip: Strip, field: KernelField, term: Expr) -> DifferentialOperator:
    """The recurrence is made true for all integers, with zeros at the negative ones, by a factor for each exception."""
    terms = Terms(field, term, strip.k)
    operator, start = least_recurrence(type(strip.tail), terms, 0)
    factor, polynomials = ONE, operator.polynomials()
    for i in range(-operator.order, start):
        if field.sum([dense.evaluate(p, mpq(i)) * terms[i + j] for j, p in enumerate(polynomials) if i + j >= 0]):
            factor *= operator.x.value - i
    return re_to_de(operator.like(dense.scale(operator.coefficients, factor)), _X).primitive()
