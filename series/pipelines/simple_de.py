"""The paper's SimpleDE."""

from __future__ import annotations

from ...core.errors import NotHolonomic
from ...core.expr import Expr, Symbol
from ..equations.continuation import least_at_any_point
from ..equations.differential import annihilator
from ..equations.least_order import has_independent_kernels
from ..equations.powers import (
    as_high_power,
    operator_of_power,
    times_powers,
    without_high_powers,
)
from ..operators.ore import DifferentialOperator
from .holonomic_form import holonomic_form


def simple_de(f: Expr, x: Symbol, max_order: int | None = None) -> DifferentialOperator:
    """The operator of least order that annihilates f just right of 0."""
    powers, f = without_high_powers(f, x)
    operator = _by_symmetric_power(f, x) or _by_ansatz(f, x, max_order)
    if operator is None or (max_order is not None and operator.order > max_order):
        least_found = "" if operator is None else f"; the least order found is {operator.order}"
        raise NotHolonomic(f"found no linear differential equation of order {max_order} or less{least_found}")
    return times_powers(operator, powers) if powers else operator


def _by_ansatz(f: Expr, x: Symbol, max_order: int | None) -> DifferentialOperator | None:
    """The first linear dependence among f, f', f'', ..., lowered where the normal form has missed a relation."""
    expander, f = holonomic_form(f, x)
    field, value = expander.field, expander.field.read(f)
    operator = annihilator(field, value, x, max_order if has_independent_kernels(field, value, x) else None)
    return None if operator is None else least_at_any_point(expander, f, operator)


def _by_symmetric_power(f: Expr, x: Symbol) -> DifferentialOperator | None:
    if (power := as_high_power(f)) is None:
        return None
    base, n = power
    return operator_of_power(*holonomic_form(base, x), n)
