"""The paper's SimpleDE."""

from __future__ import annotations

from contextlib import suppress

from gmpy2 import mpq

from ...core.errors import DomainError, NotHolonomic, Undecided
from ...core.expr import Expr, Num, Symbol, as_integer, base_and_exponent, coefficient_and_rest, factors_of, mul
from ...core.limits import MAX_ORDER, require_at_most
from ...poly.dense import ZERO
from ...poly.fractions import support
from ...special.factorials import gamma
from ..equations.ansatz import kernel_mask
from ..equations.continuation import has_opaque_constants, moves
from ..equations.differential import (
    LARGEST_POWER,
    annihilator,
    is_algebraic,
    require_finite_dimension,
    require_small_powers,
    symmetric_power,
)
from ..equations.disguises import unmasked
from ..equations.least_order import has_independent_kernels, least_annihilator
from ..kernels.field import KernelField
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from .power_sums import adjoin_power_sums

_LARGEST_WRITTEN_POWER = 30


def simple_de(f: Expr, x: Symbol, max_order: int | None = None) -> DifferentialOperator:
    """The operator of least order that annihilates f just right of 0."""
    gauge, f = _without_high_powers(f, x)
    operator = _for_power(f, x) or _by_ansatz(f, x, max_order)
    if operator is None or (max_order is not None and operator.order > max_order):
        least_found = "" if operator is None else f"; the least order found is {operator.order}"
        raise NotHolonomic(f"found no linear differential equation of order {max_order} or less{least_found}")
    return _for_multiple(operator, gauge) if gauge else operator


def _by_ansatz(f: Expr, x: Symbol, max_order: int | None) -> DifferentialOperator | None:
    expander, f = holonomic_form(f, x)
    field, value = expander.field, expander.field.read(f)
    operator = annihilator(field, value, x, max_order if has_independent_kernels(field, value, x) else None)
    if operator is None:
        return None
    least = _lowered(expander, f, operator)
    for move in moves(field, f, x) if operator.order > 1 and has_opaque_constants(field, f, x) else ():
        again = _lowered(Expander(field), move.of_function(field, f), move.of_operator(operator))
        if again.order < operator.order and again.order <= least.order:
            return move.inverse().of_operator(again)
    return least


def _lowered(expander: Expander, f: Expr, operator: DifferentialOperator) -> DifferentialOperator:
    least = least_annihilator(expander, f, operator)
    return operator if expander.positive else least  # an equation states no conditions on its parameters


def _for_power(f: Expr, x: Symbol) -> DifferentialOperator | None:
    """The operator for a high power of a function g of order 2. It is the least one unless g'/g is algebraic."""
    base, exponent = base_and_exponent(coefficient_and_rest(f)[1])
    if not _LARGEST_WRITTEN_POWER < (n := as_integer(exponent) or 0) < MAX_ORDER:
        return None
    expander, base = holonomic_form(base, x)
    field, g = expander.field, expander.field.read(base)
    operator = annihilator(field, g, x, 2)
    if operator is None or operator.order < 2 or is_algebraic(field, field.derivative(g, x) / g, x):
        return None
    if any(map(support, operator.coefficients)):
        require_at_most(n, LARGEST_POWER, f"the power of {base}")
    return symmetric_power(operator, n) if least_annihilator(expander, base, operator).order == 2 else None


def holonomic_form(f: Expr, x: Symbol) -> tuple[Expander, Expr]:
    """An expander whose field shows f to be holonomic, and f, rewritten if it came in disguise.

    Raises `NotHolonomic`, which names the part at fault.
    """
    try:
        return _checked(f, x), f
    except NotHolonomic:
        plain = f
        with suppress(DomainError, Undecided):  # a part with no expansion stays in its disguise
            plain = unmasked(f, x)
        if plain == f:
            raise
    return _checked(plain, x), plain


def _checked(f: Expr, x: Symbol) -> Expander:
    expander = Expander(field := KernelField(x))
    field.expect_angles(f)
    if any(type(e) is Num and e.value.denominator in (3, 6) for e in f.walk()):
        field.read(gamma(mpq(1, 3)))  # gamma at the sixths follows from it, but not the other way round
    adjoin_power_sums(expander, f)
    require_small_powers(field, f, x)
    require_finite_dimension(field, field.read(f), x)
    return expander


def _without_high_powers(f: Expr, x: Symbol) -> tuple[list[Expr], Expr]:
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


def _for_multiple(operator: DifferentialOperator, powers: list[Expr]) -> DifferentialOperator:
    """The operator for h*f from that for f, where h is the product of the powers: d/dx becomes d/dx - h'/h."""
    field, slope = operator.field, ZERO
    for base, exponent in (map(field.read, base_and_exponent(e)) for e in powers):
        slope += exponent * field.derivative(base, operator.variable) / base
    return operator.gauged(slope).primitive()
