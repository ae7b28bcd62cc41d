"""A holonomic series as finitely many sequences, one for each factor and each class of exponents.

The Euler form of an operator, twisted by a factor exp(P)*t**a, is the recurrence for the series beside that factor.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from gmpy2 import mpq

from ...core.expr import Expr, Symbol
from ...core.integers import rational_gcd
from ...poly import dense
from ...poly.algebraic import past_roots
from ...poly.dense import ONE, ZERO, Scalar
from ...poly.fractions import common_denominator, rational_term
from ..kernels.field import KernelField
from ..operators.local import EulerForm, euler_form, rough_exponents, twisted
from ..operators.ore import DifferentialOperator, ShiftOperator
from ..recurrences.sequence import HolonomicSequence
from ..truncated.elementary import JUST_PAST
from ..truncated.monomials import Monomial, Monomials

_LEADING_ZEROS = 60  # a class that starts within this many steps of t**0 is counted from there


class Component(NamedTuple):
    """The terms seed(j, n) * first * t**(step*n) * log(t)**j with n >= 0 and j <= first.log.

    `sequence` holds those of the highest power of the logarithm.
    """

    first: Monomial
    step: mpq
    sequence: HolonomicSequence
    seed: Callable[[int, int], Scalar]


class Components:
    """Splits the series of f, given an operator that annihilates it. The sequences get the index k."""

    def __init__(self, monomials: Monomials, f: Expr, operator: DifferentialOperator, k: Symbol) -> None:
        self.monomials, self.f, self.k = monomials, f, k
        self.expander, self.field = monomials.expander, monomials.field
        self.form = euler_form(operator.polynomials())
        self._order: mpq | None = None
        self._terms: dict[Monomial, Scalar] = {}

    def all(self) -> list[Component]:
        """Every class has a term at a root of its indicial polynomial, so the series up to there shows them all."""
        forms = [self._gauged(growth) for growth in self.expander.growths(self.f)]
        self._reach(max((e for form in forms for e in rough_exponents(self.field, form[min(form)])), default=ZERO))
        classes: dict[tuple[Scalar, Expr], list[Monomial]] = {}
        for m in list(self._terms):
            for factor in dict.fromkeys((m.factor, self.monomials.gauges[m.factor].partner)):
                classes.setdefault((m.exponent - rational_term(m.exponent), factor), []).append(m)
        return [component for key, members in classes.items() for component in self._of_class(*key, members)]

    def _reach(self, exponent: mpq) -> None:
        if self._order is None or exponent >= self._order:
            self._terms = self.monomials.below(self.f, exponent + JUST_PAST)
            self._order = exponent + JUST_PAST

    def _gauged(self, logarithm: Scalar) -> EulerForm:
        """The operator for the solutions divided by exp(logarithm)."""
        if not logarithm:
            return self.form
        field, t = self.field, self.expander.t
        rate = field.to_expr(field.symbol(t).value * field.derivative(logarithm, t), factored=False)
        return twisted(self.form, list(self.expander.expand(rate, JUST_PAST).terms()))

    def _of_class(self, symbolic: Scalar, factor: Expr, members: list[Monomial]) -> list[Component]:
        growth, angle, _ = self.monomials.gauges[factor]
        turn = self.field.imaginary_unit * angle if angle else ZERO
        forms = [self._gauged(logarithm) for logarithm in dict.fromkeys((growth + turn, growth - turn))]
        step = rational_gcd([e - min(form) for form in forms for e in form]) or ONE
        residues: dict[mpq, list[Monomial]] = {}
        for m in members:
            residues.setdefault(rational_term(m.exponent) % step, []).append(m)
        found = []
        for residue, group in residues.items():
            lowest = min(rational_term(m.exponent) for m in group)
            base = symbolic + (residue if 0 <= lowest <= _LEADING_ZEROS * step and not symbolic else lowest)
            first = Monomial(base, max(m.log for m in group), factor)
            found.append(
                self._component(first, step, [_recurrence(self.field, self.k, form, base, step) for form in forms])
            )
        return found

    def _component(self, first: Monomial, step: mpq, operators: list[ShiftOperator]) -> Component:
        def seed(log: int, n: int) -> Scalar:
            exponent = first.exponent + step * n
            self._reach(rational_term(exponent))
            return self._terms.get(Monomial(exponent, log, first.factor), ZERO)

        operator, start = operators[0], -operators[0].order
        if len(operators) > 1:  # a sine's coefficients are a sum of two conjugate solutions
            operator = reduce(ShiftOperator.lclm, operators)
            poles = common_denominator([c for op in operators for c in operator.divide(op)[0].coefficients])[1]
            start = past_roots(self.field, 0, self.field.coefficients(self.field.fraction(poles), operator.x))
        return Component(first, step, HolonomicSequence(operator, start, lambda n: seed(first.log, n)), seed)


def _recurrence(field: KernelField, k: Symbol, form: EulerForm, base: Scalar, step: mpq) -> ShiftOperator:
    """For the coefficients a(k) of t**(base + step*k)."""
    top = max(form)
    order = int((top - min(form)) / step)
    polynomials = [dense.compose(form.get(top - step * i, []), [base + step * i, step]) for i in range(order + 1)]
    return ShiftOperator.from_polynomials(field, k, polynomials).cleared()
