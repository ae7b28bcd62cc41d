"""Identities between holonomic sequences: a recurrence for the difference, and enough of its values."""

from __future__ import annotations

from ...core.expr import MINUS_ONE, Add, Expr, Mul, Symbol, num
from ...core.limits import require_at_most
from ...poly.fractions import parts
from ..equations.minimization import past_singularities
from ..equations.sequences import proved_recurrence
from ..equations.terms import Terms
from ..equations.verdict import Comparison, Verdict
from ..kernels.field import KernelField
from ..summation.reader import SummingTail
from ..summation.term_sequences import terms_from

_FIRST_LOOK = 4  # values that are compared before any recurrence is sought
_MOST_VALUES = 20_000


def prove_sequences(lhs: Expr, rhs: Expr, n: Symbol) -> Verdict:
    """Whether lhs = rhs at each n = 0, 1, 2, ... at which both are defined; they are from the verdict's start on."""
    field = KernelField(integers=(n,))
    left, right = (terms_from(field, side, n, 0) for side in (lhs, rhs))
    # The tree is not simplified, so that a part that is undefined somewhere does not cancel.
    difference = Terms(field, Add((left.term, Mul((MINUS_ONE, right.term)))), n)
    field.expect_angles(difference.term)
    verdict = _compared(left, right, _FIRST_LOOK)
    if not verdict.holds:
        return verdict
    operator, start = proved_recurrence(SummingTail, difference, 0)
    verdict = _compared(left, right, max(past_singularities(operator, start) + operator.order, _FIRST_LOOK))
    return verdict._replace(operator=operator) if verdict.holds and operator.order else verdict


def _compared(left: Terms, right: Terms, count: int) -> Verdict:
    """The verdict on the indices below `count` alone."""
    field, start = left.field, 0
    values: list[Comparison] = []
    for index in range(count):
        require_at_most(index, _MOST_VALUES, "the number of values that a proof compares")
        if not (left.is_defined(index) and right.is_defined(index)):
            start = index + 1
            continue
        comparison = Comparison(num(index), field.to_expr(left[index]), field.to_expr(right[index]))
        if gap := left[index] - right[index]:
            field.confirm_nonzero(parts(gap)[0])
            return Verdict(False, None, tuple(values), comparison, start)
        values.append(comparison)
    return Verdict(True, None, tuple(values), None, start)
