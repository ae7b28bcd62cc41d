"""High powers, whose equations are found without multiplying them out."""

from __future__ import annotations

from ...core.expr import (
    Call,
    Expr,
    Num,
    Pow,
    Symbol,
    as_integer,
    base_and_exponent,
    coefficient_and_rest,
    factors_of,
    mul,
)
from ...core.limits import MAX_ORDER, require_at_most
from ...poly import dense, sparse
from ...poly.dense import ONE, ZERO
from ...poly.fractions import parts, support
from ..kernels.field import KernelField, kernel_mask
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from .differential import annihilator, is_algebraic
from .least_order import least_annihilator

LARGEST_POWER = 100  # of a transcendental function that is multiplied out
_LARGEST_DEGREE = 2000  # of a polynomial that is multiplied out
_LARGEST_WRITTEN_POWER = 30


def require_small_powers(field: KernelField, f: Expr, x: Symbol) -> None:
    """Raise `LimitExceeded` before a power is multiplied out whose equation is out of reach."""
    if x not in f.free_symbols or (type(f) is Call and f.head.binds):
        return
    for arg in f.args:
        require_small_powers(field, arg, x)
    if type(f) is Pow and abs(n := as_integer(f.exponent) or 0) > LARGEST_POWER:
        top, bottom = parts(base := field.from_expr(f.base))
        kernels = kernel_mask(field, x)
        exponentials = all(g.index in field.exponents for g in field.generators_in(support(base) & kernels))
        if not (exponentials and len(sparse.split(top, kernels)) <= 1 == len(sparse.split(bottom, kernels))):
            limit = MAX_ORDER if is_algebraic(field, base, x) else LARGEST_POWER
            require_at_most(abs(n), limit, f"the power of {f.base}")
        elif len(top) > 1 or len(bottom) > 1:
            require_at_most(abs(n), _LARGEST_DEGREE, f"the power of {f.base} within a sum")


def without_high_powers(f: Expr, x: Symbol) -> tuple[list[Expr], Expr]:
    """The factors of f that are high powers of rational functions, which are not multiplied out, and the rest."""
    high, rest = [], []
    for factor in factors_of(f):
        base, exponent = base_and_exponent(factor)
        if type(exponent) is Num and abs(exponent.value) > _LARGEST_WRITTEN_POWER:
            field = KernelField(x)
            if (value := field.read(base)) and not support(value) & kernel_mask(field, x):
                high.append(factor)
                continue
        rest.append(factor)
    return high, mul(*rest)


def times_powers(operator: DifferentialOperator, powers: list[Expr]) -> DifferentialOperator:
    """The operator for h*f from that for f, where h is a product of powers of rational functions."""
    field, slope = operator.field, ZERO
    for base, exponent in (map(field.read, base_and_exponent(e)) for e in powers):
        slope += exponent * field.derivative(base, operator.variable) / base
    return operator.gauged(slope).primitive()


def as_high_power(f: Expr) -> tuple[Expr, int] | None:
    """The g and n for which f is a number times g**n, if n is high but still within reach as an order."""
    base, exponent = base_and_exponent(coefficient_and_rest(f)[1])
    n = as_integer(exponent) or 0
    return (base, n) if _LARGEST_WRITTEN_POWER < n < MAX_ORDER else None


def operator_of_power(expander: Expander, base: Expr, n: int) -> DifferentialOperator | None:
    """The least operator for g**n, where g has the order 2 and g'/g is not algebraic; None for any other g."""
    field, x = expander.field, expander.t
    g = field.read(base)
    operator = annihilator(field, g, x, 2)
    if operator is None or operator.order < 2 or is_algebraic(field, field.derivative(g, x) / g, x):
        return None
    if any(map(support, operator.coefficients)):
        require_at_most(n, LARGEST_POWER, f"the power of {base}")
    return symmetric_power(operator, n) if least_annihilator(expander, base, operator).order == 2 else None


def symmetric_power(operator: DifferentialOperator, n: int) -> DifferentialOperator:
    """The operator for the n-th powers of the solutions of one of order 2 (Bronstein, Mulders and Weil)."""
    b, a, _ = dense.monic(operator.coefficients)
    earlier, current = operator.like([]), operator.like([ONE])
    for i in range(n + 1):
        lower = operator.like(dense.scale(earlier.coefficients, i * (n - i + 1) * b))
        earlier, current = current, operator.like([i * a, ONE]) * current + lower
    return current.primitive()
