"""Initial value problems. The right side of a recurrence is any term, and may itself have to be summed."""

from __future__ import annotations

from collections.abc import Mapping

from gmpy2 import mpq

from ...core.caching import cached_property
from ...core.errors import DomainError, NotHolonomic
from ...core.expr import Expr, Tuple
from ...core.limits import MAX_TERMS, checkpoint, require_at_most
from ...core.substitution import fresh_symbol, substitute
from ...poly import dense
from ...poly.algebraic import past_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import common_denominator, parts
from ...special.binders import Sum
from ..operators.ore import ShiftOperator
from ..recurrences.binary_splitting import value_at
from ..recurrences.closed_form import completed
from ..recurrences.sequence import HolonomicSequence, Piece, Solution
from ..recurrences.term import HypergeometricTerm, term_formula
from .term_sequences import term_recurrence, terms_from

_NEAR = 200  # so many terms are computed one by one, and a first index up to this one is left where it is


class InitialValueProblem:
    """operator(a) = rhs from the index `start` on, where a(i) = given[i]; the sequence begins at the least such i.

    At an index where a coefficient or the right side is undefined, the recurrence says nothing.
    """

    def __init__(
        self, operator: ShiftOperator, rhs: Expr, start: int | None, given: Mapping[int, Scalar], letter: str = "a"
    ) -> None:
        self.operator, self.field, self.k, self.rhs = operator, operator.field, operator.variable, rhs
        self.given, self.letter, self.first = given, letter, min(given, default=0)
        self.start = self.first if start is None else max(start, self.first)
        numerators, denominator = common_denominator(operator.coefficients)
        *self._polynomials, self._denominator = (
            self.field.coefficients(self.field.fraction(a), operator.x) for a in (*numerators, denominator)
        )
        self._right_side = terms_from(self.field, rhs, self.k, self.start)
        self._values: Dense = []
        self.stepwise(max(given, default=self.first - 1))

    @property
    def origin(self) -> int:
        """The index from which a formula is best counted."""
        return 0 if 0 <= self.first <= _NEAR else self.first

    def stepwise(self, index: int) -> Scalar:
        """a(index), by way of all values before it. Raises `DomainError` where one is missing or contradicted."""
        require_at_most(index - self.first, MAX_TERMS, "the number of terms")
        while len(self._values) <= index - self.first:
            checkpoint()
            self._values.append(self._next(self.first + len(self._values)))
        return self._values[index - self.first] if index >= self.first else ZERO

    def _next(self, index: int) -> Scalar:
        field, k, name = self.field, index - self.operator.order, f"{self.letter}({index})"
        if k >= self.start and (scale := dense.evaluate(self._denominator, k)) and self._right_side.is_defined(k):
            *lower, top = (dense.evaluate(p, k) for p in self._polynomials)
            rest = scale * self._right_side[k] - sum(c * v for c, v in zip(lower, self._values[k - self.first :]) if c)
            is_constraint = index in self.given or not top
            if is_constraint and (error := rest - top * self.given.get(index, ZERO)):
                field.confirm_nonzero(parts(error)[0])
                if top:
                    value, given = (field.to_expr(v) for v in (rest / top, self.given[index]))
                    raise DomainError(f"{name} = {given} contradicts the recurrence, which gives {name} = {value}")
                raise DomainError(
                    f"the values before {name} contradict the recurrence at {self.k} = {k}, where {name} drops out"
                )
            if top:
                return rest / top
        if index not in self.given:
            raise DomainError(f"the recurrence does not determine {name}; give it as an initial value")
        return self.given[index]

    def sequence(self, origin: int = 0) -> HolonomicSequence:
        """i -> a(origin + i) with a homogeneous recurrence; it is zero before the first index, which is no less."""
        operator = self.operator.at(self.operator.x.value + origin)
        start = past_roots(self.field, self.start, self._denominator) - origin
        if self.rhs != 0:
            left, start = term_recurrence(self.field, substitute(self.rhs, {self.k: self.k + origin}), self.k, start)
            operator = left * operator
        return HolonomicSequence(operator.cleared(), start, lambda i: self.stepwise(origin + i))

    @cached_property
    def _from_first(self) -> HolonomicSequence:
        return self.sequence(self.first)

    def terms(self, count: int) -> list[Scalar]:
        """The first values."""
        require_at_most(count, MAX_TERMS, "the number of terms")
        if self.rhs != 0:
            return [self.stepwise(self.first + i) for i in range(count)]
        return [self._from_first[i] for i in range(count)]

    def term(self, index: int) -> Scalar:
        """a(index) alone."""
        if index < self.first:
            raise DomainError(f"{self.letter}({index}) lies before the first value, {self.letter}({self.first})")
        if index > self.first + _NEAR:
            try:
                sequence = self._from_first
            except NotHolonomic:
                return self.stepwise(index)
            return value_at(sequence, index - self.first)
        return self.stepwise(index)


def first_order_sum(problem: InitialValueProblem) -> Solution | None:
    """Variation of the constant, which takes any right side. The solution is counted from the problem's origin."""
    field, k, x, origin = problem.field, problem.k, problem.operator.x, problem.origin
    operator = problem.operator.at(x.value + origin)
    if operator.order > 1 or not operator.coefficients[0]:
        return None
    rhs, top = substitute(problem.rhs, {k: k + origin}), operator.coefficients[-1]
    sides = [p for c in operator.coefficients for p in field.quotient_in(c, x)]
    start = past_roots(field, max(problem.start, *problem.given) - origin, *sides)
    problem.stepwise(origin + start + 2)
    if operator.order:
        ratio = -operator.coefficients[0] / top
        h = term_formula(field, k, HypergeometricTerm(1, 0, start, ratio, ONE))
        weight = operator.sigma(ratio * top) / (ratio * top) * ratio
        first = 1 / field.substitute(ratio * top, x, mpq(start))
        summand = rhs * term_formula(field, k, HypergeometricTerm(1, 0, start, 1 / weight, first))
        j = fresh_symbol("j i", Tuple([summand, h, k, *[g.expr for g in field.generators]]))
        total = Sum(substitute(summand, {k: j}), (j, start, k - 1))
        term = h * (field.to_expr(problem.stepwise(origin + start)) + total)
    else:
        term = rhs / field.to_expr(top)
    return completed(field, k, [Piece(term, 1, 0, start)], lambda i: problem.stepwise(origin + i), start)
