"""Zippel's sparse modular gcd, whose cost follows the number of terms and not the number of variables."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from math import prod
from operator import mul
from random import Random

from gmpy2 import mpz

from ..core.limits import checkpoint
from . import modular, sparse
from .kronecker import height
from .sparse import BITS, SLOT, Poly


def gcd_candidates(a: Poly, b: Poly, main: int, lead: Poly) -> Iterator[Poly]:
    """Likely values of the gcd, scaled to have the leading coefficient `lead` in the variable `main`.

    No candidate has a lower degree in `main` than the gcd. Each uses a larger prime than the one before.
    """
    random = Random(len(a))
    for p in modular.large_primes(min(height(list(a.values())), height(list(b.values()))) + 8):
        if (image := _interpolate(a, b, main, lead, p, random)) is not None:
            yield {key: modular.symmetric(c, p) for key, c in image.items() if c}


def _monomial_value(key: int, point: dict[int, int], p: int) -> int:
    return prod(pow(point[i], e, p) for i, e in sparse.exponents(key) if i in point) % p


class _Terms:
    """The terms of a polynomial at the points start*ratio, start*ratio**2, ..., as a polynomial in `main`.

    All variables begin in `start`, with their values at the anchor, and move to `ratio` one by one.
    """

    def __init__(self, a: Poly, main: int, anchor: dict[int, int], p: int) -> None:
        self.p, self.keys = p, sorted(a, key=sparse.slot(main).__and__)
        degrees = self._exponents(main)
        self.ends = [bisect_right(degrees, d) for d in range(degrees[-1] + 1)]
        self.start, self.ratios = [a[key] for key in self.keys], [mpz(1)] * len(a)
        for i, value in anchor.items():
            self.start = self.times(self.start, i, value)

    def _exponents(self, i: int) -> list[int]:
        return [(key >> (i * BITS)) & SLOT for key in self.keys]

    def times(self, values: list[int], i: int, value: int) -> list[int]:
        """Each of the values times the power of `value` that variable i has in its term."""
        p, exponents = self.p, self._exponents(i)
        powers = {e: pow(value, e, p) for e in set(exponents)}
        return [v * powers[e] % p for v, e in zip(values, exponents)]

    def specialisations(self, values: list[int]) -> Iterator[list[int]]:
        p = self.p
        while True:
            checkpoint()
            values = [v * r % p for v, r in zip(values, self.ratios)]
            yield [sum(values[low:high]) % p for low, high in zip([0, *self.ends], self.ends)]


def _images(streams: list[Iterator[list[int]]], p: int) -> Iterator[list[int]]:
    """The scaled univariate gcds along those points; empty where a leading coefficient vanishes."""
    for a, b, lead in zip(*streams):
        yield modular.mul(modular.gcd(a, b, p), lead, p) if a[-1] and b[-1] else []


def _inverse_vandermonde(nodes: list[int], p: int) -> list[list[int]]:
    """The matrix that gives the c from the values sum(c[i]*nodes[i]**(j + 1))."""
    master = [1]
    for node in nodes:
        master = modular.mul(master, [-node % p, 1], p)
    rows = []
    for node in nodes:
        checkpoint()
        others = modular.divide(master, [-node % p, 1], p)[0]
        weight = pow(modular.evaluate(others, node, p) * node, -1, p)
        rows.append([c * weight % p for c in others])
    return rows


def _interpolate(a: Poly, b: Poly, main: int, lead: Poly, p: int, random: Random) -> Poly | None:
    """Bring in one variable at a time by Newton interpolation, assuming that zero coefficients stay zero."""
    others = [i for i in sparse.variables(sparse.support(a) | sparse.support(b)) if i != main]
    anchor = {i: random.randrange(2, p) for i in others}
    polys = [_Terms(f, main, anchor, p) for f in (a, b, lead)]
    first = next(_images([f.specialisations(f.start) for f in polys], p))
    result = sparse.from_integers(first, main)
    if len(first) <= 1:
        return lead if first else None
    ratio: dict[int, int] = {}
    for i in others:
        skeleton = sparse.coefficients(result, main)
        nodes = [[_monomial_value(key, ratio, p) for key in part] for part in skeleton]
        if any(len(set(row)) < len(row) for row in nodes):
            return None
        inverses = [_inverse_vandermonde(row, p) for row in nodes]
        newton = [-anchor[i] % p, 1]
        for f in polys:
            f.start = f.times(f.start, i, pow(anchor[i], -1, p))
        for _ in range(min(sparse.degree(a, i), sparse.degree(b, i)) + sparse.degree(lead, i)):
            value = random.randrange(2, p)
            stream = _images([f.specialisations(f.times(f.start, i, value)) for f in polys], p)
            images = [next(stream) for _ in range(max(map(len, skeleton)))]
            if any(len(image) != len(first) for image in images):
                return None
            solved = [[sum(map(mul, row, values)) % p for row in rows] for rows, values in zip(inverses, zip(*images))]
            target = sparse.from_coefficients([dict(zip(part, cs)) for part, cs in zip(skeleton, solved)], main)
            weight = pow(modular.evaluate(newton, value, p), -1, p)
            error = {
                k: c * weight % p for k, c in sparse.sub(target, sparse.evaluate(result, i, value)).items() if c % p
            }
            if not error:
                break
            result = sparse.add(result, sparse.mul(error, sparse.from_integers(newton, i)))
            result = {key: c % p for key, c in result.items() if c % p}
            newton = modular.mul(newton, [-value % p, 1], p)
        ratio[i] = random.randrange(2, p)
        for f in polys:
            f.ratios = f.times(f.ratios, i, ratio[i])
    return result
