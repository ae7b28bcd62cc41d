"""Polynomial solutions of a recurrence with a parametrised right side (Abramov, Bronstein and Petkovsek)."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from gmpy2 import mpq

from ...core.limits import checkpoint, require_at_most
from ...linalg.systems import kernel
from ...poly import dense
from ...poly.algebraic import integer_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import common_denominator
from ..operators.ore import ShiftOperator

MAX_SOLUTION_DEGREE = 2000

Weighted = tuple[Scalar, list[Scalar]]  # a solution, and the weights of the right sides that it solves for


def in_differences(polynomials: Sequence[Dense]) -> list[Dense]:
    """The coefficients of the same operator in powers of the forward difference."""
    result: list[Dense] = [[] for _ in polynomials]
    for i, p in enumerate(polynomials):
        for j in range(i + 1 if p else 0):
            result[j] = dense.add(result[j], dense.scale(p, comb(i, j)))
    return result


def indicial_at_infinity(polynomials: Sequence[Dense]) -> tuple[int, Dense]:
    """The b and the polynomial I for which the operator maps k**d to I(d)*k**(d + b) plus lower powers."""
    rows = in_differences(polynomials)
    excess = max(len(q) - 1 - j for j, q in enumerate(rows) if q)
    indicial: Dense = []
    falling = [ONE]
    for j, q in enumerate(rows):
        if q and len(q) - 1 - j == excess:
            indicial = dense.add(indicial, dense.scale(falling, q[-1]))
        falling = dense.mul(falling, [mpq(-j), ONE])
    return excess, indicial


def polynomial_solutions(operator: ShiftOperator, right_sides: Sequence[Scalar] = ()) -> list[Weighted]:
    """A basis of the pairs (y, weights), y a polynomial, with operator(y) = sum(weights[i]*right_sides[i]).

    The coefficients and the right sides are rational functions. The pairs whose weights are all zero come first, by
    rising degree; in each later pair the last weight that is not zero is 1, and stands further right than before.
    """
    field, k = operator.field, operator.x
    numerators = common_denominator([*operator.coefficients, *right_sides])[0]
    cleared = [field.coefficients(field.fraction(a), k) for a in numerators]
    polynomials, targets = cleared[: operator.order + 1], cleared[operator.order + 1 :]
    excess, indicial = indicial_at_infinity(polynomials)
    degree = max([-1, *integer_roots(field, indicial), *[len(t) - 1 - excess for t in targets if t]])
    require_at_most(degree, MAX_SOLUTION_DEGREE, "the degree of a polynomial solution")
    images = _images_of_powers(polynomials, degree)
    free = [d for d, image in enumerate(images) if not image or len(image) <= d + excess]
    trials = [_reduced([ZERO] * d + [ONE], images[d], images, excess) for d in free]
    trials += [_reduced([], dense.scale(t, -ONE), images, excess) for t in targets]
    height = max((len(error) for _, error in trials), default=0)
    rows = [[error[i] if i < len(error) else ZERO for _, error in trials] for i in range(height)]
    solutions = []
    for vector in kernel(field, rows, len(trials)) if trials else ():
        y: Dense = []
        for weight, (part, _) in zip(vector, trials):
            y = dense.add(y, dense.scale(part, weight))
        solutions.append((field.polynomial(y, k) if y else ZERO, vector[len(free) :]))
    return solutions


def _images_of_powers(polynomials: Sequence[Dense], degree: int) -> list[Dense]:
    """The operator applied to 1, k, ..., k**degree."""
    terms, images = [(i, p) for i, p in enumerate(polynomials) if p], []
    for _ in range(degree + 1):
        checkpoint()
        image: Dense = []
        for _, p in terms:
            image = dense.add(image, p)
        images.append(image)
        terms = [(i, dense.add([ZERO, *p], dense.scale(p, i))) for i, p in terms]
    return images


def _reduced(y: Dense, error: Dense, images: list[Dense], excess: int) -> tuple[Dense, Dense]:
    """Add powers of k to y, from the top, to cancel as much of its error as the triangular system allows."""
    y, error = y + [ZERO] * (len(images) - len(y)), list(error)
    for d in range(min(len(images), len(error) - excess) - 1, -1, -1):
        image = images[d]
        if image and len(image) == d + excess + 1 and error[d + excess]:
            checkpoint()
            y[d] = weight = -error[d + excess] / image[-1]
            error[: len(image)] = [e + weight * c for e, c in zip(error, image[:-1])] + [ZERO]
    return dense.trimmed(y), dense.trimmed(error)
