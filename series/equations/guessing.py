"""The smallest recurrence that a list of terms overdetermines.

Its shape is found modulo a prime, by Hermite-Pade interpolation (Beckermann and Labahn). Chinese remaindering and
rational reconstruction lift its coefficients, and it is then checked exactly on all terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from gmpy2 import invert, mpz

from ...core.expr import Symbol
from ...core.limits import checkpoint
from ...linalg.hermite_pade import sequence_relation
from ...linalg.systems import kernel
from ...poly import dense, modular
from ...poly.algebraic import integer_roots
from ...poly.dense import ZERO, Dense, Scalar
from ...poly.fractions import Tower, joint_support
from ...poly.images import images
from ...poly.modular import Residues
from ..kernels.field import KernelField
from ..operators.ore import ShiftOperator

LEAST_SPARE = 2
SEARCHED_TERMS = 400  # later terms only check the result
_MAX_PRIMES = 500
_EXTRA_ORDERS = 8  # that are tried past the least one
SEARCHED_ORDER = 60
_FEW_TERMS = 100


class Guessed(NamedTuple):
    """An operator that annihilates all the terms, of which `spare` were not needed to find it."""

    operator: ShiftOperator
    spare: int


def spare_terms(polynomials: Sequence[Sequence[Scalar]], values: Sequence[Scalar]) -> int:
    """The equations minus the unknowns. An equation 0 = 0 counts only in a long run of zeros at the end."""
    shifts, count = [i for i, q in enumerate(polynomials) if q], len(values) - len(polynomials) + 1
    length = len(dense.trimmed(values))
    equations = sum(any(values[n + i] for i in shifts) or (n >= length <= len(values) // 2) for n in range(count))
    return equations - sum(map(len, polynomials)) + 1


def modular_recurrences(values: Sequence[int], p: int, first: int = 0) -> Iterator[list[Residues]]:
    """For one order after another, the recurrence of least degree modulo p, if the values overdetermine it."""

    def room(order: int) -> int:
        return (len(values) - order - LEAST_SPARE + 1) // (order + 1)

    limit = min(len(values) - 1, SEARCHED_ORDER)
    for length, group in groupby(range(1, limit + 1), room):
        # The orders of a group leave room for the same degree, so the highest tells whether any has a relation.
        if not (orders := [order for order in group if order <= limit]):
            return
        highest = orders[-1]
        if length <= 0 or max(map(len, last := sequence_relation(values, highest, p, first))) > length:
            continue
        if len(values) > _FEW_TERMS and spare_terms(last, values) < LEAST_SPARE:
            continue  # it only fits the zeros among the values, as one of each order would
        for order in orders:
            relation = last if order == highest else sequence_relation(values, order, p, first)
            if relation[-1] and max(map(len, relation)) <= length and spare_terms(relation, values) >= LEAST_SPARE:
                limit = min(limit, order + _EXTRA_ORDERS)
                yield relation


def guess_operator(field: KernelField, k: Symbol, values: Dense, first: int = 0) -> Guessed | None:
    """The recurrence of least order, then of least degree, for the terms values[n] = a(first + n).

    One that leaves a later term free is taken only if there is no other.
    """
    searched, fallback = values[:SEARCHED_TERMS], None
    p, residues = next(_reductions(field, searched))
    for relation in modular_recurrences(residues, p, first):
        lift = _lifted if dense.is_rational(searched) else _solved
        if (polynomials := lift(field, searched, relation, first)) is None or not _holds(polynomials, values, first):
            continue
        free = [root - first + len(polynomials) for root in integer_roots(field, polynomials[-1])]
        spare = min([spare_terms(polynomials, values), *[len(values) - end for end in free if end <= len(values)]])
        if spare >= LEAST_SPARE:
            found = Guessed(ShiftOperator.from_polynomials(field, k, polynomials).cleared(), spare)
            if max(free, default=0) <= len(values):
                return found
            fallback = fallback or found
    return fallback


def _reductions(tower: Tower, values: Dense) -> Iterator[tuple[int, list[int]]]:
    """Primes, and the images of the values there."""
    for image in images(tower, joint_support(values)):
        residues = [image.of(value) for value in values]
        if all(r or not value for r, value in zip(residues, values)):
            yield image.prime, [int(r or 0) for r in residues]


def _holds(polynomials: list[Dense], values: Dense, first: int) -> bool:
    for n in range(len(values) - len(polynomials) + 1):
        checkpoint()
        if sum(dense.evaluate(q, first + n) * value for q, value in zip(polynomials, values[n : n + len(polynomials)])):
            return False
    return bool(polynomials[-1])


def _lifted(tower: Tower, values: Dense, relation: list[Residues], first: int) -> list[Dense] | None:
    """The relation over the rationals, from as many primes as it takes; None if they do not show the same shape."""
    order, shape = len(relation) - 1, list(map(len, relation))
    modulus, combined = mpz(1), [[mpz(0)] * length for length in shape]
    for (p, residues), _ in zip(_reductions(tower, values), range(_MAX_PRIMES)):
        if modulus > 1:
            relation = sequence_relation(residues, order, p, first)
        if list(map(len, relation)) != shape:
            return None
        inverse = invert(modulus, p)
        combined = [[c + (r - c) * inverse % p * modulus for c, r in zip(a, b)] for a, b in zip(combined, relation)]
        modulus *= p
        if (polynomials := _reconstructed(combined, modulus)) and _holds(polynomials, values, first):
            return polynomials
    return None


def _reconstructed(combined: list[list[mpz]], modulus: mpz) -> list[Dense] | None:
    polynomials: list[Dense] = []
    denominator = mpz(1)
    for residues in combined:
        polynomials.append([])
        for residue in residues:
            if (c := modular.rational_reconstruction(residue * denominator, modulus)) is None:
                return None
            polynomials[-1].append(c / denominator)
            denominator *= c.denominator
    return polynomials


def _solved(tower: Tower, values: Dense, relation: list[Residues], first: int) -> list[Dense] | None:
    """A relation of the same shape for values with symbols or constants, by exact elimination."""
    unknowns = [(i, d) for i, q in enumerate(relation) for d, c in enumerate(q) if c]
    rows = [[values[n + i] * (first + n) ** d for i, d in unknowns] for n in range(len(values) - len(relation) + 1)]
    for vector in kernel(tower, rows, len(unknowns))[-1:]:
        entries = dict(zip(unknowns, vector))
        return [dense.trimmed(entries.get((i, d), ZERO) for d in range(len(q))) for i, q in enumerate(relation)]
    return None
