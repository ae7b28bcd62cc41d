"""D'Alembertian solutions: hypergeometric terms times nested indefinite sums (Abramov and Petkovsek).

All hypergeometric solutions are divided out at once, by variation of constants. That leaves a recurrence of lower
order for the summands, and nests the sums no deeper than they have to be.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import mul

from gmpy2 import mpq

from ...core.expr import Expr, add
from ...core.heads import is_call
from ...linalg.systems import solve
from ...poly.dense import ONE, ZERO, Scalar
from ...poly.fractions import support
from ..operators.ore import ShiftOperator
from .closed_form import closed_form, completed
from .hypergeometric import Search
from .nested_sums import MARGIN, Part, Sums
from .sections import section, stride
from .sequence import HolonomicSequence, Piece, Solution


def dalembertian_solution(sequence: HolonomicSequence, nesting: int = 2) -> Solution | None:
    """The sequence through harmonic numbers and finite sums, at most `nesting` within each other; else None.

    Where the recurrence has only m-fold hypergeometric solutions, each section is solved by itself.
    """
    m = stride(sequence)
    if m == 1:
        search = Search(sequence.operator)
        if found := _whole(sequence, search, nesting):
            return closed_form(sequence) or found
        m = next((m for m in range(2, search.order) if any(search.families(m, False))), 1)
        if m == 1:
            return None
    pieces = []
    corrections: dict[int, Scalar] = {}
    for j in range(m):
        part = section(sequence, m, j)
        if (found := closed_form(part) or _whole(part, Search(part.operator), nesting)) is None:
            return None
        pieces += [piece._replace(step=m * piece.step, offset=m * piece.offset + j) for piece in found.pieces]
        corrections |= {m * index + j: value for index, value in found.corrections.items()}
    return Solution(pieces, corrections)


def _depth(e: Expr) -> int:
    inner = max(map(_depth, e.args), default=0)
    return inner + 1 if is_call(e, "Sum") else inner


def _whole(sequence: HolonomicSequence, search: Search, nesting: int) -> Solution | None:
    sums = Sums(sequence.operator)
    if (solved := _parts(sums, sequence, search, True)) is None:
        return None
    start, parts = solved
    formula = add(*map(sums.formula, parts))
    if _depth(formula) > nesting:
        return None
    pieces = [Piece(formula, 1, 0, start)] if parts else []
    return completed(sequence.field, sequence.k, pieces, sequence.__getitem__, start)


def _parts(sums: Sums, sequence: HolonomicSequence, search: Search, outermost: bool) -> tuple[int, list[Part]] | None:
    """An index, and parts that add up to the sequence from there on."""
    field, operator = sequence.field, search.operator
    start = sequence.regular_from + sequence.operator.order - operator.order
    if not any(sequence[start + i] for i in range(operator.order)):
        return start, []
    ratios = search.ratios(False)
    if not ratios and outermost:  # conjugate terms are not joined again here, so complex ones would show
        ratios = search.ratios(True)
        if any(not g.real for ratio in ratios for g in field.generators_in(support(ratio) & field.algebraic)):
            return None
    if not ratios:
        return None
    factor, weights = _right_factor(operator, ratios)
    quotient = operator.divide(factor)[0].primitive()
    start = max(start, sums.regular_from(*ratios, *weights), sums.regular_from(*factor.coefficients, zeros=False))

    def image(index: int) -> Scalar:
        if index < start:
            return ZERO
        return field.sum(sums.at(c, mpq(index)) * sequence[index + i] for i, c in enumerate(factor.coefficients))

    varied = _varied_constants(sums, HolonomicSequence(quotient, start, image), ratios, weights)
    return None if varied is None else _fitted(sums, sequence.__getitem__, ratios, *varied)


def _right_factor(operator: ShiftOperator, ratios: list[Scalar]) -> tuple[ShiftOperator, list[Scalar]]:
    """The monic R whose solutions h have these ratios, and weights w for the variation of constants.

    R(sum(u*h)) = b holds if u(k + 1) - u(k) = w(k)*b(k)/h(k + 1) for each h.
    """
    field, count = operator.field, len(ratios)
    rows = [[ONE] * count]  # h(k + i)/h(k)
    for _ in ratios:
        rows.append([ratio * operator.sigma(c) for ratio, c in zip(ratios, rows[-1])])
    lower = solve(field, rows[:-1], [-c for c in rows[-1]])
    weights = solve(field, list(zip(*rows[:-1])), [ZERO] * (count - 1) + [ONE])
    assert lower is not None and weights is not None
    return operator.like([*lower, ONE]), [operator.sigma(w) for w in weights]


def _varied_constants(
    sums: Sums, image: HolonomicSequence, ratios: list[Scalar], weights: list[Scalar]
) -> tuple[int, list[Part]] | None:
    """An index, and the parts of one solution y of R(y) = image, which is right from MARGIN indices later on."""
    sigma, found = image.operator.sigma, []
    if inner := _parts(sums, image, Search(image.operator), False):
        start, parts = inner
        for ratio, weight in zip(ratios, weights):
            for part in parts:
                summand = Part(part.ratio / sigma(ratio), start, part.cofactor * weight / sums.at(ratio, mpq(start)))
                found += [
                    total._replace(ratio=total.ratio * ratio)
                    for total in sums.antidifference(summand, len(ratios) == 1)
                ]
        return start, found
    solutions = []
    for ratio, weight in zip(ratios, weights):
        if (solution := closed_form(_summand(sums, image, ratio, weight))) is None:
            return None
        solutions.append(solution)
    begun = [piece.step * piece.start + piece.offset for solution in solutions for piece in solution.pieces]
    start = max([image.start, *begun, *[index + 1 for solution in solutions for index in solution.corrections]])
    for ratio, solution in zip(ratios, solutions):
        total = image.field.sum(map(sums.sum_of, solution.pieces))
        found.append(sums.rebased(Part(ratio, image.start, total), start))
    return start, found


def _summand(sums: Sums, image: HolonomicSequence, ratio: Scalar, weight: Scalar) -> HolonomicSequence:
    """weight(k)*image(k)/h(k + 1), where h is 1 at the start of the image."""
    operator, start = image.operator, image.start
    step = operator.sigma(ratio / weight) * weight
    scales = [ONE]
    for _ in range(operator.order):
        scales.append(step * operator.sigma(scales[-1]))

    def value(n: int) -> Scalar:
        return sums.at(weight, mpq(n)) * image[n] / sums.growth(ratio, start, n + 1) if n >= start else ZERO

    return HolonomicSequence(operator.like(map(mul, operator.coefficients, scales)).cleared(), start, value)


def _fitted(
    sums: Sums, values: Callable[[int], Scalar], ratios: list[Scalar], start: int, particular: list[Part]
) -> tuple[int, list[Part]]:
    """The particular solution, plus the hypergeometric terms that make it take the values."""
    start += MARGIN
    indices, parts = range(start, start + len(ratios)), [sums.rebased(part, start) for part in particular]
    missing = [values(n) - sums.field.sum(sums.value(part, n) for part in parts) for n in indices]
    constants = solve(sums.field, [[sums.growth(ratio, start, n) for n in indices] for ratio in ratios], missing)
    assert constants is not None
    parts = [Part(ratio, start, c) for ratio, c in zip(ratios, constants)] + parts
    return start, [sums.absorbing(part) for part in sums.collected(parts)]
