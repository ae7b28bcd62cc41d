"""Hypergeometric and m-fold hypergeometric solutions of a recurrence, by van Hoeij's method carried over to step m.

An m-fold solution is y(k) = P[k mod m](k)*b(k) with polynomials P, where b(k + 1) = q[k mod m](k)*b(k). A type at
infinity and a valuation growth for each singularity and residue fix the rational functions q. Fuchs's relations
discard most choices and bound the degrees of P, a test modulo a prime discards the rest, and what is left is solved
exactly. No recurrence for a section is ever computed.

Constants and singularities may lie in the field of the coefficients or be quadratic over it. Past that, only the
radicals that an m-fold solution implies are found.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, combinations_with_replacement, islice, product
from random import Random
from typing import NamedTuple

from gmpy2 import invert, mpq

from ...core.caching import cached_property
from ...core.limits import checkpoint
from ...linalg.modular import Echelon
from ...linalg.systems import kernel
from ...poly import dense, modular
from ...poly.algebraic import irreducible_factors
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import as_int, common_denominator, integer_power, joint_support, support
from ...poly.images import images
from ...poly.modular import Residues, radicals
from ..operators.ore import ShiftOperator
from .growth import Singularity, residues, singularities
from .infinity import Edge, edges, exponents
from .polynomial import polynomial_solutions

_MAX_CHOICES = 20_000  # of growths, for one type at infinity
_MAX_TRIALS = 400  # of those that pass Fuchs's relations
_MAX_UNKNOWNS = 500  # coefficients of the polynomials
_MAX_QUADRATICS = 3  # singularities that are split at once

Growths = tuple[int, ...]  # at one singularity, for each residue
Factors = list[tuple[int, int, int]]  # (number of the singularity, t, e) for factor(k - t)**e


class Family(NamedTuple):
    """The solutions P[k mod m](k)*b(k), for each list P in `basis`, where b(k + 1) = quotients[k mod m](k)*b(k).

    The quotients have no integer zero or pole from `start` on.
    """

    quotients: list[Scalar]
    basis: list[list[Dense]]
    start: int


class Search:
    """The local data of one operator, shared by the searches for all m."""

    def __init__(self, operator: ShiftOperator) -> None:
        low = dense.valuation(operator.coefficients)
        self.operator = operator.like(operator.coefficients[low:]).at(operator.x.value - low).primitive()
        self.field, self.order = operator.field, self.operator.order
        self.polynomials = self.operator.polynomials()
        self._edges = list(edges(self.polynomials))
        self._constants: dict[tuple[int, int], list[Dense]] = {}

    @cached_property
    def _singularities(self) -> list[Singularity] | None:
        return singularities(self.field, self.polynomials)

    def ratios(self, algebraic: bool) -> list[Scalar]:
        """The ratios of the solutions in `families` for m = 1."""
        found = []
        for family in self.families(1, algebraic):
            polynomials = [self.field.polynomial(p, self.operator.x) for (p,) in family.basis]
            found += [family.quotients[0] * self.operator.sigma(p) / p for p in polynomials]
        return found

    def families(self, m: int, algebraic: bool, square_roots: bool = True) -> Iterator[Family]:
        """The m-fold solutions that need no new algebraic number, or else those that do.

        Without `square_roots`, those are left out that are 2*m-fold solutions with no new algebraic number.
        """
        for i, edge in enumerate(self._edges):
            if m % edge.slope.denominator or m >= len(edge.characteristic):
                continue
            if (i, m) not in self._constants:
                factors = irreducible_factors(
                    self.field, edge.constants(self.field, m), joint_support(chain(*self.polynomials))
                )
                self._constants[i, m] = [g for g, _ in factors]
            for g in self._constants[i, m]:
                if len(g) > (3 if algebraic else 2):
                    continue
                known = algebraic and (len(g) == 2 or not (square_roots or g[1]))
                if not known or self._has_conjugates:
                    for c in self.field.quadratic_roots(g):
                        yield from self._of_type(edge, m, c, algebraic, known)

    @property
    def _has_conjugates(self) -> bool:
        return any(len(p.factor) > 2 and p.growths[0] < p.growths[-1] for p in self._singularities or ())

    def _of_type(self, edge: Edge, m: int, c: Scalar, algebraic: bool, seen_before: bool) -> Iterator[Family]:
        """`seen_before` leaves out the solutions that treat all conjugate singularities alike."""
        if (points := self._singularities) is None:
            return
        groups = self._split(points, c) if algebraic else [[point] for point in points]
        if seen_before and len(groups) == sum(map(len, groups)):
            return
        trial = _Trial(self, edge, m, c, [point for group in groups for point in group])
        owners = [i for i, group in enumerate(groups) for _ in group]
        for choice, degrees, factors in islice(trial.candidates(), _MAX_TRIALS):
            if seen_before and len(set(zip(owners, choice))) == len(groups):
                continue
            if trial.has_solution(factors, degrees):
                yield from self._solved(trial.points, c, choice, factors, degrees)

    def _split(self, points: list[Singularity], c: Scalar) -> list[list[Singularity]]:
        """Each singularity as its conjugates, where those could have different growths."""
        groups, quadratics = [], 0
        for point in points:
            pieces = [point.factor]
            if point.growths[0] < point.growths[-1]:
                if support(c) & self.field.algebraic:
                    pieces = [g for g, _ in irreducible_factors(self.field, point.factor, support(c))]
                if len(pieces) == 1 and len(point.factor) == 3 and (quadratics := quadratics + 1) <= _MAX_QUADRATICS:
                    pieces = [[-root, ONE] for root in self.field.quadratic_roots(point.factor)]
            groups.append([point._replace(factor=g) for g in pieces])
        return groups

    def _solved(
        self,
        points: list[Singularity],
        c: Scalar,
        choice: Sequence[Growths],
        factors: list[Factors],
        degrees: list[int],
    ) -> Iterator[Family]:
        """The family of one choice, and those of the same choice with the residues renamed."""
        field, k, m = self.field, self.operator.x, len(factors)
        quotients, start = [c if s == m - 1 else ONE for s in range(m)], 0
        for s, powers in enumerate(factors):
            for i, t, e in powers:
                g = dense.shift(points[i].factor, -t)
                quotients[s] *= integer_power(field.polynomial(g, k), e)
                if len(g) == 2 and (root := as_int(-g[0])) is not None:
                    start = max(start, root + 1)
        if basis := self._polynomials(quotients, degrees):
            for s in range(len(set(_rotations(choice, m)))):
                yield Family(quotients[s:] + quotients[:s], [p[s:] + p[:s] for p in basis], start)

    def _polynomials(self, quotients: list[Scalar], degrees: list[int]) -> list[list[Dense]]:
        field, k, m = self.field, self.operator.x, len(quotients)
        twisted = []
        for s in range(m):
            row, ratio = [], ONE
            for i, c in enumerate(self.operator.coefficients):
                row.append(c * ratio)
                ratio *= field.substitute(quotients[(s + i) % m], k, k.value + i) if i < self.order else ONE
            twisted.append(row)
        if m == 1:
            return [[field.coefficients(y, k)] for y, _ in polynomial_solutions(self.operator.like(twisted[0]))]
        unknowns = [(s, d) for d in range(max(degrees) + 1) for s in range(m) if d <= degrees[s]]
        rows = []
        for s, row in enumerate(twisted):
            columns: dict[tuple[int, int], Dense] = {unknown: [] for unknown in unknowns}
            for i, numerator in enumerate(common_denominator(row)[0]):
                image, j = field.coefficients(field.fraction(numerator), k), (s + i) % m
                for d in range(degrees[j] + 1 if numerator else 0):
                    columns[j, d] = dense.add(columns[j, d], image)
                    image = dense.mul(image, [mpq(i), ONE])
            height = max(map(len, columns.values()))
            rows += [[p[n] if n < len(p) else ZERO for p in columns.values()] for n in range(height)]
        return [
            [dense.trimmed(c for (j, _), c in zip(unknowns, vector) if j == s) for s in range(m)]
            for vector in kernel(field, rows, len(unknowns))
        ]


def _rotations(choice: Sequence[Growths], m: int) -> Iterator[tuple[Growths, ...]]:
    return (tuple(growths[s:] + growths[:s] for growths in choice) for s in range(m))


def _arrangements(growths: Growths) -> Iterator[Growths]:
    """The distinct permutations of a sorted tuple."""
    if not growths or growths[0] == growths[-1]:
        yield growths
        return
    for i, first in enumerate(growths):
        if not i or first != growths[i - 1]:
            yield from ((first, *rest) for rest in _arrangements(growths[:i] + growths[i + 1 :]))


class _Trial:
    """One type at infinity, with y(k + m)/y(k) ~ c*k**(m*slope), modulo a prime that has the m-th roots of c."""

    def __init__(self, search: Search, edge: Edge, m: int, c: Scalar, points: list[Singularity]) -> None:
        self.m, self.points, self.slope, self.order = m, points, edge.slope, search.order
        needed = [[c], edge.characteristic, *search.polynomials, *[point.factor for point in points]]
        for image in images(search.field, joint_support(chain(*needed))):
            reduced = residues(image, needed) if (image.prime - 1) % m == 0 else None
            if reduced and (roots := radicals(reduced[0][0], m, image.prime)):
                break
        assert reduced
        self.p, self.c = image.prime, reduced[0][0]
        self.rows, self.factors = reduced[2 : self.order + 3], reduced[self.order + 3 :]
        self.exponents = [exponents(self.rows, edge, reduced[1], z, self.p) for z in roots]
        self.is_possible = all(self.exponents)
        self._origin = Random(0).randrange(self.p)
        self._values = [[int(i == j) for j in range(self.order)] for i in range(self.order)]

    def candidates(self) -> Iterator[tuple[tuple[Growths, ...], list[int], list[Factors]]]:
        """The choices that pass Fuchs's relations, up to rotation, with the degrees of P and the factors of q."""
        m, p, parts = self.m, self.p, {}
        for choice in islice(self._choices() if self.is_possible else (), _MAX_CHOICES):
            checkpoint()
            if choice is None or any(rotated < choice for rotated in _rotations(choice, m)):
                continue
            for i, growths in enumerate(choice):
                if (i, growths) not in parts:
                    parts[i, growths] = self._contribution(i, growths)
            chosen = [parts[pair] for pair in enumerate(choice)]
            offset = int(self.slope * m) * (m - 1) * (p + 1) // 2 - sum(second for second, _ in chosen)
            matches = [
                [n for d in values if abs(n := int(modular.symmetric(m * d + offset, p))) < 1 << 32]
                for values in self.exponents
            ]
            if not all(matches):
                continue
            factors = [[power for _, powers in chosen for power in powers[s]] for s in range(m)]
            degree, degrees = mpq(max(map(max, matches)), m), []
            for powers in factors:
                degrees.append(degree)
                degree += self.slope - sum(e * (len(self.factors[i]) - 1) for i, _, e in powers)
            bounds = [max(-1, int(d // 1)) for d in degrees]
            if 0 < sum(bounds) + m <= _MAX_UNKNOWNS:
                yield choice, bounds, factors

    def _choices(self) -> Iterator[tuple[Growths, ...] | None]:
        """The growths of a solution interlace those of the operator, and add up to its degree. None counts as work."""
        m, options = self.m, []
        for point in self.points:
            lows, highs = point.growths[:m], point.growths[-m:]
            sorted_growths = combinations_with_replacement(range(lows[0], highs[-1] + 1), m)
            options.append(
                [g for g in islice(sorted_growths, _MAX_CHOICES) if all(a <= e <= b for a, e, b in zip(lows, g, highs))]
            )
        for multisets in product(*options):
            if sum(sum(g) * (len(f) - 1) for g, f in zip(multisets, self.factors)) == self.slope * m:
                yield from product(*[islice(_arrangements(g), _MAX_CHOICES) for g in multisets])
            else:
                yield None

    def _contribution(self, i: int, growths: Growths) -> tuple[int, list[Factors]]:
        """One singularity's share of the term in 1/k of b(k + m)/b(k) on residue 0, and its factors of each q."""
        m, point, g = self.m, self.points[i], self.factors[i]
        second = 0
        factors: list[Factors] = [[] for _ in range(m)]
        for t in range(point.low - 1, point.low + len(point.left)):
            jumps = {growth: point.bound(growth, t + 1) - point.bound(growth, t) for growth in set(growths)}
            for s in range(m):
                if e := jumps[growths[(t - s) % m]]:
                    factors[s].append((i, t, e))
                    second += e * (g[-2] + (len(g) - 1) * (s - t))
        return second, factors

    def has_solution(self, factors: list[Factors], degrees: list[int]) -> bool:
        """Whether some solution y makes high differences of y/b vanish on every residue."""
        m, p, count = self.m, self.p, self.order + 2 * self.m
        length = count + m * (max(degrees) + 1)
        values, scales = self._fundamental(length), [1]
        for n in range(length):
            scale = scales[-1] * invert(self.c, p) if n % m == m - 1 else scales[-1]
            for i, t, e in factors[n % m]:
                scale *= pow(modular.evaluate(self.factors[i], self._origin + n - t, p), -e, p)
            scales.append(int(scale % p))
        echelon = Echelon(p)
        for n in range(count):
            row, weight, depth = [0] * self.order, 1, degrees[n % m] + 1
            for j in range(depth + 1):
                factor = weight * scales[n + m * j] % p
                row = [x + factor * y for x, y in zip(row, values[n + m * j])]
                weight = -weight * (depth - j) // (j + 1)
            if echelon.insert(row) and len(echelon.rows) == self.order:
                return False
        return True

    def _fundamental(self, length: int) -> list[Residues]:
        """The first values of a basis of all solutions, from the origin on."""
        p, values = self.p, self._values
        while len(values) < length:
            checkpoint()
            n = len(values) - self.order
            *lower, top = (modular.evaluate(row, self._origin + n, p) for row in self.rows)
            new, factor = [0] * self.order, -pow(top, -1, p)
            for c, row in zip(lower, values[n:]):
                if c:
                    new = [x + c * y for x, y in zip(new, row)]
            values.append([x * factor % p for x in new])
        return values
