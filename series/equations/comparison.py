"""The comparisons that decide an identity: the first terms of their series, or their first values."""

from __future__ import annotations

from contextlib import suppress
from math import floor

from gmpy2 import mpfr, mpq

from ...core.errors import DomainError, Undecided
from ...core.expr import Expr, num
from ...core.limits import MAX_DEGREE, require_at_most
from ...core.numeric import approximate, working_precision
from ...poly.dense import ZERO, Scalar
from ...poly.fractions import parts, rational_term, support
from ...special.exponential import log
from ..kernels.field import KernelField
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from ..truncated.monomials import Monomial, Monomials
from ..truncated.scales import local_of
from .continuation import moves
from .differential import annihilator
from .formal_solutions import FormalSolutions
from .least_order import is_visibly_nonzero
from .terms import Terms
from .verdict import Comparison, Verdict

FIRST_TERMS = 4  # these are compared before any equation is looked for
_MOST_VALUES = 20_000


def compare_series(expander: Expander, lhs: Expr, difference: Expr) -> Verdict:
    """The verdict from all terms at 0 with which a solution of the difference's equation can start."""
    field, x = expander.field, expander.t
    value, order = field.read(difference), expander.floor(difference) + FIRST_TERMS
    if expander.expand(difference, order):
        return _refuted(expander, lhs, difference, order)
    operator = annihilator(field, value, x)
    assert operator is not None
    solutions = FormalSolutions(expander, difference)
    exponents = solutions.free_exponents(solutions.forms(operator))
    enough = mpq(floor(max(exponents, default=order - 1)) + 1)
    require_at_most(enough - order, MAX_DEGREE, "the number of initial values")
    while order < enough:
        order = min(2 * order - expander.floor(difference), enough)
        if expander.expand(difference, order):
            return _refuted(expander, lhs, difference, order)._replace(operator=operator)
    if expander.positive:
        raise Undecided(f"the identity was proved only for {field.to_expr(expander.positive[0])} > 0")
    if expander.asymptotic and is_visibly_nonzero(field, value):
        raise Undecided("the sides have the same asymptotic series, which does not show them to be equal")
    terms = Monomials(expander).of(expander.expand(lhs, enough))
    if not any(growth.essential or growth.exponent for growth in solutions.growths):
        terms = {Monomial(e): ZERO for e in exponents} | terms
    free = {growth.exponent + e for growth in solutions.growths for e in exponents} | set(exponents)
    places = sorted((m for m in terms if m.exponent in free), key=lambda m: (rational_term(m.exponent), -m.log))
    return Verdict(True, operator, tuple(_comparison(expander, m, terms[m], terms[m]) for m in places))


def proved_elsewhere(field: KernelField, lhs: Expr, difference: Expr) -> Verdict | None:
    """A proof by the series at a special point beside 0, if there is one."""
    for move in moves(field, difference, local_of(field)):
        with suppress(DomainError, Undecided):  # that point serves no better
            verdict = compare_series(Expander(field), move.of_function(field, lhs), move.of_function(field, difference))
            if verdict.holds and isinstance(verdict.operator, DifferentialOperator):
                back = move.inverse()
                values = tuple(v._replace(place=back.of(v.place)) for v in verdict.values)
                return Verdict(True, back.of_operator(verdict.operator), values, centre=move.centre)
    return None


def _refuted(expander: Expander, lhs: Expr, difference: Expr, order: mpq) -> Verdict:
    """The verdict from the first term of the difference, once that is sure not to be zero."""
    field, monomials = expander.field, Monomials(expander)
    terms = monomials.of(expander.expand(difference, order))
    first = min(terms, key=lambda m: (rational_term(m.exponent), -m.log))
    _require_nonzero(field, terms[first])
    gaps = [m.exponent - first.exponent for m in terms]
    for gap in (gap for gap in gaps if support(gap)):
        field.confirm_nonzero(parts(gap)[0])
    if expander.asymptotic and not is_visibly_nonzero(field, field.read(difference)):
        raise Undecided("the asymptotic series of the sides differ, but too little for their values to confirm it")
    left = monomials.of(expander.expand(lhs, floor(rational_term(first.exponent)) + 1)).get(first, ZERO)
    return Verdict(False, difference=_comparison(expander, first, left, left - terms[first]))


def _require_nonzero(field: KernelField, constant: Scalar) -> None:
    for g in field.generators_in(support(constant)):
        try:
            with working_precision(64):
                approximate(g.expr, {s: mpfr(field.generic_value(s)) for s in g.expr.free_symbols})
        except DomainError:
            raise Undecided(f"the identity hangs on {g.expr}, which has no numerical value") from None
    field.approximate(constant)  # raises Undecided where it seems to be zero


def _comparison(expander: Expander, monomial: Monomial, left: Scalar, right: Scalar) -> Comparison:
    field, x = expander.field, expander.t
    place = x ** field.to_expr(monomial.exponent) * log(x) ** monomial.log * monomial.factor
    return Comparison(place, field.to_expr(left), field.to_expr(right))


def compare_values(left: Terms, right: Terms, count: int) -> Verdict:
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
