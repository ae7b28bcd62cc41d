"""The series of a hypergeometric term as a pFq."""

from __future__ import annotations

from ...core.expr import Expr, Symbol, distribute
from ...poly.dense import ONE, Scalar
from ...special.hypergeometric import hyper
from ..kernels.field import KernelField
from .real_factors import explicit_roots


def as_hyper(field: KernelField, ratio: Scalar, k: Symbol, z: Symbol) -> Expr | None:
    """sum(a(k)*z**k) for a(0) = 1 and a(k + 1) = ratio*a(k); None if the ratio has roots that cannot be written."""
    top, bottom = field.quotient_in(ratio, field.symbol(k))
    upper, lower = ([-root for root in explicit_roots(field, p)] for p in (top, bottom))
    if (len(upper), len(lower)) != (len(top) - 1, len(bottom) - 1):
        return None
    upper.append(ONE)
    for b in list(lower):
        if b in upper:
            upper.remove(b)
            lower.remove(b)
    sides = (sorted((distribute(field.to_expr(p)) for p in side), key=lambda e: e.key) for side in (upper, lower))
    return hyper(*sides, field.to_expr(top[-1] / bottom[-1]) * z)
