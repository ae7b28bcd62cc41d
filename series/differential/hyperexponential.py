"""Rational and hyperexponential solutions, from all choices of one generalised exponent at each singular point."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice, product
from typing import NamedTuple

from ...core.limits import checkpoint
from ...poly import dense
from ...poly.dense import ONE, ZERO, Scalar
from ...poly.fractions import as_int, integer_power
from ..kernels.field import KernelField
from .ansatz import particular, solve_ansatz
from .exponents import Exponent, Point, multiplicity
from .primitives import arctangent
from .problem import Problem
from .real_factors import roots_of

_MOST_CHOICES = 2000
_LARGEST_DEGREE = 400  # of a polynomial factor that is looked for


class Choice(NamedTuple):
    """A factor of a solution: its degree at infinity, and a function that builds it."""

    degree: Scalar
    build: Callable[[], Scalar]


def _unit(problem: Problem, point: Point) -> Scalar:
    """The factor of a finite point, scaled to be positive just right of 0."""
    lowest = point.factor[dense.valuation(point.factor)]
    return problem.field.polynomial(point.factor, problem.operator.x) / lowest


def rational_solution(problem: Problem) -> Scalar | None:
    """One rational solution of the equation with its right side."""
    if not problem.rhs:
        return ZERO
    local, rhs = problem.singularities, problem.field.coefficients(problem.rhs, problem.operator.x)

    def least(point: Point, valuation: int) -> int:
        return min([valuation - point.shift, *[n for e in point.powers() if (n := as_int(e)) is not None]])

    factor, degree = ONE, -least(local.infinity, 1 - len(rhs))
    for point in (local.zero, *local.finite):
        exponent = least(point, multiplicity(rhs, point.factor)[0])
        factor *= integer_power(_unit(problem, point), exponent)
        degree -= exponent * (len(point.factor) - 1)
    if degree > _LARGEST_DEGREE:
        return None
    found = particular(solve_ansatz(problem.operator, [factor], range(degree + 1), [problem.rhs]))
    return None if found is None else found[0]


def _power(field: KernelField, base: Scalar, exponent: Scalar) -> Scalar:
    n = as_int(exponent)
    return field.exp(exponent * field.log(base)) if n is None else integer_power(base, n)


def _polar(problem: Problem, point: Point, exponent: Exponent) -> Scalar:
    """The polar part as a function of x; it vanishes at 0 unless 0 is its pole."""
    x = problem.operator.x.value
    if not point.factor:
        return problem.field.sum(c * x**n for n, c in exponent.polar)
    start = point.factor[0]
    return problem.field.sum(c / (x + start) ** n - (c / start**n if start else ZERO) for n, c in exponent.polar)


def _choices(problem: Problem, point: Point) -> list[Choice]:
    field, classes = problem.field, point.classes()
    if len(point.factor) == 3 and (point.missing or len(classes) > 1):
        first, second = (problem.singularities.at(root) for root in roots_of(field, point.factor))
        return [_pair(problem, point, first, a, second, b) for a in first.classes() for b in second.classes()]

    def single(e: Exponent) -> Choice:
        return Choice(
            e.power * (len(point.factor) - 1),
            lambda: _power(field, _unit(problem, point), e.power) * field.exp(_polar(problem, point, e)),
        )

    return [single(e) for e in classes]


def _pair(problem: Problem, both: Point, first: Point, a: Exponent, second: Point, b: Exponent) -> Choice:
    """Different exponents at the two roots of a quadratic. Complex roots give an arctangent in place of logarithms."""
    field = problem.field

    def build() -> Scalar:
        result = field.exp(_polar(problem, first, a) + _polar(problem, second, b))
        width = field.real_and_imaginary(first.factor[0] - second.factor[0])[1] / (2 * both.factor[0])
        if a.power != b.power and not width:
            return (
                result * _power(field, _unit(problem, first), a.power) * _power(field, _unit(problem, second), b.power)
            )
        if a.power != b.power:
            angle = arctangent(field, -width, both.factor[1] / both.factor[0], problem.operator.x.value)
            result *= field.exp((a.power - b.power) * field.imaginary_unit * angle)
        return result * _power(field, _unit(problem, both), (a.power + b.power) / 2)

    return Choice(a.power + b.power, build)


def hyperexponential_solutions(problem: Problem) -> list[list[Scalar]]:
    """Solutions of the homogeneous equation, each alone or, for a conjugate pair, as real and imaginary part."""
    field, local = problem.field, problem.singularities
    is_real = not any(field.real_and_imaginary(c)[1] for c in problem.operator.coefficients)
    options = [_choices(problem, point) for point in (local.zero, *local.finite)]
    groups: list[list[Scalar]] = []
    conjugates = set()
    for far, chosen in product(local.infinity.classes(), islice(product(*options), _MOST_CHOICES)):
        checkpoint()
        degree = as_int(-far.power - field.sum(choice.degree for choice in chosen))
        if degree is None or not 0 <= degree <= _LARGEST_DEGREE:
            continue
        factor = field.exp(_polar(problem, local.infinity, far))
        for choice in chosen:
            factor *= choice.build()
        if factor in conjugates:
            continue
        if is_real and (split := field.real_and_imaginary(factor))[1]:
            conjugates.add(2 * split[0] - factor)
        for y, _ in solve_ansatz(problem.operator, [factor], range(degree + 1)):
            groups.append([part for part in (field.real_and_imaginary(y) if is_real else [y]) if part])
    return groups
