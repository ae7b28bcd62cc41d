"""The paper's Convert: term -> recurrence -> differential equation -> closed form, which is proved."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ...core.calculus import expand
from ...core.errors import NoClosedForm, NotHolonomic
from ...core.expr import Call, Expr, Symbol, add, terms_of
from ...core.heads import has_call
from ...core.length import operations
from ...core.substitution import substitute
from ..differential.generating import closed_form_of_sequence
from ..differential.small_variable import Z, restored
from ..differential.tidy import at_power, tidy
from ..kernels.field import KernelField
from ..recurrences.sequence import HolonomicSequence
from ..summation.power_sum_parts import (
    Part,
    branch_arguments,
    inverse_of_linear,
    is_opposite,
    oriented,
    parts_of,
    sums_in,
)
from ..summation.term_sequences import first_undefined, term_sequence
from ..truncated.frame import positive_powers

_MOST_SUMMANDS = 8  # of a coefficient, that are tried one by one


def convert(series: Expr, x: Symbol, positive: Expr | None = None) -> Expr:
    """The closed form of an expression in which power sums stand, on the side where their base is positive.

    It is the other side if minus the base is given as `positive`, or stands in a root or a logarithm.
    """
    hints = [positive] if positive is not None else branch_arguments(series, x)
    parts = {whole: [oriented(part, hints) for part in parts_of(whole, x)] for whole in sums_in(series, x)}
    frames = list(dict.fromkeys((part.base, part.direction) for listed in parts.values() for part in listed))
    if len(frames) == 1:
        ((base, direction),) = frames
        inverse = inverse_of_linear(base, x, Z**direction)
        if inverse is not None and not any(is_opposite(hint, base) for hint in hints):
            return restored(_all_in_small_variable(series, parts, x, inverse), base, direction, x)
    return _sum_by_sum(series, parts, x)


def _all_in_small_variable(series: Expr, parts: dict[Call, list[Part]], x: Symbol, inverse: Expr) -> Expr:
    """With `inverse` in place of x, so that loose terms and prefactors can merge with the sums."""
    closed = {whole: add(*[p.prefactor * _sum_of(p, x) for p in listed]) for whole, listed in parts.items()}
    return tidy(positive_powers(substitute(substitute(series, closed), {x: inverse}), Z), Z)


def _sum_by_sum(series: Expr, parts: dict[Call, list[Part]], x: Symbol) -> Expr:
    closed = {
        whole: add(*[p.prefactor * restored(tidy(_sum_of(p, x), Z), p.base, p.direction, x) for p in listed])
        for whole, listed in parts.items()
    }
    return tidy(substitute(series, closed), x, positive=False)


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
    sequence = term_sequence(part.coefficient, part.k, part.first)
    return at_power(Z**part.first * closed_form_of_sequence(sequence, x), Z, abs(part.slope))


def generating_function(sequence: HolonomicSequence, x: Symbol) -> Expr:
    """sum(sequence[k]*x**k) in closed form. Raises `NoClosedForm`, with an `Equation` and the first coefficients."""
    return restored(tidy(closed_form_of_sequence(sequence, x), Z), x, 1, x)
