"""The generalised exponents of a differential operator at its singular points, from Newton polygons."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from gmpy2 import mpq

from ...core.caching import cached_property
from ...poly import dense
from ...poly.algebraic import irreducible_factors, polynomial_gcd
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import as_int
from ..kernels.field import KernelField
from ..operators.local import EulerForm, euler_form, twisted
from ..operators.ore import DifferentialOperator
from .real_factors import explicit_roots, real_factors


class Exponent(NamedTuple):
    """A solution that starts with exp(sum(c*s**-n for n, c in polar)) * s**power, in the local variable s."""

    polar: tuple[tuple[int, Scalar], ...]
    power: Scalar


class Point(NamedTuple):
    """The exponents at the roots of `factor`. The operator raises the valuation of a generic power by `shift`.

    `missing` counts the exponents that are not listed, and `ramification` is the root of s that some of them need.
    """

    factor: Dense
    exponents: list[Exponent]
    shift: int
    missing: int
    ramification: int = 1

    def powers(self) -> list[Scalar]:
        """The exponents without a polar part."""
        return [e.power for e in self.exponents if not e.polar]

    def classes(self) -> list[Exponent]:
        """The least exponent of each class modulo the integers."""
        found: list[Exponent] = []
        for e in self.exponents:
            for i, known in enumerate(found):
                if known.polar == e.polar and (step := as_int(e.power - known.power)) is not None:
                    found[i] = e if step < 0 else known
                    break
            else:
                found.append(e)
        return found


def _edges(form: EulerForm) -> Iterator[tuple[mpq, Dense]]:
    """The slopes of the Newton polygon, from 0 upwards, with their characteristic polynomials."""
    points = {(i, j): c for j, p in form.items() for i, c in enumerate(p) if c}
    heights = dict(sorted(points, reverse=True))
    indicial = form[min(form)]
    corner = len(indicial) - 1
    yield ZERO, indicial
    while later := [((j - heights[corner]) / (i - corner), -i) for i, j in heights.items() if i > corner]:
        slope, end = min(later)
        yield slope, [points.get((corner + i, heights[corner] + slope * i), ZERO) for i in range(1 - end - corner)]
        corner = -end


def _exponents(field: KernelField, form: EulerForm, below: int | None = None) -> tuple[list[Exponent], int]:
    found, ramification = [], 1
    for slope, polynomial in _edges(form):
        if below is not None and slope >= below:
            break
        if not slope:
            found += [Exponent((), root) for root in explicit_roots(field, polynomial)]
        elif slope.denominator > 1:
            ramification = lcm(ramification, int(slope.denominator))
        else:
            for root in dict.fromkeys(explicit_roots(field, polynomial)):
                rest, inner = _exponents(field, twisted(form, [(-slope, root)]), int(slope))
                found += [Exponent(((int(slope), -root / slope), *e.polar), e.power) for e in rest]
                ramification = lcm(ramification, inner)
    return found, ramification


def multiplicity(polynomial: Dense, factor: Dense) -> tuple[int, Dense]:
    """How often the factor divides a non-zero polynomial, and the rest modulo the factor."""
    count = 0
    while not (division := dense.divide(polynomial, factor))[1]:
        polynomial, count = division[0], count + 1
    return count, division[1]


class Singularities:
    """The local data of an operator with polynomial coefficients, each computed when it is first needed."""

    def __init__(self, operator: DifferentialOperator) -> None:
        self.field, self.order = operator.field, operator.order
        self.polynomials = operator.polynomials()
        self.form = euler_form(self.polynomials)

    def _point(self, factor: Dense, form: EulerForm) -> Point:
        exponents, ramification = _exponents(self.field, form)
        return Point(factor, exponents, int(min(form)), self.order - len(exponents), ramification)

    @cached_property
    def step(self) -> int:
        """The largest g for which the operator is one in x**g."""
        low = min(self.form)
        return gcd(*[int(j - low) for j in self.form]) or 1

    @property
    def is_regular_at_zero(self) -> bool:
        return len(self.form[min(self.form)]) > self.order

    def is_apparent(self, exponent: mpq) -> bool:
        """Whether an exponent at 0 seems to come from a polynomial factor of the series coefficients.

        Such a factor stands, with a shift, at both ends of their recurrence.
        """
        low, high = min(self.form), max(self.form)
        return not dense.evaluate(self.form[high], exponent - (high - low) - self.step)

    @cached_property
    def zero(self) -> Point:
        return self._point([ZERO, ONE], self.form)

    @cached_property
    def infinity(self) -> Point:
        """In the local variable 1/x."""
        return self._point([], {-j: dense.compose(p, [ZERO, -ONE]) for j, p in reversed(self.form.items())})

    @cached_property
    def finite(self) -> list[Point]:
        """The singular points other than 0 and infinity, by irreducible factors."""
        top = self.polynomials[-1]
        factors = irreducible_factors(self.field, top[dense.valuation(top) :])
        return [self.at(-g[0]) if len(g) == 2 else self._at_conjugates(g) for g, _ in factors]

    def unsolved_rates(self) -> Iterator[tuple[int, Dense]]:
        """Each n and p with solutions like exp(r*x**n/n) at infinity, for roots r of p that are not explicit."""
        for slope, polynomial in _edges({-j: p for j, p in reversed(self.form.items())}):
            if slope and slope.denominator == 1:
                factors = irreducible_factors(self.field, polynomial)
                yield from ((int(slope), p) for p, _ in factors if not real_factors(self.field, p))

    def at(self, root: Scalar) -> Point:
        return self._point([-root, ONE], euler_form([dense.shift(p, root) for p in self.polynomials]))

    def _at_conjugates(self, factor: Dense) -> Point:
        """Only the exponents that lie in the ground field, and so are the same at all roots of the factor."""
        local = {i: multiplicity(p, factor) for i, p in enumerate(self.polynomials) if p}
        shift = min(count - i for i, (count, _) in local.items())
        components: list[Dense] = [[] for _ in factor[1:]]
        falling = [ONE]
        for i in range(self.order + 1):
            if i in local and local[i][0] - i == shift:
                residue = dense.mul(local[i][1], dense.power(dense.derivative(factor), local[i][0]))
                for j, c in enumerate(dense.divide(residue, factor)[1]):
                    components[j] = dense.add(components[j], dense.scale(falling, c))
            falling = dense.mul(falling, [mpq(-i), ONE])
        common = reduce(lambda a, b: polynomial_gcd(self.field, a, b), components)
        exponents = [Exponent((), root) for root in explicit_roots(self.field, common)]
        return Point(factor, exponents, shift, self.order - len(exponents))
