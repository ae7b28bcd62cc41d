"""Identities between holonomic functions near 0: an equation for the difference, and its initial values."""

from __future__ import annotations

from ...core.errors import Undecided
from ...core.expr import Expr, Symbol
from ..equations.comparison import FIRST_TERMS, compare_series, proved_elsewhere
from ..equations.continuation import has_opaque_constants
from ..equations.verdict import Verdict
from .holonomic_form import holonomic_form


def prove_functions(lhs: Expr, rhs: Expr, x: Symbol) -> Verdict:
    """Whether lhs = rhs for x just right of 0, and for generic parameters."""
    expander, difference = holonomic_form(lhs - rhs, x)
    field = expander.field
    if not field.read(difference):
        field.read(lhs)  # a part that stands on both sides has dropped out unread, and may divide by zero
        return Verdict(True)
    try:
        expander.expand(difference, expander.floor(difference) + FIRST_TERMS)
    except Undecided:
        if (verdict := proved_elsewhere(field, lhs, difference)) is None:
            raise
        return verdict
    elsewhere = proved_elsewhere(field, lhs, difference) if has_opaque_constants(field, difference, x) else None
    return elsewhere or compare_series(expander, lhs, difference)
