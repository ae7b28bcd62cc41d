"""Factoring in Z[x] after Zassenhaus: factor modulo a prime, lift by Hensel's lemma, and recombine."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import combinations, islice
from math import prod
from random import Random

from gmpy2 import is_square, isqrt, mpz, next_prime

from ..core.integers import divisors
from ..core.limits import checkpoint, require_at_most
from . import modular, sparse
from .kronecker import height
from .modular import Residues
from .roots import lifted_roots
from .sparse import Poly

MAX_FACTOR_DEGREE = 1000
_SMALL_DEGREE = 60
MAX_SUBSETS = 1_000_000


def factor_square_free(f: Poly, i: int) -> list[Poly]:
    """The irreducible factors of a primitive square-free polynomial in variable i alone, with f(0) != 0."""
    a = sparse.to_integers(f, i)
    if len(a) <= 2:
        return [f]
    if len(a) == 3:
        if not is_square(discriminant := a[1] ** 2 - 4 * a[0] * a[2]):
            return [f]
        return [sparse.primitive(sparse.from_integers([a[1] + s * isqrt(discriminant), 2 * a[2]], i)) for s in (1, -1)]
    require_at_most(len(a) - 1, MAX_FACTOR_DEGREE, "the degree of a polynomial to factor")
    if len(f) == 2 and abs(a[0]) == a[-1] == 1:
        return _cyclotomic_factors(len(a) - 1, a[0] > 0, i)
    if len(a) <= _SMALL_DEGREE + 1 and (roots := lifted_roots(a)):  # the usual factors of a recurrence
        linear = [sparse.from_integers([-r.numerator, r.denominator], i) for r in roots]
        rest = sparse.divide(f, sparse.product(linear))
        return linear if sparse.is_constant(rest) else linear + factor_square_free(rest, i)
    if len(a) == 4:
        return [f]
    p, parts = min(islice(_modular_patterns(a), 1 if len(a) < 12 else 3), key=lambda pattern: _count(pattern[1]))
    if _count(parts) == 1:
        return [f]
    random = Random(p)
    factors = [g for part, d in parts for g in modular.equal_degree(part, d, p, random)]
    bound = mpz(1) << (len(a) + len(a).bit_length() + height(a) + a[-1].bit_length())  # past Mignotte's
    modulus = p
    while modulus < bound:
        modulus *= modulus
    return _recombine(f, i, _lift(modular.monic(a, modulus), factors, p, modulus), modulus)


def _cyclotomic_factors(n: int, plus: bool, i: int) -> list[Poly]:
    """The factors of x**n + 1 or x**n - 1."""
    cyclotomic: dict[int, Poly] = {}
    for d in divisors(2 * n if plus else n):
        lower = sparse.product(g for e, g in cyclotomic.items() if d % e == 0)
        cyclotomic[d] = sparse.divide(sparse.sub(sparse.variable(i, d), sparse.ONE), lower)
    return [g for d, g in cyclotomic.items() if not plus or n % d]


def _count(parts: list[tuple[Residues, int]]) -> int:
    return sum((len(part) - 1) // d for part, d in parts)


def _modular_patterns(a: list[mpz]) -> Iterator[tuple[int, list[tuple[Residues, int]]]]:
    p = 2
    while True:
        p = int(next_prime(p))
        image = modular.reduced([int(c % p) for c in a], p)
        if len(image) == len(a) and len(modular.gcd(image, modular.derivative(image, p), p)) == 1:
            yield p, modular.distinct_degree(modular.monic(image, p), p)


def _product(factors: list[Residues], modulus: int) -> Residues:
    return reduce(lambda g, h: modular.mul(g, h, modulus), factors)


def _lift(f: Residues, factors: list[Residues], p: int, modulus: int) -> list[Residues]:
    """Lift a factorisation of a monic f from p to `modulus`, quadratically and along a binary tree."""
    if len(factors) == 1:
        return [f]
    left, right = factors[: len(factors) // 2], factors[len(factors) // 2 :]
    g, h, m = _product(left, p), _product(right, p), p
    inverse = modular.inverse(h, g, p)
    assert inverse is not None
    while m < modulus:
        checkpoint()
        m *= m
        g = modular.add(g, modular.divide(modular.mul(modular.divide(f, g, m)[1], inverse, m), g, m)[1], m)
        h = modular.divide(f, g, m)[0]
        if m < modulus:  # Newton's step for 1/h modulo g
            correction = modular.sub([2], modular.divide(modular.mul(inverse, h, m), g, m)[1], m)
            inverse = modular.divide(modular.mul(inverse, correction, m), g, m)[1]
    return _lift(g, left, p, modulus) + _lift(h, right, p, modulus)


def _recombine(f: Poly, i: int, lifted: list[Residues], modulus: int) -> list[Poly]:
    found, size, work = [], 1, 0
    while 2 * size <= len(lifted):
        lead = sparse.leading(f)
        for subset in combinations(lifted, size):
            checkpoint()
            require_at_most(work := work + 1, MAX_SUBSETS, "the number of trial factors")
            constant = modular.symmetric(lead * prod(g[0] for g in subset), modulus)
            if not constant or lead * f[0] % constant:
                continue
            trial = [modular.symmetric(lead * c, modulus) for c in _product(list(subset), modulus)]
            candidate = sparse.primitive(sparse.from_integers(trial, i))
            if rest := sparse.quotient(f, candidate):
                f, lifted = rest, [g for g in lifted if g not in subset]
                found.append(candidate)
                break
        else:
            size += 1
    return [*found, f]
