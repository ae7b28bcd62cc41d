"""The paper's Convert: term -> recurrence -> differential equation -> closed form, which is proved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import prod
from typing import NamedTuple

from gmpy2 import mpq

from ...core.calculus import expand
from ...core.errors import NoClosedForm, NotHolonomic
from ...core.expr import ZERO, Add, Expr, I, Symbol, add, terms_of
from ...core.heads import has_call
from ...core.substitution import substitute
from ...poly import dense
from ...poly.algebraic import integer_roots
from ...poly.dense import Scalar
from ..differential.hypergeometric import as_hyper
from ..differential.problem import Problem, changed_variable
from ..differential.root_sums import RootSumExpander
from ..differential.solver import ClosedForms
from ..differential.tidy import at_power, tidy, with_joined_roots
from ..kernels.field import KernelField
from ..operators.conversion import re_to_de
from ..operators.local import indicial_polynomial
from ..operators.ore import DifferentialOperator, ShiftOperator
from ..recurrences.sections import hypergeometric_decomposition
from ..recurrences.sequence import HolonomicSequence
from ..recurrences.term import HypergeometricTerm
from ..recurrences.tidy import operations
from ..truncated.frame import Frame, positive_powers
from ..truncated.puiseux import Puiseux, ceiling
from .find_recursion import first_undefined, term_recurrence, terms_from
from .power_sum_parts import Part, branch_arguments, inverse_of_linear, is_opposite, oriented, parts_of, sums_in

_MOST_SUMMANDS = 8  # of a coefficient, that are tried one by one
_Z = Symbol("$z")  # the small positive variable of the solver


class Equation(NamedTuple):
    """What `NoClosedForm` carries at this level: the coefficients of F, F', ... and the right side."""

    coefficients: list[Expr]
    rhs: Expr
    variable: Symbol


def convert(series: Expr, x: Symbol, positive: Expr | None = None) -> Expr:
    """The closed form of an expression in which power sums stand, on the side where their base is positive.

    It is the other side if minus the base is given as `positive`, or stands in a root or a logarithm.
    """
    hints = [positive] if positive is not None else branch_arguments(series, x)
    parts = {whole: [oriented(part, hints) for part in parts_of(whole, x)] for whole in sums_in(series, x)}
    frames = list(dict.fromkeys((part.base, part.direction) for listed in parts.values() for part in listed))
    inverse = inverse_of_linear(frames[0][0], x, _Z ** frames[0][1]) if len(frames) == 1 else None
    if inverse is None or any(is_opposite(hint, frames[0][0]) for hint in hints):
        closed = {
            whole: add(*[p.prefactor * _restored(tidy(_sum_of(p, x), _Z), p.base, p.direction, x) for p in listed])
            for whole, listed in parts.items()
        }
        return tidy(substitute(series, closed), x, positive=False)
    # All in the one small variable, so that loose terms and prefactors can merge with the sums.
    closed = {whole: add(*[p.prefactor * _sum_of(p, x) for p in listed]) for whole, listed in parts.items()}
    local = positive_powers(substitute(substitute(series, closed), {x: inverse}), _Z)
    return _restored(tidy(local, _Z), *frames[0], x)


def _restored(e: Expr, base: Expr, direction: int, x: Symbol) -> Expr:
    """e with base**direction in place of the small variable."""
    e = substitute(at_power(e, _Z, direction), {_Z: base})
    if base != x or direction < 0:
        e = tidy(_flattened(e), x, positive=False)
    return with_joined_roots(e, base)


def _flattened(e: Expr) -> Expr:
    if not e.args:
        return e
    e = e.rebuild([_flattened(arg) for arg in e.args])
    return min(e, expand(e), key=operations) if type(e) is Add and e.size < 40 else e


def best_of(methods: Iterable[Callable[[], Expr]]) -> Expr:
    """The first result in named functions, else the shortest; if there is none, the first method's refusal."""
    results, failures = [], []
    for method in methods:
        try:
            results.append(method())
        except (NoClosedForm, NotHolonomic) as failure:
            failures.append(failure)
        if results and not has_call(results[-1], "hyper", "Integral"):
            return results[-1]
    if not results:
        raise failures[0]
    return min(results, key=operations)


def _sum_of(part: Part, x: Symbol) -> Expr:
    """The sum without its prefactor, where the small variable stands for the base or its reciprocal."""

    def methods() -> Iterator[Callable[[], Expr]]:
        yield lambda: _through_recurrence(part, x)
        summands, field = terms_of(expand(part.coefficient)), KernelField(integers=(part.k,))
        if 1 < len(summands) <= _MOST_SUMMANDS and all(_is_defined(field, c, part) for c in summands):
            yield lambda: add(*[_through_recurrence(part._replace(coefficient=c), x) for c in summands])

    return best_of(methods())


def _is_defined(field: KernelField, term: Expr, part: Part) -> bool:
    try:
        return first_undefined(field, term, part.k, part.first) is None
    except NotHolonomic:
        return False


def _through_recurrence(part: Part, x: Symbol) -> Expr:
    field, k, first = KernelField(integers=(part.k,)), part.k, part.first
    field.expect_angles(part.coefficient)
    terms = terms_from(field, part.coefficient, k, first)
    if (undefined := first_undefined(field, part.coefficient, k, first)) is not None:
        terms[undefined]  # raises DomainError, with the index and the cause
    operator, start = term_recurrence(field, part.coefficient, k, first)
    sequence = HolonomicSequence(
        operator.at(operator.x.value + first).cleared(), start - first, lambda i: terms[i + first]
    )
    return at_power(_Z**first * _closed_form(sequence, x), _Z, abs(part.slope))


def generating_function(sequence: HolonomicSequence, x: Symbol) -> Expr:
    """sum(sequence[k]*x**k) in closed form. Raises `NoClosedForm`, with an `Equation` and the first coefficients."""
    return _restored(tidy(_closed_form(sequence, x), _Z), x, 1, x)


def _in_own_field(sequence: HolonomicSequence) -> HolonomicSequence:
    """A copy in a field that has the small variable, and none of the kernels of the term."""
    source, field = sequence.field, KernelField(_Z, (sequence.k,))

    def moved(value: Scalar) -> Scalar:
        return field.read(source.to_expr(value, factored=False))

    operator = ShiftOperator(field, sequence.k, map(moved, sequence.operator.coefficients))
    return HolonomicSequence(operator, sequence.start, lambda i: moved(sequence[i]))


def _problem_of(sequence: HolonomicSequence) -> Problem:
    """The indices at which the recurrence fails, negative ones included, give the right side."""
    field, order = sequence.field, sequence.operator.order
    boundary = [
        field.sum(dense.evaluate(p, mpq(k)) * sequence[k + i] for i, p in enumerate(sequence.polynomials))
        for k in range(-order, sequence.start)
    ]

    def series(limit: mpq) -> Puiseux:
        return Puiseux([sequence[i] for i in range(ceiling(mpq(limit)))], mpq(0), 1, limit)

    rhs = field.polynomial(boundary, field.symbol(_Z)) if any(boundary) else dense.ZERO
    return Problem(re_to_de(sequence.operator, _Z), rhs, series)


def _closed_form(sequence: HolonomicSequence, x: Symbol) -> Expr:
    """By preference: named functions, a real `hyper`, an `Integral`, and a `hyper` with complex parameters."""
    sequence = _in_own_field(sequence)
    problem, field = _problem_of(sequence), sequence.field
    forms, converges = ClosedForms(problem), problem.singularities.is_regular_at_zero
    if converges and (result := forms.by_names()) is not None:
        return result
    terms = hypergeometric_decomposition(sequence)
    by_terms = None if terms is None else _by_terms(sequence, terms, x)
    if by_terms is not None and not _is_needlessly_complex(by_terms, sequence):
        return by_terms
    if converges and (result := forms.by_hyper() or forms.by_integral()) is not None:
        return result
    if by_terms is not None:
        return by_terms
    message = "found no closed form for the series"
    if not converges:
        certain = terms is not None and sum(_diverges(field, t, sequence.k) for t in terms) == 1
        message = f"the radius of convergence {'is' if certain else 'may be'} zero, and then the series has no sum"
    initial = [field.to_expr(sequence[i]) for i in range(max(sequence.determined_from, 1))]
    raise NoClosedForm(message, _equation_of(problem, x), initial)


def _equation_of(problem: Problem, x: Symbol) -> Equation:
    rhs, *coefficients = (
        substitute(problem.field.to_expr(c), {_Z: x}) for c in (problem.rhs, *problem.operator.coefficients)
    )
    return Equation(coefficients, rhs, x)


def _is_needlessly_complex(e: Expr, sequence: HolonomicSequence) -> bool:
    split = sequence.field.real_and_imaginary
    return I in e.walk() and not any(split(c)[1] for c in sequence.operator.coefficients)


def _diverges(field: KernelField, term: HypergeometricTerm, k: Symbol) -> bool:
    top, bottom = field.quotient_in(term.ratio, field.symbol(k))
    return len(top) > len(bottom) and not any(root >= term.start for root in integer_roots(field, top))


def _by_terms(sequence: HolonomicSequence, terms: list[HypergeometricTerm], x: Symbol) -> Expr | None:
    """The sum of the series of the hypergeometric terms, each by names or as `hyper`, and of the early corrections."""
    field, k = sequence.field, sequence.operator.x
    end = max(term.step * term.start + term.offset for term in terms)
    corrections = [sequence[i] for i in range(end)]
    total: Expr = ZERO
    for step, offset, start, ratio, value in [term for term in terms if term[-1]]:
        top, bottom = field.quotient_in(ratio, k)
        while step * (start - 1) + offset >= 0 and all(
            last := [dense.evaluate(p, mpq(start - 1)) for p in (top, bottom)]
        ):
            start, value = start - 1, value * last[1] / last[0]
        ratio, low = field.substitute(ratio, k, k.value + start), step * start + offset
        single = HolonomicSequence(sequence.operator.like([-ratio, dense.ONE]).cleared(), 0, lambda _: dense.ONE)
        if _diverges(field, HypergeometricTerm(step, offset, 0, ratio, value), sequence.k):
            return None
        problem = _problem_of(single)
        is_new = (len(terms) > 1 or step > 1) and problem.singularities.is_regular_at_zero
        form = (ClosedForms(problem).by_names() if is_new else None) or as_hyper(field, ratio, sequence.k, _Z)
        if form is None:
            return None
        total += field.to_expr(value) * _Z**low * at_power(form, _Z, step)
        for j, i in enumerate(range(low, end, step)):
            corrections[i] -= value * single[j]
    return add(total, *[field.to_expr(c) * _Z**i for i, c in enumerate(corrections)])


def from_equation(coefficients: list[Expr], frame: Frame, truncate: Callable[[Expr], Expr]) -> Expr:
    """The solution of a homogeneous equation in x whose series in a frame has the truncations that are given."""
    field, frame = KernelField(_Z), frame._replace(t=_Z)
    expander = RootSumExpander(field)
    operator = DifferentialOperator(field, _Z, [field.read(substitute(c, {frame.x: _Z})) for c in coefficients])
    operator = changed_variable(operator, field.read(frame.localised(frame.x)))

    def series(order: mpq) -> Puiseux:
        return expander.expand(frame.localised(truncate(field.to_expr(mpq(order)))), order)

    problem = Problem(operator, dense.ZERO, series, expander)
    forms = ClosedForms(problem)
    if problem.singularities.is_regular_at_zero:
        for method in (forms.by_names, forms.by_hyper, forms.by_integral):
            if (result := method()) is not None:
                return _restored(tidy(result, _Z), frame.base, frame.direction, frame.x)
    initial = [field.to_expr(c) for c in problem.initial.coefficients]
    raise NoClosedForm("found no closed form for the series", Equation(coefficients, ZERO, frame.x), initial)


def equation_of_recurrence(operator: ShiftOperator, start: int | None, x: Symbol) -> DifferentialOperator:
    """The homogeneous equation of sum(a(k)*x**k) over k >= 0, for a recurrence that holds from `start` on.

    As in the paper, a factor k - j makes the recurrence true at each index j where it could fail. Without a start
    it is taken to hold at every integer, unless that leaves no power series but zero.
    """
    field, polynomials = operator.field, operator.polynomials()
    if start is None:
        plain = re_to_de(operator, x).primitive()
        if any(root >= 0 for root in integer_roots(field, indicial_polynomial(plain))):
            return plain
    failing = [
        j
        for j in range(-operator.order, start or 0)
        if any(dense.evaluate(p, mpq(j)) for p in polynomials[max(-j, 0) :])
    ]
    factor = prod((operator.x.value - j for j in failing), start=dense.ONE)
    return re_to_de(operator.like(c * factor for c in operator.coefficients), x).primitive()
