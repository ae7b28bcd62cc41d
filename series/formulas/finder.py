"""The search for a formula: which method is tried on which shape of function, and which result wins."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import NamedTuple

from ...core.calculus import expand
from ...core.expr import Add, Expr, Symbol, mul, terms_of
from ...core.heads import has_call, is_call
from ...core.substitution import substitute
from ...poly.dense import ONE
from ..recurrences.closed_form import closed_form, two_term_solution
from ..recurrences.reduction_of_order import dalembertian_solution
from ..recurrences.sequence import HolonomicSequence, Solution
from ..recurrences.tidy import TIDY
from ..truncated.expander import POWER_SUM, Expander
from ..truncated.frame import positive_powers
from ..truncated.monomials import Monomials
from .arrangement import arranged
from .classical import classical_formula
from .constant_types import (
    exponential_type,
    has_scattered_poles,
    is_exponential_polynomial,
    partial_fraction_sum,
    rational_derivative,
    rational_type,
)
from .formula import Formula
from .holonomic import MAX_SEARCHED_ORDER, HolonomicSeries
from .inner_sums import cauchy_product, composition
from .shapes import (
    has_many_parameters,
    is_low_rational,
    is_monomial,
    split_factors,
    split_monomial,
    unit_of,
    varying_factors,
)
from .termwise import integrated, long_hyper_formula, polynomial_formula, power_sum_formula

_RIVAL_ORDER = 4  # the order up to which an equation is tried when another formula is at hand already
_REDUCED_ORDER = 5  # of a recurrence to which reduction of order is applied
_MOST_FACTORS = 4
_MOST_SUMMANDS = 40
_MOST_INNER_SUMS = 4


class Found(NamedTuple):
    """A formula, and the functions that it was put together from, each with its method."""

    formula: Formula
    derivation: list[tuple[Expr, str]]


def _found(formula: Formula | None, f: Expr, method: str, *sources: Found) -> Found | None:
    return None if formula is None else Found(formula, [(f, method), *[step for s in sources for step in s.derivation]])


class FormulaFinder:
    """Finds the formulas of functions of t, and remembers them."""

    def __init__(self, expander: Expander, k: Symbol) -> None:
        self.expander, self.k = expander, k
        self.field, self.t, self.monomials = expander.field, expander.t, Monomials(expander)
        self.holonomic = HolonomicSeries(self.monomials, k)
        self._known: dict[tuple[Expr, bool], Found | None] = {}

    def find(self, f: Expr, inner_sums: bool = True) -> Found | None:
        """The best formula that any method gives."""
        if (f, inner_sums) not in self._known:
            self._known[f, inner_sums] = None  # a method that leads back to f gets no answer
            self._known[f, inner_sums] = self._normalised(f, inner_sums)
        return self._known[f, inner_sums]

    def _closed(self, f: Expr) -> Formula | None:
        found = self.find(f, inner_sums=False)
        return found.formula if found else None

    def _normalised(self, f: Expr, inner_sums: bool) -> Found | None:
        """Powers of t and log(t) are taken out, and a function of t**g becomes a function of t."""
        field, t = self.field, self.t
        monomial, rest = split_monomial(field, f, t)
        if t not in rest.free_symbols:
            return Found(Formula([], {monomial: field.from_expr(rest)}), [])
        if rest != f and not is_low_rational(f, t):
            found = self.find(rest, inner_sums)
            return None if found is None else found._replace(formula=found.formula.times(field, ONE, monomial))
        if (unit := unit_of(f, t)) != 1 and self.expander.growths(f) == [0]:
            if (found := self.find(positive_powers(substitute(f, {t: t ** (1 / unit)}), t), inner_sums)) is None:
                return None
            if all(m.factor == 1 for m in found.formula.monomials):
                return _found(found.formula.rescaled(unit), f, "a power of the variable is renamed", found)
        candidates = [found for found in self._closed_candidates(f) if found]
        if inner_sums and not candidates:
            candidates = [c for c in self._open_candidates(f) if c and c.formula.cost[0] <= _MOST_INNER_SUMS]
        if len(candidates) > 1:
            candidates = [found._replace(formula=arranged(field, self.k, found.formula)) for found in candidates]
        return min(candidates, key=lambda found: found.formula.cost, default=None)

    def _closed_candidates(self, f: Expr) -> list[Found | None]:
        """The formulas without an inner sum, from the cheapest methods that give any."""
        field, t, k = self.field, self.t, self.k
        if has_call(f, POWER_SUM.name):
            formula = power_sum_formula(f, t, k)
            return [self._summands(f, False) if formula is None else Found(formula, [])]
        if (formula := long_hyper_formula(f, t, k)) is not None:
            return [_found(formula, f, "hypergeometric type")]
        value = field.read(f)
        if (formula := polynomial_formula(field, value, t)) is not None:
            return [_found(formula, f, "a polynomial")]
        split = self._summands(f, False)
        if split and len(split.formula.parts) <= 1:
            return [split]
        rational, exponential = rational_derivative(field, value, t), is_exponential_polynomial(field, value, t)
        if (
            rational
            and not rational[0]
            and has_many_parameters(f, t)
            and (fractions := partial_fraction_sum(field, value, t))
        ):
            return [self._summands(fractions, False)]
        order = _RIVAL_ORDER if split or rational or exponential else MAX_SEARCHED_ORDER
        hopeless = rational and has_scattered_poles(field, rational[1], t)
        direct = None if hopeless else self._by_recurrence(f, order, two_term_solution, "hypergeometric type")
        if direct and len(direct.formula.parts) <= 1:
            return [direct]
        if rational:
            return [direct, split, _found(rational_type(self.monomials, f, k, *rational), f, "rational type")]
        if exponential:
            return [direct, split, _found(exponential_type(self.expander, f, k, value), f, "exponential type")]
        direct = direct or self._by_recurrence(f, 2 if split else order, closed_form, "a sum of hypergeometric terms")
        return [direct, split] if direct or split else [next(filter(None, self._rewritten(f, False)), None)]

    def _open_candidates(self, f: Expr) -> Iterator[Found | None]:
        """The formulas with harmonic numbers or an inner sum."""
        yield self._summands(f, True)
        if has_call(f, POWER_SUM.name):
            return
        yield from (products := list(self._products(f)))
        solver = partial(_reduction_of_order, rivalled=any(products))
        yield (reduced := self._by_recurrence(f, MAX_SEARCHED_ORDER, solver, "reduction of order"))
        if reduced and reduced.formula.is_closed:
            return
        if not any(products):
            formula = composition(self.field, f, self.t, self.k, self._closed)
            yield _found(formula, f, "a composition with a binomial")
            if not reduced and formula is None:
                yield next(filter(None, self._rewritten(f, True)), None)

    def _by_recurrence(
        self, f: Expr, order: int, solver: Callable[[HolonomicSequence], Solution | None], method: str
    ) -> Found | None:
        series = self.holonomic.of(f, order)
        return None if series is None else _found(series.formula(solver), f, method)

    def _summands(self, f: Expr, inner_sums: bool) -> Found | None:
        terms, sources = terms_of(f), []
        if len(terms) == 1 or sum(not is_monomial(term, self.t) for term in terms) > _MOST_SUMMANDS:
            return None
        for term in terms:
            if (found := self.find(term, inner_sums)) is None:
                return None
            sources.append(found)
        formula = arranged(self.field, self.k, Formula.total(source.formula for source in sources))
        return _found(formula, f, "a sum, taken term by term", *sources)

    def _rewritten(self, f: Expr, inner_sums: bool) -> Iterator[Found | None]:
        """The formulas of other forms of f: split at its poles, multiplied out, unfolded, or differentiated."""
        field, t = self.field, self.t
        if not inner_sums:
            yield _found(classical_formula(f, t, self.k, self._closed), f, "Bernoulli and Euler numbers")
        if type(f) is not Add and sum(type(node) is Add for node in f.walk()) <= _MOST_SUMMANDS:
            yield self._summands(expand(f), inner_sums)
        call, *others = varying_factors(f, t)
        if not others and isinstance(plan := self.expander.plan(call), Expr):
            yield self.find(expand(positive_powers(f / call * plan, t)), inner_sums)
        if not others and is_call(call, "log", "atan", "asin", "Integral") and self.expander.growths(f) == [0]:
            found = self.find(field.to_expr(field.derivative(field.read(f), t)), inner_sums)
            if found is not None:
                yield _found(integrated(self.monomials, f, self.k, found.formula), f, "integration", found)

    def _products(self, f: Expr) -> Iterator[Found | None]:
        """The Cauchy products of all ways to split f in two."""
        factors = split_factors(f, self.t)
        if len(factors) == 1:
            factors = split_factors(self.field.to_expr(self.field.read(f)), self.t)
        count = len(factors) if len(factors) <= _MOST_FACTORS else 0
        for chosen in [c for size in range(1, count) for c in combinations(range(1, count), size)]:
            left = self.find(mul(*[g for i, g in enumerate(factors) if i not in chosen]), False)
            if left and (right := self.find(mul(*[factors[i] for i in chosen]), False)):
                product = cauchy_product(self.field, self.k, left.formula, right.formula)
                yield _found(product, f, "a Cauchy product", left, right)


def _reduction_of_order(sequence: HolonomicSequence, rivalled: bool) -> Solution | None:
    """Beside a Cauchy product, only a short recurrence has a chance of giving the better formula."""
    solution = two_term_solution(sequence)
    order, nesting = (_REDUCED_ORDER - 1, 1) if rivalled else (_REDUCED_ORDER, 2)
    if solution is None and sequence.operator.order <= order:
        solution = dalembertian_solution(sequence, nesting)
    if solution is None:
        return None
    return solution._replace(pieces=[piece._replace(term=TIDY.rewrite(piece.term)) for piece in solution.pieces])
