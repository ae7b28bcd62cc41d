"""The least operator of a sequence, where the normal form missed a relation.

The terms modulo a prime show whether there is an operator of lower order, and its size. It is then fitted to the exact
terms, and proved by right division and initial values.
"""

from __future__ import annotations

from gmpy2 import mpq

from ...linalg.hermite_pade import sequence_relation
from ...linalg.systems import kernel
from ...poly import modular, sparse
from ...poly.algebraic import past_roots
from ...poly.dense import ONE
from ...poly.fractions import common_denominator, joint_support, support
from ...poly.images import images
from ..operators.ore import ShiftOperator
from ..recurrences.sequence import HolonomicSequence
from .terms import Terms

_FEWEST_UNKNOWNS, _MOST_UNKNOWNS = 20, 400  # of the search modulo a prime
_MOST_SYMBOLIC_UNKNOWNS = 48  # of an exact fit with parameters
_SPARE_EQUATIONS = 4
_FARTHEST_INDEX = 300  # at which the terms are worth computing for this


def minimized(operator: ShiftOperator, start: int, terms: Terms) -> tuple[ShiftOperator, int] | None:
    """An operator of lower order and an index from which it holds, given one that holds from `start` on."""
    base = past_singularities(operator, start)
    if abs(base) > _FARTHEST_INDEX:
        return None
    n = operator.x
    sequence = HolonomicSequence(operator.at(n.value + base), 0, lambda i: terms[base + i])
    if not any(sequence[i] for i in range(operator.order)):
        return operator.like([ONE]), base
    size = _size_modulo_prime(sequence)
    candidate = None if size is None else _fitted(sequence, *size)
    if not candidate:
        return None
    factor = sequence.operator.gcrd(candidate)
    return (factor.at(n.value - base), base) if factor.order > 0 and _annihilates(factor, sequence) else None


def past_singularities(operator: ShiftOperator, start: int) -> int:
    """The least index, from `start` on, past all integer zeros of the outer coefficients."""
    polynomials = [p for p in operator.polynomials() if p]
    return past_roots(operator.field, start, polynomials[0], polynomials[-1])


def _size_modulo_prime(sequence: HolonomicSequence) -> tuple[int, int] | None:
    """The least order below the given one, and then the least degree, of an operator for the terms modulo a prime."""
    order = sequence.operator.order
    degree = max(max(map(len, sequence.polynomials)) + 1, _FEWEST_UNKNOWNS // order)
    degree = min(degree, _MOST_UNKNOWNS // order - 1)
    residues, p = _residues(sequence, order * (degree + 2) + _SPARE_EQUATIONS)
    size = None
    for lower in range(order - 1, 0, -1):
        length = max(map(len, sequence_relation(residues, lower, p)))
        if (lower + 1) * length + _SPARE_EQUATIONS > len(residues) - lower:
            break
        size = lower, length - 1
    return size


def _residues(sequence: HolonomicSequence, count: int) -> tuple[list[int], int]:
    initial = [sequence[i] for i in range(sequence.operator.order)]
    scalars = [*initial, *[c for p in sequence.polynomials for c in p]]
    for image in images(sequence.field, joint_support(scalars)):
        if any(image.of(c) is None for c in scalars):
            continue
        p, values = image.prime, [image.of(c) or 0 for c in initial]
        *lower, top = ([image.of(c) or 0 for c in polynomial] for polynomial in sequence.polynomials)
        for i in range(count - len(initial)):
            if not (divisor := modular.evaluate(top, i, p)):
                break
            total = sum(modular.evaluate(c, i, p) * v for c, v in zip(lower, values[i:]))
            values.append(-total * pow(divisor, -1, p) % p)
        else:
            return values, p
    raise AssertionError("images ends with an error")


def _fitted(sequence: HolonomicSequence, order: int, degree: int) -> ShiftOperator | None:
    field, width = sequence.field, (order + 1) * (degree + 1)
    values = [sequence[i] for i in range(sequence.operator.order + 1)]
    scale = next(v for v in values if v)
    if width > _MOST_SYMBOLIC_UNKNOWNS and any(support(v / scale) for v in values):
        return None
    rows = [
        [sequence[i + j] * mpq(i) ** e for j in range(order + 1) for e in range(degree + 1)]
        for i in range(width + _SPARE_EQUATIONS)
    ]
    basis = kernel(field, rows, width)
    polynomials = [basis[0][j : j + degree + 1] for j in range(0, width, degree + 1)] if basis else []
    return ShiftOperator.from_polynomials(field, sequence.k, polynomials)


def _annihilates(factor: ShiftOperator, sequence: HolonomicSequence) -> bool:
    """The image of the sequence under a right factor solves the left factor, so a few zeros show that it is zero."""
    field, left = sequence.field, sequence.operator.divide(factor)[0]
    numerators, denominator = common_denominator(left.coefficients)
    singular = field.coefficients(field.fraction(sparse.mul(numerators[-1], denominator)), factor.x)
    count = past_roots(field, 0, singular) + left.order
    return not any(factor.apply(sequence.__getitem__, i) for i in range(count))
