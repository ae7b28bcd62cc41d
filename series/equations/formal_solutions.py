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
from ...poly import dense
from ...poly.algebraic import rational_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import support
from ..kernels.field import KernelField
from ..operators.local import EulerForm, euler_form, twisted
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from ..truncated.scales import levels, local_of, logarithm_and_waves

Essential: TypeAlias = tuple[tuple[mpq, Scalar], ...]  # (e, c) for each term c*t**e, with e < 0
LogSeries: TypeAlias = dict[mpq, Dense]  # the sum of t**e * P(log(t)), as e -> P


class Growth(NamedTuple):
    """The function g with theta(g) = (essential + exponent)*g, such as t**exponent."""

    essential: Essential
    exponent: Scalar


def _exponentials(field: KernelField, scale: Scalar) -> dict[Scalar, Scalar]:
    """A scale as a combination of exponentials g, each given by theta(g)/g, with their weights."""
    t, (logarithm, waves) = local_of(field), logarithm_and_waves(field, scale)

    def theta(u: Scalar) -> Scalar:
        return field.symbol(t).value * field.derivative(u, t)

    result = {theta(logarithm): ONE}
    for angle, sine in waves:
        i, earlier, result = field.imaginary_unit, result, {}
        rate, halves = i * theta(angle), (-i / 2, i / 2) if sine else (ONE / 2, ONE / 2)
        for w, weight in earlier.items():
            for moved, half in zip((w + rate, w - rate), halves):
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
        form = euler_form(operator.polynomials())
        return {part: twisted(form, part) for part in dict.fromkeys(g.essential for g in self.growths)}

    def free_exponents(self, forms: dict[Essential, EulerForm]) -> list[mpq]:
        """The exponents at which a solution with these growths can start. Its terms there determine all others."""
        indicial = [dense.shift(forms[part][min(forms[part])], exponent) for part, exponent in self.growths]
        return sorted({root for polynomial in indicial for root in rational_roots(self.field, polynomial)})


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
                image = on_logarithms(polynomial, s, logs)
                result[e + j] = dense.add(result[e + j], image) if e + j in result else image
    return result
