"""The solutions of the best kind that a sequence has, in all the forms that compete to be its formula."""

from __future__ import annotations

from ...poly import dense
from ...poly.dense import ONE, ZERO
from .closed_form import closed_form, completed, constant_coefficient_solution
from .infinity import edges
from .reduction_of_order import dalembertian_solution
from .sequence import HolonomicSequence, Piece, Solution
from .single_formula import gamma_solution
from .term import HypergeometricTerm, term_formula

_DEEPEST_NESTING = 4
_LARGEST_CONSTANT_ORDER = 60


def candidate_solutions(sequence: HolonomicSequence) -> list[Solution]:
    """Closed forms if there are any, and otherwise nested sums."""
    found, exponential = closed_form(sequence), _with_constant_coefficients(sequence)
    if found is None:
        forms = [exponential or dalembertian_solution(sequence, _DEEPEST_NESTING)]
    elif not found.pieces:
        forms = [_ending_term(sequence), found, exponential]
    elif any(piece.step > 1 for piece in found.pieces):
        forms = [gamma_solution(sequence), found, exponential]
    else:
        forms = [found, exponential]
    return [form for form in forms if form is not None]


def _ending_term(sequence: HolonomicSequence) -> Solution | None:
    """A finite sequence of first order as one term, such as binomial(5, n)."""
    start = max(sequence.determined_from - 1, 0)
    if sequence.operator.order != 1 or not sequence[start] or not sequence[start + 1]:
        return None
    lower, top = sequence.operator.coefficients
    term = term_formula(sequence.field, sequence.k, HypergeometricTerm(1, 0, start, -lower / top, sequence[start]))
    return completed(sequence.field, sequence.k, [Piece(term, 1, 0, start)], sequence.__getitem__, start)


def _with_constant_coefficients(sequence: HolonomicSequence) -> Solution | None:
    """Through a multiple of the operator with constant coefficients, which can have roots of any degree."""
    operator, low = sequence.operator, dense.valuation(sequence.operator.coefficients)
    polygon = list(edges(sequence.polynomials[low:]))
    if [edge.slope for edge in polygon] != [0] or len(sequence.polynomials[-1]) == 1:
        return None
    multiple = [*[ZERO] * low, ONE]
    for _ in sequence.polynomials[-1]:
        multiple = dense.mul(multiple, polygon[0].characteristic)
        if len(multiple) > _LARGEST_CONSTANT_ORDER:
            break
        start = max(sequence.determined_from - operator.order, 0)
        fits = not sum(c * sequence[start + 1 + i] for i, c in enumerate(multiple))
        if fits and not operator.like(multiple).divide(operator)[1]:
            return constant_coefficient_solution(
                HolonomicSequence(operator.like(multiple), start, sequence.__getitem__)
            )
    return None
