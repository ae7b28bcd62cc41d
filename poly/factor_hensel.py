"""Multivariate factoring: factor a univariate image, and lift its factors by total degree (Wang and Rothschild)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count
from random import Random

from ..core.limits import checkpoint
from . import modular, sparse
from .factor_zassenhaus import factor_square_free
from .gcd import content, gcd
from .kronecker import height
from .sparse import Poly


def factor_multivariate(f: Poly, main: int) -> list[Poly]:
    """The irreducible factors of a square-free f that is primitive in the variable `main`."""
    best: tuple[dict[int, int], list[Poly]] | None = None
    for tried, (point, images) in enumerate(_images(f, main), 1):
        if len(images) == 1:
            return [f]
        if best is None or len(images) < len(best[1]):
            best = point, images
        if tried >= len(best[1]):  # each spurious factor doubles the subsets, so many factors earn more points
            break
    assert best is not None
    point, images = best
    f, found, size = _translate(f, point, 1), [], 1
    while 2 * size <= len(images):
        for subset in combinations(images, size):
            others = [g for g in images if g not in subset]
            if factor := _lift(f, sparse.product(subset), sparse.product(others), main):
                f, images = sparse.divide(f, factor), others
                found.append(factor)
                break
        else:
            size += 1
    return [sparse.primitive(_translate(g, point, -1)) for g in [*found, f]]


def _translate(f: Poly, point: dict[int, int], sign: int) -> Poly:
    for i, value in point.items():
        if value:
            f = sparse.compose(f, i, sparse.from_integers([sign * value, 1], i))
    return f


def _images(f: Poly, main: int) -> Iterator[tuple[dict[int, int], list[Poly]]]:
    """Points at which f keeps its degree and stays square-free, with the factors there; zeros keep f sparse."""
    random = Random(len(f))
    others = [i for i in sparse.variables(sparse.support(f)) if i != main]
    for reach in count():
        point = {i: random.randint(-2 * reach, 2 * reach) for i in others}
        image = f
        for i, value in point.items():
            image = sparse.evaluate(image, i, value)
        if 0 in image and sparse.degree(image, main) == sparse.degree(f, main):
            image = sparse.primitive(image)
            if sparse.is_constant(gcd(image, sparse.derivative(image, main))):
                yield point, factor_square_free(image, main)


def _lift(f: Poly, g0: Poly, h0: Poly, main: int) -> Poly | None:
    """The factor of f that is g0 at the origin, if any. Both factors are given the leading coefficient of f."""
    lead, others = sparse.coefficients(f, main)[-1], ~sparse.slot(main)
    target = sparse.mul(f, lead)
    bits = height(list(target.values())) + len(target).bit_length()
    for p in modular.large_primes(bits + sum(sparse.degree(target, i) for i in sparse.variables(sparse.support(f)))):
        g1, h1 = (modular.reduced(sparse.to_integers(image, main), p) for image in (g0, h0))
        g1, h1 = (modular.mul(modular.monic(image, p), [lead[0]], p) for image in (g1, h1))
        if (inverse := modular.inverse(h1, g1, p)) is not None:
            break
    assert inverse is not None
    g, h = (sparse.from_coefficients([*({0: c} if c else {} for c in a[:-1]), lead], main) for a in (g1, h1))
    error = sparse.sub(target, sparse.mul(g, h))
    room = max(sparse.total_degree(key & others) for key in target)
    while error := {key: c % p for key, c in error.items() if c % p}:
        checkpoint()
        if sum(max(sparse.total_degree(key & others) for key in a) for a in (g, h)) > room:
            return None
        parts = sparse.split(error, others)
        lowest = min(map(sparse.total_degree, parts))
        step_g: Poly = {}
        step_h: Poly = {}
        for key in [key for key in parts if sparse.total_degree(key) == lowest]:
            c = sparse.to_integers(parts[key], main)
            sigma = modular.divide(modular.mul(c, inverse, p), g1, p)[1]
            tau = modular.divide(modular.sub(c, modular.mul(sigma, h1, p), p), g1, p)[0]
            step_g |= sparse.mul(sparse.from_integers(sigma, main), {key: 1})
            step_h |= sparse.mul(sparse.from_integers(tau, main), {key: 1})
        g = sparse.add(g, step_g)
        error = sparse.sub(error, sparse.add(sparse.mul(step_g, h), sparse.mul(g, step_h)))
        h = sparse.add(h, step_h)
    g = {key: modular.symmetric(c, p) for key, c in g.items()}
    g = sparse.divide(g, content(g, main))
    return g if sparse.quotient(f, g) else None
