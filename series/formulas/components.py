"""A holonomic series as finitely many sequences, one for each factor and each class of exponents.

In the form sum(t**e * P_e(theta)), with theta = t*d/dt, an operator is its own recurrence, and a factor
exp(P)*t**a is removed from the solution by a shift of theta.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple, TypeAlias

from gmpy2 import gcd, lcm, mpq

from ...core.expr import Expr, Symbol
from ...poly import dense
from ...poly.algebraic import integer_roots, irreducible_factors
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import common_denominator, rational_term
from ..kernels.field import KernelField
from ..operators.ore import ShiftOperator
from ..recurrences.sequence import HolonomicSequence
from ..truncated.elementary import JUST_PAST
from ..truncated.monomials import Monomial, Monomials

ThetaForm: TypeAlias = dict[mpq, Dense]
_LEADING_ZEROS = 60  # a class that starts within this many steps of t**0 is counted from there


class Component(NamedTuple):
    """The terms seed(j, n) * first * t**(step*n) * log(t)**j with n >= 0 and j <= first.log.

    `sequence` holds those of the highest power of the logarithm.
    """

    first: Monomial
    step: mpq
    sequence: HolonomicSequence
    seed: Callable[[int, int], Scalar]


def rational_gcd(values: list[mpq]) -> mpq:
    """The largest rational of which all are integer multiples; 0 if all are 0."""
    return mpq(gcd(*[v.numerator for v in values]), lcm(*[v.denominator for v in values]))


class Components:
    """Splits the series of f, given the recurrence that `de_to_re` made of its differential equation."""

    def __init__(self, monomials: Monomials, f: Expr, recurrence: ShiftOperator) -> None:
        self.monomials, self.f, self.k = monomials, f, recurrence.variable
        self.expander, self.field = monomials.expander, monomials.field
        self.form: ThetaForm = {mpq(-i): dense.shift(p, -i) for i, p in enumerate(recurrence.polynomials()) if p}
        self._order: mpq | None = None
        self._terms: dict[Monomial, Scalar] = {}

    def all(self) -> list[Component]:
        """Every class has a term at a root of its indicial polynomial, so the series up to there shows them all."""
        forms = [self._gauged(growth) for growth in self.expander.growths(self.f)]
        factors = [g for form in forms for g, _ in irreducible_factors(self.field, form[min(form)])]
        self._reach(max((rational_term(-g[-2] / (len(g) - 1)) for g in factors), default=ZERO))
        classes: dict[tuple[Scalar, Expr], list[Monomial]] = {}
        for m in list(self._terms):
            for factor in dict.fromkeys((m.factor, self.monomials.gauges[m.factor].partner)):
                classes.setdefault((m.exponent - rational_term(m.exponent), factor), []).append(m)
        return [component for key, members in classes.items() for component in self._of_class(*key, members)]

    def _reach(self, exponent: mpq) -> None:
        if self._order is None or exponent >= self._order:
            self._terms = self.monomials.of(self.expander.expand(self.f, exponent + JUST_PAST))
            self._order = exponent + JUST_PAST

    def _gauged(self, logarithm: Scalar) -> ThetaForm:
        """The operator for the solutions divided by exp(logarithm)."""
        if not logarithm:
            return self.form
        field, t = self.field, self.expander.t
        rate = field.to_expr(field.symbol(t).value * field.derivative(logarithm, t), factored=False)
        terms = list(self.expander.expand(rate, JUST_PAST).terms())
        result: ThetaForm = {}
        for start, polynomial in self.form.items():
            form: ThetaForm = {}
            for c in reversed(polynomial):  # Horner's rule for theta + rate
                pieces = [(start, [c]), *[(e, [ZERO, *p]) for e, p in form.items()]]
                pieces += [(e + j, dense.scale(dense.shift(p, j), u)) for e, p in form.items() for j, u in terms]
                form = _collected(pieces)
            result = _collected([*result.items(), *form.items()])
        return result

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
            start = max(
                [
                    0,
                    *[
                        r + 1
                        for r in integer_roots(
                            self.field, self.field.coefficients(self.field.fraction(poles), operator.x)
                        )
                    ],
                ]
            )
        return Component(first, step, HolonomicSequence(operator, start, lambda n: seed(first.log, n)), seed)


def _collected(pieces: list[tuple[mpq, Dense]]) -> ThetaForm:
    form: ThetaForm = {}
    for e, p in pieces:
        form[e] = dense.add(form.get(e, []), p)
    return {e: p for e, p in form.items() if p}


def _recurrence(field: KernelField, k: Symbol, form: ThetaForm, base: Scalar, step: mpq) -> ShiftOperator:
    """For the coefficients a(k) of t**(base + step*k)."""
    top = max(form)
    order = int((top - min(form)) / step)
    polynomials = [dense.compose(form.get(top - step * i, []), [base + step * i, step]) for i in range(order + 1)]
    return ShiftOperator.from_polynomials(field, k, polynomials).cleared()
