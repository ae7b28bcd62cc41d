"""A function at 0 as a sum of formal solutions, each a growth times a series in powers and logarithms.

An operator with polynomial coefficients acts on each of them apart, through its Euler form. So it annihilates the
function if it annihilates each, and its indicial polynomial for a growth tells where that series can start.
"""

from __future__ import annotations

from collections.abc import Callable
from math import comb, perm
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from ...core.errors import Undecided
from ...core.expr import Expr
from ...core.limits import checkpoint
from ...poly import dense, sparse
from ...poly.algebraic import rational_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import parts, support
from ..kernels.field import KernelField
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from ..truncated.scales import levels, local_of

Essential: TypeAlias = tuple[tuple[mpq, Scalar], ...]  # (e, c) for each term c*t**e, with e < 0
EulerForm: TypeAlias = dict[mpq, Dense]  # the sum of t**j * P(theta), as j -> P; theta is t*d/dt
LogSeries: TypeAlias = dict[mpq, Dense]  # the sum of t**e * P(log(t)), as e -> P


class Growth(NamedTuple):
    """The function g with theta(g) = (essential + exponent)*g, such as t**exponent."""

    essential: Essential
    exponent: Scalar


def _exponentials(field: KernelField, scale: Scalar) -> dict[Scalar, Scalar]:
    """A scale as a combination of exponentials g, each given by theta(g)/g, with their weights."""
    t, (top, bottom) = local_of(field), parts(scale)
    result = {ZERO: ONE}
    for key, direction in ((max(top), 1), (max(bottom), -1)):
        for index, count in sparse.exponents(key):
            rate = field.symbol(t).value * field.derivative(field.chains[index].argument, t)
            if index in field.exponents:
                result = {w + direction * count * rate: weight for w, weight in result.items()}
                continue
            i = field.imaginary_unit
            halves = (ONE / 2, ONE / 2) if field.generators[index].expr.key[1] == "cos" else (-i / 2, i / 2)
            for _ in range(count):
                earlier, result = result, {}
                for w, weight in earlier.items():
                    for moved, half in zip((w + i * rate, w - i * rate), halves):
                        result[moved] = result.get(moved, ZERO) + weight * half
    return result


class FormalSolutions:
    """The formal solutions of which one function is the sum."""

    def __init__(self, expander: Expander, f: Expr) -> None:
        self.expander, self.field, self.f = expander, expander.field, f
        self._splittings: dict[Scalar, dict[Growth, Scalar]] = {}
        scales = [level.scale for scale in expander.scales(f) for level in levels(self.field, scale)]
        self.growths = list(dict.fromkeys(growth for scale in scales for growth in self._split(scale)))
        for i, a in enumerate(self.growths):
            if any(a.essential == b.essential and not support(a.exponent - b.exponent) for b in self.growths[:i]):
                raise Undecided("two symbolic exponents of the series differ by a number")

    def _split(self, scale: Scalar) -> dict[Growth, Scalar]:
        if scale not in self._splittings:
            found = {}
            for rate, weight in _exponentials(self.field, scale).items():
                terms = dict(self.expander.expand(self.field.to_expr(rate, factored=False), ONE).terms())
                exponent = terms.pop(ZERO, ZERO)
                found[Growth(tuple(terms.items()), exponent)] = weight
            self._splittings[scale] = found
        return self._splittings[scale]

    def series(self, order: mpq) -> dict[Growth, LogSeries]:
        """The series of each growth, with all terms below an order."""
        result: dict[Growth, LogSeries] = {growth: {} for growth in self.growths}
        for exponent, coefficient in self.expander.expand(self.f, order).terms():
            for (scale, log), c in levels(self.field, coefficient).items():
                for growth, weight in self._split(scale).items():
                    if growth not in result:
                        raise Undecided("the series has a factor that its expression does not show")
                    result[growth][exponent] = dense.add(result[growth].get(exponent, []), [*[ZERO] * log, c * weight])
        return result

    def forms(self, operator: DifferentialOperator) -> dict[Essential, EulerForm]:
        """The Euler form of an operator for each essential part."""
        return {part: euler_form(operator, part) for part in dict.fromkeys(g.essential for g in self.growths)}

    def free_exponents(self, forms: dict[Essential, EulerForm]) -> list[mpq]:
        """The exponents at which a solution with these growths can start. Its terms there determine all others."""
        indicial = [dense.shift(forms[part][min(forms[part])], exponent) for part, exponent in self.growths]
        return sorted({root for polynomial in indicial for root in rational_roots(self.field, polynomial)})


def euler_form(operator: DifferentialOperator, essential: Essential = ()) -> EulerForm:
    """What an operator with polynomial coefficients does to the series beside an essential factor."""
    result: EulerForm = {}
    derivative: EulerForm = {ZERO: [ONE]}
    for i, polynomial in enumerate(operator.polynomials()):
        if i:
            earlier, derivative = derivative, {}
            for j, p in earlier.items():
                _accumulate(derivative, j - 1, dense.mul(p, [j, ONE]))
                for e, c in essential:
                    _accumulate(derivative, j + e - 1, dense.scale(p, c))
        for degree, c in enumerate(polynomial):
            checkpoint()
            for j, p in derivative.items() if c else ():
                _accumulate(result, j + degree, dense.scale(p, c))
    return {j: p for j, p in sorted(result.items()) if p}


def _accumulate(terms: dict[mpq, Dense], key: mpq, polynomial: Dense) -> None:
    terms[key] = dense.add(terms[key], polynomial) if key in terms else polynomial


def on_logarithms(polynomial: Dense, s: Scalar, logs: Dense) -> Dense:
    """polynomial(theta) applied to t**s * logs(log(t)), over t**s. The ring is that of the entries."""
    result = [0] * len(logs)
    for d in range(min(len(logs), len(polynomial))):
        value = dense.evaluate([comb(i, d) * c for i, c in enumerate(polynomial)][d:] if d else polynomial, s)
        for j in range(d, len(logs)):
            result[j - d] += value * logs[j] * perm(j, d)
    return result


def applied(form: EulerForm, series: LogSeries, exponent: Callable[[mpq], Scalar], order: mpq) -> LogSeries:
    """The terms below an order of a form applied to a series; `exponent` gives the whole exponent of a term."""
    result: LogSeries = {}
    for e, logs in series.items():
        checkpoint()
        s = exponent(e)
        for j, polynomial in form.items():
            if e + j < order:
                _accumulate(result, e + j, on_logarithms(polynomial, s, logs))
    return result
