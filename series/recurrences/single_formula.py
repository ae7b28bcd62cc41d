"""A solution as one expression in the index, right at every index from the first."""

from __future__ import annotations

from collections import defaultdict

from gmpy2 import mpq

from ...core.errors import DomainError
from ...core.expr import (
    MINUS_ONE,
    ZERO,
    Expr,
    Num,
    Pow,
    Symbol,
    add,
    base_and_exponent,
    distribute,
    factors_of,
    is_positive,
    mul,
    num,
    terms_of,
)
from ...core.heads import has_call, is_call
from ...core.length import operations
from ...core.substitution import substitute
from ...poly import dense
from ...poly.algebraic import integer_roots, irreducible_factors, past_roots
from ...poly.dense import ONE, Scalar
from ...poly.fractions import as_int, rational_term
from ...special.exponential import PI
from ...special.factorials import factorial, factorial2, gamma
from ...special.piecewise import Abs, KroneckerDelta, Mod, floor
from ...special.trigonometric import cos, sin
from ..kernels.field import KernelField
from .closed_form import completed, value_of
from .constant_coefficients import exponential_polynomial
from .gamma_form import Atom, gamma_form
from .sequence import HolonomicSequence, Piece, Solution
from .tidy import absorbed, refactored, reindexed

_MOST_POLES = 3  # that a factor is moved off one by one


def single_formula(field: KernelField, n: Symbol, solution: Solution, first: int) -> Expr:
    """The pieces times the indicators of their residues, plus KroneckerDelta terms where those are not enough."""
    corrections, terms = defaultdict(mpq, solution.corrections), []
    for piece in solution.pieces:
        begin = piece.step * piece.start + piece.offset
        factors, indicator = _in_the_index(n, piece)
        term = mul(*[_defined(field, n, factor, first, begin, piece.step) for factor in factors], indicator)
        for index in range(first + (piece.offset - first) % piece.step, begin, piece.step):
            corrections[index] -= value_of(field, n, term, index)
        terms.append(term)
    deltas = [field.to_expr(c) * KroneckerDelta(n, index) for index, c in corrections.items() if index >= first]
    return add(*terms, *deltas)


def _in_the_index(n: Symbol, piece: Piece) -> tuple[list[Expr], Expr]:
    """The factors of a piece in terms of the sequence's own index, and one that vanishes on the other residues."""
    term, m, j, _ = piece
    exact, rounded = distribute((n - j) / m), floor(n / m) - j // m
    factors = []
    sign: Expr = ZERO
    for factor in factors_of(term):
        base, exponent = base_and_exponent(factor)
        if m > 1 and type(base) is Num and base.value < 0 and n in exponent.free_symbols:
            factor, sign = (-base) ** exponent, sign + exponent
        if m > 1:
            is_smooth = _interpolates(n, factor)
            factor = _plain_power(reindexed(factor, n, exact), m) if is_smooth else reindexed(factor, n, rounded)
        factors.append(factor)
    if m == 1:
        return [reindexed(factor, n, exact) for factor in factors], num(1)
    if m == 2 and j < 2 and distribute(sign) - substitute(sign, {n: ZERO}) == n:
        return factors, MINUS_ONE ** substitute(sign, {n: ZERO}) * (sin if j else cos)(PI * n / 2)
    indicator = (1 + (-1) ** j * MINUS_ONE**n) / 2 if m == 2 else KroneckerDelta(Mod(n, m), j % m)
    return factors, MINUS_ONE ** substitute(sign, {n: rounded}) * indicator


def _interpolates(n: Symbol, factor: Expr) -> bool:
    """Whether a factor has a real value between the integers, and poles only where `_defined` looks for them."""
    for node in factor.walk():
        if type(node) is Pow and n in node.exponent.free_symbols and not is_positive(node.base):
            return False
    return not has_call(factor, "Sum", "Product", "RootSum", "rf", "binomial", "gamma", "harmonic")


def _defined(field: KernelField, n: Symbol, factor: Expr, first: int, begin: int, step: int) -> Expr:
    """A factor that has a value at every index from the first, and is unchanged on its residue from `begin` on."""
    suspects = set(range(first, begin))
    for node in factor.walk() if step > 1 else ():
        base, exponent = base_and_exponent(node)
        if type(exponent) is Num and exponent.value < 0 and not has_call(base, "factorial", "Sum", "floor"):
            top = field.quotient_in(field.from_expr(base), field.symbol(n))[0]
            suspects.update(root for root in integer_roots(field, top) if root >= first)
    poles = [index for index in sorted(suspects) if not _has_value(field, n, factor, index)]
    if not poles:
        return factor
    if len(poles) > _MOST_POLES and poles[-1] < begin:
        return substitute(factor, {n: (n + begin + Abs(n - begin)) / 2})
    # Each pole is moved to the next index at which the factor has a value.
    moves = [next(d for d in range(1, len(poles) + 1) if pole + d not in poles) for pole in poles]
    return substitute(factor, {n: n + add(*[d * KroneckerDelta(n, pole) for d, pole in zip(moves, poles)])})


def _has_value(field: KernelField, n: Symbol, factor: Expr, index: int) -> bool:
    try:
        value_of(field, n, factor, index)
    except DomainError:
        return False
    return True


def gamma_solution(sequence: HolonomicSequence) -> Solution | None:
    """For a(n + 2) = R(n)*a(n): gamma functions of n/2 that serve both parities, times a periodic factor."""
    field, n, x, operator = sequence.field, sequence.k, sequence.operator.x, sequence.operator
    shifts = [i for i, p in enumerate(sequence.polynomials) if p]
    if len(shifts) != 2 or shifts[1] - shifts[0] != 2:
        return None
    ratio = field.substitute(-operator.coefficients[shifts[0]] / operator.coefficients[-1], x, 2 * x.value - shifts[0])
    start = sequence.regular_from + shifts[0]
    form = gamma_form(field, n, ratio, -(-start // 2))
    if form.products:
        return None
    top, bottom = field.quotient_in(ratio, x)
    plain = [Atom(1, g[0], sign * e) for p, sign in ((top, 1), (bottom, -1)) for g, e in irreducible_factors(field, p)]
    shapes = [(form.base, form.rational, form.atoms, False)]
    if sum(abs(atom.power) for atom in plain) == len(top) + len(bottom) - 2:
        base = top[-1] / bottom[-1]
        shapes.insert(0, (base, ONE, plain, False))
        if all((as_int(2 * atom.shift) or 0) > 0 for atom in plain):  # (-2)!! and below are poles
            shapes.append((base / mpq(2) ** (len(top) - len(bottom)), ONE, plain, True))
    best = min((_gamma_piece(sequence, start, *shape) for shape in shapes), key=lambda p: operations(p.term))
    return completed(field, n, [best], sequence.__getitem__, best.start)


def _gamma_piece(
    sequence: HolonomicSequence, start: int, base: Scalar, rational: Scalar, atoms: list[Atom], double: bool
) -> Piece:
    """The gamma form at n/2, with `double` factorials or without, times the periodic factor that it needs."""
    field, n, x = sequence.field, sequence.k, sequence.operator.x
    sign, rational = field.sign(base) or 1, field.substitute(rational, x, x.value / 2)
    factors = [_plain_power(field.to_expr(sign * base) ** (n / 2), 2), field.to_expr(rational)]
    for slope, shift, power, _ in atoms:
        argument = num(mpq(slope, 2)) * n + distribute(field.to_expr(shift, factored=False))
        whole = slope % 2 == 0 and as_int(shift) is not None
        if double:
            call = factorial2(distribute(2 * (argument - 1)))
        else:
            call = factorial(argument - 1) if whole else gamma(argument)
        factors.append(call**power)
        start = max(start, int(-2 * rational_term(shift) // slope) + 1)
    start = past_roots(field, start, *field.quotient_in(rational, x))
    term, period = mul(*factors), [mpq(-sign), dense.ZERO, ONE]
    weights = exponential_polynomial(field, n, period, lambda i: sequence[i] / value_of(field, n, term, i), start)
    return Piece(absorbed(weights * term), 1, 0, start)


def _plain_power(factor: Expr, m: int) -> Expr:
    """4**(n/2) as 2**n."""
    base, exponent = base_and_exponent(factor)
    if exponent.free_symbols and type(base) is Num and type(root := base ** mpq(1, m)) is Num:
        return root ** (m * exponent)
    return factor


def formula_cost(formula: Expr) -> int:
    """The length of a formula, where exceptional values count extra."""
    return operations(formula) + (4 if has_call(formula, "KroneckerDelta") else 0)


def counted_from(formula: Expr, k: Symbol, origin: int) -> Expr:
    """The formula at k - origin."""
    deltas = [node for node in formula.walk() if is_call(node, "KroneckerDelta") and k in node.args]
    moves: dict[Expr, Expr] = {
        delta: delta.rebuild([arg if arg == k else arg + origin for arg in delta.args]) for delta in deltas
    }
    return add(*[refactored(term) for term in terms_of(substitute(formula, {**moves, k: k - origin}))])
