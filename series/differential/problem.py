"""A differential equation together with the series of the solution that is wanted."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gmpy2 import mpq

from ...core.caching import cached_property
from ...core.expr import Expr
from ...core.substitution import substitute
from ...linalg.systems import solve
from ...poly.dense import ONE, ZERO, Scalar
from ..operators.local import last_exponent
from ..operators.ore import DifferentialOperator
from ..truncated.expander import Expander
from ..truncated.puiseux import Puiseux
from ..truncated.scales import Level, levels
from .exponents import Singularities
from .root_sums import RootSumExpander

Series = Callable[[mpq], Puiseux]  # all terms with an exponent below the given one


class Problem:
    """operator(y) = rhs in the field's local variable, for a rational rhs, and the series of y at 0."""

    def __init__(
        self, operator: DifferentialOperator, rhs: Scalar, series: Series, expander: Expander | None = None
    ) -> None:
        self.rhs, *coefficients = operator.like([rhs, *operator.coefficients]).primitive().coefficients
        self.operator, self.series = operator.like(coefficients), series
        self.field, self.x = operator.field, operator.variable
        self.expander = expander or RootSumExpander(self.field)

    @cached_property
    def singularities(self) -> Singularities:
        return Singularities(self.operator)

    @cached_property
    def decisive_order(self) -> mpq:
        """Two solutions whose terms below this exponent agree are equal."""
        return (last_exponent(self.operator) or ZERO) + 1

    @cached_property
    def initial(self) -> Puiseux:
        return self.series(self.decisive_order)

    def _entries(self, series: Puiseux) -> dict[tuple[mpq, Level], Scalar]:
        return {(e, level): c for e, value in series.terms() for level, c in levels(self.field, value).items()}

    def _expansion(self, value: Scalar) -> Puiseux:
        return self.expander.expand(self.field.to_expr(value, factored=False), self.decisive_order)

    def fit(self, particular: Scalar, basis: Sequence[Scalar]) -> Scalar | None:
        """The wanted solution, if it is this one plus a combination of these homogeneous solutions."""
        target = self._entries(self.initial + self._expansion(particular).times(-ONE))
        if not target:
            return particular
        columns = [self._entries(self._expansion(f)) for f in basis]
        keys = list(dict.fromkeys(key for column in (target, *columns) for key in column))
        weights = solve(
            self.field, [[c.get(key, ZERO) for key in keys] for c in columns], [target.get(key, ZERO) for key in keys]
        )
        return None if weights is None else self.field.sum([particular, *[w * f for w, f in zip(weights, basis)]])

    def is_solved_by(self, y: Expr) -> bool:
        """The proof: y satisfies the equation, and its convergent series starts with the decisive terms."""
        if self.operator.apply(self.field.from_expr(y)) != self.rhs:
            return False
        error = self.initial + self.expander.expand(y, self.decisive_order).times(-ONE)
        return not error and not self.expander.asymptotic

    def image(self, factor: DifferentialOperator) -> Problem:
        """The problem for factor(y), where the factor has polynomial coefficients and divides on the right."""
        field, x = self.field, self.operator.x.value

        def series(order: mpq) -> Puiseux:
            terms, total = list(self.series(order + factor.order).terms()), []
            for polynomial in factor.polynomials():
                total += [(e + j, c * p) for j, p in enumerate(polynomial) if p for e, c in terms]
                terms = [(e - 1, e * c + x * field.derivative(c, self.x)) for e, c in terms]
            return Puiseux.from_terms(total, order)

        return Problem(self.operator.divide(factor)[0], self.rhs, series, self.expander)

    def pulled_back(self, q: int) -> Problem:
        """The problem for y(x**q)."""
        if q == 1:
            return self
        field, x = self.field, self.operator.x

        def inflated(c: Scalar) -> Scalar:
            if not field.depends_on(c, self.x):
                return c
            return field.from_expr(substitute(field.to_expr(c, factored=False), {self.x: self.x**q}))

        def series(order: mpq) -> Puiseux:
            return Puiseux.from_terms([(e * q, inflated(c)) for e, c in self.series(order / q).terms()], order)

        operator = self.operator.pulled_back(x.value**q)
        return Problem(operator, field.substitute(self.rhs, x, x.value**q), series, self.expander)
