"""From a recurrence with initial values to a formula for all its terms."""

from __future__ import annotations

from ...core.errors import NotHolonomic
from ...core.expr import Expr
from ..recurrences.candidates import candidate_solutions
from ..recurrences.sequence import Solution
from ..recurrences.single_formula import counted_from, formula_cost, single_formula
from ..summation.initial_values import InitialValueProblem, first_order_sum


def solve_recurrence(problem: InitialValueProblem) -> Expr | None:
    """One formula in the index for all terms from the first on; None if none was found."""
    k, origin = problem.k, problem.origin
    solutions = _by_homogeneous_recurrence(problem)
    if not solutions and (summed := first_order_sum(problem)) is not None:
        solutions = [summed]
    if not solutions:
        return None
    best = min((single_formula(problem.field, k, s, problem.first - origin) for s in solutions), key=formula_cost)
    return counted_from(best, k, origin) if origin else best


def _by_homogeneous_recurrence(problem: InitialValueProblem) -> list[Solution]:
    try:
        sequence = problem.sequence(problem.origin)
    except NotHolonomic:  # the right side has no recurrence
        return []
    problem.stepwise(problem.origin + sequence.determined_from)  # raises where a value is missing or contradicted
    return candidate_solutions(sequence)
