"""The ansatz sum(r_i(x)*b_i(x)) with undetermined Laurent polynomials r_i, solved exactly in the kernel field."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb

from ...core.expr import Symbol
from ...core.limits import MAX_ORDER, checkpoint, require_at_most
from ...linalg.systems import polynomial_kernel
from ...poly import sparse
from ...poly.dense import ONE, Scalar
from ...poly.fractions import common_denominator, integer_power, parts
from ...poly.sparse import Poly
from ..equations.ansatz import kernel_mask
from ..kernels.field import KernelField
from ..operators.ore import DifferentialOperator

Weighted = tuple[Scalar, list[Scalar]]


def by_monomials(field: KernelField, value: Scalar, mask: int) -> dict[Scalar, Scalar]:
    """The coefficient of each monomial in the generators of the mask. A sum of those that divides stays in them all."""
    top, bottom = parts(value)
    divisors = sparse.split(bottom, mask)
    divisor, denominator = next(iter(divisors.items())) if len(divisors) == 1 else (0, bottom)
    return {
        field.fraction({key: 1}, {divisor: 1}): field.fraction(part, denominator)
        for key, part in sorted(sparse.split(top, mask).items())
    }


def spanning_monomials(field: KernelField, f: Scalar, x: Symbol, step: int = 1) -> list[Scalar]:
    """Kernel monomials, times powers of x, that span f and its derivatives over the rational functions of x**step."""
    variable, found, pending = field.symbol(x), {}, [f]
    while pending:
        require_at_most(len(found), MAX_ORDER, "the number of functions in an ansatz")
        value = pending.pop(0)
        for monomial, weight in by_monomials(field, value, kernel_mask(field, x)).items():
            top, bottom = (sorted(sparse.degree({key: 1}, variable.index) for key in p) for p in parts(weight))
            for exponent in (e - bottom[0] for e in top):
                if (key := (monomial, exponent % step)) not in found:
                    found[key] = monomial * integer_power(variable.value, exponent)
                    pending.append(variable.value * field.derivative(found[key], x))
    return list(found.values())


def _images(operator: DifferentialOperator, f: Scalar) -> list[Scalar]:
    """The e_i with operator(x**j*f) = x**j*sum(j*(j - 1)*...*(j - i + 1)*e_i), by Leibniz's rule."""
    field, coefficients, derivatives = operator.field, operator.coefficients, [f]
    for _ in range(operator.order):
        derivatives.append(field.derivative(derivatives[-1], operator.variable))
    return [
        field.sum(comb(n, i) * c * derivatives[n - i] for n, c in enumerate(coefficients) if n >= i and c)
        * integer_power(operator.x.value, -i)
        for i in range(len(coefficients))
    ]


def solve_ansatz(
    operator: DifferentialOperator, functions: Sequence[Scalar], powers: range, right_sides: Sequence[Scalar] = ()
) -> list[Weighted]:
    """A basis of the pairs (y, weights) with operator(y) = sum(weights[i]*right_sides[i]).

    y is a constant combination of the x**j*f, for j among the powers and f among the functions. The basis is in
    echelon form: only its last pair can use the last right side.
    """
    field, x, width = operator.field, operator.x, operator.order + 1
    functions = functions if powers else []
    low = min(powers[0], 0) if powers else 0
    images = [image for f in functions for image in _images(operator, f)]
    numerators = common_denominator([*images, *right_sides])[0]
    columns: list[Poly] = []
    unknowns = [(j, n) for j in sorted(powers, key=abs) for n in range(len(functions))]
    for j, n in unknowns:
        checkpoint()
        falling, terms = 1, []
        for i in range(width):
            if falling:
                terms.append({key: c * falling for key, c in numerators[n * width + i].items()})
            falling *= j - i
        columns.append(sparse.mul(sparse.total(terms), sparse.variable(x.index, j - low)))
    columns += [sparse.mul(sparse.neg(a), sparse.variable(x.index, -low)) for a in numerators[len(images) :]]
    mask = field.mask_of(operator.variable)
    split = [sparse.split(column, mask) for column in columns]
    rows = [[column.get(key, {}) for column in split] for key in sorted({key for column in split for key in column})]
    solutions = []
    for vector in polynomial_kernel(field, rows, len(columns)) if columns else ():
        scale = ONE / field.fraction(next(entry for entry in reversed(vector) if entry))
        factors: list[list[Poly]] = [[] for _ in functions]
        for (j, n), entry in zip(unknowns, vector):
            factors[n].append(sparse.mul(entry, sparse.variable(x.index, j - low)))
        y = field.sum(field.fraction(sparse.total(terms)) * f for terms, f in zip(factors, functions))
        weights = [field.fraction(entry) * scale for entry in vector[len(unknowns) :]]
        solutions.append((y * (scale * integer_power(x.value, low)), weights))
    return solutions


def particular(solutions: list[Weighted]) -> Weighted | None:
    """The pair in which the last right side has the weight 1."""
    return solutions[-1] if solutions and solutions[-1][1] and solutions[-1][1][-1] else None
