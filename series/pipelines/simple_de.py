"""The paper's SimpleDE."""

from __future__ import annotations

from ...core.errors import NotHolonomic
from ...core.expr import Expr, Symbol
from ..equations.differential import annihilator
from ..kernels.field import KernelField
from ..operators.ore import DifferentialOperator


def simple_de(f: Expr, x: Symbol, max_order: int | None = None) -> DifferentialOperator:
    """The operator of least order that annihilates f just right of 0."""
    field = KernelField(x)
    operator = annihilator(field, field.read(f), x, max_order)
    if operator is None:
        raise NotHolonomic(f"found no linear differential equation of order {max_order} or less")
    return operator
