"""The local types of a recurrence at infinity: solutions with y(k + 1)/y(k) = z*k**slope*(1 + d/k + ...)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from ...core.integers import prime_factors
from ...poly import dense, modular
from ...poly.algebraic import polynomial_gcd
from ...poly.dense import ZERO, Dense
from ...poly.fractions import Tower
from ...poly.modular import Residues


class Edge(NamedTuple):
    """An edge of the Newton polygon. The values of z are the roots of `characteristic`."""

    slope: mpq
    characteristic: Dense

    def constants(self, tower: Tower, m: int) -> Dense:
        """The polynomial of those c for which all m-th roots of c are values of z."""
        common: Dense = []
        for s in range(m):
            if len(common := polynomial_gcd(tower, common, dense.trimmed(self.characteristic[s::m]))) == 1:
                break
        return common


def edges(polynomials: Sequence[Dense]) -> Iterator[Edge]:
    """The edges of the upper hull of the points (shift, degree)."""
    points, i = {i: len(p) for i, p in enumerate(polynomials) if p}, 0
    while i < len(polynomials) - 1:
        slopes = {j: mpq(points[i] - degree, j - i) for j, degree in points.items() if j > i}
        slope = min(slopes.values())
        on_edge = [i] + [j for j in slopes if slopes[j] == slope]
        yield Edge(slope, [polynomials[j][-1] if j in on_edge else ZERO for j in range(i, on_edge[-1] + 1)])
        i = on_edge[-1]


def _roots(a: Residues, p: int) -> list[int]:
    """The distinct roots modulo p."""
    a = modular.monic(a, p)
    if len(a) <= 3:
        root = None if len(a) == 1 else -a[0] % p if len(a) == 2 else modular.root(a, p)
        return [] if root is None else [root] if len(a) == 2 else sorted({root, (-a[1] - root) % p})
    linear = modular.gcd(a, modular.sub(modular.power([0, 1], p, a, p), [0, 1], p), p)
    return [-g[0] % p for g in modular.equal_degree(linear, 1, p, Random(0))] if len(linear) > 1 else []


def radicals(c: int, m: int, p: int) -> list[int]:
    """All m of the m-th roots of c modulo p; none unless they all exist."""
    if (p - 1) % m or pow(c, (p - 1) // m, p) != 1:
        return []
    primes = [int(q) for q, multiplicity in prime_factors(m) for _ in range(multiplicity)]
    for q in primes:
        c = 1 if c == 1 else _roots([-c % p, *[0] * (q - 1), 1], p)[0]
    base = next(b for b in range(2, p) if all(pow(b, (p - 1) // q, p) != 1 for q in primes))
    return [c * pow(base, i * (p - 1) // m, p) % p for i in range(m)]


def exponents(rows: Sequence[Residues], edge: Edge, characteristic: Residues, z: int, p: int) -> list[int]:
    """The values of d for one z, modulo p: the indicial roots once z**k*gamma(k)**slope is divided out."""
    multiplicity = 0
    while not modular.evaluate(characteristic, z, p):
        characteristic, multiplicity = modular.derivative(characteristic, p), multiplicity + 1
    rise, run = int(edge.slope.numerator), int(edge.slope.denominator)
    heights = {i: run * len(row) + rise * i for i, row in enumerate(rows) if row}
    top, length = max(heights.values()), multiplicity + 1
    binomials = [1]
    for n in range(1, length):
        binomials.append(binomials[-1] * (rise - run * (n - 1)) * pow(run * n, -1, p) % p)
    # differences[j][e] belongs to the j-th difference, and lies e/run powers of k below the top.
    differences = [[0] * (run * length) for _ in range(length)]
    twist = [1]
    for i, row in enumerate(rows):
        for n, c in enumerate(modular.mul(row[: -length - 1 : -1], twist, p)[:length] if row else ()):
            if (e := top - heights[i] + run * n) < run * length:
                for j in range(length):
                    differences[j][e] += comb(i, j) * c
        twist = modular.mul(twist, [z * b * i**n % p for n, b in enumerate(binomials)], p)[:length]
    terms = [(e + run * j, j, c) for j, series in enumerate(differences) for e, c in enumerate(series) if c % p]
    leading = {j: c for depth, j, c in terms if depth == min(terms)[0]}
    indicial: Residues = []
    falling = [1]
    for j in range(length):
        indicial = modular.add(indicial, [leading.get(j, 0) * c for c in falling], p)
        falling = modular.mul(falling, [-j % p, 1], p)
    return _roots(indicial, p)
