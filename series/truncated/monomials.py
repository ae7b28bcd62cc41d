"""The terms of a truncated series as users see them: constants times monomials t**e * log(t)**j * factor."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from ...core.expr import ONE, Add, Expr, coefficient_and_rest, distribute, factors_of, mul, terms_of
from ...core.limits import checked
from ...poly import dense, sparse
from ...poly.dense import ZERO, Scalar
from ...poly.fractions import parts, rational_term, support
from ...special.exponential import exp
from ...special.trigonometric import cos, sin
from .expander import Expander
from .puiseux import Puiseux
from .scales import levels, log_generator, logarithm_and_waves

Waves = dict[tuple[Scalar, bool], Scalar]  # (angle, whether it is a sine) -> weight


class Monomial(NamedTuple):
    """t**exponent * log(t)**log * factor, where the factor is an exponential times a sine or cosine, or 1."""

    exponent: Scalar
    log: int = 0
    factor: Expr = ONE

    def times(self, other: Monomial) -> Monomial:
        return Monomial(self.exponent + other.exponent, self.log + other.log, self.factor * other.factor)


class Gauge(NamedTuple):
    """The functions of t in a factor exp(growth)*cos(angle + a constant), and the factor with the sine instead."""

    growth: Scalar
    angle: Scalar
    partner: Expr


class Monomials:
    """Splits the series of one expander, and remembers the gauge of each factor that it has made."""

    def __init__(self, expander: Expander) -> None:
        self.expander, self.field = expander, expander.field
        self.gauges: dict[Expr, Gauge] = {ONE: Gauge(ZERO, ZERO, ONE)}
        self._known: dict[Expr, tuple[mpq, dict[Monomial, Scalar]]] = {}
        self._phases: dict[Scalar, Scalar] = {}
        self._scales: dict[Scalar, list[tuple[Scalar, Expr, Scalar]]] = {dense.ONE: [(ZERO, ONE, dense.ONE)]}

    def of(self, series: Puiseux) -> dict[Monomial, Scalar]:
        """The non-zero terms, by rising exponent."""
        found: dict[Monomial, Scalar] = {}
        for exponent, coefficient in checked(list(series.terms())):
            for (scale, log), constant in levels(self.field, coefficient).items():
                if scale not in self._scales:
                    self._scales[scale] = self._split(scale)
                for symbolic, factor, weight in self._scales[scale]:
                    monomial = Monomial(exponent + symbolic, log, factor)
                    found[monomial] = found.get(monomial, ZERO) + constant * weight
        return {monomial: c for monomial, c in checked(found.items()) if c}

    def below(self, f: Expr, order: mpq) -> dict[Monomial, Scalar]:
        """The non-zero terms of f below an order, in no particular sequence."""
        reached, known = self._known.get(f, (None, {}))
        if reached is None or reached < order:
            self._known[f] = order, (known := self._below(f, order))
        return {m: c for m, c in checked(known.items()) if rational_term(m.exponent) < order}

    def _below(self, f: Expr, order: mpq) -> dict[Monomial, Scalar]:
        first, *others = (self.of(self.expander.expand(summand, order)) for summand in self._summands(f))
        for terms in others:
            for monomial, c in terms.items():
                first[monomial] = first.get(monomial, ZERO) + c
        return {monomial: c for monomial, c in checked(first.items()) if c}

    def _summands(self, f: Expr) -> list[Expr]:
        """f as a sum that keeps different scales apart, since their coefficients share no denominators."""
        expander = self.expander
        mixed = [factor for factor in factors_of(f) if expander.scale(factor) is None]
        if len(mixed) != 1:
            return [f]
        plan = expander.plan(mixed[0])
        inner = mixed[0] if plan is None else plan
        if not isinstance(inner, Expr) or (type(inner) is not Add and inner == mixed[0]):
            return [f]
        rest = mul(*[factor for factor in factors_of(f) if factor is not mixed[0]])
        return [rest * summand for term in terms_of(inner) for summand in self._summands(term)]

    def _split(self, scale: Scalar) -> list[tuple[Scalar, Expr, Scalar]]:
        """A scale as a sum of (exponent of t, factor, weight). Products of sines become sines of sums."""
        field = self.field
        logarithm, factors = logarithm_and_waves(field, scale)
        waves: Waves = {(ZERO, False): dense.ONE}
        for angle, sine in factors:
            waves = _times_wave(waves, angle, sine)
        if any(field.depends_on(head, self.expander.t) for head in self.expander.angles):
            return [
                piece
                for (angle, sine), weight in waves.items()
                for piece in self._pieces(logarithm, angle, sine, weight)
            ]
        pieces = []  # the input has exp(I*angle) and no sine of it, and so has the series
        for (angle, sine), weight in waves.items():
            turn = field.imaginary_unit if angle else ZERO
            for sign in (1, -1):
                half = -sign * turn / 2 if sine else mpq(1, 2)
                pieces += self._pieces(logarithm + sign * turn * angle, ZERO, False, weight * half)
        return pieces

    def _pieces(
        self, logarithm: Scalar, angle: Scalar, sine: bool, weight: Scalar
    ) -> list[tuple[Scalar, Expr, Scalar]]:
        field, log = self.field, log_generator(self.field)
        slopes = [q * m / log.value for q, m in field.monomials(logarithm) if support(m) & log.mask]
        exponent = field.sum(s for s in slopes if not field.depends_on(s, self.expander.t))
        return [
            (exponent, factor, weight * c) for factor, c in self._factors(logarithm - exponent * log.value, angle, sine)
        ]

    def _factors(self, growth: Scalar, angle: Scalar, sine: bool) -> list[tuple[Expr, Scalar]]:
        """exp(growth) times a wave, through the waves with the phase that the input gave to this angle."""
        field = self.field
        size = exp(distribute(field.to_expr(growth, factored=False)))
        if not angle:
            self.gauges[size] = Gauge(growth, ZERO, size)
            return [(size, dense.ONE)]
        phase = self._phases.setdefault(angle, self._phase(angle))
        argument = distribute(field.to_expr(angle)) + distribute(field.to_expr(phase, factored=False))
        (sign_c, wave_c), (sign_s, wave_s) = (coefficient_and_rest(size * wave(argument)) for wave in (cos, sin))
        self.gauges[wave_c], self.gauges[wave_s] = Gauge(growth, angle, wave_s), Gauge(growth, angle, wave_c)
        c, s = field.cos_sin(phase)
        weights = (-s, c) if sine else (c, s)
        return [(wave_c, sign_c * weights[0]), (wave_s, sign_s * weights[1])]

    def _phase(self, angle: Scalar) -> Scalar:
        field = self.field
        for head in self.expander.angles:
            phase = field.sum(q * m for q, m in field.monomials(head) if not field.depends_on(m, self.expander.t))
            if head != phase and not support(multiple := angle / (head - phase)):
                return multiple * phase
        return ZERO


def _times_wave(waves: Waves, angle: Scalar, sine: bool) -> Waves:
    result: Waves = {}
    for (own, own_sine), weight in waves.items():
        for direction in (1, -1):
            total, is_sine = own + direction * angle, own_sine != sine
            sign = -direction if own_sine else direction
            share = weight * mpq(sign if sine else 1, 2)
            if total and sparse.leading(parts(total)[0]) < 0:
                total, share = -total, -share if is_sine else share
            if total or not is_sine:
                result[total, is_sine] = result.get((total, is_sine), ZERO) + share
    return {wave: weight for wave, weight in result.items() if weight}
