"""A sequence given by a recurrence and initial values, and the shape of a formula for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...core.caching import cached_property
from ...core.expr import Expr
from ...core.limits import MAX_TERMS, checkpoint, require_at_most
from ...poly import dense
from ...poly.algebraic import past_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import as_int
from ..operators.ore import ShiftOperator


class Piece(NamedTuple):
    """It adds `term`, a formula in k, to the value number step*k + offset, for every k >= start."""

    term: Expr
    step: int
    offset: int
    start: int


class Solution(NamedTuple):
    """A sequence as the sum of its pieces and of finitely many corrections, which are given by their index."""

    pieces: list[Piece]
    corrections: dict[int, Scalar]


class HolonomicSequence:
    """a(0), a(1), ..., where `operator` has polynomial coefficients and annihilates a at every k >= `start`.

    `seed` is asked only for the values that the recurrence leaves free. With a negative start, the values at negative
    indices are zero.
    """

    def __init__(self, operator: ShiftOperator, start: int, seed: Callable[[int], Scalar]) -> None:
        self.operator, self.start, self.seed = operator, start, seed
        self.field, self.k = operator.field, operator.variable
        self.polynomials = operator.polynomials()
        self._values: Dense = []

    @cached_property
    def determined_from(self) -> int:
        """The index from which on every value follows from the earlier ones."""
        return max(0, past_roots(self.field, self.start, self.polynomials[-1]) + self.operator.order)

    @cached_property
    def regular_from(self) -> int:
        """The least k >= 0 from which on the recurrence holds, and its outer coefficients do not vanish."""
        lowest = next(p for p in self.polynomials if p)
        return past_roots(self.field, max(0, self.determined_from - self.operator.order), lowest)

    def boundary_terms(self) -> list[Scalar]:
        """What the recurrence leaves at k = -order, ..., start - 1: the right side of the equation from `re_to_de`."""
        return [self.operator.apply(self.__getitem__, k) for k in range(-self.operator.order, self.start)]

    @cached_property
    def _rows(self) -> list[tuple[int, Dense]]:
        """The shifts that occur and their coefficients, with integers as such, which are faster."""
        return [(i, [c if (n := as_int(c)) is None else n for c in p]) for i, p in enumerate(self.polynomials) if p]

    def __getitem__(self, index: int) -> Scalar:
        if index < 0:
            return ZERO
        require_at_most(index, MAX_TERMS, "the number of terms")
        values, order = self._values, self.operator.order
        while len(values) <= index:
            checkpoint()
            k = len(values) - order
            if k >= self.start and (top := dense.evaluate(self._rows[-1][1], k)):
                known = [
                    (dense.evaluate(p, k), values[k + i]) for i, p in self._rows[:-1] if k + i >= 0 and values[k + i]
                ]
                if len(known) == 1:  # the small factors go first, which saves a pass over a long number
                    values.append(-ONE * known[0][0] / top * known[0][1])
                else:
                    values.append(sum((c * value for c, value in known), ZERO) / -top)
            else:
                values.append(self.seed(len(values)))
            if len(values) > 1000 and len(values) % 61 == 0:  # by a prime, to meet every residue class
                dense.require_room(values[-1], len(values))
        return values[index]
