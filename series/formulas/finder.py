"""The search for a formula: which method is tried on which shape of function, and which result wins."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from gmpy2 import mpq

from ...core.calculus import expand
from ...core.errors import NotHolonomic
from ...core.expr import ONE as UNIT
from ...core.expr import (
    Add,
    Call,
    Expr,
    Num,
    Pow,
    Symbol,
    base_and_exponent,
    coefficient_and_rest,
    factors_of,
    mul,
    terms_of,
)
from ...core.heads import has_call, is_call
from ...core.substitution import substitute
from ...poly import sparse
from ...poly.dense import ONE, ZERO, Scalar
from ...poly.fractions import parts, rational_term, support
from ...special.exponential import E, log
from ..equations.ansatz import kernel_mask
from ..equations.differential import annihilator
from ..operators.conversion import de_to_re
from ..operators.ore import DifferentialOperator, ShiftOperator
from ..recurrences.closed_form import closed_form, two_term_solution
from ..recurrences.reduction_of_order import dalembertian_solution
from ..recurrences.sequence import HolonomicSequence, Solution
from ..recurrences.tidy import TIDY, absorbed, integer_power_of
from ..truncated.elementary import JUST_PAST
from ..truncated.expander import INDEX, POWER_SUM, Expander
from ..truncated.frame import positive_powers
from ..truncated.monomials import Monomial, Monomials
from .arrangement import advanced, arranged
from .classical import classical_formula
from .components import Component, Components, rational_gcd
from .constant_types import exponential_type, is_exponential_polynomial, rational_derivative, rational_type
from .formula import Formula, Part, total
from .frobenius import logarithmic_formula
from .inner_sums import cauchy_product, composition

MAX_SEARCHED_ORDER = 10  # of a differential equation whose recurrence is solved
_RIVAL_ORDER = 4  # the same, when another formula is at hand already
_MOST_FACTORS = 4
_MOST_SUMMANDS = 40
_MOST_INNER_SUMS = 4


class Derivation(NamedTuple):
    """How a formula was found: for which function, by which method, and from which equations and sequences."""

    f: Expr
    method: str
    equations: tuple[DifferentialOperator, ShiftOperator] | None = None
    components: list[Component] = []


class Found(NamedTuple):
    formula: Formula
    derivations: list[Derivation]


class FormulaFinder:
    """Finds the formulas of functions of t, and remembers them."""

    def __init__(self, expander: Expander, k: Symbol) -> None:
        self.expander, self.k = expander, k
        self.field, self.t, self.monomials = expander.field, expander.t, Monomials(expander)
        self._found: dict[tuple[Expr, bool], Found | None] = {}
        self._holonomic: dict[tuple[Expr, int], Derivation | None] = {}

    def find(self, f: Expr, inner_sums: bool = True) -> Found | None:
        """The best formula that any method gives."""
        if (f, inner_sums) not in self._found:
            self._found[f, inner_sums] = None  # a method that leads back to f gets no answer
            self._found[f, inner_sums] = self._normalised(f, inner_sums)
        return self._found[f, inner_sums]

    def holonomic(self, f: Expr, max_order: int) -> Derivation | None:
        """The equations of f and its sequences, if there is an equation up to this order."""
        for (known, _), derivation in self._holonomic.items():
            if known == f and derivation and derivation.equations:
                return derivation if derivation.equations[0].order <= max_order else None
        if (f, max_order) not in self._holonomic:
            try:
                operator = (
                    None
                    if has_call(f, POWER_SUM.name)
                    else annihilator(self.field, self.field.read(f), self.t, max_order)
                )
            except NotHolonomic:
                operator = None
            self._holonomic[f, max_order] = None
            if operator is not None:
                recurrence = de_to_re(operator, self.k)
                components = Components(self.monomials, f, recurrence).all()
                self._holonomic[f, max_order] = Derivation(f, "", (operator, recurrence), components)
        return self._holonomic[f, max_order]

    def _closed(self, f: Expr) -> Formula | None:
        found = self.find(f, inner_sums=False)
        return found.formula if found else None

    def _normalised(self, f: Expr, inner_sums: bool) -> Found | None:
        """Powers of t and log(t) are taken out, and a function of t**g becomes a function of t."""
        field, t = self.field, self.t
        monomial, rest = Monomial(ZERO), []
        for factor in factors_of(f):
            base, exponent = base_and_exponent(factor)
            if base == t and t not in exponent.free_symbols:
                monomial = monomial._replace(exponent=field.from_expr(exponent))
            elif base == log(t) and type(exponent) is Num and exponent.value > 0 and exponent.value.denominator == 1:
                monomial = monomial._replace(log=int(exponent))
            else:
                rest.append(factor)
        if t not in (g := mul(*rest)).free_symbols:
            return Found(Formula([], {monomial: field.from_expr(g)}), [])
        if g != f:
            found = self.find(g, inner_sums)
            return found and found._replace(formula=found.formula.times(field, ONE, monomial))
        if (unit := rational_gcd(list(_exponents_of(f, t)))) not in (0, 1) and self.expander.growths(f) == [0]:
            found = self.find(positive_powers(substitute(f, {t: t ** (1 / unit)}), t), inner_sums)
            if found and all(m.factor == 1 for m in [*found.formula.terms, *[p.monomial for p in found.formula.parts]]):
                return Found(
                    _rescaled(found.formula, unit), [Derivation(f, f"a function of {t**unit}"), *found.derivations]
                )
            if not found:
                return None
        candidates = self._closed_candidates(f)
        if inner_sums and not candidates:
            candidates = [
                found for found in self._open_candidates(f) if found and found.formula.cost[0] <= _MOST_INNER_SUMS
            ]
        if len(candidates) > 1:
            candidates = [found._replace(formula=arranged(field, self.k, found.formula)) for found in candidates]
        return min(candidates, key=lambda found: found.formula.cost, default=None)

    def _closed_candidates(self, f: Expr) -> list[Found]:
        """The formulas without an inner sum, from the cheapest methods that give any."""
        field, t = self.field, self.t
        if found := self._power_sum(f):
            return [found]
        if has_call(f, POWER_SUM.name):
            return [found for found in [self._summands(f, False)] if found]
        value = field.read(f)
        if not support(value) & kernel_mask(field, t) and len(sparse.split(parts(value)[1], field.symbol(t).mask)) == 1:
            top, bottom = field.quotient_in(value, field.symbol(t))
            terms = {Monomial(mpq(i - len(bottom) + 1)): c / bottom[-1] for i, c in enumerate(top)}
            return [Found(Formula([], terms), [Derivation(f, "a polynomial")])]
        rational, exponential = rational_derivative(field, value, t), is_exponential_polynomial(field, value, t)
        split = self._summands(f, False) if type(f) is Add else None
        if split and len(split.formula.parts) <= 1:
            return [split]
        order = _RIVAL_ORDER if split or rational or exponential else MAX_SEARCHED_ORDER
        direct = self._by_recurrence(f, order, two_term_solution, "hypergeometric type")
        if direct and len(direct.formula.parts) <= 1:
            return [direct]
        candidates = [direct, split]
        if rational:
            candidates.append(
                Found(rational_type(self.monomials, f, self.k, *rational), [self._derivation(f, "rational type")])
            )
        elif exponential:
            candidates.append(
                Found(exponential_type(self.expander, f, self.k, value), [self._derivation(f, "exponential type")])
            )
        elif not direct:
            candidates.append(
                self._by_recurrence(f, 2 if split else order, closed_form, "a sum of hypergeometric terms")
            )
        found = next(filter(None, self._rewritten(f, value, False)), None) if not any(candidates) else None
        return [candidate for candidate in [*candidates, found] if candidate]

    def _open_candidates(self, f: Expr) -> Iterator[Found | None]:
        """The formulas with harmonic numbers or an inner sum."""
        if type(f) is Add:
            yield self._summands(f, True)
        if has_call(f, POWER_SUM.name):
            return
        found = self._by_recurrence(f, MAX_SEARCHED_ORDER, _reduction_of_order, "reduction of order")
        yield found
        if found and found.formula.is_closed:
            return
        products = list(self._products(f))
        yield from products
        composed = None if any(products) else composition(self.field, f, self.t, self.k, self._closed)
        yield composed and Found(composed, [self._derivation(f, "a composition with a binomial")])
        if not found and not composed and not any(products):
            yield next(filter(None, self._rewritten(f, self.field.read(f), True)), None)

    def _derivation(self, f: Expr, method: str) -> Derivation:
        known = [d for (g, _), d in self._holonomic.items() if g == f and d]
        return known[0]._replace(method=method) if known else Derivation(f, method)

    def _by_recurrence(
        self, f: Expr, order: int, solver: Callable[[HolonomicSequence], Solution | None], method: str
    ) -> Found | None:
        if (derivation := self.holonomic(f, order)) is None:
            return None

        def solved(component: Component) -> Formula | None:
            if component.first.log:
                return logarithmic_formula(component)
            solution = solver(component.sequence)
            return solution and Formula.of(solution, component.first, component.step)

        formula = total(map(solved, sorted(derivation.components, key=lambda c: -c.first.log)))
        return formula and Found(formula, [derivation._replace(method=method)])

    def _summands(self, f: Expr, inner_sums: bool) -> Found | None:
        if not 1 < len(terms_of(f)) <= _MOST_SUMMANDS + sum(_is_monomial(term, self.t) for term in terms_of(f)):
            return None
        formula, derivations = Formula(), [Derivation(f, "a sum, taken term by term")]
        for term in terms_of(f):
            if (found := self.find(term, inner_sums)) is None:
                return None
            formula, derivations = formula + found.formula, derivations + found.derivations
        return Found(arranged(self.field, self.k, formula), derivations)

    def _rewritten(self, f: Expr, value: Scalar, inner_sums: bool) -> Iterator[Found | None]:
        """The formulas of other forms of f: multiplied out, unfolded by the table, or through its derivative."""
        field, t = self.field, self.t
        if not inner_sums and (classical := classical_formula(f, t, self.k, self._closed)):
            yield Found(classical, [Derivation(f, "Bernoulli and Euler numbers")])
        if type(f) is not Add and sum(type(node) is Add for node in f.walk()) <= _MOST_SUMMANDS:
            yield self._summands(expand(f), inner_sums)
        calls = [factor for factor in factors_of(f) if t in factor.free_symbols]
        if len(calls) == 1 and isinstance(plan := self.expander.plan(calls[0]), Expr):
            yield self.find(expand(positive_powers(f / calls[0] * plan, t)), inner_sums)
        if len(calls) == 1 and is_call(calls[0], "log", "atan", "asin", "Integral") and self.expander.growths(f) == [0]:
            found = self.find(field.to_expr(field.derivative(value, t)), inner_sums)
            integral = found and self._integrated(f, found.formula)
            yield (
                found and integral and Found(integral, [Derivation(f, "integration term by term"), *found.derivations])
            )

    def _integrated(self, f: Expr, derivative: Formula) -> Formula | None:
        """The terms up to the constant one come from the truncated series."""
        field, k = self.field, self.k
        if any(m.log or m.factor != 1 for m in [*derivative.terms, *[part.monomial for part in derivative.parts]]):
            return None
        later = Formula([], derivative.terms)
        for part in derivative.parts:
            later += advanced(field, k, part, int((-1 - rational_term(part.monomial.exponent)) // part.step) + 1)
        terms = {
            m: c
            for m, c in self.monomials.of(self.expander.expand(f, JUST_PAST)).items()
            if rational_term(m.exponent) <= 0
        }
        terms |= {
            Monomial(m.exponent + 1): c / (m.exponent + 1)
            for m, c in later.terms.items()
            if rational_term(m.exponent) > -1
        }
        divisors = [field.to_expr(1 / (p.step * field.symbol(k).value + p.monomial.exponent + 1)) for p in later.parts]
        sums = [
            Part(TIDY.rewrite(absorbed(p.term * d)), p.step, p.start, Monomial(p.monomial.exponent + 1))
            for p, d in zip(later.parts, divisors)
        ]
        return Formula(sums, terms)

    def _power_sum(self, f: Expr) -> Found | None:
        """A constant times a sum that is written in powers of t already."""
        calls = [factor for factor in factors_of(f) if self.t in factor.free_symbols]
        if len(calls) != 1 or type(calls[0]) is not Call or calls[0].head is not POWER_SUM:
            return None
        term, argument = calls[0].args
        powers = [factor for factor in factors_of(positive_powers(argument, self.t)) if self.t in factor.free_symbols]
        base, step = base_and_exponent(powers[0])
        if len(powers) != 1 or base != self.t or type(step) is not Num:
            return None
        term = (
            f
            / calls[0]
            * substitute(term, {INDEX: self.k})
            * integer_power_of(substitute(argument, {self.t: UNIT}), self.k)
        )
        return Found(Formula([Part(absorbed(term), step.value, 0, Monomial(ZERO))]), [])

    def _products(self, f: Expr) -> Iterator[Found | None]:
        """The Cauchy products of all ways to split f in two."""
        factors = _split_factors(f, self.t)
        if len(factors) == 1:
            factors = _split_factors(self.field.to_expr(self.field.read(f)), self.t)
        for size in range(1, len(factors) // 2 + 1) if len(factors) <= _MOST_FACTORS else ():
            for chosen in list(combinations(range(len(factors)), size))[: 1 if len(factors) == 2 else None]:
                left = self.find(mul(*[factors[i] for i in chosen]), False)
                right = left and self.find(mul(*[g for i, g in enumerate(factors) if i not in chosen]), False)
                if left and right and (product := cauchy_product(self.field, self.k, left.formula, right.formula)):
                    yield Found(
                        product, [self._derivation(f, "a Cauchy product"), *left.derivations, *right.derivations]
                    )


def _reduction_of_order(sequence: HolonomicSequence) -> Solution | None:
    solution = two_term_solution(sequence) or dalembertian_solution(sequence)
    return solution and solution._replace(
        pieces=[piece._replace(term=TIDY.rewrite(piece.term)) for piece in solution.pieces]
    )


def _is_monomial(e: Expr, t: Symbol) -> bool:
    return all(t not in factor.free_symbols or base_and_exponent(factor)[0] == t for factor in factors_of(e))


def _split_factors(f: Expr, t: Symbol) -> list[Expr]:
    """Factors of f that each depend on t and are no monomials; squares, cubes and exp of a sum are split too."""
    found, constant = [], []
    for factor in factors_of(f):
        base, exponent = base_and_exponent(factor)
        if _is_monomial(factor, t):
            constant.append(factor)
        elif base == E and type(exponent := expand(exponent)) is Add:
            found += [E**term for term in exponent.args if t in term.free_symbols]
            constant += [E**term for term in exponent.args if t not in term.free_symbols]
        else:
            found += (
                [base] * int(coefficient_and_rest(exponent)[0])
                if exponent in (2, 3, 4) and type(base) is Call
                else [factor]
            )
    return [mul(found[0], *constant), *found[1:]] if found else [f]


def _exponents_of(e: Expr, t: Symbol) -> Iterator[mpq]:
    """The rational powers of t in e; log(t) counts as none."""
    if e == t or (type(e) is Call and e.head.binds and t in e.free_symbols):
        yield ONE
    elif type(e) is Pow and e.base == t and t not in e.exponent.free_symbols:
        yield e.exponent.value if type(e.exponent) is Num else ZERO
    elif t in e.free_symbols and e != log(t):
        for arg in e.args:
            yield from _exponents_of(arg, t)


def _rescaled(formula: Formula, g: mpq) -> Formula:
    """The formula with t**g in place of t."""

    def moved(m: Monomial) -> Monomial:
        return m._replace(exponent=m.exponent * g)

    sums = [Part(p.term * g**p.monomial.log, p.step * g, p.start, moved(p.monomial)) for p in formula.parts]
    return Formula(sums, {moved(m): c * g**m.log for m, c in formula.terms.items()})
