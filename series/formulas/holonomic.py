"""The paper's route to a formula: differential equation, recurrence, and a solver for its sequences."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...core.errors import NotHolonomic
from ...core.expr import Expr, Symbol
from ...core.heads import has_call
from ..equations.differential import annihilator
from ..operators.conversion import de_to_re
from ..operators.ore import DifferentialOperator, ShiftOperator
from ..recurrences.sequence import HolonomicSequence, Solution
from ..truncated.expander import POWER_SUM
from ..truncated.monomials import Monomials
from .components import Component, Components
from .formula import Formula
from .frobenius import logarithmic_formula

MAX_SEARCHED_ORDER = 10  # of a differential equation whose recurrence is solved


class Holonomic(NamedTuple):
    """The equations of a series, and its sequences."""

    operator: DifferentialOperator
    recurrence: ShiftOperator
    components: list[Component]

    def formula(self, solver: Callable[[HolonomicSequence], Solution | None]) -> Formula | None:
        """The formula, if the solver finds one for every sequence without logarithms, and Frobenius for the others."""
        result = Formula()
        for component in sorted(self.components, key=lambda c: -c.first.log):
            if component.first.log:
                formula = logarithmic_formula(component)
            else:
                solution = solver(component.sequence)
                formula = None if solution is None else Formula.of(solution, component.first, component.step)
            if formula is None:
                return None
            result += formula
        return result


class HolonomicSeries:
    """Finds the equations of functions of t, and remembers them."""

    def __init__(self, monomials: Monomials, k: Symbol) -> None:
        self.monomials, self.k = monomials, k
        self.known: dict[Expr, Holonomic] = {}
        self._searched: dict[Expr, int] = {}  # the order up to which there is no equation

    def of(self, f: Expr, max_order: int = MAX_SEARCHED_ORDER) -> Holonomic | None:
        """The equations of f, if there are any up to this order."""
        if f not in self.known and self._searched.get(f, 0) < max_order and not has_call(f, POWER_SUM.name):
            field, self._searched[f] = self.monomials.field, max_order
            try:
                operator = annihilator(field, field.read(f), self.monomials.expander.t, max_order)
            except NotHolonomic:
                operator, self._searched[f] = None, MAX_SEARCHED_ORDER
            if operator is not None:
                recurrence = de_to_re(operator, self.k)
                self.known[f] = Holonomic(operator, recurrence, Components(self.monomials, f, operator, self.k).all())
        found = self.known.get(f)
        return found if found and found.operator.order <= max_order else None
