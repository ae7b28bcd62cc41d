"""Zippel's sparse modular gcd, whose cost follows the number of terms and not the number of variables."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from random import Random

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


def _specialisations(a: Poly, main: int, start: dict[int, int], ratio: dict[int, int], p: int) -> Iterator[list[int]]:
    """a as a polynomial in `main` at the points start*ratio, start*ratio**2, ..."""
    degrees = [(key >> (main * BITS)) & SLOT for key in a]
    values = [c * _monomial_value(key, start, p) for key, c in a.items()]
    ratios = [_monomial_value(key, ratio, p) for key in a]
    while True:
        checkpoint()
        values = [v * r % p for v, r in zip(values, ratios)]
        dense = [0] * (max(degrees) + 1)
        for d, v in zip(degrees, values):
            dense[d] += v
        yield [c % p for c in dense]


def _images(polys: list[Poly], main: int, start: dict[int, int], ratio: dict[int, int], p: int) -> Iterator[list[int]]:
    """The scaled univariate gcds along those points; empty where a leading coefficient vanishes."""
    for a, b, lead in zip(*[_specialisations(f, main, start, ratio, p) for f in polys]):
        yield modular.mul(modular.gcd(a, b, p), lead, p) if a[-1] and b[-1] else []


def _solve_vandermonde(nodes: list[int], values: list[int], p: int) -> list[int]:
    """The c with sum(c[i]*nodes[i]**(j + 1)) = values[j]."""
    master = [1]
    for node in nodes:
        master = modular.mul(master, [-node % p, 1], p)
    solution = []
    for node in nodes:
        checkpoint()
        others = modular.divide(master, [-node % p, 1], p)[0]
        weight = pow(modular.evaluate(others, node, p) * node, -1, p)
        solution.append(sum(c * v for c, v in zip(others, values)) * weight % p)
    return solution


def _interpolate(a: Poly, b: Poly, main: int, lead: Poly, p: int, random: Random) -> Poly | None:
    """Bring in one variable at a time by Newton interpolation, assuming that zero coefficients stay zero."""
    others = [i for i in sparse.variables(sparse.support(a) | sparse.support(b)) if i != main]
    anchor = {i: random.randrange(2, p) for i in others}
    first = next(_images([a, b, lead], main, anchor, {}, p))
    result = sparse.from_integers(first, main)
    if len(first) <= 1:
        return lead if first else None
    ratio: dict[int, int] = {}
    for i in others:
        skeleton = sparse.coefficients(result, main)
        nodes = [[_monomial_value(key, ratio, p) for key in part] for part in skeleton]
        if any(len(set(row)) < len(row) for row in nodes):
            return None
        newton = [-anchor.pop(i) % p, 1]
        for _ in range(sparse.degree(a, i) + sparse.degree(lead, i)):
            value = random.randrange(2, p)
            stream = _images([a, b, lead], main, {**anchor, i: value}, ratio, p)
            images = [next(stream) for _ in range(max(map(len, skeleton)))]
            if any(len(image) != len(first) for image in images):
                return None
            solved = [_solve_vandermonde(row, [image[d] for image in images], p) for d, row in enumerate(nodes)]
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
    return result
