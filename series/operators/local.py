"""What a differential operator says of its solutions at 0, through its Euler form.

With theta = t*d/dt, an operator with polynomial coefficients is a sum of terms t**j * P(theta). The lowest P is the
indicial polynomial, and a factor exp(Q) is removed from the solutions by a shift of theta.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from gmpy2 import mpq

from ...core.limits import checkpoint
from ...poly import dense
from ...poly.algebraic import irreducible_factors
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import Tower, rational_term
from .ore import DifferentialOperator

EulerForm: TypeAlias = dict[mpq, Dense]  # j -> P for each term t**j * P(theta), by rising j


def euler_form(polynomials: Sequence[Dense]) -> EulerForm:
    """Of the operator with these coefficients: t**i times the i-th derivative is a falling factorial of theta."""
    terms, falling = [], [ONE]
    for i, polynomial in enumerate(polynomials):
        checkpoint()
        terms += [(mpq(degree - i), dense.scale(falling, c)) for degree, c in enumerate(polynomial) if c]
        falling = dense.mul(falling, [mpq(-i), ONE])
    return _total(terms)


def twisted(form: EulerForm, rate: Sequence[tuple[mpq, Scalar]]) -> EulerForm:
    """The form for the solutions over g, where theta(g)/g is the sum of c*t**e for each (e, c) of the rate."""
    if not rate:
        return form
    result: EulerForm = {}
    for i in reversed(range(max(map(len, form.values())))):  # Horner's rule for theta + rate
        checkpoint()
        terms = [(j, [p[i]]) for j, p in form.items() if i < len(p) and p[i]]
        terms += [(j, [ZERO, *p]) for j, p in result.items()]
        terms += [(j + e, dense.scale(dense.shift(p, e), c)) for j, p in result.items() for e, c in rate]
        result = _total(terms)
    return result


def _total(terms: Iterable[tuple[mpq, Dense]]) -> EulerForm:
    form: EulerForm = {}
    for j, p in terms:
        form[j] = dense.add(form[j], p) if j in form else p
    return {j: form[j] for j in sorted(form) if form[j]}


def indicial_polynomial(operator: DifferentialOperator) -> Dense:
    """The polynomial whose roots are the exponents with which a series solution can start."""
    form = euler_form(operator.polynomials())
    return form[min(form)]


def last_exponent(operator: DifferentialOperator) -> mpq | None:
    """A series solution that has no term up to and including this exponent is zero; None if there is no other."""
    return max(rough_exponents(operator.field, indicial_polynomial(operator)), default=None)


def rough_exponents(tower: Tower, indicial: Dense) -> list[mpq]:
    """The rational term of the roots of each irreducible factor, which places a symbolic or irrational exponent."""
    return [rational_term(-g[-2] / (len(g) - 1)) for g, _ in irreducible_factors(tower, indicial)]
